//! What can be asked of a stepper, and what it answers.

use super::problem::Edge;

/// Which way along the curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// To more flow.
    Up,
    /// To less flow.
    Down,
}

/// A straight piece of the cost curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment<N> {
    /// The total flow before the step, the paper's μ.
    pub start: N,
    /// The total flow after it: less than `start` if the step was down.
    pub end: N,
    /// The cost of each unit between them, the paper's λ.
    pub price: N,
}

/// How a step ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Step<N> {
    /// The budget ran out. Call again to carry on.
    Paused,
    /// The plan moved along this segment, to the next breakpoint.
    Segment(Segment<N>),
    /// The plan is at the greatest flow, or the least, and did not move.
    End,
    /// From the plan's flow on, any amount more can be sent at this price, along
    /// [`Stepper::ray`](super::Stepper::ray). The plan did not move.
    Ray(N),
    /// No flow meets the mins: see [`Stepper::obstacle`](super::Stepper::obstacle).
    Infeasible,
    /// The cost has no lower bound: see [`Stepper::cycle`](super::Stepper::cycle).
    Unbounded,
}

/// A point of the curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal<N> {
    /// The least feasible flow.
    Least,
    /// The greatest flow.
    Greatest,
    /// This total flow.
    Flow(N),
    /// Every unit that costs less than this price, and no other that need not be
    /// sent. The plan's [`marginal_price`](super::Plan::marginal_price) is exactly this.
    Price(N),
}

/// How the way to a goal ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome<N> {
    /// The budget ran out. Call again to carry on.
    Paused,
    /// The plan is optimal, and at the goal.
    Reached,
    /// The flow asked for is off the curve. The plan is optimal, at the nearer end.
    End,
    /// The goal is infinitely far along a ray of this price. The plan is optimal,
    /// at the start of [`Stepper::ray`](super::Stepper::ray).
    Ray(N),
    /// The goal needs a wider number format: a price beyond
    /// [`Network::price_limit`](super::Network::price_limit), or a flow too far along a ray.
    OutOfRange,
    /// No flow meets the mins: see [`Stepper::obstacle`](super::Stepper::obstacle).
    Infeasible,
    /// The cost has no lower bound: see [`Stepper::cycle`](super::Stepper::cycle).
    Unbounded,
}

/// Where an edge's flow stands between its bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    /// At its min, and below its limit.
    Empty,
    /// Strictly between the two.
    Partial,
    /// At its capacity, supply or demand.
    Full,
}

/// An edge reaching or leaving one of its bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The edge.
    pub edge: Edge,
    /// Its fill before.
    pub was: Fill,
    /// Its fill after.
    pub now: Fill,
}
