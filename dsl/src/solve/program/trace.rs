//! The methods of §1 and §2, step by step.

use super::session::{Halt, with_session};
use super::walk::{Piece, Walk};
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
    /// The variables, then the rules.
    pub names: Vec<String>,
    /// How many of those are variables.
    pub variables: usize,
    /// The first optimum: the parameter and the objective, and every item's line.
    pub start: Option<(Exact, Exact, Vec<TraceLine>)>,
    /// In order.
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
        start: None,
        steps: Vec::new(),
        outcome: Outcome::optimal(),
    };
    let outcome = posed.for_each_stage(watcher, |program, watcher| trace.follow(program, watcher));
    trace.outcome =
        posed.complete(outcome.unwrap_or_else(|halt| halt.outcome("the steps given are proven")));
    if trace.steps.last().is_some_and(|step| step.lines.len() < trace.names.len()) {
        let note = DiagnosticCode::LimitTrace
            .note("the later steps are given without their plans and prices");
        trace.outcome.notes.push(note.hint("trace a shorter range to see them"));
    }
    Ok(trace)
}

impl Trace {
    fn follow(&mut self, program: &Program, watcher: Watcher<'_>) -> Result<Outcome, Halt> {
        let earlier = self.steps.len();
        with_session(program, watcher, |session| {
            self.steps.truncate(earlier);
            let mut walk = match Walk::begin(session, self.method)? {
                Ok(walk) => walk,
                Err(outcome) => return Ok(outcome),
            };
            let mut lines = self.lines(&mut walk, None)?;
            self.start.get_or_insert((walk.at.clone(), walk.objective.clone(), lines.clone()));
            while let Some(piece) = walk.next()? {
                let is_tied = |&index: &usize| {
                    let (item, line) = (program.item(index), &lines[index]);
                    let mut bounds = item.lower.iter().chain(&item.upper);
                    let is_inside = bounds.all(|bound| {
                        Some(bound.at(std::slice::from_ref(&piece.from))) != line.value
                    });
                    if self.moves_bounds {
                        is_inside
                    } else {
                        line.price != Some(Exact::ZERO) && !item.is_equation()
                    }
                };
                let restricted = (0..lines.len()).filter(is_tied).collect();
                let has_room = self.steps.len() * program.size() < MOST_LINES;
                lines = if has_room { self.lines(&mut walk, Some(&piece))? } else { Vec::new() };
                self.steps.push(TraceStep {
                    theta: piece.to.map(|to| to - &piece.from),
                    from: piece.from,
                    at: walk.at.clone(),
                    objective: walk.objective.clone(),
                    slope: piece.slope,
                    limited_by: piece.limited_by.map(|condition| program.on_running_out(condition)),
                    restricted,
                    lines: lines.clone(),
                });
            }
            walk.finish()
        })
    }

    fn lines(
        &self,
        walk: &mut Walk<'_, '_, '_>,
        after: Option<&Piece>,
    ) -> Result<Vec<TraceLine>, Halt> {
        let with_rates = after.is_some() && self.method == Method::PrimalDual;
        let is_endless = !with_rates && after.is_some_and(|piece| piece.to.is_none());
        let at = [walk.at.clone()];
        let (plan, rates) = match &walk.vertex {
            Some(vertex) => (vertex.plan(&at), vertex.rates(0)),
            None => (walk.session.rounded_plan(&at)?, walk.session.rounded_rates(0)?),
        };
        let line = |([value, price], [value_rate, price_rate]): ([Exact; 2], [Exact; 2])| {
            let rate =
                with_rates.then_some(if self.moves_bounds { value_rate } else { price_rate });
            TraceLine {
                value: Some(value).filter(|_| !(is_endless && self.moves_bounds)),
                price: Some(price).filter(|_| !is_endless || self.moves_bounds),
                rate,
            }
        };
        Ok(plan.into_iter().zip(rates).map(line).collect())
    }
}
