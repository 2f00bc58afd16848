//! Joins the steps of one of the paper's methods into segments, and takes them to goals.

use npl_core::Budget;
use npl_core::Limit::{Finite, Unlimited};
use npl_core::fixed::types::I128F0;
use npl_core::network::{Change, Direction, Edge, Goal, Outcome, Step};
use npl_core::paper::{Place, Proposal};

use super::Reach;
use super::lower::Whole;
use super::paper::Solver;

/// What is being done, and how far it has come.
#[derive(Clone, Copy)]
enum Task {
    None,
    /// With the flow at which the segment began, and its price once that is known.
    Step(Direction, i128, Option<i128>, Leg),
    Seek(Goal<i128>, Leg),
}

#[derive(Clone, Copy)]
enum Leg {
    /// Down to a goal that lies below.
    Descend,
    Advance,
    /// A method may use up limited paths at the ray's price before it finds the ray.
    /// This takes them back.
    Retreat(i128),
    /// With the ray's price, if that is where the way ended.
    Price(Option<i128>),
}

/// Each method answers `None` or `Paused` when its budget is spent, and carries on when asked again.
pub(super) struct Walker<'a> {
    pub(super) solver: Solver<'a>,
    /// The path of the last ray found.
    pub(super) ray: Vec<Edge>,
    task: Task,
}

impl<'a> Walker<'a> {
    pub(super) fn new(solver: Solver<'a>) -> Self {
        Self { solver, ray: Vec::new(), task: Task::None }
    }

    fn flow(&self) -> i128 {
        self.solver.total_flow().widen()
    }

    /// Sends flow until the total is `until`, or a price is not wanted. Gives the price of a wanted ray.
    fn go(
        &mut self,
        direction: Direction,
        until: Option<i128>,
        mut wanted: impl FnMut(i128) -> bool,
        budget: &mut Budget,
        changes: &mut dyn FnMut(Change),
    ) -> Option<Option<i128>> {
        loop {
            let left = until.map(|until| match direction {
                Direction::Up => until - self.flow(),
                Direction::Down => self.flow() - until,
            });
            if left.is_some_and(|left| left <= 0) {
                return Some(None);
            }
            let most = left.map_or(Unlimited, |left| Finite(I128F0::from_bits(left)));
            match self.solver.propose(direction, most, budget) {
                Proposal::Paused => return None,
                Proposal::Send { price, .. } if wanted(price.widen()) => {}
                Proposal::Raise(_) => {}
                Proposal::Ray(price) if wanted(price.widen()) => {
                    self.ray = self.solver.path(Place::Origin).map(|it| it.edge).collect();
                    return Some(Some(price.widen()));
                }
                Proposal::OutOfRange => unreachable!("the scales leave room in 128 bits"),
                _ => return Some(None),
            }
            self.solver.accept_watching(&mut *changes);
        }
    }

    fn retreat(&mut self, floor: Option<i128>, least: i128, budget: &mut Budget) -> Option<()> {
        let wanted = |price| price >= least;
        self.go(Direction::Down, floor, wanted, budget, &mut drop).map(drop)
    }

    fn find_prices(&mut self, price: Option<i128>, budget: &mut Budget) -> Option<()> {
        self.solver
            .find_prices(price.map(I128F0::from_bits), budget)
            .then(|| self.task = Task::None)
    }

    pub(super) fn step(
        &mut self,
        direction: Direction,
        budget: &mut Budget,
        changes: &mut Vec<Change>,
    ) -> Result<Reach, Step<i128>> {
        let (start, mut price, mut leg) = match self.task {
            Task::Step(same, start, price, leg) if same == direction => (start, price, leg),
            _ => (self.flow(), None, Leg::Advance),
        };
        loop {
            let next = match leg {
                Leg::Descend | Leg::Advance => {
                    let wanted = |next| *price.get_or_insert(next) == next;
                    let mut record = |change| changes.push(change);
                    self.go(direction, None, wanted, budget, &mut record)
                        .map(|ray| ray.map_or(Leg::Price(None), Leg::Retreat))
                }
                Leg::Retreat(ray) => {
                    changes.clear();
                    self.retreat(Some(start), ray, budget).map(|()| Leg::Price(Some(ray)))
                }
                Leg::Price(ray) => match (self.find_prices(price, budget), ray, price) {
                    (None, ..) => None,
                    (_, Some(ray), _) => return Err(Step::Ray(ray)),
                    (_, _, Some(price)) => return Ok((self.flow(), price)),
                    _ => return Err(Step::End),
                },
            };
            self.task = Task::Step(direction, start, price, leg);
            leg = next.ok_or(Step::Paused)?;
        }
    }

    pub(super) fn seek(&mut self, goal: Goal<i128>, budget: &mut Budget) -> Option<Outcome<i128>> {
        let (flow, price) = match goal {
            Goal::Least => (Some(0), None),
            Goal::Greatest => (None, None),
            Goal::Flow(flow) => (Some(flow.max(0)), None),
            Goal::Price(price) => (None, Some(price)),
        };
        let mut leg = match self.task {
            Task::Seek(same, leg) if same == goal => leg,
            _ if goal == Goal::Greatest || self.flow() == 0 => Leg::Advance,
            _ => Leg::Descend,
        };
        loop {
            self.task = Task::Seek(goal, leg);
            leg = match leg {
                Leg::Descend => {
                    self.retreat(flow, price.unwrap_or(i128::MIN), budget)?;
                    Leg::Advance
                }
                Leg::Advance => {
                    let wanted = |next| price.is_none_or(|price| next < price);
                    let ray = self.go(Direction::Up, flow, wanted, budget, &mut drop)?;
                    ray.map_or(Leg::Price(None), Leg::Retreat)
                }
                Leg::Retreat(ray) => {
                    self.retreat(None, ray, budget)?;
                    Leg::Price(Some(ray))
                }
                Leg::Price(ray) => {
                    self.find_prices(price.filter(|_| ray.is_none()), budget)?;
                    return Some(match (goal, ray) {
                        (_, Some(ray)) => Outcome::Ray(ray),
                        (Goal::Flow(flow), _) if flow != self.flow() => Outcome::End,
                        _ => Outcome::Reached,
                    });
                }
            };
        }
    }
}
