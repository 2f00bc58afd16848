//! The parametric simplex method, in Kurata's two forms: the primal-dual method (§1) and double parametrization (§2).

use super::arithmetic::Real;
use super::condition::{Condition, OptimalityCondition};
use super::layer::Level;
use super::outcome::{Checked, Failure, Status};
use super::pricing::PivotResult;
use super::problem::ParameterId;
use super::ratio::Least;
use super::restricted::{LoadedDirection, ParameterDirection};
use super::solver::{Solver, Stage, verdict};
use crate::{Budget, Limit, Number};

/// Which way a parameter moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// It increases (§1.1).
    Up,
    /// It decreases (§1.2).
    Down,
}

/// How the length of a step is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// §1: solve `RP|λ` and `RD|λ`, and go as far as that solution of `RD|λ`
    /// allows, which is θ0. Where it is not unique, the next step may have the same slope.
    PrimalDual,
    /// §2: solve `RP|λ` for the greatest μ, then `RP*|μ` for the greatest λ at
    /// which that plan is optimal. Each step ends where the slope changes.
    Double,
}

/// A journey along one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sweep<N> {
    /// The parameter that moves.
    pub parameter: ParameterId,
    /// Which way it moves.
    pub direction: Direction,
    /// Where it stops.
    pub until: Limit<N>,
    /// How steps are found.
    pub method: Method,
}

impl<N: Number> Sweep<N> {
    /// A sweep without an end, by [`Method::PrimalDual`].
    #[must_use]
    pub const fn new(parameter: ParameterId, direction: Direction) -> Self {
        Self { parameter, direction, until: Limit::Unlimited, method: Method::PrimalDual }
    }

    /// The same sweep, stopping at `end`.
    #[must_use]
    pub const fn until(self, end: Limit<N>) -> Self {
        Self { until: end, ..self }
    }

    /// The same sweep, by another method.
    #[must_use]
    pub const fn by(self, method: Method) -> Self {
        Self { method, ..self }
    }
}

/// A stretch over which the objective is linear in the parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment<N> {
    /// The parameter before the step.
    pub from: N,
    /// The parameter after it, or unlimited for a ray, on which the solver stays where it is.
    pub to: Limit<N>,
    /// The objective at `from`.
    pub objective: N,
    /// The change in the objective for each unit that the parameter increases. For a
    /// parameter in the objective this is `d·x`, the optimum of `RP|λ`, and `-μ` of §2.
    pub slope: N,
    /// What set θ0, unless the sweep's end did or there is no end.
    pub limited_by: Option<Condition>,
}

/// What a call to [`Solver::step`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<N> {
    /// The next piece of the curve. The plan in hand is optimal at its far end.
    Segment(Segment<N>),
    /// There is no optimum where the sweep began, nor anywhere before this
    /// value, where the solver now has one.
    Skipped(N),
    /// The sweep is over, and this is how things stand beyond the present
    /// value: [`Status::Optimal`] after its end or a ray was reached, or else
    /// infeasible or unbounded. Where [`Solver::status`] is not optimal either,
    /// the whole sweep has no optimum.
    End(Status),
    /// The budget ran out. Call again to carry on.
    Paused,
    /// There is no answer that can be trusted.
    Failed(Failure),
}

/// How far a sweep has come.
#[derive(Clone, Copy)]
pub(super) struct SweepProgress<N> {
    sweep: Sweep<N>,
    /// The segment that `RP*|μ` is still lengthening.
    open: Option<Segment<N>>,
    /// Whether values without an optimum have been passed and not yet reported.
    skipping: bool,
    /// Whether the sweep has met an optimum.
    begun: bool,
    on_ray: bool,
}

impl<N: Number> Solver<'_, N> {
    /// Takes the next step of a sweep, first finding an optimum if there is none in hand.
    ///
    /// The sweep may differ from call to call. It always starts at the parameter's present value.
    pub fn step(&mut self, sweep: &Sweep<N>, budget: &mut Budget) -> Step<N> {
        let along = match self.along(sweep.parameter, sweep.direction) {
            Ok(along) => along,
            Err(failure) => return Step::Failed(failure),
        };
        let fresh = SweepProgress {
            sweep: *sweep,
            open: None,
            skipping: false,
            begun: false,
            on_ray: false,
        };
        let mut progress =
            self.progress.filter(|progress| progress.sweep == *sweep).unwrap_or(fresh);
        self.condition_c_progress = None;
        let step = loop {
            let found = match self.solve(budget) {
                Status::Failed(failure) => break Step::Failed(failure),
                Status::Paused => break Step::Paused,
                _ if budget.is_spent() => break Step::Paused,
                Status::Optimal => self.follow(&mut progress, along, budget),
                _ if progress.begun => self.retreat(sweep, along).map(|()| None),
                status => self.seek(&mut progress, along, status),
            };
            self.charge(budget);
            match found {
                Ok(Some(step)) => break step,
                Ok(None) => {}
                Err(failure) => self.recover(failure),
            }
        };
        self.progress = Some(progress);
        step
    }

    /// Steps 2 and 3 of the procedure in §1.1.
    fn follow(
        &mut self,
        progress: &mut SweepProgress<N>,
        along: ParameterDirection,
        budget: &mut Budget,
    ) -> Checked<Option<Step<N>>> {
        let here = self.position(&progress.sweep);
        progress.begun = true;
        if core::mem::take(&mut progress.skipping) {
            return Ok(Some(Step::Skipped(here.0)));
        }
        if progress.on_ray || self.has_arrived(&progress.sweep) {
            return Ok(Some(Step::End(Status::Optimal)));
        }
        let result = self.restrict(along, progress.open.is_some(), budget)?;
        let loaded = match (result, progress.open) {
            (PivotResult::Pivoted, _) => return Ok(None),
            (PivotResult::Held | PivotResult::Blocked(_), Some(_)) => {
                return Ok(progress.open.take().map(Step::Segment));
            }
            (PivotResult::Blocked(condition), None) => {
                self.obstacle = Some(condition);
                return Ok(Some(Step::End(verdict(condition))));
            }
            _ => self.load_direction(along)?,
        };
        let (objective, slope) = (self.objective()?.0, self.slope(loaded)?.0);
        let begun =
            Segment { from: here.0, to: Limit::Unlimited, objective, slope, limited_by: None };
        let mut segment = progress.open.unwrap_or(begun);
        (segment.to, segment.limited_by) = self.advance_parameter(&progress.sweep, loaded)?;
        progress.on_ray = segment.to == Limit::Unlimited;
        let lengthen = progress.sweep.method == Method::Double && segment.limited_by.is_some();
        progress.open = lengthen.then_some(segment);
        Ok((!lengthen).then_some(Step::Segment(segment)))
    }

    /// Moves by θ0 (Proposition 1.3), or to the sweep's end if that is nearer.
    fn advance_parameter(
        &mut self,
        sweep: &Sweep<N>,
        loaded: LoadedDirection,
    ) -> Checked<(Limit<N>, Option<Condition>)> {
        let (tableau, mut least) = (&self.tableau, Least::new());
        tableau.visit_conditions(loaded.along.moves_bounds, |condition| {
            let rate = tableau.margin(Level::Rate, condition)?;
            if rate < Real::tolerance().negated() {
                least.offer(tableau.margin(Level::Now, condition)?, rate.negated(), condition);
            }
            Ok(())
        })?;
        let reach = least.finish().and_then(|least| match least {
            Some((theta, condition)) => Ok(Some((self.ahead(sweep, loaded, theta)?, condition))),
            None => Ok(None),
        });
        let (to, condition) = match (reach, sweep.until) {
            (Ok(Some((to, condition))), _) if !self.ends_by(sweep, loaded, to, condition)? => {
                (to, Some(condition))
            }
            (_, Limit::Finite(end)) => (Real(end), None),
            (reach, Limit::Unlimited) => return reach.map(|_| (Limit::Unlimited, None)),
        };
        self.move_to(sweep, loaded, to)?;
        self.count_step(condition.is_none());
        Ok((Limit::Finite(to.0), condition.map(|condition| self.condition(condition))))
    }

    /// Whether the sweep ends before `to`, or so soon after that `condition` is as tight there.
    fn ends_by(
        &self,
        sweep: &Sweep<N>,
        loaded: LoadedDirection,
        to: Real<N>,
        condition: OptimalityCondition,
    ) -> Checked<bool> {
        let Limit::Finite(end) = sweep.until else {
            return Ok(false);
        };
        if (Real(end) < to) != loaded.is_down() {
            return Ok(true);
        }
        let speed = self.tableau.margin(Level::Rate, condition)?.abs();
        let overshoot =
            (Real(end).minus(to)).and_then(|rest| rest.abs().times_shifted(speed, -loaded.shift));
        Ok(overshoot.is_ok_and(|overshoot| overshoot < Real::sixteenths(10)))
    }

    /// The parameter after a scaled step, which is at least the next number.
    fn ahead(&self, sweep: &Sweep<N>, loaded: LoadedDirection, theta: Real<N>) -> Checked<Real<N>> {
        let length = theta.shifted(loaded.shift)?.max(Real::ULP);
        self.position(sweep).plus(length.negated_if(loaded.is_down()))
    }

    /// (1.6): every value and price moves at its rate.
    fn move_to(&mut self, sweep: &Sweep<N>, loaded: LoadedDirection, to: Real<N>) -> Checked<()> {
        let theta = to.minus(self.position(sweep))?.abs().shifted(-loaded.shift)?;
        self.parameters.set(sweep.parameter.0 as usize, to);
        self.tableau.load_parameters(&self.program, &self.parameters)?;
        let (now, rate) = (&mut self.tableau.now, &self.tableau.rate);
        match loaded.along.moves_bounds {
            true => now.value.add_multiple(theta, rate.value.nonzeros())?,
            false => now.price.add_multiple(theta, rate.price.nonzeros())?,
        }
        self.tableau.work += 2 * self.tableau.matrix.items();
        self.refined = false;
        Ok(())
    }

    /// Jumps to where the present proof that there is no optimum stops holding.
    /// No proof serves twice, so the jumps end.
    fn seek(
        &mut self,
        progress: &mut SweepProgress<N>,
        along: ParameterDirection,
        status: Status,
    ) -> Checked<Option<Step<N>>> {
        let (sweep, loaded) = (&progress.sweep, self.load_direction(along)?);
        let condition = self.obstacle.ok_or(Failure::Precision)?;
        let speed = self.tableau.margin(Level::Rate, condition)?;
        if speed <= Real::tolerance() || self.has_arrived(sweep) {
            return Ok(Some(Step::End(status)));
        }
        let theta = self.tableau.margin(Level::Now, condition)?.abs().over(speed);
        let to = match (theta.and_then(|theta| self.ahead(sweep, loaded, theta)), sweep.until) {
            (Ok(to), _) if !self.ends_by(sweep, loaded, to, condition)? => to,
            (_, Limit::Finite(end)) => Real(end),
            (to, Limit::Unlimited) => to?,
        };
        self.parameters.set(sweep.parameter.0 as usize, to);
        self.renew_effort();
        (self.stage, progress.skipping) = (Stage::Start, true);
        Ok(None)
    }

    /// Goes back to the last value that has an optimum, where rounding has carried a step just past it.
    fn retreat(&mut self, sweep: &Sweep<N>, along: ParameterDirection) -> Checked<()> {
        let (condition, loaded) =
            (self.obstacle.ok_or(Failure::Precision)?, self.load_direction(along)?);
        let speed = self.tableau.margin(Level::Rate, condition)?.negated();
        let breach = self.tableau.margin(Level::Now, condition)?.abs();
        if breach > speed.times(Real::tolerance())? {
            return Err(Failure::Precision);
        }
        let overshoot = breach.over(speed)?.shifted(loaded.shift)?.plus(Real::ULP)?;
        let back = self.position(sweep).minus(overshoot.negated_if(loaded.is_down()))?;
        self.parameters.set(sweep.parameter.0 as usize, back);
        (self.stage, self.tableau.strict) = (Stage::Start, true);
        Ok(())
    }

    fn position(&self, sweep: &Sweep<N>) -> Real<N> {
        self.parameters.get(sweep.parameter.0 as usize)
    }

    fn has_arrived(&self, sweep: &Sweep<N>) -> bool {
        match (sweep.until, sweep.direction) {
            (Limit::Unlimited, _) => false,
            (Limit::Finite(end), Direction::Up) => self.position(sweep).0 >= end,
            (Limit::Finite(end), Direction::Down) => self.position(sweep).0 <= end,
        }
    }
}
