//! The least direct cost against the duration.

use npl_core::network::Goal;

use super::changes::{DurationTracker, Moves, compare, describe};
use super::crashing::{Breakpoint, Crashing};
use super::dual::Dual;
use super::passes::Passes;
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, text};
use crate::model::project::Project;
use crate::solve::engine::{Halt, Problem, Run, with_run};
use crate::solve::{Axes, Change, Event, Outcome, Point, Query, Watcher};

/// Up to so many activities, the changes are those between the very schedules that `solve` gives.
/// That takes a pass for each breakpoint, so a larger project may break ties otherwise.
const COMPARED: usize = 200;

pub(crate) const BEST_AT_DUE_DATE: DiagnosticCode = DiagnosticCode::ProjectBestAtDueDate;

/// A walk that notes what changes on the way to each breakpoint.
struct CurveBuilder<'a> {
    dual: &'a Dual<'a>,
    passes: &'a Passes<'a>,
    walk: Crashing,
    changes: Vec<Vec<Change>>,
}

impl CurveBuilder<'_> {
    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        let dual = self.dual;
        let mut tracker = (dual.ties.len() > COMPARED).then(|| DurationTracker::new(dual, run));
        let (mut durations, mut before) = (self.walk.normal.clone(), Moves::new());
        while !self.walk.is_done() {
            let flow = self.walk.points.last().and_then(|last| last.rate.as_ref());
            // The natural prices at a breakpoint of the dual are the next duration's earliest times.
            let mut next = None;
            if tracker.is_none() || flow.is_none() {
                run.seek(flow.map_or(Goal::Least, Goal::Flow))?;
                next = Some(dual.durations(run));
            }
            self.walk.advance(dual, run)?;
            let mut moves = tracker.as_mut().map(|it| it.follow(dual, run)).unwrap_or_default();
            if let Some(mut next) = next {
                let end = self.walk.points.last().map(|last| &last.duration);
                self.passes.relax(&mut next, end);
                moves = compare(&std::mem::replace(&mut durations, next), &durations);
            }
            self.changes.resize(self.walk.points.len() - 1, Vec::new());
            let is_first = self.changes.is_empty();
            self.changes.push(if is_first {
                Vec::new()
            } else {
                describe(dual.project, &moves, &before)
            });
            before = moves;
        }
        Ok(())
    }
}

impl Project {
    pub(crate) fn axes(&self) -> Axes {
        Axes {
            parameter: "duration".to_owned(),
            objective: "cost",
            slope: "slope",
            has_total: self.least_total().is_some(),
        }
    }

    /// Hands each point to `emit`, which answers whether to go on. A point's changes
    /// lead to it from the next longer one.
    pub(crate) fn curve(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
        emit: &mut dyn FnMut(Point) -> bool,
    ) -> Result<Outcome, Diagnostic> {
        query.whole_curve()?;
        let method = query.method;
        let passes = Passes::new(self);
        if let Some(outcome) = self.missed_deadline(&passes) {
            return Ok(outcome);
        }
        let dual = Dual::reduced(self, &passes);
        with_run(&Problem::of(&dual.graph), method, watcher, |run| {
            let outcome = Crashing::start(&dual, &passes, run).and_then(|walk| {
                let mut builder =
                    CurveBuilder { dual: &dual, passes: &passes, walk, changes: Vec::new() };
                let mut outcome = match (builder.run(run), builder.walk.points.last()) {
                    (Ok(()), _) => Outcome::optimal(),
                    (Err(Halt::Stopped), Some(last)) => Outcome::stopped(format_args!(
                        "the curve is proven down to duration {}",
                        last.duration
                    )),
                    (Err(halt), _) => return Err(halt),
                };
                let mut points = self.points(&builder.walk.points, builder.changes);
                outcome.notes.extend(self.mark_best(&builder.walk.points, &mut points));
                points.into_iter().rev().all(emit);
                Ok(outcome)
            });
            run.complete(outcome.unwrap_or_else(super::explain::halted))
        })
    }

    /// The point at the due date, where the total bends, if that lies between two neighbouring points.
    pub(crate) fn due_point(&self, left: &Point, right: &Point) -> Option<Point> {
        let date = &self.due.as_ref().filter(|due| left.at < due.date && due.date < right.at)?.date;
        let cost = &left.objective + left.slope.as_ref()? * (date - &left.at);
        Some(Point {
            total: Some(self.total(&cost, date)),
            ..Point::new(date.clone(), cost, left.slope.clone(), Vec::new())
        })
    }

    /// The points, longest first.
    pub(crate) fn points(
        &self,
        breakpoints: &[Breakpoint],
        changes: Vec<Vec<Change>>,
    ) -> Vec<Point> {
        let has_total = self.least_total().is_some();
        let rates = breakpoints.iter().map(|longer| longer.rate.as_ref());
        let slopes = [None].into_iter().chain(rates).map(|rate| rate.map(|rate| -rate));
        let point = |((it, slope), changes): ((&Breakpoint, Option<Exact>), _)| Point {
            total: has_total.then(|| self.total(&it.cost, &it.duration)),
            ..Point::new(it.duration.clone(), it.cost.clone(), slope, changes)
        };
        breakpoints.iter().zip(slopes).zip(changes).map(point).collect()
    }

    /// Marks the least total. A due date can put it inside a segment, and then this says so.
    pub(crate) fn mark_best(
        &self,
        breakpoints: &[Breakpoint],
        points: &mut [Point],
    ) -> Option<Diagnostic> {
        let target = self.least_total()?;
        let mut segments = breakpoints.windows(2).enumerate();
        let found = segments.find_map(|(at, pair)| Some((at, target.place(&pair[0], &pair[1])?)));
        let Some((at, duration)) = found else {
            points.last_mut()?.best = breakpoints.last()?.rate.is_none();
            return None;
        };
        if duration == points[at].at {
            points[at].best = true;
            return None;
        }
        let total = self.total(&breakpoints[at].cost_at(&duration), &duration);
        let [duration, total] = [duration, total].map(|number| super::explain::shown(&number));
        points[at + 1].changes.push(Change {
            name: format!("{duration}, the due date, with a total of {total},"),
            event: Event { word: "best", phrase: "is best" },
        });
        let message =
            format!("the total is least at the due date, {duration}, where it is {total}");
        let note = BEST_AT_DUE_DATE.note(message);
        Some(note.hint(text![
            "that lies between two points of the curve; ",
            Control::Solve,
            " gives its schedule"
        ]))
    }
}
