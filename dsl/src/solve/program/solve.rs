//! One optimum, at the parameters that a query asks for.

use super::curve::points;
use super::plan::ProgramPlan;
use super::session::{Exactness, Session};
use super::simplex::Attempt;
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, text};
use crate::model::Model;
use crate::model::program::{Parameter, Program};
use crate::solve::translate::{Posed, Purpose};
use crate::solve::{At, Outcome, Query, Solution, Status, Watcher};

/// The optimum at the query's parameters, of a model of any kind.
pub(crate) fn solve(
    model: &Model,
    query: &Query,
    watcher: Watcher<'_>,
) -> Result<Solution<ProgramPlan>, Diagnostic> {
    let posed = Posed::new(model, query, Purpose::Plan)?;
    let exactness = Exactness::of(model, query);
    let found = locate(&posed, exactness, watcher).and_then(|located| match located {
        Ok(at) => solve_at(&posed.program, &at, exactness, watcher),
        Err(outcome) => Ok((outcome, None)),
    });
    let (outcome, plan) =
        found.unwrap_or_else(|halt| (halt.outcome("no plan is proven yet"), None));
    Ok(Solution { outcome: posed.complete(outcome), plan })
}

/// Each parameter's value. `min` and `max` are the ends of its curve, which are exact even if the rest is not.
pub(super) fn locate(
    posed: &Posed<'_>,
    exactness: Exactness,
    watcher: Watcher<'_>,
) -> Attempt<Result<Vec<Exact>, Outcome>> {
    let usual = |(parameter, at): (&Parameter, &Option<At>)| match at {
        Some(At::Value(value)) => value.clone(),
        Some(At::Max) => parameter.to.clone().unwrap_or_else(|| parameter.start()),
        _ => parameter.start(),
    };
    let mut values: Vec<_> = posed.program.parameters.iter().zip(&posed.at).map(usual).collect();
    for (index, end) in
        posed.at.iter().enumerate().filter(|(_, at)| matches!(at, Some(At::Min | At::Max)))
    {
        let mut along = posed.program.clone().into_owned();
        (0..values.len())
            .rev()
            .filter(|&other| other != index)
            .for_each(|other| along.fix(other, &values[other]));
        let (points, outcome) = points(&along, exactness, watcher)?;
        let (Some(first), Some(last)) = (points.first(), points.last()) else {
            return Ok(Err(outcome));
        };
        let (point, ray, word) = match end {
            Some(At::Min) => (first, &first.slope_before, "least"),
            _ => (last, &last.slope, "greatest"),
        };
        if ray.is_some() && !posed.ends_at_ray {
            let message = format!(
                "there is no {word} {}: the curve goes on without end",
                along.parameters[0].name
            );
            let reason = DiagnosticCode::UnboundedParameter.error(message).hint(text![
                "give ",
                Control::At,
                " a number"
            ]);
            return Ok(Err(Outcome::failed(Status::Unbounded, reason)));
        }
        values[index] = point.at.clone();
    }
    Ok(Ok(values))
}

fn solve_at(
    program: &Program,
    at: &[Exact],
    exactness: Exactness,
    watcher: Watcher<'_>,
) -> Attempt<(Outcome, Option<ProgramPlan>)> {
    let mut session = Session::new(program, exactness, watcher);
    let (outcome, mut plan) = match session.solve(at)? {
        None => session
            .plan(at)
            .map(|(plan, exact)| (Outcome { exact, ..Outcome::optimal() }, Some(plan)))?,
        Some(certificate) => {
            let lead =
                if at.is_empty() { String::new() } else { format!("at {}, ", program.place(at)) };
            let (status, reason) = certificate.explain(program, &lead, at);
            (Outcome::failed(status, reason), None)
        }
    };
    let outcome = Outcome { steps: session.meter.pivots, ..outcome };
    if let Some(neighbourhood) = plan.as_mut().and_then(|plan| plan.neighbourhood.as_mut()) {
        neighbourhood.drop_redundant(watcher)?;
    }
    Ok((outcome, plan))
}
