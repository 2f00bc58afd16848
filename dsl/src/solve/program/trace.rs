//! The methods of §1 and §2, step by step.

use super::path::Path;
use super::session::{Exactness, Session};
use super::simplex::{Attempt, Segment};
use crate::base::{Diagnostic, DiagnosticCode, Exact};
use crate::model::Model;
use crate::model::program::Program;
use crate::solve::translate::Posed;
use crate::solve::{Method, Outcome, Query, Watcher};

/// The most lines kept over all steps. Later steps are given without theirs.
const MOST_LINES: usize = 200_000;

/// The steps of a general method.
#[derive(Debug)]
#[non_exhaustive]
pub struct Trace {
    /// `primal-dual` or `double`.
    pub method: Method,
    /// The parameter's name.
    pub parameter: String,
    /// Whether it moves bounds, as μ does in §2, and not costs, as λ does.
    pub moves_bounds: bool,
    /// Whether the objective is maximized. The paper's is then its negative.
    pub maximizes: bool,
    /// The variables, then the rules.
    pub names: Vec<String>,
    /// How many of those are variables.
    pub variables: usize,
    /// The steps of §1.2, from the first optimum that was found down to where the curve begins.
    pub steps_down: Vec<TraceStep>,
    /// The lowest breakpoint or end: the parameter and the objective, and every item's line.
    pub start: Option<(Exact, Exact, Vec<TraceLine>)>,
    /// Upward from the start.
    pub steps: Vec<TraceStep>,
    /// How solving went.
    pub outcome: Outcome,
}

/// One solution of the restricted problems, and the move that it allows.
#[derive(Debug)]
#[non_exhaustive]
pub struct TraceStep {
    /// The parameter before the step.
    pub from: Exact,
    /// The parameter after it. On a ray it is `from`.
    pub at: Exact,
    /// The optimum at `at`.
    pub objective: Exact,
    /// θ0, or `None` for a ray.
    pub theta: Option<Exact>,
    /// The optimum of the restricted problem.
    pub slope: Exact,
    /// What set θ0, unless the end of the range did or there is no end.
    pub limited_by: Option<String>,
    /// The items that the restricted problem ties down (RP3): those with a
    /// price, or where the parameter moves bounds, those away from their bounds.
    pub restricted: Vec<usize>,
    /// One for each item, after the step.
    pub lines: Vec<TraceLine>,
}

/// A variable or a rule after a step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TraceLine {
    /// `x_j`, or a rule's left-hand side.
    pub value: Option<Exact>,
    /// `w_j`, or `y_i`. Where `double` finds a ray, whichever of the two moves has no last value.
    pub price: Option<Exact>,
    /// Under `primal-dual`, the rate of the price (`β_j`, `σ_i`), or where the parameter moves bounds, of the value (ξ).
    pub rate: Option<Exact>,
    /// Under `double`, ξ of `RD*|μ`: the rate of the value as μ rises. Where the parameter is λ, the next step follows it.
    pub xi: Option<Exact>,
}

/// The steps by which the query's curve is found, for a model of any kind.
pub(crate) fn trace(
    model: &Model,
    query: &Query,
    watcher: Watcher<'_>,
) -> Result<Trace, Diagnostic> {
    let posed = Posed::along_one(model, query)?;
    let program = &*posed.program;
    let mut trace = Trace {
        method: if query.method == Method::Double { Method::Double } else { Method::PrimalDual },
        parameter: program.parameters[0].name.clone(),
        moves_bounds: program.moves_bounds(0),
        names: program.items().map(|item| item.name.clone()).collect(),
        variables: program.variables.len(),
        maximizes: program.maximize,
        steps_down: Vec::new(),
        start: None,
        steps: Vec::new(),
        outcome: Outcome::optimal(),
    };
    let exactness = Exactness::of(model, query);
    let outcome =
        posed.for_each_stage(watcher, |program, watcher| trace.follow(program, exactness, watcher));
    trace.outcome =
        posed.complete(outcome.unwrap_or_else(|halt| halt.outcome("the steps given are proven")));
    if trace.steps.last().is_some_and(|step| step.lines.len() < trace.names.len()) {
        let note = DiagnosticCode::LimitTrace
            .note("the later steps are given without their plans and prices");
        trace.outcome.notes.push(note.hint("trace a shorter range to see them"));
    }
    Ok(trace)
}

/// Where a step starts.
#[derive(Default)]
struct Before {
    at: Exact,
    lines: Vec<TraceLine>,
}

/// Notes in `lines` the ξ that leads from one plan to another while μ rises by so much.
fn chord(from: &[TraceLine], to: &[TraceLine], rise: &Exact, lines: &mut [TraceLine]) {
    for (line, (from, to)) in lines.iter_mut().zip(from.iter().zip(to)) {
        line.xi = from
            .value
            .as_ref()
            .zip(to.value.as_ref())
            .and_then(|(from, to)| (to - from).checked_div(rise));
    }
}

impl Trace {
    fn follow(
        &mut self,
        program: &Program,
        exactness: Exactness,
        watcher: Watcher<'_>,
    ) -> Attempt<Outcome> {
        let mut before = Before::default();
        let begun =
            Path::begin_telling(Session::new(program, exactness, watcher), &mut |path, segment| {
                match segment {
                    Some(segment) => self
                        .step(program, path, &mut before, segment, true)
                        .map(|step| self.steps_down.push(step)),
                    None => self
                        .lines(path, None, false)
                        .map(|lines| before = Before { at: path.at.clone(), lines }),
                }
            });
        let mut path = match begun? {
            Ok(path) => path,
            Err(outcome) => return Ok(outcome),
        };
        before = Before { at: path.at.clone(), lines: self.lines(&mut path, None, false)? };
        self.start.get_or_insert((path.at.clone(), path.objective.clone(), before.lines.clone()));
        while let Some(segment) = self.next_segment(&mut path)? {
            let (old, is_double) = (before.lines.clone(), self.method == Method::Double);
            let mut step = self.step(program, &mut path, &mut before, segment, !is_double)?;
            match (self.steps.last_mut(), &step.theta) {
                _ if !is_double => {}
                (_, Some(theta)) if self.moves_bounds => {
                    chord(&old, &before.lines, theta, &mut step.lines)
                }
                (Some(last), _) if !self.moves_bounds => {
                    let rise = if self.maximizes {
                        &step.slope - &last.slope
                    } else {
                        &last.slope - &step.slope
                    };
                    chord(&old, &step.lines, &rise, &mut last.lines);
                }
                _ => {}
            }
            self.steps.push(step);
        }
        Ok(path.finish())
    }

    /// The step along a segment that the path has just passed. It becomes what is `before` the next.
    fn step(
        &self,
        program: &Program,
        path: &mut Path<'_, '_>,
        before: &mut Before,
        segment: Segment,
        with_rates: bool,
    ) -> Attempt<TraceStep> {
        let is_tied = |&index: &usize| {
            let (item, line) = (program.item(index), &before.lines[index]);
            let mut bounds = item.lower.iter().chain(&item.upper);
            match self.moves_bounds {
                true => bounds
                    .all(|bound| Some(bound.at(std::slice::from_ref(&before.at))) != line.value),
                false => line.price != Some(Exact::ZERO) && !item.is_equation(),
            }
        };
        let restricted = (0..before.lines.len()).filter(is_tied).collect();
        let has_room = (self.steps_down.len() + self.steps.len()) * program.size() < MOST_LINES;
        let lines =
            if has_room { self.lines(path, Some(&segment), with_rates)? } else { Vec::new() };
        let from =
            std::mem::replace(before, Before { at: path.at.clone(), lines: lines.clone() }).at;
        Ok(TraceStep {
            theta: segment.end.map(|_| (&path.at - &from).abs()),
            from,
            at: path.at.clone(),
            objective: path.objective.clone(),
            slope: segment.slope,
            limited_by: segment.limited_by.map(|condition| program.on_running_out(condition)),
            restricted,
            lines,
        })
    }

    /// Under `double`, a step goes on for as long as the slope stays.
    fn next_segment(&self, path: &mut Path<'_, '_>) -> Attempt<Option<Segment>> {
        let mut segment = path.next()?;
        while self.method == Method::Double
            && let Some(further) = path.extend()?
        {
            segment = Some(further);
        }
        Ok(segment)
    }

    fn lines(
        &self,
        path: &mut Path<'_, '_>,
        after: Option<&Segment>,
        with_rates: bool,
    ) -> Attempt<Vec<TraceLine>> {
        let is_endless = !with_rates && after.is_some_and(|segment| segment.end.is_none());
        let line = |[[value, value_rate], [price, price_rate]]: [[Exact; 2]; 2]| TraceLine {
            value: Some(value).filter(|_| !(is_endless && self.moves_bounds)),
            price: Some(price).filter(|_| !is_endless || self.moves_bounds),
            xi: (is_endless && self.moves_bounds).then(|| value_rate.clone()),
            rate: with_rates.then_some(if self.moves_bounds { value_rate } else { price_rate }),
        };
        Ok(path.lines()?.into_iter().map(line).collect())
    }
}
