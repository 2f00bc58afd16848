//! The basis: two trees that span the nodes between them, of arcs whose reduced cost is zero.
//!
//! Flow enters at the root of the *source tree* and leaves at the root of the *sink tree*.
//! BellmanFord stand still in the first, and rise with a clock in the second. The trees are held
//! in the usual parent, depth and thread indices, so a subtree is a run of the thread. Nodes are
//! numbered afresh along the threads now and then, which keeps those runs close together in
//! memory. A graph node's `place` is its number here.

use super::storage::{LabelSlot, NearSlot, StemSlot};
use crate::Number;
use crate::network::graph::{Graph, NONE};
use crate::network::range::Range;
use crate::network::storage::State;
use crate::network::table::Table;

/// The flags in a label's depth, which therefore goes up in steps of `LEVEL`.
const IN_SINK_TREE: u32 = 1 << 31;
const HAS_PARALLEL: u32 = 1;
const LEVEL: u32 = 2;

/// Renumbering costs about as much as moving each node this many times.
const MOVES_PER_RENUMBERING: usize = 12;

impl<N> LabelSlot<N> {
    #[inline]
    pub(super) fn is_in_sink_tree(&self) -> bool {
        self.depth >= IN_SINK_TREE
    }

    /// Whether an arc of the node has been passed over for running beside a tree arc.
    #[inline]
    pub(super) fn has_parallel(&self) -> bool {
        self.depth & HAS_PARALLEL != 0
    }

    #[inline]
    pub(super) fn note_parallel(&mut self) {
        self.depth |= HAS_PARALLEL;
    }

    #[inline]
    pub(super) fn depth(&self) -> u32 {
        (self.depth & !IN_SINK_TREE) / LEVEL
    }

    /// Exceeds the packed depth of every node as deep in this tree, and of none deeper.
    #[inline]
    fn level(&self) -> u32 {
        self.depth | (LEVEL - 1)
    }
}

/// What the sink tree's stored potentials are raised by: more than the clock ever reads.
/// So one subtraction prices an arc, and those into the sink tree come out least.
#[inline]
pub(super) fn big_m<N: Number>() -> N {
    Range::<N>::last_time() + N::DELTA
}

/// The arc of a pivot's cycle that has the least residual capacity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leaving {
    /// The entering arc itself, which goes from one bound to the other.
    Entering,
    /// The parent arc of this node, which is the entering arc's tail or above it.
    AboveTail(u32),
    /// The parent arc of this node, which is the entering arc's head or above it.
    AboveHead(u32),
}

/// The nodes that a pivot has moved: a run of the thread.
#[derive(Clone, Copy)]
pub(super) struct Subtree {
    pub(super) root: u32,
    pub(super) size: u32,
}

#[derive(Debug)]
pub(super) struct Basis<'a, N> {
    pub(super) labels: Table<'a, LabelSlot<N>>,
    pub(super) parents: Table<'a, StemSlot<N>>,
    /// Of the source tree, and of the sink tree.
    pub(super) roots: [u32; 2],
    /// The number of places in use.
    pub(super) len: u32,
    pub(super) clock: N,
    /// Nodes moved since they were last renumbered.
    pub(super) moves: usize,
}

/// Which residual arcs of zero reduced cost a tree may grow along.
#[derive(Clone, Copy)]
enum Growth {
    Outward,
    Inward,
    EitherWay,
}

impl<N: Number> Basis<'_, N> {
    #[inline]
    pub(super) fn potential(&self, place: u32) -> N {
        let label = &self.labels[place];
        let rise = self.clock.wrapping_sub(big_m());
        let rise = core::hint::select_unpredictable(label.is_in_sink_tree(), rise, N::ZERO);
        label.potential.wrapping_add(rise)
    }

    /// The reduced cost as it would be with the clock at `big_m`, which may wrap.
    #[inline]
    pub(super) fn big_m_cost(&self, arc: &NearSlot<N>) -> N {
        let (tail, head) = (self.labels[arc.tail].potential, self.labels[arc.head].potential);
        tail.wrapping_add(arc.cost).wrapping_sub(head)
    }

    /// Spans a graph whose search has been cleared, from the node that sends and the
    /// node that receives.
    pub(super) fn span(&mut self, graph: &mut Graph<'_, N>, source: u32, sink: u32) {
        self.plant(graph, source, sink);
        self.spread(graph, 0, Growth::Outward);
        self.spread(graph, 1, Growth::Inward);
        self.span_rest(graph);
    }

    /// Spans a graph whose search has been cleared, from two artificial roots.
    pub(super) fn span_imbalances(&mut self, graph: &mut Graph<'_, N>) {
        self.plant_imbalances(graph);
        for place in 2..self.len {
            let receives = self.labels[place].is_in_sink_tree();
            self.spread(graph, place, if receives { Growth::Inward } else { Growth::Outward });
        }
        self.span_rest(graph);
    }

    /// Hangs each node with an excess from an artificial source root, and each with a deficit
    /// from an artificial sink root, by arcs whose residual capacity is the imbalance.
    pub(super) fn plant_imbalances(&mut self, graph: &mut Graph<'_, N>) {
        // The graph's end marker stands for both.
        self.plant(graph, graph.order(), graph.order());
        for node in 0..graph.order() {
            let excess = graph.nodes[node].excess;
            if !excess.is_zero() {
                let place = self.add(graph, node, excess.is_negative().into(), NONE);
                self.parents[place].down = excess.max(N::ZERO);
                self.parents[place].up = (-excess).max(N::ZERO);
            }
        }
    }

    fn plant(&mut self, graph: &mut Graph<'_, N>, source: u32, sink: u32) {
        self.len = 0;
        self.clock = N::ZERO;
        self.moves = usize::MAX / 2;
        self.roots = [source, sink].map(|node| self.add(graph, node, NONE, NONE));
        let root = &mut self.labels[1];
        root.depth = IN_SINK_TREE;
        root.potential = root.potential.wrapping_add(big_m());
    }

    /// Hangs what no tree has reached from the sink root, by artificial arcs with no capacity.
    fn span_rest(&mut self, graph: &mut Graph<'_, N>) {
        for node in 0..graph.order() {
            if graph.nodes[node].state == State::Free {
                let place = self.add(graph, node, 1, NONE);
                self.spread(graph, place, Growth::EitherWay);
            }
        }
    }

    /// Grows from one place, breadth first.
    fn spread(&mut self, graph: &mut Graph<'_, N>, mut place: u32, growth: Growth) {
        let mut waiting = self.len;
        while self.len < graph.order() + 2 {
            let node = self.parents[place].node;
            for position in graph.around(node) {
                let (arc, edge, head) = graph.leaving(node, position);
                let (here, there) = (&graph.nodes[node], &graph.nodes[head]);
                if here.price + edge.cost(arc) != there.price || there.state != State::Free {
                    continue;
                }
                let residual = match growth {
                    Growth::Outward => edge.residual(arc),
                    Growth::Inward => edge.residual(arc ^ 1),
                    Growth::EitherWay => edge.residual(0).max(edge.residual(1)),
                };
                if !residual.is_zero() {
                    self.add(graph, head, place, arc);
                }
            }
            if waiting == self.len {
                return;
            }
            place = waiting;
            waiting += 1;
        }
    }

    /// Makes a node a leaf, with the price that it has in the graph, and returns its place.
    pub(super) fn add(
        &mut self,
        graph: &mut Graph<'_, N>,
        node: u32,
        parent: u32,
        arc: u32,
    ) -> u32 {
        let place = self.len;
        self.len += 1;
        let slot = &mut graph.nodes[node];
        slot.state = State::Done;
        slot.place = place;
        let mut label = LabelSlot { potential: slot.price, thread: place, depth: 0 };
        let parent_arc = Self::parent_arc(graph, parent, arc);
        self.parents[place] =
            StemSlot { reverse_thread: place, node, first_out: NONE, first_in: NONE, ..parent_arc };
        if parent != NONE {
            label.depth = self.labels[parent].depth + LEVEL;
        }
        if label.is_in_sink_tree() {
            label.potential = label.potential.wrapping_add(big_m());
        }
        self.labels[place] = label;
        if parent != NONE {
            self.link(place, self.labels[parent].thread);
            self.link(parent, place);
        }
        place
    }

    #[inline]
    fn parent_arc(graph: &Graph<'_, N>, parent: u32, arc: u32) -> StemSlot<N> {
        let closed = StemSlot { parent, arc, ..StemSlot::EMPTY };
        if arc == NONE {
            return closed;
        }
        let edge = &graph.edges[arc >> 1];
        StemSlot { down: edge.residual(arc), up: edge.residual(arc ^ 1), ..closed }
    }

    #[inline]
    fn link(&mut self, first: u32, second: u32) {
        self.labels[first].thread = second;
        self.parents[second].reverse_thread = first;
    }

    /// Gives the graph the potentials, the parent arcs as `via`, and the source tree as the cut.
    pub(super) fn write_back(&self, graph: &mut Graph<'_, N>) {
        for place in 0..self.len {
            let parent = &self.parents[place];
            let slot = &mut graph.nodes[parent.node];
            slot.price = self.potential(place);
            slot.via = parent.arc;
            slot.in_cut = !self.labels[place].is_in_sink_tree();
        }
    }

    /// Numbers the nodes along the threads, if enough have moved for that to pay.
    pub(super) fn renumber(&mut self, graph: &mut Graph<'_, N>) {
        if self.moves / MOVES_PER_RENUMBERING < self.len as usize {
            return;
        }
        self.moves = 0;
        // Until the threads are laid again, `thread` is a node's new number.
        let mut count = 0;
        for root in self.roots {
            let mut place = root;
            loop {
                place = core::mem::replace(&mut self.labels[place].thread, count);
                count += 1;
                if place == root {
                    break;
                }
            }
        }
        self.roots = self.roots.map(|root| self.labels[root].thread);
        for place in 0..count {
            let slot = &mut self.parents[place];
            graph.nodes[slot.node].place = self.labels[place].thread;
            if slot.parent != NONE {
                slot.parent = self.labels[slot.parent].thread;
            }
        }
        for place in 0..count {
            let (mut label, mut parent) = (self.labels[place], self.parents[place]);
            while label.thread != place {
                let home = label.thread;
                core::mem::swap(&mut label, &mut self.labels[home]);
                core::mem::swap(&mut parent, &mut self.parents[home]);
            }
            self.labels[place] = label;
            self.parents[place] = parent;
        }
        let [first, second] = self.roots;
        (1..count).for_each(|place| self.link(place - 1, place));
        self.link(second - 1, first);
        self.link(count - 1, second);
    }

    /// The leaving arc in the direction that the pivot has opened. `None` if it is artificial.
    #[inline]
    pub(super) fn opened(&self, entering: NearSlot<N>, leaving: Leaving) -> Option<NearSlot<N>> {
        let (Leaving::AboveTail(head) | Leaving::AboveHead(head)) = leaving else {
            return Some(entering.reversed());
        };
        let StemSlot { parent: tail, arc, .. } = self.parents[head];
        let cost = self.labels[head].potential.wrapping_sub(self.labels[tail].potential);
        let downward = (arc != NONE).then_some(NearSlot { cost, tail, head, arc })?;
        Some(if leaving == Leaving::AboveHead(head) { downward } else { downward.reversed() })
    }

    /// Replaces the leaving arc by the entering one, whose flow the graph holds, and updates
    /// the potentials of the subtree that was under it.
    #[inline]
    pub(super) fn exchange(
        &mut self,
        graph: &Graph<'_, N>,
        entering: NearSlot<N>,
        leaving: Leaving,
    ) -> Subtree {
        let (top, downward) = match leaving {
            Leaving::Entering => return Subtree { root: entering.tail, size: 0 },
            Leaving::AboveTail(top) => (top, entering.reversed()),
            Leaving::AboveHead(top) => (top, entering),
        };
        let parent_arc = Self::parent_arc(graph, downward.tail, downward.arc);
        let subtree = self.rehang(top, downward.head, parent_arc, self.big_m_cost(&downward));
        self.moves += subtree.size as usize;
        subtree
    }

    /// Cuts the subtree under `top`, hangs it by its member `bottom` from a new parent
    /// arc, and adds `shift` to its potentials.
    #[inline]
    fn rehang(&mut self, top: u32, bottom: u32, mut above: StemSlot<N>, shift: N) -> Subtree {
        let (before, anchor) = (self.parents[top].reverse_thread, above.parent);
        let mut level = self.labels[anchor].level();
        let mut size = 0;
        // Each node from `bottom` up to `top` becomes a child of the one before, and brings
        // the two runs of its old subtree that lie on either side of that one's.
        let (mut place, mut last, mut after) = (bottom, NONE, NONE);
        loop {
            level += LEVEL;
            let old_level = self.labels[place].level();
            let descent = level.wrapping_sub(old_level);
            let mut relabel = |labels: &mut Table<'_, LabelSlot<N>>, place: u32| {
                let label = &mut labels[place];
                label.potential = label.potential.wrapping_add(shift);
                label.depth = label.depth.wrapping_add(descent);
                size += 1;
                label.thread
            };
            if place != bottom {
                self.link(last, place);
            }
            last = place;
            let mut next = relabel(&mut self.labels, place);
            if place != bottom {
                while next != above.parent {
                    last = next;
                    next = relabel(&mut self.labels, next);
                }
                next = after;
                if self.labels[next].depth > old_level {
                    self.link(last, next);
                }
            }
            while self.labels[next].depth > old_level {
                last = next;
                next = relabel(&mut self.labels, next);
            }
            after = next;

            let old = self.parents[place];
            self.parents[place] = StemSlot {
                down: above.down,
                up: above.up,
                parent: above.parent,
                arc: above.arc,
                ..old
            };
            if place == top {
                break;
            }
            above = StemSlot { down: old.up, up: old.down, parent: place, arc: old.arc ^ 1, ..old };
            place = old.parent;
        }
        self.link(before, after);
        self.link(last, self.labels[anchor].thread);
        self.link(anchor, bottom);
        Subtree { root: bottom, size }
    }
}
