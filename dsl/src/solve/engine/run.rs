//! One solver at work on one problem, asked and answering in exact numbers.

use npl_core::network::Method::Parametric;
use npl_core::network::{
    self as core, Change, Crossing, Direction, Edge, Goal, Network, NodeId, Step,
};
use npl_core::paper;

use super::lower::{Problem, Scales, Task, Whole, lower, lower_widest};
use super::paper::{Solver, take_over, with_method, with_storage};
use super::scale::Rounding;
use super::{Engine, stepper};
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, text, usage};
use crate::solve::{Method, Outcome, SLICE, Watcher};

/// Why there is no plan.
pub(crate) enum Halt {
    /// The watcher said so.
    Stopped,
    /// The mins force more into a set of nodes than can leave it, over these edges.
    Infeasible(Vec<(Edge, Crossing)>),
    /// This cycle is unlimited, and its cost negative.
    Unbounded(Vec<Edge>),
}

/// Where a step led.
pub(crate) enum Stride {
    Segment {
        end: Exact,
        price: Exact,
    },
    /// The curve goes on for ever at this price. The plan did not move.
    Ray(Exact),
    End,
}

/// Where seeking led. In each case there is an optimal plan.
pub(crate) enum Arrival {
    Reached,
    /// The flow asked for is off the curve, and the plan is at the nearer end.
    End,
    /// The goal is infinitely far along this path, and the plan is where that begins.
    Ray(Vec<Edge>),
}

pub(crate) struct Run<'a> {
    pub(crate) problem: &'a Problem<'a>,
    pub(crate) scales: &'a Scales,
    /// The edges that reached or left a bound in the last step, in order.
    pub(crate) changes: Vec<Change>,
    /// The total flow at which the work will be done, if known, to tell progress by.
    pub(crate) horizon: Option<Exact>,
    /// Whether the first seek goes to its goal without walking the curve.
    pub(crate) is_direct: bool,
    engine: &'a mut dyn Engine,
    watcher: Watcher<'a>,
}

/// The paper's method that walks the curve for a `--method`; `None` for the stepper.
pub(crate) fn paper_method(method: Method) -> Result<Option<paper::Method>, Diagnostic> {
    match method {
        Method::Auto => Ok(None),
        Method::FordFulkerson => Ok(Some(paper::Method::FordFulkerson)),
        Method::Iri => Ok(Some(paper::Method::Iri)),
        Method::ManySources => Ok(Some(paper::Method::CheapestSources)),
        Method::PrimalDual | Method::Double => {
            let message = text![Control::Method.with(method.name()), " does not suit this model"];
            Err(usage(message).hint(text!["leave ", Control::Method, " out"]))
        }
    }
}

/// Lowers the problem, and lets `work` drive the method's solver on it.
pub(crate) fn with_run<R>(
    problem: &Problem<'_>,
    method: Method,
    watcher: Watcher<'_>,
    work: impl FnOnce(&mut Run<'_>) -> R,
) -> Result<R, Diagnostic> {
    struct Start<'w>(Option<Goal<i128>>, &'w mut dyn FnMut(&mut dyn Engine, bool));
    impl Task for Start<'_> {
        type Output = ();
        fn run<N: Whole>(self, network: Network<'_, N>) {
            let point = self.0.and_then(stepper::narrowed);
            let method = point.map_or(Parametric, |goal| core::Method::suited_to(&network, goal));
            stepper::with_stepper(network, method, |engine| self.1(engine, method != Parametric));
        }
    }
    let method = paper_method(method)?;
    let scales = Scales::fit(problem)?;
    let (mut work, mut result) = (Some(work), None);
    let mut drive = |engine: &mut dyn Engine, is_direct| {
        let mut run = Run {
            problem,
            scales: &scales,
            changes: Vec::new(),
            horizon: None,
            is_direct,
            engine,
            watcher: &mut *watcher,
        };
        result = work.take().map(|work| work(&mut run));
    };
    match method {
        None => {
            lower(problem, &scales, Start(problem.point.map(|goal| scales.goal(goal)), &mut drive))?
        }
        Some(method) => lower_widest(problem, &scales, |network| {
            stepper::with_stepper(network, Parametric, |it| {
                with_method(network, method, it, &mut |it: &mut dyn Engine| drive(it, false))
            });
        })?,
    }
    Ok(result.expect("a problem that is lowered is run"))
}

impl Run<'_> {
    /// Lends `work` one of the paper's solvers, which holds a copy of the plan in hand.
    pub(crate) fn with_solver<R>(
        &mut self,
        method: paper::Method,
        work: impl FnOnce(&mut Solver<'_>, &mut Self) -> R,
    ) -> R {
        let result = lower_widest(self.problem, self.scales, |network| {
            with_storage(&network, |storage| {
                work(&mut take_over(self.engine, network, method, storage), self)
            })
        });
        result.expect("a problem that is being run fits 128 bits")
    }

    pub(crate) fn ask_watcher(&mut self) -> Result<(), Halt> {
        let done = self.horizon.as_ref().and_then(|horizon| self.total_flow().checked_div(horizon));
        if (self.watcher)(done.map(|done| done.to_f64())) { Ok(()) } else { Err(Halt::Stopped) }
    }

    /// Moves to the next breakpoint; the first step starts from the least feasible flow.
    pub(crate) fn step(&mut self, direction: Direction) -> Result<Stride, Halt> {
        self.changes.clear();
        loop {
            self.ask_watcher()?;
            return match self.engine.step(direction, &mut { SLICE }, &mut self.changes) {
                Ok((end, price)) => Ok(Stride::Segment {
                    end: self.scales.amount.exact(end),
                    price: self.scales.price.exact(price),
                }),
                Err(Step::Paused) => continue,
                Err(Step::Ray(price)) => Ok(Stride::Ray(self.scales.price.exact(price))),
                Err(Step::Infeasible) => Err(Halt::Infeasible(self.engine.obstacle())),
                Err(Step::Unbounded) => Err(Halt::Unbounded(self.engine.walk())),
                Err(Step::End | Step::Segment(_)) => Ok(Stride::End),
            };
        }
    }

    /// Goes to a goal. Its flow or price must be one that the problem lists.
    pub(crate) fn seek(&mut self, goal: Goal<&Exact>) -> Result<Arrival, Halt> {
        let goal = self.scales.goal(goal);
        loop {
            self.ask_watcher()?;
            return match self.engine.seek(goal, &mut { SLICE }) {
                core::Outcome::Paused => continue,
                core::Outcome::Reached => Ok(Arrival::Reached),
                core::Outcome::End => Ok(Arrival::End),
                core::Outcome::Ray(_) => Ok(Arrival::Ray(self.engine.walk())),
                core::Outcome::Infeasible => Err(Halt::Infeasible(self.engine.obstacle())),
                core::Outcome::Unbounded => Err(Halt::Unbounded(self.engine.walk())),
                core::Outcome::OutOfRange => {
                    unreachable!("the format was chosen to hold the problem's goals")
                }
            };
        }
    }

    /// After a [`Stride::Ray`], the path that it takes.
    pub(crate) fn ray(&self) -> Vec<Edge> {
        self.engine.walk()
    }

    pub(crate) fn total_flow(&self) -> Exact {
        self.scales.amount.exact(self.engine.total_flow())
    }

    /// In units of the amount scale.
    pub(crate) fn whole_flow(&self, edge: Edge) -> i128 {
        self.engine.flow(edge)
    }

    /// In units of the price scale.
    pub(crate) fn whole_price(&self, node: u32) -> i128 {
        self.engine.price(NodeId(node))
    }

    /// Whether an edge's flow can rise, and whether it can fall, between its bounds as they were lowered.
    pub(crate) fn slack(&self, edge: Edge) -> (bool, bool) {
        let ((edges, index), scale, flow) =
            (self.problem.locate(edge), &self.scales.amount, self.whole_flow(edge));
        let rounding = if matches!(edge, Edge::Sink(_)) { Rounding::Down } else { Rounding::Up };
        let rises = scale.entry(&edges.limit, index, rounding).is_none_or(|limit| flow < limit);
        (rises, Some(flow) > scale.entry(&edges.min, index, Rounding::Down))
    }

    /// The plan's cost. This takes a pass over the edges.
    pub(crate) fn cost(&self) -> Exact {
        let flows =
            self.problem.edges().map(|edge| (self.problem.locate(edge), self.whole_flow(edge)));
        let costs = flows
            .filter(|&(_, flow)| flow != 0)
            .map(|((edges, index), flow)| edges.cost.number(index) * Exact::from(flow));
        costs.sum::<Exact>() * &self.scales.amount.unit
    }

    /// Adds the steps taken to an outcome, and says so if anything was rounded.
    pub(crate) fn complete(&self, mut outcome: Outcome) -> Outcome {
        outcome.steps += self.engine.steps();
        if let Some(bound) = self.scales.error_bound(self.problem) {
            outcome.exact = false;
            let message = format!(
                "the numbers have no common denominator that fits, so they were rounded; a cost is off by less than {:.1e}",
                bound.to_f64() * 1.1
            );
            outcome.notes.push(
                DiagnosticCode::ResultRounded.warning(message).hint(
                    "for an exact answer, use `round(x, places)` in the formulas that divide",
                ),
            );
        }
        outcome
    }
}
