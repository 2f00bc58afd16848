//! A home battery's controller, which follows a simulated week and prints a line for each hour.

#![no_std]
#![no_main]

mod controller;

use core::error::Error;
use core::fmt::{self, Write};

use cortex_m_semihosting::{debug, hio};

/// What build.rs exported.
mod battery {
    include!(concat!(env!("OUT_DIR"), "/battery.rs"));
}

/// Something that the desktop could do has gone wrong here.
struct Fault;

impl<E: Error> From<E> for Fault {
    fn from(_: E) -> Self {
        Self
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut MEMORY: battery::Memory = battery::Memory::EMPTY;
    let result = hio::hstdout().or(Err(Fault)).and_then(|mut out| {
        controller::follow_the_week(&mut out, MEMORY)?;
        Ok(report_stack(&mut out)?)
    });
    end(result.or(Err(())))
}

/// The stack is painted at reset, so what is still painted was never used.
fn report_stack(out: &mut dyn Write) -> fmt::Result {
    let used = cortex_m_stack::stack_size() - cortex_m_stack::stack_painted();
    writeln!(out, "peak stack: {used} bytes")
}

fn end(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    end(Err(()))
}
