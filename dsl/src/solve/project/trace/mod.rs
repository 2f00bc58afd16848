//! Kelley and Fulkerson's method (§4.1) and Iri's (§4.2), step by step.
//!
//! Both are the network methods of §3 at work on the dual. Each step is read back
//! in the terms of §4, told, and then forgotten.

mod record;
mod step;
mod terms;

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

pub use step::{Action, Job, Limit, Step, Term};

impl Project {
    /// The method that a trace shows: Kelley and Fulkerson's, unless Iri's is asked for.
    ///
    /// # Errors
    /// If the method, or the place asked for, does not suit a project.
    pub fn traced_method(&self, query: &Query) -> Result<Method, Diagnostic> {
        self.target(query)?;
        Ok(match super::solve::method(query)? {
            Method::Auto => Method::FordFulkerson,
            method => method,
        })
    }

    /// Tells each step to `listener`, which answers whether to go on. With `--at`, the
    /// last step is the first that reaches or passes that place.
    ///
    /// # Errors
    /// If the query does not suit a project, or the numbers do not fit 128 bits.
    pub fn trace(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
        listener: &mut dyn FnMut(Step<'_>) -> bool,
    ) -> Result<Outcome, Diagnostic> {
        let method = match self.traced_method(query)? {
            Method::Iri => paper::Method::Iri,
            _ => paper::Method::FordFulkerson,
        };
        let passes = Passes::new(self);
        let (outcome, until) = if query.at.is_empty() && query.supply.is_empty() {
            (self.missed_deadline(&passes).unwrap_or_else(Outcome::optimal), None)
        } else {
            let fast = Query { method: Method::Auto, ..query.clone() };
            let solution = self.solve(&fast, watcher)?;
            (solution.outcome, solution.schedule.map(|schedule| schedule.at))
        };
        if outcome.status != Status::Optimal && until.is_none() {
            return Ok(outcome);
        }
        let dual = Dual::whole(self);
        with_run(&Problem::of(&dual.graph), Method::Auto, watcher, |run| {
            if let Err(halt) = run.seek(Goal::Least) {
                return halted(halt);
            }
            let mut recorder = Recorder::new(&dual, method, run);
            let (is_done, steps) = run.with_solver(method, |solver, run| {
                let is_done = travel(solver, run, &mut recorder, until.as_ref(), listener);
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
fn travel(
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
