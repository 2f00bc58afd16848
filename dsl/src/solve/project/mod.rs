//! The time-cost trade-off (crashing) of a project: its curve, schedules and traces in the model's names.

pub(super) mod changes;
pub(super) mod crashing;
pub(super) mod curve;
mod dual;
mod explain;
pub(super) mod optimum;
pub(super) mod passes;
pub(super) mod position;
mod schedule;
mod solve;
#[cfg(test)]
mod tests;
pub mod trace;

pub use schedule::{Schedule, ScheduledActivity, ScheduledLink};
