//! One pivot of the primal simplex method.
//!
//! At [`Level::Rate`] it works on the restricted primal `RP|λ`: it minimizes
//! `d·x`, and only items with `w_j = 0` may move (RP3).

use super::arithmetic::Real;
use super::condition::ConditionKind::NoGain;
use super::layer::{Level, Marks};
use super::outcome::Checked;
use super::pricing::{Choice, Turn};
use super::problem::Side;
use super::ratio::{Blocker, choose_blocker};
use super::tableau::Tableau;
use crate::Number;

impl<N: Number> Tableau<'_, N> {
    /// With `hold`, only a pivot that leaves the plan as it is will be made.
    pub(super) fn primal_turn(&mut self, level: Level, hold: bool) -> Checked<Turn> {
        let Some((entering, heading)) = self.choose_entering(level)? else {
            return Ok(Turn::Solved);
        };
        self.ready_factors()?;
        self.compute_column(entering)?;
        let blocker = self.choose_leaving(heading)?;
        let step = match blocker {
            Some((_, b)) if b.margin.is_negative() || b.margin.is_noise() => Some(Real::ZERO),
            Some((_, b)) => Some(b.margin.over(b.speed)?),
            None => None,
        };
        let width = match self.marks(entering).is_boxed() {
            true => Some(self.now.width(entering)?),
            false => None,
        };
        let crossing = width.filter(|&width| step.is_none_or(|step| width <= step));
        let Some(step) = crossing.or(step) else {
            return Ok(Turn::Stuck((entering, NoGain(heading))));
        };
        let margin = crossing.or(blocker.map(|(_, blocker)| blocker.margin));
        let stalls = margin.is_some_and(|margin| margin <= Real::tolerance());
        if hold && !stalls {
            return Ok(Turn::Held);
        }
        let amount = step.negated_if(heading == Side::Lower);
        if let (None, Some((row, blocker))) = (crossing, blocker) {
            self.compute_row(row, Marks::MOVABLE)?;
            if !self.pivot_agrees(row, entering)? {
                return Ok(Turn::Pivoted);
            }
            self.move_along_column(Level::Now, entering, amount)?;
            self.price_out(level, entering, blocker.item)?;
            self.now.price.set(entering, Real::ZERO);
            self.reweigh_resting(entering, blocker.item);
            self.exchange(row, entering, self.side_reached(row, heading));
        } else {
            self.move_along_column(Level::Now, entering, amount)?;
            self.rest_on(entering, Some(heading));
        }
        self.stall = if stalls { self.stall + 1 } else { 0 };
        Ok(Turn::Pivoted)
    }

    fn choose_entering(&mut self, level: Level) -> Checked<Option<(usize, Side)>> {
        let mut choice = Choice::new();
        let prices = self.layer(level).price.iter();
        for (item, (price, marks)) in prices.zip(self.marks.iter()).enumerate() {
            let heading = Side::towards(price).opposite();
            if Marks(marks).may_move(heading) {
                self.consider(level, (item, NoGain(heading)), (item, heading), &mut choice)?;
            }
        }
        self.work += self.matrix.items();
        Ok(choice.best)
    }

    /// The side that the item of `row` moves towards, when the computed column's moves towards `heading`.
    #[inline(always)]
    pub(super) fn side_reached(&self, row: usize, heading: Side) -> Side {
        if self.column.get(row).is_negative() { heading } else { heading.opposite() }
    }

    /// Lists in `reached` the rows whose items move towards a bound, and gives their number.
    pub(super) fn list_blocking_rows(&mut self, heading: Side) -> usize {
        let mut count = 0;
        for (row, value) in self.column.nonzeros() {
            if value.can_pivot()
                && self.marks(self.basis.get(row)).has(self.side_reached(row, heading))
            {
                self.reached.set(count, row);
                count += 1;
            }
        }
        count
    }

    #[inline(always)]
    pub(super) fn basic_blocker(&self, row: usize, heading: Side) -> Checked<Blocker<N>> {
        let item = self.basis.get(row);
        let margin = self.now.slack(item, self.side_reached(row, heading))?;
        Ok(Blocker { item, margin, speed: self.column.get(row).abs() })
    }

    fn choose_leaving(&mut self, heading: Side) -> Checked<Option<(usize, Blocker<N>)>> {
        loop {
            let count = self.list_blocking_rows(heading);
            let blocker = |row| self.basic_blocker(row, heading);
            match choose_blocker(self.reached.span(0..count), blocker, self.is_careful())? {
                Some((_, blocker)) if self.clears_column_noise(blocker.speed)? => {}
                chosen => return Ok(chosen),
            }
        }
    }
}
