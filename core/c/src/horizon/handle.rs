//! Setting inputs, moving on, solving, and reading the plan. Numbers pass in 64 bits, whatever the format.

use core::mem::MaybeUninit;

use npl_core::Budget;
use npl_core::horizon::{self, Engine, Horizon, ItemId};
use npl_core::program::ParameterId;

use crate::number::{Format, total};
use crate::status::{Status, answer, conclude, given, within};

/// Holds the inputs of a model with periods, and its optimal plan for them. It lives in the caller's buffer.
pub struct HorizonHandle(pub(super) &'static mut dyn AnyHorizon);

pub(super) trait AnyHorizon {
    /// With a period, `input` is a series.
    fn put(&mut self, input: u32, period: Option<u32>, value: i64) -> Result<(), Status>;
    fn move_on(&mut self);
    fn find(&mut self, budget: &mut Budget) -> Status;
    /// With no item, the objective.
    fn read(&self, item: Option<ItemId>) -> Result<i64, Status>;
}

impl<N: Format, E: Engine<N>> AnyHorizon for Horizon<'static, N, E> {
    fn put(&mut self, input: u32, period: Option<u32>, value: i64) -> Result<(), Status> {
        let value = N::narrowed(value)?;
        Ok(match period {
            Some(period) => self.set_in_period(input, period, value),
            None => self.set(ParameterId(input), value),
        }?)
    }

    fn move_on(&mut self) {
        self.advance();
    }

    fn find(&mut self, budget: &mut Budget) -> Status {
        match self.solve(budget) {
            horizon::Status::Optimal => Status::NplOk,
            horizon::Status::Short => Status::NplShort,
            horizon::Status::Paused => Status::NplPaused,
            horizon::Status::Unbounded => Status::NplUnbounded,
            horizon::Status::Failed(error) => error.into(),
            _ => Status::NplInfeasible,
        }
    }

    fn read(&self, item: Option<ItemId>) -> Result<i64, Status> {
        match item {
            _ if !self.has_plan() => Err(Status::NplErrorNoPlan),
            Some(item) => self.value(item).map(N::widened).ok_or(Status::NplErrorIndex),
            None => total(self.objective().ok_or(Status::NplErrorOverflow)?),
        }
    }
}

/// Sets an input. There is no plan until the next npl_horizon_solve, which is also the first to
/// judge the value, so inputs may be set in any order.
#[unsafe(no_mangle)]
pub extern "C" fn npl_horizon_set(
    horizon: Option<&mut HorizonHandle>,
    input: u32,
    value: i64,
) -> Status {
    conclude(|| given(horizon)?.0.put(input, None, value))
}

/// Sets a series in one period, counted from the present one, as npl_horizon_set does an input.
#[unsafe(no_mangle)]
pub extern "C" fn npl_horizon_set_in_period(
    horizon: Option<&mut HorizonHandle>,
    series: u32,
    period: u32,
    value: i64,
) -> Status {
    conclude(|| given(horizon)?.0.put(series, Some(period), value))
}

/// Moves on by one period. Each period takes the inputs and the plan of the next, and the last takes
/// the inputs of the one that has passed. With a plan in hand, each initial stock becomes what that
/// plan has at the end of the first period; without one it stays as it is.
#[unsafe(no_mangle)]
pub extern "C" fn npl_horizon_advance(horizon: Option<&mut HorizonHandle>) -> Status {
    conclude(|| given(horizon).map(|it| it.0.move_on()))
}

/// Finds the optimum for the present inputs, starting from the last plan. `budget` is as for npl_step.
/// After an error, such as NPL_ERROR_MIN for a negative demand, other inputs may be set and solved for.
#[unsafe(no_mangle)]
pub extern "C" fn npl_horizon_solve(
    horizon: Option<&mut HorizonHandle>,
    budget: Option<&mut u32>,
) -> Status {
    horizon.map_or(Status::NplErrorArgument, |it| within(budget, |budget| it.0.find(budget)))
}

/// A number of the plan in hand: the flow of an edge, or the value of a variable or a rule.
#[unsafe(no_mangle)]
pub extern "C" fn npl_horizon_value(
    horizon: Option<&HorizonHandle>,
    item: u32,
    value: Option<&mut MaybeUninit<i64>>,
) -> Status {
    answer(horizon, value, |it| it.0.read(Some(ItemId(item))))
}

/// The cost or the objective of the plan in hand, over all periods. It has twice the fraction bits
/// of a format of 32 bits, and 32 for I32F32.
#[unsafe(no_mangle)]
pub extern "C" fn npl_horizon_objective(
    horizon: Option<&HorizonHandle>,
    objective: Option<&mut MaybeUninit<i64>>,
) -> Status {
    answer(horizon, objective, |it| it.0.read(None))
}
