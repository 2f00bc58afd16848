//! The answer to `solve` by way of the general program, in the form of the model's own kind.

mod curve;
mod flows;
mod schedule;

pub(super) use curve::{axes, curve};

use self::curve::whole_curve;
use super::network::{self, Stretch};
use super::program::{Solution, solve};
use super::{At, Outcome, Point, Query, Status, Watcher, project, usage};
use crate::base::{Diagnostic, Exact};
use crate::model::network::Network;
use crate::model::{Body, Model};

/// One plan.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each run")]
pub enum Answer<'m> {
    /// Of a program.
    Program(Solution),
    /// Of a network or a transport table.
    Network(network::Solution<'m>),
    /// Of a project.
    Project(project::Solution<'m>),
}

/// The optimum that the query asks for.
///
/// # Errors
/// If the query does not suit the model.
pub fn answer<'m>(
    model: &'m Model,
    query: &Query,
    watcher: Watcher<'_>,
) -> Result<Answer<'m>, Diagnostic> {
    if query.vary.is_some() {
        return Err(
            usage("`--vary` makes a curve, not one plan").hint("choose one value with `--set`")
        );
    }
    Ok(match &model.body {
        Body::Program(_) => Answer::Program(solve(model, query, watcher)?),
        Body::Network(network) => Answer::Network(flows(model, network, query, watcher)?),
        Body::Transport(table) => Answer::Network(flows(model, &table.network, query, watcher)?),
        Body::Project(project) => Answer::Project(project.solve_as_program(model, query, watcher)?),
    })
}

/// Where the flow that is asked for is impossible, the plan is for the nearest that is possible.
fn flows<'m>(
    model: &Model,
    network: &'m Network,
    query: &Query,
    watcher: Watcher<'_>,
) -> Result<network::Solution<'m>, Diagnostic> {
    let Solution { mut outcome, mut plan } = solve(model, query, watcher)?;
    if plan.is_none() && outcome.status != Status::Infeasible {
        return Ok(network::Solution { outcome, plan: None });
    }
    let (curve, along) = whole_curve(model, query.method, watcher)?;
    let (Some(first), Some(last), Status::Optimal) = (curve.first(), curve.last(), along.status)
    else {
        let outcome = if outcome.status == Status::Infeasible { outcome } else { along };
        return Ok(network::Solution { outcome, plan: None });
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
        network::Plan::from_program(network, plan, stretches(&curve, &flow))
    });
    Ok(network::Solution { outcome, plan })
}

impl Outcome {
    /// Takes in how a further part of the work went.
    pub(crate) fn absorb(&mut self, part: Self) {
        if self.exact && !part.exact {
            self.notes.extend(part.notes);
        }
        self.exact &= part.exact;
        self.steps += part.steps;
        if part.status != Status::Optimal {
            (self.status, self.reason) = (part.status, part.reason);
        }
    }
}

/// The segments below and above a place on a curve.
fn stretches(curve: &[Point], at: &Exact) -> [Option<Stretch>; 2] {
    let (before, up_to) = (
        curve.partition_point(|point| point.at < *at),
        curve.partition_point(|point| point.at <= *at),
    );
    let stretch = |start: usize, until: usize| {
        let price = curve.get(start)?.slope.clone()?;
        Some(Stretch { price, until: curve.get(until).map(|point| point.at.clone()) })
    };
    [
        before.checked_sub(1).and_then(|start| stretch(start, start)),
        up_to.checked_sub(1).and_then(|start| stretch(start, up_to)),
    ]
}
