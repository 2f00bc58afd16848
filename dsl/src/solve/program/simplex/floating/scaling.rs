//! Geometric scaling: powers of two that bring a program's numbers near one.

use crate::model::program::Program;

/// Passes over the rows and the columns. Later ones change little.
const PASSES: usize = 3;
/// No factor is beyond this or its reciprocal, so that products of a few stay finite.
const FARTHEST: f64 = 1e60;
/// Scaled coefficients that span more than this ratio may hide something from `f64`.
const WIDEST: f64 = 1e9;

/// The factors that turn the model's numbers into the solver's.
pub(super) struct Scaling {
    /// Each item's, relative to the others.
    items: Vec<f64>,
    values: f64,
    costs: f64,
    /// Whether the scaled coefficients are of like size.
    pub(super) is_even: bool,
}

fn power_of_two(near: f64) -> f64 {
    let rounded = (near * std::f64::consts::SQRT_2).clamp(1.0 / FARTHEST, FARTHEST);
    if rounded.is_nan() { 1.0 } else { f64::from_bits(rounded.to_bits() & (0x7FF << 52)) }
}

/// The least and the greatest of some sizes.
#[derive(Clone, Copy)]
struct Extremes(f64, f64);

impl Extremes {
    const NONE: Self = Self(f64::INFINITY, 0.0);

    fn with(self, size: f64) -> Self {
        Self(if size < self.0 { size } else { self.0 }, if size > self.1 { size } else { self.1 })
    }

    fn middle(self) -> f64 {
        if self.1 == 0.0 { 1.0 } else { self.0.sqrt() * self.1.sqrt() }
    }
}

/// The median of the sizes that are not zero. A few huge limits do not move it.
fn typical(numbers: impl Iterator<Item = f64>) -> f64 {
    let mut sizes: Vec<_> = numbers.map(f64::abs).filter(|size| size.is_normal()).collect();
    let middle = sizes.len().saturating_sub(1) / 2;
    if sizes.is_empty() { 1.0 } else { *sizes.select_nth_unstable_by(middle, f64::total_cmp).1 }
}

impl Scaling {
    pub(super) fn new(program: &Program) -> Self {
        let variables = program.variables.len();
        let terms = program.constraints.iter().flat_map(|rule| &rule.terms);
        let sizes: Vec<_> = terms.map(|(j, a)| (*j, a.approximate().abs())).collect();
        let rows = || {
            program
                .constraints
                .iter()
                .scan(&sizes[..], |rest, rule| rest.split_off(..rule.terms.len()))
        };
        // Until the end, a variable's factor is that of its column.
        let mut items = vec![1.0; program.size()];
        let (column_factors, row_factors) = items.split_at_mut(variables);
        let extremes = |row: &[(usize, f64)], factors: &[f64]| {
            row.iter().fold(Extremes::NONE, |found, &(j, size)| found.with(size * factors[j]))
        };
        for _ in 0..PASSES {
            let mut columns = vec![Extremes::NONE; variables];
            // A row with one entry suits any scale of its column.
            for row in rows().filter(|row| row.len() > 1) {
                let factor = extremes(row, column_factors).middle().recip();
                row.iter().for_each(|&(j, size)| columns[j] = columns[j].with(size * factor));
            }
            for (factor, column) in column_factors.iter_mut().zip(columns) {
                *factor = power_of_two(column.middle().recip());
            }
        }
        let mut is_even = true;
        for (row, factor) in rows().zip(row_factors).filter(|(row, _)| !row.is_empty()) {
            let Extremes(least, greatest) = extremes(row, column_factors);
            *factor = power_of_two(greatest.recip());
            is_even &= least * *factor * WIDEST >= 1.0 && greatest * *factor <= 2.0;
        }
        column_factors.iter_mut().for_each(|factor| *factor = factor.recip());
        Self { items, values: 1.0, costs: 1.0, is_even }
    }

    /// Makes the typical bound and the typical cost one. They are given by item, unscaled.
    pub(super) fn normalize(&mut self, bounds: [&[f64]; 2], costs: &[f64]) {
        let bounds = bounds.into_iter().flat_map(|side| side.iter().zip(&self.items));
        self.values = power_of_two(typical(bounds.map(|(bound, own)| bound * own)).recip());
        let costs = costs.iter().zip(&self.items);
        self.costs = power_of_two(typical(costs.map(|(cost, own)| cost / own)).recip());
    }

    /// The factor of an item's value and bounds.
    pub(super) fn value(&self, item: usize) -> f64 {
        self.values * self.items[item]
    }

    /// The factor of an item's cost and price.
    pub(super) fn price(&self, item: usize) -> f64 {
        self.costs / self.items[item]
    }
}
