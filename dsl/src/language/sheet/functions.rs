//! `total`, `overall` and `previous`, whose argument is worked out in other rows or periods.

use std::rc::Rc;

use super::evaluate::{Slot, Target};
use super::periods::Period;
use super::references::{Context, term};
use super::{RowId, Sheet};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Span};
use crate::language::formula::{Formula, Over, Reference};

impl Sheet<'_> {
    pub(super) fn over(
        &mut self,
        over: Over,
        argument: &Rc<Formula>,
        span: Span,
        context: Context,
    ) -> Result<Target, Diagnostic> {
        let (needed, is_there) = match over {
            Over::Variables => ("variables", self.table("variables").is_some()),
            Over::Periods | Over::Previous => ("periods", self.periods.count().is_some()),
        };
        if !is_there {
            let error =
                DiagnosticCode::TableMissing.error(format!("this needs a `{needed}` table"));
            let hint = "`total` sums over a program's variables, and `overall` and `previous` range over periods";
            return Err(error.label(span, "the model has none").hint(hint));
        }
        let index = *self.argument_indices.entry(Rc::as_ptr(argument)).or_insert_with(|| {
            self.arguments.push(argument.clone());
            self.arguments.len() - 1
        });
        // A row of `periods` is the period itself, and changes with it.
        let row = context.row.filter(|row| self.periods.of_row(*row).is_none());
        Ok(match over {
            Over::Variables => Target::Slot((Slot::Total(index), context.period)),
            Over::Periods => Target::Slot((Slot::Overall(index, row), Period::Every)),
            Over::Previous => self.argument(index, row, context.period.previous()).0,
        })
    }

    /// A lone name needs no slot of its own.
    fn argument(&mut self, index: usize, row: Option<RowId>, period: Period) -> (Target, Span) {
        let formula = self.arguments[index].clone();
        match formula.lone_reference() {
            Some(name @ (Reference::Name(_) | Reference::Column(_), _)) => {
                self.target(name, Context { row, own: None, period })
            }
            _ => (Target::Slot((Slot::Argument(index, row), period)), formula.span),
        }
    }

    /// For each variable, the argument in its row, and then the variable.
    pub(super) fn products(&mut self, argument: usize, period: Period) -> Vec<(Target, Span)> {
        let rows = self.rows("variables");
        let product = |row: RowId| {
            let coefficient = self.argument(argument, Some(row), period);
            let span = coefficient.1;
            [coefficient, (self.variable(row, period, span), span)]
        };
        rows.flat_map(product).collect()
    }

    pub(super) fn in_each_period(
        &mut self,
        argument: usize,
        row: Option<RowId>,
    ) -> Vec<(Target, Span)> {
        let periods = 0..self.periods.count().unwrap_or(0) as u32;
        periods.map(|period| self.argument(argument, row, Period::At(period))).collect()
    }

    pub(super) fn variable(&self, row: RowId, period: Period, span: Span) -> Target {
        match (self.periods.variable(row.index, period), self.periods.is_once(row.index)) {
            (None, _) => Target::Slot((Slot::Initial(row), Period::Before)),
            (index, true) => {
                Target::Ready(Ok(term(index, None, self.periods.count().is_some(), span)))
            }
            (index, false) => Target::Periodic(Ok(term(index, None, false, span))),
        }
    }

    pub(super) fn initial(&mut self, row: RowId) -> Vec<(Target, Span)> {
        let field = self.further_field(row, "initial");
        let cell = field.column.and_then(|column| self.cell_target(row, column, Period::At(0)));
        vec![(cell.unwrap_or(Target::Ready(Ok(Exact::ZERO.into()))), self.span(field))]
    }
}
