//! Whole numbers that move with the parameter, and values of the parameter.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use crate::base::Exact;

/// `base + rate × parameter`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Line {
    pub(crate) base: i64,
    pub(crate) rate: i64,
}

impl Line {
    pub(crate) const ZERO: Self = Self { base: 0, rate: 0 };

    /// Where it reaches zero, if it is falling.
    pub(super) fn root(self) -> Option<Ratio> {
        (self.rate < 0).then_some(Ratio { top: self.base, bottom: -self.rate })
    }
}

impl Add for Line {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { base: self.base + other.base, rate: self.rate + other.rate }
    }
}

impl AddAssign for Line {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Line {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Line {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1
    }
}

impl Mul<i64> for Line {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        Self { base: self.base * factor, rate: self.rate * factor }
    }
}

/// A value of the parameter. `bottom` is positive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ratio {
    pub(super) top: i64,
    pub(super) bottom: i64,
}

impl Ratio {
    /// `None` if it does not fit.
    pub(super) fn of(value: &Exact) -> Option<Self> {
        let bottom = Exact::ONE.with_denominator_of(value);
        let small = |whole: Exact| {
            i64::try_from(whole.to_i128()?).ok().filter(|it| it.unsigned_abs() < 1 << 62)
        };
        Some(Self { top: small(value * &bottom)?, bottom: small(bottom)? })
    }

    pub(super) fn exact(self) -> Exact {
        Exact::from(self.top).checked_div(&self.bottom.into()).unwrap_or_default()
    }

    /// A line's value here, times `bottom`.
    #[inline]
    pub(super) fn scaled(self, line: Line) -> i128 {
        i128::from(line.base) * i128::from(self.bottom)
            + i128::from(line.rate) * i128::from(self.top)
    }
}

impl Ord for Ratio {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let cross = |a: &Self, b: &Self| i128::from(a.top) * i128::from(b.bottom);
        cross(self, other).cmp(&cross(other, self))
    }
}

impl PartialOrd for Ratio {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ratio {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ratio {}

/// Where lines are compared.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Probe {
    At(Ratio),
    /// Above the value, by less than it takes for any two lines to cross.
    JustAbove(Ratio),
}

impl Probe {
    /// Orders lines as their values are ordered here. Zero is `(0, 0)`.
    #[inline]
    pub(super) fn key(self, line: Line) -> (i128, i64) {
        match self {
            Self::At(value) => (value.scaled(line), 0),
            Self::JustAbove(value) => (value.scaled(line), line.rate),
        }
    }

    pub(super) fn sign(self, line: Line) -> Ordering {
        self.key(line).cmp(&(0, 0))
    }
}
