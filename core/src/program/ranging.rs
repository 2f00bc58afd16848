//! Ranging: how far one cost or one bound can move while the basis stays optimal.

use super::arithmetic::Real;
use super::layer::ItemState;
use super::outcome::{Checked, Status};
use super::problem::{Item, Sense, Side, VariableId};
use super::ratio::Least;
use super::solver::Solver;
use super::tableau::Tableau;
use crate::{Limit, Number};

/// The allowable decrease and increase of a sensitivity report. Neither is negative.
///
/// At a degenerate optimum, what they promise may hold further still.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "ranging")]
pub struct Leeway<N> {
    /// How far the number can fall.
    pub down: Limit<N>,
    /// How far it can rise.
    pub up: Limit<N>,
}

impl<N: Number> Solver<'_, N> {
    /// How far a variable's coefficient in the objective can move while the plan stays optimal.
    ///
    /// Gives `None` without an optimum or such a variable, or where a number does not fit.
    #[doc(alias = "cost ranging")]
    pub fn cost_leeway(&mut self, variable: VariableId) -> Option<Leeway<N>> {
        let index = self.ranged_index(Item::Variable(variable))?;
        let [down, up] = self.tableau.cost_range(index).ok()?;
        let reach = if self.program.sense == Sense::Maximize { [up, down] } else { [down, up] };
        unscaled(reach, self.tableau.scaling.price(index))
    }

    /// How far an item's bound can move while all prices stay valid, and which
    /// bound that is: the one that holds it, or else the nearest. The two bounds
    /// of an equation move together.
    ///
    /// Gives `None` without an optimum, such an item or a bound, or where a number does not fit.
    #[doc(alias = "right-hand side ranging")]
    pub fn bound_leeway(&mut self, item: Item) -> Option<(Side, Leeway<N>)> {
        let index = self.ranged_index(item)?;
        let (side, reach) = self.tableau.bound_range(index).ok()??;
        Some((side, unscaled(reach, self.tableau.scaling.value(index))?))
    }

    fn ranged_index(&mut self, item: Item) -> Option<usize> {
        if self.status() != Status::Optimal {
            return None;
        }
        // A report takes a solve for each item, so fresh factors soon repay their cost.
        self.tableau.factored &= self.tableau.factor.updates == 0;
        if let Err(failure) = self.tableau.ready_factors() {
            self.recover(failure);
            return None;
        }
        self.program.index_of(item)
    }
}

/// How far down and how far up, where `None` is without end.
type Range<N> = [Option<Real<N>>; 2];

fn unscaled<N: Number>([down, up]: Range<N>, exponent: i32) -> Option<Leeway<N>> {
    let limit = |reach: Option<Real<N>>| match reach {
        Some(reach) => Some(Limit::Finite(reach.max(Real::ZERO).shifted(-exponent).ok()?.0)),
        None => Some(Limit::Unlimited),
    };
    Some(Leeway { down: limit(down)?, up: limit(up)? })
}

impl<N: Number> Tableau<'_, N> {
    fn cost_range(&mut self, item: usize) -> Checked<Range<N>> {
        let (state, price) = (self.state(item), self.now.price.get(item));
        let Some(row) = state.is_basic().then(|| self.row_of(item)).flatten() else {
            let down = state.may_move(Side::Upper).then_some(price);
            return Ok([down, state.may_move(Side::Lower).then_some(price.negated())]);
        };
        self.compute_row(row, ItemState::MOVABLE)?;
        // A cheaper item wants to rise, as one does that is below its lower bound.
        let mut reach = |broken| -> Checked<_> {
            let (count, mut least) = (self.list_entering_candidates(broken), Least::new());
            for other in self.counts.span(0..count) {
                let blocker = self.nonbasic_blocker(other, broken)?;
                least.offer(blocker.margin, blocker.speed, ());
            }
            Ok(least.finish()?.map(|(ratio, ())| ratio))
        };
        Ok([reach(Side::Lower)?, reach(Side::Upper)?])
    }

    fn bound_range(&mut self, item: usize) -> Checked<Option<(Side, Range<N>)>> {
        let state = self.state(item);
        let Some(side) = state.side() else {
            let slack = |side| state.has(side).then(|| self.now.slack(item, side)).transpose();
            return Ok(match (slack(Side::Lower)?, slack(Side::Upper)?) {
                (None, None) => None,
                _ if state.is_fixed() => Some((Side::Lower, [Some(Real::ZERO); 2])),
                (Some(lower), upper) if upper.is_none_or(|upper| lower <= upper) => {
                    Some((Side::Lower, [None, Some(lower)]))
                }
                (_, upper) => Some((Side::Upper, [upper, None])),
            });
        };
        self.compute_column(item)?;
        let mut reach = |towards| -> Checked<_> {
            let (count, mut least) = (self.list_blocking_rows(towards), Least::new());
            for row in self.reached.span(0..count) {
                let blocker = self.basic_blocker(row, towards)?;
                least.offer(blocker.margin, blocker.speed, ());
            }
            if state.is_boxed() && state.may_move(towards) {
                least.offer(self.now.width(item)?, Real::one(), ());
            }
            Ok(least.finish()?.map(|(ratio, ())| ratio))
        };
        Ok(Some((side, [reach(Side::Lower)?, reach(Side::Upper)?])))
    }
}
