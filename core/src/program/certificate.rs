//! Why there is no optimum, here or beyond the end of a sweep: a Farkas certificate, or an unbounded ray.

use super::arithmetic::Real;
use super::condition::{Condition, ConditionKind};
use super::layer::ItemState;
use super::outcome::Checked;
use super::problem::{Item, Side, VariableId};
use super::solver::Solver;
use crate::Number;

/// One of the bounds in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound<N> {
    /// Whose bound it is.
    pub item: Item,
    /// Which of the two.
    pub side: Side,
    /// Its positive multiple in a sum of the bounds that reads `0 ≥` something positive.
    pub weight: N,
}

impl<N: Number> Solver<'_, N> {
    /// The condition that cannot be mended, when the program is infeasible or
    /// unbounded, or a sweep has just ended where it turns so. There is no
    /// optimum at any parameters where its [margin](super::Rates::margin) is negative.
    #[must_use]
    pub fn obstacle(&self) -> Option<Condition> {
        self.obstacle.map(|condition| self.condition(condition))
    }

    /// Visits bounds of rules and variables that cannot all hold, if that is the obstacle.
    ///
    /// Without any one of them the rest can hold. They come from one row of the
    /// tableau, and no other combination of the rules involves only some of that row's items.
    ///
    /// # Errors
    /// If a weight does not fit the format.
    #[doc(alias("irreducible infeasible subset", "IIS", "Farkas certificate"))]
    pub fn conflict(&mut self, mut visit: impl FnMut(Bound<N>)) -> Result<(), super::Failure> {
        let (broken, side) = match self.obstacle {
            Some((index, ConditionKind::Within(side))) => (index, side),
            Some((index, ConditionKind::Ordered)) => {
                let (item, weight) = (self.program.item_at(index), Real::<N>::one().0);
                [Side::Lower, Side::Upper]
                    .into_iter()
                    .for_each(|side| visit(Bound { item, side, weight }));
                return Ok(());
            }
            _ => return Ok(()),
        };
        self.tableau.ready_factors()?;
        let row = self.tableau.row_of(broken).ok_or(super::Failure::Precision)?;
        self.tableau.compute_row(row, ItemState::NONBASIC)?;
        self.tableau.clears_row_noise(Real::ZERO)?;
        let entries = self.tableau.row_entries().filter(|(_, entry)| entry.can_pivot());
        let members = entries.chain([(broken, Real::one())]);
        self.rescale(members, 1, |index, weight| {
            let side = if weight.is_negative() { side.opposite() } else { side };
            visit(Bound { item: self.program.item_at(index), side, weight: weight.abs().0 });
        })
    }

    /// Visits the variables that run away, if that is the obstacle, each with its
    /// part of a direction that keeps every rule and improves the objective.
    ///
    /// # Errors
    /// If a part does not fit the format.
    #[doc(alias = "unbounded ray")]
    pub fn runaway(&mut self, mut visit: impl FnMut(VariableId, N)) -> Result<(), super::Failure> {
        let Some((entering, ConditionKind::NoGain(towards))) = self.obstacle else {
            return Ok(());
        };
        self.tableau.ready_factors()?;
        self.tableau.compute_column(entering)?;
        self.tableau.clears_column_noise(Real::ZERO)?;
        let tableau = &self.tableau;
        let moved = tableau.column.nonzeros().filter(|(_, rate)| rate.can_pivot());
        let moved = moved.map(|(row, rate)| (tableau.basis.get(row), rate.negated()));
        let members = moved.chain([(entering, Real::one())]);
        self.rescale(
            members.filter(|&(index, _)| index < tableau.matrix.variables),
            -1,
            |index, rate| {
                visit(VariableId(index as u32), rate.negated_if(towards == Side::Lower).0);
            },
        )
    }

    /// Undoes each item's own scaling, to the power `sign`, and makes the largest number about one.
    fn rescale(
        &self,
        members: impl Iterator<Item = (usize, Real<N>)> + Clone,
        sign: i32,
        mut visit: impl FnMut(usize, Real<N>),
    ) -> Checked<()> {
        let own = |index| sign * self.tableau.scaling.own(index);
        let size = |(index, number): (usize, Real<N>)| {
            super::arithmetic::exponent_of(number.magnitude()) + own(index)
        };
        let largest = members.clone().map(size).max().unwrap_or(0);
        for (index, number) in members {
            let scaled = number.shifted(own(index) - largest)?;
            visit(index, scaled.abs().max(Real::ULP).negated_if(number.is_negative()));
        }
        Ok(())
    }
}
