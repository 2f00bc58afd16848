//! Going to a chosen point of the curve.

use super::dijkstra::Dijkstra;
use super::outcome::{Direction, Goal, Outcome};
use super::prepare::Phase;
use super::range::Range;
use super::stepper::{Stepper, Task};
use crate::budget::Paused;
use crate::{Budget, Number};

/// The public method that is going to a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Caller {
    Seek,
    Track,
    Step,
}

/// The part of the way to a goal that comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leg<N> {
    Down,
    Up,
    Prices(Outcome<N>),
    RayPath(N),
    Done(Outcome<N>),
}

impl<N> Leg<N> {
    pub(crate) fn has_arrived(&self) -> bool {
        !matches!(self, Self::Down | Self::Up)
    }
}

impl<N: Number> Stepper<'_, N> {
    /// Goes to a goal from wherever the plan is, and leaves natural prices
    /// (see [`Plan::price`](super::Plan::price)).
    pub fn seek(&mut self, goal: Goal<N>, budget: &mut Budget) -> Outcome<N> {
        self.try_seek(goal, Caller::Seek, budget).unwrap_or(Outcome::Paused)
    }

    /// Like [`seek`](Self::seek), but stops as soon as the flows are optimal, which
    /// after a small change is much sooner. The prices prove that, and need not be natural.
    pub fn track(&mut self, goal: Goal<N>, budget: &mut Budget) -> Outcome<N> {
        self.try_seek(goal, Caller::Track, budget).unwrap_or(Outcome::Paused)
    }

    pub(crate) fn try_seek(
        &mut self,
        goal: Goal<N>,
        caller: Caller,
        budget: &mut Budget,
    ) -> Result<Outcome<N>, Paused> {
        let mut leg = match self.task {
            Task::Seek(same, alike, leg) if (same, alike) == (goal, caller) => leg,
            _ => {
                self.begin(Task::Seek(goal, caller, Leg::Down));
                Leg::Down
            }
        };
        if let Some(direct) = &self.direct {
            (direct.run)(self, goal, budget)?;
        }
        self.prepare(budget)?;
        match self.phase {
            Phase::Infeasible { .. } => return Ok(Outcome::Infeasible),
            Phase::Unbounded(_) => return Ok(Outcome::Unbounded),
            _ => {}
        }
        loop {
            leg = match leg {
                Leg::Down | Leg::Up if !self.is_in_range(goal, budget)? => {
                    return Ok(Outcome::OutOfRange);
                }
                Leg::Down => self.descend(goal, budget).map(|()| Leg::Up)?,
                Leg::Up => Leg::Prices(self.ascend(goal, budget)?),
                Leg::Prices(outcome) => self.find_natural_prices(goal, caller, outcome, budget)?,
                Leg::RayPath(price) => {
                    self.run_dijkstra(Dijkstra::ray, budget)?;
                    self.graph.link_walk(self.graph.destination());
                    Leg::Done(Outcome::Ray(price))
                }
                Leg::Done(outcome) => return Ok(outcome),
            };
            self.placed |= leg.has_arrived();
            self.task = Task::Seek(goal, caller, leg);
        }
    }

    /// Whether the goal fits the format. Finds the ray if the goal may lie along it.
    fn is_in_range(&mut self, goal: Goal<N>, budget: &mut Budget) -> Result<bool, Paused> {
        Ok(match goal {
            Goal::Least => true,
            Goal::Greatest => self.find_ray(budget).map(|_| true)?,
            Goal::Flow(flow) => {
                flow <= self.network.range.flow_limit() || self.find_ray(budget)?.is_none()
            }
            Goal::Price(price) => {
                self.find_ray(budget)?;
                price.saturating_abs() <= Range::<N>::price_limit()
            }
        })
    }

    /// The flow to stop at, and the price of the first unit that is not wanted.
    pub(crate) fn bounds(&self, goal: Goal<N>) -> (Option<N>, Option<N>) {
        let ray = self.ray.flatten();
        match goal {
            Goal::Least => (Some(N::ZERO), None),
            Goal::Flow(flow) => (Some(flow.max(N::ZERO)), None),
            Goal::Greatest => (None, ray),
            Goal::Price(price) => (None, Some(ray.map_or(price, |ray| ray.min(price)))),
        }
    }

    fn descend(&mut self, goal: Goal<N>, budget: &mut Budget) -> Result<(), Paused> {
        let (flow, price) = self.bounds(goal);
        let floor = flow.or(price.map(|_| N::ZERO)).unwrap_or(N::MAX);
        while self.flow > floor {
            let most = self.flow - floor;
            if self.shift(Direction::Down, price, most, budget, &mut |_, _, _| {})?.is_none() {
                break;
            }
        }
        Ok(())
    }

    fn ascend(&mut self, goal: Goal<N>, budget: &mut Budget) -> Result<Outcome<N>, Paused> {
        let (flow, price) = self.bounds(goal);
        let ceiling = flow.unwrap_or(N::MAX);
        let last_price = price.map(|price| price - N::DELTA);
        while self.flow < ceiling {
            let most = ceiling - self.flow;
            if self.shift(Direction::Up, last_price, most, budget, &mut |_, _, _| {})?.is_none() {
                break;
            }
        }
        Ok(match (goal, self.ray.flatten()) {
            (Goal::Flow(flow), _) if flow != self.flow => Outcome::End,
            (Goal::Greatest, Some(ray)) => Outcome::Ray(ray),
            (Goal::Price(price), Some(ray)) if price > ray => Outcome::Ray(ray),
            _ => Outcome::Reached,
        })
    }

    fn find_natural_prices(
        &mut self,
        goal: Goal<N>,
        caller: Caller,
        outcome: Outcome<N>,
        budget: &mut Budget,
    ) -> Result<Leg<N>, Paused> {
        let price = match (goal, outcome) {
            (Goal::Price(price), Outcome::Reached) => Some(price),
            _ => None,
        };
        if caller != Caller::Track || price.is_some() {
            self.run_dijkstra(|graph| Dijkstra::prices(graph, price), budget)?;
        }
        Ok(if let Outcome::Ray(price) = outcome { Leg::RayPath(price) } else { Leg::Done(outcome) })
    }
}
