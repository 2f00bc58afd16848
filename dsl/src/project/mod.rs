//! The `project` kind: its model, and its curve and schedules in the model's names.

mod after;
mod changes;
mod costs;
mod curve;
mod dual;
mod explain;
mod from_program;
mod lag;
mod model;
mod optimum;
mod order;
mod passes;
mod place;
mod read;
mod schedule;
mod solve;
#[cfg(test)]
mod tests;
pub mod trace;
mod walk;

pub use model::Project;
pub(crate) use model::{
    Activity, Crash, CrashLimit, CrashPrice, Due, Link, Moment, Origin, Stated, TimeCost,
};
pub(crate) use read::read;
pub use schedule::{Schedule, ScheduledActivity, ScheduledLink, Solution};
