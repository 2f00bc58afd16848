//! Core's stepper as an [`Engine`], over storage on the heap.

use npl_core::Budget;
use npl_core::network::{
    ArcSlot, Change, Crossing, Direction, Edge, EdgeSlot, FastSizes, FastStorage, Goal, LabelSlot,
    Method, NearSlot, Network, NodeId, NodeSlot, Outcome, ScalingSlot, StemSlot, Step, Stepper,
    Storage,
};

use super::lower::Whole;
use super::{Engine, Reach};

const SIZED: &str = "the storage has the network's own sizes";

/// The stepper finds its first point by `method`.
pub(super) fn with_stepper<N: Whole, R>(
    network: Network<'_, N>,
    method: Method,
    work: impl FnOnce(&mut dyn Engine) -> R,
) -> R {
    let sizes = network.sizes();
    let (mut nodes, mut edges, mut arcs) = (
        vec![NodeSlot::EMPTY; sizes.nodes],
        vec![EdgeSlot::EMPTY; sizes.edges],
        vec![ArcSlot::EMPTY; sizes.arcs],
    );
    let storage = Storage::new(&mut nodes, &mut edges, &mut arcs);
    let fast = FastSizes::of(sizes);
    let (mut labels, mut stems, mut near) = (
        vec![LabelSlot::EMPTY; fast.labels],
        vec![StemSlot::EMPTY; fast.stems],
        vec![NearSlot::EMPTY; fast.ample_near],
    );
    let mut scaling =
        vec![ScalingSlot::EMPTY; if method == Method::CostScaling { sizes.nodes } else { 0 }];
    let mut stepper = Stepper::new(network, storage).expect(SIZED);
    stepper.accelerate(FastStorage::new(&mut labels, &mut stems, &mut near)).expect(SIZED);
    stepper.start_by(method, &mut scaling);
    work(&mut stepper)
}

/// `None` if the goal does not fit the format.
pub(super) fn narrowed<N: Whole>(goal: Goal<i128>) -> Option<Goal<N>> {
    match goal {
        Goal::Least => Some(Goal::Least),
        Goal::Greatest => Some(Goal::Greatest),
        Goal::Flow(flow) => N::narrow(flow).map(Goal::Flow),
        Goal::Price(price) => N::narrow(price).map(Goal::Price),
    }
}

impl<N: Whole> Engine for Stepper<'_, N> {
    fn step(
        &mut self,
        direction: Direction,
        budget: &mut Budget,
        changes: &mut Vec<Change>,
    ) -> Result<Reach, Step<i128>> {
        Err(match self.step_watching(direction, budget, |change| changes.push(change)) {
            Step::Segment(segment) => return Ok((segment.end.widen(), segment.price.widen())),
            Step::Ray(price) => Step::Ray(price.widen()),
            Step::Paused => Step::Paused,
            Step::End => Step::End,
            Step::Infeasible => Step::Infeasible,
            Step::Unbounded => Step::Unbounded,
        })
    }

    fn seek(&mut self, goal: Goal<i128>, budget: &mut Budget) -> Outcome<i128> {
        match narrowed(goal).map_or(Outcome::OutOfRange, |goal| Stepper::seek(self, goal, budget)) {
            Outcome::Ray(price) => Outcome::Ray(price.widen()),
            Outcome::Paused => Outcome::Paused,
            Outcome::Reached => Outcome::Reached,
            Outcome::End => Outcome::End,
            Outcome::OutOfRange => Outcome::OutOfRange,
            Outcome::Infeasible => Outcome::Infeasible,
            Outcome::Unbounded => Outcome::Unbounded,
        }
    }

    fn total_flow(&self) -> i128 {
        self.plan().map_or(0, |plan| plan.total_flow().widen())
    }

    fn flow(&self, edge: Edge) -> i128 {
        self.plan().map_or(0, |plan| plan.flow(edge).widen())
    }

    fn price(&self, node: NodeId) -> i128 {
        self.plan().map_or(0, |plan| plan.price(node).widen())
    }

    fn marginal_price(&self) -> i128 {
        self.plan().map_or(0, |plan| plan.marginal_price().widen())
    }

    fn obstacle(&self) -> Vec<(Edge, Crossing)> {
        Stepper::obstacle(self).into_iter().flat_map(|cut| cut.edges()).collect()
    }

    fn walk(&self) -> Vec<Edge> {
        self.cycle().or_else(|| self.ray()).into_iter().flatten().collect()
    }

    fn steps(&self) -> u64 {
        Stepper::steps(self)
    }
}
