//! Exact rational numbers, and how they are read from and written as decimals.

mod arithmetic;
mod binary;

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};
use std::str::FromStr;

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;

use self::arithmetic::Fraction;
use super::limits::{EXPONENT, NUMBER_DIGITS};

/// Digits written of a value that has no finite decimal: enough to recover any
/// fraction whose numerator and denominator have eleven digits.
const SIGNIFICANT_DIGITS: usize = 24;

/// A rational number of any size.
///
/// It displays as a decimal: whole if the decimal ends, else to 24 significant digits.
///
/// ```
/// use npl_dsl::Exact;
///
/// let sum = "0.1".parse::<Exact>()? + "0.2".parse::<Exact>()?;
/// assert_eq!(sum.to_string(), "0.3");
/// # Ok::<(), npl_dsl::NumberError>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Exact(Fraction);

/// Why a text is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NumberError {
    /// It is not a decimal such as `-1.5` or `2e3`.
    Malformed,
    /// It has too many digits, or too large an exponent.
    TooLarge,
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Malformed => "not a number",
            Self::TooLarge => "too many digits, or too large an exponent",
        })
    }
}

impl std::error::Error for NumberError {}

impl Exact {
    /// Zero.
    pub const ZERO: Self = Self(Fraction::whole(0));
    /// One.
    pub const ONE: Self = Self(Fraction::whole(1));

    /// Whether this is zero.
    #[must_use]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Fraction::Short(0, _))
    }

    /// Whether this is below zero.
    #[must_use]
    pub fn is_negative(&self) -> bool {
        self.0.sign().is_lt()
    }

    /// Whether this is above zero.
    #[must_use]
    pub fn is_positive(&self) -> bool {
        self.0.sign().is_gt()
    }

    /// The magnitude.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The quotient, or `None` if `divisor` is zero.
    #[must_use]
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        Some(Self(self.0.times(&divisor.0.reciprocal()?)))
    }

    /// The nearest `f64`, for drawing.
    #[must_use]
    pub fn to_f64(&self) -> f64 {
        self.ratio().to_f64().value()
    }

    /// The value, if it is whole and fits.
    #[must_use]
    pub fn to_i128(&self) -> Option<i128> {
        match self.short_parts() {
            Some((top, bottom)) => (bottom == 1).then_some(top.into()),
            None => self.is_whole().then(|| (&self.parts().0).try_into().ok())?,
        }
    }

    /// For people: the whole decimal if it ends within `digits` significant
    /// digits or two places, else cut there and followed by `…`.
    #[must_use]
    pub fn abridged(&self, digits: usize) -> String {
        let places = self.places_for(digits).max(2);
        match self.finite_places() {
            Some(all) if all <= places => self.to_places(all),
            _ => format!("{}…", self.to_places(places)),
        }
    }

    /// Whether its decimal ends, so that displaying it loses nothing.
    #[must_use]
    pub fn is_decimal(&self) -> bool {
        self.finite_places().is_some()
    }

    /// As a formula that reads back to the same value: a decimal, else `1000/3`.
    #[must_use]
    pub fn to_formula(&self) -> String {
        match self.finite_places() {
            Some(places) => self.to_places(places),
            None => format!("{}/{}", self.parts().0, self.parts().1),
        }
    }

    fn ratio(&self) -> Relaxed {
        let (top, bottom) = self.parts().into_owned();
        Relaxed::from_parts(top, bottom)
    }

    pub(crate) fn whole(value: IBig) -> Self {
        Self(Fraction::of_coprime(value, UBig::ONE))
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.parts().1.is_one()
    }

    /// The greatest whole number that is not above this.
    #[must_use]
    pub fn floor(&self) -> Self {
        Self::whole(self.ratio().floor())
    }

    /// The least whole number that is not below this.
    #[must_use]
    pub fn ceil(&self) -> Self {
        Self::whole(self.ratio().ceil())
    }

    /// The nearest whole number; halves go away from zero, as in a spreadsheet.
    pub(crate) fn round(&self) -> Self {
        Self::whole(self.ratio().round())
    }

    /// `None` for zero to a negative power.
    pub(crate) fn pow(&self, exponent: i32) -> Option<Self> {
        let times = exponent.unsigned_abs() as usize;
        let (top, bottom) = &*self.parts();
        let power = Fraction::of_coprime(top.pow(times), bottom.pow(times));
        if exponent < 0 { Self::ONE.checked_div(&Self(power)) } else { Some(Self(power)) }
    }

    /// The length in bits of the numerator or the denominator, whichever is longer.
    pub(crate) fn bits(&self) -> usize {
        self.0.bits()
    }

    /// The least whole multiple of the whole number `self` that makes `value` whole.
    pub(crate) fn with_denominator_of(&self, value: &Self) -> Self {
        if let (Some((own, _)), Some((_, other))) = (self.short_parts(), value.short_parts())
            && own.unsigned_abs() % other == 0
        {
            return self.abs();
        }
        let (own, other) = ((&self.parts().0).unsigned_abs(), &value.parts().1);
        let shared: UBig = (&own).gcd(other);
        Self::whole((own / shared * other).into())
    }

    /// How many decimal places the value has, if they end.
    fn finite_places(&self) -> Option<usize> {
        let bottom = &self.parts().1;
        let twos = bottom.trailing_zeros().unwrap_or(0);
        let mut rest = bottom >> twos;
        let mut fives = 0;
        while &rest % 5u8 == 0 {
            rest /= 5u8;
            fives += 1;
        }
        rest.is_one().then_some(twos.max(fives))
    }

    /// How many decimal places hold at least so many significant digits.
    fn places_for(&self, digits: usize) -> usize {
        let (top, bottom) = &*self.parts();
        let top = top.unsigned_abs();
        if top.is_zero() {
            0
        } else if &top >= bottom {
            digits.saturating_sub((top / bottom).to_string().len())
        } else {
            digits + (bottom / top).to_string().len() - 1
        }
    }

    fn to_places(&self, places: usize) -> String {
        let shifted = (self.ratio() * UBig::from(10u8).pow(places)).round();
        let digits = format!("{:0>1$}", shifted.unsigned_abs().to_string(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let sign = if self.is_negative() { "-" } else { "" };
        let point = if places > 0 { "." } else { "" };
        format!("{sign}{whole}{point}{fraction}")
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(whole) = self.to_i128() {
            return fmt::Display::fmt(&whole, f);
        }
        let places = self.finite_places();
        f.pad(&self.to_places(places.unwrap_or_else(|| self.places_for(SIGNIFICANT_DIGITS).max(3))))
    }
}

impl fmt::Debug for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_formula())
    }
}

impl FromStr for Exact {
    type Err = NumberError;

    /// Reads a decimal with an optional sign and exponent: `12`, `-.5`, `1.2e-3`.
    fn from_str(text: &str) -> Result<Self, NumberError> {
        if let Ok(whole) = text.parse::<i64>() {
            return Ok(whole.into());
        }
        let unsigned = |text| -> &str { str::strip_prefix(text, ['+', '-']).unwrap_or(text) };
        let all_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) =
            unsigned(mantissa).split_once('.').unwrap_or((unsigned(mantissa), ""));
        let digits = [whole, fraction].concat();
        if !all_digits(&digits) || !all_digits(unsigned(exponent)) {
            return Err(NumberError::Malformed);
        }
        let exponent = exponent.parse::<i32>().map_err(|_| NumberError::TooLarge)?;
        if digits.len() > NUMBER_DIGITS || exponent.unsigned_abs() > EXPONENT {
            return Err(NumberError::TooLarge);
        }
        let magnitude: IBig = digits.parse().map_err(|_| NumberError::Malformed)?;
        let signed = if text.starts_with('-') { -magnitude } else { magnitude };
        let shift = exponent - fraction.len() as i32;
        let power = UBig::from(10u8).pow(shift.unsigned_abs() as usize);
        Ok(if shift < 0 { Self::from_parts(&signed, &power) } else { Self::whole(signed * power) })
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Exact {
            fn from(value: $integer) -> Self {
                Self(Fraction::of_words(value as i128, 1))
            }
        }
    )*};
}
from_integers!(i32, i64, i128, u32, u64, usize);

macro_rules! operators {
    ($($operator:ident $method:ident $with:ident),*) => {$(
        operators!(@ $operator $method $with, Exact, Exact);
        operators!(@ $operator $method $with, Exact, &Exact);
        operators!(@ $operator $method $with, &Exact, Exact);
        operators!(@ $operator $method $with, &Exact, &Exact);
    )*};
    (@ $operator:ident $method:ident $with:ident, $left:ty, $right:ty) => {
        impl $operator<$right> for $left {
            type Output = Exact;
            fn $method(self, other: $right) -> Exact {
                Exact(self.0.$with(&other.0))
            }
        }
    };
}
operators!(Add add plus, Sub sub minus, Mul mul times);

impl AddAssign<&Exact> for Exact {
    fn add_assign(&mut self, other: &Exact) {
        self.0 = self.0.plus(&other.0);
    }
}

impl SubAssign<&Exact> for Exact {
    fn sub_assign(&mut self, other: &Exact) {
        self.0 = self.0.minus(&other.0);
    }
}

impl Neg for Exact {
    type Output = Exact;
    fn neg(self) -> Exact {
        Exact(self.0.negated())
    }
}

impl Neg for &Exact {
    type Output = Exact;
    fn neg(self) -> Exact {
        Exact(self.0.negated())
    }
}

impl Sum for Exact {
    fn sum<I: Iterator<Item = Exact>>(values: I) -> Self {
        values.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ratio(top: i64, bottom: i64) -> Exact {
        Exact::from(top).checked_div(&bottom.into()).unwrap()
    }

    #[test]
    fn decimals_read_and_write_whole() {
        for (text, shown) in
            [("-.50", "-0.5"), ("1.2e-3", "0.0012"), ("+3E2", "300"), ("7.", "7"), ("-0.0", "0")]
        {
            assert_eq!(text.parse::<Exact>().unwrap().to_string(), shown);
        }
    }

    #[test]
    fn what_is_no_number_is_refused() {
        for text in ["", ".", "-", "e5", "1e", "1.2.3", "--1", "1_000", "0x10", "1e+-2"] {
            assert_eq!(text.parse::<Exact>(), Err(NumberError::Malformed), "{text}");
        }
        for text in ["1e999999999", "1e-99999999999999", &"9".repeat(5000)] {
            assert_eq!(text.parse::<Exact>(), Err(NumberError::TooLarge));
        }
    }

    #[test]
    fn endless_decimals_keep_their_significant_digits() {
        assert_eq!(ratio(-2, 3000).to_string(), "-0.000666666666666666666666667");
        assert_eq!(ratio(1000, 3).abridged(6), "333.333…");
        assert_eq!(ratio(1000, 3).to_formula(), "1000/3");
        assert_eq!(ratio(123_456_789, 1).abridged(6), "123456789");
    }
}
