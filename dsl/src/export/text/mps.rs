//! Writes MPS: free, and in the fixed columns too wherever names and numbers are short enough.

use super::{Written, delivered, on_one_line};
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, text, usage};
use crate::model::program::{Affine, Item, Program};
use crate::model::{Body, Model};
use crate::solve::translate::as_program;

/// The problem that `solve` takes when there is no `--at`, of a model of any kind.
pub(super) fn mps(model: &Model) -> Result<Written, Diagnostic> {
    let (mut program, foremost) = as_program(model)?;
    let mut out = Written::default();
    match (&model.body, foremost) {
        (Body::Network(network), Some(total)) => program.pin(total, delivered(network)?.into()),
        (Body::Transport(table), Some(total)) => {
            program.pin(total, delivered(&table.network)?.into())
        }
        _ => {}
    }
    while let Some(parameter) = program.parameters.first() {
        let (name, value) = (&parameter.name, parameter.start());
        let note = DiagnosticCode::ExportParameter
            .note(format!("MPS has no parameters, so `{name}` is fixed at {value}"));
        out.notes.push(note.hint(text![Control::Form.with("npl"), " keeps it"]));
        program.fix(0, &value);
    }
    program.items().try_for_each(check)?;
    let columns = out.distinct(
        program.variables.iter().map(|variable| variable.item.name.as_str()),
        word,
        str::to_owned,
    );
    let names = program.constraints.iter().map(|rule| rule.item.name.as_str());
    let mut rows = out.distinct(names.chain(["OBJ"]), word, str::to_owned);
    let objective = rows.pop().unwrap_or_default();
    out.line(format!("NAME          {}", word(model.title().unwrap_or("model"))));
    if program.maximize {
        out.line("OBJSENSE\n    MAX");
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

fn bounds(item: &Item) -> [Option<&Exact>; 2] {
    [&item.lower, &item.upper].map(|bound| bound.as_ref().map(|bound: &Affine| &bound.constant))
}

fn check(item: &Item) -> Result<(), Diagnostic> {
    let [lower, upper] = bounds(item);
    let why = match lower
        .into_iter()
        .chain(upper)
        .any(|bound| bound.abs() >= Exact::from(10i128.pow(30)))
    {
        true => "it would be read as unlimited",
        false if upper.is_some() && lower > upper => "its lower limit is above its upper",
        false => return Ok(()),
    };
    let error = usage(format!("MPS cannot state the limits of `{}`", item.name)).hint(why);
    Err(item.span.into_iter().fold(error, |error, span| error.label(span, "here")))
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
        if !self.program.constant.is_zero() {
            self.fields("", "RHS", self.objective, Some(&-&self.program.constant.constant));
        }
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
