//! Sums of products, which need more bits than their factors.

use core::marker::PhantomData;

use fixed::traits::Fixed;

use crate::Number;

/// An exact sum of products of two `N`s, in 256 bits, of which twice `N`'s are fractional.
///
/// The cost of any plan fits: it is at most the format's greatest amount times
/// its greatest price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Total<N> {
    high: i128,
    low: u128,
    format: PhantomData<N>,
}

impl<N: Number> Total<N> {
    /// The empty sum.
    pub const ZERO: Self = Self { high: 0, low: 0, format: PhantomData };

    /// This sum plus `a` times `b`. The result is exact whenever the final sum fits,
    /// even if one on the way to it does not.
    #[must_use]
    pub fn plus_product(self, a: N, b: N) -> Self {
        let (a, b) = (a.raw(), b.raw());
        let (high, low) = if N::INT_NBITS + N::FRAC_NBITS <= 64 {
            let product = a.wrapping_mul(b);
            (product >> 127, product.cast_unsigned())
        } else {
            wide_product(a, b)
        };
        let (low, carry) = self.low.overflowing_add(low);
        Self { high: self.high.wrapping_add(high).wrapping_add(carry.into()), low, ..self }
    }

    /// The sum in units of `N::DELTA` squared, as a two's-complement integer,
    /// least significant byte first.
    #[must_use]
    pub fn to_le_bytes(self) -> [u8; 32] {
        let mut bytes = [0; 32];
        let halves = self.low.to_le_bytes().into_iter().chain(self.high.to_le_bytes());
        bytes.iter_mut().zip(halves).for_each(|(byte, value)| *byte = value);
        bytes
    }

    /// The sum in units of `N::DELTA` squared, if it fits. It does for 32- and 64-bit formats.
    #[must_use]
    pub fn to_bits(self) -> Option<i128> {
        let low = self.low.cast_signed();
        (self.high == low >> 127).then_some(low)
    }

    /// The sum in a fixed-point format, rounded down, if it fits.
    #[must_use]
    pub fn to_fixed<F: Fixed>(mut self) -> Option<F> {
        for _ in F::FRAC_NBITS..2 * N::FRAC_NBITS {
            self.low = self.low >> 1 | self.high.cast_unsigned() << 127;
            self.high >>= 1;
        }
        let mut bits = self.to_bits()?;
        for _ in 2 * N::FRAC_NBITS..F::FRAC_NBITS {
            bits = bits.checked_add(bits)?;
        }
        F::Bits::try_from(bits).ok().map(F::from_bits)
    }
}

/// The high and low halves of a product, by long multiplication in base 2^64.
fn wide_product(a: i128, b: i128) -> (i128, u128) {
    let digits = |value: i128| (value >> 64, i128::from(value as u64));
    let ((a1, a0), (b1, b0)) = (digits(a), digits(b));
    let carry = ((a0.cast_unsigned() * b0.cast_unsigned()) >> 64).cast_signed();
    let (upper, middle) = digits(a1 * b0 + carry);
    let high = a1 * b1 + upper + ((a0 * b1 + middle) >> 64);
    (high, a.wrapping_mul(b).cast_unsigned())
}
