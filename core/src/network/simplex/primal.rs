//! The primal network simplex method (Dantzig, 1951), for one point of the curve.
//!
//! The start is the big-M one: artificial arcs carry each imbalance to a root, and the roots'
//! potentials are `big_m` apart. The basis is kept strongly feasible (Cunningham, 1976): every
//! node can send some flow to its root, which rules out cycling. Pricing is by block search
//! (Grigoriadis, 1986). Ours searches a candidate list, which a pass over all edges refills
//! with the best of every few, so a dense network is priced almost as a sparse one is.

use super::Simplex;
use super::basis::{Basis, Leaving, big_m};
use super::storage::NearSlot;
use crate::budget::Paused;
use crate::network::direct::Status;
use crate::network::graph::{Graph, NONE};
use crate::network::storage::State;
use crate::{Budget, Number};

/// The candidates that are kept for each node. With fewer, a dense network takes more refills.
const CANDIDATES_PER_NODE: usize = 32;

/// The list is refilled, and the nodes renumbered, after this much work for each arc.
const WORK_PER_REFILL: usize = 16;

/// A block is made of so many runs from different parts of the list. Edges are often given
/// region by region, and one run alone takes up to three times the pivots.
const LANES: usize = 16;

/// Where the pricing stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pricing {
    /// The candidates in use.
    len: usize,
    block: usize,
    /// Where the next block begins.
    cursor: usize,
    /// The work done since the list was filled.
    work: usize,
}

struct Primal<'s, 'a, 'g, N> {
    basis: &'s mut Basis<'a, N>,
    graph: &'s mut Graph<'g, N>,
    candidates: &'s mut [NearSlot<N>],
    pricing: &'s mut Pricing,
}

impl<N: Number> Simplex<'_, N> {
    /// Whether there is a candidate list at all, which pricing needs.
    pub(in crate::network) fn has_candidates(&self) -> bool {
        !self.candidates.arcs.is_empty()
    }

    /// Pivots to the end, and leaves the flows, imbalances and prices in the graph.
    /// No simple path costs more than `path_limit`, but for the return edge.
    pub(in crate::network) fn run_primal(
        &mut self,
        graph: &mut Graph<'_, N>,
        pricing: &mut Pricing,
        path_limit: N,
        pivots: &mut u64,
        budget: &mut Budget,
    ) -> Result<Status, Paused> {
        let (basis, candidates) = (&mut self.basis, &mut *self.candidates.arcs);
        let status = Primal { basis, graph, candidates, pricing }.run(pivots, budget)?;
        // No residual arc leads into the sink tree, and this keeps those out of it from paying.
        self.basis.clock = path_limit + path_limit + N::DELTA;
        self.basis.write_back(graph);
        Ok(status)
    }

    /// Builds the first basis, on a graph with every edge at a bound and every price zero.
    /// Each node in balance hangs on a cheap path that could carry all flow to a deficit, if it has one.
    pub(in crate::network) fn start_primal(&mut self, graph: &mut Graph<'_, N>) -> Pricing {
        let basis = &mut self.basis;
        basis.plant_imbalances(graph);
        basis.clock = big_m();
        let wanted = graph.nodes.iter().fold(N::ZERO, |sum, slot| sum - slot.excess.min(N::ZERO));
        // Apart from the origin and the destination.
        let any_balanced = basis.len < graph.order();
        for place in 2..basis.len {
            // An imbalance may also grow.
            let slot = &mut basis.parents[place];
            if slot.up.is_zero() {
                slot.up = N::MAX - slot.down;
            } else {
                slot.down = N::MAX - slot.up;
                if any_balanced {
                    offer_predecessors(graph, slot.node, wanted);
                }
            }
        }
        while let Some(node) = graph.top() {
            graph.pop(State::Done);
            graph.nodes[node].price = -graph.nodes[node].key;
            let parent = graph.parent(node).map_or(1, |parent| graph.nodes[parent].place);
            basis.add(graph, node, parent, graph.nodes[node].via);
            offer_predecessors(graph, node, wanted);
        }
        for node in 0..graph.order() {
            if graph.nodes[node].state == State::Free {
                let place = basis.add(graph, node, 0, NONE);
                basis.parents[place].up = N::MAX;
            }
        }
        Pricing { len: 0, block: 1, cursor: 0, work: 0 }
    }
}

impl<N: Number> Primal<'_, '_, '_, N> {
    fn run(&mut self, pivots: &mut u64, budget: &mut Budget) -> Result<Status, Paused> {
        let status = loop {
            budget.proceed()?;
            let Some(index) = self.find_entering_arc(budget) else {
                break Status::Optimal;
            };
            let entering = self.candidates.get(index).copied().unwrap_or(NearSlot::EMPTY);
            let (join, leaving, amount) = self.find_leaving_arc(entering);
            if self.is_unlimited(entering, leaving) {
                break Status::Abandoned;
            }
            self.change_flow(entering, join, amount);
            self.retire(index, entering, leaving);
            let moved = self.basis.exchange(self.graph, entering, leaving);
            self.pricing.work += moved.size as usize;
            budget.spend(moved.size);
            *pivots += 1;
        };
        (0..self.basis.len).for_each(|place| self.store_flow(place));
        Ok(status)
    }

    /// The position in the list of an arc with a negative reduced cost, if there is such an arc.
    #[inline]
    fn find_entering_arc(&mut self, budget: &mut Budget) -> Option<usize> {
        let arcs = self.graph.arc_count();
        if self.pricing.work < (arcs as usize).saturating_mul(WORK_PER_REFILL)
            && let Some(index) = self.search_blocks(budget)
        {
            return Some(index);
        }
        budget.spend(arcs);
        self.refill();
        self.search_blocks(budget)
    }

    /// The best candidate of the first block that has an eligible one.
    #[inline]
    fn search_blocks(&mut self, budget: &mut Budget) -> Option<usize> {
        let Pricing { len, block, cursor, work } = self.pricing;
        let (lane, step) = (len.div_ceil(LANES), block.div_ceil(LANES));
        let arcs = self.candidates.get(..*len).unwrap_or_default();
        let (mut least, mut best, mut seen) = (N::ZERO, None, 0);
        while best.is_none() && seen < lane {
            let start = if *cursor < lane { *cursor } else { 0 };
            *cursor = (start + step).min(lane);
            for first in (0..LANES).map(|index| index * lane) {
                let run = (first + start).min(*len)..(first + *cursor).min(*len);
                for (index, arc) in run.clone().zip(arcs.get(run).unwrap_or_default()) {
                    let reduced_cost = self.basis.big_m_cost(arc);
                    if reduced_cost < least {
                        // A branch that is seldom taken is cheaper than a chain of selections.
                        core::hint::black_box(());
                        least = reduced_cost;
                        best = Some(index);
                    }
                }
            }
            seen += *cursor - start;
        }
        seen *= LANES;
        *work += seen;
        budget.spend(seen as u32);
        best
    }

    /// Fills the list with the nonbasic arc of least reduced cost from each group of edges.
    fn refill(&mut self) {
        let (basis, graph) = (&mut *self.basis, &mut *self.graph);
        basis.renumber(graph);
        basis.write_back(graph);
        let edges = graph.arc_count() as usize / 2;
        let wanted = (CANDIDATES_PER_NODE * graph.order() as usize).min(self.candidates.len());
        let group = (edges - 1).checked_div(wanted).unwrap_or(0) + 1;
        let (mut len, mut left) = (0, group);
        let (mut least, mut best) = (N::MAX, (NONE, NONE));
        let mut keep = |(from, arc): (u32, u32)| {
            if let Some(slot) = self.candidates.get_mut(len).filter(|_| arc != NONE) {
                let edge = &graph.edges[arc >> 1];
                let (tail, head) = (graph.nodes[from].place, graph.nodes[edge.across(from)].place);
                let forward = NearSlot { cost: edge.cost, tail, head, arc };
                *slot = if edge.residual(1).is_zero() { forward } else { forward.reversed() };
                len += 1;
            }
        };
        for node in 0..graph.order() {
            let from = &graph.nodes[node];
            for arc in graph.forward_arcs(node) {
                let edge = &graph.edges[arc >> 1];
                let to = &graph.nodes[edge.across(node)];
                let rising = from.price.wrapping_sub(to.price).wrapping_add(edge.cost);
                let reduced_cost = if edge.residual(1).is_zero() { rising } else { -rising };
                if reduced_cost < least
                    && from.via != arc ^ 1
                    && to.via != arc
                    && edge.residual(0) != edge.residual(1)
                {
                    least = reduced_cost;
                    best = (node, arc);
                }
                left -= 1;
                if left == 0 {
                    keep(core::mem::replace(&mut best, (NONE, NONE)));
                    least = N::MAX;
                    left = group;
                }
            }
        }
        keep(best);
        let block = len.isqrt().max(1);
        *self.pricing = Pricing { len, block, cursor: 0, work: 0 };
    }

    /// The ratio test. Of the arcs with the least residual capacity, the last to be met on the
    /// way round the cycle from its apex leaves, which keeps the basis strongly feasible.
    /// Also returns the apex on the tail's side and on the head's, and that capacity.
    #[inline]
    fn find_leaving_arc(&self, entering: NearSlot<N>) -> ([u32; 2], Leaving, N) {
        let Basis { labels, parents, roots, .. } = &*self.basis;
        let (mut tail, mut head) = (entering.tail, entering.head);
        let (mut down, mut up) = ((N::MAX, NONE), (N::MAX, NONE));
        let mut climb_tail = |tail: &mut u32| {
            let slot = &parents[*tail];
            down = core::hint::select_unpredictable(slot.down < down.0, (slot.down, *tail), down);
            *tail = slot.parent;
        };
        let mut climb_head = |head: &mut u32| {
            let slot = &parents[*head];
            up = core::hint::select_unpredictable(slot.up <= up.0, (slot.up, *head), up);
            *head = slot.parent;
        };
        let (tail_depth, head_depth) = (labels[tail].depth(), labels[head].depth());
        (head_depth..tail_depth).for_each(|_| climb_tail(&mut tail));
        (tail_depth..head_depth).for_each(|_| climb_head(&mut head));
        while tail != head && tail != roots[0] {
            climb_tail(&mut tail);
            climb_head(&mut head);
        }
        let own = self.graph.edges[entering.arc >> 1].residual(entering.arc);
        let (leaving, amount) = if up.1 != NONE && up.0 <= own.min(down.0) {
            (Leaving::AboveHead(up.1), up.0)
        } else if own <= down.0 {
            (Leaving::Entering, own)
        } else {
            (Leaving::AboveTail(down.1), down.0)
        };
        ([tail, head], leaving, amount)
    }

    /// Whether the leaving arc has no limit of its own, but only that of the number format.
    #[inline]
    fn is_unlimited(&self, entering: NearSlot<N>, leaving: Leaving) -> bool {
        let blocked = self.basis.opened(entering, leaving).map(|opened| opened.arc ^ 1);
        blocked.is_some_and(|arc| arc & 1 == 0 && self.graph.edges[arc >> 1].is_unlimited())
    }

    /// The flow on a tree arc is kept in the basis alone, until the arc leaves.
    #[inline]
    fn change_flow(&mut self, entering: NearSlot<N>, apex: [u32; 2], amount: N) {
        if amount.is_zero() {
            return;
        }
        self.graph.edges[entering.arc >> 1].push(entering.arc, amount);
        let sides = [(entering.tail, apex[0], amount), (entering.head, apex[1], -amount)];
        for (mut place, apex, downward) in sides {
            while place != apex {
                let slot = &mut self.basis.parents[place];
                slot.down -= downward;
                slot.up += downward;
                place = slot.parent;
            }
        }
    }

    /// Gives the leaving arc's flow to the graph, and the entering arc's place in the list to it.
    #[inline]
    fn retire(&mut self, index: usize, entering: NearSlot<N>, leaving: Leaving) {
        if let Leaving::AboveTail(place) | Leaving::AboveHead(place) = leaving {
            self.store_flow(place);
        }
        let replacement = self.basis.opened(entering, leaving).or_else(|| {
            self.pricing.len -= 1;
            self.candidates.get(self.pricing.len).copied()
        });
        if let Some((slot, arc)) = self.candidates.get_mut(index).zip(replacement) {
            *slot = arc;
        }
    }

    /// Copies the flow on a node's parent arc to the graph. An artificial arc's is an imbalance.
    #[inline]
    fn store_flow(&mut self, place: u32) {
        let slot = &self.basis.parents[place];
        if slot.arc != NONE {
            let edge = &mut self.graph.edges[slot.arc >> 1];
            edge.push(slot.arc, edge.residual(slot.arc) - slot.down);
        } else if slot.parent != NONE {
            let is_deficit = self.basis.labels[place].is_in_sink_tree();
            self.graph.nodes[slot.node].excess = if is_deficit { -slot.up } else { slot.down };
        }
    }
}

/// One step of Dijkstra's method, backward from a node whose price is minus its distance,
/// over the arcs with at least so much residual capacity.
fn offer_predecessors<N: Number>(graph: &mut Graph<'_, N>, node: u32, least: N) {
    let distance = -graph.nodes[node].price;
    for position in graph.around(node) {
        let (arc, edge, tail) = graph.leaving(node, position);
        let rank = (distance + edge.cost(arc ^ 1), 0);
        if graph.would_gain(tail, rank) && edge.residual(arc ^ 1) >= least {
            graph.offer(tail, rank, arc);
        }
    }
}
