//! Between exact numbers and the binary fractions that programs are solved in.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::base::Exact;

/// Significant digits kept of a number that was rounded while solving.
const DIGITS: i32 = 15;

impl Exact {
    fn small_parts(&self) -> Option<(i64, u64)> {
        Some((self.0.numerator().try_into().ok()?, self.0.denominator().try_into().ok()?))
    }

    /// The logarithm of the magnitude to base two, within one. `None` for zero.
    pub(crate) fn log2(&self) -> Option<i32> {
        if let Some((top, bottom)) = self.small_parts() {
            return Some(top.unsigned_abs().checked_ilog2()? as i32 - bottom.ilog2() as i32);
        }
        let top = self.0.numerator().unsigned_abs().bit_len();
        Some(top as i32 - self.0.denominator().bit_len() as i32)
    }

    /// This times `2^exponent`, cut to a whole number, if that fits.
    pub(crate) fn to_bits(&self, exponent: i32) -> Option<i128> {
        if let Some((top, bottom)) = self.small_parts()
            && (0..63 + top.unsigned_abs().leading_zeros() as i32).contains(&exponent)
        {
            return Some((i128::from(top) << exponent) / i128::from(bottom));
        }
        let (top, bottom) = (self.0.numerator(), IBig::from(self.0.denominator().clone()));
        let places = exponent.unsigned_abs() as usize;
        let quotient =
            if exponent < 0 { top / (bottom << places) } else { (top << places) / bottom };
        quotient.try_into().ok()
    }

    /// The decimal nearest to `value` that has 15 significant digits, and none below `grain`.
    pub(crate) fn decimal(value: f64, grain: f64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let places =
            (DIGITS - 1 - value.abs().log10().floor() as i32).min(-grain.log10().ceil() as i32);
        let power = 10f64.powi(places.abs());
        let digits = (if places < 0 { value / power } else { value * power }).round() as i64;
        match u32::try_from(places).ok().and_then(|places| 10u64.checked_pow(places)) {
            Some(bottom) => Self(dashu_ratio::RBig::from_parts(digits.into(), bottom.into())),
            None => Self::from(digits) * Self::from(10).pow(-places).unwrap_or_default(),
        }
    }
}
