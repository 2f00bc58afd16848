//! Queries and answers: lowering to core, translation between kinds, and one folder for each kind.
//! It uses `base`, `language` and `model`.

mod answer;
pub(crate) mod by_program;
mod dispatch;
pub(crate) mod engine;
pub mod network;
pub mod program;
pub mod project;
mod query;
pub(crate) mod translate;

pub use answer::{Axes, Change, Curve, Event, Outcome, Point, Status};
pub use query::{At, Method, Query, Vary, Watcher};
pub(crate) use query::{SLICE, usage};
