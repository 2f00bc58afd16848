//! Reads `.npl` models, spreadsheets, DIMACS and MPS files, and gives their exact trade-off curves.
//!
//! ```
//! let text = "network
//! sources
//!   node | supply
//!   Well | 40
//! sinks
//!   node
//!   Town
//! branches
//!   from | to   | capacity | cost
//!   Well | Town | 30       | 0.1
//!   Well | Town |          | 0.25
//! ";
//! let reading = npl_dsl::read_from("water.npl", text.as_bytes(), &npl_dsl::Options::default());
//! let model = reading.model.ok_or_else(|| reading.diagnostics[0].clone())?;
//! let costs: Vec<String> = model.curve()?.points.iter().map(|point| point.objective.to_string()).collect();
//! assert_eq!(costs, ["0", "3", "5.5"]);
//! # Ok::<(), npl_dsl::Diagnostic>(())
//! ```
//!
//! This crate prints nothing: errors are [`Diagnostic`]s, with spans into the [`Sources`].

#![forbid(unsafe_code)]

mod address;
mod answer;
mod column;
mod diagnostic;
mod engine;
mod exact;
pub mod export;
mod formula;
mod grammar;
mod input;
mod limits;
mod model;
mod names;
mod query;
mod schema;
mod sheet;
mod source;
mod spelling;
mod syntax;

#[doc(hidden)]
pub mod network;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod project;
#[doc(hidden)]
pub mod transport;
#[doc(hidden)]
pub mod verify;

pub use answer::{Axes, Change, Curve, Event, Outcome, Point, Status};
pub use diagnostic::{Diagnostic, Label, Severity};
pub use exact::{Exact, NumberError};
pub use input::{Options, Reading, read_file, read_from};
pub use model::Model;
pub use schema::Kind;
pub use source::{SourceFile, Sources, Span};

/// What the `npl` command needs beyond the library's interface. Like everything
/// hidden from the documentation, it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::input::{Aligned, align, evaluate};
    pub use crate::model::Body;
    pub use crate::query::{At, Method, Query, Vary, Watcher};
}
