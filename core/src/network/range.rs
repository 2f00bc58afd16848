//! The bounds that rule out overflow.
//!
//! **Amounts.** Let `A` be the sum of every `|min|` and every finite
//! `limit - min`. Some optimal plan splits into paths and cycles that each use
//! a finite edge, so no edge of it carries more than `A`, plus whatever is sent
//! along a ray. That sum is kept below `N::MAX`.
//!
//! **Prices.** No simple path costs more than `H = N::MAX / 8` in either sign.
//! Natural prices differ by at most `2H`, since a difference is made of two
//! simple paths, and a search starts only from prices that close together. Its
//! clock stops at `4H`: that spread, one path, and the return edge. So prices
//! differ by at most `6H`, a reduced cost is at most `7H`, and the step from a price to
//! its natural value is at most `8H`.

use super::problem::{Edge, NetworkError};
use crate::{Limit, Number};

/// The sums that decide whether a network fits its format. They stick at
/// `N::MAX`, which no accepted network reaches by the measure that admits it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range<N> {
    amounts: N,
    costs: N,
    largest_cost: N,
    /// All that the sources can give, and all that the sinks can take.
    terminals: [N; 2],
}

impl<N: Number> Range<N> {
    pub(crate) const EMPTY: Self =
        Self { amounts: N::ZERO, costs: N::ZERO, largest_cost: N::ZERO, terminals: [N::ZERO; 2] };

    /// `H`.
    pub(crate) fn price_limit() -> N {
        N::MAX >> 3
    }

    /// Where a search's clock stops: just past `4H`.
    pub(crate) fn last_time() -> N {
        (Self::price_limit() << 2) + N::DELTA
    }

    pub(crate) fn largest_cost(&self) -> N {
        self.largest_cost
    }

    /// Counts an edge in.
    #[inline]
    pub(crate) fn add(
        &mut self,
        edge: Edge,
        min: N,
        limit: Limit<N>,
        cost: N,
    ) -> Result<(), NetworkError> {
        if let Some(sum) = self.terminal_sum(edge) {
            if min.is_negative() {
                return Err(NetworkError::NegativeMin(edge));
            }
            *sum = sum.saturating_add(limit.finite().unwrap_or(N::MAX));
        }
        let top = limit.finite().unwrap_or(min);
        if top < min {
            return Err(NetworkError::MinAboveLimit(edge));
        }
        grow(&mut self.amounts, min);
        grow(&mut self.amounts, top.saturating_sub(min));
        self.add_cost(cost);
        Ok(())
    }

    pub(crate) fn add_cost(&mut self, cost: N) {
        grow(&mut self.costs, cost);
        self.largest_cost = self.largest_cost.max(cost.saturating_abs());
    }

    /// Takes out an edge that was counted in. A sum that has stuck stays so, as does the largest cost.
    pub(crate) fn remove(&mut self, edge: Edge, min: N, limit: Limit<N>, cost: N) {
        let top = limit.finite().unwrap_or(min);
        if let Some(sum) = self.terminal_sum(edge).filter(|sum| **sum != N::MAX) {
            *sum -= top;
        }
        self.amounts -= min.abs() + (top - min);
        if self.costs != N::MAX {
            self.costs -= cost.abs();
        }
    }

    #[inline]
    fn terminal_sum(&mut self, edge: Edge) -> Option<&mut N> {
        let [supplies, demands] = &mut self.terminals;
        match edge {
            Edge::Branch(_) => None,
            Edge::Source(_) => Some(supplies),
            Edge::Sink(_) => Some(demands),
        }
    }

    /// `A`.
    pub(crate) fn amounts(&self) -> N {
        self.amounts
    }

    /// All that the sources can give, and all that the sinks can take.
    pub(crate) fn terminals(&self) -> [N; 2] {
        self.terminals
    }

    /// A total flow that cannot be exceeded, which saves a search to prove it.
    pub(crate) fn terminal_limit(&self) -> N {
        self.terminals[0].min(self.terminals[1])
    }

    /// The greatest total flow that may be asked for along a ray.
    pub(crate) fn flow_limit(&self) -> N {
        N::MAX - N::DELTA - self.amounts
    }

    /// A bound on the cost of any simple path, in either sign.
    pub(crate) fn path_limit(&self, nodes: u32) -> N {
        self.costs.min(self.largest_cost.times(nodes + 1).unwrap_or(N::MAX))
    }

    pub(crate) fn verify(&self, nodes: u32) -> Result<(), NetworkError> {
        if self.amounts == N::MAX {
            Err(NetworkError::AmountOverflow)
        } else if self.path_limit(nodes) > Self::price_limit() {
            Err(NetworkError::CostOverflow)
        } else {
            Ok(())
        }
    }
}

/// Adds a number's size to a sum.
#[inline]
fn grow<N: Number>(sum: &mut N, number: N) {
    *sum = sum.saturating_add(number.saturating_abs());
}
