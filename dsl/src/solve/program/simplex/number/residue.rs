//! The integers modulo one prime, in Montgomery's form.

use dashu_int::ops::UnsignedAbs;

use super::Field;
use crate::base::Exact;

/// A prime of 63 bits with no pattern in its digits, so that a model's numbers are not multiples of it.
pub(crate) const PRIME: u64 = 8_951_909_098_894_018_813;
/// The inverse of the prime modulo 2^64, by Newton's method.
const INVERSE: u64 = {
    let mut inverse = PRIME;
    while PRIME.wrapping_mul(inverse) != 1 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(PRIME.wrapping_mul(inverse)));
    }
    inverse
};
/// 2^64 and 2^128 modulo the prime.
const RADIX: u64 = ((1u128 << 64) % PRIME as u128) as u64;
const RADIX_SQUARED: u64 = (RADIX as u128 * RADIX as u128 % PRIME as u128) as u64;

/// A number times 2^64, modulo the prime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Residue(u64);

impl Residue {
    fn of_word(word: u64) -> Self {
        Self(word).times(&Self(RADIX_SQUARED))
    }

    /// The residue of a fraction's numerator.
    pub(crate) fn of_whole(number: &Exact) -> Self {
        let size = match number.short_parts() {
            Some((top, _)) => top.unsigned_abs(),
            None => (&number.parts().0).unsigned_abs() % PRIME,
        };
        if number.is_negative() { Self::of_word(size).negated() } else { Self::of_word(size) }
    }

    /// `None` if the prime divides the denominator.
    pub(super) fn of(number: &Exact, inverses: &mut Inverses) -> Option<Self> {
        let bottom =
            number.short_parts().map_or_else(|| &number.parts().1 % PRIME, |(_, bottom)| bottom);
        let bottom = Self::of_word(bottom);
        (!bottom.is_zero()).then(|| Self::of_whole(number).times(&inverses.of(bottom)))
    }

    /// A number smaller than the prime, without the factor 2^64. A linear solve keeps it without.
    #[inline]
    pub(crate) fn from_digit(digit: i64) -> Self {
        Self(if digit < 0 { PRIME.wrapping_add_signed(digit) } else { digit as u64 })
    }

    /// The inverse of [`Self::from_digit`] that is nearest to zero.
    #[inline]
    pub(crate) fn digit(self) -> i64 {
        if self.0 > PRIME / 2 { self.0.wrapping_sub(PRIME) as i64 } else { self.0 as i64 }
    }

    /// A multiple of the prime over the prime, where that fits a word.
    #[inline]
    pub(crate) fn exact_quotient(multiple: i128) -> i64 {
        (multiple as u64).wrapping_mul(INVERSE) as i64
    }

    /// Bits that look random, and are the same in every run.
    #[inline]
    pub(super) fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub(super) fn minus(self, other: Self) -> Self {
        let difference = self.0.wrapping_sub(other.0);
        Self(difference.min(difference.wrapping_add(PRIME)))
    }
}

impl Field for Residue {
    const IS_CHEAP: bool = true;

    fn one() -> Self {
        Self(RADIX)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0
    }

    #[inline]
    fn negated(&self) -> Self {
        Self(0).minus(*self)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        let multiple = u128::from((product as u64).wrapping_mul(INVERSE)) * u128::from(PRIME);
        Self((product >> 64) as u64).minus(Self((multiple >> 64) as u64))
    }

    /// By Fermat's little theorem. Most pivots are 1 or -1.
    fn reciprocal(&self) -> Self {
        if self.times(self) == Self::one() {
            return *self;
        }
        let (mut power, mut square) = (Self::one(), *self);
        for bit in 0..63 {
            if (PRIME - 2) >> bit & 1 == 1 {
                power = power.times(&square);
            }
            square = square.times(&square);
        }
        power
    }

    #[inline]
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self = self.minus(a.times(b));
    }
}

/// Remembers the reciprocals of denominators, of which a model written in decimals has few.
pub(crate) struct Inverses([(Residue, Residue); 256]);

impl Default for Inverses {
    fn default() -> Self {
        Self([Default::default(); 256])
    }
}

impl Inverses {
    fn of(&mut self, denominator: Residue) -> Residue {
        let slot = &mut self.0[usize::from((denominator.0 >> 32) as u8)];
        if slot.0 != denominator {
            *slot = (denominator, denominator.reciprocal());
        }
        slot.1
    }
}
