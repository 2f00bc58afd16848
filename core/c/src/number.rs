//! Numbers and bounds as C states them.

use npl_core::fixed::types::{I16F16, I32F32};

use crate::status::Status;

/// Networks and projects only add and compare, so this format stands for every one of 32 bits.
pub(crate) type Fixed = I16F16;

/// A fixed-point number of a network or a project. Where its point stands is the caller's choice:
/// one place for all amounts or times, and one for all costs and prices.
pub type Number = i32;

/// A bound that may be absent.
#[repr(C)]
pub struct Limit {
    /// 1 if there is no bound, else 0.
    pub unlimited: u32,
    /// The bound.
    pub value: Number,
}

/// A bound of a program, which may be absent. NPL_LIMIT and NPL_UNLIMITED initialize it.
#[repr(C)]
pub struct Bound<T> {
    /// 1 if there is no bound, else 0.
    pub unlimited: u32,
    /// The bound.
    pub value: T,
}

impl Limit {
    pub(crate) fn is_valid(&self) -> bool {
        self.unlimited <= 1
    }

    pub(crate) fn read(&self) -> Result<npl_core::Limit<Fixed>, Status> {
        match self.unlimited {
            0 => Ok(npl_core::Limit::Finite(Fixed::from_bits(self.value))),
            1 => Ok(npl_core::Limit::Unlimited),
            _ => Err(Status::NplErrorArgument),
        }
    }
}

impl<T> Bound<T> {
    pub(crate) fn is_valid(&self) -> bool {
        self.unlimited <= 1
    }
}

/// Core's `Limit` is `repr(u32)`: a tag that is 0 for `Finite`, and then the value.
const _: () = {
    use core::mem::{transmute, transmute_copy};
    use npl_core::Limit::{Finite, Unlimited};
    // SAFETY: the sizes agree, and a finite limit has no padding.
    let narrow: Limit = unsafe { transmute(Finite(I16F16::from_bits(7))) };
    // SAFETY: the sizes agree, and the padding is in the same place.
    let wide: Bound<i64> = unsafe { transmute(Finite(I32F32::from_bits(7))) };
    // SAFETY: a `repr(u32)` enum begins with its tag.
    let unlimited: u32 = unsafe { transmute_copy(&Unlimited::<I16F16>) };
    assert!(narrow.unlimited == 0 && narrow.value == 7 && unlimited == 1);
    assert!(wide.unlimited == 0 && wide.value == 7);
};

/// A format whose numbers pass to and from C in 64 bits.
pub(crate) trait Format: npl_core::Number<Bits: Into<i64> + TryFrom<i64>> + 'static {
    fn narrowed(bits: i64) -> Result<Self, Status> {
        <Self::Bits as TryFrom<i64>>::try_from(bits)
            .map(Self::from_bits)
            .or(Err(Status::NplErrorOverflow))
    }

    fn widened(self) -> i64 {
        self.to_bits().into()
    }
}

impl Format for I16F16 {}
impl Format for I32F32 {}

/// A total with 32 fraction bits, which for a format of 32 bits are those of its two factors.
pub(crate) fn total<N: Format>(total: npl_core::network::Total<N>) -> Result<i64, Status> {
    total.to_fixed().map(I32F32::to_bits).ok_or(Status::NplErrorOverflow)
}
