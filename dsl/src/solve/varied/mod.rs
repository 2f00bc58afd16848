//! The least cost of a network, a transport table or a project against a varied `let`, on the
//! parametric network simplex method.

mod network;
mod points;
mod project;

use self::points::Points;
use super::engine::TooWide;
use super::engine::parametric::{Circulation, Obstacle, Probe, Station, follow};
use super::{Axes, Change, Method, Outcome, Point, Query, Status, Watcher};
use crate::base::{Diagnostic, DiagnosticCode, Exact};
use crate::model::program::{Parameter, spoken};
use crate::model::{Body, Model};

/// A model and a query as a circulation.
pub(super) struct Varied<'m> {
    model: &'m Model,
    query: &'m Query,
    circulation: Circulation,
    /// The `let`, and the values at which the model is valid.
    range: Parameter,
    /// The `let`'s value where the circulation's parameter is zero.
    origin: Exact,
    /// Whether each end of the range is where a lower bound meets its upper bound.
    is_pinched: [bool; 2],
    notes: Vec<Diagnostic>,
    reader: Box<dyn Reader + 'm>,
}

/// Reads the circulation's solutions in the model's terms.
trait Reader {
    /// The model's optimum at a station, and its slope.
    fn objective(&self, station: &Station<'_>) -> [Exact; 2];

    /// What keeps the model from an optimum, if this keeps the circulation from one.
    fn status(&self, obstacle: Obstacle) -> Status;

    /// Is told of every station, before anything is asked about it.
    fn pass(&mut self, _station: &Station<'_>) {}

    /// The bounds reached and left since this was last asked. The first time, there are none.
    fn changes(&mut self, station: &Station<'_>, probe: Probe) -> Vec<Change>;
}

/// Whether a query is of the sort that this module answers. Its model may still turn out not to be.
pub(super) fn suits(model: &Model, query: &Query) -> bool {
    let is_ordered = |range: &Parameter| range.to.is_none() || range.from <= range.to;
    !matches!(model.body, Body::Program(_))
        && model.body.network().is_none_or(|network| network.gains.is_empty())
        && query.vary.as_ref().is_some_and(is_ordered)
        && query.method == Method::Auto
        && query.supply.is_empty()
}

/// The names of a network's curve, unless the general translation has some fault to tell.
pub(super) fn network_axes(model: &Model, query: &Query) -> Option<Axes> {
    let parameter = network::varied_let(model, query)?.name.clone();
    Some(Axes { parameter, objective: "cost", slope: "slope", has_total: false })
}

impl<'m> Varied<'m> {
    /// `None` where the general translation has some fault to tell.
    pub(super) fn new(model: &'m Model, query: &'m Query) -> Option<Self> {
        match &model.body {
            Body::Project(_) => project::pose(model, query),
            _ => network::pose(model, query),
        }
    }

    /// Hands each point to `emit`, which answers whether to go on. Numbers that are too
    /// wide are found before any point is.
    pub(super) fn curve(
        mut self,
        watcher: Watcher<'_>,
        emit: &mut dyn FnMut(Point) -> bool,
    ) -> Result<Outcome, TooWide> {
        let [from, to] =
            [&self.range.from, &self.range.to].map(|end| Some(end.as_ref()? - &self.origin));
        let mut points = Points::new(&mut *self.reader, &self.origin, emit);
        let ending =
            follow(&self.circulation, [from.as_ref(), to.as_ref()], watcher, &mut |station| {
                points.visit(station)
            })?;
        let covered = points.finish(ending.is_stopped);
        let name = &self.range.name;
        let mut outcome = match &covered.span {
            None if ending.is_stopped => Outcome::stopped("nothing is proven yet"),
            Some([_, last]) if ending.is_stopped || covered.is_cut_short => Outcome::stopped(
                format_args!("the curve is proven up to {name} = {}", spoken(last)),
            ),
            None => self.nowhere(covered.unbounded_at.clone(), watcher),
            Some(span) => {
                let mut outcome = Outcome::optimal();
                for (side, end) in span.iter().enumerate() {
                    let is_pinched = self.is_pinched[side].then_some(Status::Infeasible);
                    if let Some(status) = covered.obstacles[side].or(is_pinched) {
                        outcome.notes.push(self.beyond(end, side, status, watcher).into_warning());
                    }
                }
                outcome
            }
        };
        outcome.notes.splice(0..0, self.notes);
        outcome.steps = ending.pivots;
        Ok(outcome)
    }

    /// The model is infeasible only if no value at all has a plan.
    fn nowhere(&self, unbounded_at: Option<Exact>, watcher: Watcher<'_>) -> Outcome {
        let Parameter { name, from, to } = &self.range;
        let end = |word, end: &Option<Exact>| {
            end.as_ref().map_or(String::new(), |end| format!(" {word} {}", spoken(end)))
        };
        let lead = format!("no {name}{}{} has an optimum", end("from", from), end("up to", to));
        let status = if unbounded_at.is_some() { Status::Unbounded } else { Status::Infeasible };
        let example = unbounded_at.unwrap_or_else(|| self.range.start());
        Outcome::failed(status, self.reason(&lead, &example, status, watcher))
    }

    /// Why the curve stops at its low end (side 0) or its high one.
    fn beyond(&self, end: &Exact, side: usize, status: Status, watcher: Watcher<'_>) -> Diagnostic {
        let (word, whole, limit) = match side {
            0 => ("below", end.ceil() - Exact::ONE, &self.range.from),
            _ => ("beyond", end.floor() + Exact::ONE, &self.range.to),
        };
        let is_nearer =
            |limit: &&Exact| *limit != end && (*limit - end).abs() < (&whole - end).abs();
        let example = limit.as_ref().filter(is_nearer).unwrap_or(&whole);
        let lead = format!("{word} {} = {}, there is no optimum", self.range.name, spoken(end));
        self.reason(&lead, example, status, watcher)
    }

    /// What a plain solve says against a value that has no optimum.
    fn reason(
        &self,
        lead: &str,
        value: &Exact,
        status: Status,
        watcher: Watcher<'_>,
    ) -> Diagnostic {
        let query = Query { vary: None, ..self.query.clone() };
        let found = self.model.with_let(&self.range.name, value).and_then(|model| {
            Ok(match (model.body.network(), model.body.project()) {
                (Some(network), _) => network.solve(&query, watcher)?.outcome,
                (_, Some(project)) => project.solve(&query, watcher)?.outcome,
                _ => Outcome::optimal(),
            })
        });
        let found = found.map_or_else(Some, |outcome| {
            outcome.reason.filter(|_| outcome.status != Status::Stopped)
        });
        let code = match status {
            Status::Unbounded => DiagnosticCode::UnboundedVariables,
            _ => DiagnosticCode::InfeasibleRules,
        };
        let Some(found) = found else { return code.error(lead.to_owned()) };
        let message =
            format!("{lead}: at {} = {}, {}", self.range.name, spoken(value), found.message);
        let reason = code.error(message).hint("change these rows, or vary over another range");
        found.labels.into_iter().fold(reason, |reason, label| reason.label(label.span, label.text))
    }
}
