//! Puts questions to a model's text.

use fastrand::Rng;
use npl_dsl::internal::{At, Body, Query};
use npl_dsl::program::{Answer, answer};
use npl_dsl::{Exact, Model, Options, Outcome, Point, Status};

/// `usual` seeds, or as many times that as `NPL_SEEDS` says.
pub(crate) fn seeds(usual: u64) -> impl Iterator<Item = Rng> {
    let times = std::env::var("NPL_SEEDS").map_or(1, |times| times.parse().unwrap());
    (0..usual * times).map(Rng::with_seed)
}

pub(crate) fn ratio(top: i32, bottom: i32) -> Exact {
    Exact::from(top).checked_div(&bottom.into()).unwrap()
}

pub(crate) fn read_with(name: &str, text: &str, options: &Options) -> Result<Model, String> {
    let reading = npl_dsl::read_from(name, text.as_bytes(), options);
    reading.model.ok_or_else(|| format!("{:?}\n{text}", reading.diagnostics))
}

pub(crate) fn read(text: &str) -> Model {
    read_with("model.npl", text, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

pub(crate) fn at(values: &[(&str, &Exact)]) -> Query {
    let at = values.iter().map(|&(name, value)| (name.to_owned(), At::Value(value.clone())));
    Query { at: at.collect(), ..Query::default() }
}

pub(crate) fn curve(model: &Model, query: &Query) -> (Vec<Point>, Outcome) {
    let mut points = Vec::new();
    let emit = &mut |point| {
        points.push(point);
        true
    };
    let outcome = model.stream_curve(query, &mut |_| true, emit).unwrap();
    assert!(outcome.exact && outcome.status != Status::Stopped, "{outcome:?}");
    (points, outcome)
}

/// A curve's numbers, without its words.
pub(crate) fn shape(points: &[Point]) -> Vec<[Option<Exact>; 5]> {
    let numbers =
        |it: Point| [Some(it.at), Some(it.objective), it.slope, it.slope_before, it.total];
    points.iter().cloned().map(numbers).collect()
}

/// The curve's height, if it reaches there.
pub(crate) fn height(points: &[Point], at: &Exact) -> Option<Exact> {
    let (point, slope) = match points.iter().rfind(|point| point.at <= *at) {
        Some(point) if point.at == *at => return Some(point.objective.clone()),
        Some(point) => (point, &point.slope),
        None => (points.first()?, &points.first()?.slope_before),
    };
    Some(&point.objective + slope.as_ref()? * (at - &point.at))
}

pub(crate) fn solve<'m>(model: &'m Model, query: &Query) -> Answer<'m> {
    let watcher = &mut |_| true;
    match model.body() {
        Body::Network(network) if !model.needs_program(query) => {
            Answer::Network(network.solve(query, watcher).unwrap())
        }
        Body::Transport(table) if !model.needs_program(query) => {
            Answer::Network(table.network().solve(query, watcher).unwrap())
        }
        Body::Project(project) if !model.needs_program(query) => {
            Answer::Project(project.solve(query, watcher).unwrap())
        }
        _ => answer(model, query, watcher).unwrap(),
    }
}

/// The objective of `solve`, which for a project without `--at` is the total; or why there is none.
pub(crate) fn optimum(model: &Model, query: &Query) -> Result<Exact, Status> {
    let (outcome, objective) = match solve(model, query) {
        Answer::Program(found) => (found.outcome, found.plan.map(|plan| plan.objective)),
        Answer::Network(found) => (found.outcome, found.plan.map(|plan| plan.objective)),
        Answer::Project(found) => (
            found.outcome,
            found.schedule.map(|it| if query.at.is_empty() { it.total } else { it.objective }),
        ),
    };
    assert!(outcome.exact, "{outcome:?}");
    objective.filter(|_| outcome.status == Status::Optimal).ok_or(outcome.status)
}
