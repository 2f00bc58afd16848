//! Evaluates formulas after all that they name, on an explicit stack.

use std::rc::Rc;

use super::columns::Fill;
use super::periods::{Period, Timing};
use super::references::Context;
use super::{Reported, RowId, Sheet};
use crate::base::limits::{VALUE_BYTES, too_many_values};
use crate::base::{Control, DiagnosticCode, Exact, Span, is_nothing, may_be_thousands, text};
use crate::language::formula::{Fault, Form, Formula, Term, Value, compile, run};
use crate::language::syntax::Cell;

/// Something whose value is worked out once and kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Let(usize),
    Cell(RowId, usize),
    Sum {
        table: usize,
        column: usize,
    },
    /// One of [`Sheet::arguments`], worked out in a row.
    Argument(usize, Option<RowId>),
    /// `total` of such an argument.
    Total(usize),
    /// `overall` of one, in a row.
    Overall(usize, Option<RowId>),
    /// A variable before the first period.
    Initial(RowId),
}

impl Slot {
    /// The row whose columns its formula may name.
    fn row(self) -> Option<RowId> {
        match self {
            Self::Cell(row, _) => Some(row),
            Self::Argument(_, row) => row,
            _ => None,
        }
    }
}

/// A slot in a period. A value that is of no one period is kept under [`Period::Every`].
pub(super) type Key = (Slot, Period);

pub(super) enum State {
    /// Waiting for what it names, at this height of the stack.
    Open(usize),
    /// `None` after a reported error.
    Done(Option<Value>, Timing),
}

/// What a name stands for.
pub(super) enum Target {
    Ready(Result<Value, Fault>),
    /// The same, and of one period.
    Periodic(Result<Value, Fault>),
    Slot(Key),
}

/// A slot on the stack. With no formula, its value is the sum of its targets;
/// for a `total`, the sum of each one times the next.
pub(super) struct Frame {
    pub(super) key: Key,
    formula: Option<Rc<Formula>>,
    pub(super) targets: Vec<(Target, Span)>,
    pub(super) visited: usize,
    /// What its own compiled formula is counted as.
    bytes: usize,
}

const STATE_BYTES: usize = size_of::<(Key, State)>();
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
    pub(super) fn evaluate(
        &mut self,
        formula: &Formula,
        row: Option<RowId>,
    ) -> Option<(Value, Timing)> {
        let (period, outer) = (self.periods.present(), self.periods.now);
        self.attribute(outer);
        let targets = self.targets(formula, Context { row, own: None, period });
        self.check_commas(formula, row);
        self.attribute(Period::Every);
        for (target, _) in &targets {
            if let Target::Slot(key) = target {
                self.settle(*key);
            }
        }
        let (value, timing) = (self.compute(formula, &targets, None), self.timing(&targets));
        self.attribute(if timing.is_periodic { period } else { Period::Every });
        Some((value?, timing))
    }

    pub(super) fn cell(
        &mut self,
        row: RowId,
        column: usize,
    ) -> Result<Option<(Value, Timing)>, Reported> {
        let (value, timing) = match self.cell_target(row, column, self.periods.present()) {
            None => return Ok(None),
            Some(Target::Slot(key)) => match self.spelt(key.0) {
                Some(number) => (number?.into(), Timing::default()),
                None => self.once(key)?,
            },
            Some(ready) => (self.load(&ready).0.map_err(|_| Reported)?, Timing::default()),
        };
        if self.periods.is_first() {
            self.take_bytes(heap_bytes(&value), self.span(row.at(column)))?;
        }
        Ok(Some((value, timing)))
    }

    /// A cell's value, which is not kept unless a formula has needed it: most are read once.
    fn once(&mut self, key: Key) -> Result<(Value, Timing), Reported> {
        let is_new = self.state(key).is_none();
        self.settle(key);
        let (value, timing) = self.load(&Target::Slot(key));
        if is_new && value.is_ok() {
            self.forget(key);
        }
        Ok((value.map_err(|_| Reported)?, timing))
    }

    fn forget(&mut self, key: Key) {
        let state =
            self.states.remove(&key).or_else(|| self.states.remove(&(key.0, Period::Every)));
        if let Some(State::Done(value, _)) = state {
            self.give_back_bytes(STATE_BYTES + value.as_ref().map_or(0, heap_bytes));
        }
    }

    pub(super) fn settle_lets(&mut self) {
        (0..self.symbols.lets.len())
            .for_each(|index| self.settle((Slot::Let(index), self.periods.present())));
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
            _ => None,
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
    pub(super) fn cell_target(&self, row: RowId, column: usize, period: Period) -> Option<Target> {
        let (slot, own_period) = (Slot::Cell(row, column), self.periods.of_row(row));
        match self.own_text(slot).map(|cell| (cell.text.parse::<Exact>(), &cell.text)) {
            Some((Ok(number), text)) if !may_be_thousands(text) => {
                Some(if own_period.is_some() { Target::Periodic } else { Target::Ready }(Ok(
                    number.into(),
                )))
            }
            None if matches!(self.columns[row.table].formula(column), Fill::Nothing) => None,
            _ => Some(Target::Slot((slot, own_period.unwrap_or(period)))),
        }
    }

    fn state(&self, key: Key) -> Option<&State> {
        let timeless =
            || self.states.get(&(key.0, Period::Every)).filter(|it| matches!(it, State::Done(..)));
        self.states.get(&key).or_else(|| (key.1 != Period::Every).then(timeless)?)
    }

    fn settle(&mut self, root: Key) {
        if self.value_bytes > VALUE_BYTES || self.state(root).is_some() {
            return;
        }
        self.attribute(self.periods.now);
        let mut stack = Vec::new();
        self.open(root, &mut stack);
        while let Some(frame) = stack.last_mut().filter(|_| self.value_bytes <= VALUE_BYTES) {
            frame.visited += 1;
            match frame.targets.get(frame.visited - 1) {
                Some(&(Target::Slot(key), _)) => match self.state(key) {
                    None => self.open(key, &mut stack),
                    Some(&State::Open(height)) => self.report.push(self.cycle(&stack[height..])),
                    Some(State::Done(..)) => {}
                },
                Some(_) => {}
                None => stack.pop().into_iter().for_each(|frame| self.close(frame)),
            }
        }
    }

    /// The slot's formula. One that every period needs is compiled once.
    fn formula_of(&mut self, slot: Slot) -> Option<Rc<Formula>> {
        match (self.own_text(slot), slot) {
            (Some(_), _) if self.compiled.contains_key(&slot) => self.compiled[&slot].clone(),
            (Some(cell), _) => {
                let formula = compile(cell, self.report).map(Rc::new);
                let is_own_period =
                    matches!(slot, Slot::Cell(row, _) if self.periods.of_row(row).is_some());
                if self.periods.count().is_some() && !is_own_period {
                    self.compiled.insert(slot, formula.clone());
                }
                formula
            }
            (None, Slot::Cell(row, column)) => match self.columns[row.table].formula(column) {
                Fill::Formula(formula) => Some(formula),
                Fill::Nothing | Fill::Broken => None,
            },
            (None, Slot::Argument(index, _)) => Some(self.arguments[index].clone()),
            (None, _) => None,
        }
    }

    fn open(&mut self, key: Key, stack: &mut Vec<Frame>) {
        let (slot, period) = key;
        let own = if let Slot::Cell(_, column) = slot { Some(column) } else { None };
        let spelt = self.spelt(slot);
        let formula = spelt.is_none().then(|| self.formula_of(slot)).flatten();
        let targets = match (&formula, slot) {
            (Some(formula), _) => self.targets(formula, Context { row: slot.row(), own, period }),
            (None, Slot::Sum { table, column }) => self.summands(table, column, period),
            (None, Slot::Total(argument)) => self.products(argument, period),
            (None, Slot::Overall(argument, row)) => self.in_each_period(argument, row),
            (None, Slot::Initial(row)) => self.initial(row),
            (None, _) => {
                let value = spelt.and_then(Result::ok).map(Value::from).ok_or(Fault::Reported);
                vec![(Target::Ready(value), Span::default())]
            }
        };
        if let Some(formula) = &formula {
            self.check_commas(formula, slot.row());
        }
        let (bytes, span) = self
            .own_text(slot)
            .map_or((0, self.document.span), |cell| (cell.text.len() * COMPILED_BYTES, cell.span));
        let _ = self.take_bytes(bytes, span);
        self.attribute(Period::Every);
        self.states.insert(key, State::Open(stack.len()));
        stack.push(Frame { key, formula, targets, visited: 0, bytes });
    }

    fn close(&mut self, frame: Frame) {
        let (slot, period) = frame.key;
        let mut value = match &frame.formula {
            Some(formula) => self.compute(formula, &frame.targets, slot.row()),
            None => self.sum(&frame).map_err(|fault| self.tell(fault, None)).ok(),
        };
        if let Some(Value::Finite(form)) = &mut value {
            form.gather();
        }
        let mut timing = self.timing(&frame.targets);
        match slot {
            Slot::Let(index) if self.symbols.varied_let == Some(index) => {
                value = value.and_then(|value| self.make_varied(index, value, timing));
            }
            Slot::Cell(row, _) => timing.is_periodic |= self.periods.of_row(row).is_some(),
            Slot::Sum { table, .. } => timing.is_periodic &= !self.periods.is_table(table),
            Slot::Initial(_) => timing.is_periodic = true,
            Slot::Overall(..) => timing = Timing { is_periodic: false, is_overall: true },
            _ => {}
        }
        if matches!(slot, Slot::Total(_) | Slot::Overall(..)) {
            for (target, _) in &frame.targets {
                if let Target::Slot(key @ (Slot::Argument(..), _)) = target {
                    self.forget(*key);
                }
            }
        }
        self.give_back_bytes(frame.bytes);
        let span = frame.formula.as_ref().map_or(self.document.span, |formula| formula.span);
        // Past the limit, the loop over the stack ends.
        let _ = self.take_bytes(STATE_BYTES + value.as_ref().map_or(0, heap_bytes), span);
        let kept = if timing.is_periodic { period } else { Period::Every };
        if kept != period {
            self.states.remove(&frame.key);
        }
        self.attribute(kept);
        self.states.insert((slot, kept), State::Done(value, timing));
    }

    fn sum(&self, frame: &Frame) -> Result<Value, Fault> {
        let factors = if matches!(frame.key.0, Slot::Total(_)) { 2 } else { 1 };
        frame.targets.chunks(factors).try_fold(Value::from(Exact::ZERO), |sum, product| {
            let ((first, timing), span) = (self.load(&product[0].0), product[0].1);
            let term = product[1..].iter().try_fold(first?, |coefficient, (variable, _)| {
                let mut variable = self.load(variable).0?;
                if timing.is_periodic {
                    variable.make_periodic();
                }
                coefficient.times(variable, span)
            });
            sum.plus(term?, span)
        })
    }

    fn timing(&self, targets: &[(Target, Span)]) -> Timing {
        targets
            .iter()
            .fold(Timing::default(), |timing, (target, _)| timing.or(self.timing_of(target)))
    }

    fn timing_of(&self, target: &Target) -> Timing {
        match target {
            Target::Ready(_) => Timing::default(),
            Target::Periodic(_) => Timing { is_periodic: true, is_overall: false },
            Target::Slot(key) => match self.state(*key) {
                Some(State::Done(_, timing)) => *timing,
                _ => Timing::default(),
            },
        }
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

    fn make_varied(&mut self, index: usize, value: Value, timing: Timing) -> Option<Value> {
        let (varied, span) = (self.varied.as_mut()?, self.symbols.lets[index].1.span);
        match value {
            Value::Finite(Form { constant, terms }) if terms.is_empty() && !timing.is_periodic => {
                varied.written = constant.clone();
                let term = Term {
                    variable: None,
                    parameter: Some(varied.parameter),
                    coefficient: Exact::ONE,
                    is_once: false,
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

    fn load(&self, target: &Target) -> (Result<Value, Fault>, Timing) {
        let value = match target {
            Target::Ready(outcome) | Target::Periodic(outcome) => outcome.clone(),
            Target::Slot(key) => match self.state(*key) {
                Some(State::Done(Some(value), _)) => Ok(value.clone()),
                _ => Err(Fault::Reported),
            },
        };
        (value, self.timing_of(target))
    }

    /// Runs a formula whose targets are settled. A fault in a column's formula also shows the row.
    fn compute(
        &mut self,
        formula: &Formula,
        targets: &[(Target, Span)],
        row: Option<RowId>,
    ) -> Option<Value> {
        let value = run(formula, |index| {
            let (value, timing) = self.load(&targets[index].0);
            (value, timing.is_periodic)
        });
        let row =
            row.filter(|row| self.periods.of_row(*row).is_none()).map(|row| self.row_span(row));
        value.map_err(|fault| self.tell(fault, row.filter(|row| row.to(formula.span) != *row))).ok()
    }

    fn tell(&mut self, fault: Fault, row: Option<Span>) {
        if let Fault::Found(error) = fault {
            self.report
                .push(row.into_iter().fold(*error, |error, row| error.label(row, "in this row")));
        }
    }
}
