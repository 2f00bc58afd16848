//! The optimum in hand, as a sensitivity report.

use super::region::Neighbourhood;
use super::session::{Session, with_rounded};
use super::simplex::{Attempt, Interrupt, Meter, Number, Range, Simplex};
use crate::base::Exact;

/// The mean number of terms in a constraint above which ranging spends most of its time in forming rows.
const LONG_ROW: usize = 10;

/// An optimum.
#[derive(Debug)]
#[non_exhaustive]
pub struct ProgramPlan {
    /// Whether more is better.
    pub maximize: bool,
    /// Each parameter's name and value.
    pub at: Vec<(String, Exact)>,
    /// The value of the objective.
    pub objective: Exact,
    /// In the model's order.
    pub variables: Vec<Sensitivity>,
    /// In the model's order.
    pub constraints: Vec<Sensitivity>,
    /// How the optimum moves with the parameters, if there are any.
    pub neighbourhood: Option<Neighbourhood>,
}

/// A line of a sensitivity report.
#[derive(Debug)]
#[non_exhaustive]
pub struct Sensitivity {
    /// The variable or the rule.
    pub name: String,
    /// Its period, unless it stands once or the model has no periods.
    pub period: Option<String>,
    /// A variable's value, or a rule's left-hand side.
    pub value: Exact,
    /// A variable's reduced cost, or a rule's shadow price.
    pub price: Exact,
    /// A variable's coefficient in the objective; the bound of a rule that holds it, or else the nearest.
    pub given: Option<Exact>,
    /// How far that can fall, and how far rise, while the plan stays optimal or
    /// the prices stay valid. `None` is without end.
    pub ranging: [Option<Exact>; 2],
}

impl ProgramPlan {
    /// Every item's value and price.
    pub(crate) fn into_items(self) -> Vec<[Exact; 2]> {
        let lines = self.variables.into_iter().chain(self.constraints);
        lines.map(|line| [line.value, line.price]).collect()
    }
}

impl Session<'_, '_> {
    /// The optimum that was just found where the parameters are `at`, and whether it is exact.
    pub(super) fn plan(&mut self, at: &[Exact]) -> Attempt<(ProgramPlan, bool)> {
        if self.is_exact {
            match self.exact_plan(at) {
                Err(Interrupt::TooLong) => self.exact.set_basis(&self.basis),
                plan => return Ok((plan?, true)),
            }
        }
        self.meter.allowance = None;
        loop {
            match self.rounded_plan(at) {
                Err(Interrupt::Undecided) if self.rounded.widen() => {}
                Err(Interrupt::Undecided) => break,
                plan => return Ok((plan?, false)),
            }
        }
        Ok((self.exact_plan(at)?, true))
    }

    fn exact_plan(&mut self, at: &[Exact]) -> Attempt<ProgramPlan> {
        let (exact, meter) = (&mut self.exact, &mut self.meter);
        exact.adopt(&self.basis, at, meter)?;
        let neighbourhood = Neighbourhood::of(exact, at, meter)?;
        let mut lifting = self.lifting.as_mut().filter(|_| exact.basis() == self.basis);
        // With short fractions and short rows, a guide would cost about what it saves.
        let rows = &self.program.constraints;
        let has_long_rows =
            rows.iter().map(|row| row.terms.len()).sum::<usize>() > LONG_ROW * rows.len();
        let mut numbers = exact.point.value.iter().chain(&exact.point.price);
        let mut is_guided = has_long_rows || numbers.any(|number| number.short_parts().is_none());
        let ranges = loop {
            if !is_guided {
                break exact.ranges(meter)?;
            }
            let guided = with_rounded!(&mut self.rounded, |guide| {
                (guide.adopt(exact.basis(), at, meter))
                    .and_then(|()| exact.guided_ranges(guide, lifting.as_deref_mut(), meter))
            });
            match guided {
                Err(Interrupt::Undecided) => is_guided = self.rounded.widen(),
                ranges => break ranges?,
            }
        };
        exact.plan(at, ranges, neighbourhood, meter)
    }

    fn rounded_plan(&mut self, at: &[Exact]) -> Attempt<ProgramPlan> {
        let meter = &mut self.meter;
        with_rounded!(&mut self.rounded, |rounded| {
            rounded.adopt(&self.basis, at, meter)?;
            let neighbourhood = Neighbourhood::of(rounded, at, meter)?;
            let ranges = match self.floating.ranges(rounded, meter) {
                Err(Interrupt::Undecided) => rounded.ranges(meter)?,
                ranges => ranges?,
            };
            rounded.plan(at, ranges, neighbourhood, meter)
        })
    }
}

impl<T: Number> Simplex<'_, T> {
    fn plan(
        &self,
        at: &[Exact],
        ranges: Vec<Range>,
        neighbourhood: Option<Neighbourhood>,
        meter: &mut Meter<'_>,
    ) -> Attempt<ProgramPlan> {
        let program = self.program;
        let line = |(index, ([value, price], range)): (usize, ([Exact; 2], Range))| {
            let item = program.item(index);
            let cost = program.variables.get(index).map(|variable| &variable.cost);
            let given = cost.or_else(|| item.bound(range.side?)).map(|number| number.at(at));
            Sensitivity {
                name: item.name.clone(),
                period: None,
                value,
                price,
                given,
                ranging: range.reach,
            }
        };
        let mut lines = self.values_and_prices(at)?.into_iter().zip(ranges).enumerate().map(line);
        let names = program.parameters.iter().map(|parameter| parameter.name.clone());
        Ok(ProgramPlan {
            maximize: program.maximize,
            at: if at.is_empty() {
                program.held.clone()
            } else {
                names.zip(at.iter().cloned()).collect()
            },
            objective: self.objective(meter)?,
            variables: lines.by_ref().take(program.variables.len()).collect(),
            constraints: lines.collect(),
            neighbourhood,
        })
    }
}
