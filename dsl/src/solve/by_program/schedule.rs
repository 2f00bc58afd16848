//! A project's curve and schedules by the general methods, in the form that the network engine gives them.

use crate::base::{Diagnostic, Exact};
use crate::model::project::Project;
use crate::model::{Body, Model};
use crate::solve::program::{self, ProgramPlan};
use crate::solve::project::Schedule;
use crate::solve::project::changes::{Moves, compare, describe};
use crate::solve::project::crashing::Breakpoint;
use crate::solve::project::curve::BEST_AT_DUE_DATE;
use crate::solve::project::optimum::Optimum;
use crate::solve::project::passes::Passes;
use crate::solve::project::position::{Criterion, Position};
use crate::solve::{At, Outcome, Point, Query, Solution, Status, Watcher};

impl Project {
    /// Why there is no schedule, if a deadline forbids them all.
    pub(crate) fn without_schedule(&self) -> Option<Outcome> {
        self.missed_deadline(&Passes::new(self))
    }

    /// Gives the points of the program's curve their changes and totals, with a note if the best
    /// duration lies between two. `optimum_at` gives each item's value and price at a duration.
    pub(crate) fn complete_curve<E>(
        &self,
        curve: &[Point],
        mut optimum_at: impl FnMut(&Exact) -> Result<Vec<[Exact; 2]>, E>,
    ) -> Result<(Vec<Point>, Option<Diagnostic>), E> {
        let (passes, mut breakpoints) = (Passes::new(self), breakpoints(curve));
        let mut durations_at = |duration: &Exact, end: Option<&Exact>| {
            let mut durations = Optimum::new(self, &optimum_at(duration)?).earliest_durations();
            passes.relax(&mut durations, end);
            Ok(durations)
        };
        let Some(cheapest) = breakpoints.first().cloned() else {
            return Ok((Vec::new(), None));
        };
        let mut durations = durations_at(&cheapest.duration, None)?;
        // Where deadlines force some cuts, the program does not tell that the normal plan spares the free ones.
        let normal = passes.earliest(&durations).end;
        if normal > cheapest.duration && self.has_free_cuts() {
            breakpoints
                .insert(0, Breakpoint { duration: normal, rate: Some(Exact::ZERO), ..cheapest });
        }
        let (mut changes, mut before) = (vec![Vec::new()], Moves::new());
        for Breakpoint { duration, .. } in &breakpoints[1..] {
            let shorter = durations_at(duration, Some(duration))?;
            let moves = compare(&std::mem::replace(&mut durations, shorter), &durations);
            changes.push(describe(self, &moves, &before));
            before = moves;
        }
        let mut points = self.points(&breakpoints, changes);
        let note = self.mark_best(&breakpoints, &mut points);
        points.reverse();
        Ok((points, note))
    }

    /// As [`Self::solve`], by the query's general method. `model` is this project's.
    pub(crate) fn solve_as_program(
        &self,
        model: &Model,
        query: &Query,
        watcher: Watcher<'_>,
    ) -> Result<Solution<Schedule<'_>>, Diagnostic> {
        let (target, passes) = (self.target(query)?, Passes::new(self));
        let (curve, mut outcome) = super::whole_curve(model, query, watcher)?;
        let points = breakpoints(&curve);
        let Some(shortest) = points.last().filter(|_| outcome.status == Status::Optimal) else {
            return Ok(Solution { outcome, plan: None });
        };
        let duration = points.windows(2).find_map(|pair| target.place(&pair[0], &pair[1]));
        let place =
            Position { duration: duration.unwrap_or_else(|| shortest.duration.clone()), points };
        let mut solve = |model: &Model, at| {
            let found = program::solve(
                model,
                &Query { at, method: query.method, ..Query::default() },
                watcher,
            )?;
            outcome.absorb(found.outcome);
            Ok::<_, Diagnostic>(found.plan.map(ProgramPlan::into_items))
        };
        let timed = solve(model, vec![("duration".to_owned(), At::Value(place.duration.clone()))])?;
        // Prices that add up to the price of time also prove that no other duration has a lower total.
        let priced = match &target {
            Criterion::Price(price, due) if timed.is_some() => {
                let project =
                    Self { overhead: Some(price.clone()), due: due.cloned(), ..self.clone() };
                solve(&Model::of(None, Body::Project(project)), Vec::new())?
            }
            _ => timed.clone(),
        };
        let Some((timed, priced)) = timed.zip(priced) else {
            return Ok(Solution { outcome, plan: None });
        };
        let mut durations = Optimum::new(self, &timed).earliest_durations();
        passes.relax(&mut durations, Some(&place.duration).filter(|_| !place.is_normal()));
        let priced = Optimum::new(self, &priced);
        let schedule = Schedule {
            is_best: query.at.is_empty() && self.least_total().is_some(),
            ..Schedule::new(
                self,
                &passes,
                durations,
                place.sides(),
                priced.tie_prices(),
                priced.link_prices(),
            )
        };
        outcome.notes.retain(|note| note.typed_code() != BEST_AT_DUE_DATE);
        let verdict = place.outcome(self, &passes, &target);
        outcome.notes.extend(verdict.notes);
        (outcome.status, outcome.reason) = (verdict.status, verdict.reason);
        Ok(Solution { outcome, plan: Some(schedule) })
    }
}

/// A curve's points, longest first.
fn breakpoints(curve: &[Point]) -> Vec<Breakpoint> {
    let breakpoint = |(index, point): (usize, &Point)| Breakpoint {
        duration: point.at.clone(),
        cost: point.objective.clone(),
        rate: index
            .checked_sub(1)
            .and_then(|shorter| curve[shorter].slope.as_ref().map(Exact::abs)),
    };
    curve.iter().enumerate().rev().map(breakpoint).collect()
}
