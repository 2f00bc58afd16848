//! Reading C's arrays in place as core's, so that they can stay in flash.

use core::slice;

use crate::status::Status;

/// A type that can be read as one of core's.
///
/// # Safety
/// The two have one layout, and every value that `is_valid` is a valid `Core`.
pub(crate) unsafe trait Twin {
    type Core;
    fn is_valid(&self) -> bool;
}

/// Pairs two types whose fields have the same names. The test must pass only valid tags of enums.
macro_rules! twin {
    ($ours:ty as $core:ty: $($field:ident),*; |$it:pat_param| $is_valid:expr) => {
        const _: () = {
            assert!(size_of::<$ours>() == size_of::<$core>());
            assert!(align_of::<$ours>() == align_of::<$core>());
            $(assert!(core::mem::offset_of!($ours, $field) == core::mem::offset_of!($core, $field));)*
        };

        // SAFETY: the fields are at the same places, and are plain integers or `repr(u32)` enums of them.
        unsafe impl $crate::twin::Twin for $ours {
            type Core = $core;
            fn is_valid(&self) -> bool {
                let $it = self;
                $is_valid
            }
        }
    };
}
pub(crate) use twin;

/// # Safety
/// Unless it is null, `items` points at `count` of them, which stay as they are for `'a`.
pub(crate) unsafe fn array<'a, T>(items: *const T, count: u32) -> Result<&'a [T], Status> {
    if count == 0 {
        return Ok(&[]);
    }
    if items.is_null() || !items.is_aligned() {
        return Err(Status::NplErrorArgument);
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { slice::from_raw_parts(items, count as usize) })
}

/// # Safety
/// As for [`array`].
pub(crate) unsafe fn borrow<'a, T: Twin>(
    items: *const T,
    count: u32,
) -> Result<&'a [T::Core], Status> {
    // SAFETY: the caller's promise.
    if !unsafe { array(items, count) }?.iter().all(T::is_valid) {
        return Err(Status::NplErrorArgument);
    }
    // SAFETY: as above, and the values are those that `Twin` asks for.
    unsafe { array(items.cast(), count) }
}
