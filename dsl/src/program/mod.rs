//! The `program` kind, and every other kind by way of it: `--vary` and the general methods.

mod affine;
mod changes;
mod curve;
mod elimination;
mod explain;
mod from_network;
mod from_project;
mod joiner;
mod lower;
mod map;
mod model;
mod native;
mod polygon;
mod pose;
mod read;
mod region;
mod session;
mod solve;
mod stated;
mod trace;
mod translation;
mod vary;
mod vertex;
mod walk;

pub(crate) use affine::{Affine, in_formula, written_sum};
pub(crate) use curve::{axes, curve};
pub use map::{Map, Region, has_map, map};
pub use model::Program;
pub(crate) use model::{Item, Parameter, Role, Rule};
pub use native::{Answer, answer};
pub(crate) use pose::as_program;
pub(crate) use read::read;
pub use region::{Inequality, Neighbourhood};
pub use solve::{Line, Plan, Solution, solve};
pub(crate) use stated::{stated_for_curve, stated_for_plan};
pub use trace::{Trace, TraceLine, TraceStep, trace};
