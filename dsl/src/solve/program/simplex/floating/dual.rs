//! The dual simplex method, with Forrest and Goldfarb's steepest-edge pricing (1992), and the
//! bound-flipping ratio test with Harris's tolerance and cost shifting, as in Koberstein's thesis (2005).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use npl_core::program::{ConditionKind, Side};

use super::{Ending, Floating, LEAST_PIVOT, TOLERANCE, scatter};
use crate::solve::program::simplex::sparse::Entry;
use crate::solve::program::simplex::tableau::{BasisStatus, opposite};
use crate::solve::program::simplex::tournament::{ABSENT, Tournament};
use crate::solve::program::simplex::{Attempt, Condition, Meter};

/// Rounding can drive an updated weight to nothing, so none goes below this.
const LEAST_WEIGHT: f64 = 1e-4;
/// A longer step is not worth a pivot smaller than this share of one that was passed.
const PIVOT_SHARE: f64 = 0.1;

/// An item whose price the step drives towards zero.
#[derive(Clone, Copy)]
struct Breakpoint {
    item: u32,
    margin: f64,
    speed: f64,
    /// What the leaving item gains if this one moves to its other bound. It is infinite if there is none.
    relief: f64,
}

impl Breakpoint {
    /// The step at which the price has the wrong sign by the tolerance.
    fn relaxed_ratio(&self) -> f64 {
        (self.margin + TOLERANCE / 2.0) / self.speed
    }
}

#[derive(Default)]
pub(super) struct Scratch {
    breakpoints: Vec<Breakpoint>,
    /// Those that the step passes, and whose items therefore change bounds.
    passed: Vec<Breakpoint>,
    by_item: Vec<Entry<f64>>,
    by_row: Vec<Entry<f64>>,
    dense: Vec<f64>,
}

impl Floating<'_> {
    /// Pivots until the values are within their bounds. Costs are shifted as need be.
    pub(super) fn run_dual(&mut self, meter: &mut Meter<'_>) -> Attempt<Ending> {
        self.scratch.dense.resize(self.tableau.items(), 0.0);
        self.start_dual(meter)?;
        loop {
            self.spend_attempt()?;
            let Some((leaving, _)) = self.candidates.best() else {
                return Ok(Ending::Solved);
            };
            let is_below = self.layer.value[leaving] < self.layer.lower[leaving];
            let side = if is_below { Side::Lower } else { Side::Upper };
            self.tableau.compute_inverse_row(leaving, meter)?;
            if !self.confirm_weight(leaving) {
                continue;
            }
            self.tableau.complete_row(meter)?;
            let is_sound = match self.dual_ratio_test(leaving, side) {
                Some(entering) => self.dual_pivot(entering, leaving, side, meter)?,
                None if self.tableau.lu.updates() > 0 => false,
                None => {
                    self.flip_passed(meter)?;
                    let kind = ConditionKind::Within(side);
                    return Ok(Ending::Blocked(Condition { item: leaving, kind }));
                }
            };
            if !is_sound || self.tableau.lu.is_stale() {
                self.tableau.factorize(meter)?;
                self.layer.compute_prices(&mut self.tableau, meter)?;
                self.start_dual(meter)?;
            }
        }
    }

    /// Gives every price the right sign, by a change of bound or else of cost, and ranks the rows.
    fn start_dual(&mut self, meter: &mut Meter<'_>) -> Attempt<()> {
        for item in 0..self.tableau.items() {
            if self.gain(item) <= TOLERANCE {
                continue;
            }
            match self.tableau.status[item] {
                BasisStatus::At(side) if self.tableau.bounds[item].is_boxed() => {
                    self.tableau.set_status(item, BasisStatus::At(opposite(side)));
                }
                BasisStatus::At(side) => {
                    let margin = 100.0 * TOLERANCE * scatter(item);
                    self.shift_cost(item, if side == Side::Lower { margin } else { -margin });
                }
                _ => self.shift_cost(item, 0.0),
            }
        }
        self.layer.compute_values(&mut self.tableau, meter)?;
        self.candidates = Tournament::new(self.tableau.items());
        (0..self.tableau.items()).for_each(|item| self.rank_row(item));
        Ok(())
    }

    fn shift_cost(&mut self, item: usize, price: f64) {
        self.layer.cost[item] += price - self.layer.price[item];
        self.layer.price[item] = price;
    }

    #[inline(always)]
    fn rank_row(&mut self, item: usize) {
        let excess = self.excess(item);
        let merit = excess * excess / self.dual_weights[item];
        self.candidates
            .set(item, if (excess > TOLERANCE) & (merit >= 0.0) { merit } else { ABSENT });
    }

    /// Replaces the leaving item's weight by the true one, and tells whether it was near enough to go on.
    fn confirm_weight(&mut self, leaving: usize) -> bool {
        let weight: f64 = self.tableau.inverse_row.iter().map(|(_, entry)| entry * entry).sum();
        let assumed = std::mem::replace(&mut self.dual_weights[leaving], weight);
        self.rank_row(leaving);
        4.0 * assumed >= weight
    }

    /// The entering item, with its entry in the row. Leaves in `passed` the items that change bounds.
    fn dual_ratio_test(&mut self, leaving: usize, side: Side) -> Option<Entry<f64>> {
        let (mut excess, sign) =
            (self.excess(leaving), if side == Side::Lower { -1.0 } else { 1.0 });
        let Scratch { breakpoints, passed, .. } = &mut self.scratch;
        breakpoints.clear();
        passed.clear();
        // No step goes beyond an item that alone can make up the excess.
        let mut longest = f64::INFINITY;
        for &(item, entry) in &self.tableau.row {
            let (at, speed) = (item as usize, entry.abs());
            let (freedom, rises) = (self.tableau.freedom[at], sign * entry > 0.0);
            let margin = self.layer.price[at] * (sign * entry).signum();
            let is_free = (freedom.rises & rises) | (freedom.falls & !rises);
            if is_free & (speed > LEAST_PIVOT) & (margin <= longest * speed) {
                let relief = speed * (self.layer.upper[at] - self.layer.lower[at]);
                let breakpoint = Breakpoint { item, margin: margin.max(0.0), speed, relief };
                if relief >= excess {
                    longest = longest.min(breakpoint.relaxed_ratio());
                }
                breakpoints.push(breakpoint);
            }
        }
        breakpoints.retain(|it| it.margin <= longest * it.speed);
        // The bits of floats that are not negative are in their order.
        let key =
            |(at, it): (usize, &Breakpoint)| Reverse(((it.margin / it.speed).abs().to_bits(), at));
        let mut nearest: BinaryHeap<_> = breakpoints.iter().enumerate().map(key).collect();
        let mut chosen = loop {
            let next = breakpoints[nearest.pop()?.0.1];
            excess -= next.relief;
            if excess <= TOLERANCE {
                break next;
            }
            passed.push(next);
        };
        let rest = || nearest.iter().map(|Reverse((_, at))| breakpoints[*at]);
        let step = rest().fold(chosen.relaxed_ratio(), |step, it| step.min(it.relaxed_ratio()));
        for tied in rest().filter(|it| it.margin <= step * it.speed) {
            if tied.speed > chosen.speed {
                chosen = tied;
            }
        }
        let enough = PIVOT_SHARE * passed.iter().fold(0.0, |most, it| it.speed.max(most)).min(1.0);
        while chosen.speed < enough {
            chosen = passed.pop()?;
        }
        self.tableau.row.iter().find(|entry| entry.0 == chosen.item).copied()
    }

    /// Whether the factors were sound enough to make the pivot.
    fn dual_pivot(
        &mut self,
        (entering, in_row): Entry<f64>,
        leaving: usize,
        side: Side,
        meter: &mut Meter<'_>,
    ) -> Attempt<bool> {
        let entering = entering as usize;
        self.tableau.compute_column(entering, meter)?;
        let Some(pivot) = self.agreed_pivot(leaving, in_row)? else { return Ok(false) };
        self.update_dual_weights(entering, leaving, pivot, meter)?;
        self.flip_passed(meter)?;
        if self.gain(entering) > 0.0 {
            self.shift_cost(entering, 0.0);
        }
        let (layer, tableau) = (&mut self.layer, &mut self.tableau);
        layer.move_prices(entering, leaving, &(layer.price[entering] / in_row), &tableau.row);
        let bound = *layer.bound(leaving, side);
        layer.move_values(entering, &((layer.value[leaving] - bound) / pivot), &tableau.column);
        layer.value[leaving] = bound;
        tableau.exchange(entering, leaving, side, &pivot.recip());
        for at in 0..self.tableau.column.len() {
            self.rank_row(self.tableau.column[at].0 as usize);
        }
        self.rank_row(entering);
        meter.pivots += 1;
        Ok(true)
    }

    fn update_dual_weights(
        &mut self,
        entering: usize,
        leaving: usize,
        pivot: f64,
        meter: &mut Meter<'_>,
    ) -> Attempt<()> {
        let (tableau, Scratch { by_item, dense, .. }) = (&mut self.tableau, &mut self.scratch);
        tableau.lu.solve(&tableau.inverse_row, false, by_item, meter)?;
        by_item.iter().for_each(|&(item, product)| dense[item as usize] = product);
        let (own, twice) = (self.dual_weights[leaving] / (pivot * pivot), 2.0 / pivot);
        for &(item, entry) in &tableau.column {
            let weight = &mut self.dual_weights[item as usize];
            *weight =
                (*weight + entry * (entry * own - twice * dense[item as usize])).max(LEAST_WEIGHT);
        }
        self.dual_weights[entering] = own.max(LEAST_WEIGHT);
        by_item.iter().for_each(|&(item, _)| dense[item as usize] = 0.0);
        Ok(())
    }

    /// Moves each item that the step passed to its other bound, and the basic items to match.
    fn flip_passed(&mut self, meter: &mut Meter<'_>) -> Attempt<()> {
        let (tableau, Scratch { passed, by_item, by_row, .. }) =
            (&mut self.tableau, &mut self.scratch);
        if passed.is_empty() {
            return Ok(());
        }
        for item in passed.iter().map(|it| it.item as usize) {
            let side = if tableau.freedom[item].rises { Side::Upper } else { Side::Lower };
            let bound = *self.layer.bound(item, side);
            tableau.sum.subtract(&(bound - self.layer.value[item]), tableau.columns.line(item));
            self.layer.value[item] = bound;
            tableau.set_status(item, BasisStatus::At(side));
        }
        by_row.clear();
        by_row.extend(tableau.sum.drain());
        tableau.lu.solve(by_row, false, by_item, meter)?;
        for at in 0..self.scratch.by_item.len() {
            let (item, change) = self.scratch.by_item[at];
            self.layer.value[item as usize] += change;
            self.rank_row(item as usize);
        }
        Ok(())
    }
}
