//! What the proofs of all curves share.

use super::checker::{Checker, Refutation, Sum, refuted, require};
use super::saved::Record;
use super::{Findings, network, no_optimum, parametric, project};
use crate::base::Exact;
use crate::model::Model;
use crate::solve::{Point, Query, Status, Watcher};

pub(super) fn saved_points(result: &Record<'_>) -> Result<Vec<Point>, Refutation> {
    let point = |saved: Record<'_>| {
        let point = Point::new(
            saved.number("at")?,
            saved.number("objective")?,
            saved.optional("slope")?,
            Vec::new(),
        );
        Ok(Point {
            slope_before: saved.optional("slope_before")?,
            total: saved.optional("total")?,
            ..point
        })
    };
    result.list("points")?.map(point).collect()
}

/// A curve that was stopped claims nothing of its ends.
pub(super) fn prove(
    model: &Model,
    query: &Query,
    points: &[Point],
    status: Status,
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Findings {
    let (Some(first), Some(last)) = (points.first(), points.last()) else {
        return no_optimum::prove_without_curve(model, query, status, checker, watcher);
    };
    let whole = status == Status::Optimal;
    require(whole || status == Status::Stopped, || {
        format!("the result is said to be {status}, but has a curve")
    })?;
    for pair in points.windows(2) {
        let (left, right) = (&pair[0], &pair[1]);
        let slope = left.slope.as_ref().filter(|_| left.at < right.at);
        let slope = slope.ok_or_else(|| {
            refuted(format!("the curve does not go on from {} to {}", left.at, right.at), None)
        })?;
        let reached = Sum::of([left.objective.clone(), slope * &right.at, -(slope * &left.at)]);
        require(checker.equal(&reached, &right.objective), || {
            format!("the slope {slope} at {} does not lead to the next point", left.at)
        })?;
    }
    let ends = match (model.body.network(), model.body.project(), &query.vary) {
        (Some(network), _, None) if network.gains.is_empty() => {
            network::prove_curve(network, points, whole, checker, watcher)
        }
        (_, Some(project), None) => project::prove_curve(project, points, whole, checker, watcher),
        _ => parametric::prove_curve(model, query, points, whole, checker, watcher),
    }?;
    let segments = match points.len() - 1 {
        0 => format!("The one point, at {}, is optimal.", first.at),
        1 => format!("The segment from {} to {} is optimal.", first.at, last.at),
        count => format!("All {count} segments from {} to {} are optimal.", first.at, last.at),
    };
    Ok([segments].into_iter().chain(ends).collect())
}

/// Each point and the middle of each segment, with the optimum that the curve claims there.
///
/// An optimum is convex or concave in its parameter, so one that meets a chord at both ends and
/// in the middle follows it all the way.
pub(super) fn probes(points: &[Point]) -> impl Iterator<Item = [Exact; 2]> {
    let mean = |a: &Exact, b: &Exact| (a + b).checked_div(&2.into()).unwrap_or_default();
    let middles = points.windows(2).map(move |pair| {
        [mean(&pair[0].at, &pair[1].at), mean(&pair[0].objective, &pair[1].objective)]
    });
    points.iter().map(|point| [point.at.clone(), point.objective.clone()]).chain(middles)
}

/// Refutes a curve whose height at a place is not the proven optimum.
pub(super) fn meets(
    checker: &Checker,
    [at, claimed]: &[Exact; 2],
    optimum: &Exact,
) -> Result<(), Refutation> {
    require(checker.same(claimed, optimum), || {
        format!("at {at} the curve gives {claimed}, but the optimum is {optimum}")
    })
}
