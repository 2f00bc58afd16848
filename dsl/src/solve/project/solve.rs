//! One schedule: at a duration, a budget, a price of time, or the least total.

use npl_core::network::Goal;

use super::Schedule;
use super::crashing::Crashing;
use super::dual::{Dual, Rule};
use super::explain::halted;
use super::passes::Passes;
use super::position::{Criterion, Position};
use crate::base::{Diagnostic, Exact};
use crate::model::project::Project;
use crate::solve::engine::{Halt, Problem, Run, TooWide, with_run};
use crate::solve::{Outcome, Query, Solution, Watcher};

/// A price of time with more bits would only widen the numbers, so the dual is not taken to it.
const PRICE_BITS: usize = 64;

struct Search<'a, 'q> {
    dual: Dual<'a>,
    passes: Passes<'a>,
    target: Criterion<'q>,
}

/// A place, and the durations of the normal plan.
type Located = (Position, Vec<Exact>);

impl Project {
    /// Whether the network engine can take the project's numbers with no rounding.
    pub(crate) fn ensure_exact(&self) -> Result<(), TooWide> {
        Problem::of(&Dual::whole(self).graph).ensure_exact()
    }

    /// The schedule that the query asks for.
    pub(crate) fn solve(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
    ) -> Result<Solution<Schedule<'_>>, Diagnostic> {
        let (target, method) = (self.target(query)?, query.method);
        let passes = Passes::new(self);
        if let Some(outcome) = self.missed_deadline(&passes) {
            return Ok(Solution { outcome, plan: None });
        }
        let search = Search { dual: Dual::reduced(self, &passes), passes, target };
        let mut problem = Problem::of(&search.dual.graph);
        problem.flows = search.prices_of_time().into_iter().flatten().collect();
        let first = with_run(&problem, method, watcher, |run| match search.locate(run) {
            // A duration between two of the scale's whole numbers needs a finer scale.
            Ok(place) if !is_on_scale(&place.0.duration, run) => {
                Err((place, run.complete(Outcome::optimal()).steps))
            }
            place => Ok(search.solution(place, run)),
        })?;
        let mut solution = first.or_else(|(place, steps)| {
            problem.prices.push(place.0.duration.clone());
            let mut solution =
                with_run(&problem, method, watcher, |run| search.solution(Ok(place), run))?;
            solution.outcome.steps += steps;
            Ok::<_, Diagnostic>(solution)
        })?;
        if let Some(schedule) = &mut solution.plan {
            schedule.is_best = query.at.is_empty() && self.least_total().is_some();
        }
        Ok(solution)
    }
}

fn is_on_scale(duration: &Exact, run: &Run<'_>) -> bool {
    let scale = &run.scales.price;
    scale.rounds || duration.checked_div(&scale.unit).is_some_and(|units| units.is_whole())
}

impl<'a> Search<'a, '_> {
    /// The target's price of a unit of time before the due date, and after it.
    fn prices_of_time(&self) -> [Option<Exact>; 2] {
        let Criterion::Price(price, due) = &self.target else {
            return [None, None];
        };
        let late = due.map_or(price.clone(), |due| price + &due.penalty);
        [price.clone(), late].map(|price| Some(price).filter(|price| price.bits() <= PRICE_BITS))
    }

    fn locate(&self, run: &mut Run<'_>) -> Result<Located, Halt> {
        let mut walk = Crashing::start(&self.dual, &self.passes, run)?;
        let mut longer = 0;
        loop {
            while longer + 1 >= walk.points.len() && !walk.is_done() {
                walk.advance(&self.dual, run)?;
            }
            let duration = match &walk.points[longer..] {
                [longer, shorter, ..] => self.target.place(longer, shorter),
                shortest => shortest.first().map(|point| point.duration.clone()),
            };
            if let Some(duration) = duration {
                return Ok((Position { duration, points: walk.points }, walk.normal));
            }
            longer += 1;
        }
    }

    fn solution(&self, place: Result<Located, Halt>, run: &mut Run<'_>) -> Solution<Schedule<'a>> {
        let found = place.and_then(|(place, normal)| {
            let outcome = place.outcome(self.dual.project, &self.passes, &self.target);
            Ok((outcome, self.schedule(&place, normal, run)?))
        });
        let (outcome, schedule) = match found {
            Ok((outcome, schedule)) => (outcome, Some(schedule)),
            Err(halt) => (halted(halt), None),
        };
        Solution { outcome: run.complete(outcome), plan: schedule }
    }

    fn schedule(
        &self,
        place: &Position,
        normal: Vec<Exact>,
        run: &mut Run<'_>,
    ) -> Result<Schedule<'a>, Halt> {
        let duration = &place.duration;
        run.seek(Goal::Price(&-duration))?;
        let mut durations = normal;
        if !place.is_normal() {
            durations = self.dual.durations(run);
            self.passes.relax(&mut durations, Some(duration));
        }
        // Prices that add up to the price of time also prove that no other duration has a lower total.
        let is_late = matches!(self.target, Criterion::Price(_, Some(due)) if *duration > due.date);
        let price = self.prices_of_time()[usize::from(is_late)].take();
        if let Some(price) = price.filter(|price| *price > run.total_flow()) {
            run.seek(Goal::Flow(&price))?;
        }
        let (dual, flows) = (&self.dual, self.dual.flows(run));
        let price = |rule: Rule| {
            let flow = rule.map(|branch| flows[branch as usize]).filter(|&flow| flow != 0);
            flow.map_or(Exact::ZERO, |flow| run.scales.amount.exact(flow))
        };
        let ties = dual.ties.iter().map(|ties| [ties.release, ties.deadline, ties.end].map(price));
        let links = dual.links.iter().copied().map(price);
        Ok(Schedule::new(dual.project, &self.passes, durations, place.sides(), ties, links))
    }
}
