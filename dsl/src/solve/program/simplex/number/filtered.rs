//! A floating-point filter: rounded numbers that know when they are zero, and when they cannot be trusted.
//!
//! A number is carried three ways at once, in constant time however long its fraction would be.
//!
//! - Its value is a long float.
//! - Its residue modulo a prime is exact, and decides whether it is zero. So ties and degenerate
//!   pivots are recognized with no tolerance, and an exact algorithm runs unchanged.
//! - Its noise is a sample of its rounding error: each operation adds an error of the greatest likely
//!   size with a random sign, and passes on those of its operands to first order.
//!
//! A number that is not zero, and not well clear of its noise, gives [`Interrupt::Undecided`].

use std::cmp::Ordering;

use super::{Field, Inverses, Number, Residue};
use crate::base::Exact;
use crate::solve::program::simplex::{Attempt, Interrupt};

/// A sign is trusted if the value is a million times its error, and digits if it has twelve good ones.
const FOR_SIGN: f64 = 1e6;
const FOR_DIGITS: f64 = 1e12;
/// Below this, noise and the lesser float of a pair may underflow.
const TINY: f64 = 1e-270;

/// Floating point with more digits than `f64`. The default is zero.
pub(crate) trait Float: Copy + Default {
    const ONE: Self;
    /// The greatest error of an operation, as a share of the size of its operands or of their product.
    const ROUNDOFF: f64;

    fn from_exact(number: &Exact) -> Option<Self>;
    fn approximate(&self) -> f64;
    fn negated(&self) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn reciprocal(&self) -> Self;
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Filtered<F> {
    value: F,
    /// In units of [`Float::ROUNDOFF`].
    noise: f64,
    residue: Residue,
}

impl<F: Float> Filtered<F> {
    /// It is not zero, nothing can be decided about it, and so it is with all that is computed from it.
    fn unknown() -> Self {
        Self { noise: f64::NAN, ..Self::one() }
    }

    /// The result of an operation on numbers as large as `size`.
    #[inline(always)]
    fn rounded(value: F, size: f64, inherited: f64, residue: Residue) -> Self {
        if residue.is_zero() {
            // A multiple of the prime is not zero, and neither is what came from an unknown number.
            let is_noise =
                value.approximate().abs() <= FOR_DIGITS * F::ROUNDOFF * (inherited.abs() + size);
            return if is_noise && size.is_finite() { Self::default() } else { Self::unknown() };
        }
        // From 1 to 2 in size, with either sign.
        let random = f64::from_bits(residue.bits().rotate_right(1) & !(0x7FF << 52) | 0x3FF << 52);
        Self { value, noise: inherited + random * (size + TINY), residue }
    }

    #[inline(always)]
    fn is_clear_by(&self, factor: f64) -> bool {
        let size = self.value.approximate().abs();
        (size > factor * F::ROUNDOFF * self.noise.abs() + TINY && size.is_finite())
            || self.is_zero()
    }
}

impl<F: Float> Field for Filtered<F> {
    /// More digits allow smaller pivots, which a program that is not scaled needs to stay sparse.
    const PIVOT_THRESHOLD: f64 = 0.01;

    fn one() -> Self {
        Self { value: F::ONE, noise: 0.0, residue: Residue::one() }
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.residue.is_zero()
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        Self { value: self.value.negated(), noise: -self.noise, residue: self.residue.negated() }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::default();
        }
        let (a, b) = (self.value.approximate(), other.value.approximate());
        let residue = self.residue.times(&other.residue);
        Self::rounded(
            self.value.times(&other.value),
            (a * b).abs(),
            self.noise * b + other.noise * a,
            residue,
        )
    }

    fn reciprocal(&self) -> Self {
        if !self.is_clear_by(FOR_SIGN) {
            return Self::unknown();
        }
        let (value, residue) = (self.value.reciprocal(), self.residue.reciprocal());
        let size = value.approximate().abs();
        Self::rounded(value, size, -self.noise * size * size, residue)
    }

    #[inline(always)]
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        let (own, left, right) =
            (self.value.approximate(), a.value.approximate(), b.value.approximate());
        let value = self.value.plus(&a.value.times(&b.value).negated());
        let noise = self.noise - (a.noise * right + b.noise * left);
        let residue = self.residue.minus(a.residue.times(&b.residue));
        *self = Self::rounded(value, own.abs() + (left * right).abs(), noise, residue);
    }

    /// A number that is mostly noise is the last choice, since all that follows from it is undecided.
    #[inline]
    fn stability(&self) -> f64 {
        if self.is_clear_by(FOR_SIGN) { self.value.approximate().abs() } else { f64::MIN_POSITIVE }
    }
}

impl<F: Float> Number for Filtered<F> {
    fn from_exact(number: &Exact, inverses: &mut Inverses) -> Self {
        if number.is_zero() {
            return Self::default();
        }
        match F::from_exact(number).zip(Residue::of(number, inverses)) {
            Some((value, residue)) if value.approximate().abs() > TINY => {
                Self::rounded(value, value.approximate().abs(), 0.0, residue)
            }
            _ => Self::unknown(),
        }
    }

    fn to_exact(&self) -> Attempt<Exact> {
        self.approximate().map(Exact::decimal)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let size = self.value.approximate().abs() + other.value.approximate().abs();
        let residue = self.residue.minus(other.residue.negated());
        Self::rounded(self.value.plus(&other.value), size, self.noise + other.noise, residue)
    }

    #[inline]
    fn sign(&self) -> Attempt<Ordering> {
        let sign =
            self.value.approximate().partial_cmp(&0.0).filter(|_| self.is_clear_by(FOR_SIGN));
        sign.ok_or(Interrupt::Undecided)
    }

    #[inline]
    fn approximate(&self) -> Attempt<f64> {
        if self.is_clear_by(FOR_DIGITS) {
            Ok(self.value.approximate())
        } else {
            Err(Interrupt::Undecided)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Double, Wide};
    use super::*;

    fn filtered(text: &str) -> Filtered<Double> {
        Filtered::from_exact(&text.parse().unwrap(), &mut Inverses::default())
    }

    #[test]
    fn zero_is_exact_and_what_is_lost_in_rounding_is_undecided() {
        let rest = |first| filtered(first).plus(&filtered("0.2")).minus(&filtered("0.3")).sign();
        assert_eq!(rest("0.1"), Ok(Ordering::Equal));
        assert_eq!(rest("0.09999999999999999999"), Ok(Ordering::Less));
        assert_eq!(rest(&format!("0.1{:040}", 1)), Err(Interrupt::Undecided));
        assert_eq!(filtered("1e-400").sign(), Err(Interrupt::Undecided));
        assert_eq!(filtered("1e400").sign(), Err(Interrupt::Undecided));
    }

    #[test]
    fn whatever_is_decided_is_right() {
        cancel_at_random::<Double>(40);
        cancel_at_random::<Wide>(140);
    }

    /// Sums of products of numbers that agree to as many as `digits` digits, against the same in fractions.
    fn cancel_at_random<F: Float + std::fmt::Debug>(digits: u8) {
        let (rng, inverses) = (&mut fastrand::Rng::with_seed(7), &mut Inverses::default());
        let (mut decided, mut undecided) = (0, 0);
        for _ in 0..500 {
            let mut pool: Vec<(Exact, Filtered<F>)> = Vec::new();
            for _ in 0..4 {
                let dust: Exact =
                    format!("{}e-{}", rng.i32(-1..=1), rng.u8(..digits)).parse().unwrap();
                let exact = dust + ["1", "-1", "0.3"][rng.usize(..3)].parse::<Exact>().unwrap();
                pool.push((exact.clone(), Filtered::from_exact(&exact, inverses)));
            }
            for _ in 0..8 {
                let [(mut exact, mut ours), a, b] =
                    [(); 3].map(|()| pool[rng.usize(..pool.len())].clone());
                exact.subtract_product(&a.0, &b.0);
                ours.subtract_product(&a.1, &b.1);
                if rng.u8(..4) == 0 && !exact.is_zero() {
                    (exact, ours) = (exact.reciprocal(), ours.reciprocal());
                }
                assert!(ours.sign().is_err() || ours.sign() == exact.sign(), "{exact:?} {ours:?}");
                match ours.approximate() {
                    Ok(value) => {
                        assert!((value - exact.to_f64()).abs() <= 1e-10 * value.abs(), "{ours:?}");
                        decided += 1;
                    }
                    Err(_) => undecided += 1,
                }
                pool.push((exact, ours));
            }
        }
        assert!(decided > 2000 && undecided > 20, "{decided} {undecided}");
    }
}
