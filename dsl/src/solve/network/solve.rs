//! Finds the plan that a query asks for.

use npl_core::network::{Direction, Goal};

use super::plan::NetworkPlan;
use super::sifted::sift;
use super::supply::Pinned;
use crate::base::{Control, Diagnostic, DiagnosticCode, Entry, Exact, text, usage};
use crate::model::network::{Edges, Network};
use crate::solve::engine::{Arrival, Halt, Run, Sieve, Stride, with_run};
use crate::solve::{At, Method, Outcome, Point, PriceRange, Query, Solution, Status, Watcher};

impl Network {
    /// The cheapest plan at the query's place; by default the one that meets every demand.
    pub(crate) fn solve(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
    ) -> Result<Solution<NetworkPlan<'_>>, Diagnostic> {
        match Search::new(self, &query.supply, query.method, watcher) {
            Ok(mut search) => search.find(query),
            Err(no_plan) => no_plan.outcome().map(|outcome| Solution { outcome, plan: None }),
        }
    }
}

/// Why there is no plan to go to.
pub(super) enum NoPlan {
    /// The query is wrong.
    Refused(Diagnostic),
    /// That there is none is the answer.
    Answered(Box<Outcome>),
}

impl NoPlan {
    pub(super) fn outcome(self) -> Result<Outcome, Diagnostic> {
        match self {
            Self::Refused(error) => Err(error),
            Self::Answered(outcome) => Ok(*outcome),
        }
    }
}

impl From<Diagnostic> for NoPlan {
    fn from(error: Diagnostic) -> Self {
        Self::Refused(error)
    }
}

impl From<Outcome> for NoPlan {
    fn from(outcome: Outcome) -> Self {
        Self::Answered(outcome.into())
    }
}

pub(super) struct Search<'a, 'w> {
    network: &'a Network,
    method: Method,
    watcher: Watcher<'w>,
    pub(super) pinned: Pinned,
    /// The sinks as they were for the last plan sought.
    pub(super) sinks: Edges,
}

type Found<'a> = Result<Solution<NetworkPlan<'a>>, Diagnostic>;

impl<'a, 'w> Search<'a, 'w> {
    pub(super) fn new(
        network: &'a Network,
        supply: &[(String, Exact)],
        method: Method,
        watcher: Watcher<'w>,
    ) -> Result<Self, NoPlan> {
        let (pinned, sinks) = (network.pin(supply)?, network.graph.sinks.clone());
        Ok(Self { network, method, watcher, pinned, sinks })
    }

    pub(super) fn find(&mut self, query: &Query) -> Found<'a> {
        match query.place(&["flow", "price", "budget"])? {
            None if self.pinned.is_complete() => self.at(Goal::Least, false),
            None => self.demands(),
            Some(("flow", At::Value(flow))) => self.at(Goal::Flow(flow), false),
            Some(("price", At::Value(price))) => self.at(Goal::Price(price), false),
            Some((_, At::Value(budget))) => self.budget(budget),
            Some(("flow", At::Min)) => self.at(Goal::Least, false),
            Some(("flow", At::Max)) => self.at(Goal::Greatest, false),
            Some((name, _)) => Err(usage(text![Control::At.with(name), " takes a number"])
                .hint("the curve's ends are `flow=min` and `flow=max`")),
        }
    }

    /// Every demand is met, and sinks without one take all that can be sent on top of that.
    fn demands(&mut self) -> Found<'a> {
        let graph = &self.network.graph;
        let demands = || (0..graph.sinks.len()).map(|sink| graph.sinks.limit.limit(sink));
        if demands().all(|demand| demand.is_some()) || demands().all(|demand| demand.is_none()) {
            return self.at(Goal::Greatest, true);
        }
        let (mut forced, mut closed): (Edges, Edges) = (graph.sinks.clone(), graph.sinks.clone());
        for (sink, demand) in demands().enumerate() {
            match demand {
                Some(demand) => forced.min.set(sink, demand.into()),
                None => closed.limit.set(sink, Entry::Whole(0)),
            }
        }
        self.sinks = forced;
        let whole = self.at(Goal::Greatest, false)?;
        if whole.outcome.status != Status::Infeasible {
            return Ok(whole);
        }
        // Show how much of the demand can be met, with nothing going to the other sinks.
        self.sinks = closed;
        let part = self.at(Goal::Greatest, true)?;
        Ok(if part.plan.is_some() { part } else { whole })
    }

    /// The greatest flow that the budget pays for.
    fn budget(&mut self, budget: &Exact) -> Found<'a> {
        let (mut affordable, mut cheapest): (Option<Point>, Option<Point>) = (None, None);
        let mut complete = false;
        let problem = self.pinned.problem(self.network, &self.sinks);
        // The curve is convex: once it rises above the budget, it stays there.
        let outcome = self.network.curve_of(&problem, self.method, self.watcher, &mut |point| {
            let (within, rising) = (
                point.objective <= *budget,
                point.slope.as_ref().is_none_or(|slope| !slope.is_negative()),
            );
            *(if within { &mut affordable } else { &mut cheapest }) = Some(point);
            complete = rising && !within;
            !complete
        })?;
        let endless = |point: &Option<Point>, test: fn(&Exact) -> bool| {
            point.as_ref().and_then(|point| point.slope.as_ref()).is_some_and(test)
        };
        match (&affordable, &cheapest) {
            _ if outcome.status != Status::Optimal && !complete => {
                Ok(Solution { outcome, plan: None })
            }
            (Some(point), _) if endless(&affordable, Exact::is_positive) => {
                let more = point
                    .slope
                    .as_ref()
                    .and_then(|slope| (budget - &point.objective).checked_div(slope));
                self.at(Goal::Flow(&(&point.at + more.unwrap_or_default())), false)
            }
            (None, Some(point)) if !endless(&cheapest, Exact::is_negative) => {
                let mut solution = self.at(Goal::Flow(&point.at), false)?;
                let message = format!(
                    "a budget of {budget} is too small: the cheapest plan of all costs {}",
                    point.objective
                );
                let reason = DiagnosticCode::InfeasibleBudget
                    .error(message)
                    .hint("that plan is given; raise the budget");
                if solution.outcome.status == Status::Optimal {
                    (solution.outcome.status, solution.outcome.reason) =
                        (Status::Infeasible, Some(reason));
                }
                Ok(solution)
            }
            _ => self.at(Goal::Greatest, false),
        }
    }

    /// The plan at a goal. With `demanded`, a demand left unmet makes it infeasible.
    fn at(&mut self, goal: Goal<&Exact>, demanded: bool) -> Found<'a> {
        let mut problem = self.pinned.problem(self.network, &self.sinks);
        problem.point = Some(goal);
        match goal {
            Goal::Flow(flow) => problem.flows.push(flow.clone()),
            Goal::Price(price) => problem.prices.push(price.clone()),
            Goal::Least | Goal::Greatest => {}
        }
        let (network, pinned) = (self.network, &self.pinned);
        if self.method == Method::Auto && pinned.nodes.is_empty() {
            let sifted = sift(network, pinned, &problem, goal, demanded, self.watcher);
            let stopped =
                |halt| Some(Solution { outcome: network.explain(halt, &problem), plan: None });
            if let Some(solution) = sifted.unwrap_or_else(stopped) {
                return Ok(solution);
            }
        }
        with_run(&problem, self.method, self.watcher, |run| {
            let (outcome, plan) = match arrive(network, pinned, run, goal, demanded, None) {
                Ok(found) => found,
                Err(halt) => (network.explain(halt, run.problem), None),
            };
            Solution { outcome: run.complete(outcome), plan }
        })
    }
}

/// A run on a part of the branches has its `sieve` review each set of prices that its answer rests on.
pub(super) fn arrive<'a>(
    network: &'a Network,
    pinned: &Pinned,
    run: &mut Run<'_>,
    goal: Goal<&Exact>,
    demanded: bool,
    mut sieve: Option<&mut Sieve<'_>>,
) -> Result<(Outcome, Option<NetworkPlan<'a>>), Halt> {
    run.horizon = if let Goal::Flow(flow) = goal {
        Some(flow.clone())
    } else {
        run.problem.sinks.total_limit()
    };
    let mut climbed = None;
    let arrival = match goal {
        Goal::Greatest if !run.is_direct && sieve.is_none() && run.problem.starts_empty() => {
            climb(run, climbed.insert(None))?
        }
        _ => run.seek(goal)?,
    };
    if let Some(sieve) = &mut sieve {
        sieve.review(run);
        sieve.review_reach(run);
    }
    let reason = match (arrival, goal) {
        (Arrival::Ray(path), _) => return Ok((network.endless_path(&path, run.problem), None)),
        (Arrival::End, Goal::Flow(flow)) => Some(network.off_the_curve(flow, run)),
        _ => demanded.then(|| network.shortfall(run)).flatten(),
    };
    let mut plan = NetworkPlan::capture(network, run);
    pinned.price(network, run, &mut plan)?;
    // Where nothing costs anything there is no price to speak of, and the one segment is the whole curve.
    if [&network.graph.branches, run.problem.sources].iter().any(|edges| !edges.cost.is_zero()) {
        (plan.below, plan.above) = climbed.map_or_else(
            || price_ranges(run, &plan.at, goal == Goal::Greatest, sieve),
            |below| Ok((below, None)),
        )?;
    }
    Ok((
        reason.map_or_else(Outcome::optimal, |reason| Outcome::failed(Status::Infeasible, reason)),
        Some(plan),
    ))
}

/// Goes from no flow to the greatest, and notes the last segment. That saves turning the search round to find it.
fn climb(run: &mut Run<'_>, below: &mut Option<PriceRange>) -> Result<Arrival, Halt> {
    let mut start = Exact::ZERO;
    loop {
        match run.step(Direction::Up)? {
            Stride::Segment { end, price } => {
                *below =
                    Some(PriceRange { price, until: Some(std::mem::replace(&mut start, end)) });
            }
            Stride::Ray(_) => return run.seek(Goal::Greatest),
            Stride::End => return Ok(Arrival::Reached),
        }
    }
}

/// The segments on either side of the run's flow, which are one if it is no breakpoint.
fn price_ranges(
    run: &mut Run<'_>,
    at: &Exact,
    is_greatest: bool,
    mut sieve: Option<&mut Sieve<'_>>,
) -> Result<(Option<PriceRange>, Option<PriceRange>), Halt> {
    let mut stretch = |direction| {
        let stride = run.step(direction)?;
        if let (Some(sieve), Stride::Segment { .. } | Stride::Ray(_)) = (&mut sieve, &stride) {
            sieve.review(run);
        }
        Ok(match stride {
            Stride::Segment { end, price } => Some(PriceRange { price, until: Some(end) }),
            Stride::Ray(price) => Some(PriceRange { price, until: None }),
            Stride::End => None,
        })
    };
    let above = if is_greatest { None } else { stretch(Direction::Up)? };
    let mut below = stretch(Direction::Down)?;
    if below.as_ref().is_some_and(|below| below.until.as_ref() == Some(at)) {
        below = stretch(Direction::Down)?;
    }
    Ok((below, above))
}
