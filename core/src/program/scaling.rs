//! Geometric scaling: powers of two that bring a program's numbers near one.

use super::arithmetic::{OCTAVE, Real, exponent_of};
use super::matrix::Matrix;
use super::problem::{Program, Target};
use super::storage::Indices;
use crate::{Limit, Number};

/// Passes of geometric scaling. Later ones change little.
const PASSES: usize = 3;

/// Typical values and costs are scaled to `2^TYPICAL`, which spends a few of
/// the integer bits of a narrow format on precision.
const TYPICAL: i32 = 2;

/// Exponents that turn the caller's numbers into the solver's.
pub(super) struct Scaling<'a> {
    exponents: Indices<'a>,
    values: i32,
    costs: i32,
}

impl<'a> Scaling<'a> {
    pub(super) fn new<N: Number>(
        program: &Program<N>,
        matrix: &Matrix<N>,
        exponents: Indices<'a>,
    ) -> Self {
        let mut scaling = Self { exponents, values: 0, costs: 0 };
        scaling.balance(matrix);
        let (mut values, mut costs) = (Spread::default(), Spread::default());
        for (index, item) in program.items().enumerate() {
            for bound in [item.lower, item.upper] {
                if let Limit::Finite(bound) = bound {
                    values.include(Real(bound), scaling.own(index));
                }
            }
            costs.include(Real(item.cost), -scaling.own(index));
        }
        // Rates count only where nothing else sets the scale, since their unit is arbitrary.
        let (no_values, no_costs) = (values.count == 0, costs.count == 0);
        for dependency in program.dependencies {
            let index = dependency.target.item().and_then(|item| program.index_of(item));
            let (rate, own) = (Real(dependency.rate), index.map_or(0, |at| scaling.own(at)));
            match dependency.target {
                Target::Cost(_) if no_costs => costs.include(rate, -own),
                Target::Bound(..) | Target::Bounds(_) if no_values => values.include(rate, own),
                _ => {}
            }
        }
        scaling.values = values.exponent::<N>();
        scaling.costs = costs.exponent::<N>();
        scaling
    }

    /// Centres each line's largest and least entry on one. The last pass over
    /// the rules brings each row's largest entry to one.
    fn balance<N: Number>(&mut self, matrix: &Matrix<N>) {
        let rules = matrix.variables..matrix.items();
        for _ in 0..PASSES {
            for item in rules.clone().chain(0..matrix.variables) {
                self.fit_line(matrix, item, |least, most| (least + most) / 2);
            }
        }
        for item in rules {
            self.fit_line(matrix, item, |_, most| most);
        }
    }

    fn fit_line<N: Number>(&mut self, matrix: &Matrix<N>, item: usize, pick: fn(i32, i32) -> i32) {
        let sign = if item < matrix.variables { 1 } else { -1 };
        let mut spread = Spread::default();
        for (other, value) in matrix.line(item) {
            spread.include(value, sign * self.own(other));
        }
        let exponent = exponent_of(pick(spread.least, spread.most));
        self.exponents.set_signed(item, sign * exponent);
    }

    /// An item's exponent relative to the other items.
    #[inline]
    pub(super) fn own(&self, item: usize) -> i32 {
        self.exponents.signed(item)
    }

    /// The exponent of an item's value and bounds.
    pub(super) fn value(&self, item: usize) -> i32 {
        self.values + self.own(item)
    }

    /// The exponent of an item's cost and price.
    pub(super) fn price(&self, item: usize) -> i32 {
        self.costs - self.own(item)
    }

    pub(super) fn objective(&self) -> i32 {
        self.values + self.costs
    }
}

/// The magnitudes of some numbers, leaving out zeros.
#[derive(Default)]
pub(super) struct Spread {
    least: i32,
    most: i32,
    sum: i64,
    count: i64,
}

impl Spread {
    pub(super) fn include<N: Number>(&mut self, value: Real<N>, exponent: i32) {
        if value.is_zero() {
            return;
        }
        let magnitude = value.magnitude() + exponent * OCTAVE;
        if self.count == 0 {
            (self.least, self.most) = (magnitude, magnitude);
        }
        self.least = self.least.min(magnitude);
        self.most = self.most.max(magnitude);
        self.sum += i64::from(magnitude);
        self.count += 1;
    }

    /// The exponent that makes the mean typical, raised to keep the least
    /// number well above the tolerance, and lowered to leave the greatest room to grow.
    pub(super) fn exponent<N: Number>(&self) -> i32 {
        let Some(mean) = self.sum.checked_div(self.count) else {
            return 0;
        };
        let floor = -(N::FRAC_NBITS as i32) / 4 - exponent_of(self.least);
        let ceiling = N::INT_NBITS as i32 * 5 / 8 - exponent_of(self.most);
        (TYPICAL - exponent_of(mean as i32)).max(floor).min(ceiling)
    }
}
