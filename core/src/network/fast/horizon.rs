//! Finding the next arc to lose its slack, while looking at few.
//!
//! No slack changes faster than the clock. So an arc with more slack than some
//! width can be ignored until the clock has moved that far. The open arcs outside
//! the trees are kept in nested rings of growing width, each a prefix of one list.
//! Only the innermost is searched. A ring whose time is up is drawn again from
//! the next, and the outermost from all edges.

use core::cell::Cell;

use super::basis::{Basis, RISING};
use super::storage::NearSlot;
use crate::Number;
use crate::network::Network;
use crate::network::graph::Graph;

/// With three, each ring holds about a tenth of the next on a million edges.
const RINGS: usize = 3;

/// The efforts of sorting an arc into a ring, of testing an edge for the outermost,
/// and of renumbering a node, as multiples of looking at an arc in a search.
const GATHER_EFFORT: usize = 2;
const EDGE_EFFORT: usize = 2;
const NODE_EFFORT: usize = 20;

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

/// More arcs have no slack than the list can hold.
pub(super) struct Crowded;

impl<N: Number> Ring<N> {
    /// A wider ring is drawn less often and searched more slowly. The sum of the
    /// two efforts is least about where they are equal.
    fn adapt(&mut self, drawing: usize, widest: N) {
        if self.work > drawing + drawing / 2 {
            self.width -= (self.width >> 2).max(N::DELTA).min(self.width);
        } else if self.work < drawing / 8 {
            self.width = self
                .width
                .saturating_add(self.width)
                .saturating_add(N::DELTA);
        } else if self.work < drawing {
            self.width = self.width.saturating_add((self.width >> 2) + N::DELTA);
        }
        (self.width, self.work) = (self.width.min(widest), 0);
    }
}

impl<'a, N: Number> Horizon<'a, N> {
    pub(super) fn new(near: &'a mut [NearSlot<N>], largest_cost: N) -> Self {
        let ring = Ring {
            len: 0,
            width: largest_cost >> 8,
            good_until: N::ZERO,
            work: 0,
        };
        Self {
            near,
            rings: [ring; RINGS],
            cursor: 0,
            work: 0,
        }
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
            for (offset, arc) in self
                .near
                .get(start..end)
                .unwrap_or_default()
                .iter()
                .enumerate()
            {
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
        let mut put = |index: usize, arc: Option<NearSlot<N>>, from: usize| {
            let arc = arc.or(self.near.get(from).copied());
            self.near
                .get_mut(index)
                .into_iter()
                .zip(arc)
                .for_each(|(slot, arc)| *slot = arc);
        };
        if arc.is_some() {
            return put(index, arc, index);
        }
        for ring in &mut self.rings {
            ring.len -= 1;
            if index != ring.len {
                put(index, None, ring.len);
            }
            index = ring.len;
        }
    }

    /// Whether the outermost ring's time is up.
    pub(super) fn is_spent(&self, clock: N) -> bool {
        self.rings[RINGS - 1].good_until <= clock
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
                ring.len = gather(
                    self.near.get_mut(..outer.len).unwrap_or_default(),
                    basis,
                    width,
                );
                ring.good_until = basis.clock + width + N::DELTA;
                outer.work += drawing;
                self.work += outer.len;
            }
            outer = ring;
        }
    }

    /// Draws every ring again, from a graph that has the basis's prices, stems and places.
    /// Returns the least slack of an arc from the still tree to the rising one, if there is one.
    pub(super) fn draw_all(
        &mut self,
        network: &Network<'_, N>,
        graph: &Graph<'_, N>,
        basis: &Basis<'_, N>,
    ) -> Result<Option<N>, Crowded> {
        let [.., ring] = &mut self.rings;
        let edges = network.edge_count() as usize;
        ring.adapt(
            EDGE_EFFORT * edges + NODE_EFFORT * graph.order() as usize,
            Network::<N>::price_limit(),
        );
        let (mut len, mut width, mut least) = (0, ring.width, N::MAX);
        let tails = network.tails();
        for (index, (edge, from)) in graph.edges.iter().zip(tails).enumerate() {
            let (from, to) = (&graph.nodes[from], &graph.nodes[edge.across(from)]);
            let slack = from.price - to.price + edge.cost;
            if slack.abs() > width {
                continue;
            }
            let forward = 2 * index as u32;
            if from.via == forward + 1 || to.via == forward {
                continue;
            }
            for (arc, tail, head) in [
                (forward, from.place, to.place),
                (forward + 1, to.place, from.place),
            ] {
                if edge.room(arc).is_zero() {
                    continue;
                }
                while len == self.near.len() {
                    if width.is_zero() {
                        return Err(Crowded);
                    }
                    width >>= 1;
                    len = gather(self.near, basis, width);
                }
                if let Some(slot) = self.near.get_mut(len) {
                    *slot = NearSlot {
                        cost: edge.cost(arc),
                        tail,
                        head,
                        arc,
                    };
                    len += 1;
                }
            }
        }
        (ring.len, ring.width) = (len, width);
        self.work += edges;
        if !self
            .near
            .iter()
            .take(len)
            .any(|arc| basis.crosses(arc.tail, arc.head))
        {
            for (edge, from) in graph.edges.iter().zip(network.tails()) {
                let (from, to) = (&graph.nodes[from], &graph.nodes[edge.across(from)]);
                let (from_rises, to_rises) =
                    (from.place >= basis.roots[1], to.place >= basis.roots[1]);
                if from_rises != to_rises && !edge.room(from_rises.into()).is_zero() {
                    least = least.min((from.price - to.price + edge.cost).abs());
                }
            }
        } else {
            least = N::ZERO;
        }
        self.rings
            .iter_mut()
            .for_each(|ring| ring.good_until = basis.clock);
        self.rings[RINGS - 1].good_until += width + N::DELTA;
        self.draw_inner(basis);
        Ok((least != N::MAX).then_some(least))
    }
}

/// Moves the arcs with at most so much slack to the front, and counts them.
fn gather<N: Number>(arcs: &mut [NearSlot<N>], basis: &Basis<'_, N>, width: N) -> usize {
    let arcs = Cell::from_mut(arcs).as_slice_of_cells();
    let mut count = 0;
    for slot in arcs {
        let arc = slot.get();
        let slack = basis.potential(arc.tail) - basis.potential(arc.head) + arc.cost;
        // Swapping always is cheaper than a branch that cannot be predicted.
        if let Some(front) = arcs.get(count) {
            slot.set(front.replace(arc));
        }
        count += usize::from(slack <= width);
    }
    count
}
