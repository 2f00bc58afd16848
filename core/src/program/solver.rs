//! Finding an optimum from any basis.
//!
//! The dual method first makes the plan feasible, on feigned prices where the
//! real ones are not optimal. The primal method then makes it optimal. Every
//! verdict is reached on values and prices that have just been settled.

use super::arithmetic::Real;
use super::condition::{ConditionKind, Watch};
use super::layer::Level;
use super::outcome::{Checked, Failure, ProgramError, Status};
use super::pricing::Turn;
use super::problem::{ParameterId, Program};
use super::restricted::Course;
use super::several::Survey;
use super::storage::{Numbers, Size, Storage};
use super::sweep::Walk;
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
    pub(super) program: Program<'a, N>,
    pub(super) tableau: Tableau<'a, N>,
    pub(super) parameters: Numbers<'a, N>,
    pub(super) stage: Stage,
    /// Whether values and prices have been settled since anything last changed.
    pub(super) settled: bool,
    /// The condition that no pivot could mend.
    pub(super) obstacle: Option<Watch>,
    pub(super) course: Option<Course>,
    pub(super) walk: Option<Walk<N>>,
    pub(super) survey: Option<Survey<N>>,
    pivots: u64,
    pivots_at_stride: u64,
    /// The effort since the last answer.
    starts: u32,
    turns: usize,
}

impl<'a, N: Number> Solver<'a, N> {
    /// Checks and scales a program. This takes time in proportion to its entries.
    ///
    /// # Errors
    /// If the program is malformed, or the storage is smaller than [`Program::size`].
    pub fn new(program: Program<'a, N>, mut storage: Storage<'a, N>) -> Result<Self, ProgramError> {
        program.validate()?;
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
            settled: false,
            obstacle: None,
            course: None,
            walk: None,
            survey: None,
            pivots: 0,
            pivots_at_stride: 0,
            starts: 0,
            turns: 0,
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
        self.parameters.iter().nth(parameter.0 as usize).map(|value| value.0)
    }

    /// Moves a parameter straight to a value. Call [`Self::solve`] next.
    ///
    /// # Errors
    /// If the program has no such parameter.
    pub fn set_parameter(&mut self, parameter: ParameterId, value: N) -> Result<(), Failure> {
        self.parameter(parameter).ok_or(Failure::UnknownParameter)?;
        self.parameters.set(parameter.0 as usize, Real(value));
        (self.stage, self.obstacle, self.walk, self.survey) = (Stage::Start, None, None, None);
        self.renew_effort();
        Ok(())
    }

    /// The number of pivots made so far.
    #[doc(hidden)]
    #[must_use]
    pub fn pivots(&self) -> u64 {
        self.pivots
    }

    pub(super) fn charge(&mut self, budget: &mut Budget) {
        let work = core::mem::take(&mut self.tableau.work);
        budget.spend(u32::try_from(work).unwrap_or(u32::MAX).max(1));
    }

    pub(super) fn renew_effort(&mut self) {
        (self.starts, self.turns, self.tableau.stall) = (0, 0, 0);
        self.tableau.strict = false;
    }

    /// A step that is cut short makes a pivot due. Steps that never lead to one
    /// are rounding errors at work, and count against the same allowance as pivots.
    pub(super) fn count_stride(&mut self, arrived: bool) {
        if core::mem::replace(&mut self.pivots_at_stride, self.pivots) != self.pivots || arrived {
            self.renew_effort();
        }
        self.turns += 1;
    }

    /// Starts again from fresh factors where that may help, and otherwise gives up.
    pub(super) fn recover(&mut self, failure: Failure) {
        let hopeful = failure == Failure::Precision && self.starts < MOST_STARTS;
        self.stage = if hopeful { Stage::Start } else { Stage::Done(Status::Failed(failure)) };
        (self.tableau.factored, self.obstacle, self.course) = (false, None, None);
    }

    /// One pivot of the dual method or of the primal.
    pub(super) fn turn(&mut self, dual: bool, level: Level, hold: bool) -> Checked<Turn> {
        if self.turns > (self.tableau.matrix.items() + 1).saturating_mul(MOST_PIVOTS_PER_ITEM) {
            return Err(Failure::Precision);
        }
        let turn = match dual {
            true => self.tableau.dual_turn(level, hold)?,
            false => self.tableau.primal_turn(level, hold)?,
        };
        if turn == Turn::Pivoted {
            self.settled = false;
            self.turns += 1;
            self.pivots += 1;
        }
        Ok(turn)
    }

    fn advance(&mut self) -> Checked<Stage> {
        if self.stage == Stage::Start {
            return self.start();
        }
        let dual = self.stage == Stage::Dual;
        Ok(match self.turn(dual, Level::Now, false)? {
            Turn::Pivoted => self.stage,
            Turn::Solved | Turn::Held => Stage::Start,
            Turn::Stuck(watch) if self.settled => self.give_up(watch)?,
            Turn::Stuck(_) if dual => {
                self.tableau.factorize()?;
                self.tableau.settle_values(Level::Now)?;
                self.settled = true;
                Stage::Dual
            }
            Turn::Stuck(_) => {
                self.tableau.factorize()?;
                self.settle()?;
                if self.tableau.holds(true)? { Stage::Primal } else { Stage::Start }
            }
        })
    }

    pub(super) fn settle(&mut self) -> Checked<()> {
        self.tableau.settle_values(Level::Now)?;
        self.tableau.settle_prices(Level::Now)?;
        self.settled = true;
        Ok(())
    }

    fn start(&mut self) -> Checked<Stage> {
        self.starts += 1;
        if self.starts > MOST_STARTS {
            return Err(Failure::Precision);
        }
        (self.course, self.obstacle) = (None, None);
        self.tableau.rate.clear();
        self.tableau.weights.clear();
        self.tableau.load_parameters(&self.program, &self.parameters)?;
        self.settle()?;
        if let Some(watch) = self.tableau.crossed_bounds(Level::Now)? {
            return self.give_up(watch);
        }
        if !self.tableau.holds(true)? {
            self.tableau.feign_optimal_prices()?;
            self.tableau.settle_values(Level::Now)?;
            return Ok(Stage::Dual);
        }
        Ok(if self.tableau.holds(false)? { Stage::Done(Status::Optimal) } else { Stage::Primal })
    }

    fn give_up(&mut self, watch: Watch) -> Checked<Stage> {
        self.obstacle = Some(watch);
        Ok(Stage::Done(verdict(watch)))
    }
}

/// What it means that a condition cannot be mended.
pub(super) fn verdict((_, kind): Watch) -> Status {
    match kind {
        ConditionKind::NoGain(_) => Status::Unbounded,
        ConditionKind::Within(_) | ConditionKind::Ordered => Status::Infeasible,
    }
}
