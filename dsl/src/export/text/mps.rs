//! Writes MPS: free, and in the fixed columns too wherever names and numbers are short enough.

use super::portable::{Portable, bounds};
use super::{Written, on_one_line};
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, text};
use crate::model::Model;
use crate::model::program::Program;

pub(super) fn mps(model: &Model) -> Result<Written, Diagnostic> {
    let mut out = Written::default();
    let Portable { program, columns, rows, objective } =
        Portable::of(model, "MPS", word, &mut out)?;
    let is_fixed = columns.iter().chain(&rows).all(|name| name.len() <= 8 && name.is_ascii());
    // Without the word FREE, Clp reads some short lines by their columns.
    let layout = if is_fixed { "" } else { " FREE" };
    out.line(format!("NAME          {}{layout}", word(model.title().unwrap_or("model"))));
    if program.maximize {
        out.line("OBJSENSE\n    MAX");
        let message = "this program maximizes, which Clp ignores in an MPS file, and GLPK refuses";
        out.warn(
            DiagnosticCode::ExportNotPortable,
            message.to_owned(),
            text![Control::Form.with("lp"), " suits them all"],
        );
    }
    let mut writer =
        Writer { out, program: &program, columns: &columns, rows: &rows, objective: &objective };
    writer.rows();
    writer.columns();
    writer.sides();
    writer.bounds();
    writer.out.line("ENDATA");
    Ok(writer.out)
}

/// A name without spaces, that no reader takes for the start of a comment.
fn word(name: &str) -> String {
    let word = on_one_line(name).replace('→', "to").replace(char::is_whitespace, "_");
    if word.starts_with(['$', '*', '\'']) { format!("_{word}") } else { word }
}

struct Writer<'a> {
    out: Written,
    program: &'a Program,
    columns: &'a [String],
    rows: &'a [String],
    objective: &'a str,
}

impl Writer<'_> {
    fn fields(&mut self, kind: &str, first: &str, second: &str, value: Option<&Exact>) {
        let value = value.map(|value| self.out.decimal(value)).unwrap_or_default();
        self.out.line(format!(" {kind:2} {first:8}  {second:8}  {value:>12}"));
    }

    fn rows(&mut self) {
        self.out.line("ROWS");
        self.fields("N", self.objective, "", None);
        for (rule, name) in self.program.constraints.iter().zip(self.rows) {
            let kind = match bounds(&rule.item) {
                [None, None] => "N",
                [lower, upper] if lower == upper => "E",
                [_, None] => "G",
                _ => "L",
            };
            self.fields(kind, name, "", None);
        }
    }

    fn columns(&mut self) {
        self.out.line("COLUMNS");
        let mut entries = vec![Vec::new(); self.columns.len()];
        for (rule, name) in self.program.constraints.iter().zip(self.rows) {
            rule.terms
                .iter()
                .for_each(|(column, coefficient)| entries[*column].push((name, coefficient)));
        }
        for ((variable, name), entries) in
            self.program.variables.iter().zip(self.columns).zip(entries)
        {
            if entries.is_empty() || !variable.cost.is_zero() {
                self.fields("", name, self.objective, Some(&variable.cost.constant));
            }
            entries
                .into_iter()
                .for_each(|(row, coefficient)| self.fields("", name, row, Some(coefficient)));
        }
    }

    fn sides(&mut self) {
        self.out.line("RHS");
        let mut ranges = Vec::new();
        for (rule, name) in self.program.constraints.iter().zip(self.rows) {
            let [lower, upper] = bounds(&rule.item);
            if let Some(side) = upper.or(lower).filter(|side| !side.is_zero()) {
                self.fields("", "RHS", name, Some(side));
            }
            ranges.extend(
                lower
                    .zip(upper)
                    .filter(|(lower, upper)| lower != upper)
                    .map(|(lower, upper)| (name, upper - lower)),
            );
        }
        if !ranges.is_empty() {
            self.out.line("RANGES");
        }
        ranges.into_iter().for_each(|(name, width)| self.fields("", "RANGE", name, Some(&width)));
    }

    fn bounds(&mut self) {
        self.out.line("BOUNDS");
        for (variable, name) in self.program.variables.iter().zip(self.columns) {
            match bounds(&variable.item) {
                [None, None] => self.fields("FR", "BOUND", name, None),
                [lower, upper] if lower == upper => self.fields("FX", "BOUND", name, lower),
                [lower, upper] => {
                    if lower.is_none_or(|lower| !lower.is_zero()) {
                        self.fields(
                            if lower.is_some() { "LO" } else { "MI" },
                            "BOUND",
                            name,
                            lower,
                        );
                    }
                    upper
                        .into_iter()
                        .for_each(|upper| self.fields("UP", "BOUND", name, Some(upper)));
                }
            }
        }
    }
}
