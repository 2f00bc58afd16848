//! Gaussian elimination of a sparse square system, in exact numbers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::Exact;
use crate::model::program::{Affine, gather, product};

type Sparse = Vec<(usize, Exact)>;

struct Pivot {
    row: usize,
    column: usize,
    reciprocal: Exact,
    /// The rest of the pivot's row, negated.
    rest: Sparse,
    /// The multiples of the pivot's row that were added to later rows.
    multiples: Sparse,
}

/// The factors of a matrix. Everything here gives `None` once a number has more than `bits` bits.
pub(super) struct Factors {
    pivots: Vec<Pivot>,
    bits: usize,
}

impl Factors {
    /// Also `None` if the matrix is singular, or `go_on` says to stop.
    pub(super) fn of(
        mut rows: Vec<Sparse>,
        bits: usize,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Option<Self> {
        let size = rows.len();
        // The rows in which each column has, or once had, an entry.
        let mut holders = vec![Vec::new(); size];
        for (row, entries) in rows.iter().enumerate() {
            entries.iter().for_each(|&(column, _)| holders[column].push(row));
        }
        let mut counts: Vec<usize> = holders.iter().map(Vec::len).collect();
        let mut lone: Vec<usize> = (0..size).filter(|&column| counts[column] == 1).collect();
        let mut shortest: BinaryHeap<_> =
            (0..size).map(|row| Reverse((rows[row].len(), row))).collect();
        let position =
            |entries: &Sparse, column| entries.binary_search_by_key(&column, |entry| entry.0).ok();
        let mut pivots = Vec::with_capacity(size);
        while pivots.len() < size {
            // A column with one entry costs nothing; otherwise the shortest row causes the least fill.
            let row = match lone.pop() {
                Some(column) => holders[column]
                    .iter()
                    .copied()
                    .find(|&row| position(&rows[row], column).is_some()),
                None => shortest
                    .pop()
                    .map(|Reverse((length, row))| (length == rows[row].len()).then_some(row))?,
            };
            let Some(row) = row else { continue };
            let mut rest = std::mem::take(&mut rows[row]);
            let at = (0..rest.len()).min_by_key(|&at| counts[rest[at].0])?;
            let (column, pivot) = rest.remove(at);
            let reciprocal = match pivot.to_i128() {
                Some(1 | -1) => pivot,
                _ => Exact::ONE.checked_div(&pivot)?,
            };
            let mut multiples = Vec::new();
            for other in std::mem::take(&mut holders[column]) {
                let Some(at) = position(&rows[other], column) else {
                    continue;
                };
                let multiple = -product(&rows[other].remove(at).1, &reciprocal);
                if multiple.bits() > bits || (rest.len() > 8 && !go_on()) {
                    return None;
                }
                for (filled, _) in
                    rest.iter().filter(|entry| position(&rows[other], entry.0).is_none())
                {
                    holders[*filled].push(other);
                    counts[*filled] += 1;
                }
                if !rest.is_empty() {
                    rows[other].extend(
                        rest.iter().map(|(column, value)| (*column, product(value, &multiple))),
                    );
                    gather(&mut rows[other]);
                }
                shortest.push(Reverse((rows[other].len(), other)));
                multiples.push((other, multiple));
            }
            for (column, value) in &mut rest {
                *value = -&*value;
                counts[*column] -= 1;
                lone.extend((counts[*column] == 1).then_some(*column));
            }
            pivots.push(Pivot { row, column, reciprocal, rest, multiples });
        }
        Some(Self { pivots, bits })
    }

    fn short(&self, number: Affine) -> Option<Affine> {
        (number.bits() <= self.bits).then_some(number)
    }

    /// The `x`, by column, for which the rows sum to `sums`.
    pub(super) fn solve(&self, mut sums: Vec<Affine>) -> Option<Vec<Affine>> {
        for pivot in &self.pivots {
            let own = self.short(std::mem::take(&mut sums[pivot.row]))?;
            pivot.multiples.iter().for_each(|(row, multiple)| sums[*row].add(multiple, &own));
            sums[pivot.row] = own;
        }
        let mut x = vec![Affine::ZERO; sums.len()];
        for pivot in self.pivots.iter().rev() {
            let sum = &mut sums[pivot.row];
            pivot.rest.iter().for_each(|(column, value)| sum.add(value, &x[*column]));
            x[pivot.column] = self.short(sum.times(&pivot.reciprocal))?;
        }
        Some(x)
    }

    /// The `y`, by row, for which the columns sum to `sums`.
    pub(super) fn solve_transposed(&self, mut sums: Vec<Affine>) -> Option<Vec<Affine>> {
        let mut y = vec![Affine::ZERO; sums.len()];
        for pivot in &self.pivots {
            y[pivot.row] = self.short(sums[pivot.column].times(&pivot.reciprocal))?;
            pivot.rest.iter().for_each(|(column, value)| sums[*column].add(value, &y[pivot.row]));
        }
        for pivot in self.pivots.iter().rev() {
            let mut own = std::mem::take(&mut y[pivot.row]);
            pivot.multiples.iter().for_each(|(row, multiple)| own.add(multiple, &y[*row]));
            y[pivot.row] = self.short(own)?;
        }
        Some(y)
    }
}
