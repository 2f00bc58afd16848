//! The optimality conditions of a basis: (5.1) and (5.2), and their counterparts on values.

use npl_core::program::{ConditionKind, Side};

use super::layer::Layer;
use super::number::{Field, Number};
use super::tableau::Tableau;

/// Something that holds while its margin is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    pub(crate) item: usize,
    pub(crate) kind: ConditionKind,
}

impl Condition {
    pub(crate) fn is_on_price(self) -> bool {
        matches!(self.kind, ConditionKind::NoGain(_))
    }
}

/// The two halves of optimality.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Feasibility {
    /// Values are within their bounds. The dual method restores it.
    #[default]
    Primal,
    /// Prices have the right signs. The primal method restores it.
    Dual,
}

impl<T: Field> Tableau<T> {
    /// An item has at most one condition of each half for each side.
    #[inline]
    pub(super) fn condition(
        &self,
        item: usize,
        side: Side,
        half: Feasibility,
    ) -> Option<Condition> {
        let bounds = self.bounds[item];
        let (kind, applies) = match half {
            Feasibility::Dual => (ConditionKind::NoGain(side), self.freedom[item].towards(side)),
            _ if self.is_basic(item) => (ConditionKind::Within(side), bounds.has(side)),
            _ => (ConditionKind::Ordered, side == Side::Lower && bounds.is_boxed()),
        };
        applies.then_some(Condition { item, kind })
    }
}

impl<T: Number> Layer<T> {
    #[inline]
    pub(crate) fn margin(&self, Condition { item, kind }: Condition) -> T {
        match kind {
            ConditionKind::Within(side) => self.slack(item, side),
            ConditionKind::Ordered => self.width(item),
            ConditionKind::NoGain(side) => self.price[item].negated_if(side == Side::Lower),
        }
    }
}
