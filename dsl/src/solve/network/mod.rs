//! Minimum-cost flow: a network's curve, plans and traces in the model's names.

mod curve;
mod explain;
mod outputs;
mod plan;
mod rows;
mod sifted;
mod solve;
mod supply;
pub mod trace;

pub use outputs::{Bound, Inequality, Output, Outputs};
pub use plan::NetworkPlan;
pub use rows::{BranchFlow, NodePrice, Stock, TerminalFlow};
