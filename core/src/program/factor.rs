//! Sparse LU factors of the basis, with Forrest and Tomlin's update.
//!
//! A basic item is known by the row that it pivots on, so there are no
//! permutations to apply. The unit columns of rules come first in U and are not stored.

use super::arithmetic::Real;
use super::outcome::{Checked, Failure};
use super::storage::{Indices, Numbers, Size, Storage};
use crate::Number;

/// The pivot row of a column of U that an update has replaced.
const REPLACED: usize = u32::MAX as usize;

/// The most updates between factorizations. Beyond this, solving slows by more than factorizing costs.
pub(super) const fn most_updates(rules: usize) -> usize {
    if rules < 56 { rules + 4 } else { 60 }
}

/// Factorizing costs about as much as this many passes over the factors. Half or twice this does as well on Netlib.
const RENEWAL: usize = 8;

/// A sequence of sparse vectors in the pool, each with a pivot row.
struct Vectors<'a> {
    pivots: Indices<'a>,
    starts: Indices<'a>,
    ends: Indices<'a>,
    len: usize,
}

impl<'a> Vectors<'a> {
    fn new<N: Number>(capacity: usize, storage: &mut Storage<'a, N>) -> Self {
        Self {
            pivots: storage.cut_indices(capacity),
            starts: storage.cut_indices(capacity),
            ends: storage.cut_indices(capacity),
            len: 0,
        }
    }

    #[inline(always)]
    fn span(&self, at: usize) -> core::ops::Range<usize> {
        self.starts.get(at)..self.ends.get(at)
    }

    fn push(&mut self, pivot: usize, span: core::ops::Range<usize>) {
        self.pivots.set(self.len, pivot);
        self.starts.set(self.len, span.start);
        self.ends.set(self.len, span.end);
        self.len += 1;
    }
}

pub(super) struct Factor<'a, N> {
    /// The columns of L, then one row for each update.
    lower: Vectors<'a>,
    /// The columns of U without their diagonal, in triangular order.
    upper: Vectors<'a>,
    /// The reciprocals of U's diagonal, so that solving never divides.
    reciprocals: Numbers<'a, N>,
    /// The last column solved for, as it was between L and U.
    spike: Numbers<'a, N>,
    rows: Indices<'a>,
    values: Numbers<'a, N>,
    /// The pool is used up to here; the vector being written starts at `closed`.
    used: usize,
    closed: usize,
    pub(super) updates: usize,
    /// Whether the vector being written holds all of the next update's row.
    staged: bool,
    /// The entries before any update, and the sum over the pivots since of those that updates had added.
    fresh: usize,
    burden: usize,
    /// The size of the whole storage.
    given: Size,
}

impl<'a, N: Number> Factor<'a, N> {
    /// The factors of the identity, in all the storage that is left.
    pub(super) fn new(rules: usize, mut storage: Storage<'a, N>, given: Size) -> Self {
        let capacity = rules + most_updates(rules);
        let lower = Vectors::new(capacity, &mut storage);
        let upper = Vectors::new(capacity, &mut storage);
        let reciprocals = storage.cut_numbers(capacity);
        let spike = storage.cut_numbers(rules);
        let (rows, values) = storage.rest();
        Self {
            lower,
            upper,
            reciprocals,
            spike,
            rows,
            values,
            used: 0,
            closed: 0,
            updates: 0,
            staged: false,
            fresh: 0,
            burden: 0,
            given,
        }
    }

    pub(super) fn reset(&mut self) {
        (self.lower.len, self.upper.len) = (0, 0);
        (self.used, self.closed, self.updates, self.burden) = (0, 0, 0, 0);
        self.staged = false;
    }

    /// Whether the updates' entries have cost as much as factorizing afresh would.
    pub(super) fn is_stale(&self) -> bool {
        let rules = self.spike.len();
        self.updates >= most_updates(rules) || self.burden / RENEWAL > self.fresh + rules
    }

    pub(super) fn entries(&self) -> usize {
        self.closed
    }

    pub(super) fn lower_columns(&self) -> usize {
        self.lower.len - self.updates
    }

    /// Adds an entry to the vector being written.
    #[inline]
    pub(super) fn push(&mut self, row: usize, value: Real<N>) -> Checked<()> {
        if value.is_noise() {
            return Ok(());
        }
        let room = self.rows.len();
        if self.used >= room {
            return Err(Failure::Shortage(Size {
                numbers: self.given.numbers.saturating_add(room),
                indices: self.given.indices.saturating_add(room),
            }));
        }
        self.rows.set(self.used, row);
        self.values.set(self.used, value);
        self.used += 1;
        Ok(())
    }

    /// Ends the vector being written as a column of L, and gives its length.
    pub(super) fn close_lower(&mut self, pivot: usize) -> usize {
        let span = core::mem::replace(&mut self.closed, self.used)..self.used;
        if !span.is_empty() {
            self.lower.push(pivot, span.clone());
        }
        span.len()
    }

    /// Ends the vector being written as a column of U.
    pub(super) fn close_upper(&mut self, pivot: usize, reciprocal: Real<N>) {
        self.reciprocals.set(self.upper.len, reciprocal);
        let start = core::mem::replace(&mut self.closed, self.used);
        self.upper.push(pivot, start..self.used);
    }

    #[inline(always)]
    fn vector(
        &self,
        of: &Vectors,
        at: usize,
    ) -> impl Iterator<Item = (usize, Real<N>)> + use<'_, 'a, N> {
        self.values.sparse(&self.rows, of.span(at))
    }

    /// Subtracts vector `at` of L, times `x` at its pivot.
    #[inline(always)]
    fn scatter(&self, at: usize, x: &mut Numbers<N>) -> Checked<()> {
        let amount = x.get(self.lower.pivots.get(at));
        if amount.is_zero() || amount.is_noise() {
            return Ok(());
        }
        x.add_multiple(amount.negated(), self.vector(&self.lower, at))
    }

    /// Subtracts the product with vector `at` of L from `x` at its pivot.
    #[inline(always)]
    fn gather(&self, at: usize, x: &mut Numbers<N>) -> Checked<()> {
        let sum = x.dot(self.vector(&self.lower, at))?;
        if sum.is_zero() {
            return Ok(());
        }
        let pivot = self.lower.pivots.get(at);
        let rest = x.get(pivot).minus(sum)?;
        x.set(pivot, if rest.is_noise() { Real::ZERO } else { rest });
        Ok(())
    }

    /// Applies the columns of L from `first` on.
    pub(super) fn eliminate(&self, first: usize, x: &mut Numbers<N>) -> Checked<()> {
        (first..self.lower_columns()).try_for_each(|at| self.scatter(at, x))
    }

    /// Replaces `x` by `B⁻¹x`, and readies [`Self::update`] to bring it into the basis.
    pub(super) fn solve(&mut self, x: &mut Numbers<N>) -> Checked<()> {
        self.eliminate(0, x)?;
        (self.lower_columns()..self.lower.len).try_for_each(|at| self.gather(at, x))?;
        self.spike.copy_from(x);
        for at in (0..self.upper.len).rev() {
            let pivot = self.upper.pivots.get(at);
            if pivot == REPLACED || x.get(pivot).is_zero() {
                continue;
            }
            let amount = x.take(pivot);
            if !amount.is_noise() {
                let amount = amount.times(self.reciprocals.get(at))?;
                x.set(pivot, amount);
                x.add_multiple(amount.negated(), self.vector(&self.upper, at))?;
            }
        }
        Ok(())
    }

    /// Replaces `y` by `yU⁻¹`, given that the columns before `first` need no work.
    fn solve_upper_transposed(&self, first: usize, y: &mut Numbers<N>) -> Checked<()> {
        for at in first..self.upper.len {
            let pivot = self.upper.pivots.get(at);
            if pivot == REPLACED {
                continue;
            }
            let rest = y.get(pivot).minus(y.dot(self.vector(&self.upper, at))?)?;
            if rest.is_noise() {
                y.set(pivot, Real::ZERO);
            } else {
                y.set(pivot, rest.times(self.reciprocals.get(at))?);
            }
        }
        Ok(())
    }

    /// The column of U that pivots on `row`, unless that is a unit column.
    fn column_of(&self, row: usize) -> Option<usize> {
        self.upper.pivots.span(0..self.upper.len).position(|pivot| pivot == row)
    }

    /// Replaces `y` by `yL⁻¹`.
    fn solve_lower_transposed(&self, y: &mut Numbers<N>) -> Checked<()> {
        (self.lower_columns()..self.lower.len).rev().try_for_each(|at| self.scatter(at, y))?;
        (0..self.lower_columns()).rev().try_for_each(|at| self.gather(at, y))
    }

    /// Replaces `y` by `yB⁻¹`.
    pub(super) fn solve_transposed(&self, y: &mut Numbers<N>) -> Checked<()> {
        self.solve_upper_transposed(0, y)?;
        self.solve_lower_transposed(y)
    }

    /// Makes `y` a row of `B⁻¹`, and readies [`Self::update`] to replace the column that pivots on it.
    ///
    /// The new column will go last, so `row` must be cleared in all the columns after the old one.
    /// The combination of U's rows that does so is found on the way, and written to the pool.
    pub(super) fn solve_row(&mut self, row: usize, y: &mut Numbers<N>) -> Checked<()> {
        let old = self.column_of(row);
        y.clear();
        y.set(row, Real::one());
        self.solve_upper_transposed(old.map_or(0, |old| old + 1), y)?;
        let reciprocal = old.map_or(Real::one(), |old| self.reciprocals.get(old));
        (self.used, self.staged) = (self.closed, true);
        for other in 0..y.len() {
            let weight = y.get(other);
            if !weight.is_zero() {
                self.staged &= other == row || self.push(other, weight.negated()).is_ok();
                y.set(other, weight.times(reciprocal)?);
            }
        }
        self.solve_lower_transposed(y)
    }

    /// Puts the column last solved for in the place of the row last solved for, which is `row`.
    /// After an error the factors are useless, and must be computed afresh.
    pub(super) fn update(&mut self, row: usize) -> Checked<()> {
        if !core::mem::take(&mut self.staged) {
            return Err(Failure::Precision);
        }
        if self.updates == 0 {
            self.fresh = self.closed;
        }
        self.burden = self.burden.saturating_add(self.closed - self.fresh);
        let old = self.column_of(row);
        if let Some(old) = old {
            self.upper.pivots.set(old, REPLACED);
        }
        let first = old.map_or(0, |old| old + 1);
        for at in first..self.upper.len {
            let span = self.upper.span(at);
            let found = self.rows.span(span.clone()).position(|other| other == row);
            if let Some(offset) = found {
                let last = span.end - 1;
                self.rows.set(span.start + offset, self.rows.get(last));
                self.values.set(span.start + offset, self.values.get(last));
                self.upper.ends.set(at, last);
            }
        }
        let cleared = self.spike.dot(self.values.sparse(&self.rows, self.closed..self.used))?;
        let diagonal = self.spike.get(row).minus(cleared)?;
        if !diagonal.can_pivot() {
            return Err(Failure::Precision);
        }
        self.lower.push(row, self.closed..self.used);
        self.closed = self.used;
        self.updates += 1;
        self.spike.set(row, Real::ZERO);
        for other in 0..self.spike.len() {
            let value = self.spike.get(other);
            if !value.is_zero() {
                self.push(other, value)?;
            }
        }
        self.close_upper(row, diagonal.reciprocal()?);
        Ok(())
    }
}
