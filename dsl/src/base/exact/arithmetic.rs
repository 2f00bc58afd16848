//! Fractions in lowest terms, in one machine word for each part while they fit.
//!
//! Sums and products cancel before they multiply (Henrici's method), which keeps the
//! greatest common divisors short.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::num::NonZeroU64;

use dashu_int::ops::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

/// A numerator and a positive denominator with no common factor. A value has only one form.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Fraction {
    /// Both parts are below 2^63 in size, so a sum of two products fits `i128`.
    Short(i64, NonZeroU64),
    Long(Box<(IBig, UBig)>),
}

use Fraction::{Long, Short};

/// Stein's binary algorithm, after one division that brings the two to one size.
fn gcd(a: u64, b: u64) -> u64 {
    let (mut least, mut other) = (a.min(b), a.max(b));
    if least <= 1 {
        return if least == 0 { other } else { 1 };
    }
    other %= least;
    if other == 0 {
        return least;
    }
    let twos = (least | other).trailing_zeros();
    least >>= least.trailing_zeros();
    while other != 0 {
        other >>= other.trailing_zeros();
        (least, other) = (least.min(other), least.abs_diff(other));
    }
    least << twos
}

/// Two numbers, not both zero, without their common factor.
fn cancelled<'a>(top: &'a IBig, bottom: &'a UBig) -> (Cow<'a, IBig>, Cow<'a, UBig>) {
    let shared = if bottom.is_one() { UBig::ONE } else { top.gcd(bottom) };
    if shared.is_one() {
        return (Cow::Borrowed(top), Cow::Borrowed(bottom));
    }
    (Cow::Owned(top / &shared), Cow::Owned(bottom / &shared))
}

impl Default for Fraction {
    fn default() -> Self {
        Self::whole(0)
    }
}

impl Fraction {
    pub(super) const fn whole(value: i32) -> Self {
        Short(value as i64, NonZeroU64::MIN)
    }

    /// The denominator must not be zero.
    pub(super) fn new(top: &IBig, bottom: &UBig) -> Self {
        if let (Ok(top), Ok(bottom)) = (i64::try_from(top), u64::try_from(bottom)) {
            let shared = gcd(top.unsigned_abs(), bottom);
            let size = i128::from(top.unsigned_abs() / shared);
            return Self::of_words(if top < 0 { -size } else { size }, (bottom / shared).into());
        }
        let (top, bottom) = cancelled(top, bottom);
        Self::of_coprime(top.into_owned(), bottom.into_owned())
    }

    #[inline]
    fn short(top: i128, bottom: u128) -> Option<Self> {
        let top = i64::try_from(top).ok().filter(|&top| top != i64::MIN)?;
        Some(Short(top, NonZeroU64::new(i64::try_from(bottom).ok()?.unsigned_abs())?))
    }

    /// The parts have no common factor.
    #[inline]
    pub(super) fn of_words(top: i128, bottom: u128) -> Self {
        Self::short(top, bottom).unwrap_or_else(|| Long(Box::new((top.into(), bottom.into()))))
    }

    pub(super) fn of_coprime(top: IBig, bottom: UBig) -> Self {
        let words = i128::try_from(&top).ok().zip(u128::try_from(&bottom).ok());
        let short = words.and_then(|(top, bottom)| Self::short(top, bottom));
        short.unwrap_or_else(|| Long(Box::new((top, bottom))))
    }

    pub(super) fn parts(&self) -> Cow<'_, (IBig, UBig)> {
        match self {
            Short(top, bottom) => Cow::Owned(((*top).into(), bottom.get().into())),
            Long(parts) => Cow::Borrowed(parts),
        }
    }

    #[inline]
    pub(super) fn sign(&self) -> Ordering {
        match self {
            Short(top, _) => top.cmp(&0),
            Long(parts) => parts.0.cmp(&IBig::ZERO),
        }
    }

    /// The length of the longer part.
    #[inline]
    pub(super) fn bits(&self) -> usize {
        match self {
            Short(top, bottom) => (*bottom | top.unsigned_abs()).ilog2() as usize + 1,
            Long(parts) => {
                let words = parts.0.as_sign_words().1;
                let unused = words.last().map_or(0, |word| word.leading_zeros() as usize);
                (8 * size_of_val(words) - unused).max(parts.1.bit_len())
            }
        }
    }

    #[inline]
    pub(super) fn negated(&self) -> Self {
        match self {
            Short(top, bottom) => Short(-top, *bottom),
            Long(parts) => Long(Box::new((-&parts.0, parts.1.clone()))),
        }
    }

    /// `None` for zero.
    pub(super) fn reciprocal(&self) -> Option<Self> {
        Some(match self {
            Short(top, bottom) => {
                Short(top.signum() * bottom.get() as i64, NonZeroU64::new(top.unsigned_abs())?)
            }
            Long(parts) => {
                let (sign, size) = parts.0.clone().into_parts();
                Long(Box::new((IBig::from_parts(sign, parts.1.clone()), size)))
            }
        })
    }

    #[inline]
    pub(super) fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Short(0, _), only) | (only, Short(0, _)) => only.clone(),
            (&Short(a, b), &Short(c, d)) => Self::short_sum([a, c], [b.get(), d.get()]),
            _ => self.long_sum(other),
        }
    }

    #[inline]
    pub(super) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    #[inline]
    fn short_sum([a, c]: [i64; 2], [b, d]: [u64; 2]) -> Self {
        let product = |top: i64, bottom: u64| i128::from(top) * i128::from(bottom);
        let shared = if b == d { b } else { gcd(b, d) };
        if shared == 1 {
            return Self::of_words(product(a, d) + product(c, b), u128::from(b) * u128::from(d));
        }
        let top = product(a, d / shared) + product(c, b / shared);
        let size = top.unsigned_abs();
        let common =
            gcd(u64::try_from(size).unwrap_or_else(|_| (size % u128::from(shared)) as u64), shared);
        let top = if common == 1 { top } else { top / i128::from(common) };
        Self::of_words(top, u128::from(b / shared) * u128::from(d / common))
    }

    fn long_sum(&self, other: &Self) -> Self {
        let ((a, b), (c, d)) = (&*self.parts(), &*other.parts());
        if b == d {
            return Self::new(&(a + c), b);
        }
        let shared = b.gcd(d);
        if shared.is_one() {
            return Self::of_coprime(a * d + c * b, b * d);
        }
        let (own, others) = (b / &shared, d / &shared);
        let top = a * &others + c * &own;
        let (top, shared) = cancelled(&top, &shared);
        Self::of_coprime(top.into_owned(), own * others * &*shared)
    }

    #[inline]
    pub(super) fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Short(0, _), _) | (_, Short(0, _)) => Self::default(),
            (&Short(a, b), &Short(c, d)) => {
                let cancel = |top: i64, bottom: u64| match gcd(top.unsigned_abs(), bottom) {
                    1 => (i128::from(top), u128::from(bottom)),
                    shared => (i128::from(top / shared as i64), u128::from(bottom / shared)),
                };
                let ((a, d), (c, b)) = (cancel(a, d.get()), cancel(c, b.get()));
                Self::of_words(a * c, b * d)
            }
            _ => self.long_product(other),
        }
    }

    fn long_product(&self, other: &Self) -> Self {
        let ((a, b), (c, d)) = (&*self.parts(), &*other.parts());
        let ((a, d), (c, b)) = (cancelled(a, d), cancelled(c, b));
        Self::of_coprime(&*a * &*c, &*b * &*d)
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (&Short(a, b), &Short(c, d)) = (self, other) {
            return (i128::from(a) * i128::from(d.get()))
                .cmp(&(i128::from(c) * i128::from(b.get())));
        }
        self.sign().cmp(&other.sign()).then_with(|| {
            let ((a, b), (c, d)) = (&*self.parts(), &*other.parts());
            if b == d { a.cmp(c) } else { (a * d).cmp(&(c * b)) }
        })
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use dashu_ratio::RBig;

    use super::*;

    /// Sizes cluster at the edges of the short form, and small factors are often shared.
    fn random(rng: &mut fastrand::Rng) -> RBig {
        let mut part = || {
            let power = UBig::ONE << [0, 1, 3, 31, 62, 63, 64, 127, 200][rng.usize(..9)];
            (power + rng.u8(..3) - 1u8) * [1u8, 1, 1, 6, 10][rng.usize(..5)]
        };
        let size = RBig::from_parts(part().into(), part().max(UBig::ONE));
        if rng.bool() { -size } else { size }
    }

    #[test]
    fn arithmetic_agrees_with_a_library_of_fractions() {
        let ours = |ratio: &RBig| Fraction::new(ratio.numerator(), ratio.denominator());
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let (a, b) = (random(rng), random(rng));
            assert!(ours(&a).plus(&ours(&b)) == ours(&(&a + &b)), "{a} + {b}");
            assert!(ours(&a).plus(&ours(&a).negated()) == Fraction::default(), "{a}");
            assert!(ours(&a).times(&ours(&b)) == ours(&(&a * &b)), "{a} × {b}");
            assert!(ours(&a).reciprocal() == (!a.is_zero()).then(|| ours(&(RBig::ONE / &a))));
            assert_eq!(ours(&a).cmp(&ours(&b)), a.cmp(&b));
        }
    }
}
