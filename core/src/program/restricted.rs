//! Kurata's restricted problems (§1.1): the optimum that stays optimal a little way along a direction.
//!
//! Moving down (§1.2) is moving up with every rate negated.

use super::arithmetic::Real;
use super::layer::Level;
use super::outcome::{Checked, Failure, Status};
use super::pricing::PivotResult;
use super::problem::{Dependency, ParameterId, Sense, Target};
use super::scaling::Spread;
use super::solver::{Solver, Stage};
use super::sweep::Direction;
use crate::{Budget, Number};

/// Which parameters move, and which way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ParameterDirection {
    /// The one that moves, or `None` for all that are of this kind.
    pub(super) parameter: Option<ParameterId>,
    pub(super) moves_bounds: bool,
    pub(super) direction: Direction,
}

/// A direction whose rates are loaded.
#[derive(Clone, Copy, Debug)]
pub(super) struct LoadedDirection {
    pub(super) along: ParameterDirection,
    /// Rates are scaled by a further two to this power, whatever the parameter's unit.
    pub(super) shift: i32,
}

impl LoadedDirection {
    pub(super) fn is_down(self) -> bool {
        self.along.direction == Direction::Down
    }
}

impl ParameterDirection {
    fn takes<N>(self, dependency: &Dependency<N>) -> bool {
        match self.parameter {
            Some(parameter) => dependency.parameter == parameter,
            None => dependency.target.is_bound() == self.moves_bounds,
        }
    }
}

impl<N: Number> Solver<'_, N> {
    pub(super) fn along(
        &self,
        parameter: ParameterId,
        direction: Direction,
    ) -> Checked<ParameterDirection> {
        self.parameter(parameter).ok_or(Failure::UnknownParameter)?;
        let moves_bounds = self.program.moves_bounds(parameter);
        Ok(ParameterDirection { parameter: Some(parameter), moves_bounds, direction })
    }

    /// Loads the rates of a direction, and works out those of the present basis.
    pub(super) fn load_direction(&mut self, along: ParameterDirection) -> Checked<LoadedDirection> {
        if let Some(loaded) = self.loaded.filter(|loaded| loaded.along == along) {
            return Ok(loaded);
        }
        let taken = self.program.dependencies.iter().filter(|d| along.takes(d));
        let mut spread = Spread::default();
        for (_, rate, exponent) in
            taken.clone().filter_map(|d| self.tableau.locate(&self.program, d))
        {
            spread.include(rate, exponent);
        }
        let loaded = LoadedDirection { along, shift: spread.exponent::<N>() };
        self.loaded = None;
        self.tableau.rate.clear();
        self.tableau.weights.clear();
        // A step is rounded both as it is scaled and in the caller's unit, and a few bits more are noise.
        self.tableau.grain = -(N::FRAC_NBITS as i32) * 15 / 16 - loaded.shift.min(0);
        for dependency in taken {
            self.tableau.load_rate(&self.program, dependency, loaded.shift, loaded.is_down())?;
        }
        self.refine_rates(along)?;
        self.loaded = Some(loaded);
        Ok(loaded)
    }

    pub(super) fn refine_rates(&mut self, along: ParameterDirection) -> Checked<()> {
        match along.moves_bounds {
            true => self.tableau.refine_values(Level::Rate),
            false => self.tableau.refine_prices(Level::Rate),
        }
    }

    /// Solves the restricted problem and its dual, from an optimum.
    ///
    /// [`PivotResult::Pivoted`] means that this is unfinished: the budget is spent, or
    /// rounding has cost the optimum, which [`Self::solve`] must find again.
    pub(super) fn restrict(
        &mut self,
        along: ParameterDirection,
        hold: bool,
        budget: &mut Budget,
    ) -> Checked<PivotResult> {
        self.load_direction(along)?;
        self.obstacle = None;
        if along.moves_bounds
            && let Some(condition) = self.tableau.crossed_bounds(Level::Rate)?
        {
            return Ok(PivotResult::Blocked(condition));
        }
        loop {
            let result = self.pivot(along.moves_bounds, Level::Rate, hold)?;
            if result == PivotResult::Held || (result != PivotResult::Pivoted && self.refined) {
                return Ok(result);
            }
            if result != PivotResult::Pivoted {
                self.refine()?;
                self.refine_rates(along)?;
                if !(self.tableau.holds(true)? && self.tableau.holds(false)?) {
                    (self.stage, self.tableau.strict) = (Stage::Start, true);
                }
            }
            self.charge(budget);
            if budget.is_spent() || self.stage != Stage::Done(Status::Optimal) {
                return Ok(PivotResult::Pivoted);
            }
        }
    }

    /// How fast the objective changes along the direction, apart from its constant,
    /// in the solver's sense and the caller's units.
    pub(super) fn climb(&self, loaded: LoadedDirection) -> Checked<Real<N>> {
        let (now, rate) = (&self.tableau.now, &self.tableau.rate);
        let (rates, weights) = match loaded.along.moves_bounds {
            true => (&rate.value, &now.price),
            false => (&rate.cost, &now.value),
        };
        rates.dot_shifted(weights, -self.tableau.scaling.objective() - loaded.shift)
    }

    /// The derivative of the objective in the direction's parameter.
    pub(super) fn slope(&self, loaded: LoadedDirection) -> Checked<Real<N>> {
        let maximize = self.program.sense == Sense::Maximize;
        let mut constants = (self.program.dependencies.iter())
            .filter(|d| d.target == Target::Constant && loaded.along.takes(d));
        let climb = self.climb(loaded)?.negated_if(maximize != loaded.is_down());
        constants.try_fold(climb, |sum, dependency| sum.plus(Real(dependency.rate)))
    }
}
