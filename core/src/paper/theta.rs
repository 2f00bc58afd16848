//! §3.2.1: the Θ-matrix recursion (Iri, 1960), a form of the Bellman-Ford method, which gives the
//! greatest potentials that suit a plan.
//!
//! From `i` to `j`, Θ is `d_ij` where `(i, j)` has spare capacity, `-d_ji` where `(j, i)`
//! carries flow, and otherwise ∞. So its finite entries are the open arcs, and no
//! table of it is kept. The plan is optimal, so no cycle has a negative sum, and the
//! recursion ends within as many rounds as there are nodes (Proposition 3.2).

use super::solver::{Method, Search, Solver};
use crate::budget::Paused;
use crate::network::Direction;
use crate::{Budget, Number};

impl<N: Number> Solver<'_, N> {
    /// From `v^0` to `v^∞`, which is left as the potentials `u`.
    pub(super) fn recur(&mut self, budget: &mut Budget) -> Result<(), Paused> {
        if self.search == Search::Fresh {
            for slot in self.nodes.iter_mut() {
                (slot.potential, slot.lower, slot.onward, slot.round) = (None, None, None, None);
            }
            let sink = self.ends().1;
            (self.nodes[sink].potential, self.nodes[sink].round) = (Some(N::ZERO), Some(0));
            self.search = Search::Recursion(0);
        }
        while let Search::Recursion(k) = self.search {
            budget.proceed()?;
            budget.spend(self.order());
            // Only a `v_j` that has just fallen can bring another one down.
            for j in 0..self.order() {
                if self.nodes[j].round == Some(k) {
                    self.lower_neighbours(j, budget);
                }
            }
            self.search = Search::Done;
            for slot in self.nodes.iter_mut() {
                if let Some(v) = slot.lower.take() {
                    (slot.potential, slot.round) = (Some(v), Some(k + 1));
                    self.search = Search::Recursion(k + 1);
                }
            }
        }
        Ok(())
    }

    /// The terms for one `j` of `v_i^(k+1) = min_j (θ_ij + v_j^k)`.
    ///
    /// A tie changes nothing. So the `onward` arcs make a tree, and each path has the
    /// fewest branches of the cheapest, which bounds the number of steps at one price.
    fn lower_neighbours(&mut self, j: u32, budget: &mut Budget) {
        // §6 has no node 0: each source keeps its own output.
        let absent = (self.method != Method::Iri).then_some(self.ends().0);
        let v_j = self.nodes[j].potential.unwrap_or(N::ZERO);
        let mut list = self.nodes[j].first;
        while let Some(id) = self.take_arc(&mut list) {
            budget.spend(1);
            let arc = self.arc(id ^ 1);
            let (slot, v) = (&mut self.nodes[arc.tail], arc.cost + v_j);
            let is_lower = slot.lower.or(slot.potential).is_none_or(|v_i| v < v_i);
            if arc.is_open() && is_lower && Some(arc.tail) != absent {
                (slot.lower, slot.onward) = (Some(v), Some(arc.id));
            }
        }
    }

    /// Finds the potentials and [paths](Self::path) on which (6.1) and (6.2) rest, and says
    /// whether that is done or the budget ran out. Only [`Method::Iri`] finds any.
    ///
    /// They are those of the recursion. A node from which no more can be sent, but less
    /// can, also gets one: the least potential that suits the plan, and a path with no room.
    pub fn find_paths(&mut self, direction: Direction, budget: &mut Budget) -> bool {
        if self.method != Method::Iri {
            return true;
        }
        if direction != self.direction || self.search != Search::Extension {
            self.turn(direction);
            if self.recur(budget).is_err() {
                return false;
            }
            self.search = Search::Extension;
        }
        while budget.proceed().is_ok() {
            budget.spend(self.arc_count() + 1);
            if !self.extend_paths() {
                return true;
            }
        }
        false
    }

    /// One pass over the arcs into nodes whose `v^∞` is ∞. Returns whether anything changed.
    fn extend_paths(&mut self) -> bool {
        let mut changed = false;
        for id in 0..self.arc_count() {
            let arc = self.arc(id);
            let u = self.nodes[arc.tail].potential.map(|u| u - arc.cost);
            let slot = &mut self.nodes[arc.head];
            if arc.is_open() && slot.round.is_none() && u > slot.potential {
                (slot.potential, slot.onward, changed) = (u, Some(id ^ 1), true);
            }
        }
        changed
    }
}
