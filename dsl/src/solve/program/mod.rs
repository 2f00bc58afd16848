//! Parametric linear programming: a program's optimum, curve, map and trace, on core's simplex method.

mod changes;
mod curve;
mod elimination;
mod explain;
mod joiner;
mod lower;
mod map;
mod plan;
mod polygon;
mod region;
mod repair;
mod rounded;
mod session;
mod solve;
mod trace;
mod vertex;
mod walk;

pub(super) use curve::keeping;
pub use map::{Map, Region};
pub(super) use map::{has_map, map};
pub use plan::{ProgramPlan, Sensitivity};
pub use region::{Inequality, Neighbourhood};
pub(super) use session::with_session;
pub(crate) use solve::solve;
pub(super) use trace::trace;
pub use trace::{Trace, TraceLine, TraceStep};
