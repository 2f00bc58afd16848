//! Proves the curve of a program, or of a varied `let`. What lies beyond an end is itself the
//! optimum of a program, proven like any other.

use super::Findings;
use super::checker::{Checker, Refutation, require};
use super::claim::{self, Claim};
use super::curve::{meets, probes};
use super::no_optimum::{freed, rewritten};
use super::program::proven_optimum;
use super::statement::{constrain, exactly};
use super::varied::{describes, fixed, parametric_program};
use crate::base::Exact;
use crate::model::program::{Affine, Program};
use crate::model::{Body, Model};
use crate::solve::{Method, Plan, Point, Query, Status, Watcher};

/// How far beyond an end, as a power of ten, a model is tried and must be found not valid.
const JUST_BEYOND: i32 = -40;

pub(super) fn prove_curve(
    model: &Model,
    query: &Query,
    points: &[Point],
    whole: bool,
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Findings {
    let (first, last) = (&points[0], &points[points.len() - 1]);
    let program = parametric_program(model, query, [&first.at, &last.at])?;
    for probe in probes(&drawn_in(points, checker)) {
        let optimum = match optimum_as_written(model, query, &probe[0], checker, watcher)? {
            Some(optimum) => optimum,
            None => proven_optimum(fixed(&program, &probe[0]), checker, watcher)?,
        };
        meets(checker, &probe, &optimum)?;
    }
    let mut optimum = |program| proven_optimum(program, checker, watcher);
    let parameter = &program.parameters[0];
    let ends = [
        ("Below", -Exact::ONE, first, &first.slope_before, &parameter.from),
        ("Above", Exact::ONE, last, &last.slope, &parameter.to),
    ];
    let mut findings = Vec::new();
    for (side, way, Point { at, objective, .. }, slope, limit) in ends.into_iter().filter(|_| whole)
    {
        let turns_invalid = || {
            let hair = Exact::from(10).pow(JUST_BEYOND).unwrap_or_default() + &checker.tolerance;
            let beyond = at + hair * (at.abs() + Exact::ONE) * &way;
            query.vary.is_some()
                && !matches!(model.body, Body::Program(_))
                && !describes(&program, model, query, &beyond)
        };
        let (holds, finding) = match slope {
            Some(slope) => {
                let beyond = [at + &way, objective + slope * &way];
                meets(checker, &beyond, &optimum(fixed(&program, &beyond[0]))?)?;
                let gain = optimum(recession(&program, &way))?;
                (checker.same(&gain, &(slope * &way)), format!("the slope stays {slope}"))
            }
            None if limit.as_ref().is_some_and(|limit| checker.same(limit, at)) => {
                (true, "the range ends".to_owned())
            }
            None if turns_invalid() => (true, "the model is not valid as it is written".to_owned()),
            None if program.moves_bounds(0) => {
                let farthest = optimum(Program { maximize: way.is_positive(), ..freed(&program) })?;
                (checker.same(&farthest, at), "no plan is feasible".to_owned())
            }
            None => {
                let gain = optimum(improving_rays(&program, &way, at))?;
                (checker.same(&gain, &Exact::ZERO), "the objective has no bound".to_owned())
            }
        };
        require(holds, || format!("the curve does not end as it says at {at}"))?;
        findings.push(format!("{side} {} = {at}, {finding}.", parameter.name));
    }
    Ok(findings)
}

/// The points, with the two ends moved inward by the tolerance: a rounded end may have no optimum.
fn drawn_in(points: &[Point], checker: &Checker) -> Vec<Point> {
    let mut points = points.to_vec();
    for (end, next) in points.len().checked_sub(2).into_iter().flat_map(|n| [(0, 1), (n + 1, n)]) {
        let (run, rise) =
            (&points[next].at - &points[end].at, &points[next].objective - &points[end].objective);
        points[end].at += &(run * &checker.tolerance);
        points[end].objective += &(rise * &checker.tolerance);
    }
    points
}

/// The proven optimum of a network or a project that is worked out afresh with its `let` at a value.
/// `None` for a program, and at an end where the model cannot be written.
fn optimum_as_written(
    model: &Model,
    query: &Query,
    value: &Exact,
    checker: &Checker,
    watcher: Watcher<'_>,
) -> Result<Option<Exact>, Refutation> {
    let vary = query.vary.as_ref().filter(|_| !matches!(model.body, Body::Program(_)));
    let Some(model) = vary.and_then(|vary| model.with_let(&vary.name, value).ok()) else {
        return Ok(None);
    };
    let query = Query { vary: None, method: Method::Auto, ..query.clone() };
    let plan = checker.witness(model.solve_watched(&query, watcher)?)?;
    claim::prove(&model, &query, Status::Optimal, Some(Claim::of(&plan)), checker, watcher)?;
    Ok(Some(match plan {
        Plan::Project(schedule) if query.at.is_empty() => schedule.total,
        plan => plan.objective().clone(),
    }))
}

/// Its optimum is what the program's gains with each step of `way`, in the limit.
fn recession(program: &Program, way: &Exact) -> Program {
    let (fixed, moving) =
        (|number: &Affine| number.constant.clone(), |number: &Affine| number.rate(0) * way);
    let far = if program.moves_bounds(0) {
        rewritten(program, fixed, moving)
    } else {
        rewritten(program, moving, fixed)
    };
    Program { constant: moving(&program.constant).into(), ..far }
}

/// Its plans are the directions without end that a step of `way` makes better by one. Its optimum is
/// zero if one of them is level at `at`, and so gains without bound beyond.
fn improving_rays(program: &Program, way: &Exact, at: &Exact) -> Program {
    let mut rays = rewritten(program, |cost| cost.at(std::slice::from_ref(at)), |_| Exact::ZERO);
    let gain = if program.maximize { way.clone() } else { -way };
    let rates = program.variables.iter().map(|variable| variable.cost.rate(0));
    constrain(&mut rays, exactly(gain), rates.enumerate());
    rays
}
