//! States a model of any kind, with a query, as a linear program.

mod network;
mod pose;
mod project;
mod stated;
mod translation;
mod vary;

pub(crate) use pose::as_program;
pub(super) use pose::{Posed, Purpose};
pub(crate) use stated::{stated_for_curve, stated_for_plan};
