//! Floating point with 384 bits, about 115 digits. Results are cut, not rounded.
//!
//! A script that writes 0.1 as 0.10000000000000001 turns ties into margins of 1e-17, and of its square and cube.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::filtered::Float;
use crate::base::Exact;

const WORDS: usize = 6;
const BITS: usize = 64 * WORDS;

/// The words as a fraction from a half to one, times two to the exponent. Zero has no bit set.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wide {
    /// The least significant first.
    words: [u64; WORDS],
    exponent: i32,
    is_negative: bool,
}

/// The words from bit `from` on, where the number goes on with zeros both ways.
#[inline]
fn window(words: &[u64; WORDS], from: isize) -> [u64; WORDS] {
    let mut padded = [0; 3 * WORDS + 1];
    padded[WORDS..2 * WORDS].copy_from_slice(words);
    let start = (from + BITS as isize).clamp(0, 2 * BITS as isize) as usize;
    let (words, bits) = (&padded[start / 64..][..=WORDS], start % 64);
    std::array::from_fn(|at| {
        ((u128::from(words[at + 1]) << 64 | u128::from(words[at])) >> bits) as u64
    })
}

impl Wide {
    fn is_zero(&self) -> bool {
        self.words[WORDS - 1] == 0
    }

    #[inline]
    fn normalized(self) -> Self {
        match self.words.iter().rposition(|&word| word != 0) {
            None => Self::default(),
            Some(top) => {
                match 64 * (WORDS - 1 - top) as i32 + self.words[top].leading_zeros() as i32 {
                    0 => self,
                    zeros => Self {
                        words: window(&self.words, -zeros as isize),
                        exponent: self.exponent.saturating_sub(zeros),
                        ..self
                    },
                }
            }
        }
    }
}

impl Float for Wide {
    const ONE: Self = Self { words: [0, 0, 0, 0, 0, 1 << 63], exponent: 1, is_negative: false };
    /// 2^-380.
    const ROUNDOFF: f64 = f64::from_bits((1023 - 380) << 52);

    fn from_exact(number: &Exact) -> Option<Self> {
        let (top, bottom) = &*number.parts();
        let top = top.unsigned_abs();
        // The quotient is then below one, and above a quarter.
        let exponent =
            i32::try_from(top.bit_len()).ok()? - i32::try_from(bottom.bit_len()).ok()? + 1;
        let shift = BITS as isize - exponent as isize;
        let quotient: UBig = (top << shift.max(0) as usize) / (bottom << (-shift).max(0) as usize);
        let mut words = [0; WORDS];
        for (at, &byte) in quotient.to_le_bytes().iter().enumerate() {
            words[at / 8] |= u64::from(byte) << (8 * (at % 8));
        }
        Some(Self { words, exponent, is_negative: number.is_negative() }.normalized())
    }

    /// Zero or infinite beyond the normal floats.
    #[inline]
    fn approximate(&self) -> f64 {
        let power = f64::from_bits(
            ((self.exponent.clamp(-2000, 2000) - 63 + 1023).clamp(0, 2047) as u64) << 52,
        );
        let size = (self.words[WORDS - 1] >> 1) as i64 as f64 * power;
        if self.is_negative { -size } else { size }
    }

    #[inline]
    fn negated(&self) -> Self {
        Self { is_negative: !self.is_negative, ..*self }
    }

    fn plus(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { *other } else { *self };
        }
        let order = self.exponent.cmp(&other.exponent);
        let order = order.then_with(|| self.words.iter().rev().cmp(other.words.iter().rev()));
        let (mut sum, smaller) = if order.is_lt() { (*other, self) } else { (*self, other) };
        let aligned = window(
            &smaller.words,
            sum.exponent.saturating_sub(smaller.exponent).min(BITS as i32) as isize,
        );
        // To subtract is to add the complement and one.
        let subtracts = self.is_negative != other.is_negative;
        let (mut carry, mask) = (u128::from(subtracts), if subtracts { u64::MAX } else { 0 });
        for (word, other) in sum.words.iter_mut().zip(aligned) {
            carry += u128::from(*word) + u128::from(other ^ mask);
            *word = carry as u64;
            carry >>= 64;
        }
        if carry == 1 && !subtracts {
            sum.words = window(&sum.words, 1);
            sum.words[WORDS - 1] |= 1 << 63;
            sum.exponent = sum.exponent.saturating_add(1);
        }
        sum.normalized()
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = [0u64; 2 * WORDS];
        for (i, &a) in self.words.iter().enumerate() {
            let mut carry = 0;
            // The products that are left out change no more than the last bit.
            for j in (WORDS - 2).saturating_sub(i)..WORDS {
                carry += u128::from(a) * u128::from(other.words[j]) + u128::from(product[i + j]);
                product[i + j] = carry as u64;
                carry >>= 64;
            }
            product[i + WORDS] = carry as u64;
        }
        let words = std::array::from_fn(|at| product[WORDS + at]);
        let exponent = self.exponent.saturating_add(other.exponent);
        Self { words, exponent, is_negative: self.is_negative != other.is_negative }.normalized()
    }

    /// Newton's method, from the 63 bits that one division gives. Each step doubles them.
    fn reciprocal(&self) -> Self {
        let mut words = [0; WORDS];
        words[WORDS - 1] = ((u128::MAX >> 1) / u128::from(self.words[WORDS - 1] | 1 << 63)) as u64;
        let guess =
            Self { words, exponent: 1i32.saturating_sub(self.exponent), ..*self }.normalized();
        (0..3).fold(guess, |guess, _| {
            guess.plus(&guess.times(&Self::ONE.plus(&self.times(&guess).negated())))
        })
    }
}
