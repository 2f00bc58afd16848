//! Pricing, which chooses the violated condition to pivot on: Harris's Devex (1973), here in logarithms.
//!
//! Each item has an estimate of the length of its edge, and the condition that
//! is most broken relative to it wins. Estimates are magnitudes, so keeping
//! them takes additions and comparisons alone, and they cannot overflow.

use super::arithmetic::{OCTAVE, Real};
use super::condition::OptimalityCondition;
use super::layer::Level;
use super::outcome::Checked;
use super::tableau::Tableau;
use crate::Number;

/// The greatest weight that is trusted.
const HEAVIEST: i32 = 12 * OCTAVE;

/// How one attempt at a pivot ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PivotResult {
    /// Something changed. Go on.
    Pivoted,
    /// No condition is broken.
    Solved,
    /// This condition is broken, and no pivot can mend it.
    Blocked(OptimalityCondition),
    /// The next pivot would change the objective, and that was ruled out.
    Held,
}

/// The best candidate so far.
pub(super) struct Choice<T> {
    score: i32,
    pub(super) best: Option<T>,
}

impl<T> Choice<T> {
    pub(super) fn new() -> Self {
        Self { score: i32::MIN, best: None }
    }
}

impl<N: Number> Tableau<'_, N> {
    /// Makes `candidate` the choice if its condition is the most worth mending so far.
    #[inline(always)]
    pub(super) fn consider<T>(
        &self,
        level: Level,
        condition: OptimalityCondition,
        candidate: T,
        choice: &mut Choice<T>,
    ) -> Checked<()> {
        let margin = self.margin(level, condition)?;
        if margin >= Real::tolerance().negated() {
            return Ok(());
        }
        let score = if self.uses_blands_rule() {
            -(condition.0 as i32)
        } else {
            margin.magnitude() - self.weights.signed(condition.0)
        };
        if score > choice.score && self.breach(level, condition)?.is_some() {
            *choice = Choice { score, best: Some(candidate) };
        }
        Ok(())
    }

    /// The weight of the item that a pivot is chosen for. Weights only grow, so
    /// they all start again once it is too large to mean much.
    fn own_weight(&mut self, item: usize) -> i32 {
        if self.weights.signed(item) > HEAVIEST {
            self.weights.clear();
        }
        self.weights.signed(item)
    }

    /// Updates the weights after a primal pivot, from the computed row.
    pub(super) fn update_primal_weights(&mut self, entering: usize, leaving: usize) {
        let ratio = self.own_weight(entering) - self.row.get(entering).magnitude();
        for item in self.row_items.span(0..self.row_length) {
            let weight = self.row.get(item).magnitude() + ratio;
            self.weights.set_signed(item, weight.max(self.weights.signed(item)));
        }
        self.weights.set_signed(leaving, ratio.max(0));
    }

    /// Updates the weights after a dual pivot, from the computed column.
    pub(super) fn update_dual_weights(&mut self, entering: usize, row: usize) {
        let ratio = self.own_weight(self.basis.get(row)) - self.column.get(row).magnitude();
        for (other, value) in self.column.nonzeros() {
            let (item, weight) = (self.basis.get(other), value.magnitude() + ratio);
            self.weights.set_signed(item, weight.max(self.weights.signed(item)));
        }
        self.weights.set_signed(entering, ratio.max(0));
    }
}

#[cfg(test)]
mod tests {
    use fixed::types::I32F32;

    use crate::program::*;
    use crate::{Budget, Limit};

    /// Devex happens to escape Beale's cycle, so Bland's rule is put in charge from the start.
    #[test]
    fn blands_rule_solves_beales_program_and_its_dual() {
        const ROWS: [[f64; 4]; 3] =
            [[0.25, -8.0, -1.0, 9.0], [0.5, -12.0, -0.5, 3.0], [0.0, 0.0, 1.0, 0.0]];
        const COSTS: [f64; 4] = [-0.75, 20.0, -0.5, 6.0];
        const LIMITS: [f64; 3] = [0.0, 0.0, 1.0];
        let optimum = solve_by_blands_rule::<4, 3>(COSTS, LIMITS, |i, j| ROWS[i][j]);
        assert!((optimum + 1.25).abs() < 1e-7, "{optimum}");
        let optimum = solve_by_blands_rule::<3, 4>(LIMITS, COSTS, |i, j| -ROWS[j][i]);
        assert!((optimum - 1.25).abs() < 1e-7, "{optimum}");
    }

    /// Minimizes `costs·x`, where `Ax ≤ limits` and `x ≥ 0`.
    fn solve_by_blands_rule<const V: usize, const R: usize>(
        costs: [f64; V],
        limits: [f64; R],
        a: fn(usize, usize) -> f64,
    ) -> f64 {
        let (number, open) = (I32F32::from_num::<f64>, Limit::Unlimited);
        let finite = |value| Limit::Finite(number(value));
        let entries: [_; 12] = core::array::from_fn(|at| Entry {
            rule: RuleId((at / V) as u32),
            variable: VariableId((at % V) as u32),
            coefficient: number(a(at / V, at % V)),
        });
        let program = Program {
            sense: Sense::Minimize,
            constant: number(0.0),
            variables: &costs.map(|cost| Variable {
                lower: finite(0.0),
                upper: open,
                cost: number(cost),
            }),
            rules: &limits.map(|limit| Rule { lower: open, upper: finite(limit) }),
            entries: &entries,
            parameters: &[],
            dependencies: &[],
        };
        let (numbers, indices) = (&mut [NumberSlot::EMPTY; 200], &mut [IndexSlot::EMPTY; 200]);
        let mut solver = Solver::new(program, Storage { numbers, indices }).unwrap();
        solver.tableau.patience = 0;
        assert_eq!(solver.solve(&mut Budget::of(10_000)), Status::Optimal);
        solver.optimum().unwrap().objective().unwrap().to_num()
    }
}
