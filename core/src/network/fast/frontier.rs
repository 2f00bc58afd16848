//! Drawing the outermost ring from the graph.
//!
//! Only an arc from the still tree to the rising one loses slack. Where such arcs
//! are many, as in a random or dense network, one pass over all edges is cheapest.
//! Where they are few, as in a grid or a project, most nodes are left *asleep*, and
//! an arc between two sleepers is not listed. A node wakes when it changes sides,
//! and stays awake for as long as it has an arc that crosses.
//!
//! Nor is an edge listed that runs beside a stem, as two of a project's three for
//! each activity do. It cannot cross until that stem leaves, and is listed then.
//! Its ends are marked as *twinned*.

use super::Fast;
use super::basis::{ASLEEP, RISING, TWINNED};
use super::storage::NearSlot;
use crate::Number;
use crate::network::Network;
use crate::network::graph::Graph;

/// The efforts of an edge and of a node in a pass over all, and of an arc of a
/// node that wakes, where looking at an arc in a search is 1.
const EDGE_EFFORT: usize = 2;
const NODE_EFFORT: usize = 10;
const WAKE_EFFORT: usize = 4;

/// Nodes sleep if fewer than one edge in this many joins the trees.
const NARROW: usize = 32;

/// Renumbering costs about as much as moving each node this many times.
const MOVES_PER_RENUMBERING: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Frontier {
    /// How many nodes are awake. Their numbers are in the graph's unused heap.
    awake: u32,
    /// The edges between the trees at the last drawing.
    breadth: usize,
    /// Drawings to make from all edges whatever the breadth, and how many next time.
    /// Waking most of the nodes is slower than that, and doubling bounds the attempts.
    sleepless: [u32; 2],
    /// What has gone into the outermost ring since then.
    effort: usize,
    /// Nodes moved since they were last renumbered.
    pub(super) moves: usize,
}

impl Frontier {
    pub(super) const UNKNOWN: Self =
        Self { awake: 0, breadth: usize::MAX, sleepless: [0, 1], effort: 0, moves: usize::MAX };
}

impl<N: Number> Fast<'_, N> {
    /// Draws every ring again. Returns the least slack of an arc that crosses, if one does.
    pub(super) fn draw_all(
        &mut self,
        network: &Network<'_, N>,
        graph: &mut Graph<'_, N>,
    ) -> Option<N> {
        if self.frontier.moves / MOVES_PER_RENUMBERING > graph.order() as usize {
            self.basis.renumber(graph);
            self.frontier.moves = 0;
        }
        let edges = network.edge_count() as usize;
        let full_effort = EDGE_EFFORT * edges + NODE_EFFORT * graph.order() as usize;
        let effort = core::mem::take(&mut self.frontier.effort);
        let [left, next] = self.frontier.sleepless;
        self.frontier.sleepless = if effort > full_effort {
            [next, next.saturating_mul(2)]
        } else {
            [left.saturating_sub(1), next]
        };
        self.horizon.clear(self.basis.clock, effort);
        let least = if self.frontier.breadth < edges / NARROW && self.frontier.sleepless[0] == 0 {
            self.draw_from_frontier(graph)
        } else {
            self.frontier.effort = full_effort;
            self.draw_from_edges(network, graph)
        };
        self.horizon.work += self.frontier.effort;
        (least != N::MAX).then_some(least)
    }

    fn draw_from_edges(&mut self, network: &Network<'_, N>, graph: &mut Graph<'_, N>) -> N {
        self.basis.write_back(graph);
        for node in 0..graph.order() {
            graph.nodes[node].heap = node;
        }
        self.basis.labels.iter_mut().for_each(|label| label.depth &= !ASLEEP);
        let (graph, mut breadth, mut least) = (&*graph, 0, N::MAX);
        let mut reach = self.horizon.reach(self.basis.clock);
        network.for_each_tail(|index, from| {
            let edge = &graph.edges[index];
            let (from, to) = (&graph.nodes[from], &graph.nodes[edge.across(from)]);
            let slack = from.price - to.price + edge.cost;
            let joins = from.in_cut != to.in_cut;
            let crosses = joins & !edge.room(to.in_cut.into()).is_zero();
            breadth += usize::from(joins);
            least = least.min(core::hint::select_unpredictable(crosses, slack.abs(), N::MAX));
            if slack.abs() < reach && from.via != 2 * index + 1 && to.via != 2 * index {
                self.list(graph, 2 * index, [from.place, to.place], slack);
                reach = self.horizon.reach(self.basis.clock);
            }
        });

        self.frontier = Frontier { awake: graph.order(), breadth, ..self.frontier };
        least
    }

    fn draw_from_frontier(&mut self, graph: &mut Graph<'_, N>) -> N {
        let (mut kept, mut breadth, mut least) = (0, 0, N::MAX);
        for position in 0..core::mem::take(&mut self.frontier.awake) {
            let node = graph.nodes[position].heap;
            let place = graph.nodes[node].place;
            self.basis.labels[place].depth |= ASLEEP;
            let (depth, price) = (self.basis.labels[place].depth, self.basis.potential(place));
            self.horizon.work += graph.effort(node) as usize;
            let mut keep = false;
            for position in graph.around(node) {
                let (arc, edge, head) = graph.leaving(node, position);
                let other = graph.nodes[head].place;
                if self.basis.labels[other].depth ^ depth >= RISING {
                    breadth += 1;
                    if !edge.room(arc ^ u32::from(depth >= RISING)).is_zero() {
                        let slack = price - self.basis.potential(other) + edge.cost(arc);
                        (keep, least) = (true, least.min(slack.abs()));
                    }
                }
            }
            graph.nodes[kept].heap = node;
            kept += u32::from(keep);
        }
        for position in 0..kept {
            self.wake(graph, graph.nodes[position].heap);
        }
        self.frontier.breadth = breadth / 2;
        least
    }

    /// Wakes the sleepers among so many nodes of a thread.
    pub(super) fn wake_run(&mut self, graph: &mut Graph<'_, N>, mut place: u32, count: u32) {
        for _ in 0..count {
            if self.basis.labels[place].depth & ASLEEP != 0 {
                self.wake(graph, self.basis.stems[place].node);
            }
            place = self.basis.labels[place].next;
        }
    }

    /// Lists the near arcs between a node and the sleepers next to it.
    fn wake(&mut self, graph: &mut Graph<'_, N>, node: u32) {
        let place = graph.nodes[node].place;
        graph.nodes[self.frontier.awake].heap = node;
        self.frontier.awake += 1;
        self.frontier.effort += WAKE_EFFORT * graph.effort(node) as usize;
        self.basis.labels[place].depth &= !ASLEEP;
        let (price, stem) = (self.basis.potential(place), self.basis.stems[place].arc);
        for position in graph.around(node) {
            let (arc, edge, head) = graph.leaving(node, position);
            let other = graph.nodes[head].place;
            let slack = price - self.basis.potential(other) + edge.cost(arc);
            let near = slack.abs() < self.horizon.reach(self.basis.clock);
            if near & (self.basis.labels[other].depth & ASLEEP != 0) & (stem != arc ^ 1)
                && self.basis.stems[other].arc != arc
            {
                self.list(graph, arc, [place, other], slack);
            }
        }
    }

    /// Lists the near edges between the two ends of a stem that has left, but for the stem itself.
    pub(super) fn list_twins(&mut self, graph: &Graph<'_, N>, mut ends: [u32; 2], stem: u32) {
        let mut nodes = ends.map(|place| self.basis.stems[place].node);
        if graph.effort(nodes[0]) > graph.effort(nodes[1]) {
            ends.reverse();
            nodes.reverse();
        }
        let drop = self.basis.potential(ends[0]) - self.basis.potential(ends[1]);
        self.horizon.work += graph.effort(nodes[0]) as usize;
        for position in graph.around(nodes[0]) {
            let (arc, edge, head) = graph.leaving(nodes[0], position);
            if head == nodes[1] && arc >> 1 != stem >> 1 {
                self.list(graph, arc, ends, drop + edge.cost(arc));
            }
        }
    }

    /// Lists an arc and its reverse, if they are open and near.
    #[inline]
    fn list(&mut self, graph: &Graph<'_, N>, arc: u32, [tail, head]: [u32; 2], slack: N) {
        if self.basis.stems[head].parent == tail || self.basis.stems[tail].parent == head {
            self.basis.labels[tail].depth |= TWINNED;
            self.basis.labels[head].depth |= TWINNED;
            return;
        }
        let edge = &graph.edges[arc >> 1];
        for (arc, tail, head) in [(arc, tail, head), (arc ^ 1, head, tail)] {
            if !edge.room(arc).is_zero() {
                let near = NearSlot { cost: edge.cost(arc), tail, head, arc };
                self.horizon.insert(&self.basis, near, slack.abs());
            }
        }
    }
}
