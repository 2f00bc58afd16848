//! The breakpoints of the time-cost curve, from the normal plan down.
//!
//! The curve is the conjugate of the dual's: each segment there, whose price is minus a
//! duration, is a breakpoint here, and the flow at its end is the cost of a unit of time.

use npl_core::network::{Direction, Goal};

use super::dual::Dual;
use super::passes::Passes;
use crate::base::Exact;
use crate::solve::engine::{Halt, Run, Stride};

#[derive(Clone, Debug)]
pub(crate) struct Breakpoint {
    pub(crate) duration: Exact,
    pub(crate) cost: Exact,
    /// The cost of each unit saved from here on; `None` at the shortest duration.
    pub(crate) rate: Option<Exact>,
}

/// The breakpoints found so far, longest first.
pub(crate) struct Crashing {
    pub(crate) points: Vec<Breakpoint>,
    /// The durations of the normal plan, in which only deadlines shorten anything.
    pub(crate) normal: Vec<Exact>,
    normal_duration: Exact,
    normal_cost: Exact,
}

impl Crashing {
    /// Finds the normal plan.
    pub(super) fn start(
        dual: &Dual<'_>,
        passes: &Passes<'_>,
        run: &mut Run<'_>,
    ) -> Result<Self, Halt> {
        run.seek(Goal::Least)?;
        let mut normal = dual.durations(run);
        passes.relax(&mut normal, None);
        Ok(Self {
            points: Vec::new(),
            normal_duration: passes.earliest(&normal).end,
            normal_cost: dual.project.direct_cost(&normal),
            normal,
        })
    }

    pub(crate) fn is_done(&self) -> bool {
        self.points.last().is_some_and(|last| last.rate.is_none())
    }

    /// Adds the next breakpoint, and before the first the normal plan if free cuts lie between.
    pub(super) fn advance(&mut self, dual: &Dual<'_>, run: &mut Run<'_>) -> Result<(), Halt> {
        let (duration, rate) = match run.step(Direction::Up)? {
            Stride::Segment { end, price } => (-price, Some(end)),
            Stride::Ray(price) => (-price, None),
            Stride::End => unreachable!("an unlimited path leads from time zero to the end"),
        };
        let cost = match self.points.last() {
            Some(last) => last.cost_at(&duration),
            None => self.normal_cost.clone(),
        };
        if self.points.is_empty() && duration < self.normal_duration && dual.project.has_free_cuts()
        {
            self.points.push(Breakpoint {
                duration: self.normal_duration.clone(),
                cost: cost.clone(),
                rate: Some(Exact::ZERO),
            });
        }
        self.points.push(Breakpoint { duration, cost, rate });
        Ok(())
    }
}

impl Breakpoint {
    /// The cost at a duration on the segment that ends here.
    pub(crate) fn cost_at(&self, duration: &Exact) -> Exact {
        &self.cost + self.rate.as_ref().unwrap_or(&Exact::ZERO) * (&self.duration - duration)
    }
}
