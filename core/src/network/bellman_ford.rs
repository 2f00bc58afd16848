//! First prices for a network with negative costs, or a cycle that allows none.
//!
//! This is Bellman and Ford's method. Each round takes the nodes in reverse
//! depth-first order, so a network with few cycles, such as a project's, needs
//! few rounds however deep it is.

use super::graph::{Arcs, Graph, NONE};
use super::storage::State;
use crate::budget::Paused;
use crate::{Budget, Number};

#[derive(Clone, Copy, Debug)]
pub(crate) struct BellmanFord<N> {
    pub(crate) arcs: Arcs,
    /// No simple path leads below this price.
    floor: N,
    /// The node on top of the depth-first stack.
    visiting: u32,
    /// Nodes from this one up have been tried as roots.
    next_root: u32,
    /// Nodes that have no place in the order yet.
    unranked: u32,
    /// Nodes scanned since the last look for a cycle.
    scans: u32,
}

impl<N: Number> BellmanFord<N> {
    /// Starts from the present prices if `warm` and they allow it, else from zero.
    pub(crate) fn new(graph: &mut Graph<'_, N>, arcs: Arcs, warm: bool, path_limit: N) -> Self {
        let warm = graph.clear_search() && warm;
        let (mut lowest, order) = (N::ZERO, graph.order());
        // The slot after the last node's may hold the price of the simplex method's root.
        for slot in graph.nodes.iter_mut().take(order as usize) {
            if !warm {
                slot.price = N::ZERO;
            }
            lowest = lowest.min(slot.price);
        }
        let floor = lowest - path_limit;
        Self { arcs, floor, visiting: NONE, next_root: order, unranked: order, scans: 0 }
    }

    /// Lowers prices until no admitted arc has negative reduced cost. If that cannot be,
    /// returns a node on a cycle of `via` arcs whose cost is negative.
    pub(crate) fn run(
        &mut self,
        graph: &mut Graph<'_, N>,
        budget: &mut Budget,
    ) -> Result<Option<u32>, Paused> {
        while self.unranked > 0 {
            budget.proceed()?;
            budget.spend(1);
            self.visit(graph);
        }
        while let Some(node) = graph.top() {
            budget.proceed()?;
            budget.spend(graph.effort(node));
            // A price below the floor, or one lowered after `n` rounds, has a cycle
            // among its ancestors. Looking once in `n` scans costs a constant factor.
            self.scans += 1;
            let mut suspect = self.scan(graph, node);
            if suspect.is_none() && self.scans > graph.order() {
                (self.scans, suspect) = (0, Some(node));
            }
            let ancestor = |node| (0..graph.order()).try_fold(node, |node, _| graph.parent(node));
            if let Some(on_cycle) = suspect.and_then(ancestor) {
                return Ok(Some(on_cycle));
            }
        }
        Ok(None)
    }

    /// One move of the depth-first search. `place` is a node's next arc.
    fn visit(&mut self, graph: &mut Graph<'_, N>) {
        let node = self.visiting;
        let (next, via) = if node == NONE {
            self.next_root -= 1;
            (self.next_root, NONE)
        } else if graph.nodes[node].place < graph.around(node).end {
            let (arc, _, head) = graph.leaving(node, graph.nodes[node].place);
            graph.nodes[node].place += 1;
            if !graph.admits(self.arcs, arc) {
                return;
            }
            (head, arc)
        } else {
            self.visiting = graph.parent(node).unwrap_or(NONE);
            self.unranked -= 1;
            return graph.offer(node, (N::ZERO, self.unranked), NONE);
        };
        let slot = &mut graph.nodes[next];
        if slot.state == State::Free {
            (slot.state, slot.via, slot.place) = (State::Done, via, slot.first);
            self.visiting = next;
        }
    }

    /// Lowers the prices next to the top node, whose key counts the rounds.
    /// Returns a node that fell through the floor.
    fn scan(&self, graph: &mut Graph<'_, N>, node: u32) -> Option<u32> {
        let (round, depth) = graph.rank(node);
        graph.pop(State::Done);
        for position in graph.around(node) {
            let (arc, edge, head) = graph.leaving(node, position);
            let price = graph.nodes[node].price + edge.cost(arc);
            if graph.admits(self.arcs, arc) && price < graph.nodes[head].price {
                let slot = &mut graph.nodes[head];
                (slot.price, slot.via) = (price, arc);
                if price < self.floor {
                    return Some(head);
                }
                let round = if slot.depth > depth { round } else { round + N::DELTA };
                let rank = (round, slot.depth);
                graph.offer(head, rank, arc);
            }
        }
        None
    }
}
