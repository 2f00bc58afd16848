//! The least cost of a project, against its duration (§4).
//!
//! Describe the activities and their links as a [`Project`], lend it some
//! [`Storage`], and a [`Scheduler`] walks its time-cost curve one [`Breakpoint`]
//! at a time or goes to a [`Goal`]. The [`check`] module proves any schedule
//! without the solver's help.
//!
//! ```
//! use npl_core::Budget;
//! use npl_core::fixed::types::I16F16;
//! use npl_core::project::*;
//!
//! const fn number(whole: i32) -> I16F16 {
//!     I16F16::from_bits(whole << 16)
//! }
//! const BASE: ActivityId = ActivityId(0);
//! const WALLS: ActivityId = ActivityId(1);
//! static ACTIVITIES: [Activity<'_, I16F16>; 2] = [
//!     Activity::new(number(4), &[Crash::new(number(2), number(150))]),
//!     Activity::new(number(6), &[Crash::new(number(4), number(100))]),
//! ];
//! static LINKS: [Link<I16F16>; 1] = [Link::after(BASE, WALLS)];
//! let project = Project::new(&ACTIVITIES, &LINKS, 0)?;
//!
//! const SIZES: Sizes = Sizes::of(2, 2, 1, 0);
//! let mut memory = FixedStorage::<I16F16, { SIZES.network.nodes }, { SIZES.network.edges }>::EMPTY;
//! let mut scheduler = Scheduler::new(project, memory.storage())?;
//!
//! let mut curve = Vec::new();
//! while let Step::Breakpoint(point) = scheduler.step(&mut Budget::unlimited()) {
//!     curve.push((point.duration, point.rate));
//! }
//! let [ten, eight, six] = [10, 8, 6].map(number);
//! assert_eq!(curve, [(ten, Some(number(100))), (eight, Some(number(150))), (six, None)]);
//!
//! let goal = Goal::Duration(number(9));
//! assert_eq!(scheduler.seek(goal, &mut Budget::unlimited()), Outcome::Reached);
//! assert_eq!(scheduler.schedule().map(|it| it.duration_of(WALLS)), Some(number(5)));
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```

pub mod check;
mod dual;
mod problem;
mod schedule;
mod scheduler;
mod storage;
mod track;

pub use problem::{
    Activity, ActivityId, Crash, EventId, Link, LinkId, Moment, Project, ProjectError, Rule,
};
pub use schedule::Schedule;
pub use scheduler::{Breakpoint, Goal, Outcome, Scheduler, Step};
pub use storage::{EndSlot, FixedStorage, Sizes, Storage};
