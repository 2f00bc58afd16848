//! Stepping, going to a goal, and changing the data.
//!
//! A pointer that C may pass as null is an `Option` of a reference, which has the same ABI.

use core::mem::MaybeUninit;

use npl_core::network::{
    BranchId, Direction, Edge, Goal, NetworkError, Outcome, SinkId, SourceId, Step, Stepper,
};
use npl_core::{Budget, Limit};

use super::model::EdgeIndex;
use crate::number::{Fixed, Number};
use crate::status::{Status, conclude, given, within};

/// A direction: to more flow.
pub const NPL_UP: u32 = 0;
/// A direction: to less flow.
pub const NPL_DOWN: u32 = 1;

/// A goal: the least feasible flow.
pub const NPL_GOAL_LEAST: u32 = 0;
/// A goal: the greatest flow, which meets every demand that can be met.
pub const NPL_GOAL_GREATEST: u32 = 1;
/// A goal: a total flow of `value`.
pub const NPL_GOAL_FLOW: u32 = 2;
/// A goal: every unit that costs less than `value`.
pub const NPL_GOAL_PRICE: u32 = 3;

/// Holds an optimal plan for one point of a network's cost curve. It lives in the caller's buffer.
pub struct Handle {
    pub(crate) stepper: Stepper<'static, Fixed>,
}

impl Handle {
    pub(crate) fn edge(&self, index: EdgeIndex) -> Result<Edge, Status> {
        let network = self.stepper.network();
        let Some(index) = index.checked_sub(network.branches().len() as u32) else {
            return Ok(Edge::Branch(BranchId(index)));
        };
        match index.checked_sub(network.sources().len() as u32) {
            None => Ok(Edge::Source(SourceId(index))),
            Some(index) if index < network.sinks().len() as u32 => Ok(Edge::Sink(SinkId(index))),
            Some(_) => Err(Status::NplErrorIndex),
        }
    }
}

/// A straight piece of the cost curve.
#[repr(C)]
pub struct Segment {
    /// The total flow before the step.
    pub start: Number,
    /// The total flow after it.
    pub end: Number,
    /// The cost of each unit between them.
    pub price: Number,
}

/// Moves to the next breakpoint, NPL_UP or NPL_DOWN. The first step starts from
/// the least feasible flow. `segment` is written on NPL_OK, and on NPL_RAY, where
/// it starts and ends at the plan's flow and has the ray's price.
///
/// `budget` is the work allowed, about one unit for each branch looked at, and is
/// lowered by the work done. Null is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn npl_step(
    stepper: Option<&mut Handle>,
    direction: u32,
    budget: Option<&mut u32>,
    segment: Option<&mut MaybeUninit<Segment>>,
) -> Status {
    conclude(|| {
        let (stepper, segment) = (&mut given(stepper)?.stepper, given(segment)?);
        let direction = match direction {
            NPL_UP => Direction::Up,
            NPL_DOWN => Direction::Down,
            _ => return Err(Status::NplErrorArgument),
        };
        let mut write = |numbers: [Fixed; 3]| {
            let [start, end, price] = numbers.map(Fixed::to_bits);
            segment.write(Segment { start, end, price });
        };
        Err(match within(budget, |budget| stepper.step(direction, budget)) {
            Step::Segment(found) => {
                write([found.start, found.end, found.price]);
                return Ok(());
            }
            Step::Ray(price) => {
                let flow = stepper.plan().map_or(Fixed::ZERO, |plan| plan.total_flow());
                write([flow, flow, price]);
                Status::NplRay
            }
            Step::Paused => Status::NplPaused,
            Step::End => Status::NplEnd,
            Step::Infeasible => Status::NplInfeasible,
            Step::Unbounded => Status::NplUnbounded,
        })
    })
}

/// Gets to the optimum at an NPL_GOAL_ from the present flows and prices, which is
/// quick after a small change. `budget` is as for npl_step.
#[unsafe(no_mangle)]
pub extern "C" fn npl_track(
    stepper: Option<&mut Handle>,
    goal: u32,
    value: Number,
    budget: Option<&mut u32>,
) -> Status {
    go(stepper, (goal, value), budget, Stepper::track)
}

/// Like npl_track, and then makes each node's price the cost of one more unit there.
#[unsafe(no_mangle)]
pub extern "C" fn npl_seek(
    stepper: Option<&mut Handle>,
    goal: u32,
    value: Number,
    budget: Option<&mut u32>,
) -> Status {
    go(stepper, (goal, value), budget, Stepper::seek)
}

fn go(
    handle: Option<&mut Handle>,
    (goal, value): (u32, Number),
    budget: Option<&mut u32>,
    way: fn(&mut Stepper<'static, Fixed>, Goal<Fixed>, &mut Budget) -> Outcome<Fixed>,
) -> Status {
    let (goal, handle) = match (goal, handle) {
        (NPL_GOAL_LEAST, Some(handle)) => (Goal::Least, handle),
        (NPL_GOAL_GREATEST, Some(handle)) => (Goal::Greatest, handle),
        (NPL_GOAL_FLOW, Some(handle)) => (Goal::Flow(Fixed::from_bits(value)), handle),
        (NPL_GOAL_PRICE, Some(handle)) => (Goal::Price(Fixed::from_bits(value)), handle),
        _ => return Status::NplErrorArgument,
    };
    match within(budget, |budget| way(&mut handle.stepper, goal, budget)) {
        Outcome::Paused => Status::NplPaused,
        Outcome::Reached => Status::NplOk,
        Outcome::End => Status::NplEnd,
        Outcome::Ray(_) => Status::NplRay,
        Outcome::OutOfRange => Status::NplErrorOverflow,
        Outcome::Infeasible => Status::NplInfeasible,
        Outcome::Unbounded => Status::NplUnbounded,
    }
}

/// Changes a branch's capacity, a source's supply or a sink's demand. Call npl_track next.
#[unsafe(no_mangle)]
pub extern "C" fn npl_set_limit(
    stepper: Option<&mut Handle>,
    edge: EdgeIndex,
    limit: Number,
) -> Status {
    change(stepper, edge, |it, edge| it.set_limit(edge, Limit::Finite(Fixed::from_bits(limit))))
}

/// Makes a capacity, a supply or a demand unlimited. Call npl_track next.
#[unsafe(no_mangle)]
pub extern "C" fn npl_remove_limit(stepper: Option<&mut Handle>, edge: EdgeIndex) -> Status {
    change(stepper, edge, |it, edge| it.set_limit(edge, Limit::Unlimited))
}

/// Changes the least flow of an edge. Call npl_track next. To move a min and its limit both up,
/// change the limit first; to move both down, the min.
#[unsafe(no_mangle)]
pub extern "C" fn npl_set_min(
    stepper: Option<&mut Handle>,
    edge: EdgeIndex,
    min: Number,
) -> Status {
    change(stepper, edge, |it, edge| it.set_min(edge, Fixed::from_bits(min)))
}

/// Changes the cost of a unit on an edge. Call npl_track next.
#[unsafe(no_mangle)]
pub extern "C" fn npl_set_cost(
    stepper: Option<&mut Handle>,
    edge: EdgeIndex,
    cost: Number,
) -> Status {
    change(stepper, edge, |it, edge| it.set_cost(edge, Fixed::from_bits(cost)))
}

fn change(
    handle: Option<&mut Handle>,
    edge: EdgeIndex,
    set: impl FnOnce(&mut Stepper<'static, Fixed>, Edge) -> Result<(), NetworkError>,
) -> Status {
    conclude(|| {
        let handle = given(handle)?;
        let edge = handle.edge(edge)?;
        Ok(set(&mut handle.stepper, edge)?)
    })
}
