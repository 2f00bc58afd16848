//! The breakpoints of the time-cost curve, from the normal plan down, and the choice of a place on it.
//!
//! The curve is the conjugate of the dual's: each segment there, whose price is minus a
//! duration, is a breakpoint here, and the flow at its end is the cost of a unit of time.

use npl_core::network::{Direction, Goal};

use super::dual::Dual;
use super::passes::Passes;
use super::{Due, Project};
use crate::engine::{Halt, Run, Stride};
use crate::exact::Exact;

#[derive(Clone, Debug)]
pub(super) struct Breakpoint {
    pub(super) duration: Exact,
    pub(super) cost: Exact,
    /// The cost of each unit saved from here on; `None` at the shortest duration.
    pub(super) rate: Option<Exact>,
}

/// The breakpoints found so far, longest first.
pub(super) struct Walk {
    pub(super) points: Vec<Breakpoint>,
    /// The durations of the normal plan, in which only deadlines shorten anything.
    pub(super) normal: Vec<Exact>,
    normal_duration: Exact,
    normal_cost: Exact,
}

impl Walk {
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

    pub(super) fn is_done(&self) -> bool {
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
        let has_free_cuts = || dual.project.activities.iter().any(|it| it.last_free() > 0);
        if self.points.is_empty() && duration < self.normal_duration && has_free_cuts() {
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
    pub(super) fn cost_at(&self, duration: &Exact) -> Exact {
        &self.cost + self.rate.as_ref().unwrap_or(&Exact::ZERO) * (&self.duration - duration)
    }
}

/// What a place on the curve is chosen by.
#[derive(Clone, Debug)]
pub(super) enum Target<'a> {
    Normal,
    Shortest,
    Duration(&'a Exact),
    /// The shortest duration whose direct cost is no more.
    Budget(&'a Exact),
    /// The shortest of the durations with the least total, for a price of time and a penalty.
    Price(Exact, Option<&'a Due>),
}

impl Target<'_> {
    /// The duration, if it is above `shorter` on the segment from `longer`. It must not be on one before.
    pub(super) fn place(&self, longer: &Breakpoint, shorter: &Breakpoint) -> Option<Exact> {
        let rate = longer.rate.as_ref()?;
        let wanted = match self {
            Self::Shortest => return None,
            Self::Duration(duration) => (*duration).clone(),
            Self::Budget(budget) if longer.cost <= **budget => {
                &longer.duration - (*budget - &longer.cost).checked_div(rate)?
            }
            Self::Price(price, _) if rate <= price => return None,
            Self::Price(price, Some(due)) if *rate <= price + &due.penalty => due.date.clone(),
            Self::Normal | Self::Budget(_) | Self::Price(..) => longer.duration.clone(),
        };
        (wanted > shorter.duration).then(|| wanted.min(longer.duration.clone()))
    }
}

impl Project {
    /// The least total cost, if time has a price.
    pub(super) fn least_total(&self) -> Option<Target<'_>> {
        let due = self.due.as_ref().filter(|due| due.penalty.is_positive());
        let overhead = self.overhead.clone().unwrap_or_default();
        (due.is_some() || overhead.is_positive()).then_some(Target::Price(overhead, due))
    }

    pub(super) fn direct_cost(&self, durations: &[Exact]) -> Exact {
        let activities = self.activities.iter().zip(durations);
        activities.map(|(activity, duration)| activity.cost_at(duration)).sum()
    }

    /// A direct cost with the overhead and the penalty.
    pub(super) fn total(&self, cost: &Exact, duration: &Exact) -> Exact {
        cost + self.time_costs(duration).into_iter().sum::<Exact>()
    }
}
