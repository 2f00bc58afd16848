//! The basis of a generalized network: each row owns one basic item, whose other row is its parent.
//!
//! So the rows form trees, each of which ends in an item with one row or in a cycle. Solving with the
//! basis takes a pass along them, and there are no factors to keep.

use super::super::arithmetic::Real;
use super::super::outcome::Checked;
use super::super::problem::{Entry, Program};
use super::super::storage::{Indices, Numbers, Storage};
use crate::Number;

/// No item, entry or row.
pub(super) const NONE: usize = u32::MAX as usize;

/// A row, and an item's coefficient there.
pub(super) type End<N> = (usize, Real<N>);

pub(super) struct Forest<'a, N> {
    entries: &'a [Entry<N>],
    /// The positions of each variable's two entries.
    columns: Indices<'a>,
    /// The item of each row.
    pub(super) owned: Indices<'a>,
    /// The rows, each before its parent. A cycle is broken after its *last* row.
    order: Indices<'a>,
    /// While sorting, each row's children that are not in the order yet.
    children: Indices<'a>,
    /// For the last row of a cycle, one less the gain round it. Elsewhere zero.
    losses: Numbers<'a, N>,
}

impl<'a, N: Number> Forest<'a, N> {
    /// `None` if a variable has more than two entries.
    pub(super) fn new(program: &Program<'a, N>, storage: &mut Storage<'a, N>) -> Option<Self> {
        let rules = program.rules.len();
        let mut columns = storage.cut_indices(2 * program.variables.len());
        (0..columns.len()).for_each(|at| columns.set(at, NONE));
        for (position, entry) in program.entries.iter().enumerate() {
            let first = 2 * entry.variable.0 as usize;
            let free = (first..first + 2).find(|&at| columns.get(at) == NONE)?;
            columns.set(free, position);
        }
        Some(Self {
            entries: program.entries,
            columns,
            owned: storage.cut_indices(rules),
            order: storage.cut_indices(rules),
            children: storage.cut_indices(rules),
            losses: storage.cut_numbers(rules),
        })
    }

    pub(super) fn rows(&self) -> usize {
        self.owned.len()
    }

    /// The item that is a row's own value.
    pub(super) fn slack(&self, row: usize) -> usize {
        self.columns.len() / 2 + row
    }

    /// The first or the second end of an item's column.
    pub(super) fn end(&self, item: usize, which: usize) -> Option<End<N>> {
        if let Some(row) = item.checked_sub(self.slack(0)) {
            return (which == 0).then(|| (row, Real::one().negated()));
        }
        let entry = self.entries.get(self.columns.get(2 * item + which))?;
        Some((entry.rule.0 as usize, Real(entry.coefficient)))
    }

    /// The coefficient of a row's item there, and its end at the parent. `None` if the row owns none.
    fn link(&self, row: usize) -> Option<(Real<N>, Option<End<N>>)> {
        let item = Some(self.owned.get(row)).filter(|&item| item != NONE)?;
        let (first, second) = (self.end(item, 0)?, self.end(item, 1));
        Some(if first.0 == row { (first.1, second) } else { (second?.1, Some(first)) })
    }

    fn parent(&self, row: usize) -> Option<usize> {
        Some(self.link(row)?.1?.0)
    }

    /// Gives an item to a tree whose root owns none, if it has an end in one.
    pub(super) fn insert(&mut self, mut item: usize) -> bool {
        let is_open = |&row: &usize| {
            let above = core::iter::successors(Some(row), |&row| self.parent(row));
            above.take(self.rows()).any(|row| self.owned.get(row) == NONE)
        };
        let mut next = (0..2).filter_map(|which| Some(self.end(item, which)?.0)).find(is_open);
        let has_place = next.is_some();
        // On the way to the root, each row hands its item to its parent.
        while let Some(row) = next {
            let old = self.owned.get(row);
            next = self.parent(row);
            self.owned.set(row, item);
            item = old;
        }
        has_place
    }

    /// Finds the order and the cycles. Gives a row whose item closes a cycle that neither gains nor
    /// loses, if there is one: the basis is then singular.
    pub(super) fn sort(&mut self) -> Checked<Option<usize>> {
        self.children.clear();
        self.losses.clear();
        for row in 0..self.rows() {
            if let Some(parent) = self.parent(row) {
                self.children.set(parent, self.children.get(parent) + 1);
            }
        }
        let mut sorted = 0;
        (0..self.rows()).for_each(|row| self.peel(row, &mut sorted));
        // What is left is on cycles.
        for last in 0..self.rows() {
            let Some(first) = self.parent(last).filter(|_| self.children.get(last) != NONE) else {
                continue;
            };
            let loss = Real::one().minus(self.round(last, Real::one(), |_, _| Ok(()))?)?;
            if !loss.can_pivot() {
                return Ok(Some(last));
            }
            self.losses.set(last, loss);
            self.children.set(first, 0);
            self.peel(first, &mut sorted);
        }
        Ok(None)
    }

    /// Puts a row in the order if its children are, and then those above it likewise.
    fn peel(&mut self, mut row: usize, sorted: &mut usize) {
        while self.children.get(row) == 0 {
            self.children.set(row, NONE);
            self.order.set(*sorted, row);
            *sorted += 1;
            let Some(parent) = self.parent(row).filter(|_| self.losses.get(row).is_zero()) else {
                return;
            };
            self.children.set(parent, self.children.get(parent) - 1);
            row = parent;
        }
    }

    /// A row's parent, and what is asked of it when the row's item meets this need.
    fn passed_on(&self, row: usize, need: Real<N>) -> Checked<Option<End<N>>> {
        let Some((own, Some((parent, other)))) = self.link(row) else { return Ok(None) };
        Ok(Some((parent, need.ratio(own)?.times(other)?.negated())))
    }

    /// Passes a need from the last row of a cycle once round it, and gives what comes back.
    /// `visit` is told what reaches each other row.
    fn round(
        &self,
        last: usize,
        need: Real<N>,
        mut visit: impl FnMut(usize, Real<N>) -> Checked<()>,
    ) -> Checked<Real<N>> {
        let mut at = (last, need);
        loop {
            at = self.passed_on(at.0, at.1)?.unwrap_or((last, Real::ZERO));
            if at.0 == last {
                return Ok(at.1);
            }
            visit(at.0, at.1)?;
        }
    }

    fn own(&self, row: usize) -> Real<N> {
        self.link(row).map_or(Real::one(), |(own, _)| own)
    }

    /// Replaces each row's need by the value of its item that meets them all: `B⁻¹x`.
    pub(super) fn solve(&self, x: &mut Numbers<N>) -> Checked<()> {
        for row in self.order.iter() {
            let (need, loss) = (x.get(row), self.losses.get(row));
            if need.is_zero() {
            } else if !loss.is_zero() {
                x.set(row, need.over(loss)?);
                self.round(row, x.get(row), |other, more| x.add(other, more))?;
            } else if let Some((parent, more)) = self.passed_on(row, need)? {
                x.add(parent, more)?;
            }
        }
        (0..self.rows())
            .try_for_each(|row| x.get(row).ratio(self.own(row)).map(|it| x.set(row, it)))
    }

    /// Replaces the cost of each row's item by the row's price that pays for them all: `yB⁻¹`.
    pub(super) fn solve_transposed(&self, y: &mut Numbers<N>) -> Checked<()> {
        for row in (0..self.rows()).rev().map(|at| self.order.get(at)) {
            let (own, loss, mut cost) = (self.own(row), self.losses.get(row), y.get(row));
            if !loss.is_zero() {
                self.round(row, own, |other, need| {
                    cost = cost.plus_product(need.ratio(self.own(other))?, y.get(other))?;
                    Ok(())
                })?;
                cost = cost.over(loss)?;
            } else if let Some((_, Some((parent, other)))) = self.link(row) {
                cost = cost.plus_product(other.negated(), y.get(parent))?;
            }
            y.set(row, cost.ratio(own)?);
        }
        Ok(())
    }
}
