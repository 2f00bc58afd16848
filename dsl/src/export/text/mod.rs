//! A model as text for other programs, or as a plain `.npl` model.

mod dimacs;
mod lp;
mod mps;
mod npl;
mod page;
mod portable;

use std::collections::HashSet;

use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, Text, text, usage};
use crate::model::Model;
use crate::solve::{Plan, Query, Workload};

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
    /// A linear program in the CPLEX LP format.
    Lp,
}

/// Writes a model as text for other programs.
///
/// # Errors
/// If the form cannot state a model of this kind.
pub fn to_text(model: &Model, form: Form) -> Result<Written, Diagnostic> {
    Workload::Export.ensure_room(model)?;
    let mut written = match form {
        Form::Npl => return Ok(npl::npl(model)),
        Form::Dimacs => dimacs::dimacs(model),
        Form::Mps => mps::mps(model),
        Form::Lp => lp::lp(model),
    }?;
    written.notes.extend(super::profits_note(model));
    Ok(written)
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

    /// Adds a warning, unless one gives the same advice already.
    fn warn(&mut self, code: DiagnosticCode, message: String, hint: impl Into<Text>) {
        let warning = code.warning(message).hint(hint);
        if self.notes.iter().all(|note| note.hint != warning.hint) {
            self.notes.push(warning);
        }
    }

    /// A number for a format that has only decimals. Clp refuses one of over 23 places, so a
    /// long one is written with an exponent, and with more digits than a double holds.
    fn decimal(&mut self, number: &Exact) -> String {
        const DIGITS: usize = 20;
        let plain = number.abridged(DIGITS);
        let plain = plain.trim_end_matches('…');
        let text = if plain.len() <= DIGITS + 4 {
            plain.to_owned()
        } else {
            let (whole, fraction) = plain
                .trim_start_matches('-')
                .split_once('.')
                .unwrap_or((plain.trim_start_matches('-'), ""));
            let zeros = fraction.bytes().take_while(|&digit| digit == b'0').count();
            let exponent = if whole == "0" { -(zeros as i32) - 1 } else { whole.len() as i32 - 1 };
            let mantissa = number * Exact::from(10).pow(-exponent).unwrap_or_default();
            format!("{}e{exponent}", mantissa.abridged(DIGITS).trim_end_matches('…'))
        };
        if number.to_i128().is_none_or(|_| text.contains('e'))
            && text.parse().as_ref() != Ok(number)
        {
            let message = format!(
                "{} has over {DIGITS} digits, and is rounded like any others such",
                number.to_formula()
            );
            self.warn(
                DiagnosticCode::ExportRounded,
                message,
                text![Control::Form.with("npl"), " keeps every number exact"],
            );
        }
        text
    }

    /// Gives each name a spelling that the format allows and tells from the others by `key`.
    fn distinct<'n>(
        &mut self,
        names: impl Iterator<Item = &'n str>,
        spell: impl Fn(&str) -> String,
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
fn delivered(model: &Model) -> Result<Exact, Diagnostic> {
    let solution = model.solve(&Query::new())?;
    let refusal =
        || usage("this network delivers no definite flow").hint("give every sink a demand");
    match solution.plan {
        Some(Plan::Network(plan)) => Ok(plan.at),
        _ => Err(solution.outcome.reason.unwrap_or_else(refusal)),
    }
}
