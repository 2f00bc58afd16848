//! Cutting the caller's buffer into a handle and slots.

use core::ffi::c_void;
use core::mem::{MaybeUninit, take};
use core::slice;

use crate::status::{Status, given};

/// The counts, unless they are more than any buffer could hold.
pub(crate) fn counted<const N: usize>(counts: [u32; N]) -> Option<[usize; N]> {
    let total: u64 = counts.into_iter().map(u64::from).sum();
    (total < 1 << 28).then(|| counts.map(|count| count as usize))
}

/// The bytes of so many `T`s.
pub(crate) const fn bytes<T>(count: usize) -> u64 {
    count as u64 * size_of::<T>() as u64
}

/// The bytes of a `T` that may have to be aligned first.
pub(crate) const fn padded<T>() -> u64 {
    (align_of::<T>() - 1 + size_of::<T>()) as u64
}

/// A size for C, which is `SIZE_MAX` if there is none or it is too large.
pub(crate) fn reported(bytes: Option<u64>) -> usize {
    bytes.and_then(|bytes| isize::try_from(bytes).ok()).map_or(usize::MAX, isize::cast_unsigned)
}

/// What is left of the buffer.
pub(crate) struct Rest(&'static mut [MaybeUninit<u8>]);

impl Rest {
    /// The first `needed` bytes of a buffer.
    ///
    /// # Safety
    /// Unless it is null, `buffer` has `size` bytes, which nothing else touches while the result is in use.
    pub(crate) unsafe fn of(
        buffer: *mut c_void,
        size: usize,
        needed: usize,
    ) -> Result<Self, Status> {
        given((!buffer.is_null()).then_some(()))?;
        if size < needed || needed > isize::MAX as usize {
            return Err(Status::NplErrorBuffer);
        }
        // SAFETY: the caller's promise.
        Ok(Self(unsafe { slice::from_raw_parts_mut(buffer.cast(), needed) }))
    }

    pub(crate) fn place<T>(&mut self) -> Result<&'static mut MaybeUninit<T>, Status> {
        self.cut(1)?.first_mut().ok_or(Status::NplErrorBuffer)
    }

    fn cut<T>(&mut self, count: usize) -> Result<&'static mut [MaybeUninit<T>], Status> {
        let padding = self.0.as_ptr().addr().wrapping_neg() % align_of::<T>();
        let aligned = take(&mut self.0).get_mut(padding..);
        let parts =
            aligned.and_then(|all| all.split_at_mut_checked(count.checked_mul(size_of::<T>())?));
        let (head, rest) = parts.ok_or(Status::NplErrorBuffer)?;
        self.0 = rest;
        // SAFETY: `head` is aligned, long enough and ours alone, and any bytes are a `MaybeUninit`.
        Ok(unsafe { slice::from_raw_parts_mut(head.as_mut_ptr().cast(), count) })
    }

    pub(crate) fn filled<T: Copy>(
        &mut self,
        count: usize,
        value: T,
    ) -> Result<&'static mut [T], Status> {
        let slots = self.cut(count)?;
        slots.fill(MaybeUninit::new(value));
        // SAFETY: every slot has just been written.
        Ok(unsafe { slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), count) })
    }
}
