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

/// Updates between factorizations. Beyond this, solving slows by more than factorizing costs.
pub(super) const fn most_updates(rules: usize) -> usize {
    if rules < 56 { rules + 4 } else { 60 }
}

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
            given,
        }
    }

    pub(super) fn reset(&mut self) {
        (self.lower.len, self.upper.len) = (0, 0);
        (self.used, self.closed, self.updates) = (0, 0, 0);
    }

    pub(super) fn entries(&self) -> usize {
        self.used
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

    /// Replaces `y` by `yB⁻¹`. If `y` is zero outside one row, `only` names it.
    pub(super) fn solve_transposed(&self, y: &mut Numbers<N>, only: Option<usize>) -> Checked<()> {
        self.solve_upper_transposed(only.and_then(|row| self.column_of(row)).unwrap_or(0), y)?;
        (self.lower_columns()..self.lower.len).rev().try_for_each(|at| self.scatter(at, y))?;
        (0..self.lower_columns()).rev().try_for_each(|at| self.gather(at, y))
    }

    /// Puts the column last solved for in place of the one that pivots on `row`.
    /// After an error the factors are useless, and must be computed afresh.
    pub(super) fn update(&mut self, row: usize, work: &mut Numbers<N>) -> Checked<()> {
        let old = self.column_of(row);
        if let Some(old) = old {
            self.upper.pivots.set(old, REPLACED);
        }
        // The new column goes last, so `row` must be cleared in all the columns after
        // the old one. `work` becomes the combination of U's rows that clears it.
        let first = old.map_or(0, |old| old + 1);
        work.clear();
        work.set(row, Real::one());
        self.solve_upper_transposed(first, work)?;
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
        let diagonal = self.spike.dot(work.nonzeros())?;
        if !diagonal.can_pivot() {
            return Err(Failure::Precision);
        }
        for (other, weight) in work.nonzeros().filter(|&(other, _)| other != row) {
            self.push(other, weight.negated())?;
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
