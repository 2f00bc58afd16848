//! Choosing which broken condition a pivot mends: Devex, in logarithms.
//!
//! Each item has an estimate of the length of its edge, and the condition that
//! is most broken relative to it wins. Estimates are magnitudes, so keeping
//! them takes additions and comparisons alone, and they cannot overflow.

use super::arithmetic::Real;
use super::condition::Watch;
use super::layer::Level;
use super::outcome::Checked;
use super::tableau::Tableau;
use crate::Number;

/// How one attempt at a pivot ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Turn {
    /// Something changed. Go on.
    Pivoted,
    /// No condition is broken.
    Solved,
    /// This condition is broken, and no pivot can mend it.
    Stuck(Watch),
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
        Self {
            score: i32::MIN,
            best: None,
        }
    }
}

impl<N: Number> Tableau<'_, N> {
    /// Makes `candidate` the choice if its condition is the most worth mending so far.
    #[inline(always)]
    pub(super) fn consider<T>(
        &self,
        level: Level,
        watch: Watch,
        candidate: T,
        choice: &mut Choice<T>,
    ) -> Checked<()> {
        let margin = self.margin(level, watch)?;
        if margin >= Real::tolerance().negated() {
            return Ok(());
        }
        let score = if self.is_careful() {
            -(watch.0 as i32)
        } else {
            margin.magnitude() - self.weights.signed(watch.0)
        };
        if score > choice.score && self.breach(level, watch)?.is_some() {
            *choice = Choice {
                score,
                best: Some(candidate),
            };
        }
        Ok(())
    }

    /// Updates the weights after a primal pivot, from the computed row and column.
    pub(super) fn reweigh_resting(&mut self, entering: usize, leaving: usize) {
        let own = length(self.column.nonzeros().map(|(_, value)| value));
        let ratio = own - self.row.get(entering).magnitude();
        for item in self.row_items.span(0..self.row_length) {
            let weight = self.row.get(item).magnitude() + ratio;
            self.weights
                .set_signed(item, weight.max(self.weights.signed(item)));
        }
        self.weights.set_signed(leaving, ratio.max(0));
    }

    /// Updates the weights after a dual pivot, from the computed row and column.
    pub(super) fn reweigh_basic(&mut self, entering: usize, row: usize) {
        let own = length(self.inverse_row.nonzeros().map(|(_, value)| value));
        let ratio = own - self.column.get(row).magnitude();
        for (other, value) in self.column.nonzeros() {
            let (item, weight) = (self.basis.get(other), value.magnitude() + ratio);
            self.weights
                .set_signed(item, weight.max(self.weights.signed(item)));
        }
        self.weights.set_signed(entering, ratio.max(0));
    }
}

/// The magnitude of the length of a vector, taken as that of its largest entry, or of one.
fn length<N: Number>(entries: impl Iterator<Item = Real<N>>) -> i32 {
    entries
        .map(Real::abs)
        .fold(Real::one(), Real::max)
        .magnitude()
}
