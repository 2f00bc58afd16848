//! The scaled coefficients, by columns and by rows.
//!
//! With `r` the values of the rules, the constraints are `-Ax + r = 0`. So the
//! matrix holds `-A`, and the column of a rule is a unit vector that is not stored.

use super::arithmetic::Real;
use super::outcome::Checked;
use super::problem::Program;
use super::scaling::Scaling;
use super::storage::{Indices, Numbers, Storage};
use crate::Number;

pub(super) struct Matrix<'a, N> {
    pub(super) variables: usize,
    pub(super) rules: usize,
    /// Where each item's line starts: a variable's column, or a rule's row.
    starts: Indices<'a>,
    others: Indices<'a>,
    values: Numbers<'a, N>,
}

impl<'a, N: Number> Matrix<'a, N> {
    pub(super) fn new(program: &Program<N>, storage: &mut Storage<'a, N>) -> Self {
        let (variables, rules) = (program.variables.len(), program.rules.len());
        let mut matrix = Self {
            variables,
            rules,
            starts: storage.cut_indices(variables + rules + 2),
            others: storage.cut_indices(2 * program.entries.len()),
            values: storage.cut_numbers(2 * program.entries.len()),
        };
        let entries = program.entries.iter().filter(|e| e.coefficient != N::ZERO);
        let placed = entries.flat_map(|entry| {
            let (i, j) = (entry.rule.0 as usize, entry.variable.0 as usize);
            let value = Real(entry.coefficient).negated();
            [(j, i, value), (variables + i, j, value)]
        });
        // A counting sort. Filling advances `starts[line + 1]` from the line's start to its end.
        let starts = &mut matrix.starts;
        for (line, ..) in placed.clone() {
            starts.set(line + 2, starts.get(line + 2) + 1);
        }
        for at in 1..starts.len() {
            starts.set(at, starts.get(at) + starts.get(at - 1));
        }
        for (line, other, value) in placed {
            let at = starts.get(line + 1);
            starts.set(line + 1, at + 1);
            matrix.others.set(at, other);
            matrix.values.set(at, value);
        }
        matrix
    }

    pub(super) fn items(&self) -> usize {
        self.variables + self.rules
    }

    pub(super) fn entries(&self) -> usize {
        self.others.len() / 2
    }

    #[inline(always)]
    fn span(&self, item: usize) -> core::ops::Range<usize> {
        self.starts.get(item)..self.starts.get(item + 1)
    }

    /// The number of entries in a variable's column or a rule's row.
    pub(super) fn length(&self, item: usize) -> usize {
        self.span(item).len()
    }

    /// A variable's entries, by row.
    #[inline(always)]
    pub(super) fn column(&self, variable: usize) -> impl Iterator<Item = (usize, Real<N>)> + Clone {
        self.values.sparse(&self.others, self.span(variable))
    }

    /// A row's entries, by variable.
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = (usize, Real<N>)> + Clone {
        self.column(self.variables + row)
    }

    /// The rule of a row of a variable's column, or the variable of an entry in a rule's row.
    #[inline(always)]
    fn crossing(&self, item: usize, other: usize) -> usize {
        if item < self.variables { self.variables + other } else { other }
    }

    /// The entries of any item's line, each with the item whose line it crosses.
    pub(super) fn line(&self, item: usize) -> impl Iterator<Item = (usize, Real<N>)> {
        (self.column(item)).map(move |(other, value)| (self.crossing(item, other), value))
    }

    pub(super) fn scale(&mut self, scaling: &Scaling) -> Checked<()> {
        for item in 0..self.items() {
            for at in self.span(item) {
                let other = self.crossing(item, self.others.get(at));
                let exponent = scaling.own(item.max(other)) - scaling.own(item.min(other));
                self.values.set(at, self.values.get(at).shifted(exponent)?);
            }
        }
        Ok(())
    }
}
