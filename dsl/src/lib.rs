//! Exact trade-off curves of minimum-cost flow and transportation problems, of projects under the
//! critical path method, and of parametric linear programs.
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
//! use npl_dsl::{Options, Query};
//!
//! let model = npl_dsl::read_from("water.npl", text.as_bytes(), &Options::default()).into_result()?;
//! let costs: Vec<String> = model.curve()?.points.iter().map(|point| point.objective.to_string()).collect();
//! assert_eq!(costs, ["0", "3", "5.5"]);
//!
//! let query = Query::new().at("flow", 35);
//! let solution = model.solve(&query)?;
//! assert_eq!(model.verify(&query, &solution)?.tolerance, None);
//! # Ok::<(), npl_dsl::Diagnostic>(())
//! ```
//!
//! A [`Model`] comes from [`read_file`], [`read_from`] or a [`ModelBuilder`], and answers a [`Query`].
//! This crate prints nothing: errors are [`Diagnostic`]s, with spans into the [`Sources`].

#![forbid(unsafe_code)]

mod base;
pub mod editor;
pub mod export;
mod input;
mod language;
mod model;
mod solve;
mod verify;

pub use base::{
    Control, Diagnostic, DiagnosticCode, Exact, Family, Label, Mention, NumberError, Severity,
    SourceFile, Sources, Span, Text,
};
pub use input::{
    Aligned, ModelBuilder, Options, Reading, TableCell, align_file, align_from, evaluate,
    read_file, read_from,
};
pub use language::schema::Kind;
pub use model::{Count, Model};
pub use solve::{
    At, Axes, Change, Curve, Event, Method, Outcome, Plan, Point, PriceRange, Query, Shown,
    Solution, Status, Trace,
};
pub use verify::{Proof, Saved};

/// Minimum-cost flow and transportation problems: their plans and traces, and models from arrays.
pub mod network {
    pub use crate::input::{Numbers, read_graph, read_matrix};
    pub use crate::model::transport::Transport;
    pub use crate::solve::network::{
        Bound, BranchFlow, Inequality, NetworkPlan, NodePrice, Output, Outputs, Stock,
        TerminalFlow, trace,
    };
}

/// Schedules and traces of projects: the critical path method, with crashing.
pub mod project {
    pub use crate::solve::project::{Schedule, ScheduledActivity, ScheduledLink, trace};
}

/// Optima, maps and traces of linear programs.
pub mod program {
    pub use crate::solve::program::{
        Inequality, Linear, Map, MapAxes, MultiparametricStep, Neighbourhood, ProgramPlan, Rates,
        Region, Sensitivity, ThetaLimit, Trace, TraceLine, TraceStep,
    };
}
