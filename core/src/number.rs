//! The numbers that every solver is generic over.

use fixed::traits::FixedSigned;
use fixed::types::extra::{LeEqU32, LeEqU64, LeEqU128};
use fixed::{FixedI32, FixedI64, FixedI128};

mod sealed {
    pub trait Sealed: Sized {
        /// The value in units of the last place.
        fn raw(self) -> i128;
        /// The value times a count, or `None` if that does not fit.
        fn times(self, count: u32) -> Option<Self>;
    }
}

/// A signed fixed-point format of 32, 64 or 128 bits, such as `I16F16` or `I64F0`.
pub trait Number: FixedSigned + sealed::Sealed {}

macro_rules! number {
    ($fixed:ident, $width:ident) => {
        impl<Frac: $width> sealed::Sealed for $fixed<Frac> {
            #[inline]
            fn raw(self) -> i128 {
                self.to_bits().into()
            }

            fn times(self, count: u32) -> Option<Self> {
                self.checked_mul_int(i64::from(count).try_into().ok()?)
            }
        }

        impl<Frac: $width> Number for $fixed<Frac> {}
    };
}

number!(FixedI32, LeEqU32);
number!(FixedI64, LeEqU64);
number!(FixedI128, LeEqU128);

/// A bound that may be absent. No number stands in for infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Limit<N> {
    /// The bound is this value.
    Finite(N),
    /// There is no bound.
    Unlimited,
}

impl<N> Limit<N> {
    /// The bound, if there is one.
    pub fn finite(self) -> Option<N> {
        match self {
            Self::Finite(value) => Some(value),
            Self::Unlimited => None,
        }
    }
}
