//! Queries and answers: lowering to core, translation between kinds, and one folder for each kind.
//! It uses `base`, `language` and `model`.

mod answer;
mod bound_event;
mod by_program;
mod dispatch;
pub(crate) mod engine;
mod memory;
pub(crate) mod network;
mod profits;
pub(crate) mod program;
pub(crate) mod project;
mod query;
mod show;
mod theta_matrix;
pub(crate) mod translate;
mod varied;

pub use answer::{Axes, Change, Curve, Event, Outcome, Point, PriceRange, Solution, Status};
pub use dispatch::{Plan, Trace};
pub(crate) use memory::Workload;
pub use query::{At, Method, Query};
pub(crate) use query::{SLICE, Watcher};
pub use show::Shown;
