//! The curve of a model of any kind, by way of the general program.

use crate::base::Diagnostic;
use crate::model::{Body, Model};
use crate::solve::program::{Exactness, Session, keeping};
use crate::solve::translate::Posed;
use crate::solve::{Axes, Outcome, Point, Query, Status, Watcher};

pub(crate) fn axes(model: &Model, query: &Query) -> Result<Axes, Diagnostic> {
    let posed = Posed::along_one(model, query)?;
    let (objective, slope) = match &model.body {
        Body::Program(_) => ("objective", "slope"),
        Body::Project(_) if !posed.is_measure && query.at.is_empty() => ("total cost", "slope"),
        Body::Network(_) | Body::Transport(_) if posed.is_measure => ("cost", "price"),
        _ => ("cost", "slope"),
    };
    Ok(Axes {
        parameter: posed.program.parameters[0].name.clone(),
        objective,
        slope,
        has_total: posed.ends_at_ray
            && model.body.project().is_some_and(|project| project.axes().has_total),
    })
}

/// Hands each point to `emit`, which answers whether to go on.
pub(crate) fn curve(
    model: &Model,
    query: &Query,
    watcher: Watcher<'_>,
    emit: &mut dyn FnMut(Point) -> bool,
) -> Result<Outcome, Diagnostic> {
    let posed = Posed::along_one(model, query)?;
    let exactness = Exactness::of(model, query);
    let Some(project) = model.body.project().filter(|_| posed.ends_at_ray) else {
        return Ok(posed.stream(exactness, watcher, emit));
    };
    if let Some(outcome) = project.without_schedule() {
        return Ok(outcome);
    }
    let mut points = Vec::new();
    let mut outcome = posed.stream(exactness, watcher, &mut keeping(&mut points));
    if outcome.status == Status::Optimal {
        let mut session = Session::new(&posed.program, exactness, watcher);
        match project.complete_curve(&points, |duration| session.optimum_at(duration)) {
            Ok((completed, note)) => {
                outcome.notes.extend(note);
                completed.into_iter().all(emit);
                return Ok(outcome);
            }
            Err(halt) => outcome = halt.outcome("the costs given are proven"),
        }
    }
    points.last_mut().into_iter().for_each(|last| last.slope = None);
    points.into_iter().all(|point| emit(Point { changes: Vec::new(), ..point }));
    Ok(outcome)
}

/// A model's own curve, by a general method.
pub(crate) fn whole_curve(
    model: &Model,
    asked: &Query,
    watcher: Watcher<'_>,
) -> Result<(Vec<Point>, Outcome), Diagnostic> {
    let (query, mut points) =
        (Query { method: asked.method, exact: asked.exact, ..Query::default() }, Vec::new());
    let outcome = curve(model, &query, watcher, &mut keeping(&mut points))?;
    Ok((points, outcome))
}
