//! Puts questions to a model's text.

use fastrand::Rng;
use npl_dsl::{At, Exact, Kind, Model, Options, Outcome, Plan, Point, Query, Status};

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
    values.iter().fold(Query::new(), |query, &(name, value)| query.at(name, value.clone()))
}

pub(crate) fn curve(model: &Model, query: &Query) -> (Vec<Point>, Outcome) {
    let npl_dsl::Curve { points, outcome, .. } = model.curve_with(query).unwrap();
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

/// The objective of `solve`, which for a project at no given place is the total; or why there is none.
pub(crate) fn optimum(model: &Model, query: &Query) -> Result<Exact, Status> {
    let solution = model.solve(query).unwrap();
    assert!(solution.outcome.exact, "{:?}", solution.outcome);
    match (solution.outcome.status, solution.plan) {
        (Status::Optimal, Some(Plan::Project(it))) if it.is_best => Ok(it.total),
        (Status::Optimal, Some(plan)) => Ok(plan.objective().clone()),
        (status, _) => Err(status),
    }
}

/// A query at one of these places of the model's own curve; `None` is the usual one.
pub(crate) fn somewhere(model: &Model, places: &[Option<At>], rng: &mut Rng) -> Query {
    let name = if model.kind() == Kind::Project { "duration" } else { "flow" };
    rng.choice(places)
        .into_iter()
        .flatten()
        .fold(Query::new(), |query, at| query.at(name, at.clone()))
}
