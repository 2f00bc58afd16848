//! Takes the address of each solver's functions, so that they are linked whole,
//! with no argument known to the optimizer.
//!
//! These probes are there to be measured and searched, and are never run.

#![no_std]

mod horizon;
mod network;
mod paper;
mod program;
mod project;

use core::hint::black_box;

use npl_core::Number;
use npl_core::fixed::types::{I16F16, I32F32, I64F64};

/// Makes the linker keep these functions.
macro_rules! hold {
    ($($function:expr),* $(,)?) => {
        $(core::hint::black_box($function as *const ());)*
    };
}
use hold;

/// Makes the compiler work a value out.
fn keep<T>(value: T) {
    black_box(value);
}

/// The probe of a name. It is inline so that an image compiles only its own.
///
/// # Panics
/// If there is none.
#[inline]
pub const fn named(name: &str) -> fn() {
    match name.as_bytes() {
        b"empty" => || keep(()),
        b"tracking" => network::tracking::<I16F16>,
        b"network" => network::stepper::<I16F16>,
        b"paper" => paper::solver::<I16F16>,
        b"project" => project::scheduler::<I16F16>,
        b"program" => program::solver::<I16F16>,
        b"program-64" => program::solver::<I32F32>,
        b"horizon" => horizon::of_network::<I16F16>,
        b"gains" => horizon::with_gains::<I16F16>,
        b"everything" => all_widths,
        // Faults, to show that they are caught.
        b"panic" => || keep(black_box([0u8; 4])[black_box(0usize)]),
        b"float" => || keep(black_box(1.0f32) * black_box(2.0)),
        _ => panic!("there is no such probe"),
    }
}

/// Every solver and checker in every width.
#[inline]
fn all_widths() {
    everything::<I16F16>();
    everything::<I32F32>();
    everything::<I64F64>();
}

fn everything<N: Number>() {
    network::whole::<N>();
    paper::whole::<N>();
    project::whole::<N>();
    program::whole::<N>();
    horizon::of_network::<N>();
    horizon::with_gains::<N>();
    horizon::of_program::<N>();
}
