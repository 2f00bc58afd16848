//! The state machine that walks the curve.

use core::mem::take;

use super::dijkstra::Dijkstra;
use super::direct::Direct;
use super::evidence::{Cut, Walk};
use super::graph::{Graph, NONE};
use super::outcome::{Change, Direction, Goal, Outcome, Segment, Step};
use super::plan::Plan;
use super::prepare::Phase;
use super::problem::Network;
use super::seek::{Caller, Leg};
use super::shortest_paths::{PathTree, Push, Shift, Watcher};
use super::simplex::Simplex;
use super::storage::{Shortage, Storage};
use crate::budget::Paused;
use crate::{Budget, Number};

/// What the node slots hold besides prices.
#[derive(Clone, Copy, Debug)]
// A tag of its own, here as in `Phase` and `Arcs`, takes less flash to read than a niche.
#[repr(u32)]
pub(crate) enum Search<N> {
    None,
    /// A tree from the origin (up) or from the destination (down).
    Tree(Direction, PathTree<N>),
    Dijkstra(Dijkstra<N>),
    /// The places in the simplex basis, which holds the prices. With no direction, it is balancing.
    Basis(Option<Direction>),
}

/// What the caller last asked for, and how far it has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Task<N> {
    None,
    /// With the part of the segment that has been covered.
    Step(Direction, Option<Segment<N>>),
    Seek(Goal<N>, Caller, Leg<N>),
}

/// Walks a network's cost curve, holding an optimal plan for one point of it.
///
/// Every method that works takes a [`Budget`], and pauses when that is spent.
/// The piece of work that it completes first is at most one node's edges, one
/// path, or a few passes over the nodes. Calling again with the same request
/// carries on; a different request starts from wherever the plan then is.
#[derive(Debug)]
// In this order, since a Cortex-M0 reaches the first 128 bytes in one instruction, and of single bytes the first 32.
#[repr(C)]
pub struct Stepper<'a, N> {
    pub(crate) graph: Graph<'a, N>,
    /// The total flow.
    pub(crate) flow: N,
    pub(crate) search: Search<N>,
    /// The ray's price if it has one, once that is known.
    pub(crate) ray: Option<Option<N>>,
    /// The nodes that still have too much, while balancing.
    pub(crate) roots: u32,
    pub(crate) phase: Phase<N>,
    pub(crate) task: Task<N>,
    /// Whether the plan has been taken to a chosen point of the curve.
    pub(crate) placed: bool,
    pub(crate) any_negative_cost: bool,
    pub(crate) steps: u64,
    pub(crate) network: Network<'a, N>,
    /// Each edge's present min, or none if they are the network's for good.
    pub(crate) mins: &'a mut [N],
    pub(crate) simplex: Option<Simplex<'a, N>>,
    pub(crate) direct: Option<Direct<'a, N>>,
}

impl<'a, N: Number> Stepper<'a, N> {
    /// A stepper with no plan yet. The first step or seek prepares one.
    /// This takes a few passes over the nodes and edges.
    ///
    /// # Errors
    /// If the storage is smaller than [`Network::sizes`].
    pub fn new(network: Network<'a, N>, mut storage: Storage<'a, N>) -> Result<Self, Shortage> {
        let (needed, given) = (network.sizes(), storage.sizes());
        let mins = take(&mut storage.mins).get_mut(..network.edge_count() as usize);
        let mut graph =
            Graph::new(storage, needed, network.node_count()).ok_or(Shortage { needed, given })?;
        let mins = mins.unwrap_or_default();
        let any_negative_cost = graph.load(&network, mins);
        Ok(Self {
            network,
            graph,
            mins,
            simplex: None,
            direct: None,
            phase: Phase::Fresh,
            search: Search::None,
            task: Task::None,
            flow: N::ZERO,
            ray: None,
            roots: 0,
            steps: 0,
            any_negative_cost,
            placed: false,
        })
    }

    /// Moves to the next breakpoint. A stepper that has not been anywhere yet
    /// starts from the least feasible flow.
    ///
    /// Successive segments in one direction never have the same price. After a
    /// segment, the plan's prices prove it optimal all along that segment.
    pub fn step(&mut self, direction: Direction, budget: &mut Budget) -> Step<N> {
        // Not through `step_watching`, whose copy of the network would link `memcpy` on a device.
        self.try_step(direction, budget, &mut |_, _, _| {}).unwrap_or(Step::Paused)
    }

    /// Like [`step`](Self::step), and reports each edge that reaches or leaves a bound.
    ///
    /// An edge may change more than once in a segment. Its net change is from the
    /// first `was` to the last `now`.
    pub fn step_watching(
        &mut self,
        direction: Direction,
        budget: &mut Budget,
        mut watch: impl FnMut(Change),
    ) -> Step<N> {
        let network = self.network;
        let mut watcher = |index, was, now| watch(Change { edge: network.edge(index), was, now });
        self.try_step(direction, budget, &mut watcher).unwrap_or(Step::Paused)
    }

    /// The plan in hand, if it is feasible, and optimal for its total flow.
    #[must_use]
    pub fn plan(&self) -> Option<Plan<'_, N>> {
        matches!(self.phase, Phase::Ready).then_some(Plan { stepper: self })
    }

    /// After `Infeasible`: a set of nodes into which the mins force more than can leave.
    #[must_use]
    pub fn obstacle(&self) -> Option<Cut<'_, N>> {
        matches!(self.phase, Phase::Infeasible { .. }).then_some(Cut { stepper: self })
    }

    /// After `Unbounded`: a cycle of unlimited branches whose cost is negative.
    #[must_use]
    pub fn cycle(&self) -> Option<Walk<'_, N>> {
        let Phase::Unbounded(node) = self.phase else {
            return None;
        };
        Some(Walk::new(self, node, node))
    }

    /// After `Ray`: the cheapest path of unlimited edges, from a source to a sink.
    #[must_use]
    pub fn ray(&self) -> Option<Walk<'_, N>> {
        matches!(self.task, Task::Seek(_, _, Leg::Done(Outcome::Ray(_))))
            .then(|| Walk::new(self, self.graph.origin, self.graph.destination()))
    }

    /// The network as it was given, without the changes since.
    #[must_use]
    pub const fn network(&self) -> &Network<'a, N> {
        &self.network
    }

    /// How many times flow has been pushed along a path or round a cycle.
    #[must_use]
    pub const fn steps(&self) -> u64 {
        self.steps
    }

    fn try_step(
        &mut self,
        direction: Direction,
        budget: &mut Budget,
        watcher: Watcher<'_>,
    ) -> Result<Step<N>, Paused> {
        let end = if direction == Direction::Up { Goal::Greatest } else { Goal::Least };
        if !self.placed {
            let _ = self.try_seek(Goal::Least, Caller::Track, budget)?;
        }
        self.prepare(budget)?;
        // An end of the curve is finished as a seek, which leaves prices and evidence.
        let ending = matches!(self.task, Task::Seek(goal, Caller::Step, leg) if goal == end && leg.has_arrived());
        if !ending && matches!(self.phase, Phase::Ready) {
            if let Some(segment) = self.cover_segment(direction, budget, watcher)? {
                return Ok(Step::Segment(segment));
            }
            let ray = self.ray.flatten().filter(|_| direction == Direction::Up);
            let outcome = ray.map_or(Outcome::Reached, Outcome::Ray);
            self.begin(Task::Seek(end, Caller::Step, Leg::Prices(outcome)));
        }
        Ok(match self.try_seek(end, Caller::Step, budget)? {
            Outcome::Infeasible => Step::Infeasible,
            Outcome::Unbounded => Step::Unbounded,
            Outcome::Ray(price) => Step::Ray(price),
            _ => Step::End,
        })
    }

    /// Pushes flow along every path of the next price.
    fn cover_segment(
        &mut self,
        direction: Direction,
        budget: &mut Budget,
        watcher: Watcher<'_>,
    ) -> Result<Option<Segment<N>>, Paused> {
        let mut covered = match self.task {
            Task::Step(same, covered) if same == direction => covered,
            _ => {
                self.begin(Task::Step(direction, None));
                None
            }
        };
        let below_ray = match direction {
            Direction::Up => self.find_ray(budget)?.map(|price| price - N::DELTA),
            Direction::Down => None,
        };
        loop {
            let last_price = covered.map(|segment| segment.price).or(below_ray);
            let start = covered.map_or(self.flow, |segment| segment.start);
            let Some(price) = self.shift(direction, last_price, N::MAX, budget, watcher)? else {
                self.task = Task::Step(direction, None);
                return Ok(covered);
            };
            covered = Some(Segment { start, end: self.flow, price });
            self.task = Task::Step(direction, covered);
        }
    }

    /// Takes up a new task. A tree is still of use, and a search is not.
    pub(crate) fn begin(&mut self, task: Task<N>) {
        self.task = task;
        if matches!((self.search, self.phase), (Search::Dijkstra(_), Phase::Ready)) {
            self.search = Search::None;
        }
    }

    /// Moves the total flow by at most `most` along one cheapest path, and returns its
    /// price. Returns `None` if there is no path, or its price is past `last_price`.
    pub(crate) fn shift(
        &mut self,
        direction: Direction,
        last_price: Option<N>,
        most: N,
        budget: &mut Budget,
        watcher: Watcher<'_>,
    ) -> Result<Option<N>, Paused> {
        let push = Push { direction, last_price, most };
        if direction == Direction::Up && self.flow >= self.network.range.terminal_limit() {
            return Ok(None);
        }
        let mut shift = Shift::Declined;
        if let Some(simplex) = &self.simplex {
            shift = (simplex.shift)(self, push, budget, watcher)?;
        }
        if let Shift::Declined = shift {
            shift = self.shift_on_tree(push, budget, watcher)?;
        }
        let Shift::Moved(amount) = shift else {
            return Ok(None);
        };
        self.flow += push.signed(amount);
        self.steps += 1;
        Ok(Some(self.price(self.graph.destination())))
    }

    fn shift_on_tree(
        &mut self,
        push: Push<N>,
        budget: &mut Budget,
        watcher: Watcher<'_>,
    ) -> Result<Shift<N>, Paused> {
        let (sender, receiver) = push.ends(&self.graph);
        if !matches!(self.search, Search::Tree(same, _) if same == push.direction) {
            self.clear_for_tree(budget)?;
            let backward = self.placed && matches!(self.task, Task::Seek(_, Caller::Track, _));
            let (root, target) = if backward { (receiver, sender) } else { (sender, receiver) };
            self.graph.offer(root, (N::ZERO, 0), NONE);
            self.search = Search::Tree(push.direction, PathTree::new(target, backward));
        }
        let (Search::Tree(_, tree), graph) = (&mut self.search, &mut self.graph) else {
            return Ok(Shift::Blocked);
        };
        let until = push.until(graph.nodes[receiver].price - graph.nodes[sender].price);
        let Some(target) = tree.grow(graph, until, budget)? else {
            return Ok(Shift::Blocked);
        };
        let (_, residual, length) = tree.path(graph, target);
        let amount = residual.min(push.most);
        tree.push(graph, target, amount, watcher);
        budget.spend(length);
        Ok(Shift::Moved(amount))
    }

    /// A node's price, the origin's being zero.
    pub(crate) fn price(&self, node: u32) -> N {
        let potential = |node| match (&self.search, &self.simplex) {
            (Search::Basis(_), Some(simplex)) => (simplex.potential)(simplex, &self.graph, node),
            _ => self.graph.potential(node),
        };
        potential(node) - potential(self.graph.origin)
    }

    /// Makes sure that the graph holds the prices.
    pub(crate) fn release(&mut self) {
        if let (Search::Basis(_), Some(simplex)) = (&self.search, &self.simplex) {
            (simplex.release)(simplex, &mut self.graph);
            self.search = Search::None;
        }
    }

    /// Clears the search, and draws the prices together if they have drifted apart.
    pub(crate) fn clear_for_tree(&mut self, budget: &mut Budget) -> Result<(), Paused> {
        self.release();
        if matches!(self.search, Search::Dijkstra(_)) || !self.graph.clear_search() {
            self.run_dijkstra(|graph| Dijkstra::prices(graph, None), budget)?;
            self.graph.clear_search();
        }
        Ok(())
    }

    /// Runs the search that is under way, or else a new one, to its end.
    pub(crate) fn run_dijkstra(
        &mut self,
        start: impl FnOnce(&mut Graph<'a, N>) -> Dijkstra<N>,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        self.release();
        let mut dijkstra = match self.search {
            Search::Dijkstra(dijkstra) => dijkstra,
            _ => start(&mut self.graph),
        };
        let result = dijkstra.run(&mut self.graph, budget);
        self.search = if result.is_ok() { Search::None } else { Search::Dijkstra(dijkstra) };
        result
    }

    /// The price of the ray, if the curve ends in one.
    pub(crate) fn find_ray(&mut self, budget: &mut Budget) -> Result<Option<N>, Paused> {
        if self.ray.is_none() {
            self.run_dijkstra(Dijkstra::ray, budget)?;
            self.ray = Some(Dijkstra::ray_price(&self.graph));
        }
        Ok(self.ray.flatten())
    }
}
