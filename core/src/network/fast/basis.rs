//! Two trees that hold every node between them, joined by edges with no slack.
//!
//! Prices stand still in the first tree and rise with the clock in the second.
//! Each tree is threaded in preorder, so a subtree is a run of the thread. Nodes
//! are numbered afresh along the threads now and then, which keeps those runs
//! close together in memory. A graph node's `place` is its number here.

use super::storage::{LabelSlot, StemSlot};
use crate::Number;
use crate::network::graph::{Graph, NONE};
use crate::network::storage::State;
use crate::network::table::Table;

/// The depth of the second root.
pub(super) const RISING: u32 = 1 << 31;

/// Flags in a depth's last two bits (see `frontier`), so that depths go up in fours.
pub(super) const ASLEEP: u32 = 1;
pub(super) const TWINNED: u32 = 2;
const LEVEL: u32 = 4;

#[derive(Debug)]
pub(super) struct Basis<'a, N> {
    pub(super) labels: Table<'a, LabelSlot<N>>,
    pub(super) stems: Table<'a, StemSlot<N>>,
    pub(super) roots: [u32; 2],
    /// The number of places in use.
    pub(super) len: u32,
    pub(super) clock: N,
}

/// Which edges without slack a tree may grow along.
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
        label.price + core::hint::select_unpredictable(label.depth >= RISING, self.clock, N::ZERO)
    }

    /// Spans a graph whose search has been cleared, from the node that sends and the
    /// node that receives.
    pub(super) fn span(&mut self, graph: &mut Graph<'_, N>, root: u32, target: u32) {
        self.plant(graph, root, target);
        self.spread(graph, 0, Growth::Outward);
        self.spread(graph, 1, Growth::Inward);
        self.span_rest(graph);
    }

    /// Spans a graph whose search has been cleared, from two artificial roots.
    pub(super) fn span_imbalances(&mut self, graph: &mut Graph<'_, N>) {
        // The graph's end marker stands for both.
        self.plant(graph, graph.order(), graph.order());
        for node in 0..graph.order() {
            let excess = graph.nodes[node].excess;
            if !excess.is_zero() {
                let place = self.add(graph, node, excess.is_negative().into(), NONE);
                self.stems[place].room = [excess.max(N::ZERO), (-excess).max(N::ZERO)];
            }
        }
        for place in 2..self.len {
            let sends = self.labels[place].depth < RISING;
            self.spread(graph, place, if sends { Growth::Outward } else { Growth::Inward });
        }
        self.span_rest(graph);
    }

    fn plant(&mut self, graph: &mut Graph<'_, N>, root: u32, target: u32) {
        (self.len, self.clock) = (0, N::ZERO);
        self.roots = [root, target].map(|node| self.add(graph, node, NONE, NONE));
        self.labels[1].depth = RISING;
    }

    /// Hangs what no tree has reached from the rising root, by artificial stems.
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
        loop {
            let node = self.stems[place].node;
            for position in graph.around(node) {
                let (arc, edge, head) = graph.leaving(node, position);
                let room = match growth {
                    Growth::Outward => edge.room(arc),
                    Growth::Inward => edge.room(arc ^ 1),
                    Growth::EitherWay => edge.room(0).max(edge.room(1)),
                };
                let (here, there) = (&graph.nodes[node], &graph.nodes[head]);
                if here.price + edge.cost(arc) == there.price
                    && there.state == State::Free
                    && !room.is_zero()
                {
                    self.add(graph, head, place, arc);
                }
            }
            if waiting == self.len {
                return;
            }
            (place, waiting) = (waiting, waiting + 1);
        }
    }

    fn add(&mut self, graph: &mut Graph<'_, N>, node: u32, parent: u32, arc: u32) -> u32 {
        let place = self.len;
        self.len += 1;
        let slot = &mut graph.nodes[node];
        (slot.state, slot.place) = (State::Done, place);
        self.labels[place] = LabelSlot { price: slot.price, next: place, depth: 0 };
        let room = Self::room(graph, arc);
        self.stems[place] = StemSlot { room, parent, arc, previous: place, node };
        if parent != NONE {
            self.labels[place].depth = self.labels[parent].depth + LEVEL;
            self.link(place, self.labels[parent].next);
            self.link(parent, place);
        }
        place
    }

    /// The room along an arc and against it.
    #[inline]
    pub(super) fn room(graph: &Graph<'_, N>, arc: u32) -> [N; 2] {
        if arc == NONE {
            return [N::ZERO; 2];
        }
        let edge = &graph.edges[arc >> 1];
        [edge.room(arc), edge.room(arc ^ 1)]
    }

    #[inline]
    fn link(&mut self, first: u32, second: u32) {
        self.labels[first].next = second;
        self.stems[second].previous = first;
    }

    /// Gives the graph the prices, the stems as `via`, and the still tree as the cut.
    pub(super) fn write_back(&self, graph: &mut Graph<'_, N>) {
        for place in 0..self.len {
            let stem = &self.stems[place];
            let slot = &mut graph.nodes[stem.node];
            (slot.price, slot.via) = (self.potential(place), stem.arc);
            slot.in_cut = self.labels[place].depth < RISING;
        }
    }

    /// Numbers the nodes along the threads.
    pub(super) fn renumber(&mut self, graph: &mut Graph<'_, N>) {
        // Until the threads are laid again, `next` is a node's new number.
        let mut count = 0;
        for root in self.roots {
            let mut place = root;
            loop {
                place = core::mem::replace(&mut self.labels[place].next, count);
                count += 1;
                if place == root {
                    break;
                }
            }
        }
        self.roots = self.roots.map(|root| self.labels[root].next);
        for place in 0..count {
            let stem = &mut self.stems[place];
            graph.nodes[stem.node].place = self.labels[place].next;
            if stem.parent != NONE {
                stem.parent = self.labels[stem.parent].next;
            }
        }
        for place in 0..count {
            let (mut label, mut stem) = (self.labels[place], self.stems[place]);
            while label.next != place {
                let home = label.next;
                core::mem::swap(&mut label, &mut self.labels[home]);
                core::mem::swap(&mut stem, &mut self.stems[home]);
            }
            (self.labels[place], self.stems[place]) = (label, stem);
        }
        let [first, second] = self.roots;
        (1..count).for_each(|place| self.link(place - 1, place));
        self.link(second - 1, first);
        self.link(count - 1, second);
    }

    /// Cuts the subtree under `top`, and hangs it by its member `bottom` from a new
    /// stem. Its stored prices move by `shift`. Returns its size, and whether
    /// any of it is asleep.
    #[inline]
    pub(super) fn rehang(
        &mut self,
        top: u32,
        bottom: u32,
        mut stem: StemSlot<N>,
        shift: N,
    ) -> (u32, bool) {
        let (before, anchor) = (self.stems[top].previous, stem.parent);
        let mut depth = self.labels[anchor].depth | (LEVEL - 1);
        let (mut size, mut flags) = (0, 0);
        // Each node from `bottom` up to `top` becomes a child of the one before, and brings
        // the two runs of its old subtree that lie on either side of that one's.
        let (mut place, mut last, mut after) = (bottom, NONE, NONE);
        loop {
            depth += LEVEL;
            let old_depth = self.labels[place].depth | (LEVEL - 1);
            let sink = depth.wrapping_sub(old_depth);
            let mut relabel = |labels: &mut Table<'_, LabelSlot<N>>, place: u32| {
                let label = &mut labels[place];
                (label.price, label.depth) = (label.price + shift, label.depth.wrapping_add(sink));
                (size, flags) = (size + 1, flags | label.depth);
                label.next
            };
            if place != bottom {
                self.link(last, place);
            }
            last = place;
            let mut next = relabel(&mut self.labels, place);
            if place != bottom {
                while next != stem.parent {
                    (last, next) = (next, relabel(&mut self.labels, next));
                }
                next = after;
                if self.labels[next].depth > old_depth {
                    self.link(last, next);
                }
            }
            while self.labels[next].depth > old_depth {
                (last, next) = (next, relabel(&mut self.labels, next));
            }
            after = next;

            let old = self.stems[place];
            self.stems[place] = StemSlot { previous: old.previous, node: old.node, ..stem };
            if place == top {
                break;
            }
            stem = StemSlot {
                room: [old.room[1], old.room[0]],
                parent: place,
                arc: old.arc ^ 1,
                ..old
            };
            place = old.parent;
        }
        self.link(before, after);
        self.link(last, self.labels[anchor].next);
        self.link(anchor, bottom);
        (size, flags & ASLEEP != 0)
    }
}
