//! What the `npl` command does between reading a model and writing its answer.

use std::ops::ControlFlow;

use npl_dsl::{Exact, Model, Options, Query, Status};

/// The `let` that `vary` follows, its range, and the value at which its curve is read.
const VARIED: &str = "t";
const RANGE: [i32; 2] = [0, 100];
const COMPARED: i32 = 50;

pub(crate) fn read(path: &str, is_varied: bool) -> Model {
    let mut options = Options::default();
    options.vary = is_varied.then(|| VARIED.to_owned());
    npl_dsl::read_file(path, &options).model.expect("a sound model")
}

pub(crate) fn solve(model: &Model) -> Exact {
    let solution = model.solve(&Query::new()).expect("a model that can be solved");
    assert_eq!(solution.outcome.status, Status::Optimal);
    solution.plan.expect("a plan").objective().clone()
}

/// The objective at the curve's last point.
pub(crate) fn curve(model: &Model) -> Exact {
    height(model, &Query::new(), None)
}

pub(crate) fn vary(model: &Model) -> Exact {
    height(model, &Query::new().vary(VARIED, RANGE[0], RANGE[1]), Some(COMPARED.into()))
}

/// Streams the whole curve, and reads it at a place, or else at its last point.
fn height(model: &Model, query: &Query, place: Option<Exact>) -> Exact {
    let mut last = None;
    let outcome = model.stream_curve(query, |point| {
        if place.as_ref().is_none_or(|place| point.at <= *place) {
            last = Some(point);
        }
        ControlFlow::Continue(())
    });
    assert_eq!(outcome.expect("a model that has a curve").status, Status::Optimal);
    let last = last.expect("a point");
    let rise = place.zip(last.slope).map(|(place, slope)| (place - &last.at) * slope);
    last.objective + rise.unwrap_or_default()
}
