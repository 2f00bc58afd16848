//! Reading the plan in hand.

use core::mem::MaybeUninit;

use npl_core::network::{NodeId, Plan};

use super::model::EdgeIndex;
use super::stepper::Handle;
use crate::number::{Fixed, Number, total};
use crate::status::{Status, answer};

fn read<T>(
    handle: Option<&Handle>,
    result: Option<&mut MaybeUninit<T>>,
    value: impl FnOnce(&Handle, Plan<'_, Fixed>) -> Result<T, Status>,
) -> Status {
    answer(handle, result, |handle| {
        value(handle, handle.stepper.plan().ok_or(Status::NplErrorNoPlan)?)
    })
}

/// What all sources give and all sinks take. Like every reader below, it gives
/// NPL_OK only while the plan is feasible, and the cheapest for its total flow.
#[unsafe(no_mangle)]
pub extern "C" fn npl_total_flow(
    stepper: Option<&Handle>,
    flow: Option<&mut MaybeUninit<Number>>,
) -> Status {
    read(stepper, flow, |_, plan| Ok(plan.total_flow().to_bits()))
}

/// The flow on a branch, from a source or to a sink.
#[unsafe(no_mangle)]
pub extern "C" fn npl_flow(
    stepper: Option<&Handle>,
    edge: EdgeIndex,
    flow: Option<&mut MaybeUninit<Number>>,
) -> Status {
    read(stepper, flow, |handle, plan| Ok(plan.flow(handle.edge(edge)?).to_bits()))
}

/// A node's price. After npl_seek, it is the cost of one more unit delivered there.
#[unsafe(no_mangle)]
pub extern "C" fn npl_price(
    stepper: Option<&Handle>,
    node: u32,
    price: Option<&mut MaybeUninit<Number>>,
) -> Status {
    read(stepper, price, |handle, plan| {
        let price = (node < handle.stepper.network().node_count())
            .then(|| plan.price(NodeId(node)).to_bits());
        price.ok_or(Status::NplErrorIndex)
    })
}

/// A slope of the cost curve at the plan's flow. After npl_seek, it is the cost of the next unit.
#[unsafe(no_mangle)]
pub extern "C" fn npl_marginal_price(
    stepper: Option<&Handle>,
    price: Option<&mut MaybeUninit<Number>>,
) -> Status {
    read(stepper, price, |_, plan| Ok(plan.marginal_price().to_bits()))
}

/// The total cost, exactly. It has the fraction bits of an amount and those of
/// a price: 32 for I16F16. This takes a pass over the edges.
#[unsafe(no_mangle)]
pub extern "C" fn npl_cost(
    stepper: Option<&Handle>,
    cost: Option<&mut MaybeUninit<i64>>,
) -> Status {
    read(stepper, cost, |_, plan| total(plan.cost()))
}
