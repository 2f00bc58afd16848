//! A heap of the candidates that cross from the source tree to the sink tree, by the time at
//! which their reduced cost reaches zero.
//!
//! An arc begins to cross only when one of its ends changes trees. So the innermost candidate
//! list is chained by tail and by head, and after a small subtree has moved only its own arcs
//! are looked at. After a large one, reading the whole list is quicker.

use super::basis::{Basis, Subtree, big_m};
use super::storage::NearSlot;
use crate::Number;
use crate::network::graph::NONE;
use crate::network::heap::precedes;

/// The efforts of visiting a node that has moved, of following a chain to one more arc, and of
/// an entry of the heap, where looking at an arc in a pass over the list is 1.
const NODE_EFFORT: usize = 4;
const LINK_EFFORT: usize = 8;
const ENTRY_EFFORT: usize = 8;

/// An entry of the heap: a candidate's `big_m_cost` when it began to cross, and its position.
type Entry<N> = (N, u32);

/// A candidate's slot put to another use. Slot `i` holds the next candidate that has the tail of
/// candidate `i`, the next that has its head, and the heap's `i`th entry.
impl<N: Number> NearSlot<N> {
    #[inline]
    fn next_out(&self) -> u32 {
        self.tail
    }

    #[inline]
    fn next_in(&self) -> u32 {
        self.head
    }

    #[inline]
    fn set_next(&mut self, next_out: u32, next_in: u32) {
        self.tail = next_out;
        self.head = next_in;
    }

    #[inline]
    fn entry(&self) -> Entry<N> {
        (self.cost, self.arc)
    }

    #[inline]
    fn set_entry(&mut self, entry: Entry<N>) {
        (self.cost, self.arc) = entry;
    }
}

#[derive(Debug)]
pub(super) struct Crossing<'a, N> {
    slots: &'a mut [NearSlot<N>],
    /// The size of the heap. An entry that is out of date is dropped when it comes to the top.
    len: usize,
    /// Whether the heap may lack an arc, and must be built again.
    is_stale: bool,
}

impl<'a, N: Number> Crossing<'a, N> {
    pub(super) fn new(slots: &'a mut [NearSlot<N>]) -> Self {
        Self { slots, len: 0, is_stale: true }
    }

    /// The most candidates that the innermost list may have.
    #[inline]
    pub(super) fn capacity(&self) -> usize {
        self.slots.len()
    }

    /// Undoes the chains of a list that is about to change.
    pub(super) fn unchain(&mut self, basis: &mut Basis<'_, N>, arcs: &[NearSlot<N>]) {
        for arc in arcs {
            basis.parents[arc.tail].first_out = NONE;
            basis.parents[arc.head].first_in = NONE;
        }
        self.is_stale = true;
    }

    /// Puts a candidate in the chains of its ends.
    #[inline]
    pub(super) fn chain(&mut self, basis: &mut Basis<'_, N>, index: usize, arc: &NearSlot<N>) {
        if let Some(slot) = self.slots.get_mut(index) {
            let next_out = core::mem::replace(&mut basis.parents[arc.tail].first_out, index as u32);
            let next_in = core::mem::replace(&mut basis.parents[arc.head].first_in, index as u32);
            slot.set_next(next_out, next_in);
        }
    }

    /// Puts a candidate in the heap if it crosses, and reaches zero before `expiry`.
    #[inline]
    pub(super) fn consider(&mut self, cost: N, index: usize, expiry: N) {
        if cost < (expiry - big_m::<N>()).min(N::ZERO) {
            self.push((cost, index as u32));
        }
    }

    /// Takes in the arcs that cross because a subtree has changed trees. Returns the work done.
    #[inline]
    pub(super) fn follow(
        &mut self,
        basis: &Basis<'_, N>,
        arcs: &[NearSlot<N>],
        moved: Subtree,
        expiry: N,
    ) -> usize {
        let links = (LINK_EFFORT * arcs.len()).checked_div(basis.len as usize);
        let node_effort = NODE_EFFORT + links.unwrap_or(0);
        self.is_stale |=
            node_effort.saturating_mul(moved.size as usize) > arcs.len() + ENTRY_EFFORT * self.len;
        if self.is_stale {
            return 0;
        }
        let (mut place, mut work) = (moved.root, 0);
        let receives = basis.labels[place].is_in_sink_tree();
        for _ in 0..moved.size {
            let node = &basis.parents[place];
            let mut index = if receives { node.first_in } else { node.first_out } as usize;
            while let Some((arc, slot)) = arcs.get(index).zip(self.slots.get(index).copied()) {
                self.consider(basis.big_m_cost(arc), index, expiry);
                index = if receives { slot.next_in() } else { slot.next_out() } as usize;
                work += 1;
            }
            place = basis.labels[place].thread;
        }
        work * LINK_EFFORT
    }

    /// Builds the heap from the whole list, if it must be. Returns the work done.
    #[inline]
    pub(super) fn refresh(
        &mut self,
        basis: &Basis<'_, N>,
        arcs: &[NearSlot<N>],
        expiry: N,
    ) -> usize {
        if !core::mem::take(&mut self.is_stale) {
            return 0;
        }
        let end = (expiry - big_m::<N>()).min(N::ZERO);
        let mut len = 0;
        for (index, arc) in arcs.iter().enumerate() {
            let cost = basis.big_m_cost(arc);
            if cost < end && !arc.is_taken() {
                self.put(len, (cost, index as u32));
                len += 1;
            }
        }
        self.len = len;
        (0..len / 2).rev().for_each(|position| self.sift_down(position, self.entry(position)));
        arcs.len() + ENTRY_EFFORT * len
    }

    /// The candidate whose reduced cost first reaches zero, and when.
    #[inline]
    pub(super) fn earliest(
        &mut self,
        basis: &Basis<'_, N>,
        arcs: &[NearSlot<N>],
    ) -> Option<(N, usize)> {
        while self.len > 0 {
            let (cost, index) = self.entry(0);
            let arc = arcs.get(index as usize);
            if arc.is_some_and(|arc| !arc.is_taken() && basis.big_m_cost(arc) == cost) {
                return Some((cost + big_m::<N>(), index as usize));
            }
            self.len -= 1;
            self.sift_down(0, self.entry(self.len));
        }
        None
    }

    #[inline]
    fn entry(&self, position: usize) -> Entry<N> {
        self.slots.get(position).map_or((N::MAX, NONE), NearSlot::entry)
    }

    #[inline]
    fn put(&mut self, position: usize, entry: Entry<N>) {
        if let Some(slot) = self.slots.get_mut(position) {
            slot.set_entry(entry);
        }
    }

    fn push(&mut self, entry: Entry<N>) {
        if self.len == self.slots.len() {
            self.is_stale = true;
            return;
        }
        let mut position = self.len;
        self.len += 1;
        while position > 0 && precedes(entry, self.entry((position - 1) / 2)) {
            self.put(position, self.entry((position - 1) / 2));
            position = (position - 1) / 2;
        }
        self.put(position, entry);
    }

    #[inline]
    fn sift_down(&mut self, mut position: usize, entry: Entry<N>) {
        while 2 * position + 1 < self.len {
            let (left, right) = (2 * position + 1, (2 * position + 2).min(self.len - 1));
            let child = left + usize::from(precedes(self.entry(right), self.entry(left)));
            if !precedes(self.entry(child), entry) {
                break;
            }
            self.put(position, self.entry(child));
            position = child;
        }
        self.put(position, entry);
    }
}
