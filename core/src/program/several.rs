//! Several parameters (§5): derivatives, the region of an optimum, and Condition C.

use super::arithmetic::Real;
use super::condition::{Condition, ConditionKind};
use super::layer::Level;
use super::outcome::{Checked, Failure, Status};
use super::pricing::PivotResult;
use super::problem::{Item, ParameterId};
use super::restricted::{LoadedDirection, ParameterDirection};
use super::solver::Solver;
use super::sweep::Direction;
use crate::{Budget, Number};

/// How the answer in hand changes for each unit that one parameter increases,
/// while all of [`Solver::conditions`] hold.
///
/// Each method gives `None` for an item that the program lacks, and for a
/// number that does not fit the format.
pub struct Rates<'s, 'a, N> {
    solver: &'s Solver<'a, N>,
    loaded: LoadedDirection,
}

impl<N: Number> Rates<'_, '_, N> {
    /// The rate of an optimal objective: this parameter's part of the gradient.
    #[must_use]
    pub fn slope(&self) -> Option<N> {
        self.solver.optimum()?;
        self.solver.slope(self.loaded).ok().map(|slope| slope.0)
    }

    /// The rate of an item's value: `ξ_j` of §2.
    #[must_use]
    pub fn value(&self, item: Item) -> Option<N> {
        self.upward(self.solver.read_value(Level::Rate, item, self.loaded.shift))
    }

    /// The rate of an item's price: `σ_i` for a rule and `β_j` for a variable.
    #[must_use]
    pub fn price(&self, item: Item) -> Option<N> {
        self.upward(self.solver.read_price(Level::Rate, item, self.loaded.shift))
    }

    /// A condition's present margin, and its rate. Summed over the parameters,
    /// `margin + Σ rate·θ ≥ 0` is an inequality of (5.1) and (5.2).
    /// A margin or rate that the solver takes for zero is given as zero.
    #[must_use]
    pub fn margin(&self, condition: Condition) -> Option<(N, N)> {
        let (tableau, kind) = (&self.solver.tableau, condition.kind);
        let index = self.solver.program.index_of(condition.item)?;
        let exponent = match kind {
            ConditionKind::NoGain(_) => tableau.scaling.price(index),
            _ => tableau.scaling.value(index),
        };
        let read = |level, shift: i32| {
            let margin = tableau.margin(level, (index, kind)).ok()?;
            let margin = if margin.abs() <= Real::tolerance() { Real::ZERO } else { margin };
            margin.shifted(-exponent - shift).ok()
        };
        Some((read(Level::Now, 0)?.0, self.upward(read(Level::Rate, self.loaded.shift))?))
    }

    fn upward(&self, rate: Option<Real<N>>) -> Option<N> {
        rate.map(|rate| rate.negated_if(self.loaded.is_down()).0)
    }
}

/// How far the test of Condition C has come.
#[derive(Clone, Copy)]
pub(super) struct ConditionCProgress<N> {
    moves_bounds: bool,
    /// The next parameter. Past the last, all of this kind move together.
    next: u32,
    /// The sum of the optima of the `RP^l` so far, and of their sizes.
    sum: Real<N>,
    size: Real<N>,
    holds: bool,
}

impl<N: Number> ConditionCProgress<N> {
    fn new(moves_bounds: bool, holds: bool) -> Self {
        Self { moves_bounds, next: 0, sum: Real::ZERO, size: Real::ZERO, holds }
    }
}

impl<'a, N: Number> Solver<'a, N> {
    /// The derivatives of the answer in hand. After a step, those of the step's
    /// own parameter are the solution of its restricted dual.
    ///
    /// # Errors
    /// If there is no answer in hand, or the derivatives cannot be computed.
    pub fn rates(&mut self, parameter: ParameterId) -> Result<Rates<'_, 'a, N>, Status> {
        if let status @ (Status::Paused | Status::Failed(_)) = self.status() {
            return Err(status);
        }
        let direction = self.loaded.map_or(Direction::Up, |loaded| loaded.along.direction);
        let along = self.along(parameter, direction).map_err(Status::Failed)?;
        match self.load_direction(along) {
            Ok(loaded) => Ok(Rates { solver: self, loaded }),
            Err(failure) => {
                self.recover(failure);
                Err(Status::Failed(failure))
            }
        }
    }

    /// The conditions under which the optimum in hand stays optimal, with its
    /// values and prices moving at their [`Rates`]. Without an optimum there are none.
    pub fn conditions(&self) -> impl Iterator<Item = Condition> {
        let optimal = self.status() == Status::Optimal;
        self.tableau
            .conditions()
            .filter(move |_| optimal)
            .map(|condition| self.condition(condition))
    }

    /// Whether Condition C holds: one plan solves every parameter's restricted
    /// primal `RP^l`, and so stays optimal as any of them increase a little. If
    /// so, that plan is then in hand. For parameters in the bounds, the same is asked of the prices.
    ///
    /// # Errors
    /// If there is no optimum, or the budget ran out, in which case call again.
    pub fn condition_c(&mut self, budget: &mut Budget) -> Result<bool, Status> {
        loop {
            match self.solve(budget) {
                Status::Optimal if budget.is_spent() => return Err(Status::Paused),
                Status::Optimal => {}
                status => return Err(status),
            }
            let found = self.test_next_parameter(budget);
            self.charge(budget);
            match found {
                Ok(Some(holds)) => return Ok(holds),
                Ok(None) => {}
                Err(failure) => self.recover(failure),
            }
        }
    }

    /// A plan solves all the `RP^l` exactly when it attains the sum of their
    /// optima, so one more restricted problem, for the sum of their objectives, decides.
    fn test_next_parameter(&mut self, budget: &mut Budget) -> Checked<Option<bool>> {
        let mut progress =
            self.condition_c_progress.unwrap_or(ConditionCProgress::new(false, true));
        let parameter = Some(ParameterId(progress.next)).filter(|&id| self.parameter(id).is_some());
        let moves_bounds = progress.moves_bounds;
        if parameter.is_none_or(|id| self.program.moves_bounds(id) == moves_bounds) {
            let along = ParameterDirection { parameter, moves_bounds, direction: Direction::Up };
            match self.restrict(along, false, budget)? {
                PivotResult::Pivoted => return Ok(None),
                PivotResult::Solved => {}
                PivotResult::Blocked(_) | PivotResult::Held => progress.holds = false,
            }
            self.renew_effort();
            let climb = self.climb(self.loaded.ok_or(Failure::Precision)?)?;
            if parameter.is_some() {
                progress.sum = progress.sum.plus(climb)?;
                progress.size = progress.size.plus(climb.abs())?;
            } else {
                let shift = self.loaded.map_or(0, |loaded| loaded.shift);
                let unit = Real::one().shifted(-self.tableau.scaling.objective() - shift)?;
                let allowance = progress.size.plus(unit)?.times(Real::tolerance())?;
                progress.holds &= climb.minus(progress.sum)?.abs() <= allowance;
            }
        }
        progress.next += 1;
        self.condition_c_progress = match (parameter, moves_bounds) {
            (Some(_), _) => Some(progress),
            (None, false) => Some(ConditionCProgress::new(true, progress.holds)),
            (None, true) => None,
        };
        Ok(self.condition_c_progress.is_none().then_some(progress.holds))
    }
}
