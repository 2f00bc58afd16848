//! A plan as bare numbers, whether it was saved or is in memory.

use super::checker::{Checker, Refutation, refuted, require};
use super::flow_claim::FlowClaim;
use super::program::{self, ProgramClaim};
use super::project::{self, ScheduleClaim};
use super::saved::Record;
use super::{Findings, network, no_optimum};
use crate::model::{Body, Model};
use crate::solve::{Plan, Query, Status, Watcher};

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "there is one for each proof")]
pub(super) enum Claim {
    Network(FlowClaim),
    Project(ScheduleClaim),
    Program(ProgramClaim),
}

impl Claim {
    pub(super) fn of(plan: &Plan<'_>) -> Self {
        match plan {
            Plan::Network(plan) => Self::Network(FlowClaim::of(plan)),
            Plan::Project(schedule) => Self::Project(ScheduleClaim::of(schedule)),
            Plan::Program(plan) => Self::Program(ProgramClaim::of(plan)),
        }
    }

    pub(super) fn read(model: &Model, result: &Record<'_>) -> Result<Self, Refutation> {
        match &model.body {
            Body::Network(network) => FlowClaim::read(network, result).map(Self::Network),
            Body::Transport(table) => FlowClaim::read(&table.network, result).map(Self::Network),
            Body::Project(project) => ScheduleClaim::read(project, result).map(Self::Project),
            Body::Program(program) => ProgramClaim::read(program, result).map(Self::Program),
        }
    }
}

/// Proves a solution's status, and its plan if it has one.
pub(super) fn prove(
    model: &Model,
    query: &Query,
    status: Status,
    claim: Option<Claim>,
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Findings {
    let Some(claim) = claim else {
        return no_optimum::prove_without_plan(model, query, status, checker, watcher);
    };
    // A network or a project that falls short gives the nearest plan.
    let optimal = status == Status::Optimal;
    let is_nearest = status == Status::Infeasible && !matches!(claim, Claim::Program(_));
    require(optimal || is_nearest, || {
        format!("the result is said to be {status}, but has a plan")
    })?;
    match (claim, &model.body, model.body.network()) {
        (Claim::Network(claim), _, Some(network)) => {
            network::prove_plan(network, &claim, query, optimal, checker, watcher)
        }
        (Claim::Project(claim), Body::Project(project), _) => {
            project::prove_plan(project, claim, query, optimal, checker)
        }
        (Claim::Program(claim), Body::Program(program), _) => {
            program::prove_plan(program, &claim, query, checker)
        }
        _ => Err(refuted(format!("the plan is not of a {}", model.kind()), None)),
    }
}
