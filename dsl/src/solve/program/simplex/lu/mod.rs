//! Sparse LU factors of a basis, with the Forrest-Tomlin update and hypersparse solves.
//!
//! Rows and basic items are renumbered by their *position* in the order of elimination, so L and U
//! are plainly triangular. An update retires the leaving item's position, and gives the entering item a
//! new one after the last. Both factors are kept by rows and by columns, so that every solve skips zeros.
//! Where Gilbert and Peierls find the order of the nonzeros by a search, a queue of bits gives it here.

mod markowitz;

use super::meter::{Attempt, Meter};
use super::number::Field;
use super::sparse::{BitQueue, Entry, Lines, Scattered};
use markowitz::Elimination;

/// Room in each row of U for the entries that updates add.
const SPARE: u32 = 2;
/// A factorization takes as long as this many operations of a solve, for each entry and each row.
const FACTORIZATION_WEIGHT: usize = 40;

/// The combination of rows that clears row `from` of U, which then takes the next position.
struct RowEta {
    from: u32,
    entries: std::ops::Range<usize>,
}

#[derive(Default)]
pub(super) struct Lu<T> {
    /// The columns and the rows of each factor, without the diagonal.
    lower: [Lines<T>; 2],
    upper: [Lines<T>; 2],
    /// The reciprocals of U's diagonal.
    reciprocals: Vec<T>,
    etas: Vec<RowEta>,
    eta_entries: Vec<Entry<T>>,
    /// The etas that read each position.
    readers: Lines<()>,
    row_at: Vec<u32>,
    position_of_row: Vec<u32>,
    item_at: Vec<u32>,
    position_of_item: Vec<u32>,
    /// The last entering column between L and U, and the last leaving row of the inverse of U.
    spike: Vec<Entry<T>>,
    leaving_row: Vec<Entry<T>>,
    work: Scattered<T>,
    queue: BitQueue,
    elimination: Elimination<T>,
    /// The entries of U when it was new, and those added since.
    fresh_entries: usize,
    added_entries: usize,
    /// The work of the factorization, and the work that solves have since spent on its updates.
    cost: usize,
    burden: usize,
}

const COLUMNS: usize = 0;
const ROWS: usize = 1;

/// How a singular basis was made regular.
#[derive(Default)]
pub(super) struct Repair {
    /// The items that depend on the others, and so left the basis.
    pub(super) dropped: Vec<usize>,
    /// The slacks that entered it.
    pub(super) added: Vec<usize>,
}

impl Repair {
    pub(super) fn is_empty(&self) -> bool {
        self.dropped.is_empty() && self.added.is_empty()
    }
}

/// Divides by the diagonal at a position that has all its terms, and lists it. `None` if it is negligible.
#[inline(always)]
fn finish<T: Field>(
    position: usize,
    values: &mut [T],
    reciprocals: Option<&[T]>,
    support: &mut Vec<u32>,
) -> Option<T> {
    let value = &mut values[position];
    if value.is_negligible() {
        *value = T::default();
        return None;
    }
    if let Some(reciprocals) = reciprocals {
        *value = value.times(&reciprocals[position]);
    }
    support.push(position as u32);
    Some(value.clone())
}

/// Solves with a triangular factor, given by the lines that each solved position is subtracted along.
/// Leaves a support without repeats or zeros, and gives the number of operations.
fn substitute<T: Field, const ASCENDING: bool>(
    lines: &Lines<T>,
    reciprocals: Option<&[T]>,
    x: &mut Scattered<T>,
    queue: &mut BitQueue,
    meter: &mut Meter<'_>,
) -> Attempt<usize> {
    let (values, support) = (&mut x.values[..], &mut x.support);
    support.drain(..).for_each(|position| queue.insert(position));
    // Once this much has been touched, looking at every position costs less than keeping the queue.
    let dense_at = lines.len() / 4;
    let mut operations = 0;
    let mut rest = 0..0;
    while let Some(position) = queue.pop::<ASCENDING>() {
        if operations > dense_at {
            queue.clear();
            rest = if ASCENDING { position..lines.len() } else { 0..position + 1 };
            break;
        }
        let Some(value) = finish(position, values, reciprocals, support) else { continue };
        let line = lines.line(position);
        for (other, entry) in line {
            values[*other as usize].subtract_product(entry, &value);
            queue.insert(*other);
        }
        operations += 1 + line.len();
        meter.charge_if_long(1 + line.len(), &value)?;
    }
    while let Some(position) = if ASCENDING { rest.next() } else { rest.next_back() } {
        let Some(value) = finish(position, values, reciprocals, support) else { continue };
        let line = lines.line(position);
        for (other, entry) in line {
            values[*other as usize].subtract_product(entry, &value);
        }
        operations += 1 + line.len();
        meter.charge_if_long(1 + line.len(), &value)?;
    }
    meter.tick(operations)?;
    Ok(operations)
}

impl<T: Field> Lu<T> {
    /// Factorizes the `columns` of the `basic` items, of which there may be too many or too few.
    /// The last `rows` columns are the slacks' unit vectors.
    pub(super) fn factorize(
        &mut self,
        columns: &Lines<T>,
        rows: usize,
        basic: impl Iterator<Item = usize>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Repair> {
        let repair = self.elimination.run(columns, rows, basic, meter)?;
        let Elimination { pivots, lower, upper, .. } = &mut self.elimination;
        self.position_of_row.resize(rows, 0);
        self.position_of_item.resize(columns.len(), 0);
        self.row_at.clear();
        self.item_at.clear();
        self.reciprocals.clear();
        for (position, pivot) in pivots.drain(..).enumerate() {
            self.position_of_row[pivot.row as usize] = position as u32;
            self.position_of_item[pivot.item as usize] = position as u32;
            self.row_at.push(pivot.row);
            self.item_at.push(pivot.item);
            self.reciprocals.push(pivot.reciprocal);
        }
        self.cost = FACTORIZATION_WEIGHT * (rows + lower.len() + upper.len() + columns.len() / 4);
        (self.fresh_entries, self.added_entries, self.burden) = (rows + upper.len(), 0, 0);
        for (triplets, [by_column, by_row], spare) in
            [(lower, &mut self.lower, 0), (upper, &mut self.upper, SPARE)]
        {
            for (item, (row, _)) in triplets.iter_mut() {
                *item = self.position_of_item[*item as usize];
                *row = self.position_of_row[*row as usize];
            }
            by_column.fill_from(rows, 0, triplets);
            by_row.transpose(by_column, rows, spare);
        }
        self.etas.clear();
        self.eta_entries.clear();
        self.work.reset(rows + self.most_updates());
        self.readers.reset(self.work.values.len());
        self.queue = BitQueue::new(self.work.values.len());
        meter.tick(self.cost / 4)?;
        Ok(repair)
    }

    /// Rounding errors gather with each update, but a long program's updates seldom meet.
    fn most_updates(&self) -> usize {
        100 + self.row_at.len() / 8
    }

    pub(super) fn updates(&self) -> usize {
        self.etas.len()
    }

    /// Whether the updates have cost as much as factorizing afresh would.
    pub(super) fn is_stale(&self) -> bool {
        self.etas.len() >= self.most_updates() || self.burden > self.cost
    }

    /// Counts what the updates added to a solve that took so many operations in U.
    fn bear(&mut self, operations: usize) {
        let share = operations * self.added_entries / (self.fresh_entries + self.added_entries + 1);
        self.burden += share;
    }

    /// Applies the etas in order: all of them, or for a sparse vector only those that it reaches.
    fn apply_etas(&mut self, meter: &mut Meter<'_>) -> Attempt<()> {
        let (x, queue) = (&mut self.work, &mut self.queue);
        let is_sparse = 8 * x.support.len() < self.etas.len();
        let mut all = 0..self.etas.len();
        let reach = |queue: &mut BitQueue, position: u32| {
            self.readers.line(position as usize).iter().for_each(|reader| queue.insert(reader.0));
        };
        if is_sparse {
            x.support.iter().for_each(|&position| reach(queue, position));
        }
        let mut operations = 0;
        while let Some(index) = if is_sparse { queue.pop::<true>() } else { all.next() } {
            let (eta, to) = (&self.etas[index], (self.row_at.len() + index) as u32);
            let mut sum = std::mem::take(&mut x.values[eta.from as usize]);
            for (position, entry) in &self.eta_entries[eta.entries.clone()] {
                let value = &x.values[*position as usize];
                if T::IS_CHEAP || !value.is_zero() {
                    sum.subtract_product(entry, value);
                }
            }
            operations += 1 + eta.entries.len();
            if !sum.is_negligible() {
                meter.charge_if_long(eta.entries.len(), &sum)?;
                x.set(to, sum);
                if is_sparse {
                    reach(queue, to);
                }
            }
        }
        self.burden += operations;
        meter.tick(operations)
    }

    /// Applies the transposed etas, last first. Only those whose new position is not zero do anything.
    fn apply_etas_transposed(&mut self, meter: &mut Meter<'_>) -> Attempt<()> {
        let (y, queue, rows) = (&mut self.work, &mut self.queue, self.row_at.len() as u32);
        let mut seen = 0;
        loop {
            y.support[seen..].iter().filter(|&&at| at >= rows).for_each(|&at| queue.insert(at));
            seen = y.support.len();
            let Some(to) = queue.pop::<false>() else { break };
            let (eta, value) = (&self.etas[to - rows as usize], std::mem::take(&mut y.values[to]));
            if !value.is_zero() {
                y.subtract(&value, &self.eta_entries[eta.entries.clone()]);
                meter.charge(eta.entries.len(), &value)?;
                self.burden += 1 + eta.entries.len();
                y.set(eta.from, value);
            }
        }
        y.support.retain(|&position| position < rows);
        Ok(())
    }

    /// FTRAN: from a vector by row to its product with the inverse of the basis, by item.
    /// With `is_entering`, [`Self::update`] can then bring it into the basis.
    pub(super) fn solve(
        &mut self,
        by_row: &[Entry<T>],
        is_entering: bool,
        by_item: &mut Vec<Entry<T>>,
        meter: &mut Meter<'_>,
    ) -> Attempt<()> {
        let x = &mut self.work;
        by_row.iter().for_each(|(row, a)| x.set(self.position_of_row[*row as usize], a.clone()));
        substitute::<T, true>(&self.lower[COLUMNS], None, x, &mut self.queue, meter)?;
        self.apply_etas(meter)?;
        let x = &mut self.work;
        if is_entering {
            let entries = x.support.iter().map(|&at| (at, x.values[at as usize].clone()));
            self.spike.clear();
            self.spike.extend(entries.filter(|(_, value)| !value.is_zero()));
        }
        let diagonal = Some(&self.reciprocals[..]);
        let operations =
            substitute::<T, false>(&self.upper[COLUMNS], diagonal, x, &mut self.queue, meter)?;
        by_item.clear();
        by_item.extend(x.take().map(|(at, value)| (self.item_at[at as usize], value)));
        self.bear(operations);
        Ok(())
    }

    /// BTRAN: from a vector by basic item to its product with the inverse of the basis, by row.
    /// With `is_leaving` it is one item's unit vector, and [`Self::update`] can then replace that item.
    pub(super) fn solve_transposed(
        &mut self,
        by_item: &[Entry<T>],
        is_leaving: bool,
        by_row: &mut Vec<Entry<T>>,
        meter: &mut Meter<'_>,
    ) -> Attempt<()> {
        let y = &mut self.work;
        by_item
            .iter()
            .for_each(|(item, c)| y.set(self.position_of_item[*item as usize], c.clone()));
        let diagonal = Some(&self.reciprocals[..]);
        let operations =
            substitute::<T, true>(&self.upper[ROWS], diagonal, y, &mut self.queue, meter)?;
        if is_leaving {
            self.leaving_row.clear();
            self.leaving_row
                .extend(y.support.iter().map(|&at| (at, y.values[at as usize].clone())));
        }
        self.apply_etas_transposed(meter)?;
        let y = &mut self.work;
        substitute::<T, false>(&self.lower[ROWS], None, y, &mut self.queue, meter)?;
        by_row.clear();
        by_row.extend(y.take().map(|(at, value)| (self.row_at[at as usize], value)));
        self.bear(operations);
        Ok(())
    }

    /// Replaces the item whose row was last solved for by the one whose column was.
    /// `pivot_reciprocal` is that of the entry where the two cross.
    pub(super) fn update(&mut self, leaving: usize, entering: usize, pivot_reciprocal: &T) {
        let (old, new) = (self.position_of_item[leaving], self.item_at.len() as u32);
        for (own, crossing) in [(COLUMNS, ROWS), (ROWS, COLUMNS)] {
            for at in 0..self.upper[own].line(old as usize).len() {
                let other = self.upper[own].line(old as usize)[at].0;
                self.upper[crossing].remove(other as usize, old);
            }
            self.upper[own].empty(old as usize);
        }
        self.spike.retain(|entry| entry.0 != old);
        for (position, value) in &self.spike {
            self.upper[ROWS].push(*position as usize, (new, value.clone()));
        }
        self.added_entries += self.spike.len();
        self.upper[COLUMNS].append(self.spike.drain(..));
        self.upper[ROWS].append(std::iter::empty());

        let (reciprocal, start) = (&self.reciprocals[old as usize], self.eta_entries.len());
        if self.leaving_row.len() > 1 {
            let scale = reciprocal.reciprocal().negated();
            let others = self.leaving_row.iter().filter(|entry| entry.0 != old);
            self.eta_entries.extend(others.map(|(at, value)| (*at, value.times(&scale))));
        }
        for position in self.eta_entries[start..].iter().map(|entry| entry.0).chain([old]) {
            self.readers.push(position as usize, (self.etas.len() as u32, ()));
        }
        self.etas.push(RowEta { from: old, entries: start..self.eta_entries.len() });
        self.reciprocals.push(reciprocal.times(pivot_reciprocal));
        self.item_at.push(entering as u32);
        self.position_of_item[entering] = new;
    }
}
