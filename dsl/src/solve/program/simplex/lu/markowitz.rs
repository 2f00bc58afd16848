//! Gaussian elimination with Markowitz's choice of pivots, and threshold pivoting where numbers are rounded.
//!
//! Slacks, and then columns and rows with a single entry, are taken first, since they cause no fill.
//! What is left is the nucleus. Its search ends after a few candidates, as in Suhl and Suhl's method.

use super::Repair;
use crate::solve::program::simplex::meter::{Attempt, Meter};
use crate::solve::program::simplex::number::Field;
use crate::solve::program::simplex::sparse::{Entry, Lines};

/// The rows and columns that are searched once there is a candidate for the pivot.
const CANDIDATES: usize = 4;
const NONE: u32 = u32::MAX;

pub(super) struct Pivot<T> {
    pub(super) row: u32,
    pub(super) item: u32,
    pub(super) reciprocal: T,
}

/// Lines in doubly linked lists, one list for each number of entries.
#[derive(Default)]
struct Buckets {
    first: Vec<u32>,
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl Buckets {
    fn reset(&mut self, lines: usize, longest: usize) {
        self.first.clear();
        self.first.resize(longest + 1, NONE);
        self.next.resize(lines, NONE);
        self.previous.resize(lines, NONE);
    }

    fn insert(&mut self, line: u32, count: usize) {
        let next = std::mem::replace(&mut self.first[count], line);
        (self.previous[line as usize], self.next[line as usize]) = (NONE, next);
        if next != NONE {
            self.previous[next as usize] = line;
        }
    }

    fn remove(&mut self, line: u32, count: usize) {
        let (previous, next) = (self.previous[line as usize], self.next[line as usize]);
        match previous {
            NONE => self.first[count] = next,
            _ => self.next[previous as usize] = next,
        }
        if next != NONE {
            self.previous[next as usize] = previous;
        }
    }

    fn with_count(&self, count: usize) -> impl Iterator<Item = u32> {
        let present = |line: u32| (line != NONE).then_some(line);
        let first = self.first.get(count).copied().and_then(present);
        std::iter::successors(first, move |&line| present(self.next[line as usize]))
    }
}

/// The results of an elimination, and its working storage. A *column* is a place in `items`.
#[derive(Default)]
pub(super) struct Elimination<T> {
    pub(super) pivots: Vec<Pivot<T>>,
    /// The entries of each factor: an item, with a row and a value.
    pub(super) lower: Vec<(u32, Entry<T>)>,
    pub(super) upper: Vec<(u32, Entry<T>)>,
    /// The basic variables.
    items: Vec<u32>,
    /// The number of entries in each line that are not yet eliminated; `NONE` once the line itself is.
    row_counts: Vec<u32>,
    column_counts: Vec<u32>,
    /// The columns in each row, and for the nucleus the entries of each column.
    patterns: Lines<()>,
    pattern_entries: Vec<(u32, Entry<()>)>,
    nucleus: Lines<T>,
    row_buckets: Buckets,
    column_buckets: Buckets,
    /// The greatest stability in each column of the nucleus, or a negative number if that is not known.
    largest: Vec<f64>,
    /// For each row of the pivot's column, its place among the multipliers.
    places: Vec<u32>,
}

impl<T: Field> Elimination<T> {
    pub(super) fn run(
        &mut self,
        columns: &Lines<T>,
        rows: usize,
        basic: impl Iterator<Item = usize>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Repair> {
        let variables = columns.len() - rows;
        self.pivots.clear();
        self.lower.clear();
        self.upper.clear();
        self.items.clear();
        self.row_counts.clear();
        self.row_counts.resize(rows, 0);
        for item in basic {
            match item.checked_sub(variables) {
                Some(row) => self.take_slack(row, item),
                None => self.items.push(item as u32),
            }
        }
        self.count(columns);
        self.take_column_singletons(columns);
        self.take_row_singletons(columns, meter)?;
        if self.pivots.len() < rows {
            self.load_nucleus(columns);
            while let Some((row, column)) = self.search() {
                self.eliminate(row, column, meter)?;
            }
        }
        Ok(self.repair(variables))
    }

    fn take_slack(&mut self, row: usize, item: usize) {
        self.row_counts[row] = NONE;
        self.pivots.push(Pivot { row: row as u32, item: item as u32, reciprocal: T::one() });
    }

    fn is_open(&self, row: u32) -> bool {
        self.row_counts[row as usize] != NONE
    }

    fn count(&mut self, columns: &Lines<T>) {
        self.column_counts.clear();
        for (column, &item) in self.items.iter().enumerate() {
            let before = self.pattern_entries.len();
            for (row, _) in columns.line(item as usize) {
                if self.row_counts[*row as usize] != NONE {
                    self.row_counts[*row as usize] += 1;
                    self.pattern_entries.push((*row, (column as u32, ())));
                }
            }
            self.column_counts.push((self.pattern_entries.len() - before) as u32);
        }
        self.patterns.fill_from(self.row_counts.len(), 0, &mut self.pattern_entries);
    }

    /// Pivots on an entry that is alone in its row or its column, if it is large enough.
    fn take_singleton(
        &mut self,
        entries: &[Entry<T>],
        (row, value): &Entry<T>,
        column: u32,
    ) -> bool {
        if value.stability() == 0.0 {
            return false;
        }
        let (item, reciprocal) = (self.items[column as usize], value.reciprocal());
        for (other, value) in entries.iter().filter(|entry| entry.0 != *row) {
            match self.is_open(*other) {
                true => self.lower.push((item, (*other, value.times(&reciprocal)))),
                false => self.upper.push((item, (*other, value.clone()))),
            }
        }
        self.row_counts[*row as usize] = NONE;
        self.column_counts[column as usize] = NONE;
        self.pivots.push(Pivot { row: *row, item, reciprocal });
        true
    }

    fn take_column_singletons(&mut self, columns: &Lines<T>) {
        let mut waiting = singletons(&self.column_counts);
        while let Some(column) = waiting.pop() {
            let entries = columns.line(self.items[column as usize] as usize);
            if let Some(entry) = entries.iter().find(|entry| self.is_open(entry.0))
                && self.take_singleton(entries, entry, column)
            {
                let crossed = self.patterns.line(entry.0 as usize);
                count_down(&mut self.column_counts, crossed, &mut waiting);
            }
        }
    }

    fn take_row_singletons(&mut self, columns: &Lines<T>, meter: &mut Meter<'_>) -> Attempt<()> {
        let mut waiting = singletons(&self.row_counts);
        while let Some(row) = waiting.pop() {
            let mut crossed = self.patterns.line(row as usize).iter().map(|entry| entry.0);
            let Some(column) = crossed.find(|&column| self.column_counts[column as usize] != NONE)
            else {
                continue;
            };
            let entries = columns.line(self.items[column as usize] as usize);
            if let Some(entry) = entries.iter().find(|entry| entry.0 == row)
                && self.take_singleton(entries, entry, column)
            {
                count_down(&mut self.row_counts, entries, &mut waiting);
                meter.charge(entries.len(), &entry.1)?;
            }
        }
        Ok(())
    }

    fn load_nucleus(&mut self, columns: &Lines<T>) {
        let (rows, width) = (self.row_counts.len(), self.items.len());
        let left = rows - self.pivots.len();
        self.nucleus.clear();
        self.column_buckets.reset(width, left);
        self.row_buckets.reset(rows, width);
        for (column, &item) in self.items.iter().enumerate() {
            let is_open = self.column_counts[column] != NONE;
            let entries = if is_open { columns.line(item as usize) } else { &[] };
            let is_inside = |entry: &&Entry<T>| self.row_counts[entry.0 as usize] != NONE;
            self.nucleus.append(entries.iter().filter(is_inside).cloned());
            let outside = entries.iter().filter(|entry| !is_inside(entry));
            self.upper.extend(outside.map(|entry| (item, entry.clone())));
            let inside = self.nucleus.line(column);
            self.pattern_entries.extend(inside.iter().map(|entry| (entry.0, (column as u32, ()))));
            if is_open {
                self.column_buckets.insert(column as u32, inside.len());
            }
        }
        self.patterns.fill_from(rows, 2, &mut self.pattern_entries);
        for row in (0..rows).filter(|&row| self.row_counts[row] != NONE) {
            self.row_buckets.insert(row as u32, self.patterns.line(row).len());
        }
        self.largest.clear();
        self.largest.resize(width, -1.0);
        self.places.clear();
        self.places.resize(rows, NONE);
    }

    /// The row and the column of an acceptable pivot that causes little fill.
    fn search(&mut self) -> Option<(u32, u32)> {
        let Self { nucleus, patterns, largest, .. } = self;
        let mut is_acceptable = |column: u32, value: &T| {
            let largest = &mut largest[column as usize];
            if *largest < 0.0 && T::PIVOT_THRESHOLD > 0.0 {
                let sizes = nucleus.line(column as usize).iter().map(|entry| entry.1.stability());
                *largest = sizes.fold(0.0, |most, size| if size > most { size } else { most });
            }
            value.stability() > T::PIVOT_THRESHOLD * *largest
        };
        let (mut best, mut least_fill, mut searched) = (None, usize::MAX, 0);
        for count in 1..self.column_buckets.first.len() {
            for column in self.column_buckets.with_count(count) {
                for (row, value) in nucleus.line(column as usize) {
                    let fill = (count - 1) * (patterns.line(*row as usize).len() - 1);
                    if fill < least_fill && is_acceptable(column, value) {
                        (best, least_fill) = (Some((*row, column)), fill);
                    }
                }
                searched += 1;
                if best.is_some() && (searched >= CANDIDATES || least_fill <= (count - 1).pow(2)) {
                    return best;
                }
            }
            for row in self.row_buckets.with_count(count) {
                for &(column, ()) in patterns.line(row as usize) {
                    let entries = nucleus.line(column as usize);
                    let fill = (count - 1) * (entries.len() - 1);
                    if fill < least_fill
                        && let Some((_, value)) = entries.iter().find(|entry| entry.0 == row)
                        && is_acceptable(column, value)
                    {
                        (best, least_fill) = (Some((row, column)), fill);
                    }
                }
                searched += 1;
                if best.is_some() && (searched >= CANDIDATES || least_fill <= count * (count - 1)) {
                    return best;
                }
            }
        }
        best
    }

    fn eliminate(&mut self, row: u32, column: u32, meter: &mut Meter<'_>) -> Attempt<()> {
        let (item, first) = (self.items[column as usize], self.lower.len());
        self.column_buckets.remove(column, self.nucleus.line(column as usize).len());
        self.row_buckets.remove(row, self.patterns.line(row as usize).len());
        self.row_counts[row as usize] = NONE;
        self.column_counts[column as usize] = NONE;
        self.patterns.remove(row as usize, column);
        let reciprocal = self.nucleus.remove(column as usize, row).unwrap_or_default().reciprocal();
        for (place, (other, value)) in self.nucleus.line(column as usize).iter().enumerate() {
            self.row_buckets.remove(*other, self.patterns.line(*other as usize).len());
            self.patterns.remove(*other as usize, column);
            self.places[*other as usize] = place as u32;
            self.lower.push((item, (*other, value.times(&reciprocal))));
        }
        let mut is_met = vec![false; self.lower.len() - first];
        meter.charge(1 + is_met.len(), &reciprocal)?;
        for at in 0..self.patterns.line(row as usize).len() {
            let other = self.patterns.line(row as usize)[at].0;
            self.column_buckets.remove(other, self.nucleus.line(other as usize).len());
            let value = self.nucleus.remove(other as usize, row).unwrap_or_default();
            if !is_met.is_empty() {
                meter.charge(is_met.len(), &value)?;
                self.subtract_multipliers(other, first, &value, &mut is_met);
            }
            self.upper.push((self.items[other as usize], (row, value)));
            self.largest[other as usize] = -1.0;
            self.column_buckets.insert(other, self.nucleus.line(other as usize).len());
        }
        for &(_, (other, _)) in &self.lower[first..] {
            self.places[other as usize] = NONE;
            self.row_buckets.insert(other, self.patterns.line(other as usize).len());
        }
        self.pivots.push(Pivot { row, item, reciprocal });
        Ok(())
    }

    /// Subtracts from a column the multipliers from `first` on, times `factor`.
    fn subtract_multipliers(&mut self, column: u32, first: usize, factor: &T, is_met: &mut [bool]) {
        let (multipliers, mut cancelled) = (&self.lower[first..], Vec::new());
        for (row, value) in self.nucleus.line_mut(column as usize) {
            let place = self.places[*row as usize] as usize;
            if let Some((_, (_, multiplier))) = multipliers.get(place) {
                value.subtract_product(multiplier, factor);
                is_met[place] = true;
                if value.is_negligible() {
                    cancelled.push(*row);
                }
            }
        }
        for row in cancelled {
            self.nucleus.remove(column as usize, row);
            self.patterns.remove(row as usize, column);
        }
        for ((_, (row, multiplier)), is_met) in multipliers.iter().zip(is_met) {
            if !std::mem::take(is_met) {
                self.nucleus.push(column as usize, (*row, multiplier.times(factor).negated()));
                self.patterns.push(*row as usize, (column, ()));
            }
        }
    }

    /// Drops the columns that found no pivot, and gives the rows that found none to their slacks.
    fn repair(&mut self, variables: usize) -> Repair {
        let open = self.items.iter().zip(&self.column_counts).filter(|(_, count)| **count != NONE);
        let dropped: Vec<_> = open.map(|(&item, _)| item as usize).collect();
        if !dropped.is_empty() {
            self.upper.retain(|(item, _)| dropped.binary_search(&(*item as usize)).is_err());
        }
        let mut added = Vec::new();
        for row in 0..self.row_counts.len() {
            if self.is_open(row as u32) {
                self.take_slack(row, variables + row);
                added.push(variables + row);
            }
        }
        Repair { dropped, added }
    }
}

fn singletons(counts: &[u32]) -> Vec<u32> {
    (0..counts.len() as u32).filter(|&line| counts[line as usize] == 1).collect()
}

/// Takes one from the count of each open line that `entries` cross, and lists those that have one left.
fn count_down<T>(counts: &mut [u32], entries: &[Entry<T>], singletons: &mut Vec<u32>) {
    for &(line, _) in entries {
        let count = &mut counts[line as usize];
        if *count != NONE {
            *count -= 1;
            if *count == 1 {
                singletons.push(line);
            }
        }
    }
}
