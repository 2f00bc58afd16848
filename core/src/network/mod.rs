//! Least-cost flow in a network, against the total flow (§3).
//!
//! Describe the problem as a [`Network`], lend it some [`Storage`], and a
//! [`Stepper`] walks its cost curve one [`Segment`] at a time or goes to a
//! [`Goal`]. The [`check`] module proves any answer without the solver's help.
//!
//! ```
//! use npl_core::fixed::types::I16F16;
//! use npl_core::network::*;
//! use npl_core::{Budget, Limit::{Finite, Unlimited}};
//!
//! let number = I16F16::from_num::<i32>;
//! let (well, town) = (NodeId(0), NodeId(1));
//! let branches = [
//!     Branch::new(well, town, Finite(number(30)), number(2)),
//!     Branch::new(well, town, Unlimited, number(5)),
//! ];
//! let sources = [Source::new(well, Unlimited, number(0))];
//! let sinks = [Sink::new(town, Finite(number(50)))];
//! let network = Network::new(2, &branches, &sources, &sinks)?;
//!
//! const SIZES: Sizes = Sizes::of(2, 2, 1, 1);
//! let mut memory = FixedStorage::<I16F16, { SIZES.nodes }, { SIZES.edges }>::EMPTY;
//! let mut stepper = Stepper::new(network, memory.storage())?;
//!
//! let mut curve = Vec::new();
//! while let Step::Segment(segment) = stepper.step(Direction::Up, &mut Budget::unlimited()) {
//!     curve.push((segment.end, segment.price));
//! }
//! assert_eq!(curve, [(number(30), number(2)), (number(50), number(5))]);
//! assert_eq!(stepper.plan().map(|plan| plan.price(town)), Some(number(5)));
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```

mod bellman_ford;
mod builder;
pub mod check;
mod dijkstra;
mod direct;
mod evidence;
mod graph;
mod heap;
mod outcome;
mod plan;
mod prepare;
mod problem;
mod range;
mod scaling;
mod seek;
mod shortest_paths;
mod simplex;
mod stepper;
mod storage;
pub(crate) mod table;
mod total;
mod track;

pub use builder::Builder;
pub use direct::Method;
pub use evidence::{Crossing, Cut, Walk};
pub use outcome::{Change, Direction, Fill, Goal, Outcome, Segment, Step};
pub use plan::Plan;
pub use problem::{
    Branch, BranchId, Edge, Network, NetworkError, NodeId, Sink, SinkId, Source, SourceId,
};
pub use scaling::ScalingSlot;
pub use simplex::{FastSizes, FastStorage, LabelSlot, NearSlot, StemSlot};
pub use stepper::Stepper;
pub use storage::{
    ArcSlot, EdgeSlot, FixedStorage, FixedStorageWithMins, NodeSlot, Shortage, Sizes, Storage,
};
pub use total::Total;
pub(crate) use track::EdgeState;
