//! Chooses a number format, lowers a model to it, and writes the result as Rust or C.

mod build;
mod c;
mod format;
mod horizon;
mod lower;
mod names;
mod rounding;
mod rust;
mod tree;

use std::ops::ControlFlow;

pub use format::Format;

use self::horizon::Horizon;
use self::lower::{Lowered, Table};
use self::rounding::Rounder;
use self::tree::Tree;
use crate::base::{Control, Diagnostic, Exact, Text, text, usage};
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
    /// What a table varies, if one is to be written.
    table: Option<Vec<(String, Exact, Exact)>>,
}

/// What is written, in exact numbers.
enum Subject {
    /// The model as it is, for a solver.
    Model,
    Horizon(Box<Horizon>),
    Table(Table),
    Tree(Tree),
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
        Self { prefix: None, number: None, table: None }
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

    /// Writes a look-up table, for a device with no room for a solver: the breakpoints of the
    /// model's curve with their plans, or for several parameters a search tree over its map.
    pub fn table(self) -> Self {
        Self { table: self.table.or(Some(Vec::new())), ..self }
    }

    /// Writes a table in which this `let` is a parameter, as a search tree. It may be called for several.
    pub fn vary(mut self, name: &str, from: impl Into<Exact>, to: impl Into<Exact>) -> Self {
        self.table.get_or_insert_default().push((name.to_owned(), from.into(), to.into()));
        self
    }

    /// Writes a model. One with `periods` is written as a rolling horizon.
    ///
    /// # Errors
    /// If the format cannot hold it, and then the hint names one that can; or if it has no optimum.
    pub fn export(&self, model: &Model) -> Result<Code, Diagnostic> {
        Workload::Export.ensure_room(model)?;
        let subject = self.subject(model)?;
        let attempt = |format| self.attempt(model, &subject, format);
        let takes = |format| self.takes(model, &subject, format);
        let best = || best(Format::COMMON.into_iter().filter(|&it| takes(it).is_ok()), attempt);
        let fitted = match self.number {
            Some(format) => takes(format).and_then(|()| attempt(format)),
            None => best(),
        };
        // A model with no optimum fails in every format, unless coarse rounding gives it a plan.
        if !fitted.as_ref().is_ok_and(|(_, rounder)| rounder.worst_share() <= FAITHFUL) {
            has_optimum(model, &subject)?;
        }
        let (lowered, rounder) = fitted.map_err(|error| {
            let fitting = self.number.and_then(|_| best().ok());
            error.hint(self.advice(fitting.map(|(_, rounder)| rounder.format)))
        })?;
        let size =
            if let Lowered::Tree(tree) = &lowered { Some(tree.note(rounder.format)) } else { None };
        let preface = preface(model, &lowered, &rounder);
        Ok(Code {
            text: match &self.prefix {
                Some(prefix) => c::write(&preface, prefix, &lowered, rounder.format),
                None => rust::write(&preface, &lowered, rounder.format),
            },
            number: rounder.format,
            notes: subject
                .notes()
                .into_iter()
                .chain(super::profits_note(model).filter(|_| size.is_none()))
                .chain(rounder.report())
                .chain(size)
                .collect(),
        })
    }

    fn subject(&self, model: &Model) -> Result<Subject, Diagnostic> {
        if let Some(varied) = &self.table {
            let vary = |query: Query, (name, from, to): (String, _, _)| query.vary(&name, from, to);
            let query = varied.iter().cloned().fold(Query::new(), vary);
            if !varied.is_empty() || model.has_map(&query) {
                return Tree::of(model, &query).map(Subject::Tree);
            }
        } else if let Some(horizon) = Horizon::of(model)? {
            return Ok(Subject::Horizon(horizon.into()));
        }
        if model.body.network().is_some_and(|network| !network.gains.is_empty()) {
            return Err(match self.table {
                Some(_) => usage("a network with gains gets no table along its flow")
                    .hint(text!["make a demand a `let`, and name that with ", Control::Vary]),
                None => usage("a network with gains goes to a device only as a rolling horizon")
                    .hint("add a `periods` table, if need be of one row, with a column for each number that the firmware sets"),
            });
        }
        self.table.as_ref().map_or(Ok(Subject::Model), |_| Table::of(model).map(Subject::Table))
    }

    /// Whether this kind of code can be written in a format, whatever the model's numbers.
    fn takes(&self, model: &Model, subject: &Subject, format: Format) -> Result<(), Diagnostic> {
        let is_program = match subject {
            Subject::Model => matches!(model.body, Body::Program(_)),
            Subject::Horizon(horizon) => horizon.network.is_none(),
            Subject::Table(_) | Subject::Tree(_) => false,
        };
        let refusal = match (subject, self.prefix.is_some(), format.width()) {
            (_, false, _) if is_program => return lower::can_try(format),
            (_, true, _)
                if is_program && format.integer == format.fraction && format.width() < 128 =>
            {
                return Ok(());
            }
            (_, true, _) if is_program => "the C library solves programs in I16F16 and I32F32",
            (Subject::Model | Subject::Horizon(_), true, 33..) => {
                "the C library's networks and projects have 32 bits"
            }
            (Subject::Table(_), true, 65..) => "C has no numbers of 128 bits",
            (Subject::Tree(_), true, 33..) => {
                "a search tree sums in twice the width, which C lacks"
            }
            (Subject::Tree(_), false, 65..) => "a search tree sums in twice the width",
            _ => return Ok(()),
        };
        Err(usage(format!("{refusal}, so {format} cannot be used")))
    }

    fn attempt(
        &self,
        model: &Model,
        subject: &Subject,
        format: Format,
    ) -> Result<Fitted, Diagnostic> {
        let mut rounder = Rounder::new(format);
        let lowered = match subject {
            Subject::Model => Lowered::of(model, &mut rounder)?,
            Subject::Horizon(horizon) => {
                // The C library does not know where a network's point stands.
                let rates = if self.prefix.is_some() { Format::new(16, 16) } else { format };
                Lowered::Horizon(lower::Horizon::of(horizon, rates, &mut rounder)?.into())
            }
            Subject::Table(table) => Lowered::Table(table.lower(&mut rounder)?),
            Subject::Tree(tree) => Lowered::Tree(lower::Tree::of(tree, &mut rounder)?),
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

impl Subject {
    fn notes(self) -> Vec<Diagnostic> {
        match self {
            Self::Model => Vec::new(),
            Self::Horizon(horizon) => horizon.notes,
            Self::Table(table) => table.notes,
            Self::Tree(tree) => tree.notes,
        }
    }
}

type Fitted = (Lowered, Rounder);

/// The first of these formats that is faithful, else the one that rounds least, else the refusal of
/// the one that holds the greatest numbers.
fn best(
    formats: impl Iterator<Item = Format>,
    attempt: impl Fn(Format) -> Result<Fitted, Diagnostic>,
) -> Result<Fitted, Diagnostic> {
    let mut best: Result<Fitted, _> = Err(usage("no number format suits this export"));
    let mut integer_bits = 0;
    for format in formats {
        best = match (best, attempt(format)) {
            (_, Ok(new)) if new.1.worst_share() <= FAITHFUL => return Ok(new),
            (Ok(old), Ok(new)) if old.1.worst_share() <= new.1.worst_share() => Ok(old),
            (Ok(old), Err(_)) => Ok(old),
            (Err(old), Err(_)) if format.integer < integer_bits => Err(old),
            (_, new) => new,
        };
        integer_bits = integer_bits.max(format.integer);
    }
    best
}

/// Refuses a model that has no optimum even in exact numbers, so that no format is blamed for it.
fn has_optimum(model: &Model, subject: &Subject) -> Result<(), Diagnostic> {
    let outcome = match (subject, &model.body) {
        (Subject::Tree(_), _) => return Ok(()),
        (Subject::Horizon(horizon), _) if horizon.network.is_none() => {
            model.solve(&Query::new()).map(|solution| solution.outcome)
        }
        (_, Body::Program(program)) if program.parameters.len() != 1 => {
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
        None if matches!(lowered, Lowered::Tree(_)) => "Rounding of the ranges: none.".to_owned(),
        None => "Rounding: none.".to_owned(),
    });
    lines.iter().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect()
}
