//! Building the outermost candidate list, in a pass over all edges.
//!
//! An edge that runs parallel to a tree arc, as two of a project's three for each activity do,
//! is not listed. It cannot enter until that arc leaves, and is listed then.

use super::Simplex;
use super::storage::NearSlot;
use crate::Number;
use crate::network::graph::{Graph, NONE};

/// The efforts of an arc and of a node in a pass over all, where looking at a candidate is 1.
const ARC_EFFORT: usize = 3;
const NODE_EFFORT: usize = 12;

pub(super) fn pass_effort<N: Number>(graph: &Graph<'_, N>) -> usize {
    (graph.arc_count() as usize).saturating_mul(ARC_EFFORT) + NODE_EFFORT * graph.order() as usize
}

impl<N: Number> Simplex<'_, N> {
    /// Starts the outermost list afresh, and returns a time before which no arc can enter.
    pub(super) fn rebuild_outermost(&mut self, graph: &mut Graph<'_, N>) -> N {
        self.candidates.clear(&mut self.basis, pass_effort(graph));
        self.basis.renumber(graph);
        self.basis.write_back(graph);
        let graph = &*graph;
        let (mut reach, mut least) = (self.candidates.reach(self.basis.clock), N::MAX);
        for node in 0..graph.order() {
            let from = graph.nodes[node];
            for arc in graph.forward_arcs(node) {
                let edge = &graph.edges[arc >> 1];
                let to = &graph.nodes[edge.across(node)];
                let reduced_cost = from.price - to.price + edge.cost;
                let distance = reduced_cost.abs();
                if distance >= reach.max(least) {
                    continue;
                }
                if distance < least
                    && from.in_cut != to.in_cut
                    && !edge.residual(to.in_cut.into()).is_zero()
                {
                    least = distance;
                }
                if distance < reach && from.via != arc ^ 1 && to.via != arc {
                    self.list(graph, arc, [from.place, to.place], reduced_cost);
                    reach = self.candidates.reach(self.basis.clock);
                }
            }
        }
        self.basis.clock.saturating_add(least)
    }

    /// Lists the edges that run parallel to an arc that has left the basis.
    pub(super) fn list_parallel(&mut self, graph: &Graph<'_, N>, mut ends: [u32; 2], left: u32) {
        let mut nodes = ends.map(|place| self.basis.parents[place].node);
        if graph.effort(nodes[0]) > graph.effort(nodes[1]) {
            ends.reverse();
            nodes.reverse();
        }
        let drop = self.basis.potential(ends[0]) - self.basis.potential(ends[1]);
        self.candidates.work += graph.effort(nodes[0]) as usize;
        for position in graph.around(nodes[0]) {
            let (arc, edge, head) = graph.leaving(nodes[0], position);
            if head == nodes[1] && arc >> 1 != left >> 1 {
                self.list(graph, arc, ends, drop + edge.cost(arc));
            }
        }
    }

    /// Lists an arc and its reverse, if they are residual and within reach.
    #[inline]
    fn list(&mut self, graph: &Graph<'_, N>, arc: u32, [tail, head]: [u32; 2], reduced_cost: N) {
        let hangs = |child: u32, parent: u32| {
            let slot = &self.basis.parents[child];
            slot.parent == parent && slot.arc != NONE
        };
        if hangs(head, tail) || hangs(tail, head) {
            self.basis.labels[tail].note_parallel();
            self.basis.labels[head].note_parallel();
            return;
        }
        let edge = &graph.edges[arc >> 1];
        let candidate = NearSlot { cost: edge.cost(arc), tail, head, arc };
        for candidate in [candidate, candidate.reversed()] {
            if !edge.residual(candidate.arc).is_zero() {
                self.candidates.insert(&mut self.basis, candidate, reduced_cost.abs());
            }
        }
    }
}
