//! A dispatch controller that follows a day, then a model of each other kind.
//!
//! Each result is one line. What stands before its `|` must be what the desktop finds.

#![no_std]
#![no_main]

mod controller;
mod curves;

use core::error::Error;
use core::fmt::{self, Write};

use cortex_m_semihosting::{debug, hio};

/// The module that build.rs wrote for a model.
macro_rules! exported {
    ($($name:ident),*) => {$(
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}
exported!(grid, table, hitchcock, shed, mix);

/// Something that the desktop could do has gone wrong here.
struct Fault;

impl<E: Error> From<E> for Fault {
    fn from(_: E) -> Self {
        Self
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut GRID: grid::Memory = grid::Memory::EMPTY;
    let result = hio::hstdout().or(Err(Fault)).and_then(|mut out| {
        controller::follow_the_day(&mut out, GRID)?;
        curves::look_up(&mut out)?;
        curves::transport(&mut out)?;
        curves::project(&mut out)?;
        curves::program(&mut out)?;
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
