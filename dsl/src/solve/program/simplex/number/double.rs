//! Double-double arithmetic: a number as the sum of two floats, with about 32 digits.

use super::filtered::Float;
use crate::base::Exact;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Double {
    high: f64,
    low: f64,
}

/// The rounded sum, and its error (Knuth's two-sum).
#[inline(always)]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let share = sum - a;
    (sum, (a - (sum - share)) + (b - share))
}

/// The rounded product, and its error (Dekker's two-product, which needs no fused multiply-add).
#[inline(always)]
fn two_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |value: f64| {
        let upper = f64::from_bits(value.to_bits() & (u64::MAX << 27));
        (upper, value - upper)
    };
    let (product, (a1, a2), (b1, b2)) = (a * b, halves(a), halves(b));
    (product, (a1 * b1 - product + a1 * b2 + a2 * b1) + a2 * b2)
}

impl Double {
    #[inline(always)]
    fn normalized(large: f64, small: f64) -> Self {
        let high = large + small;
        Self { high, low: small - (high - large) }
    }
}

impl Float for Double {
    const ONE: Self = Self { high: 1.0, low: 0.0 };
    /// 2^-104.
    const ROUNDOFF: f64 = f64::EPSILON * f64::EPSILON;

    fn from_exact(number: &Exact) -> Option<Self> {
        let high = number.approximate();
        let Some((top, bottom)) = number.short_parts() else {
            return Some(Self::normalized(high, (number - Exact::from_f64(high)?).approximate()));
        };
        let split = |whole: i64| two_sum((whole & !0x7FF) as f64, (whole & 0x7FF) as f64);
        let (top, bottom) = (split(top), split(bottom as i64));
        let (product, error) = two_product(high, bottom.0);
        Some(Self::normalized(
            high,
            ((top.0 - product - error) + (top.1 - high * bottom.1)) / bottom.0,
        ))
    }

    #[inline(always)]
    fn approximate(&self) -> f64 {
        self.high
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        Self { high: -self.high, low: -self.low }
    }

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        let (high, error) = two_sum(self.high, other.high);
        Self::normalized(high, error + (self.low + other.low))
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let (high, error) = two_product(self.high, other.high);
        Self::normalized(high, error + (self.high * other.low + self.low * other.high))
    }

    fn reciprocal(&self) -> Self {
        let high = self.high.recip();
        let (product, error) = two_product(high, self.high);
        Self::normalized(high, (1.0 - product - error - high * self.low) * high)
    }
}
