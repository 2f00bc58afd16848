//! The primal simplex method, with Harris's Devex pricing and two-pass ratio test (1973).

use npl_core::program::{ConditionKind, Side};

use super::{Ending, Floating, LEAST_PIVOT, TOLERANCE};
use crate::solve::program::simplex::tableau::{BasisStatus, opposite};
use crate::solve::program::simplex::tournament::{ABSENT, Tournament};
use crate::solve::program::simplex::{Attempt, Condition, Meter};

/// Weights only grow, so all start again once one is this large.
const HEAVIEST: f64 = 1e8;

/// A basic item that the step drives towards a bound.
#[derive(Clone, Copy)]
struct Blocker {
    item: usize,
    side: Side,
    margin: f64,
    speed: f64,
}

impl Floating<'_> {
    /// Pivots until no item gains by moving.
    pub(super) fn run_primal(&mut self, meter: &mut Meter<'_>) -> Attempt<Ending> {
        self.primal_weights = vec![1.0; self.tableau.items()];
        self.rank_columns();
        loop {
            self.spend_attempt()?;
            let Some((entering, _)) = self.candidates.best() else {
                return Ok(Ending::Solved);
            };
            let towards = if self.layer.price[entering] < 0.0 { Side::Upper } else { Side::Lower };
            self.tableau.compute_column(entering, meter)?;
            let (blocker, width) = (self.primal_ratio_test(towards), self.layer.width(entering));
            let is_sound = match blocker.filter(|it| it.margin < width * it.speed) {
                Some(blocker) => self.primal_pivot(entering, towards, blocker, meter)?,
                None if width.is_finite() => self.flip(entering, towards),
                None if self.tableau.lu.updates() > 0 => false,
                None => {
                    let kind = ConditionKind::NoGain(towards);
                    return Ok(Ending::Blocked(Condition { item: entering, kind }));
                }
            };
            if !is_sound || self.tableau.lu.is_stale() {
                self.refresh(meter)?;
                self.rank_columns();
            }
        }
    }

    fn rank_columns(&mut self) {
        self.candidates = Tournament::new(self.tableau.items());
        (0..self.tableau.items()).for_each(|item| self.rank_column(item));
    }

    #[inline]
    fn rank_column(&mut self, item: usize) {
        let gain = self.gain(item);
        let merit = gain * gain / self.primal_weights[item];
        self.candidates.set(item, if (gain > TOLERANCE) & (merit >= 0.0) { merit } else { ABSENT });
    }

    /// Of the items that reach a bound first within the tolerance, the one with the largest pivot.
    fn primal_ratio_test(&self, towards: Side) -> Option<Blocker> {
        let blockers = self.tableau.column.iter().filter_map(|&(item, entry)| {
            let (item, speed) = (item as usize, entry.abs());
            let side = if entry < 0.0 { towards } else { opposite(towards) };
            let margin = self.layer.slack(item, side);
            (speed > LEAST_PIVOT && margin.is_finite()).then_some(Blocker {
                item,
                side,
                margin: margin.max(0.0),
                speed,
            })
        });
        let relaxed = blockers.clone().map(|it| (it.margin + TOLERANCE / 2.0) / it.speed);
        let step = relaxed.fold(f64::INFINITY, f64::min);
        blockers
            .filter(|it| it.margin <= step * it.speed)
            .max_by(|a, b| a.speed.total_cmp(&b.speed))
    }

    fn flip(&mut self, item: usize, side: Side) -> bool {
        let step = self.layer.bound(item, side) - self.layer.value[item];
        self.layer.move_values(item, &step, &self.tableau.column);
        self.tableau.set_status(item, BasisStatus::At(side));
        self.rank_column(item);
        true
    }

    /// Whether the factors were sound enough to make the pivot.
    fn primal_pivot(
        &mut self,
        entering: usize,
        towards: Side,
        Blocker { item: leaving, side, margin, speed }: Blocker,
        meter: &mut Meter<'_>,
    ) -> Attempt<bool> {
        self.tableau.compute_row(leaving, meter)?;
        let in_row = self.tableau.row.iter().find(|entry| entry.0 as usize == entering);
        let Some(pivot) = self.agreed_pivot(leaving, in_row.map_or(0.0, |entry| entry.1))? else {
            return Ok(false);
        };
        let (layer, tableau) = (&mut self.layer, &mut self.tableau);
        let step = if towards == Side::Upper { margin / speed } else { -margin / speed };
        layer.move_values(entering, &step, &tableau.column);
        layer.value[leaving] = *layer.bound(leaving, side);
        layer.move_prices(entering, leaving, &(layer.price[entering] / pivot), &tableau.row);
        tableau.exchange(entering, leaving, side, &pivot.recip());
        if self.primal_weights[entering] > HEAVIEST {
            self.primal_weights.fill(1.0);
            self.rank_columns();
        }
        let own = self.primal_weights[entering] / (pivot * pivot);
        for at in 0..self.tableau.row.len() {
            let (item, entry) = self.tableau.row[at];
            let weight = &mut self.primal_weights[item as usize];
            *weight = weight.max(entry * entry * own);
            self.rank_column(item as usize);
        }
        self.primal_weights[leaving] = own.max(1.0);
        self.rank_column(leaving);
        meter.pivots += 1;
        Ok(true)
    }
}
