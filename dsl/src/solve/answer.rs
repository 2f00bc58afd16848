//! What every kind of model answers with.

use std::fmt;

use super::Shown;
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, text};

/// How solving ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The answer is complete and the best there is.
    Optimal,
    /// What was asked cannot be done.
    Infeasible,
    /// There is no best, since it can always be bettered.
    Unbounded,
    /// A limit or lack of precision ended the work. What was given so far is right.
    Stopped,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Stopped => "stopped",
        })
    }
}

/// How solving went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// How it ended.
    pub status: Status,
    /// False where anything was rounded while solving.
    pub exact: bool,
    /// Why the status is not optimal, in the model's names.
    pub reason: Option<Diagnostic>,
    /// Whatever else is worth knowing, such as a bound on the rounding error.
    pub notes: Vec<Diagnostic>,
    /// Pivots or steps of the method.
    pub steps: u64,
}

impl Outcome {
    pub(crate) fn optimal() -> Self {
        Self { status: Status::Optimal, exact: true, reason: None, notes: Vec::new(), steps: 0 }
    }

    pub(crate) fn failed(status: Status, reason: Diagnostic) -> Self {
        Self { status, reason: Some(reason), ..Self::optimal() }
    }

    /// Takes in how a further part of the work went.
    pub(crate) fn absorb(&mut self, part: Self) {
        if self.exact && !part.exact {
            self.notes.extend(part.notes);
        }
        self.exact &= part.exact;
        self.steps += part.steps;
        if part.status != Status::Optimal {
            (self.status, self.reason) = (part.status, part.reason);
        }
    }

    /// The watcher called a halt. `proven` says what is known so far.
    pub(crate) fn stopped(proven: impl fmt::Display) -> Self {
        let reason =
            DiagnosticCode::StoppedTimeLimit.error(format!("stopped at the time limit; {proven}"));
        Self::failed(
            Status::Stopped,
            reason.hint(text!["allow more time with ", Control::TimeLimit]),
        )
    }
}

/// A kind of thing that happens at a breakpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// A stable word for it, such as `full`.
    pub word: &'static str,
    /// What follows the name in a sentence, such as `is full`.
    pub phrase: &'static str,
}

/// Something that happens at a breakpoint. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The branch, activity, variable or rule, in the model's words.
    pub name: String,
    /// What happens to it.
    pub event: Event,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.name, self.event.phrase)
    }
}

/// A breakpoint or an end of a curve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Point {
    /// The flow, the duration or the parameter.
    pub at: Exact,
    /// The optimum there.
    pub objective: Exact,
    /// The slope to the right, or `None` where the curve ends.
    pub slope: Option<Exact>,
    /// The slope to the left, given only where the curve comes from there without end.
    pub slope_before: Option<Exact>,
    /// The objective with a project's overhead and penalty, where time has a price.
    pub total: Option<Exact>,
    /// Whether the total is least here.
    pub best: bool,
    /// What happens here.
    pub changes: Vec<Change>,
    /// The parts of the plan that the query asked to be shown.
    pub shown: Vec<Shown>,
}

impl Point {
    pub(crate) fn new(
        at: Exact,
        objective: Exact,
        slope: Option<Exact>,
        changes: Vec<Change>,
    ) -> Self {
        Self {
            at,
            objective,
            slope,
            slope_before: None,
            total: None,
            best: false,
            changes,
            shown: Vec::new(),
        }
    }
}

/// What a curve's numbers are called.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Axes {
    /// [`Point::at`], such as `flow`.
    pub parameter: String,
    /// [`Point::objective`], such as `cost`.
    pub objective: &'static str,
    /// [`Point::slope`], such as `price`.
    pub slope: &'static str,
    /// Whether the points have a [`Point::total`].
    pub has_total: bool,
}

/// A whole curve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curve {
    /// What its numbers are called.
    pub axes: Axes,
    /// Ascending in `at`; no two neighbouring segments have the same slope.
    pub points: Vec<Point>,
    /// How solving went.
    pub outcome: Outcome,
}

impl Curve {
    /// The optimum at any place, unless that is off the curve, or off the part of it that is proven.
    #[must_use]
    pub fn objective_at(&self, at: &Exact) -> Option<Exact> {
        let passed = self.points.partition_point(|point| point.at <= *at);
        let point = self.points.get(passed.saturating_sub(1))?;
        let slope = match passed {
            0 => &point.slope_before,
            _ if point.at == *at => return Some(point.objective.clone()),
            _ if passed == self.points.len() && self.outcome.status != Status::Optimal => &None,
            _ => &point.slope,
        };
        Some(&point.objective + slope.as_ref()? * (at - &point.at))
    }
}

/// How solving went, and the plan if there is one.
#[derive(Debug)]
#[non_exhaustive]
pub struct Solution<P> {
    /// How solving went.
    pub outcome: Outcome,
    /// The optimal plan. Where too much or too little was asked of a network or a project, the
    /// status is infeasible and this is the nearest plan that is possible.
    pub plan: Option<P>,
}

impl<P> Solution<P> {
    pub(crate) fn map<Q>(self, wrap: impl FnOnce(P) -> Q) -> Solution<Q> {
        Solution { outcome: self.outcome, plan: self.plan.map(wrap) }
    }
}

/// How far a price holds, on one side of a plan: the rest of a segment of the curve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PriceRange {
    /// The cost of each unit.
    pub price: Exact,
    /// The flow or duration at which it changes; `None` if it never does.
    pub until: Option<Exact>,
}
