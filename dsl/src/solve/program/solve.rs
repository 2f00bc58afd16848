//! One optimum, at the parameters that a query asks for.

use npl_core::program::Status as Verdict;

use super::curve::points;
use super::plan::ProgramPlan;
use super::session::{Halt, with_session};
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
    let found = locate(&posed, watcher).and_then(|located| match located {
        Ok((at, exact)) => solve_at(&posed.program, &at, exact, watcher),
        Err(outcome) => Ok((outcome, None)),
    });
    let (outcome, plan) =
        found.unwrap_or_else(|halt| (halt.outcome("no plan is proven yet"), None));
    Ok(Solution { outcome: posed.complete(outcome), plan })
}

/// Each parameter's value, and whether all are exact. `min` and `max` are the ends of its curve.
fn locate(
    posed: &Posed<'_>,
    watcher: Watcher<'_>,
) -> Result<Result<(Vec<Exact>, bool), Outcome>, Halt> {
    let usual = |(parameter, at): (&Parameter, &Option<At>)| match at {
        Some(At::Value(value)) => value.clone(),
        Some(At::Max) => parameter.to.clone().unwrap_or_else(|| parameter.start()),
        _ => parameter.start(),
    };
    let (mut values, mut exact): (Vec<_>, _) =
        (posed.program.parameters.iter().zip(&posed.at).map(usual).collect(), true);
    for (index, end) in
        posed.at.iter().enumerate().filter(|(_, at)| matches!(at, Some(At::Min | At::Max)))
    {
        let mut along = posed.program.clone().into_owned();
        (0..values.len())
            .rev()
            .filter(|&other| other != index)
            .for_each(|other| along.fix(other, &values[other]));
        let (points, outcome) = points(&along, watcher)?;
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
        (values[index], exact) = (point.at.clone(), exact && outcome.exact);
    }
    Ok(Ok((values, exact)))
}

fn solve_at(
    program: &Program,
    at: &[Exact],
    exact: bool,
    watcher: Watcher<'_>,
) -> Result<(Outcome, Option<ProgramPlan>), Halt> {
    let mut program = std::borrow::Cow::Borrowed(program);
    for (index, value) in at.iter().enumerate() {
        let parameter = &mut program.to_mut().parameters[index];
        (parameter.from, parameter.to) = (Some(value.clone()), Some(value.clone()));
    }
    let (mut outcome, mut plan) = with_session(&program, watcher, |session| {
        let (outcome, plan) = match session.solve()? {
            Verdict::Optimal => session
                .plan(at)
                .map(|(plan, exact)| (Outcome { exact, ..Outcome::optimal() }, Some(plan)))?,
            _ => {
                let lead = if at.is_empty() {
                    String::new()
                } else {
                    format!("at {}, ", program.place(at))
                };
                let exact = session.proves_no_optimum(at)?;
                let (status, reason) = session.no_optimum(&lead, at)?;
                (Outcome { exact, ..Outcome::failed(status, reason) }, None)
            }
        };
        Ok((Outcome { steps: session.solver.pivots(), ..outcome }, plan))
    })?;
    outcome.exact &= exact;
    if let Some(neighbourhood) = plan.as_mut().and_then(|plan| plan.neighbourhood.as_mut()) {
        neighbourhood.drop_redundant(watcher)?;
    }
    Ok((outcome, plan))
}
