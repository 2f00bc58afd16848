//! A binary heap of nodes, least `(key, depth)` first, kept in the node slots.

use super::graph::Graph;
use super::storage::State;
use crate::Number;

/// `a < b`, with no branch to mispredict.
#[inline]
pub(crate) fn precedes<N: Number>(a: (N, u32), b: (N, u32)) -> bool {
    (a.0 < b.0) | (a.0 == b.0) & (a.1 < b.1)
}

impl<N: Number> Graph<'_, N> {
    #[inline]
    pub(crate) fn top(&self) -> Option<u32> {
        (self.heap_len > 0).then(|| self.nodes[0].heap)
    }

    #[inline]
    pub(crate) fn rank(&self, node: u32) -> (N, u32) {
        let slot = &self.nodes[node];
        (slot.key, slot.depth)
    }

    /// Whether a node is unseen, or queued behind this rank. Few are, so a search
    /// that asks this first has one branch for each arc, and that a predictable one.
    #[inline]
    pub(crate) fn would_gain(&self, node: u32, rank: (N, u32)) -> bool {
        let slot = &self.nodes[node];
        let behind = precedes(rank, (slot.key, slot.depth));
        (slot.state == State::Free) | (slot.state == State::Queued) & behind
    }

    /// Queues a node, or moves it forward if it is queued with a worse rank.
    #[inline]
    pub(crate) fn offer(&mut self, node: u32, rank: (N, u32), via: u32) {
        let slot = &mut self.nodes[node];
        if slot.state != State::Queued {
            (slot.state, slot.place) = (State::Queued, self.heap_len);
            self.heap_len += 1;
        } else if !precedes(rank, (slot.key, slot.depth)) {
            return;
        }
        (slot.key, slot.depth, slot.via) = (rank.0, rank.1, via);
        let place = slot.place;
        self.sift_up(node, place);
    }

    /// Takes the top node out, and gives it a new state.
    pub(crate) fn pop(&mut self, state: State) {
        let top = self.nodes[0].heap;
        self.nodes[top].state = state;
        self.heap_len -= 1;
        if self.heap_len > 0 {
            self.sift_down(self.nodes[self.heap_len].heap);
        }
    }

    fn sift_up(&mut self, node: u32, mut place: u32) {
        let rank = self.rank(node);
        while place > 0 {
            let above = (place - 1) / 2;
            let other = self.nodes[above].heap;
            if !precedes(rank, self.rank(other)) {
                break;
            }
            self.put(other, place);
            place = above;
        }
        self.put(node, place);
    }

    /// Puts a node in place of the top one, and lets it sink.
    pub(crate) fn sift_down(&mut self, node: u32) {
        let rank = self.rank(node);
        let mut place = 0;
        loop {
            let mut below = 2 * place + 1;
            if below >= self.heap_len {
                break;
            }
            if below + 1 < self.heap_len {
                let (left, right) = (self.nodes[below].heap, self.nodes[below + 1].heap);
                below += u32::from(precedes(self.rank(right), self.rank(left)));
            }
            let other = self.nodes[below].heap;
            if !precedes(self.rank(other), rank) {
                break;
            }
            self.put(other, place);
            place = below;
        }
        self.put(node, place);
    }

    #[inline]
    fn put(&mut self, node: u32, place: u32) {
        self.nodes[place].heap = node;
        self.nodes[node].place = place;
    }
}
