//! One of the paper's methods on a network, step by step. Each step is told and then forgotten.

mod notation;
mod potentials;
mod record;
mod step;

use std::ops::ControlFlow;

use npl_core::Limit::{Finite, Unlimited};
use npl_core::fixed::types::I128F0;
use npl_core::network::{Direction, Goal};
use npl_core::paper::{self, Proposal};

use self::notation::Notation;
use self::record::Recorder;
use super::solve::{NoPlan, Search};
use crate::base::{Diagnostic, Entry, Exact};
use crate::model::network::{Edges, Network};
use crate::solve::engine::{Arrival, Problem, Rounding, Run, Solver, paper_method, with_run};
use crate::solve::{Method, Outcome, Query, SLICE, Watcher};

pub use crate::solve::theta_matrix::ThetaMatrix;
pub use step::{Action, Flow, Hop, Label, Limit, Margin, Path, Potential, Setup, Step};

/// One of the paper's methods on a network or a transport table, ready to run.
#[derive(Debug)]
pub struct Trace<'a> {
    pub(crate) network: &'a Network,
    pub(crate) query: &'a Query,
}

impl Trace<'_> {
    /// Tells the start, each step, and how the method ends, until `listener` breaks.
    /// Where the query fixes a place or outputs, it stops at that plan.
    ///
    /// # Errors
    /// If the query does not suit a network, or the numbers are too large.
    pub fn run(
        &self,
        mut listener: impl FnMut(&Setup, Step) -> ControlFlow<()>,
    ) -> Result<Outcome, Diagnostic> {
        let listener = &mut |setup: &Setup, step| listener(setup, step).is_continue();
        self.network.trace(self.query, &mut self.query.watcher(), listener)
    }
}

/// Where a trace is going, which the fast engine finds beforehand.
struct Target {
    sources: Edges,
    sinks: Edges,
    /// The last flow, unless the curve ends in a ray.
    last: Option<Exact>,
    /// Whether the trace stops there, and does not go on to show that no more can be sent.
    is_asked: bool,
    outcome: Outcome,
}

impl Network {
    fn trace(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
        listener: &mut dyn FnMut(&Setup, Step) -> bool,
    ) -> Result<Outcome, Diagnostic> {
        let target = if query.at.is_empty() && query.supply.is_empty() {
            self.along_the_curve(watcher)
        } else {
            self.to_a_plan(query, watcher)
        };
        let target = match target {
            Ok(target) => target,
            Err(no_plan) => return no_plan.outcome(),
        };
        let exhausts = target.exhausts();
        let method = match query.method {
            Method::Auto if exhausts && !query.supply.is_empty() => Method::ManySources,
            Method::Auto => Method::Iri,
            method => method,
        };
        let problem = Problem {
            sources: &target.sources,
            sinks: &target.sinks,
            flows: target.last.iter().cloned().collect(),
            ..Problem::of(&self.graph)
        };
        let notation = Notation::of(self);
        let setup = Setup {
            method,
            is_chosen: query.method == Method::Auto,
            keeps_to_curve: !(exhausts && method == Method::ManySources),
            is_prepared: !problem.starts_empty(),
            origin: notation.origin.clone(),
            destination: notation.destination.clone(),
        };
        let core_method = match paper_method(method)? {
            Some(method) if setup.keeps_to_curve => method,
            _ => paper::Method::ManySources,
        };
        with_run(&problem, Method::Auto, watcher, |run| {
            let mut tell = |step| listener(&setup, step);
            let steps = run.seek(Goal::Least).map(|_| {
                run.with_solver(core_method, |solver, run| {
                    let recorder = Recorder::new(&notation, method, run);
                    (target.follow(solver, run, &recorder, &mut tell), solver.steps())
                })
            });
            match steps {
                Ok((true, steps)) => Outcome { steps, ..target.outcome.clone() },
                Ok((false, steps)) => Outcome {
                    steps,
                    ..Outcome::stopped(format_args!("the first {steps} steps are given"))
                },
                Err(halt) => self.explain(halt, &problem),
            }
        })
    }

    fn along_the_curve(&self, watcher: Watcher<'_>) -> Result<Target, NoPlan> {
        let problem = Problem::of(&self.graph);
        with_run(&problem, Method::Auto, watcher, |run| {
            let arrival = run.seek(Goal::Greatest).map_err(|halt| self.explain(halt, &problem))?;
            let last = matches!(arrival, Arrival::Reached).then(|| run.total_flow());
            let mut outcome = run.complete(Outcome::optimal());
            let shortfall = last.as_ref().and_then(|_| self.shortfall(run));
            outcome.notes.extend(shortfall.map(Diagnostic::into_warning));
            Ok(Target {
                sources: self.graph.sources.clone(),
                sinks: self.graph.sinks.clone(),
                last,
                is_asked: false,
                outcome,
            })
        })?
    }

    fn to_a_plan(&self, query: &Query, watcher: Watcher<'_>) -> Result<Target, NoPlan> {
        let mut search = Search::new(self, &query.supply, Method::Auto, watcher)?;
        let solution = search.find(query)?;
        let Some(plan) = solution.plan else {
            return Err(solution.outcome.into());
        };
        let mut sources = search.pinned.sources.clone();
        if search.pinned.is_complete() {
            // As in §7, the outputs start from nothing and rise to those asked for.
            sources.min = (0..sources.len()).map(|_| Entry::Whole(0)).collect();
        }
        Ok(Target {
            sources,
            sinks: search.sinks,
            last: Some(plan.at),
            is_asked: true,
            outcome: solution.outcome,
        })
    }
}

impl Target {
    /// If every source ends up giving all it has, the way there need not keep to the curve.
    fn exhausts(&self) -> bool {
        self.last.is_some() && self.last == self.sources.total_limit()
    }

    /// Whether the trace came to its end.
    fn follow(
        &self,
        solver: &mut Solver<'_>,
        run: &mut Run<'_>,
        recorder: &Recorder<'_>,
        tell: &mut dyn FnMut(Step) -> bool,
    ) -> bool {
        let until = self.last.as_ref().filter(|_| self.is_asked && !self.exhausts());
        let until = until.map(|flow| run.scales.amount.whole(flow, Rounding::Down));
        let mut goes_on = tell(recorder.start(solver));
        while goes_on && run.ask_watcher().is_ok() {
            let left = until.map(|until| I128F0::from_bits(until) - solver.total_flow());
            if left.is_some_and(|left| left <= 0) {
                return true;
            }
            let most = left.map_or(Unlimited, Finite);
            let proposal = solver.propose(Direction::Up, most, &mut { SLICE });
            let Some(step) = recorder.step(solver, proposal, left) else {
                continue;
            };
            solver.accept();
            goes_on = tell(step);
            if matches!(proposal, Proposal::End | Proposal::Ray(_)) {
                return true;
            }
        }
        false
    }
}
