//! Runs core's network solvers on exact numbers: scale to whole numbers, solve, scale back.

mod lower;
mod paper;
pub(crate) mod parametric;
mod run;
mod scale;
mod sifting;
mod stepper;
mod tree;
mod walker;

pub(crate) use lower::{Problem, Scales, Whole};
pub(crate) use paper::Solver;
pub(crate) use run::{Arrival, Halt, Run, Stride, paper_method, with_run};
pub(crate) use scale::Rounding;
pub(crate) use sifting::Sieve;

use npl_core::Budget;
use npl_core::network::{Change, Crossing, Direction, Edge, Goal, NodeId, Outcome, Step};

/// The numbers have no common denominator that leaves them within the engine's whole numbers.
pub(crate) struct TooWide;

/// A segment's end and price, which is all that its reader does not know already.
pub(crate) type Reach = (i128, i128);

/// A solver of any number width, seen through whole numbers, so that what drives it is compiled once.
/// Each method is that of core's `Stepper` or `Plan`; the readers need a plan to be in hand.
trait Engine {
    /// `Ok` for a segment, else the step as it ended.
    fn step(
        &mut self,
        direction: Direction,
        budget: &mut Budget,
        changes: &mut Vec<Change>,
    ) -> Result<Reach, Step<i128>>;
    fn seek(&mut self, goal: Goal<i128>, budget: &mut Budget) -> Outcome<i128>;
    fn total_flow(&self) -> i128;
    fn flow(&self, edge: Edge) -> i128;
    fn price(&self, node: NodeId) -> i128;
    fn marginal_price(&self) -> i128;
    fn obstacle(&self) -> Vec<(Edge, Crossing)>;
    /// The cycle after `Unbounded`, or the path after `Ray`.
    fn walk(&self) -> Vec<Edge>;
    fn steps(&self) -> u64;
}
