//! The factor that turns a model's amounts, or its prices, into whole numbers.

use std::borrow::Cow;

use crate::base::{Column, Entry, Exact};

/// The greatest value times the count of values stays below 2 to this power,
/// which leaves 128-bit numbers the headroom that core asks for.
const BITS: i32 = 122;
/// A rounded value keeps at least this many digits.
const DIGITS_KEPT: i32 = 12;
/// But beside a fraction that keeps this many, it is negligible, as the tails of a histogram are.
/// A whole number is no such measure, since a huge one may stand for no limit.
const AMPLE_DIGITS: i32 = 20;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Rounding {
    Down,
    Nearest,
    Up,
}

#[derive(Clone, Debug)]
pub(crate) struct Scale {
    factor: Exact,
    whole_factor: Option<i128>,
    /// What one whole number stands for.
    pub(crate) unit: Exact,
    pub(crate) greatest: Exact,
    pub(crate) rounds: bool,
}

impl Scale {
    /// The least common denominator, or if that is too large a power of ten that rounds.
    /// `None` if rounding would maim a value. Sums of up to `count` values must fit.
    pub(super) fn fit(columns: &[&Column], also: &[Exact], count: usize) -> Option<Self> {
        let fractions = || {
            let others = columns.iter().flat_map(|column| column.others());
            others.chain(also.iter().map(Cow::Borrowed)).filter(|value| !value.is_whole())
        };
        let greatest = columns
            .iter()
            .map(|column| column.greatest())
            .chain(also.iter().map(Exact::abs))
            .fold(Exact::ONE, Ord::max);
        let room = Exact::from(2).pow(BITS)?.checked_div(&(&greatest * Exact::from(count)))?;
        let common = fractions().try_fold(Exact::ONE, |common, value| {
            Some(common.with_denominator_of(&value)).filter(|common| *common <= room)
        });
        let exact = common.filter(|common| *common <= room);
        let rounds = exact.is_none();
        let factor = exact.or_else(|| {
            let factor = (0..40)
                .rev()
                .filter_map(|power| Exact::from(10).pow(power))
                .find(|factor| *factor <= room)?;
            let [enough, ample] =
                [Exact::from(10).pow(DIGITS_KEPT)?, Exact::from(10).pow(AMPLE_DIGITS)?];
            let scaled = || fractions().map(|value| (&*value * &factor).abs());
            (scaled().any(|value| value >= ample)
                || scaled().all(|value| value.is_whole() || value >= enough))
            .then_some(factor)
        })?;
        Some(Self {
            whole_factor: factor.to_i128(),
            unit: factor.pow(-1)?,
            factor,
            greatest,
            rounds,
        })
    }

    /// The whole number for a value no greater than those that were fitted.
    pub(crate) fn whole(&self, value: &Exact, rounding: Rounding) -> i128 {
        let scaled = value * &self.factor;
        let rounded = match rounding {
            _ if scaled.is_whole() => scaled,
            Rounding::Down => scaled.floor(),
            Rounding::Nearest => scaled.round(),
            Rounding::Up => scaled.ceil(),
        };
        rounded.to_i128().expect("the scale was fitted to this value")
    }

    /// The whole number for one of a column's values; `None` if that is unlimited.
    #[inline(always)]
    pub(super) fn entry(&self, column: &Column, index: usize, rounding: Rounding) -> Option<i128> {
        match (column.whole(index), self.whole_factor) {
            (Some(whole), Some(factor)) => Some(i128::from(whole) * factor),
            _ => self.other(column, index, rounding),
        }
    }

    #[inline(never)]
    fn other(&self, column: &Column, index: usize, rounding: Rounding) -> Option<i128> {
        column.limit(index).map(|value| self.whole(&value, rounding))
    }

    /// The value that a whole number stands for.
    pub(crate) fn exact(&self, whole: i128) -> Exact {
        if self.whole_factor == Some(1) { whole.into() } else { Exact::from(whole) * &self.unit }
    }

    /// Like [`Scale::exact`], for a long list.
    #[inline]
    pub(crate) fn compact(&self, whole: i128) -> Entry {
        if whole == 0 || self.whole_factor == Some(1) {
            whole.into()
        } else {
            self.exact(whole).into()
        }
    }
}
