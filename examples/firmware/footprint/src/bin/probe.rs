//! An image with the one entry of the library that `PROBE` names at build time, and no more.

#![no_std]
#![no_main]

use core::hint::{black_box, spin_loop};

#[cfg(feature = "allocator")]
extern crate alloc;

#[cortex_m_rt::entry]
fn main() -> ! {
    let probe = const { footprint::named(env!("PROBE")) };
    loop {
        probe();
    }
}

/// Its name is in the image exactly if something can panic.
#[inline(never)]
fn panic_is_reachable() {
    black_box(());
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    panic_is_reachable();
    loop {
        spin_loop();
    }
}
