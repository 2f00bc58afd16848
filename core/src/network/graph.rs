//! The residual network: flows, prices and who is next to whom.
//!
//! Edge `e` has two *arcs*: `2e` raises its flow and `2e + 1` lowers it. An arc
//! is *open* while it has residual capacity. Its *reduced cost* is its cost plus the price at its
//! tail less the price at its head, the paper's `w'_ij`. Flows are optimal for
//! their total exactly when no open arc has negative reduced cost.

use core::ops;

use super::outcome::Fill;
use super::problem::Network;
use super::range::Range;
use super::shortest_paths::Watcher;
use super::storage::{ArcSlot, EdgeSlot, NodeSlot, Sizes, State, Storage};
use super::table::Table;
use crate::{Limit, Number};

/// No node, or no arc.
pub(crate) const NONE: u32 = u32::MAX;

const UNLIMITED: u32 = 1 << 31;

impl<N: Number> EdgeSlot<N> {
    /// Sets the bounds, and the flow between them that is nearest to `flow`, which it returns.
    ///
    /// An unlimited edge gets all the residual capacity that the format has. That changes no
    /// answer, as some optimal plan stays below it (see `range`), and it keeps
    /// flow from piling up without end round a cycle that costs nothing.
    #[inline]
    pub(crate) fn set_bounds(&mut self, min: N, limit: Limit<N>, flow: N) -> N {
        self.ends &= !UNLIMITED;
        let top = limit.finite().unwrap_or_else(|| {
            self.ends |= UNLIMITED;
            N::MAX + min.min(N::ZERO)
        });
        let flow = flow.min(top).max(min);
        self.residual = [top - flow, flow - min];
        flow
    }

    #[inline]
    pub(crate) fn is_unlimited(&self) -> bool {
        self.ends & UNLIMITED != 0
    }

    /// The end that is not `node`.
    #[inline]
    pub(crate) fn across(&self, node: u32) -> u32 {
        self.ends & !UNLIMITED ^ node
    }

    #[inline]
    #[allow(clippy::indexing_slicing, reason = "the index is one bit")]
    pub(crate) fn residual(&self, arc: u32) -> N {
        self.residual[arc as usize & 1]
    }

    #[inline]
    pub(crate) fn cost(&self, arc: u32) -> N {
        core::hint::select_unpredictable(arc & 1 == 0, self.cost, -self.cost)
    }

    #[inline]
    pub(crate) fn push(&mut self, arc: u32, amount: N) {
        let rise = if arc & 1 == 0 { amount } else { -amount };
        self.residual = [self.residual(0) - rise, self.residual(1) + rise];
    }

    #[inline]
    pub(crate) fn fill(&self) -> Fill {
        if self.residual(0).is_zero() && !self.is_unlimited() {
            Fill::Full
        } else if self.residual(1).is_zero() {
            Fill::Empty
        } else {
            Fill::Partial
        }
    }
}

/// Which arcs a search may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(crate) enum Arcs {
    Open,
    Unlimited,
}

#[derive(Debug)]
pub(crate) struct Graph<'a, N> {
    pub(crate) nodes: Table<'a, NodeSlot<N>>,
    pub(crate) edges: Table<'a, EdgeSlot<N>>,
    pub(crate) arcs: Table<'a, ArcSlot>,
    /// The origin's number, which is also the count of the caller's nodes.
    pub(crate) origin: u32,
    /// How far every price outside the tree has risen, or if negative, fallen.
    pub(crate) clock: N,
    pub(crate) heap_len: u32,
}

impl<'a, N: Number> Graph<'a, N> {
    pub(crate) fn new(storage: Storage<'a, N>, sizes: Sizes, origin: u32) -> Option<Self> {
        Some(Self {
            nodes: Table::new(storage.nodes, sizes.nodes)?,
            edges: Table::new(storage.edges, sizes.edges)?,
            arcs: Table::new(storage.arcs, sizes.arcs)?,
            origin,
            clock: N::ZERO,
            heap_len: 0,
        })
    }

    /// Builds the graph, with every edge at its min. Returns whether any cost is negative.
    pub(crate) fn load(&mut self, network: &Network<'_, N>, mins: &mut [N]) -> bool {
        let (last, mut any_negative_cost) = (network.edge_count(), false);
        for slot in self.nodes.iter_mut() {
            (slot.price, slot.excess, slot.first) = (N::ZERO, N::ZERO, 0);
            (slot.state, slot.in_cut) = (State::Free, false);
        }
        for index in 0..last + 1 {
            let data = network.data(index);
            let slot = &mut self.edges[index];
            (slot.ends, slot.cost) = (data.from.0 ^ data.to.0, data.cost);
            slot.set_bounds(data.min, data.capacity, data.min);
            mins.get_mut(index as usize).into_iter().for_each(|min| *min = data.min);
            any_negative_cost |= data.cost.is_negative();
            self.add_end(data.from.0, -data.min);
            self.add_end(data.to.0, data.min);
        }
        let mut end = 0;
        for slot in self.nodes.iter_mut() {
            end += slot.first;
            slot.first = end;
        }
        for arc in (0..2 * last + 2).rev() {
            let data = network.data(arc >> 1);
            let slot = &mut self.nodes[if arc & 1 == 0 { data.from.0 } else { data.to.0 }];
            slot.first -= 1;
            self.arcs[slot.first] = ArcSlot(arc);
        }
        any_negative_cost
    }

    /// Counts an edge's end at a node, and what it brings there.
    #[inline]
    fn add_end(&mut self, node: u32, gain: N) {
        let slot = &mut self.nodes[node];
        slot.first += 1;
        slot.excess += gain;
    }

    #[inline]
    pub(crate) fn destination(&self) -> u32 {
        self.origin + 1
    }

    /// The number of nodes, with the origin and the destination.
    #[inline]
    pub(crate) fn order(&self) -> u32 {
        self.origin + 2
    }

    /// The positions in `arcs` of the arcs that leave a node.
    #[inline]
    pub(crate) fn around(&self, node: u32) -> ops::Range<u32> {
        self.nodes[node].first..self.nodes[node + 1].first
    }

    /// Two for each edge, the return edge too.
    #[inline]
    pub(crate) fn arc_count(&self) -> u32 {
        self.nodes[self.order()].first
    }

    /// The arcs that leave a node and raise a flow. Over all nodes, that is each edge once.
    #[inline]
    pub(crate) fn forward_arcs(&self, node: u32) -> impl Iterator<Item = u32> {
        self.arcs.range(self.around(node)).iter().map(|slot| slot.0).filter(|arc| arc & 1 == 0)
    }

    /// The work of looking at a node and its arcs.
    #[inline]
    pub(crate) fn effort(&self, node: u32) -> u32 {
        1 + self.around(node).len() as u32
    }

    /// The arc at a position among those that leave `node`, with its edge and its head.
    #[inline]
    pub(crate) fn leaving(&self, node: u32, position: u32) -> (u32, &EdgeSlot<N>, u32) {
        let arc = self.arcs[position].0;
        let edge = &self.edges[arc >> 1];
        (arc, edge, edge.across(node))
    }

    /// The node from which the search came to this one.
    #[inline]
    pub(crate) fn parent(&self, node: u32) -> Option<u32> {
        let via = self.nodes[node].via;
        (via != NONE).then(|| self.edges[via >> 1].across(node))
    }

    #[inline]
    pub(crate) fn admits(&self, arcs: Arcs, arc: u32) -> bool {
        let edge = &self.edges[arc >> 1];
        match arcs {
            Arcs::Open => !edge.residual(arc).is_zero(),
            Arcs::Unlimited => arc & 1 == 0 && edge.is_unlimited(),
        }
    }

    /// Sends an amount along an arc.
    #[inline]
    pub(crate) fn push(&mut self, arc: u32, amount: N, watcher: Watcher<'_>) {
        let edge = &mut self.edges[arc >> 1];
        if !edge.residual(arc ^ 1).is_zero() && edge.residual(arc) != amount {
            return edge.push(arc, amount);
        }
        let before = edge.fill();
        edge.push(arc, amount);
        if edge.fill() != before {
            watcher(arc >> 1, before, edge.fill());
        }
    }

    /// A node's price, up to a constant that is the same for all.
    #[inline]
    pub(crate) fn potential(&self, node: u32) -> N {
        let slot = &self.nodes[node];
        if slot.state == State::Tree { slot.price } else { slot.price + self.clock }
    }

    /// A node's price, the origin's being zero.
    #[inline]
    pub(crate) fn price(&self, node: u32) -> N {
        self.potential(node) - self.potential(self.origin)
    }

    #[inline]
    pub(crate) fn reduced_cost(&self, tail: u32, arc: u32, head: u32) -> N {
        self.potential(tail) - self.potential(head) + self.edges[arc >> 1].cost(arc)
    }

    /// Forgets any search and keeps its prices. Returns whether they are close
    /// enough together for a new tree to start from them.
    pub(crate) fn clear_search(&mut self) -> bool {
        let base = self.potential(self.origin);
        let (mut lowest, mut highest) = (N::ZERO, N::ZERO);
        for node in 0..self.order() {
            let price = self.potential(node) - base;
            let slot = &mut self.nodes[node];
            (slot.price, slot.state, slot.via) = (price, State::Free, NONE);
            (lowest, highest) = (lowest.min(price), highest.max(price));
        }
        (self.clock, self.heap_len) = (N::ZERO, 0);
        let limit = Range::<N>::price_limit();
        highest - lowest <= limit + limit && self.nodes[self.destination()].price.abs() <= limit
    }
}
