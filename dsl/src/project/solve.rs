//! One schedule: at a duration, a budget, a price of time, or the least total.

use npl_core::network::Goal;

use super::dual::Dual;
use super::explain::{halted, shown};
use super::passes::Passes;
use super::walk::{Target, Walk};
use super::{Project, Schedule, Solution};
use crate::answer::{Outcome, Status};
use crate::diagnostic::Diagnostic;
use crate::engine::{Halt, Problem, Run, with_run};
use crate::exact::Exact;
use crate::network::Stretch;
use crate::query::{At, Method, Query, Watcher, usage};

/// A price of time with more bits would only widen the numbers, so the dual is not taken to it.
const PRICE_BITS: usize = 64;

/// The query's method, if it is one for projects.
pub(super) fn method(query: &Query) -> Result<Method, Diagnostic> {
    if query.method == Method::ManySources {
        return Err(usage("`--method many-sources` does not suit a project")
            .hint("use `ford-fulkerson` or `iri`; both allow many starting activities"));
    }
    Ok(query.method)
}

struct Search<'a, 'q> {
    dual: Dual<'a>,
    passes: Passes<'a>,
    target: Target<'q>,
}

/// A place on the curve, and the breakpoints down to the first below it.
struct Place {
    duration: Exact,
    walk: Walk,
}

impl Project {
    /// The schedule that the query asks for.
    ///
    /// # Errors
    /// If the query does not suit a project, or the numbers are too large to solve.
    pub fn solve(&self, query: &Query, watcher: Watcher<'_>) -> Result<Solution<'_>, Diagnostic> {
        let (target, method) = (self.target(query)?, method(query)?);
        let passes = Passes::new(self);
        if let Some(outcome) = self.missed_deadline(&passes) {
            return Ok(Solution { outcome, schedule: None });
        }
        let search = Search { dual: Dual::reduced(self, &passes), passes, target };
        let mut problem = Problem::of(&search.dual.graph);
        problem.flows = search.prices_of_time().into_iter().flatten().collect();
        let first = with_run(&problem, method, watcher, |run| match search.locate(run) {
            // A duration between two of the scale's whole numbers needs a finer scale.
            Ok(place) if !is_on_scale(&place.duration, run) => {
                Err((place, run.complete(Outcome::optimal()).steps))
            }
            place => Ok(search.solution(place, run)),
        })?;
        let mut solution = first.or_else(|(place, steps)| {
            problem.prices.push(place.duration.clone());
            let mut solution =
                with_run(&problem, method, watcher, |run| search.solution(Ok(place), run))?;
            solution.outcome.steps += steps;
            Ok::<_, Diagnostic>(solution)
        })?;
        if let Some(schedule) = &mut solution.schedule {
            schedule.is_best = query.at.is_empty() && self.least_total().is_some();
        }
        Ok(solution)
    }

    pub(super) fn target<'q>(&'q self, query: &'q Query) -> Result<Target<'q>, Diagnostic> {
        if !query.supply.is_empty() {
            return Err(
                usage("a project has no sources to `--supply`").hint("use `--at duration=`")
            );
        }
        Ok(match query.place(&["duration", "budget", "price"])? {
            None => self.least_total().unwrap_or(Target::Normal),
            Some(("duration", At::Value(duration))) => Target::Duration(duration),
            Some(("duration", At::Min)) => Target::Shortest,
            Some(("duration", At::Max)) => Target::Normal,
            Some(("budget", At::Value(budget))) => Target::Budget(budget),
            Some((_, At::Value(price))) if !price.is_negative() => {
                Target::Price(price.clone(), None)
            }
            Some((name, _)) => {
                let message = format!("`--at {name}` takes a number that is not negative");
                return Err(
                    usage(message).hint("the curve's ends are `duration=min` and `duration=max`")
                );
            }
        })
    }
}

fn is_on_scale(duration: &Exact, run: &Run<'_>) -> bool {
    let scale = &run.scales.price;
    scale.rounds || duration.checked_div(&scale.unit).is_some_and(|units| units.is_whole())
}

impl<'a> Search<'a, '_> {
    /// The target's price of a unit of time before the due date, and after it.
    fn prices_of_time(&self) -> [Option<Exact>; 2] {
        let Target::Price(price, due) = &self.target else {
            return [None, None];
        };
        let late = due.map_or(price.clone(), |due| price + &due.penalty);
        [price.clone(), late].map(|price| Some(price).filter(|price| price.bits() <= PRICE_BITS))
    }

    fn locate(&self, run: &mut Run<'_>) -> Result<Place, Halt> {
        let mut walk = Walk::start(&self.dual, &self.passes, run)?;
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
                return Ok(Place { duration, walk });
            }
            longer += 1;
        }
    }

    fn solution(&self, place: Result<Place, Halt>, run: &mut Run<'_>) -> Solution<'a> {
        let found = place.and_then(|place| Ok((self.outcome(&place), self.schedule(place, run)?)));
        let (outcome, schedule) = match found {
            Ok((outcome, schedule)) => (outcome, Some(schedule)),
            Err(halt) => (halted(halt), None),
        };
        Solution { outcome: run.complete(outcome), schedule }
    }

    fn schedule(&self, place: Place, run: &mut Run<'_>) -> Result<Schedule<'a>, Halt> {
        let Place { duration, walk } = place;
        let longer = walk.points.iter().rfind(|point| point.duration > duration);
        run.seek(Goal::Price(&-&duration))?;
        let mut durations = walk.normal;
        if longer.is_some() {
            durations = self.dual.durations(run);
            self.passes.relax(&mut durations, Some(&duration));
        }
        // Prices that add up to the price of time also prove that no other duration has a lower total.
        let is_late = matches!(self.target, Target::Price(_, Some(due)) if duration > due.date);
        let price = self.prices_of_time()[usize::from(is_late)].take();
        if let Some(price) = price.filter(|price| *price > run.total_flow()) {
            run.seek(Goal::Flow(&price))?;
        }
        let mut segments = walk.points.windows(2);
        let below = segments.find(|pair| pair[1].duration < duration);
        let stretch = |rate: &Option<Exact>, until: &Exact| Stretch {
            price: rate.clone().unwrap_or_default(),
            until: Some(until.clone()),
        };
        Ok(Schedule {
            below: below.map(|pair| stretch(&pair[0].rate, &pair[1].duration)),
            above: longer.map(|point| stretch(&point.rate, &point.duration)),
            ..Schedule::new(&self.dual, &self.passes, durations, run)
        })
    }

    /// Whether the place is the one that was asked for.
    fn outcome(&self, Place { duration, walk }: &Place) -> Outcome {
        let (mut outcome, cheapest) = (Outcome::optimal(), &walk.points[0].cost);
        match self.target {
            Target::Duration(asked) if asked < duration => {
                let reason = self.dual.project.too_short(&self.passes, asked);
                outcome = Outcome::failed(Status::Infeasible, reason);
            }
            Target::Duration(asked) if asked > duration => {
                let message = format!("the normal plan takes only {}", shown(duration));
                let note = Diagnostic::note("npl::project::time_to_spare", message);
                outcome
                    .notes
                    .push(note.hint("that plan is given, since a longer one would save nothing"));
            }
            Target::Budget(budget) if budget < cheapest => {
                let [budget, cheapest] = [budget, cheapest].map(shown);
                let message =
                    format!("a budget of {budget} is too small: the normal plan costs {cheapest}");
                let reason = Diagnostic::error("npl::infeasible::budget", message).hint(
                    "that plan is given; a budget covers the whole direct cost, not only the extra",
                );
                outcome = Outcome::failed(Status::Infeasible, reason);
            }
            _ => {}
        }
        outcome
    }
}
