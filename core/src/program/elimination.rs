//! Sparse LU factorization of a basis, left-looking, so that it needs no room for fill beyond the factors.
//!
//! Columns and rows with a single entry are peeled off first, since they cause
//! no fill. The rest, the nucleus, is eliminated a column at a time, sparsest
//! first, with threshold pivoting on the sparsest row.

use super::arithmetic::Real;
use super::outcome::{Checked, Failure};
use super::tableau::Tableau;
use crate::Number;

/// `counts` holds each item's number of entries in the part not yet eliminated,
/// or one of these: the line was done before the nucleus, or within it.
const PEELED: usize = u32::MAX as usize;
const ELIMINATED: usize = PEELED - 1;

/// A pivot is at least `2^THRESHOLD` of the largest entry in its column.
const THRESHOLD: i32 = -3;

impl<N: Number> Tableau<'_, N> {
    /// Computes the factors, and gives every basic item its row. A singular
    /// basis is mended with rules, and reported as [`Failure::Precision`].
    pub(super) fn factorize(&mut self) -> Checked<()> {
        let (variables, items) = (self.matrix.variables, self.matrix.items());
        self.factored = false;
        self.factor.reset();
        self.row.clear();
        self.row_length = 0;
        self.count_entries();
        self.peel(0..variables)?;
        self.peel(variables..items)?;
        let regular = self.eliminate_nucleus()?;
        self.factored = true;
        self.work += 2 * (items + self.factor.entries());
        if regular { Ok(()) } else { Err(Failure::Precision) }
    }

    fn is_open(&self, item: usize) -> bool {
        self.counts.get(item) < ELIMINATED
    }

    fn count_entries(&mut self) {
        let variables = self.matrix.variables;
        for item in 0..self.matrix.items() {
            let basic = self.state(item).is_basic();
            self.counts.set(item, if basic == (item < variables) { 0 } else { PEELED });
            if basic && item >= variables {
                self.basis.set(item - variables, item);
            }
        }
        for variable in 0..variables {
            if !self.is_open(variable) {
                continue;
            }
            for (rule, _) in self.matrix.line(variable) {
                if self.is_open(rule) {
                    self.counts.set(rule, self.counts.get(rule) + 1);
                    self.counts.set(variable, self.counts.get(variable) + 1);
                }
            }
        }
    }

    /// Pivots on each of `lines` that has, or comes to have, a single entry.
    fn peel(&mut self, lines: core::ops::Range<usize>) -> Checked<()> {
        let mut waiting = 0;
        for line in lines.filter(|&line| self.counts.get(line) == 1) {
            self.row_items.set(waiting, line);
            waiting += 1;
        }
        while let Some(top) = waiting.checked_sub(1) {
            waiting = top;
            let line = self.row_items.get(top);
            let entry = self.matrix.line(line).find(|&(other, _)| self.is_open(other));
            let Some((other, pivot)) = entry.filter(|(_, pivot)| pivot.can_pivot()) else {
                continue;
            };
            self.counts.set(line, PEELED);
            self.counts.set(other, PEELED);
            self.store_peeled(line.min(other), line.max(other) - self.matrix.variables, pivot)?;
            for (crossed, _) in self.matrix.line(other) {
                if self.counts.get(crossed) < ELIMINATED {
                    let count = self.counts.get(crossed).saturating_sub(1);
                    self.counts.set(crossed, count);
                    if count == 1 {
                        self.row_items.set(waiting, crossed);
                        waiting += 1;
                    }
                }
            }
        }
        Ok(())
    }

    fn store_peeled(&mut self, variable: usize, row: usize, pivot: Real<N>) -> Checked<()> {
        let reciprocal = pivot.reciprocal()?;
        let variables = self.matrix.variables;
        for (other, value) in self.matrix.column(variable) {
            if other != row && !self.is_open(variables + other) {
                self.factor.push(other, value)?;
            }
        }
        self.factor.close_upper(row, reciprocal);
        for (other, value) in self.matrix.column(variable) {
            if self.is_open(variables + other) {
                self.factor.push(other, value.times(reciprocal)?)?;
            }
        }
        self.factor.close_lower(row);
        self.basis.set(row, variable);
        Ok(())
    }

    /// Whether every column found a pivot.
    fn eliminate_nucleus(&mut self) -> Checked<bool> {
        // The open variables, then the open rules: as many, unless the basis was inherited.
        let (mut size, mut open) = (0, 0);
        for item in 0..self.matrix.items() {
            if self.is_open(item) {
                self.row_items.set(open, item);
                open += 1;
                size += usize::from(item < self.matrix.variables);
            }
        }
        let first = self.factor.lower_columns();
        let mut regular = true;
        self.column.clear();
        for done in 0..size {
            let sparsest = (done..size).min_by_key(|&at| self.counts.get(self.row_items.get(at)));
            let at = sparsest.unwrap_or(done);
            let variable = self.row_items.get(at);
            self.row_items.set(at, self.row_items.get(done));
            self.counts.set(variable, ELIMINATED);
            if !self.eliminate_column(variable, first, size..open)? {
                self.make_nonbasic_at_any_bound(variable);
                regular = false;
            }
            self.work += open + self.factor.entries();
        }
        for at in size..open {
            let rule = self.row_items.get(at);
            if self.is_open(rule) {
                self.make_basic(rule, rule - self.matrix.variables);
            }
        }
        Ok(regular)
    }

    fn eliminate_column(
        &mut self,
        variable: usize,
        first: usize,
        rules: core::ops::Range<usize>,
    ) -> Checked<bool> {
        let variables = self.matrix.variables;
        for (row, value) in self.matrix.column(variable) {
            let count = self.counts.get(variables + row);
            if count != PEELED {
                self.column.set(row, value);
            }
            if count < ELIMINATED {
                self.counts.set(variables + row, count.saturating_sub(1));
            }
        }
        self.factor.eliminate(first, &mut self.column)?;
        // The rows that the column reaches are listed in `reached`.
        let (mut reached, mut largest) = (0, Real::ZERO);
        for rule in self.row_items.span(rules) {
            let value = self.column.get(rule - variables);
            if !value.is_zero() {
                self.reached.set(reached, rule - variables);
                reached += 1;
                if self.counts.get(rule) < ELIMINATED {
                    largest = largest.max(value.abs());
                }
            }
        }
        let least = largest.shifted(THRESHOLD)?;
        let eligible = |&row: &usize| {
            let size = self.column.get(row).abs();
            self.is_open(variables + row) && size >= least && size.can_pivot()
        };
        let merit =
            |&row: &usize| (self.counts.get(variables + row), self.column.get(row).abs().negated());
        let Some(row) = self.reached.span(0..reached).filter(eligible).min_by_key(merit) else {
            self.column.clear();
            return Ok(false);
        };
        self.store_eliminated(variable, row, reached)?;
        Ok(true)
    }

    fn store_eliminated(&mut self, variable: usize, row: usize, reached: usize) -> Checked<()> {
        let variables = self.matrix.variables;
        let reciprocal = self.column.take(row).reciprocal()?;
        let row_count = self.counts.get(variables + row);
        self.counts.set(variables + row, ELIMINATED);
        for (other, value) in self.matrix.column(variable) {
            if self.counts.get(variables + other) == PEELED {
                self.factor.push(other, value)?;
            }
        }
        for other in self.reached.span(0..reached) {
            if self.counts.get(variables + other) == ELIMINATED {
                self.factor.push(other, self.column.take(other))?;
            }
        }
        self.factor.close_upper(row, reciprocal);
        // Counts grow by an estimate of the fill: half of the most that there can be.
        let most = self.matrix.rules;
        for other in self.reached.span(0..reached) {
            let value = self.column.take(other);
            if !value.is_noise() {
                self.factor.push(other, value.times(reciprocal)?)?;
                let count = self.counts.get(variables + other) + row_count.div_ceil(2);
                self.counts.set(variables + other, count.min(most));
            }
        }
        let length = self.factor.close_lower(row);
        for (other, _) in self.matrix.row(row) {
            if self.counts.get(other) < ELIMINATED {
                let count = (self.counts.get(other) + length.div_ceil(2)).saturating_sub(1);
                self.counts.set(other, count.min(most));
            }
        }
        self.basis.set(row, variable);
        Ok(())
    }
}
