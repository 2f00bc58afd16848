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

mod base;
pub mod export;
mod input;
mod language;
mod model;
mod solve;
pub mod verify;

pub use base::{Diagnostic, Exact, Label, NumberError, Severity, SourceFile, Sources, Span};
pub use input::{Options, Reading, read_file, read_from};
pub use language::schema::Kind;
pub use model::Model;
pub use solve::{Axes, Change, Curve, Event, Outcome, Point, Status};

#[doc(hidden)]
pub mod network {
    pub use crate::model::network::Network;
    pub use crate::solve::network::*;
}
#[doc(hidden)]
pub mod program {
    pub use crate::model::program::Program;
    pub use crate::solve::by_program::{Answer, answer};
    pub use crate::solve::program::*;
}
#[doc(hidden)]
pub mod project {
    pub use crate::model::project::Project;
    pub use crate::solve::project::*;
}
#[doc(hidden)]
pub mod transport {
    pub use crate::model::transport::Transport;
}

/// What the `npl` command needs beyond the library's interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::input::{Aligned, align, evaluate};
    pub use crate::model::Body;
    pub use crate::solve::{At, Method, Query, Vary, Watcher};
}
