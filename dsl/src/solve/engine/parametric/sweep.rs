//! The parametric network simplex method (Gass and Saaty, 1955; Srinivasan and Thompson, 1972).
//!
//! A basis stays optimal until a *margin* reaches zero: a reduced cost where costs vary, or a
//! residual capacity where bounds do. A primal pivot mends the first, and a dual pivot the
//! second. Ours keeps the margins' roots in a heap, and a pivot updates only those that it moves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::basis::{Basis, Load, Stopped};
use super::candidates::Candidates;
use super::line::{Probe, Ratio};
use crate::solve::Watcher;

/// The effort of pricing an arc that crosses a cut, where looking at a listed one is 1.
const CROSSING_EFFORT: usize = 4;

/// What moves with the parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Varying {
    Costs,
    Bounds,
}

pub(super) struct Sweep {
    pub(super) basis: Basis,
    varying: Varying,
    /// The nodes before those that most arcs of a dense network do not touch.
    inner: u32,
    candidates: Candidates,
    /// The root of an arc's margin. An entry that is out of date is dropped when it comes up.
    /// Ties go to the first arc, which in dual pivots is Bland's rule against cycling.
    roots: BinaryHeap<Reverse<(Ratio, u32)>>,
    /// The heap is built again when it is this long.
    most_roots: usize,
    /// Whether each node is in the subtree that is being moved.
    is_moved: Vec<bool>,
    /// The listed arcs between that subtree and the rest.
    crossing: Vec<u32>,
}

impl Sweep {
    pub(super) fn new(basis: Basis, varying: Varying, inner: u32, now: Ratio) -> Self {
        let mut sweep = Self {
            candidates: Candidates::new(&basis),
            roots: BinaryHeap::new(),
            most_roots: 0,
            is_moved: vec![false; basis.potentials.len()],
            crossing: Vec::new(),
            basis,
            varying,
            inner,
        };
        sweep.rebuild(now);
        sweep
    }

    /// The greatest value at which the basis, which is optimal just above `now`, still is.
    pub(super) fn next_breakpoint(&mut self, now: Ratio) -> Option<Ratio> {
        let next = self.first_root().map(|(root, _)| root);
        if self.varying == Varying::Bounds || self.candidates.suffice(&self.basis, next, 0) {
            return next;
        }
        self.rebuild(now);
        let next = self.first_root().map(|(root, _)| root);
        if self.candidates.suffice(&self.basis, next, 0) {
            return next;
        }
        // The drift outruns even a new list, so every arc is asked.
        let next = (0..self.basis.arcs.len() as u32).filter_map(|arc| self.root(arc)).min();
        next.inspect(|&next| self.rebuild(next))
    }

    /// Pivots at a breakpoint until the basis is optimal just above it.
    pub(super) fn pass(&mut self, now: Ratio, watcher: Watcher<'_>) -> Result<(), Stopped> {
        let mut work = 0;
        while let Some((_, arc)) = self.first_root().filter(|&(root, _)| root <= now) {
            match self.varying {
                Varying::Costs if work > self.basis.arcs.len() => {
                    // So many costs tie here that this is a problem of its own.
                    self.basis.optimize(Probe::JustAbove(now), watcher)?;
                    self.rebuild(now);
                }
                Varying::Costs => work += self.enter(arc, now),
                Varying::Bounds => self.leave(arc, now),
            }
            if self.roots.len() > self.most_roots {
                self.drop_stale_roots();
            }
            self.basis.ask(watcher)?;
        }
        Ok(())
    }

    fn rebuild(&mut self, now: Ratio) {
        let listed = self.candidates.build(&self.basis, self.inner, now);
        self.roots =
            listed.iter().filter_map(|&arc| Some(Reverse((self.root(arc)?, arc)))).collect();
        self.most_roots = 3 * listed.len();
    }

    fn drop_stale_roots(&mut self) {
        let mut roots = std::mem::take(&mut self.roots).into_vec();
        let mut is_kept = vec![false; self.basis.arcs.len()];
        roots.retain(|&Reverse((root, arc))| {
            self.root(arc) == Some(root) && !std::mem::replace(&mut is_kept[arc as usize], true)
        });
        self.roots = roots.into();
    }

    /// Where an arc's margin reaches zero, if it is falling.
    #[inline]
    fn root(&self, index: u32) -> Option<Ratio> {
        if self.varying == Varying::Costs {
            return self.basis.reduced_cost(&self.basis.arcs[index as usize]).root();
        }
        let Load { flow, span } = self.basis.loads[index as usize];
        let is_basic = self.basis.arcs[index as usize].direction == 0;
        flow.root().into_iter().chain((span - flow).root()).min().filter(|_| is_basic)
    }

    fn first_root(&mut self) -> Option<(Ratio, u32)> {
        while let Some(&Reverse((root, arc))) = self.roots.peek() {
            if self.root(arc) == Some(root) {
                return Some((root, arc));
            }
            self.roots.pop();
        }
        None
    }

    fn note(&mut self, arc: u32) {
        self.roots.extend(self.root(arc).map(|root| Reverse((root, arc))));
    }

    fn mark_moved(&mut self, is_moved: bool) {
        self.basis.moved.iter().for_each(|&node| self.is_moved[node as usize] = is_moved);
    }

    /// Fills `crossing` with the listed arcs that have one end in the marked subtree.
    /// Returns the work done.
    fn find_crossing(&mut self) -> usize {
        let (moved, is_moved) = (&self.basis.moved, &self.is_moved);
        let rest: Vec<u32>;
        let (side, is_inside) = if 2 * moved.len() <= is_moved.len() {
            (moved, true)
        } else {
            rest = (0..).zip(is_moved).filter(|(_, is_moved)| !**is_moved).map(|it| it.0).collect();
            (&rest, false)
        };
        self.crossing.clear();
        let mut work = 0;
        for around in side.iter().map(|&node| self.candidates.of(node)) {
            let crossing =
                around.iter().filter(|(_, other)| is_moved[*other as usize] != is_inside);
            self.crossing.extend(crossing.map(|&(arc, _)| arc));
            work += around.len();
        }
        work += CROSSING_EFFORT * self.crossing.len();
        self.candidates.work += work;
        work
    }

    /// A primal pivot on an arc whose reduced cost turns negative. Returns the work done.
    fn enter(&mut self, entering: u32, now: Ratio) -> usize {
        self.basis.primal_pivot(entering, Probe::JustAbove(now));
        self.mark_moved(true);
        let work = self.find_crossing();
        self.mark_moved(false);
        (0..self.crossing.len()).for_each(|index| self.note(self.crossing[index]));
        work
    }

    /// A dual pivot on an arc whose flow is about to pass a bound.
    fn leave(&mut self, leaving: u32, now: Ratio) {
        let Load { flow, span } = self.basis.loads[leaving as usize];
        let is_overfull = Probe::JustAbove(now).sign(flow).is_ge();
        let top = self.basis.cut(leaving);
        let outward = (self.basis.arcs[leaving as usize].ends[0] == top) == is_overfull;
        self.mark_moved(true);
        self.find_crossing();
        let (mut cost, mut entering) = self.dual_ratio_test(self.crossing.iter().copied(), outward);
        let is_stale = !self.candidates.suffice(&self.basis, Some(now), cost);
        if is_stale {
            (cost, entering) = self.dual_ratio_test(0..self.basis.arcs.len() as u32, outward);
        }
        debug_assert!(cost >= 0, "the basis is dual feasible");
        self.mark_moved(false);
        self.basis.dual_pivot(entering, top, if is_overfull { flow - span } else { -flow });
        if is_stale {
            return self.rebuild(now);
        }
        let cycle: Vec<u32> = self.basis.cycle_arcs().collect();
        cycle.into_iter().for_each(|arc| self.note(arc));
    }

    /// The first of the cheapest nonbasic arcs that can carry flow out of the marked subtree,
    /// or else into it, and its reduced cost.
    fn dual_ratio_test(&self, arcs: impl Iterator<Item = u32>, outward: bool) -> (i64, u32) {
        let helps = |&arc: &u32| {
            self.basis.arcs[arc as usize].direction != 0
                && self.basis.passage(arc).map(|end| self.is_moved[end as usize])
                    == [outward, !outward]
        };
        let priced = |arc: u32| (self.basis.reduced_cost(&self.basis.arcs[arc as usize]).base, arc);
        arcs.filter(helps).map(priced).min().expect("artificial arcs cross every cut both ways")
    }
}
