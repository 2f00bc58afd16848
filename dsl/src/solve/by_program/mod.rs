//! Answers by way of the general program, in the form of the model's own kind.

mod curve;
mod flows;
mod schedule;

pub(super) use curve::{axes, curve};

use self::curve::whole_curve;
use super::network::NetworkPlan;
use super::program::solve;
use super::{At, Point, PriceRange, Query, Solution, Status, Watcher};
use crate::base::{Diagnostic, Exact};
use crate::model::Model;
use crate::model::network::Network;

/// Where the flow that is asked for is impossible, the plan is for the nearest that is possible.
pub(super) fn flows<'m>(
    model: &Model,
    network: &'m Network,
    query: &Query,
    watcher: Watcher<'_>,
) -> Result<Solution<NetworkPlan<'m>>, Diagnostic> {
    let Solution { mut outcome, mut plan } = solve(model, query, watcher)?;
    if plan.is_none() && outcome.status != Status::Infeasible {
        return Ok(Solution { outcome, plan: None });
    }
    let (curve, along) = whole_curve(model, query.method, watcher)?;
    let (Some(first), Some(last), Status::Optimal) = (curve.first(), curve.last(), along.status)
    else {
        let outcome = if outcome.status == Status::Infeasible { outcome } else { along };
        return Ok(Solution { outcome, plan: None });
    };
    outcome.absorb(along);
    if plan.is_none() {
        let is_below = matches!(query.at.first(), Some((_, At::Value(flow))) if *flow < first.at);
        let end = if is_below { first } else { last };
        let at = vec![("flow".to_owned(), At::Value(end.at.clone()))];
        let nearest = solve(model, &Query { at, ..query.clone() }, watcher)?;
        outcome.absorb(nearest.outcome);
        plan = nearest.plan;
    }
    let plan = plan.map(|plan| {
        let flow = plan.variables.last().map(|total| total.value.clone()).unwrap_or_default();
        NetworkPlan::from_program(network, plan, price_ranges(&curve, &flow))
    });
    Ok(Solution { outcome, plan })
}

/// The segments below and above a place on a curve.
fn price_ranges(curve: &[Point], at: &Exact) -> [Option<PriceRange>; 2] {
    let (before, up_to) = (
        curve.partition_point(|point| point.at < *at),
        curve.partition_point(|point| point.at <= *at),
    );
    let stretch = |start: usize, until: usize| {
        let price = curve.get(start)?.slope.clone()?;
        Some(PriceRange { price, until: curve.get(until).map(|point| point.at.clone()) })
    };
    [
        before.checked_sub(1).and_then(|start| stretch(start, start)),
        up_to.checked_sub(1).and_then(|start| stretch(start, up_to)),
    ]
}
