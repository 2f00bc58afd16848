//! Finding the next arc to lose its slack, while looking at few.
//!
//! No slack changes faster than the clock. So an arc with more slack than some
//! width can be ignored until the clock has moved that far. The open arcs outside
//! the trees are kept in nested rings of growing width, each a prefix of one list.
//! Only the innermost is searched. A ring whose time is up is drawn again from
//! the next, and the outermost from the graph (see `frontier`).

use core::cell::Cell;

use super::basis::{Basis, RISING};
use super::storage::NearSlot;
use crate::Number;
use crate::network::Network;

/// With three, each ring holds about a tenth of the next on a million edges.
const RINGS: usize = 3;

/// The effort of sorting an arc into a ring, where looking at one in a search is 1.
const GATHER_EFFORT: usize = 1;

#[derive(Clone, Copy, Debug)]
struct Ring<N> {
    len: usize,
    width: N,
    /// Every arc that can lose its slack before this time is in the ring.
    good_until: N,
    /// Arcs looked at in this ring since it was drawn.
    work: usize,
}

#[derive(Debug)]
pub(super) struct Horizon<'a, N> {
    near: &'a mut [NearSlot<N>],
    rings: [Ring<N>; RINGS],
    /// Where the last search stopped, so that ties are taken in turn.
    cursor: usize,
    /// Arcs looked at since this was last taken.
    pub(super) work: usize,
}

impl<N: Number> Ring<N> {
    /// A wider ring is drawn less often and searched more slowly. The sum of the
    /// two efforts is least about where they are equal.
    fn adapt(&mut self, drawing: usize, widest: N) {
        if self.work > drawing + drawing / 2 {
            self.width -= (self.width >> 2).max(N::DELTA).min(self.width);
        } else if self.work < drawing / 8 {
            self.width = self.width.saturating_add(self.width).saturating_add(N::DELTA);
        } else if self.work < drawing {
            self.width = self.width.saturating_add((self.width >> 2) + N::DELTA);
        }
        (self.width, self.work) = (self.width.min(widest), 0);
    }
}

impl<'a, N: Number> Horizon<'a, N> {
    pub(super) fn new(near: &'a mut [NearSlot<N>], largest_cost: N) -> Self {
        let ring = Ring { len: 0, width: largest_cost >> 8, good_until: N::ZERO, work: 0 };
        Self { near, rings: [ring; RINGS], cursor: 0, work: 0 }
    }

    /// The time before which [`earliest`](Self::earliest) can be trusted.
    pub(super) fn good_until(&self) -> N {
        self.rings[0].good_until
    }

    /// The arc of the innermost ring that first loses its slack on the way from the
    /// still tree to the rising one, and when. The time is `N::MAX` if there is none.
    #[inline]
    pub(super) fn earliest(&mut self, basis: &Basis<'_, N>) -> (N, usize) {
        let len = self.rings[0].len;
        let cursor = self.cursor.min(len);
        let (mut best, mut seen) = ((N::MAX, 0), len);
        'search: for (start, end) in [(cursor, len), (0, cursor)] {
            for (offset, arc) in self.near.get(start..end).unwrap_or_default().iter().enumerate() {
                let (tail, head) = (&basis.labels[arc.tail], &basis.labels[arc.head]);
                let time = tail.price.wrapping_add(arc.cost).wrapping_sub(head.price);
                let crosses = !tail.depth & head.depth >= RISING;
                let time = core::hint::select_unpredictable(crosses, time, N::MAX);
                if time < best.0 {
                    best = (time, start + offset);
                    if time <= basis.clock {
                        seen = offset + if start == cursor { 0 } else { len - cursor };
                        break 'search;
                    }
                }
            }
        }
        self.cursor = best.1;
        self.rings[0].work += seen;
        self.work += seen;
        best
    }

    #[inline]
    pub(super) fn at(&self, index: usize) -> NearSlot<N> {
        self.near.get(index).copied().unwrap_or(NearSlot::EMPTY)
    }

    /// Puts an arc with no slack, or nothing, in the place of one of the innermost ring.
    #[inline]
    pub(super) fn replace(&mut self, mut index: usize, arc: Option<NearSlot<N>>) {
        if let Some((arc, slot)) = arc.zip(self.near.get_mut(index)) {
            *slot = arc;
            return;
        }
        for ring in &mut self.rings {
            ring.len -= 1;
            copy(self.near, ring.len, index);
            index = ring.len;
        }
    }

    /// Draws again the inner rings whose time is up.
    pub(super) fn draw_inner(&mut self, basis: &Basis<'_, N>) {
        let [inner @ .., outermost] = &mut self.rings;
        let mut outer = outermost;
        for ring in inner.iter_mut().rev() {
            if ring.good_until <= basis.clock {
                let drawing = GATHER_EFFORT * outer.len;
                ring.adapt(drawing, outer.width);
                let width = ring.width.min(outer.good_until - basis.clock - N::DELTA);
                ring.len = gather(self.near.get_mut(..outer.len).unwrap_or_default(), basis, width);
                ring.good_until = basis.clock + width + N::DELTA;
                outer.work += drawing;
                self.work += outer.len;
            }
            outer = ring;
        }
    }

    /// Forgets every ring, for a clock that starts again.
    pub(super) fn expire(&mut self) {
        self.rings.iter_mut().for_each(|ring| (ring.len, ring.good_until) = (0, N::ZERO));
    }

    /// Empties every ring, for the outermost to be drawn again. It took so much effort last time.
    pub(super) fn clear(&mut self, clock: N, drawing: usize) {
        let [.., outermost] = &mut self.rings;
        outermost.adapt(drawing, Network::<N>::price_limit());
        let end = clock + outermost.width + N::DELTA;
        for ring in &mut self.rings {
            (ring.len, ring.good_until) = (0, clock);
        }
        self.rings[RINGS - 1].good_until = end;
    }

    /// An arc with this much slack, or more, need not be listed.
    #[inline]
    pub(super) fn reach(&self, clock: N) -> N {
        self.rings[RINGS - 1].good_until - clock
    }

    /// Lists an arc whose slack is within reach. A full list shortens the reach.
    #[inline]
    pub(super) fn insert(&mut self, basis: &Basis<'_, N>, arc: NearSlot<N>, slack: N) {
        if self.rings[RINGS - 1].len == self.near.len() {
            self.shorten(basis);
        }
        let mut hole = self.rings[RINGS - 1].len;
        for ring in self.rings.iter_mut().rev() {
            if slack >= ring.good_until - basis.clock {
                break;
            }
            if hole != ring.len {
                copy(self.near, ring.len, hole);
            }
            hole = ring.len;
            ring.len += 1;
        }
        if let Some(slot) = self.near.get_mut(hole) {
            *slot = arc;
        }
    }

    /// Makes room in the list, or else cuts the reach to nothing.
    #[cold]
    fn shorten(&mut self, basis: &Basis<'_, N>) {
        let [inner @ .., outermost] = &mut self.rings;
        inner.iter_mut().for_each(|ring| (ring.len, ring.good_until) = (0, basis.clock));
        while outermost.len == self.near.len() && outermost.good_until > basis.clock {
            let reach = (outermost.good_until - basis.clock) >> 1;
            outermost.len = gather(self.near, basis, reach - N::DELTA);
            outermost.good_until = basis.clock + reach;
        }
        outermost.width -= outermost.width >> 2;
    }
}

#[inline]
fn copy<N: Number>(arcs: &mut [NearSlot<N>], from: usize, to: usize) {
    if let Some((&arc, slot)) = arcs.get(from).copied().as_ref().zip(arcs.get_mut(to)) {
        *slot = arc;
    }
}

/// Moves the arcs with at most so much slack to the front, and counts them.
///
/// Slacks are read a batch at a time into a mask, so that no read waits on a branch or a move.
fn gather<N: Number>(arcs: &mut [NearSlot<N>], basis: &Basis<'_, N>, width: N) -> usize {
    let arcs = Cell::from_mut(arcs).as_slice_of_cells();
    let mut front = arcs.iter();
    for batch in arcs.chunks(u64::BITS as usize) {
        let mut mask = batch.iter().rev().map(Cell::get).fold(0, |mask: u64, arc| {
            let slack = basis.potential(arc.tail) - basis.potential(arc.head) + arc.cost;
            mask << 1 | u64::from(slack <= width)
        });
        while let Some(slot) = batch.get(mask.trailing_zeros() as usize) {
            if let Some(front) = front.next() {
                slot.set(front.replace(slot.get()));
            }
            mask &= mask - 1;
        }
    }
    arcs.len() - front.len()
}
