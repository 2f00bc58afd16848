//! The optimum against one parameter, a breakpoint at a time.

use npl_core::program::Side;

use super::joiner::Joiner;
use super::path::Path;
use super::session::{Exactness, Session};
use super::simplex::Attempt;
use crate::base::{Control, DiagnosticCode, Exact, text};
use crate::model::program::{Affine, Program};
use crate::solve::translate::Posed;
use crate::solve::{Outcome, Point, PriceRange, Status, Watcher};

pub(crate) fn keeping(points: &mut Vec<Point>) -> impl FnMut(Point) -> bool {
    |point| {
        points.push(point);
        true
    }
}

/// The points of a program's curve.
pub(super) fn points(
    program: &Program,
    exactness: Exactness,
    watcher: Watcher<'_>,
) -> Attempt<(Vec<Point>, Outcome)> {
    let mut points = Vec::new();
    let mut emit = keeping(&mut points);
    let mut joiner = Joiner::new(&mut emit);
    let outcome = joiner.follow(program, exactness, watcher)?;
    joiner.finish(program);
    drop(emit);
    Ok((points, outcome))
}

impl Posed<'_> {
    pub(crate) fn stream(
        &self,
        exactness: Exactness,
        watcher: Watcher<'_>,
        emit: &mut dyn FnMut(Point) -> bool,
    ) -> Outcome {
        let mut joiner = Joiner::new(emit);
        let outcome = self
            .for_each_stage(watcher, |program, watcher| joiner.follow(program, exactness, watcher));
        let outcome = outcome.unwrap_or_else(|halt| halt.outcome(&joiner.proven(&self.program)));
        joiner.finish(&self.program);
        self.complete(outcome)
    }

    /// The segments of the curve below and above a place.
    pub(crate) fn beside(
        &self,
        at: &Exact,
        exactness: Exactness,
        watcher: Watcher<'_>,
    ) -> ([Option<PriceRange>; 2], Outcome) {
        let found = Path::beside(Session::new(&self.program, exactness, watcher), at);
        let (sides, outcome) =
            found.unwrap_or_else(|halt| ([None, None], halt.outcome("the plan is proven")));
        (sides, self.complete(outcome))
    }

    /// Does `work` on the program. Where a variable comes foremost, its own curve is found
    /// first, and `work` is done for each segment of that, with the variable held on it.
    pub(super) fn for_each_stage(
        &self,
        watcher: Watcher<'_>,
        mut work: impl FnMut(&Program, Watcher<'_>) -> Attempt<Outcome>,
    ) -> Attempt<Outcome> {
        let Some((variable, side)) = self.foremost else {
            return work(&self.program, watcher);
        };
        let (points, mut outcome) =
            points(&self.program.seeking(variable, side), Exactness::Always, watcher)?;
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
        let (mut failure, mut has_optimum) = (None, false);
        for (point, from, to, slope) in before.into_iter().chain(segments) {
            stage.pin(
                variable,
                Affine::new(&point.objective - &slope * &point.at, vec![(0, slope)]),
            );
            (stage.parameters[0].from, stage.parameters[0].to) = (from.cloned(), to.cloned());
            let part = work(&stage, watcher)?;
            match part.status {
                Status::Optimal => has_optimum = true,
                Status::Stopped => return Ok(part),
                _ => {
                    failure.get_or_insert(part);
                    continue;
                }
            }
            outcome.exact &= part.exact;
            outcome.steps += part.steps;
            outcome.notes.extend(part.notes);
        }
        // The stage next to one with no optimum tells where the curve ends.
        Ok(failure.filter(|_| !has_optimum).unwrap_or(outcome))
    }

    /// Adds what posing had to say, and what rounding means.
    pub(super) fn complete(&self, mut outcome: Outcome) -> Outcome {
        if self.is_measure {
            outcome.notes.clear();
        }
        outcome.notes.splice(0..0, self.notes.iter().cloned());
        if !outcome.exact && outcome.status != Status::Stopped {
            let message = "this answer is rounded to 15 digits, since its exact fractions are long";
            let hint = text![Control::Exact, " works them out, however long that takes"];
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
