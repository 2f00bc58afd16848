//! The least cost against the total flow, one breakpoint at a time.

use npl_core::network::{Direction, Edge, Fill, Goal};

use crate::base::{Diagnostic, Exact};
use crate::model::network::Network;
use crate::solve::engine::{Halt, Problem, Run, Stride, with_run};
use crate::solve::{Axes, Change, Event, Method, Outcome, Point, Query, Watcher};

/// What it is called when an edge reaches a bound, or else leaves one.
fn event(edge: Edge, fill: Fill, reaches: bool) -> Option<Event> {
    let (word, phrase) = match (edge, fill, reaches) {
        (Edge::Branch(_), Fill::Full, true) => ("full", "is full"),
        (Edge::Source(_), Fill::Full, true) => ("exhausted", "gives all it has"),
        (Edge::Sink(_), Fill::Full, true) => ("met", "has its demand met"),
        (Edge::Branch(_), Fill::Empty, true) => ("emptied", "falls to its least flow"),
        (Edge::Branch(_), Fill::Empty, false) => ("opened", "comes into use"),
        (Edge::Source(_), Fill::Empty, false) => ("started", "starts to supply"),
        (Edge::Branch(_), Fill::Full, false) => ("relieved", "is relieved"),
        _ => return None,
    };
    Some(Event { word, phrase })
}

impl Network {
    pub(crate) fn axes() -> Axes {
        Axes { parameter: "flow".to_owned(), objective: "cost", slope: "price", has_total: false }
    }

    /// Hands each point to `emit`, which answers whether to go on.
    pub(crate) fn curve(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
        emit: &mut dyn FnMut(Point) -> bool,
    ) -> Result<Outcome, Diagnostic> {
        query.whole_curve()?;
        self.curve_of(&Problem::of(&self.graph), query.method, watcher, emit)
    }

    pub(super) fn curve_of(
        &self,
        problem: &Problem<'_>,
        method: Method,
        watcher: Watcher<'_>,
        emit: &mut dyn FnMut(Point) -> bool,
    ) -> Result<Outcome, Diagnostic> {
        with_run(problem, method, watcher, |run| {
            let outcome =
                self.walk(run, emit).unwrap_or_else(|halt| self.explain(halt, run.problem));
            run.complete(outcome)
        })
    }

    fn walk(
        &self,
        run: &mut Run<'_>,
        emit: &mut dyn FnMut(Point) -> bool,
    ) -> Result<Outcome, Halt> {
        run.horizon = [run.problem.sources.total_limit(), run.problem.sinks.total_limit()]
            .into_iter()
            .flatten()
            .min();
        // Without mins or negative costs the curve starts at nothing, and the first step finds that itself.
        let mut point = Point::new(Exact::ZERO, Exact::ZERO, None, Vec::new());
        if !run.problem.starts_empty() {
            run.seek(Goal::Least)?;
            (point.at, point.objective) = (run.total_flow(), run.cost());
        }
        let demand = run.problem.sinks.total_limit();
        loop {
            // The step that finds the end also prices every node, which only a shortfall needs.
            if point.at.is_positive() && demand.as_ref() == Some(&point.at) {
                emit(point);
                return Ok(Outcome::optimal());
            }
            let (end, price) = match run.step(Direction::Up) {
                Ok(Stride::Segment { end, price }) => (end, price),
                Ok(Stride::Ray(price)) => {
                    let mut opened = run.ray();
                    opened.retain(|&edge| !run.slack(edge).1);
                    opened.sort();
                    point.changes.extend(opened.into_iter().filter_map(|edge| {
                        let event = event(edge, Fill::Empty, false)?;
                        Some(Change { name: self.edge_name(edge), event })
                    }));
                    emit(Point { slope: Some(price), ..point });
                    return Ok(Outcome::optimal());
                }
                Ok(Stride::End) => {
                    emit(point);
                    let mut outcome = Outcome::optimal();
                    outcome.notes.extend(self.shortfall(run).map(Diagnostic::into_warning));
                    return Ok(outcome);
                }
                Err(Halt::Stopped) => {
                    let outcome = Outcome::stopped(format_args!(
                        "the curve is proven up to flow {}",
                        point.at
                    ));
                    emit(point);
                    return Ok(outcome);
                }
                Err(halt) => return Err(halt),
            };
            let objective = &point.objective + (&end - &point.at) * &price;
            let mut next = Point::new(end, objective, None, Vec::new());
            self.describe(run, &mut point.changes, &mut next.changes);
            point.slope = Some(price);
            if !emit(std::mem::replace(&mut point, next)) {
                return Err(Halt::Stopped);
            }
        }
    }

    /// Tells the last segment's net changes: bounds left at its start, and bounds reached by its end.
    fn describe(&self, run: &mut Run<'_>, at_start: &mut Vec<Change>, at_end: &mut Vec<Change>) {
        run.changes.sort_by_key(|change| change.edge);
        for history in run.changes.chunk_by(|a, b| a.edge == b.edge) {
            let (edge, was, now) =
                (history[0].edge, history[0].was, history[history.len() - 1].now);
            if was != now && !(self.hub().is_some() && matches!(edge, Edge::Source(_))) {
                let change = |event| Change { name: self.edge_name(edge), event };
                at_start.extend(event(self.as_written(edge), was, false).map(change));
                at_end.extend(event(self.as_written(edge), now, true).map(change));
            }
        }
    }
}
