//! Between exact numbers and binary floating point.
//!
//! Only operations that IEEE 754 defines to the last bit are used, so results are the same on every platform.

use std::io::Write;

use dashu_int::{IBig, UBig, Word};

use super::Exact;
use super::arithmetic::Fraction;

/// Significant digits kept of a number that was rounded while solving.
const DIGITS: usize = 15;

/// The powers of ten that are floats.
const POWERS_OF_TEN: [f64; 23] = {
    let mut powers = [1.0; 23];
    let mut at = 1;
    while at < powers.len() {
        powers[at] = 10.0 * powers[at - 1];
        at += 1;
    }
    powers
};

/// Zero or infinity beyond the normal floats.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(0, 2047) as u64) << 52)
}

/// The leading two words as a float, and the number of bits that follow them.
fn leading(words: &[Word]) -> (f64, i64) {
    let rest = words.len().saturating_sub(2);
    let base = power_of_two(Word::BITS.into());
    let value = words[rest..].iter().rev().fold(0.0, |sum, &word| sum * base + word as f64);
    (value, rest as i64 * i64::from(Word::BITS))
}

impl Exact {
    /// The numerator and the denominator, if each fits a machine word.
    #[inline]
    pub(crate) fn short_parts(&self) -> Option<(i64, u64)> {
        match self.0 {
            Fraction::Short(top, bottom) => Some((top, bottom.get())),
            Fraction::Long(_) => None,
        }
    }

    /// A float within a few units of the last place, in constant time. It may overflow or underflow.
    #[inline]
    pub(crate) fn approximate(&self) -> f64 {
        match &self.0 {
            Fraction::Short(top, bottom) => *top as f64 / bottom.get() as i64 as f64,
            Fraction::Long(parts) => {
                let ((top, up), (bottom, down)) =
                    (leading(parts.0.as_sign_words().1), leading(parts.1.as_words()));
                let half = power_of_two((up - down) / 2);
                let size = top / bottom * half * half;
                if self.is_negative() { -size } else { size }
            }
        }
    }

    /// The value of a finite float.
    pub(crate) fn from_f64(value: f64) -> Option<Self> {
        let (top, bottom) = dashu_ratio::RBig::try_from(value).ok()?.into_parts();
        Some(Self(Fraction::of_coprime(top, bottom)))
    }

    /// The decimal of 15 significant digits that is nearest to a finite float.
    pub(crate) fn decimal(value: f64) -> Self {
        let size = value.abs();
        if value == (value as i64) as f64 && size < POWERS_OF_TEN[DIGITS] {
            return Self::from(value as i64);
        }
        let places =
            POWERS_OF_TEN.partition_point(|power| size * power < POWERS_OF_TEN[DIGITS - 1]);
        if places == POWERS_OF_TEN.len() || size >= POWERS_OF_TEN[DIGITS] {
            return format!("{value:.*e}", DIGITS - 1).parse().unwrap_or_default();
        }
        let digits = (value * POWERS_OF_TEN[places] + 0.5f64.copysign(value)) as i64;
        Self::of_places(digits, places as u32)
    }

    /// The shortest decimal that reads back as this float, if that is finite.
    pub(crate) fn shortest(value: f64) -> Option<Self> {
        /// The most places whose power of ten fits 128 bits.
        const MOST_PLACES: i32 = 38;
        let mut buffer = [0; 32];
        let mut unused = &mut buffer[..];
        write!(unused, "{value:e}").ok()?;
        let length = 32 - unused.len();
        let text = str::from_utf8(&buffer[..length]).ok()?;
        let (mantissa, exponent) = text.split_once('e')?;
        let figures = mantissa.bytes().filter(u8::is_ascii_digit);
        let places = figures.clone().count() as i32 - 1 - exponent.parse::<i32>().ok()?;
        if !(0..=MOST_PLACES).contains(&places) {
            return text.parse().ok();
        }
        let digits = figures.fold(0, |digits, figure| 10 * digits + i64::from(figure - b'0'));
        Some(Self::of_places(if value < 0.0 { -digits } else { digits }, places as u32))
    }

    /// The decimal with these digits, of which the last so many follow the point.
    fn of_places(digits: i64, places: u32) -> Self {
        let twos = digits.trailing_zeros().min(places);
        let (mut top, mut fives) = (digits >> twos, places);
        while fives > 0 && top % 5 == 0 {
            top /= 5;
            fives -= 1;
        }
        Self(Fraction::of_words(top.into(), 5u128.pow(fives) << (places - twos)))
    }

    /// The numerator and the denominator, in lowest terms.
    pub(crate) fn parts(&self) -> std::borrow::Cow<'_, (IBig, UBig)> {
        self.0.parts()
    }

    /// The denominator must not be zero.
    pub(crate) fn from_parts(top: &IBig, bottom: &UBig) -> Self {
        Self(Fraction::new(top, bottom))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_float_is_its_shortest_decimal() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let near_one = |rng: &mut fastrand::Rng| (rng.f64() - 0.5) * 10f64.powi(rng.i32(-30..30));
        let edges = [0.0, -0.0, 0.1, 1e22, 1e23, 5e-324, f64::MAX, f64::MIN_POSITIVE, 1e-38];
        let random = (0..2000).flat_map(|_| [near_one(rng), f64::from_bits(rng.u64(..))]);
        for value in edges.into_iter().chain(random).chain([f64::NAN, f64::INFINITY]) {
            assert_eq!(Exact::shortest(value), format!("{value:e}").parse().ok(), "{value:e}");
        }
    }
}
