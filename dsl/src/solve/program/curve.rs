//! The optimum against one parameter, a breakpoint at a time.

use npl_core::program::Side;

use super::joiner::Joiner;
use super::session::{Halt, IMPRECISE};
use crate::base::{DiagnosticCode, Exact};
use crate::model::program::{Affine, Program};
use crate::solve::translate::Posed;
use crate::solve::{Method, Outcome, Point, Status, Watcher};

pub(crate) fn keeping(points: &mut Vec<Point>) -> impl FnMut(Point) -> bool {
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
    pub(crate) fn stream(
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
            outcome.notes.push(DiagnosticCode::ResultRounded.note(message).hint(hint));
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
