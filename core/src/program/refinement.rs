//! Iterative refinement: correcting values and prices until their residuals pass.
//!
//! Residuals come from the program's own coefficients, so whatever errors the
//! factors and the pivots have gathered show here.

use super::arithmetic::Real;
use super::layer::Level;
use super::outcome::{Checked, Failure};
use super::tableau::Tableau;
use crate::Number;

/// Corrections tried before the factors are renewed, and again after.
const CORRECTIONS: usize = 2;

impl<N: Number> Tableau<'_, N> {
    /// Makes the values follow from the bounds that the nonbasic items are at.
    pub(super) fn refine_values(&mut self, level: Level) -> Checked<()> {
        let layer = level.pick(&mut self.now, &mut self.rate);
        for (item, state) in self.state.iter().enumerate() {
            if let Some(side) = super::layer::ItemState(state).side() {
                layer.value.set(item, layer.bound(item, side));
            }
        }
        self.correct_until_small(level, Self::value_residuals, Self::correct_values)
    }

    /// Makes the prices follow from the costs, with none on basic items.
    pub(super) fn refine_prices(&mut self, level: Level) -> Checked<()> {
        self.correct_until_small(level, Self::price_residuals, Self::correct_prices)?;
        let price = &mut level.pick(&mut self.now, &mut self.rate).price;
        self.basis.iter().for_each(|item| price.set(item, Real::ZERO));
        Ok(())
    }

    /// `measure` leaves the residuals in `column`, where `correct` finds them times a power of two.
    fn correct_until_small(
        &mut self,
        level: Level,
        measure: fn(&mut Self, Level) -> Checked<()>,
        correct: fn(&mut Self, Level, i32) -> Checked<()>,
    ) -> Checked<()> {
        self.ready_factors()?;
        let mut corrections = 0;
        loop {
            measure(self, level)?;
            self.work += self.matrix.items() + self.matrix.entries();
            let worst = self.column.iter().map(Real::abs).fold(Real::ZERO, Real::max);
            if worst <= if self.strict { Real::ZERO } else { Real::sixteenths(12) }
                || (corrections >= CORRECTIONS && worst <= Real::tolerance())
            {
                return Ok(());
            }
            if corrections >= 2 * CORRECTIONS {
                return Err(Failure::Precision);
            }
            // The least residuals are raised, or solving would drop them as noise.
            let lift = if worst <= Real::sixteenths(12) { N::FRAC_NBITS as i32 / 4 } else { 0 };
            for row in (0..self.column.len()).filter(|_| lift > 0) {
                self.column.set(row, self.column.get(row).shifted(lift)?);
            }
            correct(self, level, lift)?;
            corrections += 1;
            if corrections == CORRECTIONS + 1 && self.factor.updates > 0 {
                self.factorize()?;
                corrections = 0;
            }
        }
    }

    fn value_residuals(&mut self, level: Level) -> Checked<()> {
        let (value, variables) = (&level.pick(&self.now, &self.rate).value, self.matrix.variables);
        self.column.clear();
        for (item, amount) in value.nonzeros() {
            match item.checked_sub(variables) {
                Some(row) => self.column.add(row, amount)?,
                None => self.column.add_multiple(amount, self.matrix.column(item))?,
            }
        }
        Ok(())
    }

    fn correct_values(&mut self, level: Level, lift: i32) -> Checked<()> {
        self.factor.solve(&mut self.column)?;
        let value = &mut level.pick(&mut self.now, &mut self.rate).value;
        for (row, error) in self.column.nonzeros() {
            let item = self.basis.get(row);
            let corrected = value.get(item).minus(error.shifted(-lift)?)?;
            value.set(item, if corrected.is_noise() { Real::ZERO } else { corrected });
        }
        Ok(())
    }

    /// Works out the variables' prices from the rules'. Those of basic items are the residuals.
    fn price_residuals(&mut self, level: Level) -> Checked<()> {
        let (layer, variables) = (level.pick(&mut self.now, &mut self.rate), self.matrix.variables);
        for variable in 0..variables {
            layer.price.set(variable, layer.cost.get(variable));
        }
        for row in 0..self.matrix.rules {
            let price = layer.price.get(variables + row);
            if price.is_noise() {
                layer.price.set(variables + row, Real::ZERO);
            } else {
                layer.price.add_multiple(price, self.matrix.row(row))?;
            }
        }
        for (row, item) in self.basis.iter().enumerate() {
            self.column.set(row, layer.price.get(item));
        }
        Ok(())
    }

    fn correct_prices(&mut self, level: Level, lift: i32) -> Checked<()> {
        self.factor.solve_transposed(&mut self.column)?;
        let (price, variables) =
            (&mut level.pick(&mut self.now, &mut self.rate).price, self.matrix.variables);
        (self.column.nonzeros()).try_for_each(|(row, error)| {
            price.add(variables + row, error.shifted(-lift)?.negated())
        })
    }
}
