//! General programs, in I16F16 and in I32F32.

mod model;
mod solver;

pub(crate) use model::{Bits, Dependency, Program};
