//! One pivot of Lemke's dual simplex method, with cost shifting in place of a first phase.
//!
//! At [`Level::Rate`] it works on the restricted problem of a parameter in the
//! bounds, which is `RP*|μ` of §2: only items at a bound may leave the basis.

use super::arithmetic::Real;
use super::condition::ConditionKind::{NoGain, Within};
use super::layer::{ItemState, Level};
use super::outcome::Checked;
use super::pricing::{Choice, PivotResult};
use super::problem::Side;
use super::ratio::{Blocker, harris_ratio_test};
use super::tableau::Tableau;
use crate::Number;

impl<N: Number> Tableau<'_, N> {
    /// With `hold`, only a pivot that leaves the prices as they are will be made.
    pub(super) fn dual_pivot(&mut self, level: Level, hold: bool) -> Checked<PivotResult> {
        self.ready_factors()?;
        let Some((row, side)) = self.choose_leaving_row(level)? else {
            return Ok(PivotResult::Solved);
        };
        let leaving = self.basis.get(row);
        self.compute_row(row, ItemState::MOVABLE)?;
        let Some((entering, blocker)) = self.dual_ratio_test(side)? else {
            return Ok(PivotResult::Blocked((leaving, Within(side))));
        };
        let stalls = blocker.margin <= Real::tolerance();
        if hold && !stalls {
            return Ok(PivotResult::Held);
        }
        self.compute_column(entering)?;
        if !self.pivot_agrees(row, entering)? {
            return Ok(PivotResult::Pivoted);
        }
        if blocker.margin.is_negative() {
            self.now.price.set(entering, Real::ZERO);
        }
        let layer = self.layer(level);
        let excess = layer.value.get(leaving).minus(layer.bound(leaving, side))?;
        self.move_along_column(level, entering, excess.over(self.column.get(row))?)?;
        self.price_out(Level::Now, entering, leaving)?;
        self.update_dual_weights(entering, row);
        self.exchange(row, entering, side);
        self.stall = if stalls { self.stall + 1 } else { 0 };
        Ok(PivotResult::Pivoted)
    }

    fn choose_leaving_row(&mut self, level: Level) -> Checked<Option<(usize, Side)>> {
        let mut choice = Choice::new();
        for (row, item) in self.basis.iter().enumerate() {
            let state = self.state(item);
            for side in [Side::Lower, Side::Upper] {
                if state.has(side) {
                    self.consider(level, (item, Within(side)), (row, side), &mut choice)?;
                }
            }
        }
        self.work += self.matrix.rules;
        Ok(choice.best)
    }

    fn dual_ratio_test(&mut self, broken: Side) -> Checked<Option<(usize, Blocker<N>)>> {
        loop {
            let count = self.list_entering_candidates(broken);
            let blocker = |item| self.nonbasic_blocker(item, broken);
            match harris_ratio_test(
                self.counts.span(0..count),
                blocker,
                Real::tolerance(),
                self.uses_blands_rule(),
            )? {
                Some((_, blocker)) if self.clears_row_noise(blocker.speed)? => {}
                chosen => return Ok(chosen),
            }
        }
    }

    /// The way that an item must move to bring the computed row's item back from beyond `broken`.
    #[inline(always)]
    fn entering_side(&self, item: usize, broken: Side) -> Side {
        if self.row.get(item).is_negative() { broken.opposite() } else { broken }
    }

    /// Lists in `counts` the items that can so move, and gives their number.
    pub(super) fn list_entering_candidates(&mut self, broken: Side) -> usize {
        let mut count = 0;
        for item in self.row_items.span(0..self.row_length) {
            if self.state(item).may_move(self.entering_side(item, broken))
                && self.row.get(item).can_pivot()
            {
                self.counts.set(count, item);
                count += 1;
            }
        }
        count
    }

    #[inline(always)]
    pub(super) fn nonbasic_blocker(&self, item: usize, broken: Side) -> Checked<Blocker<N>> {
        let margin = self.margin(Level::Now, (item, NoGain(self.entering_side(item, broken))))?;
        Ok(Blocker { item, margin, speed: self.row.get(item).abs() })
    }

    /// Cost shifting: makes the prices dual feasible, until they are next refined.
    ///
    /// An item with the wrong sign of price goes to its other bound if it has
    /// one, and otherwise loses that price. Each price then moves a little
    /// away from zero, by an amount of its own, which all but ends stalling.
    pub(super) fn shift_costs(&mut self) -> Checked<()> {
        for item in 0..self.matrix.items() {
            let (state, price) = (self.state(item), self.now.price.get(item));
            let wanted = Side::towards(price).opposite();
            let mut size = price.abs();
            if state.may_move(wanted) && size > Real::tolerance() {
                if state.has(wanted) {
                    self.make_nonbasic(item, Some(wanted));
                } else {
                    size = Real::ZERO;
                }
            }
            let Some(side) = self.state(item).side() else {
                self.now.price.set(item, Real::ZERO);
                continue;
            };
            // Fibonacci hashing: a number from 256 to 511 that is the same in every run.
            let scatter = 256 + ((item as u32).wrapping_mul(0x9E37_79B9) >> 24);
            let scatter = Real(N::saturating_from_num(scatter / 4));
            let nudge = Real::sixteenths(5).times_shifted(scatter, -6)?;
            self.now.price.set(item, size.plus(nudge)?.negated_if(side == Side::Upper));
        }
        Ok(())
    }
}
