//! One of the paper's methods as an [`Engine`]. The stepper only prepares its first plan.

use npl_core::Budget;
use npl_core::fixed::types::I128F0;
use npl_core::network::{Change, Crossing, Direction, Edge, Goal, Network, NodeId, Outcome, Step};
use npl_core::paper::{self, EdgeSlot, Method, NodeSlot, Place, Sizes, Storage};

use super::lower::Whole;
use super::walker::Walker;
use super::{Engine, Reach};

/// These methods are for reading and for cross-checks, so one width serves: the widest.
pub(crate) type Solver<'a> = paper::Solver<'a, I128F0>;

/// Lends `work` storage for a solver.
pub(super) fn with_storage<R>(
    network: &Network<'_, I128F0>,
    work: impl FnOnce(Storage<'_, I128F0>) -> R,
) -> R {
    let sizes = Sizes::of_network(network);
    let mut nodes = vec![NodeSlot::EMPTY; sizes.nodes];
    let mut edges = vec![EdgeSlot::EMPTY; sizes.edges];
    work(Storage::new(&mut nodes, &mut edges))
}

/// A solver that holds the engine's plan.
pub(super) fn take_over<'a>(
    engine: &dyn Engine,
    network: Network<'a, I128F0>,
    method: Method,
    storage: Storage<'a, I128F0>,
) -> Solver<'a> {
    let flow = |edge| I128F0::from_bits(engine.flow(edge));
    let price = |place| {
        I128F0::from_bits(match place {
            Place::Origin => 0,
            Place::Node(node) => engine.price(node),
            Place::Destination => engine.marginal_price(),
        })
    };
    Solver::from_flows(network, method, storage, flow, price)
        .expect("an engine's prices prove its plan")
}

pub(super) fn with_method<R>(
    network: Network<'_, I128F0>,
    method: Method,
    preparer: &mut dyn Engine,
    work: impl FnOnce(&mut dyn Engine) -> R,
) -> R {
    with_storage(&network, |storage| {
        work(&mut Plain { preparer, parts: Some((network, method, storage)), walker: None })
    })
}

struct Plain<'a> {
    preparer: &'a mut dyn Engine,
    /// What the solver will be made of, once there is a plan.
    parts: Option<(Network<'a, I128F0>, Method, Storage<'a, I128F0>)>,
    walker: Option<Walker<'a>>,
}

impl<'a> Plain<'a> {
    fn prepare(&mut self, budget: &mut Budget) -> Result<&mut Walker<'a>, Outcome<i128>> {
        if self.walker.is_none() {
            let outcome = self.preparer.seek(Goal::Least, budget);
            let parts = self.parts.take_if(|_| outcome == Outcome::Reached);
            let (network, method, storage) = parts.ok_or(outcome)?;
            let solver = take_over(self.preparer, network, method, storage);
            self.walker = Some(Walker::new(solver));
        }
        self.walker.as_mut().ok_or(Outcome::Paused)
    }

    fn read(&self, value: impl FnOnce(&Solver<'_>) -> Option<I128F0>) -> i128 {
        let value = self.walker.as_ref().and_then(|it| value(&it.solver));
        value.map_or(0, Whole::widen)
    }
}

impl Engine for Plain<'_> {
    fn step(
        &mut self,
        direction: Direction,
        budget: &mut Budget,
        changes: &mut Vec<Change>,
    ) -> Result<Reach, Step<i128>> {
        match self.prepare(budget) {
            Ok(walker) => walker.step(direction, budget, changes),
            Err(Outcome::Infeasible) => Err(Step::Infeasible),
            Err(Outcome::Unbounded) => Err(Step::Unbounded),
            Err(_) => Err(Step::Paused),
        }
    }

    fn seek(&mut self, goal: Goal<i128>, budget: &mut Budget) -> Outcome<i128> {
        match self.prepare(budget) {
            Ok(walker) => walker.seek(goal, budget).unwrap_or(Outcome::Paused),
            Err(outcome) => outcome,
        }
    }

    fn total_flow(&self) -> i128 {
        self.read(|solver| Some(solver.total_flow()))
    }

    fn flow(&self, edge: Edge) -> i128 {
        self.read(|solver| Some(solver.flow(edge)))
    }

    fn price(&self, node: NodeId) -> i128 {
        self.read(|solver| solver.price(Place::Node(node)))
    }

    fn marginal_price(&self) -> i128 {
        self.read(|solver| solver.price(Place::Destination))
    }

    fn obstacle(&self) -> Vec<(Edge, Crossing)> {
        self.preparer.obstacle()
    }

    fn walk(&self) -> Vec<Edge> {
        let ray = self.walker.as_ref().map(|walker| walker.ray.clone());
        ray.unwrap_or_else(|| self.preparer.walk())
    }

    fn steps(&self) -> u64 {
        self.preparer.steps() + self.walker.as_ref().map_or(0, |it| it.solver.steps())
    }
}
