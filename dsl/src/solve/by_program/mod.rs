//! Answers by way of the general program, in the form of the model's own kind.

mod curve;
mod flows;
mod schedule;

pub(super) use curve::{axes, curve};

use self::curve::whole_curve;
use super::network::NetworkPlan;
use super::program::{Exactness, solve};
use super::translate::Posed;
use super::{At, Query, Solution, Status, Watcher};
use crate::base::Diagnostic;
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
    if outcome.status == Status::Infeasible {
        let (curve, along) = whole_curve(model, query, watcher)?;
        let (Some(first), Some(last), Status::Optimal) =
            (curve.first(), curve.last(), along.status)
        else {
            return Ok(Solution { outcome, plan: None });
        };
        let is_below = matches!(query.at.first(), Some((_, At::Value(flow))) if *flow < first.at);
        let end = if is_below { first } else { last };
        let at = vec![("flow".to_owned(), At::Value(end.at.clone()))];
        let nearest = solve(model, &Query { at, ..query.clone() }, watcher)?;
        outcome.absorb(nearest.outcome);
        plan = nearest.plan;
    }
    let Some(plan) = plan else { return Ok(Solution { outcome, plan: None }) };
    let flow = plan.variables.last().map(|total| total.value.clone()).unwrap_or_default();
    let posed = Posed::along_one(model, &Query::default())?;
    let (sides, along) = posed.beside(&flow, Exactness::of(model, query), watcher);
    outcome.absorb(along);
    Ok(Solution { outcome, plan: Some(NetworkPlan::from_program(network, plan, sides)) })
}
