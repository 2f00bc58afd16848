//! The bounded-variable revised simplex method: finding an optimum from any basis.
//!
//! The dual method first makes the plan feasible, on shifted costs where the
//! real prices are not optimal. The primal method then makes it optimal. Every
//! verdict is reached on values and prices that have just been refined.

use super::arithmetic::Real;
use super::condition::{ConditionKind, OptimalityCondition};
use super::layer::Level;
use super::outcome::{Checked, Failure, ProgramError, Status};
use super::pricing::PivotResult;
use super::problem::{ParameterId, Program};
use super::restricted::LoadedDirection;
use super::several::ConditionCProgress;
use super::storage::{Numbers, Size, Storage};
use super::sweep::SweepProgress;
use super::tableau::Tableau;
use crate::{Budget, Number};

/// Fresh starts allowed on the way to one answer. Three suffice without rounding errors.
const MOST_STARTS: u32 = 24;

/// Pivots allowed for each item on the way to one answer. Only rounding errors
/// that undo each other's pivots have been seen to need more than a few.
const MOST_PIVOTS_PER_ITEM: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Start,
    Dual,
    Primal,
    Done(Status),
}

/// A bounded-variable revised simplex method, which follows its optimum as parameters move.
pub struct Solver<'a, N> {
    pub(crate) program: Program<'a, N>,
    pub(super) tableau: Tableau<'a, N>,
    pub(super) parameters: Numbers<'a, N>,
    pub(super) stage: Stage,
    /// Whether values and prices have been refined since anything last changed.
    pub(super) refined: bool,
    /// The condition that blocked the last pivot.
    pub(super) obstacle: Option<OptimalityCondition>,
    pub(super) loaded: Option<LoadedDirection>,
    pub(super) progress: Option<SweepProgress<N>>,
    pub(super) condition_c_progress: Option<ConditionCProgress<N>>,
    pivots: u64,
    pivots_at_step: u64,
    /// The effort since the last answer.
    starts: u32,
    attempts: usize,
}

impl<'a, N: Number> Solver<'a, N> {
    /// Checks and scales a program. This takes time in proportion to its entries.
    ///
    /// # Errors
    /// If the program is malformed, or the storage is smaller than [`Program::size`].
    pub fn new(program: Program<'a, N>, mut storage: Storage<'a, N>) -> Result<Self, ProgramError> {
        program.validate()?;
        program.refuse_mixed()?;
        let needed = program.size();
        let given = Size { numbers: storage.numbers.len(), indices: storage.indices.len() };
        if needed.numbers.max(needed.indices) > i32::MAX as usize {
            return Err(ProgramError::Overflow);
        }
        if given.numbers < needed.numbers || given.indices < needed.indices {
            return Err(ProgramError::Shortage(needed));
        }
        let mut parameters = storage.cut_numbers(program.parameters.len());
        for (at, &value) in program.parameters.iter().enumerate() {
            parameters.set(at, Real(value));
        }
        let tableau = Tableau::new(&program, storage, given).or(Err(ProgramError::Overflow))?;
        Ok(Self {
            program,
            tableau,
            parameters,
            stage: Stage::Start,
            refined: false,
            obstacle: None,
            loaded: None,
            progress: None,
            condition_c_progress: None,
            pivots: 0,
            pivots_at_step: 0,
            starts: 0,
            attempts: 0,
        })
    }

    /// Finds the optimum at the present parameters, starting from the last one found.
    pub fn solve(&mut self, budget: &mut Budget) -> Status {
        loop {
            if let Stage::Done(status) = self.stage {
                return status;
            }
            if budget.is_spent() {
                return Status::Paused;
            }
            match self.advance() {
                Ok(stage) => self.stage = stage,
                Err(failure) => self.recover(failure),
            }
            self.charge(budget);
        }
    }

    /// Where the solver stands. It is [`Status::Paused`] while there is work to do.
    #[must_use]
    pub fn status(&self) -> Status {
        match self.stage {
            Stage::Done(status) => status,
            _ => Status::Paused,
        }
    }

    /// The present value of a parameter, if the program has it.
    #[must_use]
    pub fn parameter(&self, parameter: ParameterId) -> Option<N> {
        let at = parameter.0 as usize;
        (at < self.parameters.len()).then(|| self.parameters.get(at).0)
    }

    /// Moves a parameter straight to a value. Call [`Self::solve`] next.
    ///
    /// # Errors
    /// If the program has no such parameter.
    pub fn set_parameter(&mut self, parameter: ParameterId, value: N) -> Result<(), Failure> {
        self.parameter(parameter).ok_or(Failure::UnknownParameter)?;
        self.parameters.set(parameter.0 as usize, Real(value));
        self.restart();
        Ok(())
    }

    /// Gives each item the basis status of another, which must not come before it.
    pub(crate) fn inherit_basis(&mut self, successor: impl Fn(u32) -> u32) {
        for item in 0..self.tableau.matrix.items() {
            self.tableau.inherit(item, successor(item as u32) as usize);
        }
        self.restart();
    }

    /// Goes back to the basis that a new solver has.
    pub(crate) fn forget_basis(&mut self) {
        self.tableau.crash();
        self.restart();
    }

    fn restart(&mut self) {
        (self.stage, self.obstacle, self.progress, self.condition_c_progress) =
            (Stage::Start, None, None, None);
        self.renew_effort();
    }

    pub(super) fn charge(&mut self, budget: &mut Budget) {
        let work = core::mem::take(&mut self.tableau.work);
        budget.spend(u32::try_from(work).unwrap_or(u32::MAX).max(1));
    }

    pub(super) fn renew_effort(&mut self) {
        (self.starts, self.attempts, self.tableau.stall) = (0, 0, 0);
        self.tableau.strict = false;
    }

    /// A step that is cut short makes a pivot due. Steps that never lead to one
    /// are rounding errors at work, and count against the same allowance as pivots.
    pub(super) fn count_step(&mut self, arrived: bool) {
        if core::mem::replace(&mut self.pivots_at_step, self.pivots) != self.pivots || arrived {
            self.renew_effort();
        }
        self.attempts += 1;
    }

    /// Starts again from fresh factors where that may help, and otherwise gives up.
    pub(super) fn recover(&mut self, failure: Failure) {
        let hopeful = failure == Failure::Precision && self.starts < MOST_STARTS;
        self.stage = if hopeful { Stage::Start } else { Stage::Done(Status::Failed(failure)) };
        (self.tableau.factored, self.obstacle, self.loaded) = (false, None, None);
        if !hopeful {
            // Numbers that overflowed here must not be where a solve at other parameters starts.
            self.tableau.now.value.clear();
            self.tableau.now.price.clear();
        }
    }

    /// One pivot of the dual method or of the primal.
    pub(super) fn pivot(&mut self, dual: bool, level: Level, hold: bool) -> Checked<PivotResult> {
        if self.attempts > (self.tableau.matrix.items() + 1).saturating_mul(MOST_PIVOTS_PER_ITEM) {
            return Err(Failure::Precision);
        }
        let result = match dual {
            true => self.tableau.dual_pivot(level, hold)?,
            false => self.tableau.primal_pivot(level, hold)?,
        };
        if result == PivotResult::Pivoted {
            self.refined = false;
            self.attempts += 1;
            self.pivots += 1;
        }
        Ok(result)
    }

    fn advance(&mut self) -> Checked<Stage> {
        if self.stage == Stage::Start {
            return self.start();
        }
        let dual = self.stage == Stage::Dual;
        Ok(match self.pivot(dual, Level::Now, false)? {
            PivotResult::Pivoted => self.stage,
            PivotResult::Solved | PivotResult::Held => Stage::Start,
            PivotResult::Blocked(condition) if self.refined => self.give_up(condition)?,
            PivotResult::Blocked(_) if dual => {
                self.tableau.factorize()?;
                self.tableau.refine_values(Level::Now)?;
                self.refined = true;
                Stage::Dual
            }
            PivotResult::Blocked(_) => {
                self.tableau.factorize()?;
                self.refine()?;
                if self.tableau.holds(true)? { Stage::Primal } else { Stage::Start }
            }
        })
    }

    pub(super) fn refine(&mut self) -> Checked<()> {
        self.tableau.refine_values(Level::Now)?;
        self.tableau.refine_prices(Level::Now)?;
        self.refined = true;
        Ok(())
    }

    fn start(&mut self) -> Checked<Stage> {
        self.starts += 1;
        if self.starts > MOST_STARTS {
            return Err(Failure::Precision);
        }
        (self.loaded, self.obstacle) = (None, None);
        self.tableau.rate.clear();
        self.tableau.weights.clear();
        self.tableau.load_parameters(&self.program, &self.parameters)?;
        self.refine()?;
        if let Some(condition) = self.tableau.crossed_bounds(Level::Now)? {
            return self.give_up(condition);
        }
        if !self.tableau.holds(true)? {
            self.tableau.shift_costs()?;
            self.tableau.refine_values(Level::Now)?;
            return Ok(Stage::Dual);
        }
        Ok(if self.tableau.holds(false)? { Stage::Done(Status::Optimal) } else { Stage::Primal })
    }

    fn give_up(&mut self, condition: OptimalityCondition) -> Checked<Stage> {
        self.obstacle = Some(condition);
        Ok(Stage::Done(verdict(condition)))
    }
}

/// What it means that a condition blocks every pivot.
pub(super) fn verdict((_, kind): OptimalityCondition) -> Status {
    match kind {
        ConditionKind::NoGain(_) => Status::Unbounded,
        ConditionKind::Within(_) | ConditionKind::Ordered => Status::Infeasible,
    }
}
