//! Successive shortest paths, in the form of Kurata's primal-dual method (§3.1). Ours keeps its
//! shortest-path tree from step to step.
//!
//! The labelled set `I` is a tree of open arcs with zero reduced cost, grown from the
//! nodes that have flow to send. Prices outside it rise together with a clock.
//! A heap holds, for each node outside, the time at which an arc from the tree
//! reaches zero reduced cost; the top is the paper's `θ0`. When the tree touches a node
//! that wants flow, flow is pushed along the tree's path. Only what hung from
//! an arc that filled is cut off and looked at again. Heap entries that came
//! from there are now too early, and are mended when they surface.
//!
//! A tree can also be grown *backward*, from the nodes that want flow, while the
//! prices outside it fall. That suits a small change to a plan: earlier searches
//! have tied nearly every node to the origin, and only a few to the destination.
//!
//! # Why it cannot cycle or stall
//!
//! Among equally cheap paths the tree takes one with the fewest arcs, so a tree
//! node's label (cost, arcs) is the least over all open paths from a root.
//! Pushing flow opens only the reverses of arcs on such a path, which lead to
//! smaller labels, so no node's label ever falls; hence the labels of the nodes
//! that are not cut off stay least. Tree arcs are open, so every push moves some
//! flow, and fills an arc or uses up a root or a target. At one price, an arc
//! that filled can fill again only after its reverse was used, by when its tail
//! is two arcs deeper. Depths are below `n`, so one price sees at most `nm`
//! pushes, whatever the capacities (the argument of Edmonds and Karp). Between
//! pushes each node joins at most once, and the price never goes back.

use super::graph::{Graph, NONE};
use super::outcome::{Direction, Fill};
use super::range::Range;
use super::storage::{NodeSlot, State};
use crate::budget::Paused;
use crate::{Budget, Number};

/// Told of each edge whose fill a push changes: its position, and the fill before and after.
pub(crate) type Watcher<'w> = &'w mut dyn FnMut(u32, Fill, Fill);

/// A request to move the total flow along one cheapest path.
#[derive(Clone, Copy)]
pub(crate) struct Push<N> {
    pub(crate) direction: Direction,
    /// The path's price may be this, and no further in that direction.
    pub(crate) last_price: Option<N>,
    pub(crate) most: N,
}

/// What came of a [`Push`].
#[derive(Clone, Copy)]
pub(crate) enum Shift<N> {
    Moved(N),
    /// There is no path, or its price is past the last.
    Blocked,
    /// The network simplex method leaves this push to successive shortest paths.
    Declined,
}

impl<N: Number> Push<N> {
    /// The node that sends, and the node that receives.
    pub(crate) fn ends(&self, graph: &Graph<'_, N>) -> (u32, u32) {
        match self.direction {
            Direction::Up => (graph.origin, graph.destination()),
            Direction::Down => (graph.destination(), graph.origin),
        }
    }

    pub(crate) fn signed(&self, value: N) -> N {
        if self.direction == Direction::Up { value } else { -value }
    }

    /// The time of the last price, if at time zero the receiver's price was `gap` above the sender's.
    pub(crate) fn until(&self, gap: N) -> N {
        self.last_price.map_or(N::MAX, |price| self.signed(price) - gap)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PathTree<N> {
    /// A node that takes any amount, beside those that are short of flow.
    target: u32,
    /// 1 if it grows backward, so that `via ^ backward` is the arc that carries flow.
    backward: u32,
    /// The clock stops here. No target lies so far off, so beyond it the search
    /// only finds out which nodes can be reached.
    last_time: N,
    /// The queue of orphans, linked through `place`.
    first_orphan: u32,
    last_orphan: u32,
}

impl<N: Number> PathTree<N> {
    /// A tree with no roots yet, on a graph whose search has been cleared.
    pub(crate) fn new(target: u32, backward: bool) -> Self {
        let last_time = Range::last_time();
        Self { target, backward: backward.into(), last_time, first_orphan: NONE, last_orphan: NONE }
    }

    /// A tree to which every open arc is as good as any other.
    pub(crate) fn ignoring_costs() -> Self {
        Self { last_time: N::ZERO, ..Self::new(NONE, false) }
    }

    pub(crate) fn is_priced(&self) -> bool {
        !self.last_time.is_zero()
    }

    pub(crate) fn is_backward(&self) -> bool {
        self.backward == 1
    }

    /// Turns a time into a change of price, an excess into what a root has to move, and back.
    #[inline]
    pub(crate) fn signed(&self, value: N) -> N {
        if self.is_backward() { value.wrapping_neg() } else { value }
    }

    /// Grows until it touches a target, and returns that. Returns `None` if that
    /// would take the clock past `until`, or if no target can be reached.
    pub(crate) fn grow(
        &mut self,
        graph: &mut Graph<'_, N>,
        until: N,
        budget: &mut Budget,
    ) -> Result<Option<u32>, Paused> {
        while self.first_orphan != NONE {
            budget.proceed()?;
            let node = self.first_orphan;
            self.first_orphan = graph.nodes[node].place;
            budget.spend(graph.effort(node));
            self.rehome(graph, node);
        }
        while let Some(node) = graph.top().filter(|&node| graph.nodes[node].key <= until) {
            budget.proceed()?;
            if self.is_stale(graph, node) {
                self.mend(graph, node);
            } else {
                graph.clock = self.signed(graph.nodes[node].key);
                if node == self.target || self.signed(graph.nodes[node].excess).is_negative() {
                    return Ok(Some(node));
                }
                graph.pop(State::Free);
                self.join(graph, node);
            }
            budget.spend(graph.effort(node));
        }
        Ok(None)
    }

    /// The root above a target, the residual capacity on the way from it, and the number of arcs.
    pub(crate) fn path(&self, graph: &Graph<'_, N>, target: u32) -> (u32, N, u32) {
        let (mut node, mut residual) = (target, N::MAX);
        while let Some(parent) = graph.parent(node) {
            let via = graph.nodes[node].via;
            residual = residual.min(graph.edges[via >> 1].residual(via ^ self.backward));
            node = parent;
        }
        (node, residual, graph.nodes[target].depth)
    }

    /// Sends an amount down the path to a target, and cuts the arcs that fill.
    pub(crate) fn push(
        &mut self,
        graph: &mut Graph<'_, N>,
        target: u32,
        amount: N,
        watcher: Watcher<'_>,
    ) {
        let mut node = target;
        while let Some(parent) = graph.parent(node) {
            let via = graph.nodes[node].via;
            graph.push(via ^ self.backward, amount, watcher);
            if graph.edges[via >> 1].residual(via ^ self.backward).is_zero() && node != target {
                self.cut(graph, node);
            }
            node = parent;
        }
    }

    /// Takes a node out of the tree. Its children follow when it is looked at.
    pub(crate) fn cut(&mut self, graph: &mut Graph<'_, N>, node: u32) {
        let slot = &mut graph.nodes[node];
        (slot.state, slot.place) = (State::Orphan, NONE);
        slot.price -= graph.clock;
        if self.first_orphan == NONE {
            self.first_orphan = node;
        } else {
            graph.nodes[self.last_orphan].place = node;
        }
        self.last_orphan = node;
    }

    /// When, and at what depth, an open arc from the tree brings its head in.
    #[inline]
    fn arrival(&self, clock: N, tail: &NodeSlot<N>, cost: N, head: &NodeSlot<N>) -> (N, u32) {
        // This is also worked out for heads that turn out to be in the tree. Only for those can it wrap.
        let reduced_cost =
            (tail.price.wrapping_sub(clock).wrapping_add(cost)).wrapping_sub(head.price);
        let now = self.signed(clock);
        let wait = self.signed(reduced_cost).min(self.last_time - now).max(N::ZERO);
        (now + wait, tail.depth + 1)
    }

    fn is_stale(&self, graph: &Graph<'_, N>, node: u32) -> bool {
        let via = graph.nodes[node].via;
        graph.parent(node).is_some_and(|parent| {
            graph.nodes[parent].state != State::Tree
                || graph.edges[via >> 1].residual(via ^ self.backward).is_zero()
                || self.arrival(
                    graph.clock,
                    &graph.nodes[parent],
                    graph.edges[via >> 1].cost(via),
                    &graph.nodes[node],
                ) != graph.rank(node)
        })
    }

    /// Puts a node in the tree, and offers its arcs to the nodes outside.
    fn join(&self, graph: &mut Graph<'_, N>, node: u32) {
        let slot = &mut graph.nodes[node];
        slot.state = State::Tree;
        slot.price += graph.clock;
        let (tree, tail, clock) = (*self, *slot, graph.clock);
        for position in graph.around(node) {
            let (arc, edge, head) = graph.leaving(node, position);
            if edge.residual(arc ^ tree.backward).is_zero() {
                continue;
            }
            let rank = tree.arrival(clock, &tail, edge.cost(arc), &graph.nodes[head]);
            if graph.would_gain(head, rank) {
                graph.offer(head, rank, arc);
            }
        }
    }

    /// The best arc into a node from the tree, its own children aside.
    fn best_entry(&self, graph: &Graph<'_, N>, node: u32) -> Option<((N, u32), u32)> {
        let mut best = ((N::MAX, NONE), NONE);
        for position in graph.around(node) {
            let (arc, edge, tail) = graph.leaving(node, position);
            let slot = &graph.nodes[tail];
            if slot.state == State::Tree
                && slot.via != arc
                && !edge.residual(arc ^ 1 ^ self.backward).is_zero()
            {
                let rank = self.arrival(graph.clock, slot, edge.cost(arc ^ 1), &graph.nodes[node]);
                if rank < best.0 {
                    best = (rank, arc ^ 1);
                }
            }
        }
        (best.1 != NONE).then_some(best)
    }

    /// Gives the top of the heap its true rank.
    fn mend(&self, graph: &mut Graph<'_, N>, node: u32) {
        let Some(((key, depth), via)) = self.best_entry(graph, node) else {
            return graph.pop(State::Free);
        };
        let slot = &mut graph.nodes[node];
        (slot.key, slot.depth, slot.via) = (key, depth, via);
        graph.sift_down(node);
    }

    /// Hangs an orphan from another parent that is as good, or else cuts off its children.
    fn rehome(&mut self, graph: &mut Graph<'_, N>, node: u32) {
        graph.nodes[node].state = State::Free;
        match self.best_entry(graph, node) {
            Some((rank, via)) if rank == (self.signed(graph.clock), graph.nodes[node].depth) => {
                graph.nodes[node].via = via;
                return self.join(graph, node);
            }
            Some((rank, via)) => graph.offer(node, rank, via),
            None => {}
        }
        for position in graph.around(node) {
            let (arc, _, head) = graph.leaving(node, position);
            let slot = &graph.nodes[head];
            if slot.state == State::Tree && slot.via == arc {
                self.cut(graph, head);
            }
        }
    }
}
