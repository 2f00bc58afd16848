//! One pivot of Dantzig's primal simplex method, for bounded variables.
//!
//! At [`Level::Rate`] it works on the restricted primal `RP|λ`: it minimizes
//! `d·x`, and only items with `w_j = 0` may move (RP3).

use super::arithmetic::Real;
use super::condition::ConditionKind::NoGain;
use super::layer::{ItemState, Level};
use super::outcome::Checked;
use super::pricing::{Choice, PivotResult};
use super::problem::Side;
use super::ratio::{Blocker, harris_ratio_test};
use super::tableau::Tableau;
use crate::Number;

impl<N: Number> Tableau<'_, N> {
    /// With `hold`, only a pivot that leaves the plan as it is will be made.
    pub(super) fn primal_pivot(&mut self, level: Level, hold: bool) -> Checked<PivotResult> {
        let Some((entering, towards)) = self.choose_entering(level)? else {
            return Ok(PivotResult::Solved);
        };
        self.ready_factors()?;
        self.compute_column(entering)?;
        let blocker = self.primal_ratio_test(towards)?;
        let step = match blocker {
            Some((_, b)) if b.margin.is_negative() || b.margin.is_noise() => Some(Real::ZERO),
            Some((_, b)) => Some(b.margin.over(b.speed)?),
            None => None,
        };
        let width = match self.state(entering).is_boxed() {
            true => Some(self.now.width(entering)?),
            false => None,
        };
        let crossing = width.filter(|&width| step.is_none_or(|step| width <= step));
        let Some(step) = crossing.or(step) else {
            return Ok(PivotResult::Blocked((entering, NoGain(towards))));
        };
        let margin = crossing.or(blocker.map(|(_, blocker)| blocker.margin));
        let stalls = margin.is_some_and(|margin| margin <= Real::tolerance());
        if hold && !stalls {
            return Ok(PivotResult::Held);
        }
        let amount = step.negated_if(towards == Side::Lower);
        if let (None, Some((row, blocker))) = (crossing, blocker) {
            self.compute_row(row, ItemState::MOVABLE)?;
            if !self.pivot_agrees(row, entering)? {
                return Ok(PivotResult::Pivoted);
            }
            self.move_along_column(Level::Now, entering, amount)?;
            self.price_out(level, entering, blocker.item)?;
            self.now.price.set(entering, Real::ZERO);
            self.update_primal_weights(entering, blocker.item);
            self.exchange(row, entering, self.side_reached(row, towards));
        } else {
            self.move_along_column(Level::Now, entering, amount)?;
            self.make_nonbasic(entering, Some(towards));
        }
        self.stall = if stalls { self.stall + 1 } else { 0 };
        Ok(PivotResult::Pivoted)
    }

    fn choose_entering(&mut self, level: Level) -> Checked<Option<(usize, Side)>> {
        let mut choice = Choice::new();
        let prices = self.layer(level).price.iter();
        for (item, (price, state)) in prices.zip(self.state.iter()).enumerate() {
            let towards = Side::towards(price).opposite();
            if ItemState(state).may_move(towards) {
                self.consider(level, (item, NoGain(towards)), (item, towards), &mut choice)?;
            }
        }
        self.work += self.matrix.items();
        Ok(choice.best)
    }

    /// The side that the item of `row` moves towards, when the computed column's moves towards `towards`.
    #[inline(always)]
    pub(super) fn side_reached(&self, row: usize, towards: Side) -> Side {
        if self.column.get(row).is_negative() { towards } else { towards.opposite() }
    }

    /// Lists in `reached` the rows whose items move towards a bound, and gives their number.
    pub(super) fn list_blocking_rows(&mut self, towards: Side) -> usize {
        let mut count = 0;
        for (row, value) in self.column.nonzeros() {
            if value.can_pivot()
                && self.state(self.basis.get(row)).has(self.side_reached(row, towards))
            {
                self.reached.set(count, row);
                count += 1;
            }
        }
        count
    }

    #[inline(always)]
    pub(super) fn basic_blocker(&self, row: usize, towards: Side) -> Checked<Blocker<N>> {
        let item = self.basis.get(row);
        let margin = self.now.slack(item, self.side_reached(row, towards))?;
        Ok(Blocker { item, margin, speed: self.column.get(row).abs() })
    }

    fn primal_ratio_test(&mut self, towards: Side) -> Checked<Option<(usize, Blocker<N>)>> {
        loop {
            let count = self.list_blocking_rows(towards);
            let blocker = |row| self.basic_blocker(row, towards);
            match harris_ratio_test(
                self.reached.span(0..count),
                blocker,
                Real::tolerance(),
                self.uses_blands_rule(),
            )? {
                Some((_, blocker)) if self.clears_column_noise(blocker.speed)? => {}
                chosen => return Ok(chosen),
            }
        }
    }
}
