//! States a model of any kind, with a query, as a linear program.

mod network;
mod pose;
mod project;
mod translation;

pub(crate) use pose::as_program;
pub(super) use pose::{Posed, Purpose};
