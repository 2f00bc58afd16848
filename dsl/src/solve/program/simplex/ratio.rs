//! The textbook ratio test, with no tolerance: which of many shrinking margins runs out first.

use std::cmp::Ordering;

use npl_core::program::{ConditionKind, Side};

use super::condition::Condition;
use super::meter::Attempt;
use super::number::{Number, just_above};
use super::tableau::{Tableau, opposite};

/// A condition whose margin a step uses up.
#[derive(Clone)]
pub(super) struct Blocker<T> {
    pub(super) condition: Condition,
    pub(super) margin: T,
    /// How fast the margin shrinks, but for the sign: the entry of the tableau.
    pub(super) speed: T,
}

/// The least ratio offered so far. Most are told apart by their approximations, with no division in full.
pub(super) struct LeastRatio<T> {
    pub(super) best: Option<Blocker<T>>,
    approximation: f64,
    /// Of equal ratios, the one of least rank wins.
    rank: f64,
}

impl<T: Number> LeastRatio<T> {
    pub(super) fn new() -> Self {
        Self { best: None, approximation: f64::INFINITY, rank: f64::INFINITY }
    }

    /// The margin must not be negative.
    #[inline(always)]
    pub(super) fn offer(
        &mut self,
        condition: Condition,
        margin: &T,
        speed: &T,
        rank: impl FnOnce() -> f64,
    ) -> Attempt<()> {
        if self.is_zero() && !margin.is_zero() {
            return Ok(());
        }
        let approximation = margin.approximate_over(speed)?.abs();
        if approximation > just_above(self.approximation) {
            return Ok(());
        }
        let order = match &self.best {
            Some(best) if just_above(approximation) >= self.approximation => {
                let size = |product: T| Ok(product.negated_if(product.sign()?.is_lt()));
                size(margin.times(&best.speed))?.compare(&size(best.margin.times(speed))?)?
            }
            _ => Ordering::Less,
        };
        let rank = rank();
        if order.is_lt() || (order.is_eq() && rank < self.rank) {
            let best = Some(Blocker { condition, margin: margin.clone(), speed: speed.clone() });
            *self = Self { best, approximation, rank };
        }
        Ok(())
    }

    /// Whether there can be no step at all.
    pub(super) fn is_zero(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.margin.is_zero())
    }
}

impl<T: Number> Tableau<T> {
    /// The condition on an item's price that is used up as the item of a row is brought back from beyond
    /// a bound, given their entry in the tableau.
    #[inline]
    pub(super) fn dual_blocker(
        &self,
        item: u32,
        entry: &T,
        beyond: Side,
    ) -> Attempt<Option<Condition>> {
        let (item, towards) =
            (item as usize, if entry.sign()?.is_lt() { opposite(beyond) } else { beyond });
        let condition = Condition { item, kind: ConditionKind::NoGain(towards) };
        Ok(self.freedom[item].towards(towards).then_some(condition))
    }

    /// The condition on a basic item's value that is used up as the item of a column moves towards a side.
    #[inline]
    pub(super) fn primal_blocker(
        &self,
        item: u32,
        entry: &T,
        towards: Side,
    ) -> Attempt<Option<Condition>> {
        let (item, side) =
            (item as usize, if entry.sign()?.is_lt() { towards } else { opposite(towards) });
        let condition = Condition { item, kind: ConditionKind::Within(side) };
        Ok(self.bounds[item].has(side).then_some(condition))
    }
}
