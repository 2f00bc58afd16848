//! A C interface to `npl_core`. `include/npl.h` is generated from this crate.
//!
//! Every function checks what can be checked: null pointers, sizes, indices and
//! codes. What is left to the caller stands under each function's "Safety".

#![cfg_attr(target_os = "none", no_std)]

mod buffer;
mod horizon;
mod network;
mod number;
mod program;
mod project;
mod status;
mod twin;

/// No call can reach this, so the linker drops it.
#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
