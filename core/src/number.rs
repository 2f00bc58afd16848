//! The numbers that every solver is generic over.

use fixed::traits::FixedSigned;
use fixed::types::extra::{LeEqU32, LeEqU64, LeEqU128};
use fixed::{FixedI32, FixedI64, FixedI128};

mod sealed {
    pub trait Sealed {}
}

/// A signed fixed-point format of 32, 64 or 128 bits, such as `I16F16` or `I64F0`.
pub trait Number: FixedSigned + sealed::Sealed {}

impl<Frac: LeEqU32> sealed::Sealed for FixedI32<Frac> {}
impl<Frac: LeEqU64> sealed::Sealed for FixedI64<Frac> {}
impl<Frac: LeEqU128> sealed::Sealed for FixedI128<Frac> {}
impl<Frac: LeEqU32> Number for FixedI32<Frac> {}
impl<Frac: LeEqU64> Number for FixedI64<Frac> {}
impl<Frac: LeEqU128> Number for FixedI128<Frac> {}

/// A bound that may be absent. No number stands in for infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit<N> {
    /// The bound is this value.
    Finite(N),
    /// There is no bound.
    Unlimited,
}
