//! The optimum against one parameter, a breakpoint at a time.

use npl_core::program::Side;

use super::joiner::Joiner;
use super::pose::{Posed, Purpose};
use super::session::{Halt, IMPRECISE, with_session};
use super::{Affine, Program};
use crate::answer::{Axes, Outcome, Point, Status};
use crate::diagnostic::{Diagnostic, listed};
use crate::exact::Exact;
use crate::model::{Body, Model};
use crate::query::{Method, Query, Watcher, usage};

impl Posed<'_> {
    /// The program for a curve or a trace, which has one parameter.
    pub(super) fn along_one<'m>(model: &'m Model, query: &Query) -> Result<Posed<'m>, Diagnostic> {
        let posed = Posed::new(model, query, Purpose::Curve)?;
        match &posed.program.parameters[..] {
            [_] => Ok(posed),
            [] if query.at.is_empty() => Err(usage("this program has no parameter to follow")
                .hint("declare one with `parameter t from 0 to 10`, name a number with `--vary`, or use `npl solve`")),
            [] => Err(usage("`--at` leaves no parameter to follow").hint("use `npl solve` for the plan there")),
            several => {
                let names = listed(several.iter().map(|parameter| &parameter.name));
                Err(usage(format!("one parameter is followed at a time, and this program has {names}"))
                    .hint("fix the others with `--at`; `npl curve` also maps two at once"))
            }
        }
    }
}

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
    let Some(project) = model.body.project().filter(|_| posed.ends_at_ray) else {
        return Ok(posed.stream(query.method, watcher, emit));
    };
    if let Some(outcome) = project.without_schedule() {
        return Ok(outcome);
    }
    let mut points = Vec::new();
    let mut outcome = posed.stream(query.method, watcher, &mut keeping(&mut points));
    if outcome.status == Status::Optimal {
        let completed = with_session(&posed.program, watcher, |session| {
            project.complete_curve(&points, |duration| session.optimum_at(duration))
        });
        match completed {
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
    method: Method,
    watcher: Watcher<'_>,
) -> Result<(Vec<Point>, Outcome), Diagnostic> {
    let (query, mut points) = (Query { method, ..Query::default() }, Vec::new());
    let outcome = curve(model, &query, watcher, &mut keeping(&mut points))?;
    Ok((points, outcome))
}

fn keeping(points: &mut Vec<Point>) -> impl FnMut(Point) -> bool {
    |point| {
        points.push(point);
        true
    }
}

/// The points of a program's curve.
pub(super) fn points(
    program: &Program,
    watcher: Watcher<'_>,
) -> Result<(Vec<Point>, Outcome), Halt> {
    let mut points = Vec::new();
    let mut emit = keeping(&mut points);
    let mut joiner = Joiner::new(&mut emit);
    let outcome = joiner.follow(program, Method::Double, watcher)?;
    joiner.finish();
    drop(emit);
    Ok((points, outcome))
}

impl Posed<'_> {
    fn stream(
        &self,
        method: Method,
        watcher: Watcher<'_>,
        emit: &mut dyn FnMut(Point) -> bool,
    ) -> Outcome {
        let mut joiner = Joiner::new(emit);
        let outcome = self
            .for_each_stage(watcher, |program, watcher| joiner.follow(program, method, watcher));
        let outcome = outcome.unwrap_or_else(|halt| halt.outcome(&joiner.proven(&self.program)));
        joiner.finish();
        self.complete(outcome)
    }

    /// Does `work` on the program. Where a variable comes foremost, its own curve is found
    /// first, and `work` is done for each segment of that, with the variable held on it.
    pub(super) fn for_each_stage(
        &self,
        watcher: Watcher<'_>,
        mut work: impl FnMut(&Program, Watcher<'_>) -> Result<Outcome, Halt>,
    ) -> Result<Outcome, Halt> {
        let Some((variable, side)) = self.foremost else {
            return work(&self.program, watcher);
        };
        let (points, mut outcome) = points(&self.program.seeking(variable, side), watcher)?;
        let before = points
            .first()
            .and_then(|first| Some((first, None, Some(&first.at), first.slope_before.clone()?)));
        let segments =
            points.iter().enumerate().filter(|(at, point)| point.slope.is_some() || *at == 0).map(
                |(at, point)| {
                    let to = points
                        .get(at + 1)
                        .or(point.slope.is_none().then_some(point))
                        .map(|next| &next.at);
                    (point, Some(&point.at), to, point.slope.clone().unwrap_or_default())
                },
            );
        let mut stage = self.program.clone().into_owned();
        for (point, from, to, slope) in before.into_iter().chain(segments) {
            stage.pin(
                variable,
                Affine::new(&point.objective - &slope * &point.at, vec![(0, slope)]),
            );
            (stage.parameters[0].from, stage.parameters[0].to) = (from.cloned(), to.cloned());
            let part = work(&stage, watcher)?;
            match part.status {
                Status::Infeasible => return Err(IMPRECISE),
                Status::Optimal => {}
                _ => return Ok(part),
            }
            outcome.exact &= part.exact;
            outcome.steps += part.steps;
            outcome.notes.extend(part.notes);
        }
        Ok(outcome)
    }

    /// Adds what posing had to say, and what rounding means.
    pub(super) fn complete(&self, mut outcome: Outcome) -> Outcome {
        if self.is_measure {
            outcome.notes.clear();
        }
        outcome.notes.splice(0..0, self.notes.iter().cloned());
        if !outcome.exact && outcome.status != Status::Stopped {
            let message =
                "this answer is rounded: rules and prices are checked to about nine digits";
            let hint =
                "its exact fractions are too long to be worth working out, or turn on later digits";
            outcome.notes.push(Diagnostic::note("npl::result::rounded", message).hint(hint));
        }
        outcome
    }
}

impl Program {
    /// The program whose objective is one variable, as near a side as it can be.
    pub(super) fn seeking(&self, variable: usize, side: Side) -> Self {
        let mut program =
            Self { maximize: side == Side::Upper, constant: Affine::ZERO, ..self.clone() };
        program.variables.iter_mut().for_each(|variable| variable.cost = Affine::ZERO);
        program.variables[variable].cost = Exact::ONE.into();
        program
    }
}
