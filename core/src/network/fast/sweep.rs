//! The primal-dual method on two spanning trees.
//!
//! The still tree hangs from the node that sends, and the rising tree from the
//! node that receives. The clock runs until an arc from the first to the second
//! loses its slack. Flow is pushed down one tree, over that arc and up the other,
//! though often there is room for none. The arc with the least room leaves, and
//! the subtree under it changes sides.
//!
//! # Why it cannot cycle or stall
//!
//! Call a node of the rising tree *clear* if its path to the root has room. A pivot
//! that moves no flow looks at the rising side first. If the way is blocked there,
//! a subtree with no clear node moves to the still tree. If not, the arc's tail
//! becomes clear, and all clear nodes stay so. Either way the pair (clear nodes,
//! nodes in the still tree) grows in dictionary order, so some flow moves within
//! `n²` pivots. Should the work at one price pass a limit all the same, the plain
//! tree, whose number of pushes is bounded, finishes that price.

use super::Fast;
use super::basis::{ASLEEP, Basis, TWINNED};
use super::frontier::Frontier;
use super::storage::{NearSlot, StemSlot};
use crate::budget::Paused;
use crate::network::Network;
use crate::network::graph::{Graph, NONE};
use crate::network::range::Range;
use crate::network::stepper::{Search, Stepper};
use crate::network::tree::{Push, Watcher};
use crate::{Budget, Number};

/// The work allowed at one price, for each edge. The plain tree is the faster
/// where most costs are equal, and takes about this long to start.
const PATIENCE: u64 = 64;

pub(super) enum Halt {
    Paused,
    GiveUp,
}

/// Which arc of a path has the least room: the one between the trees, or a node's stem.
#[derive(Clone, Copy, PartialEq)]
enum Block {
    Bridge,
    Still(u32),
    Rising(u32),
}

/// Returns the amount pushed, if any, or `None` to leave this push to the plain tree.
pub(super) fn shift<N: Number>(
    stepper: &mut Stepper<'_, N>,
    push: Push<N>,
    budget: &mut Budget,
    watcher: Watcher<'_>,
) -> Result<Option<Option<N>>, Paused> {
    let price = stepper.price(stepper.graph.destination());
    let given_up = stepper.fast.as_ref().and_then(|fast| fast.given_up);
    if given_up.is_some_and(|(at, until)| at == price || stepper.steps < until) {
        return Ok(None);
    }
    let fresh = !matches!(stepper.search, Search::Basis(Some(same)) if same == push.direction);
    if fresh {
        budget.proceed()?;
        stepper.clear_for_tree(budget)?;
    }
    let Stepper { fast: Some(fast), graph, network, .. } = stepper else {
        return Ok(None);
    };

    if fresh {
        let (root, target) = push.ends(graph);
        fast.basis.span(graph, root, target);
        fast.restart();
        stepper.search = Search::Basis(Some(push.direction));
    }
    let [root, target] = fast.basis.roots.map(|root| fast.basis.labels[root].price);
    match fast.sweep(network, graph, push.until(target - root), push.most, budget, watcher) {
        Ok(amount) => {
            // A push that filled nothing may have opened an arc that no ring holds.
            if amount == Some(push.most) {
                stepper.release();
            }
            Ok(Some(amount))
        }
        Err(Halt::Paused) => Err(Paused),
        Err(Halt::GiveUp) => {
            stepper.release();
            let price = stepper.price(stepper.graph.destination());
            if let Some(fast) = &mut stepper.fast {
                fast.given_up = Some((price, stepper.steps + fast.rest));
                fast.rest = fast.rest.saturating_mul(2);
            }
            Ok(None)
        }
    }
}

impl<N: Number> Fast<'_, N> {
    /// Forgets all that was about an earlier basis.
    pub(super) fn restart(&mut self) {
        (self.stalled, self.given_up, self.frontier) = (0, None, Frontier::UNKNOWN);
        self.horizon.expire();
    }

    /// Pivots until some flow moves, at most `most`, and not past the time `until`.
    pub(super) fn sweep(
        &mut self,
        network: &Network<'_, N>,
        graph: &mut Graph<'_, N>,
        until: N,
        most: N,
        budget: &mut Budget,
        watcher: Watcher<'_>,
    ) -> Result<Option<N>, Halt> {
        let until = until.min(Range::last_time());
        let patience = PATIENCE * u64::from(network.edge_count());
        loop {
            budget.proceed().map_err(|Paused| Halt::Paused)?;
            let (time, index) = self.horizon.earliest(&self.basis);
            let next = time.min(self.horizon.good_until()).max(self.basis.clock);
            if next > until {
                return Ok(None);
            }
            self.advance(next);
            let mut amount = N::ZERO;
            if next < self.horizon.good_until() {
                amount = self.pivot(graph, index, most, watcher);
            } else if self.horizon.reach(next).is_positive() {
                self.horizon.draw_inner(&self.basis);
            } else {
                let Some(gap) = self.draw_all(network, graph) else {
                    return Ok(None);
                };
                if self.horizon.reach(next).is_zero() && gap.is_zero() {
                    // More arcs have no slack than the list can hold.
                    return Err(Halt::GiveUp);
                }
                if gap > until - next {
                    return Ok(None);
                }
                self.advance(next + gap);
            }
            let work = core::mem::take(&mut self.horizon.work) + 1;
            budget.spend(work as u32);
            self.stalled += work as u64;
            if amount > N::ZERO {
                return Ok(Some(amount));
            } else if self.stalled > patience {
                return Err(Halt::GiveUp);
            }
        }
    }

    fn advance(&mut self, time: N) {
        if time > self.basis.clock {
            (self.basis.clock, self.stalled) = (time, 0);
        }
    }

    /// Pushes what it can over an arc between the trees, and returns the amount.
    #[inline]
    fn pivot(
        &mut self,
        graph: &mut Graph<'_, N>,
        index: usize,
        most: N,
        watcher: Watcher<'_>,
    ) -> N {
        let (basis, bridge) = (&mut self.basis, self.horizon.at(index));
        let NearSlot { tail, head, arc, cost } = bridge;
        let (mut room, mut block) = (graph.edges[arc >> 1].room(arc), Block::Bridge);
        if room.is_zero() {
            // An edge that was open both ways is listed twice, and one entry has gone stale.
            self.horizon.replace(index, None);
            return N::ZERO;
        }
        if let Some(place) = basis.narrowest::<true>(head, &mut room) {
            block = Block::Rising(place);
        }
        if let Some(place) = basis.narrowest::<false>(tail, &mut room) {
            block = Block::Still(place);
        }
        let amount = room.min(most);
        if amount > N::ZERO {
            basis.push::<false>(graph, tail, amount, watcher);
            graph.push(arc, amount, watcher);
            basis.push::<true>(graph, head, amount, watcher);
        }
        let (top, bottom, parent, arc, shift) = match block {
            Block::Bridge => {
                let back = NearSlot { tail: head, head: tail, arc: arc ^ 1, cost: -cost };
                self.horizon.replace(index, Some(back));
                return amount;
            }
            Block::Still(top) => (top, tail, head, arc ^ 1, -basis.clock),
            Block::Rising(top) => (top, head, tail, arc, basis.clock),
        };
        self.horizon.replace(index, basis.way_back(top, block == Block::Rising(top)));
        let old = basis.stems[top];
        let twinned = basis.labels[top].depth & basis.labels[old.parent].depth & TWINNED != 0;
        let stem = StemSlot { room: Basis::room(graph, arc), parent, arc, ..StemSlot::EMPTY };
        let (size, any_asleep) = basis.rehang(top, bottom, stem, shift);
        self.horizon.work += size as usize;
        self.frontier.moves += size as usize;
        if twinned {
            self.list_twins(graph, [top, old.parent], old.arc);
        }
        if any_asleep {
            self.wake_run(graph, bottom, size);
        }
        amount
    }
}

impl<N: Number> Basis<'_, N> {
    /// The first stem above a node that has less than `room`, upward or downward, and
    /// the least. Lowers `room` to that.
    #[inline]
    fn narrowest<const UP: bool>(&self, mut place: u32, room: &mut N) -> Option<u32> {
        let mut found = None;
        while self.stems[place].parent != NONE && !room.is_zero() {
            let stem = &self.stems[place];
            let here = if UP { stem.room[1] } else { stem.room[0] };
            if here < *room {
                (*room, found) = (here, Some(place));
            }
            place = stem.parent;
        }
        found
    }

    /// Sends flow from a node up to its root, or from the root down to it.
    #[inline]
    fn push<const UP: bool>(
        &mut self,
        graph: &mut Graph<'_, N>,
        mut place: u32,
        amount: N,
        watcher: Watcher<'_>,
    ) {
        let down = if UP { -amount } else { amount };
        while self.stems[place].parent != NONE {
            let stem = &mut self.stems[place];
            stem.room = [stem.room[0] - down, stem.room[1] + down];
            if stem.arc == NONE {
                graph.nodes[stem.node].excess -= down;
            } else {
                graph.push(stem.arc ^ u32::from(UP), amount, watcher);
            }
            place = stem.parent;
        }
    }

    /// The arc that is open on a stem that blocks flow upward, or downward, if it is to be listed.
    #[inline]
    fn way_back(&self, place: u32, blocks_up: bool) -> Option<NearSlot<N>> {
        let StemSlot { parent, arc, .. } = self.stems[place];
        let (tail, head) = if blocks_up { (parent, place) } else { (place, parent) };
        let cost = self.labels[head].price - self.labels[tail].price;
        let listed_on_waking = self.labels[tail].depth & self.labels[head].depth & ASLEEP != 0;
        (arc != NONE && !listed_on_waking).then_some(NearSlot {
            cost,
            tail,
            head,
            arc: arc ^ u32::from(!blocks_up),
        })
    }
}
