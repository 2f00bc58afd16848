//! States a model of any kind, with a query, as a linear program.

mod map;
mod network;
mod pose;
mod project;
mod translation;

pub(crate) use map::Mapped;
pub(super) use network::{Number, demand_premise, locate, two_way_premises};
pub(super) use pose::{Posed, Purpose};
pub(crate) use pose::{as_program, with_let_as_parameter};
pub(super) use translation::{Moving, narrow};
