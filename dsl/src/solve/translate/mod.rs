//! States a model of any kind, with a query, as a linear program.

mod map;
mod network;
mod pose;
mod project;
mod translation;

pub(super) use map::Mapped;
pub(super) use network::{Number, demand_premise, locate, two_way_premises};
pub(crate) use pose::as_program;
pub(super) use pose::{Posed, Purpose};
pub(super) use translation::{Moving, narrow};
