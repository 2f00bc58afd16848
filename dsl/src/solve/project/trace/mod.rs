//! Kelley and Fulkerson's method (§4.1), Iri's (§4.2) and that for many sources (§6), step by step.
//!
//! They are the network methods at work on the dual. Each step is read back
//! in the terms of §4, told, and then forgotten.

mod record;
mod step;
mod terms;

use std::ops::ControlFlow;

use npl_core::Limit::Unlimited;
use npl_core::network::{Direction, Goal};
use npl_core::paper;

use self::record::Recorder;
use super::dual::Dual;
use super::explain::halted;
use super::passes::Passes;
use crate::base::{Diagnostic, Exact};
use crate::model::project::Project;
use crate::solve::engine::{Problem, Run, Solver, with_run};
use crate::solve::{Method, Outcome, Query, SLICE, Status, Watcher};

pub use step::{Action, ActivityState, Limit, NodeLabel, Start, Step, Term};

/// Kelley and Fulkerson's method, or Iri's, on a project, ready to run.
#[derive(Debug)]
pub struct Trace<'a> {
    project: &'a Project,
    query: &'a Query,
    method: Method,
}

impl<'a> Trace<'a> {
    pub(crate) fn new(project: &'a Project, query: &'a Query) -> Result<Self, Diagnostic> {
        project.target(query)?;
        let method =
            if query.method == Method::Auto { Method::FordFulkerson } else { query.method };
        Ok(Self { project, query, method })
    }

    /// Kelley and Fulkerson's labelling, unless another method was asked for.
    #[must_use]
    pub fn method(&self) -> Method {
        self.method
    }

    /// Tells each step, until `listener` breaks. Where the query fixes a place, the last
    /// step is the first that reaches or passes it.
    ///
    /// # Errors
    /// If the numbers are too large.
    pub fn run(
        &self,
        mut listener: impl FnMut(Step<'_>) -> ControlFlow<()>,
    ) -> Result<Outcome, Diagnostic> {
        let listener = &mut |step: Step<'_>| listener(step).is_continue();
        self.project.trace(self.query, &mut self.query.watcher(), listener)
    }
}

impl Project {
    pub(super) fn trace(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
        listener: &mut dyn FnMut(Step<'_>) -> bool,
    ) -> Result<Outcome, Diagnostic> {
        let method = match query.method {
            Method::Iri => paper::Method::Iri,
            Method::ManySources => paper::Method::CheapestSources,
            _ => paper::Method::FordFulkerson,
        };
        let passes = Passes::new(self);
        let (outcome, until) = if query.at.is_empty() && query.supply.is_empty() {
            (self.missed_deadline(&passes).unwrap_or_else(Outcome::optimal), None)
        } else {
            let fast = Query { method: Method::Auto, ..query.clone() };
            let solution = self.solve(&fast, watcher)?;
            (solution.outcome, solution.plan.map(|schedule| schedule.at))
        };
        if outcome.status != Status::Optimal && until.is_none() {
            return Ok(outcome);
        }
        let dual = Dual::whole(self);
        let dual =
            if query.method == Method::ManySources { dual.with_many_sources() } else { dual };
        with_run(&Problem::of(&dual.graph), Method::Auto, watcher, |run| {
            if let Err(halt) = run.seek(Goal::Least) {
                return halted(halt);
            }
            let mut recorder = Recorder::new(&dual, method, run);
            let (is_done, steps) = run.with_solver(method, |solver, run| {
                let is_done = follow(solver, run, &mut recorder, until.as_ref(), listener);
                (is_done, solver.steps())
            });
            let outcome = match (is_done, &until) {
                (true, Some(_)) => outcome,
                (true, None) => run.complete(outcome),
                _ => run
                    .complete(Outcome::stopped(format_args!("the first {steps} steps are given"))),
            };
            Outcome { steps, ..outcome }
        })
    }
}

/// Whether the trace came to its end.
fn follow(
    solver: &mut Solver<'_>,
    run: &mut Run<'_>,
    recorder: &mut Recorder<'_>,
    until: Option<&Exact>,
    listener: &mut dyn FnMut(Step<'_>) -> bool,
) -> bool {
    let mut next = recorder.start(solver);
    loop {
        if let Some(mut step) = next {
            step.limits.sort_by_key(|limit| limit.rule);
            let is_last =
                step.action == Action::Shortest || until.is_some_and(|until| step.at <= *until);
            if !listener(step) || is_last {
                return is_last;
            }
        }
        if run.ask_watcher().is_err() {
            return false;
        }
        let proposal = solver.propose(Direction::Up, Unlimited, &mut { SLICE });
        next = recorder.take(solver, proposal);
    }
}
