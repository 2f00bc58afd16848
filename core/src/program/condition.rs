//! The inequalities that keep a basis optimal: (5.1) and (5.2), and their
//! counterparts for parameters in the bounds.

use super::arithmetic::Real;
use super::layer::Level;
use super::outcome::Checked;
use super::problem::{Item, Side};
use super::tableau::Tableau;
use crate::Number;

/// Something that must stay true for the plan in hand to stay optimal. It is
/// true while its [margin](super::Rates::margin) is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "optimality condition")]
pub struct Condition {
    /// What it is about.
    pub item: Item,
    /// What it says.
    pub kind: ConditionKind,
}

/// What a [`Condition`] says of its item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConditionKind {
    /// The value keeps within this bound.
    Within(Side),
    /// The lower bound is not above the upper.
    Ordered,
    /// Moving the value towards this side does not improve the objective.
    NoGain(Side),
}

/// A condition, by the index of its item.
pub(super) type OptimalityCondition = (usize, ConditionKind);

const KINDS: [ConditionKind; 5] = [
    ConditionKind::Ordered,
    ConditionKind::Within(Side::Lower),
    ConditionKind::Within(Side::Upper),
    ConditionKind::NoGain(Side::Lower),
    ConditionKind::NoGain(Side::Upper),
];

impl<N: Number> Tableau<'_, N> {
    #[inline(always)]
    fn applies(&self, (item, kind): OptimalityCondition) -> bool {
        let state = self.state(item);
        match kind {
            ConditionKind::Within(side) => state.is_basic() && state.has(side),
            ConditionKind::Ordered => state.is_boxed() && !state.is_fixed(),
            ConditionKind::NoGain(side) => state.may_move(side),
        }
    }

    /// All the conditions of the present basis.
    pub(super) fn conditions(&self) -> impl Iterator<Item = OptimalityCondition> {
        let all = (0..self.matrix.items()).flat_map(|item| KINDS.map(|kind| (item, kind)));
        all.filter(|&condition| self.applies(condition))
    }

    /// Visits the conditions on values, or those on prices.
    #[inline(always)]
    pub(super) fn visit_conditions(
        &self,
        on_values: bool,
        mut visit: impl FnMut(OptimalityCondition) -> Checked<()>,
    ) -> Checked<()> {
        let mut consider = |condition| {
            if self.applies(condition) { visit(condition) } else { Ok(()) }
        };
        for item in 0..self.matrix.items() {
            if on_values {
                consider((item, ConditionKind::Ordered))?;
                consider((item, ConditionKind::Within(Side::Lower)))?;
                consider((item, ConditionKind::Within(Side::Upper)))?;
            } else {
                consider((item, ConditionKind::NoGain(Side::Lower)))?;
                consider((item, ConditionKind::NoGain(Side::Upper)))?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn margin(
        &self,
        level: Level,
        (item, kind): OptimalityCondition,
    ) -> Checked<Real<N>> {
        let layer = self.layer(level);
        match kind {
            ConditionKind::Within(side) => layer.slack(item, side),
            ConditionKind::Ordered => layer.width(item),
            ConditionKind::NoGain(side) => {
                Ok(layer.price.get(item).negated_if(side == Side::Lower))
            }
        }
    }

    /// How near zero a margin must be to count as zero. A breakpoint falls
    /// between two values of the parameter, so a fast margin is known less well.
    fn blur(&self, condition: OptimalityCondition) -> Checked<Real<N>> {
        self.margin(Level::Rate, condition)?.abs().shifted(self.grain)?.plus(Real::tolerance())
    }

    /// Whether a condition has no margin left. These make up the restricted problems.
    pub(super) fn is_tight(&self, condition: OptimalityCondition) -> Checked<bool> {
        let spared = if self.strict { Real::tolerance() } else { Real::ZERO };
        Ok(self.margin(Level::Now, condition)? <= self.blur(condition)?.minus(spared)?)
    }

    /// By how much a condition fails, if it does. At the level of rates, it
    /// fails if it is tight and about to be broken.
    #[inline(always)]
    pub(super) fn breach(
        &self,
        level: Level,
        condition: OptimalityCondition,
    ) -> Checked<Option<Real<N>>> {
        let margin = self.margin(level, condition)?;
        if !margin.is_negative() || margin >= Real::tolerance().negated() {
            return Ok(None);
        }
        let fails = match level {
            Level::Now => margin.negated() > self.blur(condition)?,
            Level::Rate => self.is_tight(condition)?,
        };
        Ok(fails.then_some(margin))
    }

    /// Whether all the conditions on values, or all those on prices, hold now.
    pub(super) fn holds(&self, on_values: bool) -> Checked<bool> {
        let mut holds = true;
        self.visit_conditions(on_values, |condition| {
            holds &= self.breach(Level::Now, condition)?.is_none();
            Ok(())
        })?;
        Ok(holds)
    }

    /// An item whose bounds cross.
    pub(super) fn crossed_bounds(&self, level: Level) -> Checked<Option<OptimalityCondition>> {
        for item in 0..self.matrix.items() {
            let condition = (item, ConditionKind::Ordered);
            if self.applies(condition) && self.breach(level, condition)?.is_some() {
                return Ok(Some(condition));
            }
        }
        Ok(None)
    }
}
