//! The bounded-variable revised simplex method, in floats, in filtered numbers and in fractions.
//!
//! [`Floating`] guesses a basis quickly, in `f64` with tolerances, and decides nothing. [`Simplex`] has no
//! tolerances. It finishes from the guess in [`Filtered`] numbers, which are rounded but know when they
//! cannot be trusted, or in fractions. This is the plan of Applegate, Cook, Dash and Espinoza's QSopt_ex,
//! with a filter to tell when longer floats are needed.
//!
//! # Signs
//!
//! Variables and constraints are both *items*, and a constraint's item is the slack that holds its
//! left-hand side: `-Ax + r = 0`. The objective is always minimized here. An item's *price* is its reduced
//! cost, which for a constraint is its dual value. A basis is optimal when each basic item is within its
//! bounds, and no other item has a price that makes it gain by moving.

mod certificate;
mod condition;
mod floating;
mod layer;
mod lifting;
mod lu;
mod meter;
mod number;
mod parametric;
mod pivoting;
mod ranging;
mod ratio;
mod sparse;
mod tableau;
mod tournament;

pub(super) use certificate::Certificate;
pub(super) use condition::Condition;
pub(super) use floating::Floating;
pub(super) use lifting::Lifting;
pub(crate) use meter::{Attempt, Interrupt, Meter};
pub(super) use number::{Double, Filtered, Number, Wide};
pub(super) use parametric::{Checkpoint, Direction, Place, Segment, Step};
pub(super) use pivoting::{Simplex, Verdict};
pub(super) use ranging::Range;
pub(super) use tableau::BasisStatus;
