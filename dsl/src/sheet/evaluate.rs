//! Evaluates formulas after all that they name, on an explicit stack, and finds cycles.

use std::rc::Rc;

use super::symbols::Symbol;
use super::{Reported, RowId, Sheet};
use crate::diagnostic::{Diagnostic, listed};
use crate::exact::Exact;
use crate::formula::{Fault, Form, Formula, Reference, Term, Value, compile, run};
use crate::names::{closest, fold};
use crate::schema::Holds;
use crate::source::Span;

/// Something whose value is worked out once and kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Let(usize),
    Cell(RowId, usize),
    Sum { table: usize, column: usize },
}

pub(super) enum State {
    /// Waiting for what it names, at this height of the stack.
    Open(usize),
    /// `None` after a reported error.
    Done(Option<Value>),
}

/// What a name stands for.
enum Target {
    Ready(Result<Value, Fault>),
    Slot(Slot),
}

/// A slot on the stack. With no formula, its value is the sum of its targets.
struct Frame {
    slot: Slot,
    formula: Option<Rc<Formula>>,
    targets: Vec<(Target, Span)>,
    visited: usize,
}

impl Sheet<'_> {
    pub(super) fn evaluate(&mut self, formula: &Formula, row: Option<RowId>) -> Option<Value> {
        let targets = self.targets(formula, row, None);
        for (target, _) in &targets {
            if let Target::Slot(slot) = target {
                self.settle(*slot);
            }
        }
        self.compute(formula, &targets, None)
    }

    pub(super) fn cell(&mut self, row: RowId, column: usize) -> Result<Option<Value>, Reported> {
        match self.cell_target(row, column) {
            None => Ok(None),
            Some(Target::Ready(value)) => value.map(Some).map_err(|_| Reported),
            Some(Target::Slot(slot)) => {
                self.settle(slot);
                self.settled(slot).map(Some).map_err(|_| Reported)
            }
        }
    }

    pub(super) fn settle_lets(&mut self) {
        (0..self.symbols.lets.len()).for_each(|index| self.settle(Slot::Let(index)));
    }

    /// Whether a numeric cell with this text is meant to be empty.
    pub(super) fn is_nothing(&self, text: &str) -> bool {
        let words = ["-", "–", "—", "−", "none", "na", "n/a"];
        words.iter().any(|word| word.eq_ignore_ascii_case(text))
            && self.symbols.find(text).is_none()
    }

    /// `None` for an empty cell. A plain number needs no slot.
    fn cell_target(&self, row: RowId, column: usize) -> Option<Target> {
        match self
            .written(row.at(column))
            .filter(|cell| !self.is_nothing(&cell.text))
            .map(|cell| cell.text.parse::<Exact>())
        {
            Some(Ok(number)) => Some(Target::Ready(Ok(number.into()))),
            None if self.columns[row.table].formula(column).is_none() => None,
            _ => Some(Target::Slot(Slot::Cell(row, column))),
        }
    }

    fn settled(&self, slot: Slot) -> Result<Value, Fault> {
        match self.states.get(&slot) {
            Some(State::Done(Some(value))) => Ok(value.clone()),
            _ => Err(None),
        }
    }

    fn settle(&mut self, root: Slot) {
        if self.states.contains_key(&root) {
            return;
        }
        let mut stack = Vec::new();
        self.open(root, &mut stack);
        while let Some(frame) = stack.last_mut() {
            frame.visited += 1;
            match frame.targets.get(frame.visited - 1) {
                Some(&(Target::Slot(slot), _)) => match self.states.get(&slot) {
                    None => self.open(slot, &mut stack),
                    Some(&State::Open(height)) => self.report.push(self.cycle(&stack[height..])),
                    Some(State::Done(_)) => {}
                },
                Some(_) => {}
                None => stack.pop().into_iter().for_each(|frame| self.close(frame)),
            }
        }
    }

    fn open(&mut self, slot: Slot, stack: &mut Vec<Frame>) {
        let (formula, row, own) = match slot {
            Slot::Let(index) => (
                compile(self.symbols.lets[index].1, self.report).map(Rc::new),
                None,
                None,
            ),
            Slot::Cell(row, column) => match self
                .written(row.at(column))
                .filter(|cell| !self.is_nothing(&cell.text))
            {
                Some(cell) => (
                    compile(cell, self.report).map(Rc::new),
                    Some(row),
                    Some(column),
                ),
                None => (
                    self.columns[row.table].formula(column).flatten(),
                    Some(row),
                    Some(column),
                ),
            },
            Slot::Sum { .. } => (None, None, None),
        };
        let targets = match (&formula, slot) {
            (Some(formula), _) => self.targets(formula, row, own),
            (None, Slot::Sum { table, column }) => self.summands(table, column),
            (None, _) => vec![(Target::Ready(Err(None)), Span::default())],
        };
        self.states.insert(slot, State::Open(stack.len()));
        stack.push(Frame {
            slot,
            formula,
            targets,
            visited: 0,
        });
    }

    fn close(&mut self, frame: Frame) {
        let row = if let Slot::Cell(row, _) = frame.slot {
            Some(row)
        } else {
            None
        };
        let mut value = match &frame.formula {
            Some(formula) => self.compute(formula, &frame.targets, row),
            None => {
                let sum = frame
                    .targets
                    .iter()
                    .try_fold(Value::from(Exact::ZERO), |sum, (target, span)| {
                        sum.plus(self.load(target)?, *span)
                    });
                sum.map_err(|fault| fault.into_iter().for_each(|error| self.report.push(*error)))
                    .ok()
            }
        };
        if let Some(Value::Finite(form)) = &mut value {
            form.gather();
        }
        if let Slot::Let(index) = frame.slot
            && self.symbols.varied_let == Some(index)
        {
            value = value.and_then(|value| self.make_varied(index, value));
        }
        self.states.insert(frame.slot, State::Done(value));
    }

    fn make_varied(&mut self, index: usize, value: Value) -> Option<Value> {
        let (varied, span) = (self.varied.as_mut()?, self.symbols.lets[index].1.span);
        match value {
            Value::Finite(Form { constant, terms }) if terms.is_empty() => {
                varied.written = constant.clone();
                let term = Term {
                    variable: None,
                    parameter: Some(varied.parameter),
                    coefficient: Exact::ONE,
                    span,
                };
                Some(Value::Finite(Form {
                    constant,
                    terms: vec![term],
                }))
            }
            _ => {
                let error = Diagnostic::error(
                    "npl::value::not_fixed",
                    format!("`{}` cannot be varied", varied.name),
                );
                self.report.push(
                    error
                        .label(span, "not a plain number")
                        .hint("give it one with `--set`"),
                );
                None
            }
        }
    }

    fn load(&self, target: &Target) -> Result<Value, Fault> {
        match target {
            Target::Ready(outcome) => outcome.clone(),
            Target::Slot(slot) => self.settled(*slot),
        }
    }

    /// Runs a formula whose targets are settled. A fault in a column's formula also shows the row.
    fn compute(
        &mut self,
        formula: &Formula,
        targets: &[(Target, Span)],
        row: Option<RowId>,
    ) -> Option<Value> {
        let fault = match run(formula, |index| self.load(&targets[index].0)) {
            Ok(value) => return Some(value),
            Err(fault) => *fault?,
        };
        let elsewhere = row
            .map(|row| self.row_span(row))
            .filter(|row| row.to(formula.span) != *row);
        self.report.push(
            elsewhere
                .into_iter()
                .fold(fault, |fault, span| fault.label(span, "in this row")),
        );
        None
    }

    /// What each reference of a formula stands for. `own` is the column of the formula's cell.
    fn targets(
        &mut self,
        formula: &Formula,
        row: Option<RowId>,
        own: Option<usize>,
    ) -> Vec<(Target, Span)> {
        let resolve = |(reference, span): &(Reference, Span)| {
            let target = match reference {
                Reference::Name(name) => self.named(name, *span, row, own),
                Reference::Sum { table, column } => self.summed(table, column, *span),
            };
            let target = target.unwrap_or_else(|error| {
                self.report.push(error);
                Target::Ready(Err(None))
            });
            (target, *span)
        };
        formula.references.iter().map(resolve).collect()
    }

    /// A name may be both defined and a column only where the column cannot be meant, as in `cost = cost * 2`.
    fn named(
        &mut self,
        name: &str,
        span: Span,
        row: Option<RowId>,
        own: Option<usize>,
    ) -> Result<Target, Diagnostic> {
        let column = row.and_then(|row| {
            Some((
                row,
                self.columns[row.table].find(&self.document.tables[row.table], name)?,
            ))
        });
        let shadows = |&(row, column): &(RowId, usize)| {
            let is_text = self.columns[row.table]
                .schema_of(column)
                .is_some_and(|known| known.holds == Holds::Text);
            own != Some(column) && !is_text && !self.document.tables[row.table].schema.is_matrix
        };
        let term = |variable, parameter| {
            let terms = vec![Term {
                variable,
                parameter,
                coefficient: Exact::ONE,
                span,
            }];
            Target::Ready(Ok(Value::Finite(Form {
                constant: Exact::ZERO,
                terms,
            })))
        };
        match (self.symbols.find(name), column) {
            (Some(_), Some(found)) if shadows(&found) => Err(Diagnostic::error(
                "npl::formula::ambiguous_name",
                format!("`{name}` has two meanings"),
            )
            .label(span, "which one?")
            .label(
                self.document.tables[found.0.table].header[found.1]
                    .name
                    .span,
                "a column",
            )
            .hint("the model also defines this name; rename one of the two")),
            (Some(Symbol::Let(index)), _) => Ok(Target::Slot(Slot::Let(index))),
            (Some(Symbol::Parameter(index)), _) => Ok(term(None, Some(index))),
            (Some(Symbol::Variable(index)), _) => Ok(term(Some(index), None)),
            (None, Some((row, column))) => {
                self.columns[row.table].mark_used(column);
                Ok(self
                    .cell_target(row, column)
                    .or_else(|| self.default_of(row, column))
                    .unwrap_or_else(|| {
                        let error = Diagnostic::error(
                            "npl::formula::empty_cell",
                            format!("`{name}` is empty in this row"),
                        );
                        Target::Ready(Err(Some(Box::new(
                            error
                                .label(span, "needed here")
                                .hint("fill that cell, or write this one's value"),
                        ))))
                    }))
            }
            _ if ["inf", "infinity", "unlimited"].contains(&fold(name).as_str()) => {
                Ok(Target::Ready(Ok(Value::Infinite { negative: false })))
            }
            _ => Err(self.unknown(name, span, row)),
        }
    }

    /// What an empty cell of a known column means, if it means a value.
    fn default_of(&self, row: RowId, column: usize) -> Option<Target> {
        match self.columns[row.table].schema_of(column)?.holds {
            Holds::NumberOrZero => Some(Target::Ready(Ok(Exact::ZERO.into()))),
            Holds::Limit => Some(Target::Ready(Ok(Value::Infinite { negative: false }))),
            Holds::Text | Holds::Number => None,
        }
    }

    fn unknown(&self, name: &str, span: Span, row: Option<RowId>) -> Diagnostic {
        let header = row
            .iter()
            .flat_map(|row| &self.document.tables[row.table].header)
            .map(|heading| &*heading.name.text);
        let known = header.chain(self.symbols.names.spellings().iter().map(String::as_str));
        let suggestion = if self.report.is_crowded() {
            None
        } else {
            closest(name, known)
        };
        Diagnostic::error(
            "npl::formula::unknown_name",
            format!("`{name}` is not defined"),
        )
        .label(span, "unknown name")
        .suggest(
            suggestion,
            "write a number here, or define the name with `let`",
        )
    }

    fn summed(&mut self, table_name: &str, name: &str, span: Span) -> Result<Target, Diagnostic> {
        let tables = &self.document.tables;
        let unknown = |message: String, written: &str, known: Vec<&str>| {
            let error =
                Diagnostic::error("npl::formula::unknown_name", message).label(span, "summed here");
            error.suggest(
                closest(written, known.iter().copied()),
                format!("there is {}", listed(&known)),
            )
        };
        let table = tables
            .iter()
            .position(|table| table.schema.name.eq_ignore_ascii_case(table_name))
            .ok_or_else(|| {
                unknown(
                    format!("there is no table `{table_name}`"),
                    table_name,
                    tables.iter().map(|table| table.schema.name).collect(),
                )
            })?;
        let column = self.columns[table]
            .find(&tables[table], name)
            .ok_or_else(|| {
                let headers = tables[table]
                    .header
                    .iter()
                    .map(|heading| &*heading.name.text)
                    .collect();
                unknown(
                    format!("`{table_name}` has no column `{name}`"),
                    name,
                    headers,
                )
            })?;
        self.columns[table].mark_used(column);
        Ok(Target::Slot(Slot::Sum { table, column }))
    }

    /// The cells of a column, less a matrix's `demand` row.
    fn summands(&self, table: usize, column: usize) -> Vec<(Target, Span)> {
        let Some(whole) = self.document.tables.get(table) else {
            return Vec::new();
        };
        let is_margin = |row: &RowId| {
            whole.schema.is_matrix
                && self
                    .written(row.at(0))
                    .is_some_and(|cell| fold(&cell.text) == "demand")
        };
        let rows = (0..whole.rows.len())
            .map(|index| RowId { table, index })
            .filter(|row| !is_margin(row));
        let target = |row| {
            self.cell_target(row, column)
                .or_else(|| self.default_of(row, column))
        };
        rows.filter_map(|row| Some((target(row)?, self.span(row.at(column)))))
            .collect()
    }

    /// Each frame waits for the next, and the last for the first.
    fn cycle(&self, frames: &[Frame]) -> Diagnostic {
        const SHOWN: usize = 12;
        let header =
            |table: usize, column: usize| &self.document.tables[table].header[column].name.text;
        let name = |frame: &Frame| match frame.slot {
            Slot::Let(index) => self.symbols.lets[index].0.text.to_string(),
            Slot::Cell(row, column) => header(row.table, column).to_string(),
            Slot::Sum { table, column } => format!(
                "sum({}.{})",
                self.document.tables[table].schema.name,
                header(table, column)
            ),
        };
        let mut chain: Vec<String> = frames.iter().take(SHOWN).map(name).collect();
        chain.extend((frames.len() > SHOWN).then(|| "…".to_owned()));
        chain.push(chain[0].clone());
        let error = Diagnostic::error(
            "npl::formula::cycle",
            format!("`{}` depends on itself: {}", chain[0], chain.join(" → ")),
        );
        let links = frames.iter().zip(frames.iter().cycle().skip(1)).take(SHOWN);
        let labelled = links.fold(error, |error, (frame, next)| {
            error.label(
                frame.targets[frame.visited - 1].1,
                format!("`{}` needs `{}`", name(frame), name(next)),
            )
        });
        labelled.hint("give one of them a value that does not depend on the others")
    }
}
