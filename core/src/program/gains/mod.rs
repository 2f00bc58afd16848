//! The generalized network simplex method (Dantzig, 1963), for programs in which no variable has
//! more than two entries: networks with gains. It needs a fraction of the general solver's memory.
//!
//! It is the primal method for bounded variables. While some basic item is beyond a bound, it
//! minimizes the sum of those excesses. Values and prices are refined from their residuals before
//! each pivot, so errors do not gather. Nothing is scaled.

mod forest;

use self::forest::{Forest, NONE};
use super::arithmetic::Real;
use super::outcome::{Checked, Failure, ProgramError, Status};
use super::problem::{Program, Sense, Side, Target};
use super::ratio::{Blocker, harris_ratio_test};
use super::storage::{Indices, Numbers, Size, Storage};
use crate::network::Total;
use crate::{Budget, Limit, Number};

/// Where an item stands.
const AT_LOWER: usize = 0;
const AT_UPPER: usize = 1;
const BASIC: usize = 2;

/// Rounds of refinement. One is exact but for the rounding of a cycle's gain.
const CORRECTIONS: usize = 4;

/// A pivot is charged as so many passes over the items.
const PASSES: usize = 6;

/// The tolerance doubles after so many pivots for each item, which only rounding errors need.
const PATIENCE: usize = 4;

pub(crate) struct GainSolver<'a, N> {
    /// `Paused` while there is work to do.
    pub(crate) status: Status,
    /// The pivots since the parameters or the basis were changed, and those in a row that moved nothing.
    pivots: usize,
    stall: usize,
    /// A bound or a price may be off by this much. It grows only as far as the format's own.
    tolerance: Real<N>,
    forest: Forest<'a, N>,
    states: Indices<'a>,
    values: Numbers<'a, N>,
    lower: Numbers<'a, N>,
    /// Of an unlimited item, the format's greatest value.
    upper: Numbers<'a, N>,
    costs: Numbers<'a, N>,
    prices: Numbers<'a, N>,
    /// A number for each row: residuals, or the entering item's column.
    column: Numbers<'a, N>,
    parameters: Numbers<'a, N>,
    program: Program<'a, N>,
}

impl Size {
    /// The size for a [network with gains](crate::horizon::Horizon::with_gains) with so many of each thing.
    #[must_use]
    pub const fn with_gains(variables: usize, rules: usize, parameters: usize) -> Self {
        use super::storage::total;
        let numbers = total(&[(4, variables), (7, rules), (1, parameters)]);
        Self { numbers, indices: total(&[(3, variables), (4, rules)]) }
    }
}

impl<'a, N: Number> GainSolver<'a, N> {
    /// `None` unless the program minimizes, with no constant, a lower bound on every item, and at
    /// most two entries for a variable.
    pub(crate) fn new(
        program: Program<'a, N>,
        mut storage: Storage<'a, N>,
    ) -> Result<Option<Self>, ProgramError> {
        program.validate()?;
        let (variables, rules) = (program.variables.len(), program.rules.len());
        let (needed, items) =
            (Size::with_gains(variables, rules, program.parameters.len()), variables + rules);
        if storage.numbers.len() < needed.numbers || storage.indices.len() < needed.indices {
            return Err(ProgramError::Shortage(needed));
        }
        let is_network = program.sense == Sense::Minimize
            && program.constant.is_zero()
            && program.items().all(|item| item.lower != Limit::Unlimited)
            && program.dependencies.iter().all(|it| it.target != Target::Constant);
        let Some(forest) = Forest::new(&program, &mut storage).filter(|_| is_network) else {
            return Ok(None);
        };
        let mut parameters = storage.cut_numbers(program.parameters.len());
        program
            .parameters
            .iter()
            .enumerate()
            .for_each(|(at, &value)| parameters.set(at, Real(value)));
        Ok(Some(Self {
            status: Status::Paused,
            pivots: 0,
            stall: 0,
            tolerance: Real::ZERO,
            forest,
            states: storage.cut_indices(items),
            values: storage.cut_numbers(items),
            lower: storage.cut_numbers(items),
            upper: storage.cut_numbers(items),
            costs: storage.cut_numbers(items),
            prices: storage.cut_numbers(rules),
            column: storage.cut_numbers(rules),
            parameters,
            program,
        }))
    }

    pub(crate) fn parameter(&self, at: usize) -> Option<N> {
        (at < self.parameters.len()).then(|| self.parameters.get(at).0)
    }

    pub(crate) fn set_parameter(&mut self, at: usize, value: N) {
        self.parameters.set(at, Real(value));
        (self.status, self.pivots) = (Status::Paused, 0);
    }

    /// Gives each item the standing of another, which must not come before it.
    pub(crate) fn inherit_basis(&mut self, successor: impl Fn(u32) -> u32) {
        for item in 0..self.states.len() {
            self.states.set(item, self.states.get(successor(item as u32) as usize));
        }
        (self.status, self.pivots) = (Status::Paused, 0);
    }

    /// Goes back to the basis that a new solver has.
    pub(crate) fn forget_basis(&mut self) {
        self.states.clear();
        (self.status, self.pivots) = (Status::Paused, 0);
    }

    pub(crate) fn value(&self, item: usize) -> Option<N> {
        (item < self.values.len()).then(|| self.values.get(item).0)
    }

    pub(crate) fn objective(&self) -> Total<N> {
        let terms = self.values.iter().zip(self.costs.iter());
        terms.fold(Total::ZERO, |sum, (value, cost)| sum.plus_product(value.0, cost.0))
    }

    pub(crate) fn solve(&mut self, budget: &mut Budget) -> Status {
        while self.status == Status::Paused && !budget.is_spent() {
            let (piece, work) = match self.pivots {
                0 => {
                    (self.start(), self.program.dependencies.len() + self.forest.rows().pow(2) / 16)
                }
                _ => (self.pivot(), 0),
            };
            self.status = piece.unwrap_or_else(Status::Failed);
            self.pivots += 1;
            budget.spend(u32::try_from(1 + work + PASSES * self.states.len()).unwrap_or(u32::MAX));
        }
        self.status
    }

    /// Loads the parameters, and makes a basis of as many of the basic items as fit.
    fn start(&mut self) -> Checked<Status> {
        for (index, item) in self.program.items().enumerate() {
            self.lower.set(index, Real(item.lower.finite().unwrap_or(N::ZERO)));
            self.upper.set(index, Real(item.upper.finite().unwrap_or(N::MAX)));
            self.costs.set(index, Real(item.cost));
        }
        for dependency in self.program.dependencies {
            let item =
                dependency.target.item().and_then(|item| self.program.index_of(item)).unwrap_or(0);
            let rise = self
                .parameters
                .get(dependency.parameter.0 as usize)
                .times(Real(dependency.rate))?;
            match dependency.target {
                Target::Cost(_) => self.costs.add(item, rise)?,
                Target::Bound(_, Side::Upper) => {}
                _ => self.lower.add(item, rise)?,
            }
            if matches!(dependency.target, Target::Bound(_, Side::Upper) | Target::Bounds(_))
                && self.is_limited(item)
            {
                self.upper.add(item, rise)?;
            }
        }
        (self.stall, self.tolerance) = (0, Real::sixteenths(13));
        self.values.clear();
        self.prices.clear();
        (0..self.forest.rows()).for_each(|row| self.forest.owned.set(row, NONE));
        for item in 0..self.states.len() {
            let state = self.states.get(item);
            if state != BASIC || !self.forest.insert(item) {
                self.rest(item, state == AT_UPPER && self.is_limited(item));
            }
        }
        for row in 0..self.forest.rows() {
            if self.forest.owned.get(row) == NONE {
                self.give_slack(row);
            }
        }
        let is_crossed =
            self.lower.iter().zip(self.upper.iter()).any(|(lower, upper)| lower > upper);
        Ok(if is_crossed { Status::Infeasible } else { Status::Paused })
    }

    fn is_limited(&self, item: usize) -> bool {
        self.upper.get(item).0 != N::MAX
    }

    /// Makes an item nonbasic.
    fn rest(&mut self, item: usize, at_upper: bool) {
        self.states.set(item, if at_upper { AT_UPPER } else { AT_LOWER });
        self.values.set(item, if at_upper { &self.upper } else { &self.lower }.get(item));
    }

    fn give_slack(&mut self, row: usize) {
        let slack = self.forest.slack(row);
        self.forest.owned.set(row, slack);
        self.states.set(slack, BASIC);
    }

    /// The bound that an item is beyond, if any.
    fn breach(&self, item: usize) -> Option<Side> {
        let (value, tolerance) = (self.values.get(item).0, self.tolerance.0);
        if value.saturating_add(tolerance) < self.lower.get(item).0 {
            return Some(Side::Lower);
        }
        (value.saturating_sub(tolerance) > self.upper.get(item).0).then_some(Side::Upper)
    }

    /// An item's cost less what the prices pay for it. Until the plan is feasible, only breaches cost.
    fn reduced_cost(&self, item: usize, is_feasible: bool) -> Checked<Real<N>> {
        let mut cost = match self.breach(item) {
            Some(side) => Real::one().negated_if(side == Side::Lower),
            None if is_feasible => self.costs.get(item),
            None => Real::ZERO,
        };
        for (row, coefficient) in (0..2).filter_map(|which| self.forest.end(item, which)) {
            cost = cost.plus_product(coefficient.negated(), self.prices.get(row))?;
        }
        Ok(cost)
    }

    /// Takes an amount of an item's column from `column`.
    fn subtract_column(&mut self, item: usize, amount: Real<N>) -> Checked<()> {
        let ends = (0..2).filter_map(|which| self.forest.end(item, which));
        self.column.add_multiple(amount.negated(), ends)
    }

    /// Corrects the basic values, or with `Some(is_feasible)` the prices, until their residuals pass.
    fn refine(&mut self, prices: Option<bool>) -> Checked<()> {
        for round in 0..=CORRECTIONS {
            self.column.clear();
            match prices {
                None => (0..self.states.len()).try_for_each(|item| match self.values.get(item) {
                    value if value.is_zero() => Ok(()),
                    value => self.subtract_column(item, value),
                }),
                Some(is_feasible) => (0..self.forest.rows()).try_for_each(|row| {
                    let residual = self.reduced_cost(self.forest.owned.get(row), is_feasible);
                    residual.map(|residual| self.column.set(row, residual))
                }),
            }?;
            let worst = self.column.iter().map(Real::abs).fold(Real::ZERO, Real::max);
            if worst <= if round < CORRECTIONS { Real::sixteenths(15) } else { Real::tolerance() } {
                return Ok(());
            }
            match prices {
                None => self.forest.solve(&mut self.column)?,
                Some(_) => self.forest.solve_transposed(&mut self.column)?,
            }
            for (row, error) in self.column.nonzeros() {
                match prices {
                    None => self.values.add(self.forest.owned.get(row), error)?,
                    Some(_) => self.prices.add(row, error)?,
                }
            }
        }
        Err(Failure::Precision)
    }

    fn pivot(&mut self) -> Checked<Status> {
        if let Some(row) = self.forest.sort()? {
            self.rest(self.forest.owned.get(row), false);
            self.give_slack(row);
            return self.go_on();
        }
        self.refine(None)?;
        let is_feasible = self.forest.owned.iter().all(|item| self.breach(item).is_none());
        self.refine(Some(is_feasible))?;
        // Bland's rule ends any cycle of pivots that move nothing.
        let blands_rule = self.stall > self.states.len();
        let (mut entering, mut steepest) = (None, self.tolerance);
        for item in 0..self.states.len() {
            let state = self.states.get(item);
            if state != BASIC && self.lower.get(item) < self.upper.get(item) {
                let gain = self.reduced_cost(item, is_feasible)?.negated_if(state == AT_LOWER);
                if gain > steepest && !(blands_rule && entering.is_some()) {
                    (entering, steepest) = (Some(item), gain);
                }
            }
        }
        match entering {
            Some(item) => self.enter(item, is_feasible, blands_rule),
            None if is_feasible => Ok(Status::Optimal),
            // What is left may be only the rounding of the data.
            None => Ok(if self.loosen() { Status::Paused } else { Status::Infeasible }),
        }
    }

    /// Doubles the tolerance, unless it is the format's own.
    fn loosen(&mut self) -> bool {
        let has_room = self.tolerance < Real::tolerance();
        self.tolerance.0 <<= u32::from(has_room);
        has_room
    }

    fn go_on(&mut self) -> Checked<Status> {
        let is_due = self.pivots.checked_rem(PATIENCE * self.states.len()) == Some(0);
        if is_due && !self.loosen() { Err(Failure::Precision) } else { Ok(Status::Paused) }
    }

    /// The item of a row, or after the last row the entering one, and how fast it rises.
    fn motion(&self, row: usize, entering: usize) -> (usize, Real<N>) {
        match row < self.forest.rows() {
            true => (self.forest.owned.get(row), self.column.get(row)),
            false => (entering, Real::one().negated_if(self.states.get(entering) == AT_UPPER)),
        }
    }

    /// The bound at which a moving item stops: the one that it comes back to, or else the one ahead.
    fn stop(&self, (item, rate): (usize, Real<N>)) -> Option<Side> {
        let ahead = Side::towards(rate);
        match self.breach(item) {
            _ if !rate.can_pivot() => None,
            Some(side) => (side != ahead).then_some(side),
            None => (ahead == Side::Lower || self.is_limited(item)).then_some(ahead),
        }
    }

    /// Moves an item off its bound until it or a basic item reaches one.
    fn enter(&mut self, entering: usize, is_feasible: bool, blands_rule: bool) -> Checked<Status> {
        let rows = self.forest.rows();
        self.column.clear();
        self.subtract_column(entering, self.motion(rows, entering).1)?;
        self.forest.solve(&mut self.column)?;
        let stopping = (0..rows + 1).filter(|&row| self.stop(self.motion(row, entering)).is_some());
        let blocker = |row| {
            let (item, rate) = self.motion(row, entering);
            let bounds = if self.stop((item, rate)) == Some(Side::Upper) {
                &self.upper
            } else {
                &self.lower
            };
            let margin =
                bounds.get(item).minus(self.values.get(item))?.negated_if(rate.is_negative());
            Ok(Blocker { item, margin, speed: rate.abs() })
        };
        let Some((row, blocker)) =
            harris_ratio_test(stopping, blocker, self.tolerance, blands_rule)?
        else {
            // A breach cannot shrink without end, so that gain was noise.
            return if is_feasible {
                Ok(Status::Unbounded)
            } else {
                self.loosen().then_some(Status::Paused).ok_or(Failure::Precision)
            };
        };
        self.stall = if blocker.margin <= self.tolerance { self.stall + 1 } else { 0 };
        // The next refinement moves the basic values.
        self.rest(blocker.item, self.stop(self.motion(row, entering)) == Some(Side::Upper));
        if row < rows {
            self.forest.owned.set(row, NONE);
            self.states.set(entering, BASIC);
            if !self.forest.insert(entering) {
                return Err(Failure::Precision);
            }
        }
        self.go_on()
    }
}
