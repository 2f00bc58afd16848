//! One of the paper's methods on a network, step by step. Each step is told and then forgotten.

mod notation;
mod potentials;
mod record;
mod step;

use npl_core::Limit::{Finite, Unlimited};
use npl_core::fixed::types::I128F0;
use npl_core::network::{Direction, Goal};
use npl_core::paper::{self, Proposal};

use self::notation::Notation;
use self::record::Recorder;
use super::solve::Search;
use crate::base::{Diagnostic, Entry, Exact};
use crate::model::network::{Edges, Network};
use crate::solve::engine::{Arrival, Problem, Rounding, Run, Solver, paper_method, with_run};
use crate::solve::{Method, Outcome, Query, SLICE, Watcher};

pub use step::{Action, Course, Flow, Hop, Label, Limit, Margin, Path, Potential, Step};

/// Is told each step, and answers whether to go on.
pub type Listener<'a> = &'a mut dyn FnMut(&Course, Step) -> bool;

/// Where a trace is going, which the fast engine finds beforehand.
struct Journey {
    sources: Edges,
    sinks: Edges,
    /// The last flow, unless the curve ends in a ray.
    last: Option<Exact>,
    /// Whether the trace stops there, and does not go on to show that no more can be sent.
    is_asked: bool,
    outcome: Outcome,
}

/// The inner error is an answer: there is no plan to go to.
type Planned = Result<Result<Journey, Box<Outcome>>, Diagnostic>;

impl Network {
    /// Tells the start, each step, and how the method ends. With `--at` or `--supply` it stops at that plan.
    ///
    /// # Errors
    /// If the query does not suit a network, or the numbers do not fit 128 bits.
    pub fn trace(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
        listener: Listener<'_>,
    ) -> Result<Outcome, Diagnostic> {
        let journey = if query.at.is_empty() && query.supply.is_empty() {
            self.along_the_curve(watcher)?
        } else {
            self.to_a_plan(query, watcher)?
        };
        let journey = match journey {
            Ok(journey) => journey,
            Err(outcome) => return Ok(*outcome),
        };
        let exhausts = journey.exhausts();
        let method = match query.method {
            Method::Auto if exhausts && !query.supply.is_empty() => Method::ManySources,
            Method::Auto => Method::Iri,
            method => method,
        };
        let problem = Problem {
            sources: &journey.sources,
            sinks: &journey.sinks,
            flows: journey.last.iter().cloned().collect(),
            ..Problem::of(&self.graph)
        };
        let notation = Notation::of(self);
        let course = Course {
            method,
            is_chosen: query.method == Method::Auto,
            keeps_to_curve: !(exhausts && method == Method::ManySources),
            is_prepared: !problem.starts_empty(),
            origin: notation.origin.clone(),
            destination: notation.destination.clone(),
        };
        let core_method = match paper_method(method)? {
            Some(method) if course.keeps_to_curve => method,
            _ => paper::Method::ManySources,
        };
        with_run(&problem, Method::Auto, watcher, |run| {
            let mut tell = |step| listener(&course, step);
            let steps = run.seek(Goal::Least).map(|_| {
                run.with_solver(core_method, |solver, run| {
                    let recorder = Recorder::new(&notation, method, run);
                    journey.travel(solver, run, &recorder, &mut tell)
                })
            });
            match steps {
                Ok(Ok(steps)) => Outcome { steps, ..journey.outcome.clone() },
                Ok(Err(steps)) => Outcome {
                    steps,
                    ..Outcome::stopped(format_args!("the first {steps} steps are given"))
                },
                Err(halt) => self.explain(halt, &problem),
            }
        })
    }

    fn along_the_curve(&self, watcher: Watcher<'_>) -> Planned {
        let problem = Problem::of(&self.graph);
        with_run(&problem, Method::Auto, watcher, |run| {
            let arrival =
                run.seek(Goal::Greatest).map_err(|halt| Box::new(self.explain(halt, &problem)))?;
            let last = matches!(arrival, Arrival::Reached).then(|| run.total_flow());
            let mut outcome = run.complete(Outcome::optimal());
            let shortfall = last.as_ref().and_then(|_| self.shortfall(run));
            outcome.notes.extend(shortfall.map(Diagnostic::into_warning));
            Ok(Journey {
                sources: self.graph.sources.clone(),
                sinks: self.graph.sinks.clone(),
                last,
                is_asked: false,
                outcome,
            })
        })
    }

    fn to_a_plan(&self, query: &Query, watcher: Watcher<'_>) -> Planned {
        let mut search = match Search::new(self, &query.supply, Method::Auto, watcher)? {
            Ok(search) => search,
            Err(outcome) => return Ok(Err(outcome.into())),
        };
        let solution = search.find(query)?;
        let Some(plan) = solution.plan else {
            return Ok(Err(solution.outcome.into()));
        };
        let mut sources = search.pinned.sources.clone();
        if search.pinned.is_complete() {
            // As in §7, the outputs start from nothing and rise to those asked for.
            sources.min = (0..sources.len()).map(|_| Entry::Whole(0)).collect();
        }
        Ok(Ok(Journey {
            sources,
            sinks: search.sinks,
            last: Some(plan.at),
            is_asked: true,
            outcome: solution.outcome,
        }))
    }
}

impl Journey {
    /// If every source ends up giving all it has, the way there need not keep to the curve.
    fn exhausts(&self) -> bool {
        self.last.is_some() && self.last == self.sources.total_limit()
    }

    /// The number of steps taken: as an error if they were cut short.
    fn travel(
        &self,
        solver: &mut Solver<'_>,
        run: &mut Run<'_>,
        recorder: &Recorder<'_>,
        tell: &mut dyn FnMut(Step) -> bool,
    ) -> Result<u64, u64> {
        let until = self.last.as_ref().filter(|_| self.is_asked && !self.exhausts());
        let until = until.map(|flow| run.scales.amount.whole(flow, Rounding::Down));
        let mut goes_on = tell(recorder.start(solver));
        while goes_on && run.ask_watcher().is_ok() {
            let left = until.map(|until| I128F0::from_bits(until) - solver.total_flow());
            if left.is_some_and(|left| left <= 0) {
                return Ok(solver.steps());
            }
            let most = left.map_or(Unlimited, Finite);
            let proposal = solver.propose(Direction::Up, most, &mut { SLICE });
            let Some(step) = recorder.step(solver, proposal, left) else {
                continue;
            };
            solver.accept();
            goes_on = tell(step);
            if matches!(proposal, Proposal::End | Proposal::Ray(_)) {
                return Ok(solver.steps());
            }
        }
        Err(solver.steps())
    }
}
