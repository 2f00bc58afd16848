//! Rounded arithmetic that reports overflow, and the tolerances of a format.

use super::outcome::{Checked, Failure};
use crate::Number;

/// A number whose operations are all checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Real<N>(pub(super) N);

/// A magnitude is a logarithm to base two, in this many parts per doubling.
pub(super) const OCTAVE: i32 = 256;

impl<N: Number> Real<N> {
    pub(super) const ZERO: Self = Self(N::ZERO);
    /// The least positive number.
    pub(super) const ULP: Self = Self(N::DELTA);
    const BITS: u32 = N::INT_NBITS + N::FRAC_NBITS;

    /// Two to the power of minus so many sixteenths of the fraction bits.
    #[inline(always)]
    pub(super) fn sixteenths(share: u32) -> Self {
        Self(N::DELTA.wrapping_shl(N::FRAC_NBITS - N::FRAC_NBITS * share / 16))
    }

    #[inline(always)]
    pub(super) fn one() -> Self {
        Self::sixteenths(0)
    }

    /// A bound or a price may be off by this much. The remaining seven
    /// sixteenths of the bits absorb the growth of rounding errors.
    #[inline(always)]
    pub(super) fn tolerance() -> Self {
        Self::sixteenths(9)
    }

    /// Whether this is large enough to pivot on.
    #[inline(always)]
    pub(super) fn can_pivot(self) -> bool {
        !self.is_within(Self::sixteenths(10).0)
    }

    /// Whether the size is below a power of two. It takes no branch, which inner loops would mispredict.
    #[inline(always)]
    fn is_within(self, bound: N) -> bool {
        self.0.wrapping_add(bound) & !(bound.wrapping_shl(1).wrapping_sub(N::DELTA)) == N::ZERO
    }

    /// Whether this is what rounding leaves of a zero. Dropping such numbers
    /// keeps vectors sparse.
    #[inline(always)]
    pub(super) fn is_noise(self) -> bool {
        self.is_within(Self::sixteenths(13).0)
    }

    #[inline(always)]
    pub(super) fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    #[inline(always)]
    pub(super) fn is_negative(self) -> bool {
        self.0.is_negative()
    }

    /// The one number without an opposite is rounded to its neighbour first.
    #[inline(always)]
    pub(super) fn negated(self) -> Self {
        Self(self.0.saturating_neg())
    }

    #[inline(always)]
    pub(super) fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }

    #[inline(always)]
    pub(super) fn abs(self) -> Self {
        self.negated_if(self.is_negative())
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Checked<Self> {
        Self::fitted(self.0.checked_add(other.0))
    }

    #[inline(always)]
    pub(super) fn minus(self, other: Self) -> Checked<Self> {
        Self::fitted(self.0.checked_sub(other.0))
    }

    #[inline(always)]
    pub(super) fn times(self, other: Self) -> Checked<Self> {
        // Much of a solve is spent here. Where neither has over half the integer bits, the
        // product fits, and its top word need not be worked out. That pays only in 128 bits.
        let half = N::DELTA.wrapping_shl(N::FRAC_NBITS + N::INT_NBITS / 2 - 1);
        if Self::BITS == 128 && self.is_within(half) && other.is_within(half) {
            return Ok(Self(self.0.wrapping_mul(other.0)));
        }
        Self::fitted(self.0.checked_mul(other.0))
    }

    pub(super) fn over(self, other: Self) -> Checked<Self> {
        Self::fitted(self.0.checked_div(other.0))
    }

    /// Divides, unless the divisor is 1 or -1.
    pub(super) fn ratio(self, other: Self) -> Checked<Self> {
        if other.abs() == Self::one() {
            Ok(self.negated_if(other.is_negative()))
        } else {
            self.over(other)
        }
    }

    pub(super) fn reciprocal(self) -> Checked<Self> {
        Self::one().ratio(self)
    }

    /// `self + a·b`, skipping the multiplication where `b` is zero.
    #[inline(always)]
    pub(super) fn plus_product(self, a: Self, b: Self) -> Checked<Self> {
        if b.is_zero() {
            return Ok(self);
        }
        self.plus(a.times(b)?)
    }

    /// This times two to the power of `exponent`, rounded to the nearest.
    pub(super) fn shifted(self, exponent: i32) -> Checked<Self> {
        let places = exponent.unsigned_abs();
        if places == 0 || self.is_zero() {
            Ok(self)
        } else if exponent > 0 {
            let raised = self.0.wrapping_shl(places);
            let fits = places < Self::BITS && raised.wrapping_shr(places) == self.0;
            Self::fitted(fits.then_some(raised))
        } else if places >= Self::BITS {
            Ok(Self::ZERO)
        } else {
            let round_up = self.0.wrapping_shr(places - 1) & N::DELTA;
            Self(self.0.wrapping_shr(places)).plus(Self(round_up))
        }
    }

    /// `self·other·2^exponent`, in the order that keeps the most bits.
    pub(super) fn times_shifted(self, other: Self, exponent: i32) -> Checked<Self> {
        let early = || self.shifted(exponent)?.times(other);
        let late = || self.times(other)?.shifted(exponent);
        if exponent > 0 { early().or_else(|_| late()) } else { late().or_else(|_| early()) }
    }

    /// The logarithm of the size, in [`OCTAVE`]s, linear between powers of two.
    /// Pricing and scaling work on magnitudes, which cannot overflow.
    #[inline(always)]
    pub(super) fn magnitude(self) -> i32 {
        let size = self.abs().0 | N::DELTA;
        let zeros = size.leading_zeros();
        let top = size.wrapping_shl(zeros).wrapping_shr(Self::BITS - 9);
        let top: i32 = top.to_bits().try_into().unwrap_or(0);
        (N::INT_NBITS as i32 - 1 - zeros as i32) * OCTAVE + (top & (OCTAVE - 1))
    }

    #[inline(always)]
    fn fitted(result: Option<N>) -> Checked<Self> {
        result.map(Self).ok_or(Failure::Overflow)
    }
}

/// The power of two nearest to a magnitude.
pub(super) fn exponent_of(magnitude: i32) -> i32 {
    (magnitude + OCTAVE / 2).div_euclid(OCTAVE)
}
