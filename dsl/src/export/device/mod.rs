//! Chooses a number format, lowers a model to it, and writes the result as Rust or C.

mod build;
mod c;
mod format;
mod lower;
mod names;
mod rounding;
mod rust;

use std::ops::ControlFlow;

pub use format::Format;

use self::lower::{Lowered, Table};
use self::rounding::Rounder;
use crate::base::{Control, Diagnostic, Text, text, usage};
use crate::model::{Body, Model};
use crate::solve::{Query, Status, Workload};

/// Without a format, the first is taken that changes no number by more than this share.
const FAITHFUL: f64 = 1e-3;

/// What to write. See the [module](super) for an example.
#[derive(Clone, Debug)]
#[must_use]
pub struct Exporter {
    /// The start of every name in C, and `None` for Rust.
    prefix: Option<String>,
    number: Option<Format>,
    table: bool,
}

/// Source code for a device.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Code {
    /// The whole file.
    pub text: String,
    /// The format of its numbers.
    pub number: Format,
    /// Warnings, such as of what was rounded.
    pub notes: Vec<Diagnostic>,
}

impl Exporter {
    /// Rust constants for `npl-core`, for a `mod` or an `include!`.
    pub fn rust() -> Self {
        Self { prefix: None, number: None, table: false }
    }

    /// A C header whose names all start with `prefix`, which is made a valid identifier.
    pub fn c(prefix: &str) -> Self {
        Self { prefix: Some(prefix.to_owned()), ..Self::rust() }
    }

    /// Uses this format. Otherwise the first common one is taken that holds the
    /// model to three digits: `I16F16` if that does.
    pub fn number(self, number: Format) -> Self {
        Self { number: Some(number), ..self }
    }

    /// Writes just the breakpoints, their plans and a look-up, for a device with no room for a solver.
    pub fn table(self) -> Self {
        Self { table: true, ..self }
    }

    /// Writes a model.
    ///
    /// # Errors
    /// If the format cannot hold it, and then the hint names one that can; if it has
    /// no optimum; or if the C library has no solver for its kind.
    pub fn export(&self, model: &Model) -> Result<Code, Diagnostic> {
        Workload::Export.ensure_room(model)?;
        model
            .body
            .network()
            .map_or(Ok(()), |network| super::refuse_gains(network, "a device's network"))?;
        let is_network = matches!(model.body, Body::Network(_) | Body::Transport(_));
        if self.prefix.is_some() && !self.table && !is_network {
            let message =
                format!("the C library solves networks, and this is a {}", model.kind().keyword());
            return Err(usage(message).hint(text![
                "add ",
                Control::Table,
                ", or use ",
                Control::Form.with("rust")
            ]));
        }
        let table = self.table.then(|| Table::of(model)).transpose()?;
        let attempt = |format| self.attempt(model, table.as_ref(), format);
        let best = || {
            best(
                Format::COMMON.into_iter().filter(|&format| self.takes(model, format).is_ok()),
                attempt,
            )
        };
        let fitted = match self.number {
            Some(format) => {
                self.takes(model, format).and_then(|()| attempt(format)).or_else(|error| {
                    has_optimum(model)?;
                    Err(error.hint(self.advice(best().ok().map(|(_, rounder)| rounder.format))))
                })
            }
            None => best().or_else(|error| {
                has_optimum(model)?;
                Err(error.hint(self.advice(None)))
            }),
        };
        let (lowered, rounder) = fitted?;
        let preface = preface(model, &lowered, &rounder);
        Ok(Code {
            text: match &self.prefix {
                Some(prefix) => c::write(&preface, prefix, &lowered, rounder.format),
                None => rust::write(&preface, &lowered, rounder.format),
            },
            number: rounder.format,
            notes: table
                .into_iter()
                .flat_map(|table| table.notes)
                .chain(super::profits_note(model))
                .chain(rounder.report())
                .collect(),
        })
    }

    /// Whether this kind of code can be written in a format, whatever the model's numbers.
    fn takes(&self, model: &Model, format: Format) -> Result<(), Diagnostic> {
        let refusal = match (&self.prefix, self.table, format.width()) {
            (Some(_), false, 33..) => "the C library's numbers have 32 bits".to_owned(),
            (Some(_), true, 65..) => "C has no numbers of 128 bits".to_owned(),
            (None, false, _) if matches!(model.body, Body::Program(_)) => {
                return lower::can_try(format);
            }
            _ => return Ok(()),
        };
        Err(usage(format!("{refusal}, so {format} cannot be used")))
    }

    fn attempt(
        &self,
        model: &Model,
        table: Option<&Table>,
        format: Format,
    ) -> Result<Fitted, Diagnostic> {
        let mut rounder = Rounder::new(format);
        let lowered = match table {
            Some(table) => Lowered::Table(table.lower(&mut rounder)?),
            None => Lowered::of(model, &mut rounder)?,
        };
        Ok((lowered, rounder))
    }

    fn advice(&self, fitting: Option<Format>) -> Text {
        match (fitting, &self.prefix) {
            (Some(format), _) => text![format!("{format} fits: use "), Control::Number.with(format)],
            (None, Some(_)) => text!["no format that C is given fits: use larger units, or ", Control::Form.with("rust")],
            (None, None) => "no format fits: use other units, and leave a limit empty where a huge one stands for none".into(),
        }
    }
}

type Fitted = (Lowered, Rounder);

/// The first of these formats that is faithful, else the one that rounds least, else the last refusal.
fn best(
    formats: impl Iterator<Item = Format>,
    attempt: impl Fn(Format) -> Result<Fitted, Diagnostic>,
) -> Result<Fitted, Diagnostic> {
    let mut best: Result<Fitted, _> = Err(usage("no number format suits this export"));
    for format in formats {
        best = match (best, attempt(format)) {
            (_, Ok(new)) if new.1.worst_share() <= FAITHFUL => return Ok(new),
            (Ok(old), Ok(new)) if old.1.worst_share() <= new.1.worst_share() => Ok(old),
            (Ok(old), Err(_)) => Ok(old),
            (_, new) => new,
        };
    }
    best
}

/// Refuses a model that has no optimum even in exact numbers, so that no format is blamed for it.
fn has_optimum(model: &Model) -> Result<(), Diagnostic> {
    let outcome = match &model.body {
        Body::Program(program) if program.parameters.len() != 1 => {
            let solution = crate::solve::program::solve(model, &Query::default(), &mut |_| true);
            solution.map(|solution| solution.outcome)
        }
        _ => model.stream_curve(&Query::new(), |_| ControlFlow::Break(())),
    };
    let outcome = outcome
        .ok()
        .filter(|outcome| matches!(outcome.status, Status::Infeasible | Status::Unbounded));
    outcome.and_then(|outcome| outcome.reason).map_or(Ok(()), Err)
}

/// The comment that opens the file, in either language.
fn preface(model: &Model, lowered: &Lowered, rounder: &Rounder) -> String {
    let title = model.title().map(|title| format!(" \"{}\"", names::comment(title)));
    let (kind, title, format) = (model.kind().keyword(), title.unwrap_or_default(), rounder.format);
    let mut lines = vec![
        format!(
            "The {kind}{title} in {format}. Written by `npl export`: change the model, not this file."
        ),
        String::new(),
    ];
    lines.extend(lowered.proof(format));
    lines.push(match rounder.summary() {
        Some(summary) => format!("Rounding: {summary}. Each is marked with ~."),
        None => "Rounding: none.".to_owned(),
    });
    lines.iter().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect()
}
