//! A basis with its values and prices, and the pivot that changes it.

use super::arithmetic::Real;
use super::factor::Factor;
use super::layer::{ItemState, Layer, Level};
use super::matrix::Matrix;
use super::outcome::Checked;
use super::problem::{Program, Side};
use super::scaling::Scaling;
use super::storage::{Indices, Numbers, Size, Storage};
use crate::Number;

/// All numbers here are scaled, and the objective is always minimized.
pub(super) struct Tableau<'a, N> {
    pub(super) matrix: Matrix<'a, N>,
    pub(super) scaling: Scaling<'a>,
    pub(super) factor: Factor<'a, N>,
    /// Whether `factor` belongs to the present basis.
    pub(super) factored: bool,
    /// The program and its solution at the present parameters.
    pub(super) now: Layer<'a, N>,
    /// How fast they change along the loaded direction. Its prices are the paper's σ and β.
    pub(super) rate: Layer<'a, N>,
    /// A rate times two to this power is the change over a step too short to tell from none.
    pub(super) grain: i32,
    pub(super) state: Indices<'a>,
    /// The basic item of each row.
    pub(super) basis: Indices<'a>,
    /// The magnitude of the estimated length of each item's edge.
    pub(super) weights: Indices<'a>,
    /// A column `B⁻¹a`: basic values fall by this when its item rises by one.
    pub(super) column: Numbers<'a, N>,
    /// A row of `B⁻¹`.
    pub(super) inverse_row: Numbers<'a, N>,
    /// A row of `B⁻¹[-A I]`, zero outside the first `row_length` of `row_items`.
    pub(super) row: Numbers<'a, N>,
    pub(super) row_items: Indices<'a>,
    pub(super) row_length: usize,
    /// Scratch space for factorizing.
    pub(super) counts: Indices<'a>,
    pub(super) reached: Indices<'a>,
    /// Pivots in a row that left the objective as it was.
    pub(super) stall: usize,
    /// The stall at which Bland's rule takes over.
    pub(super) patience: usize,
    /// Whether rounding has lost the optimum since the last step. An ill-conditioned basis
    /// magnifies errors that are within the tolerance, so until the next step none are let pass.
    pub(super) strict: bool,
    /// Work not yet charged to a budget.
    pub(super) work: usize,
}

impl<'a, N: Number> Tableau<'a, N> {
    /// A crash basis.
    pub(super) fn new(
        program: &Program<N>,
        mut storage: Storage<'a, N>,
        given: Size,
    ) -> Checked<Self> {
        let mut matrix = Matrix::new(program, &mut storage);
        let (rules, items) = (matrix.rules, matrix.items());
        let scaling = Scaling::new(program, &matrix, storage.cut_indices(items));
        matrix.scale(&scaling)?;
        let mut tableau = Self {
            matrix,
            scaling,
            now: Layer::new(items, &mut storage),
            rate: Layer::new(items, &mut storage),
            grain: 0,
            state: storage.cut_indices(items),
            basis: storage.cut_indices(rules),
            weights: storage.cut_indices(items),
            column: storage.cut_numbers(rules),
            inverse_row: storage.cut_numbers(rules),
            row: storage.cut_numbers(items),
            row_items: storage.cut_indices(items),
            row_length: 0,
            counts: storage.cut_indices(items),
            reached: storage.cut_indices(rules),
            factor: Factor::new(rules, storage, given),
            factored: true,
            stall: 0,
            // Bland's rule is slow, and ordinary stalls end well before this.
            patience: 100 + 2 * items,
            strict: false,
            work: 0,
        };
        tableau.load(program)?;
        tableau.crash();
        Ok(tableau)
    }

    #[inline(always)]
    pub(super) fn state(&self, item: usize) -> ItemState {
        ItemState(self.state.get(item))
    }

    #[inline(always)]
    pub(super) fn layer(&self, level: Level) -> &Layer<'a, N> {
        match level {
            Level::Now => &self.now,
            Level::Rate => &self.rate,
        }
    }

    pub(super) fn make_basic(&mut self, item: usize, row: usize) {
        self.state.set(item, self.state(item).basic().0);
        self.basis.set(row, item);
    }

    /// Takes an item out of the basis, or across to its other bound.
    pub(super) fn make_nonbasic(&mut self, item: usize, side: Option<Side>) {
        self.state.set(item, self.state(item).nonbasic_at(side).0);
        for layer in [&mut self.now, &mut self.rate] {
            layer.value.set(item, side.map_or(Real::ZERO, |side| layer.bound(item, side)));
        }
    }

    /// Rests an item on its lower bound, else its upper, else zero.
    pub(super) fn make_nonbasic_at_any_bound(&mut self, item: usize) {
        let state = self.state(item);
        self.make_nonbasic(
            item,
            [Side::Lower, Side::Upper].into_iter().find(|&side| state.has(side)),
        );
    }

    /// Puts an item where another stands. The next factorization mends the basis that results.
    pub(super) fn inherit(&mut self, item: usize, other: usize) {
        let (own, other) = (self.state(item), self.state(other));
        match other.side().filter(|&side| own.has(side)) {
            _ if other.is_basic() => self.state.set(item, own.basic().0),
            Some(side) => self.make_nonbasic(item, Some(side)),
            None => self.make_nonbasic_at_any_bound(item),
        }
        self.factored = false;
    }

    /// Whether pivots are chosen by least index, which cannot cycle (Bland, 1977).
    /// A cycle consists of stalled pivots alone, so it would reach this rule.
    pub(super) fn uses_blands_rule(&self) -> bool {
        self.stall >= self.patience
    }

    /// Renews factors that are missing or stale.
    /// That may give the basic items other rows.
    pub(super) fn ready_factors(&mut self) -> Checked<()> {
        if self.factored && !self.factor.is_stale() {
            return Ok(());
        }
        self.factorize()
    }

    pub(super) fn row_of(&self, item: usize) -> Option<usize> {
        self.basis.iter().position(|basic| basic == item)
    }

    pub(super) fn compute_column(&mut self, item: usize) -> Checked<()> {
        self.column.clear();
        match item.checked_sub(self.matrix.variables) {
            Some(row) => self.column.set(row, Real::one()),
            None => self.matrix.column(item).for_each(|(row, value)| self.column.set(row, value)),
        }
        self.work += self.matrix.rules + self.factor.entries();
        self.factor.solve(&mut self.column)
    }

    /// Computes the tableau's row over the items whose state shares a bit with `wanted`.
    pub(super) fn compute_row(&mut self, row: usize, wanted: ItemState) -> Checked<()> {
        for item in self.row_items.span(0..core::mem::take(&mut self.row_length)) {
            self.row.set(item, Real::ZERO);
        }
        self.factor.solve_row(row, &mut self.inverse_row)?;
        self.work += self.matrix.rules + self.factor.entries();
        let (mut length, variables) = (0, self.matrix.variables);
        for (at, weight) in self.inverse_row.nonzeros() {
            let rule = [(variables + at, Real::one())];
            self.work += self.matrix.length(variables + at);
            for (item, value) in self.matrix.row(at).chain(rule) {
                if self.state.get(item) & wanted.0 == 0 {
                    continue;
                }
                let before = self.row.get(item);
                let after = before.plus(value.times(weight)?)?;
                // A listed entry is never zero, so that it is listed only once.
                self.row.set(item, if after.is_zero() { Real::ULP } else { after });
                // Writing it in any case spares a branch. No basic item is listed, so there is room.
                self.row_items.set(length, item);
                length += usize::from(before.is_zero());
                self.row_length = length;
            }
        }
        Ok(())
    }

    /// The entries of the row last computed.
    #[inline(always)]
    pub(super) fn row_entries(&self) -> impl Iterator<Item = (usize, Real<N>)> + Clone {
        (self.row_items.span(0..self.row_length)).map(|item| (item, self.row.get(item)))
    }

    /// Whether a small entry of the computed row is only what rounding leaves of a zero among very large
    /// ones. If so, all such entries are cleared. A pivot on one would ruin the basis.
    pub(super) fn clears_row_noise(&mut self, entry: Real<N>) -> Checked<bool> {
        let Some(floor) = noise_floor(entry, &self.inverse_row)? else { return Ok(false) };
        for item in self.row_items.span(0..self.row_length) {
            if self.row.get(item).abs() <= floor {
                self.row.set(item, Real::ULP);
            }
        }
        Ok(true)
    }

    /// The same for the computed column.
    pub(super) fn clears_column_noise(&mut self, entry: Real<N>) -> Checked<bool> {
        let Some(floor) = noise_floor(entry, &self.column)? else { return Ok(false) };
        for row in 0..self.column.len() {
            if self.column.get(row).abs() <= floor {
                self.column.set(row, Real::ZERO);
            }
        }
        Ok(true)
    }

    /// Whether the pivot is the same in the row as in the column. If it is
    /// not, and updates may be to blame, the factors are given up.
    pub(super) fn pivot_agrees(&mut self, row: usize, entering: usize) -> Checked<bool> {
        let pivot = self.column.get(row);
        let difference = pivot.minus(self.row.get(entering))?.abs();
        // A quarter of the fraction bits must agree, or with fresh factors the first few.
        let fresh = self.factor.updates == 0;
        let bits = if fresh { 3 } else { N::FRAC_NBITS as i32 / 4 };
        if difference < pivot.abs().shifted(-bits)? {
            return Ok(true);
        }
        self.factored = false;
        if fresh { Err(super::Failure::Precision) } else { Ok(false) }
    }

    /// Moves an item outside the basis by `amount`, along its computed column.
    pub(super) fn move_along_column(
        &mut self,
        level: Level,
        item: usize,
        amount: Real<N>,
    ) -> Checked<()> {
        if amount.is_zero() {
            return Ok(());
        }
        let value = &mut level.pick(&mut self.now, &mut self.rate).value;
        let basics = self.column.nonzeros().map(|(row, rate)| (self.basis.get(row), rate));
        value.add_multiple(amount.negated(), basics)?;
        value.add(item, amount)
    }

    /// Subtracts from the prices the multiple of the computed row that leaves `entering` none.
    pub(super) fn price_out(
        &mut self,
        level: Level,
        entering: usize,
        leaving: usize,
    ) -> Checked<()> {
        let price = &mut level.pick(&mut self.now, &mut self.rate).price;
        let own = price.take(entering);
        if own.is_noise() {
            return Ok(());
        }
        let ratio = own.over(self.row.get(entering))?.negated();
        let entries =
            self.row_items.span(0..self.row_length).map(|item| (item, self.row.get(item)));
        price.add_multiple(ratio, entries.filter(|(_, value)| !value.is_noise()))?;
        price.set(entering, Real::ZERO);
        price.set(leaving, ratio);
        Ok(())
    }

    /// Brings in the item whose column was last computed. The item of `row` goes to `side`.
    pub(super) fn exchange(&mut self, row: usize, entering: usize, side: Side) {
        self.make_nonbasic(self.basis.get(row), Some(side));
        self.make_basic(entering, row);
        self.work += self.matrix.rules + self.factor.entries();
        self.factored = self.factor.update(row).is_ok();
    }
}

/// The size of the rounding errors in what is worked out with `vector`, if a pivot of this size is no greater.
fn noise_floor<N: Number>(pivot: Real<N>, vector: &Numbers<N>) -> Checked<Option<Real<N>>> {
    if pivot > Real::sixteenths(5) {
        return Ok(None);
    }
    let largest = vector.iter().map(Real::abs).fold(Real::ZERO, Real::max);
    Ok(Some(largest.times(Real::sixteenths(13))?).filter(|&floor| pivot <= floor))
}
