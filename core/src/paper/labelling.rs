//! §3.1: the primal-dual method with labelling (Ford and Fulkerson, 1957), in which the price λ
//! is the parameter.
//!
//! Since `w_ij · w'_ij = 0`, both follow from the potentials and neither is stored:
//! `d_ij + u_j - u_i` is `w'_ij` where it is positive, and `-w_ij` where it is negative.

use core::iter;

use super::residual::{Arc, Passage, Place, lesser};
use super::solver::{Proposal, Search, Solver};
use crate::budget::Paused;
use crate::network::{Direction, Edge, Network};
use crate::{Budget, Limit, Number};

/// The label `(±i, h)` of a node (§3.1.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label<N> {
    /// The node that has it.
    pub place: Place,
    /// `+i` if forward from `i`, and `-i` if backward. The source's label, `*`, has none.
    pub via: Option<Passage<N>>,
    /// `h`: how much can be brought here.
    pub amount: Limit<N>,
}

impl<N: Number> Solver<'_, N> {
    /// §3.1.1: labels nodes until the sink is labelled, or every labelled node is scanned.
    ///
    /// Nodes are scanned in the order in which they were labelled. The path then has
    /// the fewest branches, which bounds the number of paths whatever the capacities.
    pub(super) fn label_nodes(&mut self, budget: &mut Budget) -> Result<(), Paused> {
        let (source, sink) = self.ends();
        if self.search == Search::Fresh {
            for slot in self.nodes.iter_mut() {
                (slot.label, slot.link, slot.onward) = (None, None, None);
            }
            // Rule 1.
            self.nodes[source].label = Some((None, Limit::Unlimited));
            self.search = Search::Labelling(Some(source), source);
        }
        while let Search::Labelling(Some(i), mut last) = self.search {
            budget.proceed()?;
            let h = self.nodes[i].label.map_or(Limit::Unlimited, |(_, h)| h);
            let mut list = self.nodes[i].first;
            while let Some(id) = self.take_arc(&mut list) {
                budget.spend(1);
                // Rule 2a, forward: x < c and w' = 0. Rule 2b, backward: x > 0 and w = 0.
                let arc = self.arc(id);
                if !self.in_i(arc.head) && arc.is_open() && self.slack(arc).is_zero() {
                    self.nodes[arc.head].label = Some((Some(id), lesser(h, arc.room)));
                    self.nodes[last].link = Some(arc.head);
                    last = arc.head;
                }
            }
            let next = self.nodes[i].link.filter(|_| !self.in_i(sink));
            self.search = Search::Labelling(next, last);
        }
        Ok(())
    }

    /// Rule 3 if the sink is labelled. Otherwise rule 4, and θ0 of §3.1.3.
    pub(super) fn breakthrough_or_raise(&mut self, most: Limit<N>) -> Proposal<N> {
        let (_, sink) = self.ends();
        let Some((_, h)) = self.nodes[sink].label else {
            let theta = self.leaving_i().map(|arc| self.slack(arc)).min();
            return theta.map_or(Proposal::End, Proposal::Raise);
        };
        let (amount, price) = (lesser(h, most).finite(), self.u(self.origin()));
        let mut node = sink;
        while let Some((Some(id), _)) = self.nodes[node].label {
            node = self.arc(id).tail;
            self.nodes[node].onward = Some(id);
            self.shift_along(id, amount.unwrap_or(N::ZERO));
        }
        // §3.1.4: if the flow can be infinite, there is no optimum at a greater λ.
        amount.map_or(Proposal::Ray(price), |amount| Proposal::Send { amount, price })
    }

    /// §3.1.4: `u_i` becomes `u_i + σ_i θ`, and so `w_ij` becomes `w_ij + ρ_ij θ`.
    pub(super) fn raise(&mut self, theta: N) {
        for node in 0..self.order() {
            self.nodes[node].potential = self.raised(node, theta);
        }
    }

    /// Going down, J falls instead, which keeps the destination's potential at zero.
    fn raised(&self, node: u32, theta: N) -> Option<N> {
        match (self.direction, self.in_i(node)) {
            (Direction::Up, true) => self.u(node).checked_add(theta),
            (Direction::Down, false) => self.u(node).checked_sub(theta),
            _ => Some(self.u(node)),
        }
    }

    /// Whether the raised potentials are close enough together for every slack to fit.
    pub(super) fn can_raise(&self, theta: N) -> bool {
        let ends = (0..self.order()).try_fold((N::ZERO, N::ZERO), |(least, greatest), node| {
            let u = self.raised(node, theta)?;
            Some((least.min(u), greatest.max(u)))
        });
        ends.and_then(|(least, greatest)| greatest.checked_sub(least))
            .is_some_and(|spread| spread <= N::MAX - Network::<N>::price_limit())
    }

    fn u(&self, node: u32) -> N {
        self.nodes[node].potential.unwrap_or(N::ZERO)
    }

    /// Of an open arc: `w'_ij` if it is forward, and `w_ij` if it is backward.
    pub(super) fn slack(&self, arc: Arc<N>) -> N {
        self.u(arc.head) - self.u(arc.tail) + arc.cost
    }

    /// Whether a node is in the labelled set I.
    fn in_i(&self, node: u32) -> bool {
        self.nodes[node].label.is_some()
    }

    fn leaving_i(&self) -> impl Iterator<Item = Arc<N>> {
        self.open_arcs().filter(|arc| self.in_i(arc.tail) && !self.in_i(arc.head))
    }

    /// The labels of the last proposal, in the order in which they were attached.
    /// The other methods have none.
    pub fn labels(&self) -> impl Iterator<Item = Label<N>> + Clone {
        let nodes = iter::successors(Some(self.ends().0), |&node| self.nodes[node].link);
        nodes.map_while(|node| {
            let (via, amount) = self.nodes[node].label?;
            Some(Label {
                place: self.place(node),
                via: via.map(|id| self.describe(self.arc(id))),
                amount,
            })
        })
    }

    /// Whether `σ_i` of (3.1.1) is 1, which it is in the labelled set I.
    #[must_use]
    pub fn sigma(&self, place: Place) -> bool {
        self.number(place).is_some_and(|node| self.in_i(node))
    }

    /// `ρ_ij` of (3.1.2), when a `Raise` is proposed: how `w_ij` moves with θ.
    #[must_use]
    pub fn rho(&self, edge: Edge) -> i8 {
        let Some(arc) = self.network.index(edge).map(|index| self.arc(2 * index)) else {
            return 0;
        };
        match (self.in_i(arc.tail), self.in_i(arc.head)) {
            (true, false) if !self.slack(arc).is_positive() => 1,
            (false, true) if self.slack(arc).is_negative() => -1,
            _ => 0,
        }
    }

    /// The limits on θ of §3.1.3, when a `Raise` is proposed. A forward passage from I to J
    /// comes with its `w'_ij`, of which θ1 is the least; a backward one with its `w_ij`, for θ2.
    pub fn raise_limits(&self) -> impl Iterator<Item = (Passage<N>, N)> {
        self.leaving_i().map(|arc| (self.describe(arc), self.slack(arc)))
    }
}
