//! Exact trade-off curves by Kurata's primal-dual parametric method, with no
//! operating system, allocator or floating point.
//!
//! The caller owns all memory, and every solver takes a [`Budget`] of work, so
//! the same code serves a desktop and a microcontroller.

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(
    not(test),
    deny(
        clippy::float_arithmetic,
        clippy::indexing_slicing,
        clippy::panic,
        clippy::unwrap_used,
        clippy::expect_used,
        clippy::unreachable
    )
)]

mod budget;
pub mod horizon;
pub mod network;
mod number;
pub mod paper;
pub mod program;
pub mod project;

pub use budget::Budget;
pub use fixed;
pub use number::{Limit, Number};
