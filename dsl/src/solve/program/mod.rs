//! Parametric linear programming: a program's optimum, curve, map and trace.

mod changes;
mod curve;
mod explain;
mod joiner;
mod map;
mod multiparametric_step;
mod path;
mod plan;
mod region;
mod session;
mod simplex;
mod solve;
mod trace;

pub(super) use curve::keeping;
pub use map::{Linear, Map, MapAxes, Region};
pub(super) use multiparametric_step::multiparametric_step;
pub use multiparametric_step::{MultiparametricStep, Rates, ThetaLimit};
pub use plan::{ProgramPlan, Sensitivity};
pub use region::{Inequality, Neighbourhood};
pub(super) use session::{Exactness, Session};
pub(crate) use solve::solve;
pub(super) use trace::trace;
pub use trace::{Trace, TraceLine, TraceStep};
