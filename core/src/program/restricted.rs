//! The restricted problems (§1.1): the optimum that stays optimal a little way along a course.
//!
//! Moving down (§1.2) is moving up with every rate negated.

use super::arithmetic::Real;
use super::layer::Level;
use super::outcome::{Checked, Failure, Status};
use super::pricing::Turn;
use super::problem::{Dependency, ParameterId, Sense, Target};
use super::scaling::Spread;
use super::solver::{Solver, Stage};
use super::sweep::Direction;
use crate::{Budget, Number};

/// Which parameters move, and which way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Heading {
    /// The one that moves, or `None` for all that are of this kind.
    pub(super) parameter: Option<ParameterId>,
    pub(super) moves_bounds: bool,
    pub(super) direction: Direction,
}

/// A heading whose rates are loaded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Course {
    pub(super) heading: Heading,
    /// Rates are scaled by a further two to this power, whatever the parameter's unit.
    pub(super) shift: i32,
}

impl Course {
    pub(super) fn is_down(self) -> bool {
        self.heading.direction == Direction::Down
    }
}

impl Heading {
    fn takes<N>(self, dependency: &Dependency<N>) -> bool {
        match self.parameter {
            Some(parameter) => dependency.parameter == parameter,
            None => dependency.target.is_bound() == self.moves_bounds,
        }
    }
}

impl<N: Number> Solver<'_, N> {
    pub(super) fn heading(&self, parameter: ParameterId, direction: Direction) -> Checked<Heading> {
        self.parameter(parameter).ok_or(Failure::UnknownParameter)?;
        let moves_bounds = self.program.moves_bounds(parameter);
        Ok(Heading { parameter: Some(parameter), moves_bounds, direction })
    }

    /// Loads the rates of a heading, and works out those of the present basis.
    pub(super) fn steer(&mut self, heading: Heading) -> Checked<Course> {
        if let Some(course) = self.course.filter(|course| course.heading == heading) {
            return Ok(course);
        }
        let taken = self.program.dependencies.iter().filter(|d| heading.takes(d));
        let mut spread = Spread::default();
        for (_, rate, exponent) in
            taken.clone().filter_map(|d| self.tableau.locate(&self.program, d))
        {
            spread.include(rate, exponent);
        }
        let course = Course { heading, shift: spread.exponent::<N>() };
        self.course = None;
        self.tableau.rate.clear();
        self.tableau.weights.clear();
        // A step is rounded both as it is scaled and in the caller's unit, and a few bits more are noise.
        self.tableau.grain = -(N::FRAC_NBITS as i32) * 15 / 16 - course.shift.min(0);
        for dependency in taken {
            self.tableau.load_rate(&self.program, dependency, course.shift, course.is_down())?;
        }
        self.settle_rates(heading)?;
        self.course = Some(course);
        Ok(course)
    }

    pub(super) fn settle_rates(&mut self, heading: Heading) -> Checked<()> {
        match heading.moves_bounds {
            true => self.tableau.settle_values(Level::Rate),
            false => self.tableau.settle_prices(Level::Rate),
        }
    }

    /// Solves the restricted problem and its dual, from an optimum.
    ///
    /// [`Turn::Pivoted`] means that this is unfinished: the budget is spent, or
    /// rounding has cost the optimum, which [`Self::solve`] must find again.
    pub(super) fn restrict(
        &mut self,
        heading: Heading,
        hold: bool,
        budget: &mut Budget,
    ) -> Checked<Turn> {
        self.steer(heading)?;
        self.obstacle = None;
        if heading.moves_bounds
            && let Some(watch) = self.tableau.crossed_bounds(Level::Rate)?
        {
            return Ok(Turn::Stuck(watch));
        }
        loop {
            let turn = self.turn(heading.moves_bounds, Level::Rate, hold)?;
            if turn == Turn::Held || (turn != Turn::Pivoted && self.settled) {
                return Ok(turn);
            }
            if turn != Turn::Pivoted {
                self.settle()?;
                self.settle_rates(heading)?;
                if !(self.tableau.holds(true)? && self.tableau.holds(false)?) {
                    (self.stage, self.tableau.strict) = (Stage::Start, true);
                }
            }
            self.charge(budget);
            if budget.is_spent() || self.stage != Stage::Done(Status::Optimal) {
                return Ok(Turn::Pivoted);
            }
        }
    }

    /// How fast the objective changes along the course, apart from its constant,
    /// in the solver's sense and the caller's units.
    pub(super) fn climb(&self, course: Course) -> Checked<Real<N>> {
        let (now, rate) = (&self.tableau.now, &self.tableau.rate);
        let (rates, weights) = match course.heading.moves_bounds {
            true => (&rate.value, &now.price),
            false => (&rate.cost, &now.value),
        };
        rates.dot_shifted(weights, -self.tableau.scaling.objective() - course.shift)
    }

    /// The derivative of the objective in the course's parameter.
    pub(super) fn slope(&self, course: Course) -> Checked<Real<N>> {
        let maximize = self.program.sense == Sense::Maximize;
        let mut constants = (self.program.dependencies.iter())
            .filter(|d| d.target == Target::Constant && course.heading.takes(d));
        let climb = self.climb(course)?.negated_if(maximize != course.is_down());
        constants.try_fold(climb, |sum, dependency| sum.plus(Real(dependency.rate)))
    }
}
