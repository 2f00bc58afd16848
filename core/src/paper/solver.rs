//! What the methods share: a plan, and a step in two halves.

use core::mem;

use super::prices::Pricing;
use super::residual::Place;
use super::storage::{EdgeSlot, NodeSlot};
use crate::network::table::Table;
use crate::network::{Change, Direction, Edge, Fill, Network, Total};
use crate::{Budget, Limit, Number};

/// One of the paper's methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// §3.1: labelling finds the most flow at the price λ, then θ0 raises λ.
    FordFulkerson,
    /// §3.2: the Θ-matrix finds the price at the flow μ, then θ0 raises μ.
    Iri,
    /// §6: every source sends at once. Each plan is the cheapest for its sources'
    /// outputs, and need not be the cheapest for their total. It only goes up.
    ManySources,
    /// §6 for those sources alone whose price is least, which keeps to the cost curve.
    CheapestSources,
}

/// The step that a method would take next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Proposal<N> {
    /// The budget ran out. Call again to carry on.
    Paused,
    /// The total flow moves, and each edge's by its [`shift`](Solver::shift).
    Send {
        /// By how much: the label's `h`, θ0, or the sum of the θ's.
        amount: N,
        /// The cost of each unit, λ. With [`Method::ManySources`], that of the cheapest source.
        price: N,
    },
    /// No more can be sent at this λ, and λ moves by this θ0 (§3.1.3).
    Raise(N),
    /// Any amount can be sent at this price, along the [`path`](Solver::path) from the origin.
    Ray(N),
    /// No more can be sent at any price.
    End,
    /// The step needs a wider number format.
    OutOfRange,
}

/// How far the restricted problem has been solved for the plan in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Search {
    Fresh,
    /// The next node to scan, and the last that was labelled.
    Labelling(Option<u32>, u32),
    /// `v^k` is known for this `k`.
    Recursion(u32),
    Done,
    /// Paths are being given to the nodes that the recursion did not reach.
    Extension,
}

/// One of the paper's methods at work on a network, holding an optimal plan.
///
/// An edge or node that the network does not have reads as empty, zero or absent.
#[derive(Debug)]
pub struct Solver<'a, N> {
    pub(super) network: Network<'a, N>,
    pub(super) method: Method,
    pub(super) nodes: Table<'a, NodeSlot<N>>,
    pub(super) edges: Table<'a, EdgeSlot<N>>,
    /// μ.
    pub(super) flow: N,
    pub(super) direction: Direction,
    pub(super) search: Search,
    pub(super) proposal: Proposal<N>,
    pub(super) pricing: Option<Pricing<N>>,
    pub(super) steps: u64,
}

impl<N: Number> Solver<'_, N> {
    /// Works out the next step, which moves the total flow by no more than `most`.
    /// Nothing moves until it is [accepted](Self::accept).
    ///
    /// The piece of work that it completes before pausing is at most a few passes over
    /// the network. Asking again in the same direction does not repeat the search.
    pub fn propose(
        &mut self,
        direction: Direction,
        most: Limit<N>,
        budget: &mut Budget,
    ) -> Proposal<N> {
        self.turn(direction);
        // Off the curve, a cycle through the origin may have a negative cost.
        if (self.method, direction) == (Method::ManySources, Direction::Down) {
            return Proposal::End;
        }
        let searched = match self.method {
            Method::FordFulkerson => self.label_nodes(budget),
            _ => self.recur(budget),
        };
        if searched.is_err() {
            return Proposal::Paused;
        }
        budget.spend(self.network.edge_count() + 1);
        self.edges.iter_mut().for_each(|slot| slot.shift = N::ZERO);
        let most = most.finite().map_or(most, |most| Limit::Finite(most.max(N::ZERO)));
        self.proposal = match self.method {
            Method::FordFulkerson => self.breakthrough_or_raise(most),
            Method::Iri => self.send_along_path(most),
            Method::ManySources | Method::CheapestSources => self.send_along_tree(most),
        };
        if !self.fits() {
            self.proposal = Proposal::OutOfRange;
        }
        self.proposal
    }

    /// Takes the step last proposed, if that was a `Send` or a `Raise`.
    pub fn accept(&mut self) {
        self.accept_watching(|_| {});
    }

    /// Like [`accept`](Self::accept), and reports each edge that reaches or leaves a bound.
    pub fn accept_watching(&mut self, mut watch: impl FnMut(Change)) {
        match self.proposal {
            Proposal::Send { amount, .. } => {
                for index in 0..self.network.edge_count() {
                    let shift = mem::replace(&mut self.edges[index].shift, N::ZERO);
                    if shift.is_zero() {
                        continue;
                    }
                    let edge = self.network.edge(index);
                    let was = self.fill(edge);
                    self.edges[index].flow += shift;
                    let now = self.fill(edge);
                    if was != now {
                        watch(Change { edge, was, now });
                    }
                }
                self.flow += self.signed(amount);
                self.pricing = None;
            }
            Proposal::Raise(theta) => self.raise(theta),
            _ => return,
        }
        (self.search, self.proposal) = (Search::Fresh, Proposal::Paused);
        self.steps += 1;
    }

    /// Drops the last proposal, and the search too if it was not for a step this way.
    pub(super) fn turn(&mut self, direction: Direction) {
        self.proposal = Proposal::Paused;
        if direction != self.direction || self.search == Search::Extension {
            (self.direction, self.search) = (direction, Search::Fresh);
        }
    }

    /// A quantity of the search as one of the curve.
    pub(super) fn signed(&self, value: N) -> N {
        match self.direction {
            Direction::Up => value,
            Direction::Down => -value,
        }
    }

    /// Whether the numbers after the proposed step fit the format.
    fn fits(&self) -> bool {
        let edge_fits = |index: u32| {
            let slot = &self.edges[index];
            let flow = slot.flow.checked_add(slot.shift);
            flow.is_some_and(|flow| flow.checked_add(self.network.data(index).min).is_some())
        };
        match self.proposal {
            Proposal::Send { amount, .. } => {
                self.flow.checked_add(self.signed(amount)).is_some()
                    && (0..self.network.edge_count()).all(edge_fits)
            }
            Proposal::Raise(theta) => self.can_raise(theta),
            _ => true,
        }
    }

    /// The total flow, the paper's μ.
    #[must_use]
    pub fn total_flow(&self) -> N {
        self.flow
    }

    /// The flow on an edge, the paper's `x_ij`.
    #[must_use]
    pub fn flow(&self, edge: Edge) -> N {
        let index = self.network.index(edge);
        index.map_or(N::ZERO, |index| self.network.data(index).min + self.edges[index].flow)
    }

    /// Whether an edge is at one of its bounds.
    #[must_use]
    pub fn fill(&self, edge: Edge) -> Fill {
        match self.network.index(edge) {
            Some(index) if !self.arc(2 * index).is_open() => Fill::Full,
            Some(index) if self.arc(2 * index + 1).is_open() => Fill::Partial,
            _ => Fill::Empty,
        }
    }

    /// What the proposed `Send` adds to an edge's flow. For a source it is the paper's `θ_l`.
    #[must_use]
    pub fn shift(&self, edge: Edge) -> N {
        let index = self.network.index(edge);
        index.map_or(N::ZERO, |index| self.edges[index].shift)
    }

    /// The plan's cost. This takes a pass over the edges.
    #[must_use]
    pub fn cost(&self) -> Total<N> {
        (0..self.network.edge_count()).fold(Total::ZERO, |total, index| {
            let branch = self.network.data(index);
            total.plus_product(branch.min + self.edges[index].flow, branch.cost)
        })
    }

    /// The paper's `u_i`, with `None` for ∞. The origin's is λ.
    ///
    /// Labelling keeps finite potentials at all times, the destination's being zero. The
    /// other methods find theirs for each proposal, as the least cost from here to the
    /// sink of the search: the destination going up, and the origin going down.
    #[must_use]
    pub fn potential(&self, place: Place) -> Option<N> {
        self.nodes[self.number(place)?].potential
    }

    /// How many steps have been accepted.
    #[must_use]
    pub const fn steps(&self) -> u64 {
        self.steps
    }
}
