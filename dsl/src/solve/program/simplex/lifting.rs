//! Exact solves with a basis by p-adic lifting (Dixon's method), for when fractions are long.
//!
//! The basis is scaled to whole numbers and factorized modulo one prime. Each solve with those factors
//! gives one more digit of the solution in base p, so no long number takes part in an elimination.
//!
//! Here the right-hand side is first multiplied by a common denominator. The solution is then whole, and
//! the lifting ends with no residual, which proves it. Where it does not end, rational reconstruction of a
//! few random sums of the digits finds what the denominator lacks. Later solves begin with what was found.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::lu::Lu;
use super::meter::{Attempt, Meter};
use super::number::{Field, PRIME, Residue, long_work};
use super::sparse::{Entry, Lines};
use super::tableau::Tableau;
use crate::base::Exact;

/// The random sums that are reconstructed. Each misses a prime factor q of the denominator one time in q.
const SUMS: u64 = 4;
/// A quotient of this many bits in Euclid's algorithm marks the true fraction. A false one costs only time.
const TELLING_QUOTIENT: usize = 32;
/// The work of one entry of the basis in one step, with its share of the factors.
const STEP_WORK: u64 = 8;
/// The operations on long fractions that a report takes for each long value.
const REPORT_OPERATIONS: u64 = 3;
/// Ranging costs about one such solve for this many values, since a row serves several and most are sparse.
const VALUES_PER_SOLVE: u64 = 16;

/// A vector whose entries share a denominator, and need not be in lowest terms with it.
pub(super) struct Scaled {
    pub(super) entries: Vec<Entry<Exact>>,
    pub(super) denominator: Exact,
}

/// What a solve is for, which decides the entries that it gives.
#[derive(Clone, Copy)]
pub(super) enum Wanted<'a> {
    /// All, for a report. It gives up as soon as they are too long for that to be within the allowance.
    Report,
    All,
    /// Those at these indices, which ascend.
    Only(&'a [u32]),
}

/// The basis in whole numbers, by columns or by rows. The sum of a line's narrow entries fits a word.
#[derive(Default)]
struct Whole {
    narrow: Lines<i64>,
    wide: Lines<IBig>,
}

/// What is left of the right-hand side, over the power of p that has been reached: a word, and seldom more.
#[derive(Default)]
struct Residual {
    words: Vec<i128>,
    rest: Vec<IBig>,
    /// The indices at which either may not be zero.
    support: Vec<u32>,
    is_listed: Vec<bool>,
}

impl Residual {
    #[inline]
    fn list(&mut self, index: u32) -> usize {
        if !std::mem::replace(&mut self.is_listed[index as usize], true) {
            self.support.push(index);
        }
        index as usize
    }

    fn clear(&mut self) {
        for index in self.support.drain(..).map(|index| index as usize) {
            (self.words[index], self.rest[index], self.is_listed[index]) = (0, IBig::ZERO, false);
        }
    }

    fn residues(&self) -> Vec<Entry<Residue>> {
        let residue = |index: usize| match &self.rest[index] {
            rest if rest.is_zero() => Residue::from_digit(self.words[index] as i64),
            rest => Residue::from_digit(
                ((self.words[index] + rest % i128::from(PRIME)) % i128::from(PRIME)) as i64,
            ),
        };
        self.support.iter().map(|&index| (index, residue(index as usize))).collect()
    }

    /// Subtracts the basis times the digits, and divides by p. Gives the work of that.
    fn advance(&mut self, matrix: &Whole, digits: &[Entry<i64>]) -> u64 {
        let mut work = 0;
        for &(line, digit) in digits {
            let (narrow, wide) =
                (matrix.narrow.line(line as usize), matrix.wide.line(line as usize));
            for &(index, entry) in narrow {
                let index = self.list(index);
                self.words[index] -= i128::from(entry) * i128::from(digit);
            }
            for (index, entry) in wide {
                let index = self.list(*index);
                self.rest[index] -= entry * digit;
            }
            work += STEP_WORK * (narrow.len() + 10 * wide.len()) as u64;
        }
        self.support.retain(|&index| {
            let (word, rest) = (&mut self.words[index as usize], &mut self.rest[index as usize]);
            if !rest.is_zero() {
                let (quotient, remainder) = std::mem::take(rest).div_rem(PRIME as i64);
                (*rest, *word) = (quotient, *word + i128::from(remainder));
            }
            *word = Residue::exact_quotient(*word).into();
            self.is_listed[index as usize] = *word != 0 || !rest.is_zero();
            self.is_listed[index as usize]
        });
        work
    }
}

pub(crate) struct Lifting {
    /// What each row is multiplied by. A slack is too, so that its column stays a unit vector.
    scales: Vec<Exact>,
    variables: usize,
    columns: Whole,
    rows: Whole,
    lu: Lu<Residue>,
    denominator: UBig,
    residual: Residual,
}

fn numerator(whole: &Exact) -> IBig {
    whole.parts().0.clone()
}

/// A number from its digits in base p, the least first.
fn assemble<D: Into<IBig>>(digits: impl DoubleEndedIterator<Item = D>) -> IBig {
    digits.rev().fold(IBig::ZERO, |sum, digit| sum * PRIME + digit.into())
}

/// The denominator of the short fraction that is congruent to `value`, if there is one
/// (maximal quotient rational reconstruction).
fn reconstruct(value: &IBig, modulus: &UBig) -> Option<UBig> {
    let (mut larger, mut smaller) = (modulus.clone(), value.unsigned_abs() % modulus);
    let (mut earlier, mut denominator) = (UBig::ZERO, UBig::ONE);
    if smaller.is_zero() {
        return Some(denominator);
    }
    while !smaller.is_zero() {
        let (quotient, remainder) = larger.div_rem(&smaller);
        if quotient.bit_len() > TELLING_QUOTIENT {
            return Some(denominator);
        }
        earlier += quotient * &denominator;
        std::mem::swap(&mut earlier, &mut denominator);
        (larger, smaller) = (smaller, remainder);
    }
    None
}

/// The denominator of the vector that has these digits, or a factor of it, if they are enough to tell.
fn missing_denominator(digits: &[Vec<Entry<i64>>]) -> Option<UBig> {
    let modulus = UBig::from(PRIME).pow(digits.len());
    (0..SUMS).try_fold(UBig::ONE, |found, sum| {
        let seed = SUMS * digits.len() as u64 + sum;
        let weight = |index: u32| {
            let mixed = (seed << 32 | u64::from(index)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            i128::from((mixed ^ mixed >> 32).wrapping_mul(PRIME) >> 48)
        };
        let weighted = |step: &Vec<Entry<i64>>| {
            step.iter().map(|&(at, digit)| weight(at) * i128::from(digit)).sum::<i128>()
        };
        Some(reconstruct(&(assemble(digits.iter().map(weighted)) * &found), &modulus)? * found)
    })
}

impl Lifting {
    /// For the tableau's basis. `None` if that is singular modulo the prime.
    pub(super) fn new(tableau: &Tableau<Exact>, meter: &mut Meter<'_>) -> Attempt<Option<Self>> {
        let (rows, items) = (tableau.rows.len(), tableau.items());
        let entries = |item| if tableau.is_basic(item) { tableau.columns.line(item) } else { &[] };
        let mut scales = vec![Exact::ONE; rows];
        for (row, entry) in (0..tableau.variables).flat_map(entries) {
            scales[*row as usize] = scales[*row as usize].with_denominator_of(entry);
        }
        let (mut columns, mut residues) = (Whole::default(), Lines::default());
        for item in 0..items {
            let is_slack = item >= tableau.variables;
            let scaled = |(row, entry): &Entry<Exact>| {
                (*row, if is_slack { Exact::ONE } else { entry * &scales[*row as usize] })
            };
            let whole: Vec<_> = entries(item).iter().map(scaled).collect();
            let narrow = |(row, entry): &Entry<Exact>| {
                let terms = whole.len().max(tableau.rows.line(*row as usize).len()) as u64;
                let (entry, _) = entry.short_parts()?;
                (entry.unsigned_abs().saturating_mul(terms) < 1 << 62).then_some((*row, entry))
            };
            columns.narrow.append(whole.iter().filter_map(narrow));
            columns.wide.append(
                whole
                    .iter()
                    .filter(|it| narrow(it).is_none())
                    .map(|(row, it)| (*row, numerator(it))),
            );
            let reduced = whole.iter().map(|(row, entry)| (*row, Residue::of_whole(entry)));
            residues.append(reduced.filter(|(_, residue)| !residue.is_zero()));
        }
        let mut lu = Lu::default();
        let repair = lu.factorize(
            &residues,
            rows,
            (0..items).filter(|&item| tableau.is_basic(item)),
            meter,
        )?;
        let mut by_row = Whole::default();
        by_row.narrow.transpose(&columns.narrow, rows, 0);
        by_row.wide.transpose(&columns.wide, rows, 0);
        let residual = Residual {
            words: vec![0; items],
            rest: vec![IBig::ZERO; items],
            support: Vec::new(),
            is_listed: vec![false; items],
        };
        let (variables, denominator) = (tableau.variables, UBig::ONE);
        Ok(repair.is_empty().then_some(Self {
            scales,
            variables,
            columns,
            rows: by_row,
            lu,
            denominator,
            residual,
        }))
    }

    fn unscaled_slack(&self, item: u32, value: Exact) -> Exact {
        let scale = (item as usize).checked_sub(self.variables).map(|row| &self.scales[row]);
        scale.and_then(|scale| value.checked_div(scale)).unwrap_or(value)
    }

    /// As [`Lu::solve`].
    pub(super) fn solve(
        &mut self,
        by_row: &[Entry<Exact>],
        wanted: Wanted<'_>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Scaled> {
        let side = by_row.iter().map(|(row, value)| (*row, value * &self.scales[*row as usize]));
        let mut solution = self.lift::<false>(side.collect(), wanted, meter)?;
        solution
            .entries
            .iter_mut()
            .for_each(|(item, value)| *value = self.unscaled_slack(*item, std::mem::take(value)));
        Ok(solution)
    }

    /// As [`Lu::solve_transposed`].
    pub(super) fn solve_transposed(
        &mut self,
        by_item: &[Entry<Exact>],
        wanted: Wanted<'_>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Scaled> {
        let side =
            by_item.iter().map(|(item, value)| (*item, self.unscaled_slack(*item, value.clone())));
        let mut solution = self.lift::<true>(side.collect(), wanted, meter)?;
        solution
            .entries
            .iter_mut()
            .for_each(|(row, value)| *value = &*value * &self.scales[*row as usize]);
        Ok(solution)
    }

    fn lift<const TRANSPOSED: bool>(
        &mut self,
        side: Vec<Entry<Exact>>,
        wanted: Wanted<'_>,
        meter: &mut Meter<'_>,
    ) -> Attempt<Scaled> {
        let common =
            side.iter().fold(Exact::ONE, |common, (_, value)| common.with_denominator_of(value));
        let side: Vec<_> =
            side.iter().map(|(at, value)| (*at, numerator(&(value * &common)))).collect();
        let digits = loop {
            if let Some(digits) =
                self.digits::<TRANSPOSED>(&side, matches!(wanted, Wanted::Report), meter)?
            {
                break digits;
            }
        };
        let is_wanted =
            |index| !matches!(wanted, Wanted::Only(list) if list.binary_search(&index).is_err());
        let mut by_index = std::collections::BTreeMap::<u32, Vec<i64>>::new();
        for (step, entries) in digits.iter().enumerate() {
            for &(index, digit) in entries.iter().filter(|entry| is_wanted(entry.0)) {
                by_index.entry(index).or_insert_with(|| vec![0; digits.len()])[step] = digit;
            }
        }
        meter.charge_long(by_index.len() as u64 * long_work(digits.len()) / 4)?;
        let whole =
            |(index, digits): (u32, Vec<i64>)| (index, Exact::whole(assemble(digits.into_iter())));
        let denominator = common * Exact::whole(self.denominator.clone().into());
        Ok(Scaled { entries: by_index.into_iter().map(whole).collect(), denominator })
    }

    /// The digits of the solution times the denominator, step by step. `None` if the denominator had to grow.
    fn digits<const TRANSPOSED: bool>(
        &mut self,
        side: &[Entry<IBig>],
        is_for_report: bool,
        meter: &mut Meter<'_>,
    ) -> Attempt<Option<Vec<Vec<Entry<i64>>>>> {
        self.residual.clear();
        for (index, value) in side {
            let index = self.residual.list(*index);
            self.residual.rest[index] = value * &self.denominator;
        }
        let (known, mut digits, mut solved) =
            (self.denominator.bit_len() / 63, Vec::new(), Vec::new());
        let (mut next_check, mut step_work) = (known + 3, 0);
        let report_work = |count: usize, words: usize, step_work: u64| {
            let each =
                REPORT_OPERATIONS * long_work(words) + words as u64 * step_work / VALUES_PER_SOLVE;
            if is_for_report { count as u64 * each } else { 0 }
        };
        while !self.residual.support.is_empty() {
            if digits.len() == next_check {
                meter.charge_long(20 * long_work(next_check))?;
                if let Some(factor) = missing_denominator(&digits).filter(|factor| !factor.is_one())
                {
                    self.denominator *= factor;
                    return Ok(None);
                }
                next_check += (next_check - known) / 2 + 1;
                // Half of the further digits go to the denominator.
                meter.foresee(report_work(solved.len(), (known + digits.len()) / 2, step_work))?;
            }
            match TRANSPOSED {
                true => self.lu.solve_transposed(
                    &self.residual.residues(),
                    false,
                    &mut solved,
                    meter,
                )?,
                false => self.lu.solve(&self.residual.residues(), false, &mut solved, meter)?,
            }
            let step: Vec<_> =
                solved.iter().map(|(index, residue)| (*index, residue.digit())).collect();
            let work =
                self.residual.advance(if TRANSPOSED { &self.rows } else { &self.columns }, &step);
            meter.charge_long(work)?;
            step_work = work.max(step_work);
            digits.push(step);
        }
        meter.foresee(report_work(digits.first().map_or(0, Vec::len), known, step_work))?;
        Ok(Some(digits))
    }
}
