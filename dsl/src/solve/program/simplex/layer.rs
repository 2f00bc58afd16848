//! The numbers of every item at one point, or their rates along one direction.

use npl_core::program::Side;

use super::lifting::{Lifting, Scaled, Wanted};
use super::meter::{Attempt, Meter};
use super::number::{Field, Number};
use super::sparse::Entry;
use super::tableau::{BasisStatus, Tableau};
use crate::base::Exact;
use crate::model::program::{Affine, Program};

/// The restricted problems of §1 are the simplex method run on a layer of rates.
#[derive(Clone, Default)]
pub(crate) struct Layer<T> {
    /// A bound that the item lacks is never read.
    pub(super) lower: Vec<T>,
    pub(super) upper: Vec<T>,
    pub(super) cost: Vec<T>,
    /// The objective's constant.
    pub(crate) constant: T,
    pub(crate) value: Vec<T>,
    /// Pivots do not keep up the prices of fixed items.
    pub(crate) price: Vec<T>,
}

impl<T: Number> Layer<T> {
    /// The bounds and costs that `read` makes of the program's, with no values or prices yet.
    pub(super) fn new(program: &Program, mut read: impl FnMut(&Affine) -> T) -> Self {
        let zeros = vec![T::default(); program.size()];
        let mut read = |number: &Affine| if number.is_zero() { T::default() } else { read(number) };
        let mut bounds = |side| {
            program
                .items()
                .map(|item| item.bound(side).map(&mut read).unwrap_or_default())
                .collect()
        };
        let (lower, upper, mut cost) = (bounds(Side::Lower), bounds(Side::Upper), zeros.clone());
        for (cost, variable) in cost.iter_mut().zip(&program.variables) {
            *cost = read(&variable.cost).negated_if(program.maximize);
        }
        let constant = read(&program.constant).negated_if(program.maximize);
        Self { lower, upper, cost, constant, value: zeros.clone(), price: zeros }
    }

    #[inline]
    pub(super) fn bound(&self, item: usize, side: Side) -> &T {
        if side == Side::Lower { &self.lower[item] } else { &self.upper[item] }
    }

    /// How far inside a bound an item is.
    #[inline]
    pub(super) fn slack(&self, item: usize, side: Side) -> T {
        match side {
            Side::Lower => self.value[item].minus(&self.lower[item]),
            Side::Upper => self.upper[item].minus(&self.value[item]),
        }
    }

    #[inline]
    pub(super) fn width(&self, item: usize) -> T {
        self.upper[item].minus(&self.lower[item])
    }

    /// What these costs make of another layer's values.
    pub(crate) fn cost_of(&self, other: &Self, meter: &mut Meter<'_>) -> Attempt<T> {
        let mut negated = T::default();
        for (cost, value) in self.cost.iter().zip(&other.value) {
            if !cost.is_zero() && !value.is_zero() {
                negated.subtract_product(cost, value);
                meter.charge(1, &negated)?;
            }
        }
        Ok(negated.negated())
    }

    /// Puts the nonbasic items at their bounds, and gives what the basic ones must make up in each row.
    fn place_nonbasic(
        &mut self,
        tableau: &mut Tableau<T>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Vec<Entry<T>>> {
        for (item, status) in tableau.status.iter().enumerate() {
            let value = match status {
                BasisStatus::At(side) => self.bound(item, *side).clone(),
                _ => T::default(),
            };
            if !value.is_zero() {
                tableau.sum.subtract(&value, tableau.columns.line(item));
                meter.charge(tableau.columns.line(item).len(), &value)?;
            }
            self.value[item] = value;
        }
        Ok(tableau.sum.drain().collect())
    }

    /// Works out the values from the bounds that the nonbasic items stand at.
    pub(super) fn compute_values(
        &mut self,
        tableau: &mut Tableau<T>,
        meter: &mut Meter<'_>,
    ) -> Attempt<()> {
        let (by_row, mut by_item) = (self.place_nonbasic(tableau, meter)?, Vec::new());
        tableau.lu.solve(&by_row, false, &mut by_item, meter)?;
        by_item.into_iter().for_each(|(item, value)| self.value[item as usize] = value);
        Ok(())
    }

    /// Sets the prices to the costs, but for those of the basic items, which it gives.
    fn take_basic_costs(&mut self, tableau: &Tableau<T>) -> Vec<Entry<T>> {
        self.price.clone_from(&self.cost);
        let basic = self
            .price
            .iter_mut()
            .enumerate()
            .filter(|(item, cost)| !cost.is_zero() && tableau.is_basic(*item));
        basic.map(|(item, cost)| (item as u32, std::mem::take(cost))).collect()
    }

    /// Subtracts a row times its dual value from the prices of the nonbasic items.
    fn price_out(&mut self, tableau: &Tableau<T>, (row, dual): &Entry<T>) {
        for (item, entry) in
            tableau.rows.line(*row as usize).iter().filter(|it| !tableau.is_basic(it.0 as usize))
        {
            self.price[*item as usize].subtract_product(entry, dual);
        }
    }

    /// Works out the prices from the costs of the basic items.
    pub(super) fn compute_prices(
        &mut self,
        tableau: &mut Tableau<T>,
        meter: &mut Meter<'_>,
    ) -> Attempt<()> {
        let (by_item, mut by_row) = (self.take_basic_costs(tableau), Vec::new());
        tableau.lu.solve_transposed(&by_item, false, &mut by_row, meter)?;
        by_row.iter().try_for_each(|dual| {
            self.price_out(tableau, dual);
            meter.charge(tableau.rows.line(dual.0 as usize).len(), &dual.1)
        })
    }

    /// For a pivot of this reciprocal: how far the entering item rises, and the step in the prices.
    pub(super) fn steps(
        &self,
        entering: usize,
        leaving: usize,
        side: Side,
        reciprocal: &T,
    ) -> (T, T) {
        let excess = self.value[leaving].minus(self.bound(leaving, side));
        (excess.times(reciprocal), self.price[entering].times(reciprocal))
    }

    /// Raises a nonbasic item by `step`, and moves the basic items along its `column`.
    pub(super) fn move_values(&mut self, item: usize, step: &T, column: &[Entry<T>]) {
        if !step.is_zero() {
            for (basic, rate) in column {
                self.value[*basic as usize].subtract_product(rate, step);
            }
            self.value[item] = self.value[item].plus(step);
        }
    }

    /// Subtracts from the prices `step` times the leaving item's `row`, which leaves the entering item none.
    pub(super) fn move_prices(
        &mut self,
        entering: usize,
        leaving: usize,
        step: &T,
        row: &[Entry<T>],
    ) {
        if !step.is_zero() {
            for (item, rate) in row {
                self.price[*item as usize].subtract_product(rate, step);
            }
        }
        self.price[entering] = T::default();
        self.price[leaving] = step.negated();
    }
}

impl Layer<Exact> {
    /// Works out the values and the prices by lifting. Each is brought to lowest terms once, at the end.
    pub(super) fn lift(
        &mut self,
        tableau: &mut Tableau<Exact>,
        lifting: &mut Lifting,
        meter: &mut Meter<'_>,
    ) -> Attempt<()> {
        let values = lifting.solve(&self.place_nonbasic(tableau, meter)?, Wanted::Report, meter)?;
        let duals =
            lifting.solve_transposed(&self.take_basic_costs(tableau), Wanted::Report, meter)?;
        self.price.iter_mut().for_each(|price| *price = &*price * &duals.denominator);
        duals.entries.iter().for_each(|dual| self.price_out(tableau, dual));
        let work = |scaled: &Scaled, count: usize| count as u64 * scaled.denominator.surcharge();
        let prices = self.price.iter().filter(|price| !price.is_zero()).count();
        // Ranging divides about as often again.
        meter.foresee(2 * (work(&values, values.entries.len()) + work(&duals, prices)))?;
        let mut reduce = |number: &Exact, denominator: &Exact| {
            meter
                .charge(usize::from(!number.is_zero()), denominator)
                .map(|()| number.over(denominator))
        };
        for (item, value) in &values.entries {
            self.value[*item as usize] = reduce(value, &values.denominator)?;
        }
        for price in &mut self.price {
            *price = reduce(price, &duals.denominator)?;
        }
        Ok(())
    }
}
