//! Walks a project's time-cost curve by walking the cost curve of its dual (Fulkerson, 1961;
//! Kelley, 1961).
//!
//! The two curves are conjugate: a segment of the network's is a breakpoint of the
//! project's, and the network's ray is the shortest duration.

use super::problem::{Project, ProjectError, Rule};
use super::schedule::Schedule;
use super::storage::Storage;
use crate::network::{self, Direction, FastSizes, FastStorage, Stepper};
use crate::{Budget, Number};

/// A corner or an end of the time-cost curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breakpoint<N> {
    /// The project's duration, the paper's λ.
    pub duration: N,
    /// The cost of each unit of time saved from here to the next breakpoint, the
    /// paper's μ; `None` at the shortest duration.
    pub rate: Option<N>,
}

/// How a step ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Step<N> {
    /// The budget ran out. Call again to carry on.
    Paused,
    /// The schedule is at this breakpoint.
    Breakpoint(Breakpoint<N>),
    /// The last step reached the shortest duration.
    End,
    /// No schedule keeps every rule: see [`Scheduler::chain`].
    Infeasible,
}

/// A point of the curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal<N> {
    /// The cheapest schedule: nothing is paid for but what deadlines force.
    Normal,
    /// The cheapest schedule of the shortest duration.
    Shortest,
    /// The cheapest schedule that ends by this time.
    Duration(N),
    /// Every unit of time that costs at most this much is saved. With an overhead
    /// for a price, this is the schedule of least total cost.
    Price(N),
}

/// How the way to a goal ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome {
    /// The budget ran out. Call again to carry on.
    Paused,
    /// The schedule is optimal, and at the goal.
    Reached,
    /// The duration is impossible, as [`Scheduler::chain`] shows. The schedule is the shortest.
    TooShort,
    /// The goal needs a wider number format.
    OutOfRange,
    /// No schedule keeps every rule: see [`Scheduler::chain`].
    Infeasible,
}

/// Walks a project's time-cost curve, holding an optimal schedule for one point of it.
///
/// It pauses and resumes as a [`Stepper`] does.
#[derive(Debug)]
pub struct Scheduler<'a, N> {
    pub(super) project: Project<'a, N>,
    pub(super) stepper: Stepper<'a, N>,
    /// Whether the last call ended with a schedule.
    pub(super) settled: bool,
    /// Whether that call was a step to the shortest duration.
    pub(super) ended: bool,
}

impl<'a, N: Number> Scheduler<'a, N> {
    /// A scheduler with no schedule yet. This takes a pass over the activities and links.
    ///
    /// # Errors
    /// If the storage is smaller than [`Project::sizes`], or the numbers could overflow `N`.
    pub fn new(project: Project<'a, N>, storage: Storage<'a, N>) -> Result<Self, ProjectError> {
        let sizes = project.sizes();
        let shortage = ProjectError::Shortage(sizes);
        let branches = storage.branches.get_mut(..sizes.branches).ok_or(shortage)?;
        let network = project.dual(branches, storage.ends)?;
        Ok(Self {
            project,
            stepper: Stepper::new(network, storage.network).map_err(|_| shortage)?,
            settled: false,
            ended: false,
        })
    }

    /// Lends more memory, as [`Stepper::accelerate`] does for the network of
    /// [`Sizes::network`](super::Sizes::network).
    ///
    /// # Errors
    /// With the sizes needed, if the storage is too small.
    pub fn accelerate(&mut self, storage: FastStorage<'a, N>) -> Result<(), FastSizes> {
        self.stepper.accelerate(storage)
    }

    /// Moves to the next shorter breakpoint. The first step gives the normal schedule,
    /// and the first after a seek may give the breakpoint that was sought.
    pub fn step(&mut self, budget: &mut Budget) -> Step<N> {
        if self.ended {
            return Step::End;
        }
        self.settled = false;
        let (price, rate) = match self.stepper.step(Direction::Up, budget) {
            network::Step::Paused => return Step::Paused,
            network::Step::Segment(segment) => (segment.price, Some(segment.end)),
            network::Step::Ray(price) => (price, None),
            // The dual can always send nothing, and always has a ray.
            _ => return Step::Infeasible,
        };
        (self.settled, self.ended) = (true, rate.is_none());
        Step::Breakpoint(Breakpoint { duration: -price, rate })
    }

    /// Goes to a goal from wherever the schedule is. Of the optimal schedules there,
    /// it leaves the one in which everything starts and finishes earliest.
    pub fn seek(&mut self, goal: Goal<N>, budget: &mut Budget) -> Outcome {
        let dual_goal = match goal {
            Goal::Normal => network::Goal::Least,
            Goal::Shortest => network::Goal::Greatest,
            Goal::Duration(time) => {
                // No schedule is as long as the limit, and none is shorter than zero.
                let limit = network::Network::<N>::price_limit();
                network::Goal::Price(-time.min(limit).max(-N::DELTA))
            }
            Goal::Price(price) => network::Goal::Flow(price.max(N::ZERO)),
        };
        let outcome = match self.stepper.seek(dual_goal, budget) {
            network::Outcome::Paused => Outcome::Paused,
            network::Outcome::OutOfRange => Outcome::OutOfRange,
            network::Outcome::Infeasible | network::Outcome::Unbounded => Outcome::Infeasible,
            network::Outcome::Ray(_) if goal != Goal::Shortest => Outcome::TooShort,
            _ => Outcome::Reached,
        };
        self.settled = matches!(outcome, Outcome::Reached | Outcome::TooShort);
        self.ended = false;
        outcome
    }

    /// The schedule that the last step or seek arrived at, if it did.
    #[must_use]
    pub fn schedule(&self) -> Option<Schedule<'_, N>> {
        let plan = self.stepper.plan().filter(|_| self.settled)?;
        Some(Schedule { project: &self.project, plan })
    }

    /// After `Infeasible`: rules, each leading to the next and the last to the first,
    /// that cannot all hold. After `TooShort`, [`Goal::Shortest`] or the last breakpoint:
    /// the rules, from a release to the end, that allow no shorter duration.
    pub fn chain(&self) -> impl Iterator<Item = Rule> {
        let walk = self.stepper.cycle().or_else(|| self.stepper.ray());
        walk.into_iter().flatten().filter_map(|edge| self.project.rule(edge))
    }
}
