//! Reading an optimum in the caller's units.

use super::arithmetic::Real;
use super::condition::{Condition, OptimalityCondition};
use super::layer::Level;
use super::outcome::{Checked, Status};
use super::problem::{Item, Sense, Target};
use super::solver::Solver;
use crate::Number;

/// An optimal plan with its prices.
///
/// Each method gives `None` for an item that the program lacks, and for a
/// number that does not fit the format.
pub struct Optimum<'s, 'a, N>(&'s Solver<'a, N>);

impl<N: Number> Optimum<'_, '_, N> {
    /// The value of the objective.
    #[must_use]
    pub fn objective(&self) -> Option<N> {
        self.0.objective().ok().map(|objective| objective.0)
    }

    /// A variable's value `x_j`, or a rule's left-hand side.
    #[must_use]
    pub fn value(&self, item: Item) -> Option<N> {
        self.0.last_value(item)
    }

    /// A rule's price `y_i`, or a variable's reduced cost `w_j`.
    #[must_use]
    #[doc(alias("dual value", "reduced cost", "shadow price"))]
    pub fn price(&self, item: Item) -> Option<N> {
        self.0.read_price(Level::Now, item, 0).map(|price| price.0)
    }
}

impl<'a, N: Number> Solver<'a, N> {
    /// The optimum at the present parameters, if there is one in hand.
    #[must_use]
    pub fn optimum(&self) -> Option<Optimum<'_, 'a, N>> {
        (self.status() == Status::Optimal).then_some(Optimum(self))
    }

    /// An item's value, which is optimal only if the status says so.
    pub(crate) fn last_value(&self, item: Item) -> Option<N> {
        self.read_value(Level::Now, item, 0).map(|value| value.0)
    }

    pub(super) fn objective(&self) -> Checked<Real<N>> {
        let now = &self.tableau.now;
        let total = now.cost.dot_shifted(&now.value, -self.tableau.scaling.objective())?;
        let total = total.negated_if(self.program.sense == Sense::Maximize);
        let mut constants =
            self.program.dependencies.iter().filter(|d| d.target == Target::Constant);
        constants.try_fold(total.plus(Real(self.program.constant))?, |sum, dependency| {
            let parameter = self.parameters.get(dependency.parameter.0 as usize);
            sum.plus_product(Real(dependency.rate), parameter)
        })
    }

    pub(super) fn read_value(&self, level: Level, item: Item, shift: i32) -> Option<Real<N>> {
        let index = self.program.index_of(item)?;
        let value = self.tableau.layer(level).value.get(index);
        value.shifted(-self.tableau.scaling.value(index) - shift).ok()
    }

    pub(super) fn read_price(&self, level: Level, item: Item, shift: i32) -> Option<Real<N>> {
        let index = self.program.index_of(item)?;
        let price = self.tableau.layer(level).price.get(index);
        let price = price.negated_if(self.program.sense == Sense::Maximize);
        price.shifted(-self.tableau.scaling.price(index) - shift).ok()
    }

    pub(super) fn condition(&self, (index, kind): OptimalityCondition) -> Condition {
        Condition { item: self.program.item_at(index), kind }
    }
}
