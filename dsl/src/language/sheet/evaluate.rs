//! Evaluates formulas after all that they name, on an explicit stack, and finds cycles.

use std::rc::Rc;

use super::columns::Fill;
use super::{Reported, RowId, Sheet};
use crate::base::limits::{VALUE_BYTES, too_many_values};
use crate::base::{
    Control, Diagnostic, DiagnosticCode, Exact, Span, is_nothing, may_be_thousands, text,
};
use crate::language::formula::{Fault, Form, Formula, Term, Value, compile, run};
use crate::language::syntax::Cell;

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
pub(super) enum Target {
    Ready(Result<Value, Fault>),
    Slot(Slot),
}

/// A slot on the stack. With no formula, its value is the sum of its targets.
struct Frame {
    slot: Slot,
    formula: Option<Rc<Formula>>,
    targets: Vec<(Target, Span)>,
    visited: usize,
    /// What its own compiled formula is counted as.
    bytes: usize,
}

const STATE_BYTES: usize = size_of::<(Slot, State)>();
/// Roughly, what compiling makes of one byte of a formula.
const COMPILED_BYTES: usize = 32;

/// Roughly, the memory behind a value. Numbers up to 128 bits have none.
fn heap_bytes(value: &Value) -> usize {
    match value {
        Value::Finite(form) => {
            form.constant.bits().saturating_sub(128) / 2 + size_of_val(&form.terms[..])
        }
        Value::Infinite { .. } => 0,
    }
}

impl<'a> Sheet<'a> {
    pub(super) fn evaluate(&mut self, formula: &Formula, row: Option<RowId>) -> Option<Value> {
        let targets = self.targets(formula, row, None);
        self.check_commas(formula, row);
        for (target, _) in &targets {
            if let Target::Slot(slot) = target {
                self.settle(*slot);
            }
        }
        self.compute(formula, &targets, None)
    }

    pub(super) fn cell(&mut self, row: RowId, column: usize) -> Result<Option<Value>, Reported> {
        let value = match self.cell_target(row, column) {
            None => return Ok(None),
            Some(Target::Ready(value)) => value.map_err(|_| Reported)?,
            Some(Target::Slot(slot)) => match self.spelt(slot) {
                Some(number) => number?.into(),
                None => self.once(slot)?,
            },
        };
        self.take_bytes(heap_bytes(&value), self.span(row.at(column)))?;
        Ok(Some(value))
    }

    /// A cell's value, which is not kept unless a formula has needed it: most are read once.
    fn once(&mut self, slot: Slot) -> Result<Value, Reported> {
        let is_new = !self.states.contains_key(&slot);
        self.settle(slot);
        let value = self.settled(slot).map_err(|_| Reported)?;
        if is_new {
            self.states.remove(&slot);
            self.give_back_bytes(STATE_BYTES + heap_bytes(&value));
        }
        Ok(value)
    }

    pub(super) fn settle_lets(&mut self) {
        (0..self.symbols.lets.len()).for_each(|index| self.settle(Slot::Let(index)));
    }

    /// Whether a numeric cell with this text is meant to be empty.
    pub(super) fn is_nothing(&self, text: &str) -> bool {
        is_nothing(text) && self.symbols.find(text).is_none()
    }

    /// What is written for a slot itself, as against its column's formula.
    fn own_text(&self, slot: Slot) -> Option<&'a Cell> {
        match slot {
            Slot::Let(index) => Some(self.symbols.lets[index].1),
            Slot::Cell(row, column) => {
                self.written(row.at(column)).filter(|cell| !self.is_nothing(&cell.text))
            }
            Slot::Sum { .. } => None,
        }
    }

    /// The slot's number, if it is one in a spreadsheet's spelling and so no formula.
    fn spelt(&mut self, slot: Slot) -> Option<Result<Exact, Reported>> {
        let table = match slot {
            Slot::Cell(row, _) => Some(row.table),
            _ => None,
        };
        self.respell(self.own_text(slot)?, table)
    }

    /// `None` for an empty cell. A plain number needs no slot.
    pub(super) fn cell_target(&self, row: RowId, column: usize) -> Option<Target> {
        let slot = Slot::Cell(row, column);
        match self.own_text(slot).map(|cell| (cell.text.parse::<Exact>(), &cell.text)) {
            Some((Ok(number), text)) if !may_be_thousands(text) => {
                Some(Target::Ready(Ok(number.into())))
            }
            None if matches!(self.columns[row.table].formula(column), Fill::Nothing) => None,
            _ => Some(Target::Slot(slot)),
        }
    }

    fn settled(&self, slot: Slot) -> Result<Value, Fault> {
        match self.states.get(&slot) {
            Some(State::Done(Some(value))) => Ok(value.clone()),
            _ => Err(None),
        }
    }

    fn settle(&mut self, root: Slot) {
        if self.value_bytes > VALUE_BYTES || self.states.contains_key(&root) {
            return;
        }
        let mut stack = Vec::new();
        self.open(root, &mut stack);
        while let Some(frame) = stack.last_mut().filter(|_| self.value_bytes <= VALUE_BYTES) {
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
        let (row, own) = match slot {
            Slot::Cell(row, column) => (Some(row), Some(column)),
            _ => (None, None),
        };
        let spelt = self.spelt(slot);
        let formula = match (self.own_text(slot), slot) {
            _ if spelt.is_some() => None,
            (Some(cell), _) => compile(cell, self.report).map(Rc::new),
            (None, Slot::Cell(row, column)) => match self.columns[row.table].formula(column) {
                Fill::Formula(formula) => Some(formula),
                Fill::Nothing | Fill::Broken => None,
            },
            (None, _) => None,
        };
        let targets = match (&formula, slot) {
            (Some(formula), _) => self.targets(formula, row, own),
            (None, Slot::Sum { table, column }) => self.summands(table, column),
            (None, _) => {
                let value = spelt.and_then(Result::ok).map(Value::from).ok_or(None);
                vec![(Target::Ready(value), Span::default())]
            }
        };
        if let Some(formula) = &formula {
            self.check_commas(formula, row);
        }
        let (bytes, span) = self
            .own_text(slot)
            .map_or((0, self.document.span), |cell| (cell.text.len() * COMPILED_BYTES, cell.span));
        let _ = self.take_bytes(bytes, span);
        self.states.insert(slot, State::Open(stack.len()));
        stack.push(Frame { slot, formula, targets, visited: 0, bytes });
    }

    fn close(&mut self, frame: Frame) {
        let row = if let Slot::Cell(row, _) = frame.slot { Some(row) } else { None };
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
        self.give_back_bytes(frame.bytes);
        let span = frame.formula.as_ref().map_or(self.document.span, |formula| formula.span);
        // Past the limit, the loop over the stack ends.
        let _ = self.take_bytes(STATE_BYTES + value.as_ref().map_or(0, heap_bytes), span);
        self.states.insert(frame.slot, State::Done(value));
    }

    /// Counts towards the limit on memory. Past that, nothing more is evaluated.
    fn take_bytes(&mut self, bytes: usize, span: Span) -> Result<(), Reported> {
        if self.value_bytes > VALUE_BYTES {
            return Err(Reported);
        }
        self.value_bytes += bytes;
        if self.value_bytes > VALUE_BYTES {
            Err(self.refuse(too_many_values(span)))
        } else {
            Ok(())
        }
    }

    fn give_back_bytes(&mut self, bytes: usize) {
        if self.value_bytes <= VALUE_BYTES {
            self.value_bytes -= bytes;
        }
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
                Some(Value::Finite(Form { constant, terms: vec![term] }))
            }
            _ => {
                let error = DiagnosticCode::ValueNotFixed
                    .error(format!("`{}` cannot be varied", varied.name));
                self.report.push(
                    error
                        .label(span, "not a plain number")
                        .hint(text!["give it one with ", Control::Set]),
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
        let elsewhere =
            row.map(|row| self.row_span(row)).filter(|row| row.to(formula.span) != *row);
        self.report.push(
            elsewhere.into_iter().fold(fault, |fault, span| fault.label(span, "in this row")),
        );
        None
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
        let error = DiagnosticCode::FormulaCycle.error(format!(
            "`{}` depends on itself: {}",
            chain[0],
            chain.join(" → ")
        ));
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
