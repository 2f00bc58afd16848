//! The parametric network simplex method, with the price of a unit of flow for its parameter.
//!
//! This is Kurata's primal-dual method (§3.1), carried out on a basis. The clock, which is
//! the price, runs until the reduced cost of an arc from the source tree to the sink tree
//! reaches zero. That arc enters. Flow is pushed down one tree, over it and up the other, though
//! many pivots are degenerate. The arc with the least residual capacity leaves, and the subtree
//! under it changes trees.
//!
//! # Why it cannot cycle or stall
//!
//! Call a node of the sink tree *clear* if it can send flow to the root. A degenerate pivot
//! looks at the sink tree first. If the way is blocked there, a subtree with no clear node
//! moves to the source tree. If not, the entering arc's tail becomes clear, and all clear nodes
//! stay so. Either way the pair (clear nodes, nodes in the source tree) grows in dictionary
//! order, so some flow moves within `n²` pivots. Should the work at one price pass a limit all
//! the same, successive shortest paths, whose number is bounded, finish that price.

use super::Simplex;
use super::basis::{Basis, Leaving};
use super::listing::pass_effort;
use super::storage::NearSlot;
use crate::budget::Paused;
use crate::network::graph::{Graph, NONE};
use crate::network::range::Range;
use crate::network::shortest_paths::{Push, Shift, Watcher};
use crate::network::stepper::{Search, Stepper};
use crate::{Budget, Number};

/// The work allowed at one price, for each arc. Successive shortest paths are the faster where
/// most costs are equal, and take about this long to start.
const PATIENCE: u64 = 32;

/// How a run of pivots ended.
enum Progress<N> {
    Pushed(N),
    /// No arc can enter before the time that was given.
    Blocked,
    /// The work at one price has passed its limit.
    Stalled,
}

/// Makes one push for the stepper, or leaves it to successive shortest paths.
pub(super) fn shift<N: Number>(
    stepper: &mut Stepper<'_, N>,
    push: Push<N>,
    budget: &mut Budget,
    watcher: Watcher<'_>,
) -> Result<Shift<N>, Paused> {
    let price = stepper.price(stepper.graph.destination());
    let given_up = stepper.simplex.as_ref().and_then(|simplex| simplex.given_up);
    if given_up.is_some_and(|(at, until)| at == price || stepper.steps < until) {
        return Ok(Shift::Declined);
    }
    let fresh = !matches!(stepper.search, Search::Basis(Some(same)) if same == push.direction);
    if fresh {
        budget.proceed()?;
        stepper.clear_for_tree(budget)?;
    }
    let Stepper { simplex: Some(simplex), graph, .. } = stepper else {
        return Ok(Shift::Declined);
    };
    if fresh {
        let (source, sink) = push.ends(graph);
        simplex.basis.span(graph, source, sink);
        simplex.restart();
        stepper.search = Search::Basis(Some(push.direction));
    }
    let [source, sink] = simplex.basis.roots.map(|root| simplex.basis.potential(root));
    let until = push.until(sink - simplex.basis.clock - source);
    Ok(match simplex.pivot_until_push(graph, until, push.most, budget, watcher)? {
        Progress::Blocked => Shift::Blocked,
        Progress::Pushed(amount) => {
            // A push that filled nothing may have opened an arc that no list holds.
            if amount == push.most {
                stepper.release();
            }
            Shift::Moved(amount)
        }
        Progress::Stalled => {
            let potential = |node: u32| simplex.basis.potential(graph.nodes[node].place);
            let price = potential(graph.destination()) - potential(graph.origin);
            simplex.given_up = Some((price, stepper.steps + simplex.rest));
            simplex.rest = simplex.rest.saturating_mul(2);
            stepper.release();
            Shift::Declined
        }
    })
}

/// Carries the imbalances of all nodes at once, from one artificial root to another.
/// What is left is for successive shortest paths to carry or explain.
pub(super) fn balance<N: Number>(
    stepper: &mut Stepper<'_, N>,
    budget: &mut Budget,
) -> Result<(), Paused> {
    let Stepper { simplex: Some(simplex), graph, search, steps, .. } = stepper else {
        return Ok(());
    };
    if !matches!(search, Search::Basis(None)) {
        graph.clear_search();
        simplex.basis.span_imbalances(graph);
        simplex.restart();
        *search = Search::Basis(None);
    }
    while let Progress::Pushed(_) =
        simplex.pivot_until_push(graph, N::MAX, N::MAX, budget, &mut |_, _, _| {})?
    {
        *steps += 1;
    }
    stepper.release();
    Ok(())
}

impl<N: Number> Simplex<'_, N> {
    /// Forgets all that was about an earlier basis.
    fn restart(&mut self) {
        self.stalled = 0;
        self.given_up = None;
        self.candidates.expire();
    }

    /// Pivots until some flow moves, at most `most`, and not past the time `until`.
    fn pivot_until_push(
        &mut self,
        graph: &mut Graph<'_, N>,
        until: N,
        most: N,
        budget: &mut Budget,
        watcher: Watcher<'_>,
    ) -> Result<Progress<N>, Paused> {
        let until = until.min(Range::last_time());
        while self.stalled <= PATIENCE * u64::from(graph.arc_count()) {
            budget.proceed()?;
            let (time, index) = self.find_entering_arc(graph);
            if time > until {
                return Ok(Progress::Blocked);
            }
            if time > self.basis.clock {
                self.basis.clock = time;
                self.stalled = 0;
            }
            let amount = index.map_or(N::ZERO, |index| self.pivot(graph, index, most, watcher));
            let work = core::mem::take(&mut self.candidates.work) + 1;
            budget.spend(work as u32);
            self.stalled += work as u64;
            if amount.is_positive() {
                return Ok(Progress::Pushed(amount));
            }
        }
        Ok(Progress::Stalled)
    }

    /// A time up to which no arc can enter, and the candidate that does then, if that is known.
    #[inline]
    fn find_entering_arc(&mut self, graph: &mut Graph<'_, N>) -> (N, Option<usize>) {
        let clock = self.basis.clock;
        if !self.candidates.is_current(clock) {
            if !self.candidates.will_last(clock, pass_effort(graph)) {
                let first = self.rebuild_outermost(graph);
                if first > clock || !self.candidates.reach(clock).is_positive() {
                    return (first, None);
                }
            }
            self.candidates.rebuild_inner(&mut self.basis);
        }
        match self.candidates.earliest(&self.basis).filter(|_| self.candidates.expiry() > clock) {
            Some((time, index)) => (time.max(clock), Some(index)),
            None => (self.candidates.expiry().max(clock), None),
        }
    }

    /// Pushes what it can over a candidate, and returns the amount.
    #[inline]
    fn pivot(
        &mut self,
        graph: &mut Graph<'_, N>,
        index: usize,
        most: N,
        watcher: Watcher<'_>,
    ) -> N {
        let entering = self.candidates.take(index);
        let own = graph.edges[entering.arc >> 1].residual(entering.arc);
        if own.is_zero() {
            // An edge that was residual both ways is listed twice, and one entry has gone stale.
            return N::ZERO;
        }
        let (leaving, residual) = self.basis.find_leaving_arc(entering, own);
        let amount = residual.min(most);
        if amount.is_positive() {
            self.basis.push::<false>(graph, entering.tail, amount, watcher);
            graph.push(entering.arc, amount, watcher);
            self.basis.push::<true>(graph, entering.head, amount, watcher);
        }
        self.exchange(graph, entering, leaving);
        amount
    }

    /// Changes the basis, and lists the arcs that may enter because of that.
    #[inline]
    fn exchange(&mut self, graph: &mut Graph<'_, N>, entering: NearSlot<N>, leaving: Leaving) {
        let opened = self.basis.opened(entering, leaving);
        let moved = self.basis.exchange(graph, entering, leaving);
        self.candidates.follow(&self.basis, moved);
        let Some(opened) = opened else { return };
        self.candidates.insert(&mut self.basis, opened, N::ZERO);
        let ends = [opened.tail, opened.head];
        if leaving != Leaving::Entering
            && ends.iter().all(|&end| self.basis.labels[end].has_parallel())
        {
            self.list_parallel(graph, ends, opened.arc);
        }
    }
}

impl<N: Number> Basis<'_, N> {
    /// The ratio test: the first arc with the least residual capacity, and that capacity. The
    /// entering arc comes first, with its `own`, then those above its head, then above its tail.
    #[inline]
    fn find_leaving_arc(&self, entering: NearSlot<N>, own: N) -> (Leaving, N) {
        let mut least = (Leaving::Entering, own);
        let mut place = entering.head;
        while place != self.roots[1] && !least.1.is_zero() {
            let slot = &self.parents[place];
            if slot.up < least.1 {
                least = (Leaving::AboveHead(place), slot.up);
            }
            place = slot.parent;
        }
        place = entering.tail;
        while place != self.roots[0] && !least.1.is_zero() {
            let slot = &self.parents[place];
            if slot.down < least.1 {
                least = (Leaving::AboveTail(place), slot.down);
            }
            place = slot.parent;
        }
        least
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
        let downward = if UP { -amount } else { amount };
        while self.parents[place].parent != NONE {
            let slot = &mut self.parents[place];
            slot.down -= downward;
            slot.up += downward;
            if slot.arc == NONE {
                graph.nodes[slot.node].excess -= downward;
            } else {
                graph.push(slot.arc ^ u32::from(UP), amount, watcher);
            }
            place = slot.parent;
        }
    }
}
