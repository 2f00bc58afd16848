//! Guessing a basis in `f64`: the dual simplex method on perturbed costs, then the primal on the true ones.
//!
//! Nothing here needs to be right. Where it fails or gives up, the exact method starts from where it stopped.

mod dual;
mod primal;
mod scaling;

use npl_core::program::{ConditionKind, Side};

use super::condition::Condition;
use super::layer::Layer;
use super::meter::{Attempt, Interrupt, Meter};
use super::number::Number;
use super::pivoting::Simplex;
use super::ranging::{self, Margins, Range};
use super::tableau::{BasisStatus, Bounds, Tableau};
use super::tournament::Tournament;
use crate::base::Exact;
use crate::model::program::Program;
use scaling::Scaling;

/// A bound or a price may be off by this much, after scaling.
const TOLERANCE: f64 = 1e-9;
/// No smaller entry of a row or a column is pivoted on.
const LEAST_PIVOT: f64 = 1e-9;
/// The pivot's row and column must agree on it to this share, or the factors are renewed.
const AGREEMENT: f64 = 1e-7;
/// Turns of the two methods. One of each suffices without rounding errors.
const ROUNDS: usize = 4;
/// Attempts at a pivot allowed for each item. Only cycling has been seen to need more than two or three.
const PATIENCE: usize = 20;
/// In the first phase a free variable is kept within this, far enough out that it soon turns basic.
const FREE_BOX: f64 = 1000.0;

/// How one of the two methods ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Solved,
    /// No pivot seems to mend this condition.
    Blocked(Condition),
}

pub(crate) struct Floating<'p> {
    program: &'p Program,
    scaling: Scaling,
    tableau: Tableau<f64>,
    /// A bound that an item lacks is infinite here.
    layer: Layer<f64>,
    /// The squared length of each basic item's row of the inverse, and the Devex weight of each other item.
    dual_weights: Vec<f64>,
    primal_weights: Vec<f64>,
    /// The items that the method at work could pivot on, by merit.
    candidates: Tournament,
    scratch: dual::Scratch,
    attempts_left: usize,
}

/// A number from 1 to 2 for each item that is the same in every run, by Fibonacci hashing.
fn scatter(item: usize) -> f64 {
    1.0 + f64::from((item as u32).wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX)
}

impl<'p> Floating<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        let (scaling, variables) = (Scaling::new(program), program.variables.len());
        let tableau = Tableau::new(program, |row, variable, coefficient| {
            coefficient.approximate() * scaling.value(variables + row) / scaling.value(variable)
        });
        Self {
            program,
            scaling,
            tableau,
            layer: Layer::default(),
            dual_weights: vec![1.0; program.size()],
            primal_weights: Vec::new(),
            candidates: Tournament::default(),
            scratch: dual::Scratch::default(),
            attempts_left: 0,
        }
    }

    pub(crate) fn basis(&self) -> &[BasisStatus] {
        &self.tableau.status
    }

    /// Whether scaling brings the coefficients to like sizes.
    pub(crate) fn is_well_scaled(&self) -> bool {
        self.scaling.is_even
    }

    /// Moves to a basis that seems optimal where the parameters are `at`, or gives the condition that seems to rule one out.
    pub(crate) fn guess(
        &mut self,
        at: &[Exact],
        meter: &mut Meter<'_>,
    ) -> Attempt<Option<Condition>> {
        let is_first = self.layer.cost.is_empty();
        self.load(at);
        self.attempts_left = PATIENCE * (self.tableau.items() + 10);
        match self.solve(is_first, meter) {
            Ok(Ending::Blocked(condition)) => Ok(Some(condition)),
            Err(Interrupt::Stopped) => Err(Interrupt::Stopped),
            _ => Ok(None),
        }
    }

    /// How far the one parameter seems to have to move for a condition that was found blocked to hold.
    pub(crate) fn distance_to_root(
        &mut self,
        blocked: Condition,
        meter: &mut Meter<'_>,
    ) -> Attempt<f64> {
        let mut rate = Layer::new(self.program, |number| number.rate(0).approximate());
        self.scale(&mut rate);
        rate.compute_values(&mut self.tableau, meter)?;
        rate.compute_prices(&mut self.tableau, meter)?;
        Ok(-self.layer.margin(blocked) / rate.margin(blocked))
    }

    fn scale(&self, layer: &mut Layer<f64>) {
        for item in 0..self.tableau.items() {
            layer.lower[item] *= self.scaling.value(item);
            layer.upper[item] *= self.scaling.value(item);
            layer.cost[item] *= self.scaling.price(item);
        }
    }

    fn load(&mut self, at: &[Exact]) {
        let mut layer = Layer::new(self.program, |number| number.at(at).approximate());
        self.scaling.normalize([&layer.lower, &layer.upper], &layer.cost);
        self.scale(&mut layer);
        for (item, bounds) in self.tableau.bounds.iter().enumerate() {
            layer.lower[item] = if bounds.lower { layer.lower[item] } else { -f64::INFINITY };
            layer.upper[item] = if bounds.upper { layer.upper[item] } else { f64::INFINITY };
        }
        self.layer = layer;
    }

    /// From a first basis the dual method does better even if the values are feasible. From a later one, it depends on them.
    fn solve(&mut self, is_first: bool, meter: &mut Meter<'_>) -> Attempt<Ending> {
        if let Some(item) =
            (0..self.tableau.items()).find(|&item| self.layer.width(item) < -TOLERANCE)
        {
            return Ok(Ending::Blocked(Condition { item, kind: ConditionKind::Ordered }));
        }
        let costs = self.layer.cost.clone();
        self.refresh(meter)?;
        for round in 0..ROUNDS {
            if (is_first && round == 0)
                || (0..self.tableau.items()).any(|item| self.excess(item) > TOLERANCE)
            {
                self.perturb_costs(round);
                self.layer.compute_prices(&mut self.tableau, meter)?;
                if round == 0 {
                    self.dual_phase_one(meter)?;
                }
                if let blocked @ Ending::Blocked(_) = self.run_dual(meter)? {
                    return Ok(blocked);
                }
                self.layer.cost.clone_from(&costs);
                self.layer.compute_prices(&mut self.tableau, meter)?;
            }
            if (0..self.tableau.items()).all(|item| self.gain(item) <= TOLERANCE) {
                break;
            }
            if let blocked @ Ending::Blocked(_) = self.run_primal(meter)? {
                return Ok(blocked);
            }
            self.layer.compute_values(&mut self.tableau, meter)?;
        }
        Ok(Ending::Solved)
    }

    /// Factorizes afresh, and works out the values and prices again.
    fn refresh(&mut self, meter: &mut Meter<'_>) -> Attempt<()> {
        self.tableau.factorize(meter)?;
        self.layer.compute_values(&mut self.tableau, meter)?;
        self.layer.compute_prices(&mut self.tableau, meter)
    }

    fn spend_attempt(&mut self) -> Attempt<()> {
        self.attempts_left = self.attempts_left.checked_sub(1).ok_or(Interrupt::Undecided)?;
        Ok(())
    }

    /// How far an item is beyond its bounds. It is not positive if the item is within them.
    #[inline]
    fn excess(&self, item: usize) -> f64 {
        let Layer { lower, upper, value, .. } = &self.layer;
        let (below, above) = (lower[item] - value[item], value[item] - upper[item]);
        if below > above { below } else { above }
    }

    /// How fast the objective would fall if an item entered the basis.
    #[inline]
    fn gain(&self, item: usize) -> f64 {
        let (freedom, price) = (self.tableau.freedom[item], self.layer.price[item]);
        if (freedom.rises & (price < 0.0)) | (freedom.falls & (price > 0.0)) {
            price.abs()
        } else {
            0.0
        }
    }

    /// The pivot, if its row has it as `in_row` and its column agrees.
    fn agreed_pivot(&self, leaving: usize, in_row: f64) -> Attempt<Option<f64>> {
        let pivot = self.tableau.pivot(leaving).copied().unwrap_or(0.0);
        let is_fresh = self.tableau.lu.updates() == 0;
        // Fresh factors are the best there are, so they need only agree roughly.
        let share = if is_fresh { 0.1 } else { AGREEMENT };
        match (pivot - in_row).abs() < share * pivot.abs() {
            false if is_fresh => Err(Interrupt::Undecided),
            agrees => Ok(agrees.then_some(pivot)),
        }
    }

    /// Moves each cost a little, by an amount of its own, which all but ends stalling.
    fn perturb_costs(&mut self, round: usize) {
        let size = if round == 0 { 5e-7 } else { 10.0 * TOLERANCE };
        for (item, cost) in self.layer.cost.iter_mut().enumerate() {
            let Bounds { lower, upper, is_fixed } = self.tableau.bounds[item];
            let is_basic = self.tableau.status[item] == BasisStatus::Basic;
            if (lower || upper)
                && !is_fixed
                && !(is_basic && (round > 0 || item >= self.tableau.variables))
            {
                let rises = match self.tableau.status[item] {
                    BasisStatus::At(side) if round > 0 => side == Side::Lower,
                    _ => !upper || (lower && *cost >= 0.0),
                };
                let amount = size * scatter(item) * (1.0 + cost.abs());
                *cost += if rises { amount } else { -amount };
            }
        }
    }

    /// Seeks prices of the right signs, by solving the program with each item in a small box around zero
    /// (the subproblem approach of Koberstein's thesis, 2005).
    fn dual_phase_one(&mut self, meter: &mut Meter<'_>) -> Attempt<()> {
        let items = 0..self.tableau.items();
        if items
            .clone()
            .all(|item| self.gain(item) <= TOLERANCE || self.tableau.bounds[item].is_boxed())
        {
            return Ok(());
        }
        let (lower, upper): (Vec<f64>, Vec<f64>) = (self.tableau.bounds.iter())
            .map(|bounds| match (bounds.lower, bounds.upper) {
                (false, false) => (-FREE_BOX, FREE_BOX),
                (false, true) => (-1.0, 0.0),
                (true, false) => (0.0, 1.0),
                (true, true) => (0.0, 0.0),
            })
            .unzip();
        let boxes = lower.iter().zip(&upper);
        let boxes = boxes.map(|(lower, upper)| Bounds {
            lower: true,
            upper: true,
            is_fixed: lower == upper,
        });
        let bounds = self.set_bounds(boxes.collect());
        let lower = std::mem::replace(&mut self.layer.lower, lower);
        let upper = std::mem::replace(&mut self.layer.upper, upper);
        let costs = self.layer.cost.clone();
        let ending = self.run_dual(meter);
        self.set_bounds(bounds);
        (self.layer.lower, self.layer.upper, self.layer.cost) = (lower, upper, costs);
        ending?;
        self.layer.compute_prices(&mut self.tableau, meter)
    }

    /// Puts each nonbasic item at one of its new bounds, and gives the old ones.
    fn set_bounds(&mut self, bounds: Vec<Bounds>) -> Vec<Bounds> {
        let old = std::mem::replace(&mut self.tableau.bounds, bounds);
        for item in 0..self.tableau.items() {
            if !self.tableau.is_basic(item) {
                self.tableau.set_status(item, self.tableau.bounds[item].nonbasic());
            }
        }
        old
    }

    /// The ranging of an optimum, from its own margins and a tableau in `f64`. The program must be well scaled.
    pub(crate) fn ranges<S: Number>(
        &mut self,
        optimum: &Simplex<'_, S>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Vec<Range>> {
        let (scaling, tableau) = (&self.scaling, &mut self.tableau);
        let margins = Margins::of(optimum, |condition, margin| {
            let (item, is_price) = (condition.item, condition.is_on_price());
            Ok(margin.approximate()?
                * if is_price { scaling.price(item) } else { scaling.value(item) })
        })?;
        optimum
            .basis()
            .iter()
            .enumerate()
            .for_each(|(item, &status)| tableau.set_status(item, status));
        if !scaling.is_even || !tableau.factorize(meter)? {
            return Err(Interrupt::Undecided);
        }
        optimum.report(ranging::limits(tableau, &margins, LEAST_PIVOT, meter)?, |item, blocker| {
            let unit =
                if item < tableau.variables { scaling.price(item) } else { scaling.value(item) };
            (blocker.margin / blocker.speed / unit).to_exact()
        })
    }
}
