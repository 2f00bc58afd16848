//! The arithmetics that the simplex method runs in: `f64`, [`Filtered`] at two precisions, and [`Exact`].

mod double;
mod filtered;
mod residue;
mod wide;

use std::cmp::Ordering;

pub(crate) use double::Double;
pub(crate) use filtered::Filtered;
pub(crate) use residue::{Inverses, PRIME, Residue};
pub(crate) use wide::Wide;

use super::meter::Attempt;
use crate::base::Exact;

/// What the factorization of a basis needs of a number. The default is zero.
pub(crate) trait Field: Clone + Default {
    /// Whether an operation costs less than a mispredicted branch that would avoid it.
    const IS_CHEAP: bool = false;
    /// A pivot is at least this share of the largest entry in its column.
    const PIVOT_THRESHOLD: f64 = 0.0;

    fn one() -> Self;
    fn is_zero(&self) -> bool;
    fn negated(&self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// Of a number that is not zero.
    fn reciprocal(&self) -> Self;
    /// `self -= a·b`.
    fn subtract_product(&mut self, a: &Self, b: &Self);

    /// Whether it is zero, or what rounding leaves of a zero.
    #[inline]
    fn is_negligible(&self) -> bool {
        self.is_zero()
    }

    /// How good a pivot it makes. Zero is unusable.
    fn stability(&self) -> f64 {
        1.0
    }

    /// The work of an operation on it, if it is a long fraction.
    #[inline]
    fn surcharge(&self) -> u64 {
        0
    }
}

/// A field with an order.
pub(crate) trait Number: Field {
    const IS_ROUNDED: bool = true;

    fn from_exact(number: &Exact, inverses: &mut Inverses) -> Self;
    /// The number itself, or 15 digits of it.
    fn to_exact(&self) -> Attempt<Exact>;
    fn plus(&self, other: &Self) -> Self;
    fn sign(&self) -> Attempt<Ordering>;
    /// A float that is right to well within [`CLOSE`], unless it overflows or underflows.
    fn approximate(&self) -> Attempt<f64>;

    fn minus(&self, other: &Self) -> Self {
        if other.is_zero() { self.clone() } else { self.plus(&other.negated()) }
    }

    fn negated_if(&self, negate: bool) -> Self {
        if negate { self.negated() } else { self.clone() }
    }

    /// The divisor must not be zero.
    fn over(&self, divisor: &Self) -> Self {
        if self.is_zero() { Self::default() } else { self.times(&divisor.reciprocal()) }
    }

    fn compare(&self, other: &Self) -> Attempt<Ordering> {
        self.minus(other).sign()
    }

    /// The approximation of a quotient, which is finite. It orders quotients that are not [`CLOSE`].
    #[inline]
    fn approximate_over(&self, divisor: &Self) -> Attempt<f64> {
        if self.is_zero() {
            return Ok(0.0);
        }
        let (top, bottom) = (self.approximate()?, divisor.approximate()?);
        let fits = top.is_normal() && bottom.is_normal();
        let quotient = if fits { top / bottom } else { self.over(divisor).approximate()? };
        Ok(quotient.clamp(-HUGE, HUGE))
    }
}

/// Approximations that differ by less than this share of their size are compared in full.
const CLOSE: f64 = 1e-9;
/// Approximate quotients beyond this, or below its reciprocal, are not told apart.
const HUGE: f64 = 1e280;

/// The greatest approximation that might stand for a number no greater than this one does.
#[inline]
pub(super) fn just_above(approximation: f64) -> f64 {
    approximation + CLOSE * approximation.abs() + 1.0 / HUGE
}

/// The work of an operation on fractions of so many words. Greatest common divisors take most of it.
pub(super) fn long_work(words: usize) -> u64 {
    let words = words as u64;
    200 + 300 * words + 3 * words * words
}

impl Field for f64 {
    const IS_CHEAP: bool = true;
    const PIVOT_THRESHOLD: f64 = 0.1;

    fn one() -> Self {
        1.0
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    #[inline]
    fn negated(&self) -> Self {
        -self
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn reciprocal(&self) -> Self {
        self.recip()
    }

    #[inline]
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }

    /// The program is scaled to numbers near one, so this is some fifty units of the last place.
    #[inline]
    fn is_negligible(&self) -> bool {
        self.abs() < 1e-14
    }

    /// A smaller pivot would leave five digits or fewer.
    #[inline]
    fn stability(&self) -> f64 {
        if self.abs() > 1e-11 { self.abs() } else { 0.0 }
    }
}

impl Number for f64 {
    fn from_exact(number: &Exact, _: &mut Inverses) -> Self {
        number.approximate()
    }

    fn to_exact(&self) -> Attempt<Exact> {
        Ok(Exact::decimal(self.approximate()?))
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn sign(&self) -> Attempt<Ordering> {
        self.partial_cmp(&0.0).ok_or(super::Interrupt::Undecided)
    }

    #[inline]
    fn approximate(&self) -> Attempt<f64> {
        if self.is_finite() { Ok(*self) } else { Err(super::Interrupt::Undecided) }
    }
}

impl Field for Exact {
    fn one() -> Self {
        Self::ONE
    }

    #[inline]
    fn is_zero(&self) -> bool {
        Self::is_zero(self)
    }

    fn negated(&self) -> Self {
        -self
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn reciprocal(&self) -> Self {
        Self::ONE.checked_div(self).unwrap_or_default()
    }

    #[inline]
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= &(a * b);
    }

    #[inline]
    fn surcharge(&self) -> u64 {
        if self.short_parts().is_some() { 0 } else { long_work(self.bits() / 64) }
    }
}

impl Number for Exact {
    const IS_ROUNDED: bool = false;

    fn from_exact(number: &Exact, _: &mut Inverses) -> Self {
        number.clone()
    }

    fn to_exact(&self) -> Attempt<Exact> {
        Ok(self.clone())
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn sign(&self) -> Attempt<Ordering> {
        Ok(self.cmp(&Self::ZERO))
    }

    #[inline]
    fn approximate(&self) -> Attempt<f64> {
        Ok(Self::approximate(self))
    }

    fn compare(&self, other: &Self) -> Attempt<Ordering> {
        Ok(self.cmp(other))
    }
}
