//! Methods that go to a first point directly, without walking the curve up to it.
//!
//! Each leaves flows and prices that keep complementary slackness, and the stepper carries on
//! from them: it mends any imbalance, proves or reaches the goal, and finds the natural prices.
//! A method that meets an unbounded cycle, or numbers too large for it, leaves all to the stepper.

use super::graph::Arcs;
use super::outcome::Goal;
use super::prepare::Phase;
use super::problem::{Branch, Network};
use super::scaling::{Scaling, ScalingSlot};
use super::simplex::Pricing;
use super::stepper::Stepper;
use super::table::Table;
use crate::budget::Paused;
use crate::{Budget, Number};

/// With fewer branches than this, every method is done at once.
const FEW_BRANCHES: usize = 1000;

/// From this many branches a node, the primal method gains by pricing only the best of them.
const DENSE: usize = 16;

/// How a stepper finds its first point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// By walking the curve from the least flow, as it goes to every later point.
    Parametric,
    /// By the primal network simplex method. This needs [`Stepper::accelerate`].
    PrimalSimplex,
    /// By cost scaling.
    CostScaling,
}

impl Method {
    /// The method that is likely to reach a goal soonest, judged from the branches alone.
    ///
    /// Cost scaling suits a maximum flow, in which nearly every branch is free, unless the flow
    /// enters at many nodes: it would then go back and forth through the source.
    ///
    /// The walk is slow where each breakpoint moves the prices of most nodes. That is the rule in
    /// a dense network whose costs have a pattern, where all flow takes long paths between one
    /// pair of nodes, and where paths earn.
    #[must_use]
    pub fn suited_to<N: Number>(network: &Network<'_, N>, goal: Goal<N>) -> Self {
        let branches = network.branches();
        if branches.len() < FEW_BRANCHES || most_flow(network, goal).is_zero() {
            return Self::Parametric;
        }
        let (mut priced, mut any_negative) = (0, false);
        for branch in branches {
            priced += usize::from(!branch.cost.is_zero());
            any_negative |= branch.cost.is_negative();
        }
        let nodes = network.node_count() as usize;
        let is_few = |count: usize| count.saturating_mul(count) < branches.len();
        if is_few(priced) {
            let first = network.sources().first().map(|source| source.node);
            let fan = branches.iter().filter(|branch| Some(branch.from) == first).count();
            if is_few(fan + network.sources().len()) {
                Self::CostScaling
            } else {
                Self::PrimalSimplex
            }
        } else if (branches.len() / DENSE >= nodes && !look_independent(branches, nodes))
            || network.sources().len() + network.sinks().len() == 2
            || any_negative
        {
            Self::PrimalSimplex
        } else {
            Self::Parametric
        }
    }
}

/// Whether the cheapest branch out of a node costs about what it would if costs were drawn
/// independently from zero up: twice the mean, over the node's degree. Distances do not.
/// Branches that are not given node by node are not judged.
fn look_independent<N: Number>(branches: &[Branch<N>], nodes: usize) -> bool {
    let (mut expected, mut found, mut runs) = (0_i128, 0_i128, 0);
    for run in branches.chunk_by(|first, second| first.from == second.from) {
        let (mut least, degree) = (N::MAX, run.len() as i128);
        for branch in run {
            least = least.min(branch.cost);
            expected = expected.saturating_add(branch.cost.raw());
        }
        found = found.saturating_add(least.raw().saturating_mul(degree * degree) >> 1);
        runs += 1;
    }
    runs <= nodes && found >= expected >> 1 && found >> 1 <= expected
}

/// How a direct method ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    /// The graph has flows that are optimal for the imbalances that it has.
    Optimal,
    /// The graph's flows are of no use.
    Abandoned,
}

#[derive(Clone, Copy, Debug)]
enum Progress {
    Chosen(Method),
    Pivoting(Pricing),
    Scaling(Scaling),
}

type Runner<N> = fn(&mut Stepper<'_, N>, Goal<N>, &mut Budget) -> Result<(), Paused>;

#[derive(Debug)]
pub(crate) struct Direct<'a, N> {
    slots: &'a mut [ScalingSlot],
    progress: Progress,
    /// Starts or continues, and when it is done takes this out of the stepper.
    pub(crate) run: Runner<N>,
}

impl<'a, N: Number> Stepper<'a, N> {
    /// Chooses how the first seek finds its point. Only a program that calls this links the
    /// direct methods.
    ///
    /// Cost scaling takes [`Sizes::nodes`](super::Sizes::nodes) slots, and the others none.
    /// A method that lacks its memory gives way to the walk, and so does any once the stepper
    /// has begun work or its network is changed. Costs and natural prices are the same by
    /// every method. A piece of work may be a whole pass over the edges.
    pub fn start_by(&mut self, method: Method, slots: &'a mut [ScalingSlot]) {
        if matches!(self.phase, Phase::Fresh) {
            let direct = Direct { slots, progress: Progress::Chosen(method), run };
            self.direct = (method != Method::Parametric).then_some(direct);
        }
    }

    /// Opens the return edge, so that a cheapest circulation is at the goal, and puts the edges
    /// that are likely to end full at their limits.
    fn pose_circulation(&mut self, goal: Goal<N>) {
        let (most, back) = (most_flow(&self.network, goal), self.network.edge_count());
        let dearest = self.network.range.path_limit(self.graph.origin) + N::DELTA;
        self.graph.clear_search();
        let edge = &mut self.graph.edges[back];
        edge.residual = [most, N::ZERO];
        if let Goal::Price(price) = goal {
            edge.cost = -price.min(dearest).max(-dearest);
            return;
        }
        edge.cost = -dearest;
        self.force(back, most);
        let first_source = self.network.branches().len() as u32;
        let first_sink = first_source + self.network.sources().len() as u32;
        let terminals = self.network.range.terminals();
        for (edges, total) in
            [first_source..first_sink, first_sink..back].into_iter().zip(terminals)
        {
            if total <= most {
                edges.for_each(|index| self.fill(index));
            }
        }
    }

    fn fill(&mut self, index: u32) {
        let edge = &self.graph.edges[index];
        if !edge.is_unlimited() {
            // All amounts and `most_flow` together fit the format.
            self.force(index, edge.residual(0));
        }
    }

    fn start_direct(
        &mut self,
        method: Method,
        goal: Goal<N>,
        slots: &mut [ScalingSlot],
    ) -> Option<Progress> {
        if method == Method::PrimalSimplex {
            self.simplex.as_ref().filter(|simplex| simplex.has_candidates())?;
            self.pose_circulation(goal);
            for index in 0..if self.any_negative_cost { self.network.edge_count() } else { 0 } {
                if self.graph.edges[index].cost.is_negative() {
                    self.fill(index);
                }
            }
            let simplex = self.simplex.as_mut()?;
            return Some(Progress::Pivoting(simplex.start_primal(&mut self.graph)));
        }
        let mut slots = Table::new(slots, self.network.sizes().nodes)?;
        let amounts = self.network.range.amounts() + most_flow(&self.network, goal);
        let scaling =
            Scaling::new(&self.graph, self.network.range.path_limit(self.graph.origin), amounts)?;
        self.pose_circulation(goal);
        if !matches!(goal, Goal::Price(_)) {
            // Its cost would add several phases. What cannot be sent stays as an imbalance.
            self.close_return();
        }
        Some(Progress::Scaling(scaling.start(&self.graph, &mut slots)))
    }

    /// Takes over what a method has left.
    fn finish_direct(&mut self, status: Status, is_priced: bool) {
        let fixed_flow = self.flow;
        self.close_return();
        self.flow += fixed_flow;
        self.phase = match status {
            Status::Optimal if is_priced => Phase::Unbalanced,
            Status::Optimal => self.start_pricing(Arcs::Open, true),
            Status::Abandoned => self.start_afresh(),
        };
    }
}

/// A total flow that the goal is not beyond, unless it lies along a ray.
fn most_flow<N: Number>(network: &Network<'_, N>, goal: Goal<N>) -> N {
    let range = &network.range;
    let wanted = match goal {
        Goal::Least => N::ZERO,
        Goal::Flow(flow) => flow.max(N::ZERO),
        Goal::Greatest | Goal::Price(_) => range.amounts(),
    };
    wanted.min(range.terminal_limit()).min(range.flow_limit())
}

fn run<N: Number>(
    stepper: &mut Stepper<'_, N>,
    goal: Goal<N>,
    budget: &mut Budget,
) -> Result<(), Paused> {
    let Some(mut direct) = stepper.direct.take() else {
        return Ok(());
    };
    if let Progress::Chosen(method) = direct.progress {
        let Some(progress) = stepper.start_direct(method, goal, direct.slots) else {
            return Ok(());
        };
        direct.progress = progress;
        stepper.phase = Phase::Direct;
    }
    let Stepper { graph, simplex, steps, network, .. } = stepper;
    let ending =
        match (&mut direct.progress, simplex, Table::new(direct.slots, network.sizes().nodes)) {
            (Progress::Pivoting(pricing), Some(simplex), _) => {
                let path_limit = network.range.path_limit(graph.origin);
                simplex.run_primal(graph, pricing, path_limit, steps, budget)
            }
            (Progress::Scaling(scaling), _, Some(mut slots)) => {
                scaling.run(graph, &mut slots, steps, budget)
            }
            _ => Ok(Status::Abandoned),
        };
    match ending {
        Ok(status) => {
            stepper.finish_direct(status, matches!(direct.progress, Progress::Pivoting(_)))
        }
        Err(Paused) => stepper.direct = Some(direct),
    }
    ending.map(drop)
}
