//! A rolling horizon: a network or a program that repeats for each period, planned again and again
//! as its inputs change and time moves on (model predictive control).
//!
//! `npl export` writes the data for a model with `periods`, and wraps a [`Horizon`] in setters that
//! have the model's names. Setting an input only stores it. [`Horizon::solve`] then starts from the
//! last plan, which [`Horizon::advance`] moves on by one period.

mod gains;
mod network;
mod periods;
mod program;

use core::fmt;

pub use gains::GainsEngine;
pub use network::NetworkEngine;
pub use periods::{Carry, Periods, Run};
pub use program::ProgramEngine;

use crate::network::{NetworkError, Total};
use crate::program::{Failure, ParameterId, ProgramError};
use crate::{Budget, Number};

/// A number of the plan: the position of an edge among a network's branches, sources and sinks,
/// or of an item among a program's variables and rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct ItemId(pub u32);

/// How a call to [`Horizon::solve`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub enum Status {
    /// An optimal plan is in hand.
    Optimal,
    /// A network cannot meet every demand. The plan in hand is the cheapest that meets the most.
    Short,
    /// The budget ran out. Call again to carry on.
    Paused,
    /// No plan keeps all the limits. For a network with gains, a demand is one of them.
    Infeasible,
    /// The objective improves without end, or a network can send without end.
    Unbounded,
    /// These inputs cannot be solved for. Others may be.
    Failed(HorizonError),
}

impl Status {
    fn of(status: crate::program::Status) -> Self {
        use crate::program::Status::*;
        match status {
            Optimal => Self::Optimal,
            Infeasible => Self::Infeasible,
            Unbounded => Self::Unbounded,
            Paused => Self::Paused,
            Failed(failure) => Self::Failed(HorizonError::Failure(failure)),
        }
    }
}

/// Why a horizon, an input or a solve is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HorizonError {
    /// The periods or the dependencies do not fit the model, or the storage is too small.
    Layout,
    /// There is no such input or period.
    UnknownInput,
    /// The network is refused, as it is or with the present inputs.
    Network(NetworkError),
    /// The program is refused.
    Program(ProgramError),
    /// The arithmetic gave out.
    Failure(Failure),
}

impl fmt::Display for HorizonError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layout => f.write_str("the periods or the storage do not fit the model"),
            Self::UnknownInput => f.write_str("there is no such input or period"),
            Self::Network(error) => error.fmt(f),
            Self::Program(error) => error.fmt(f),
            Self::Failure(failure) => failure.fmt(f),
        }
    }
}

impl core::error::Error for HorizonError {}

impl From<NetworkError> for HorizonError {
    fn from(error: NetworkError) -> Self {
        Self::Network(error)
    }
}

mod sealed {
    use super::{Budget, ItemId, Periods, Status, Total};

    pub trait Engine<N> {
        fn input(&self, input: u32) -> Option<N>;
        /// The input is one that it has.
        fn set(&mut self, input: u32, value: N);
        /// Gives each item its successor's part in the plan, to start from.
        fn inherit(&mut self, periods: &Periods<'_>);
        /// Drops the plan that it would start from.
        fn forget(&mut self);
        fn solve(&mut self, periods: &Periods<'_>, budget: &mut Budget) -> Status;
        fn has_plan(&self) -> bool;
        /// Of the last plan, which setting an input leaves as it is.
        fn value(&self, item: ItemId) -> Option<N>;
        fn objective(&self) -> Option<Total<N>>;
    }
}

/// What solves a horizon: a [`NetworkEngine`], a [`GainsEngine`] or a [`ProgramEngine`].
pub trait Engine<N>: sealed::Engine<N> {}

/// The inputs of a model with periods, and its optimal plan for them.
#[derive(Debug)]
pub struct Horizon<'a, N, E> {
    periods: Periods<'a>,
    engine: E,
    /// Whether the present inputs have been tried without the last plan.
    is_cold: bool,
    number: core::marker::PhantomData<N>,
}

impl<'a, N: Number, E: Engine<N>> Horizon<'a, N, E> {
    /// Sets an input in one period, counted from the present one. `series` is the input's position
    /// among those that have a value for each period.
    ///
    /// # Errors
    /// If there is no such series or period.
    pub fn set_in_period(
        &mut self,
        series: u32,
        period: u32,
        value: N,
    ) -> Result<(), HorizonError> {
        let input = self.periods.input(series, period).ok_or(HorizonError::UnknownInput)?;
        self.set(ParameterId(input), value)
    }

    /// Sets an input. There is no plan until the next [`solve`](Self::solve), which is also the
    /// first to judge the value, so inputs may be set in any order.
    ///
    /// # Errors
    /// If there is no such input.
    pub fn set(&mut self, ParameterId(input): ParameterId, value: N) -> Result<(), HorizonError> {
        self.engine.input(input).ok_or(HorizonError::UnknownInput)?;
        self.engine.set(input, value);
        self.is_cold = false;
        Ok(())
    }

    /// Moves on by one period. Each period takes the inputs and the plan of the next, and the last
    /// takes the inputs of the one that has passed. With a plan in hand, each [`Carry`] is set to
    /// what that plan has at the end of the first period; without one it stays as it is.
    ///
    /// This takes a pass over the inputs and the model.
    pub fn advance(&mut self) {
        let (periods, engine) = (&self.periods, &mut self.engine);
        if engine.has_plan() {
            for &Carry { input, item } in periods.carried {
                engine.value(item).into_iter().for_each(|value| engine.set(input.0, value));
            }
        }
        for series in 0..periods.series {
            let first = series * periods.count;
            let mut later = engine.input(first);
            for input in (first..first + periods.count).rev() {
                let own = engine.input(input);
                engine.set(input, later.unwrap_or(N::ZERO));
                later = own;
            }
        }
        engine.inherit(periods);
        self.is_cold = false;
    }

    /// Finds the optimum for the present inputs, starting from the last plan.
    pub fn solve(&mut self, budget: &mut Budget) -> Status {
        loop {
            match self.engine.solve(&self.periods, budget) {
                // The last plan's basis may be nearly singular in its new place, where a fresh one is not.
                Status::Failed(_) if !self.is_cold => self.engine.forget(),
                status => return status,
            }
            self.is_cold = true;
        }
    }

    /// Whether the last solve left a plan, and nothing has been set since.
    #[must_use]
    pub fn has_plan(&self) -> bool {
        self.engine.has_plan()
    }

    /// A number of the plan in hand. `None` if there is no plan or no such item.
    #[must_use]
    pub fn value(&self, item: ItemId) -> Option<N> {
        self.engine.has_plan().then(|| self.engine.value(item)).flatten()
    }

    /// The cost or the objective of the plan in hand, over all periods. This takes a pass over the model.
    #[must_use]
    pub fn objective(&self) -> Option<Total<N>> {
        self.engine.has_plan().then(|| self.engine.objective()).flatten()
    }
}
