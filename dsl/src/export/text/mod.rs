//! A model as text for other programs, or as a plain `.npl` model.

mod dimacs;
mod mps;
mod npl;
mod page;

use std::collections::HashSet;

use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, Text, text, usage};
use crate::model::Model;
use crate::model::network::Network;
use crate::solve::{Query, Workload};

/// A text format for a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A `.npl` model, with its formulas worked out.
    Npl,
    /// A DIMACS minimum-cost flow problem.
    Dimacs,
    /// A linear program in MPS.
    Mps,
}

/// Writes a model as text for other programs.
///
/// # Errors
/// If the form cannot state a model of this kind.
pub fn to_text(model: &Model, form: Form) -> Result<Written, Diagnostic> {
    Workload::Export.ensure_room(model)?;
    match form {
        Form::Npl => Ok(npl::npl(model)),
        Form::Dimacs => dimacs::dimacs(model),
        Form::Mps => mps::mps(model),
    }
}

/// A file's content, and what was lost in writing it.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Written {
    /// The content.
    pub text: String,
    /// Warnings and notes.
    pub notes: Vec<Diagnostic>,
}

impl Written {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text += line.as_ref().trim_end();
        self.text.push('\n');
    }

    /// Adds a warning, unless there is one of its code already.
    fn warn(&mut self, code: DiagnosticCode, message: String, hint: impl Into<Text>) {
        if self.notes.iter().all(|note| note.typed_code() != code) {
            self.notes.push(code.warning(message).hint(hint));
        }
    }

    /// A number for a format that has only decimals.
    fn decimal(&mut self, number: &Exact) -> String {
        if !number.is_decimal() {
            let message = format!(
                "{} has no finite decimal, and is rounded like any others such",
                number.to_formula()
            );
            self.warn(
                DiagnosticCode::ExportRounded,
                message,
                text![Control::Form.with("npl"), " keeps fractions exact"],
            );
        }
        number.to_string()
    }

    /// Gives each name a spelling that the format allows and tells from the others by `key`.
    fn distinct<'n>(
        &mut self,
        names: impl Iterator<Item = &'n str>,
        spell: fn(&str) -> String,
        key: fn(&str) -> String,
    ) -> Vec<String> {
        let mut taken = HashSet::new();
        let unique = |(position, name): (usize, &str)| {
            let mut spelt = spell(name);
            while spelt.is_empty() || !taken.insert(key(&spelt)) {
                spelt += &format!("_{}", position + 1);
            }
            if spelt != name {
                let message = format!(
                    "some names are respelt to suit the format, such as `{name}` as `{spelt}`"
                );
                self.warn(DiagnosticCode::ExportRenamed, message, "their order is kept");
            }
            spelt
        };
        names.enumerate().map(unique).collect()
    }
}

/// Text for one line, with nothing in it that a terminal would obey.
fn on_one_line(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'),
        " ",
    )
}

/// The flow that `solve` delivers. Where a sink takes all it can get, other formats need that as a number.
fn delivered(network: &Network) -> Result<Exact, Diagnostic> {
    let solution = network.solve(&Query::default(), &mut |_| true)?;
    let refusal =
        || usage("this network delivers no definite flow").hint("give every sink a demand");
    solution.plan.map(|plan| plan.at).ok_or_else(|| solution.outcome.reason.unwrap_or_else(refusal))
}
