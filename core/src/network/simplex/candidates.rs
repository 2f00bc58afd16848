//! Nested candidate lists, which find the parametric method's entering arc while looking at few.
//!
//! No reduced cost changes faster than the clock. So an arc whose reduced cost is above some
//! width can be ignored until the clock has moved that far. Nonbasic residual arcs are kept in
//! lists of growing width, each a prefix of the next. Only the innermost is searched (see
//! `crossing`). A list that has expired is rebuilt from the next, and the outermost from the graph
//! (see `listing`).

use core::cell::Cell;

use super::basis::{Basis, Subtree, big_m};
use super::crossing::Crossing;
use super::storage::NearSlot;
use crate::Number;
use crate::network::graph::NONE;
use crate::network::range::Range;

/// With three, each list holds about a tenth of the next on a million edges.
const LISTS: usize = 3;
const OUTERMOST: usize = LISTS - 1;

/// The effort of chaining a candidate, where looking at one is 1.
const CHAIN_EFFORT: usize = 2;

/// A list is rebuilt early once it has taken this many times the effort of that, and a little more.
const OVERUSE: usize = 3;
const LEAST_OVERUSE: usize = 256;

#[derive(Clone, Copy, Debug)]
struct List<N> {
    len: usize,
    width: N,
    /// The list has every arc whose reduced cost can reach zero before this time.
    expiry: N,
    /// Arcs looked at in this list since it was built.
    work: usize,
}

impl<N: Number> List<N> {
    /// Whether a narrower list would pay, though this one has not expired.
    fn is_overused(&self, rebuilding: usize) -> bool {
        self.work > OVERUSE * rebuilding + LEAST_OVERUSE
    }

    /// Shortens the list's life until it has no more than `most` arcs.
    #[cold]
    fn shorten(&mut self, arcs: &mut [NearSlot<N>], basis: &Basis<'_, N>, most: usize) {
        while self.len > most {
            let reach = self.expiry - basis.clock;
            let reach = (reach >> 1) + (reach >> 3);
            self.len =
                gather(arcs.get_mut(..self.len).unwrap_or_default(), basis, reach - N::DELTA);
            self.expiry = basis.clock + reach;
            self.width -= self.width >> 2;
        }
    }

    /// A wider list is rebuilt less often and searched more slowly. The sum of the
    /// two efforts is least about where they are equal.
    fn adapt(&mut self, clock: N, rebuilding: usize, widest: N) {
        let width = self.width;
        self.width = if self.expiry > clock && self.is_overused(rebuilding) {
            width >> 1
        } else if self.work > rebuilding + rebuilding / 2 {
            width - (width >> 2).max(N::DELTA).min(width)
        } else if self.work < rebuilding / 8 {
            width + width + N::DELTA
        } else if self.work < rebuilding {
            width + (width >> 2) + N::DELTA
        } else {
            width
        }
        .min(widest);
        self.work = 0;
    }
}

#[derive(Debug)]
pub(super) struct Candidates<'a, N> {
    pub(super) arcs: &'a mut [NearSlot<N>],
    lists: [List<N>; LISTS],
    crossing: Crossing<'a, N>,
    /// Arcs looked at since this was last taken.
    pub(super) work: usize,
}

impl<'a, N: Number> Candidates<'a, N> {
    pub(super) fn new(arcs: &'a mut [NearSlot<N>], largest_cost: N) -> Self {
        let list = List { len: 0, width: largest_cost >> 8, expiry: N::ZERO, work: 0 };
        let (chains, arcs) = arcs.split_at_mut_checked(arcs.len() / 3).unwrap_or_default();
        Self { arcs, lists: [list; LISTS], crossing: Crossing::new(chains), work: 0 }
    }

    /// The time before which [`earliest`](Self::earliest) can be trusted.
    pub(super) fn expiry(&self) -> N {
        self.lists[0].expiry
    }

    /// Whether the innermost list can be searched as it is.
    pub(super) fn is_current(&self, clock: N) -> bool {
        let [innermost, next, ..] = &self.lists;
        innermost.expiry > clock && !innermost.is_overused(next.len + CHAIN_EFFORT * innermost.len)
    }

    /// Whether the outermost list will do for longer, when rebuilding it takes so much effort.
    pub(super) fn will_last(&self, clock: N, rebuilding: usize) -> bool {
        let outermost = &self.lists[OUTERMOST];
        outermost.expiry > clock && !outermost.is_overused(rebuilding)
    }

    /// The candidate whose reduced cost first reaches zero, and when, if that is before the expiry.
    #[inline]
    pub(super) fn earliest(&mut self, basis: &Basis<'_, N>) -> Option<(N, usize)> {
        let List { len, expiry, .. } = self.lists[0];
        let arcs = self.arcs.get(..len).unwrap_or_default();
        let work = self.crossing.refresh(basis, arcs, expiry);
        self.lists[0].work += work;
        self.work += work;
        self.crossing.earliest(basis, arcs)
    }

    /// Takes note that a subtree has changed trees.
    #[inline]
    pub(super) fn follow(&mut self, basis: &Basis<'_, N>, moved: Subtree) {
        let List { len, expiry, .. } = self.lists[0];
        let arcs = self.arcs.get(..len).unwrap_or_default();
        let work = self.crossing.follow(basis, arcs, moved, expiry);
        self.lists[0].work += work;
        self.work += work + moved.size as usize;
    }

    /// Takes a candidate out. Its slot stays in the chains until the list is rebuilt.
    #[inline]
    pub(super) fn take(&mut self, index: usize) -> NearSlot<N> {
        self.arcs.get_mut(index).map_or(NearSlot::EMPTY, |slot| {
            core::mem::replace(slot, NearSlot { arc: NONE, ..*slot })
        })
    }

    /// Rebuilds the innermost list, and any between that has expired or is overused.
    pub(super) fn rebuild_inner(&mut self, basis: &mut Basis<'_, N>) {
        let chained = self.lists[0].len;
        self.expire_innermost(basis);
        let [inner @ .., outermost] = &mut self.lists;
        let mut outer = outermost;
        for (level, list) in inner.iter_mut().enumerate().rev() {
            if level == 0 || list.expiry <= basis.clock || list.is_overused(outer.len) {
                let chaining = if level == 0 { CHAIN_EFFORT * chained } else { 0 };
                list.adapt(basis.clock, outer.len + chaining, outer.width);
                let width = list.width.min(outer.expiry - basis.clock - N::DELTA);
                list.len = gather(self.arcs.get_mut(..outer.len).unwrap_or_default(), basis, width);
                list.expiry = basis.clock + width + N::DELTA;
                outer.work += outer.len;
                self.work += outer.len;
            }
            outer = list;
        }
        outer.shorten(self.arcs, basis, self.crossing.capacity());
        for (index, arc) in self.arcs.iter().enumerate().take(outer.len) {
            self.crossing.chain(basis, index, arc);
        }
    }

    fn expire_innermost(&mut self, basis: &mut Basis<'_, N>) {
        let len = core::mem::take(&mut self.lists[0].len);
        self.crossing.unchain(basis, self.arcs.get(..len).unwrap_or_default());
    }

    /// Forgets every list.
    pub(super) fn expire(&mut self) {
        for list in &mut self.lists {
            list.len = 0;
            list.expiry = N::ZERO;
        }
    }

    /// Empties every list, for the outermost to be rebuilt. That took so much effort last time.
    pub(super) fn clear(&mut self, basis: &mut Basis<'_, N>, rebuilding: usize) {
        let clock = basis.clock;
        self.work += rebuilding;
        self.expire_innermost(basis);
        let outermost = &mut self.lists[OUTERMOST];
        let is_crowded = outermost.len > self.arcs.len() - self.arcs.len() / 4;
        let widest = if is_crowded { outermost.width } else { Range::price_limit() };
        outermost.adapt(clock, rebuilding, widest);
        self.expire();
        let outermost = &mut self.lists[OUTERMOST];
        outermost.expiry = clock + outermost.width + N::DELTA;
    }

    /// An arc with this reduced cost, or more, need not be listed.
    #[inline]
    pub(super) fn reach(&self, clock: N) -> N {
        self.lists[OUTERMOST].expiry - clock
    }

    /// Lists an arc if its reduced cost is within reach. A full list shortens the reach.
    #[inline]
    pub(super) fn insert(&mut self, basis: &mut Basis<'_, N>, arc: NearSlot<N>, reduced_cost: N) {
        if self.lists[OUTERMOST].len == self.arcs.len() {
            self.make_room(basis);
        } else if self.lists[0].len == self.crossing.capacity() {
            self.expire_innermost(basis);
            self.lists[0].expiry = N::ZERO;
        }
        let mut hole = self.lists[OUTERMOST].len;
        for list in self.lists.iter_mut().rev() {
            if reduced_cost >= list.expiry - basis.clock {
                break;
            }
            if hole != list.len {
                copy(self.arcs, list.len, hole);
            }
            hole = list.len;
            list.len += 1;
        }
        if let Some(slot) = self.arcs.get_mut(hole) {
            *slot = arc;
        }
        if hole < self.lists[0].len {
            self.crossing.chain(basis, hole, &arc);
            self.crossing.consider(basis.big_m_cost(&arc), hole, self.lists[0].expiry);
        }
    }

    /// Makes room in the outermost list, or else cuts the reach to nothing.
    #[cold]
    fn make_room(&mut self, basis: &mut Basis<'_, N>) {
        self.expire_innermost(basis);
        let [inner @ .., outermost] = &mut self.lists;
        for list in inner {
            list.len = 0;
            list.expiry = N::ZERO;
        }
        outermost.shorten(self.arcs, basis, self.arcs.len() - self.arcs.len().div_ceil(8));
        if self.arcs.is_empty() {
            outermost.expiry = basis.clock;
        }
    }
}

#[inline]
fn copy<N: Number>(arcs: &mut [NearSlot<N>], from: usize, to: usize) {
    if let Some((&arc, slot)) = arcs.get(from).copied().as_ref().zip(arcs.get_mut(to)) {
        *slot = arc;
    }
}

/// Moves the arcs whose reduced cost is at most `width` to the front, and counts them.
///
/// Costs are read a batch at a time into a mask, so that no read waits on a branch or a move.
fn gather<N: Number>(arcs: &mut [NearSlot<N>], basis: &Basis<'_, N>, width: N) -> usize {
    let arcs = Cell::from_mut(arcs).as_slice_of_cells();
    let mut front = arcs.iter();
    // Between the trees, `big_m_cost` is this far from the reduced cost, one way or the other.
    let offset = big_m::<N>() - basis.clock;
    for batch in arcs.chunks(u64::BITS as usize) {
        let mask = batch.iter().map(Cell::get).fold(0, |mask: u64, arc| {
            let within = basis.big_m_cost(&arc).wrapping_abs();
            mask << 1
                | u64::from(
                    (within.min(within.wrapping_sub(offset).wrapping_abs()) <= width)
                        & !arc.is_taken(),
                )
        });
        let mut mask = mask.reverse_bits() >> (u64::BITS as usize - batch.len());
        while let Some(slot) = batch.get(mask.trailing_zeros() as usize) {
            if let Some(front) = front.next() {
                slot.set(front.replace(slot.get()));
            }
            mask &= mask - 1;
        }
    }
    arcs.len() - front.len()
}
