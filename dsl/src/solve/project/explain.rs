//! Why a duration or a deadline cannot be kept: the chain of activities that forbids it.

use super::passes::{Cause, Earliest, Passes};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Span, listed};
use crate::model::project::{Moment, Project};
use crate::solve::engine::Halt;
use crate::solve::{Outcome, Status};

/// The parts of a chain that are shown; a longer one loses its middle.
const SHOWN: usize = 24;

/// A number for a message.
pub(crate) fn shown(number: &Exact) -> String {
    number.abridged(15)
}

/// What it means when the dual has no plan, though the deadlines can be kept.
pub(crate) fn halted(halt: Halt) -> Outcome {
    if matches!(halt, Halt::Stopped) {
        return Outcome::stopped("no schedule is proven yet");
    }
    let reason = DiagnosticCode::StoppedPrecision
        .error("the times had to be rounded, and a deadline has no room for that");
    Outcome::failed(
        Status::Stopped,
        reason.hint("use `round(x, places)` in the formulas that divide"),
    )
}

/// An activity, lag or release that adds to a chain.
struct Part {
    /// In the sum.
    term: String,
    span: Span,
    label: String,
}

impl Project {
    /// The outcome, if some deadline cannot be kept at any cost.
    pub(crate) fn missed_deadline(&self, passes: &Passes<'_>) -> Option<Outcome> {
        self.activities.iter().find(|activity| activity.deadline.is_some())?;
        let soonest = passes.soonest();
        let mut missed = self.order.iter().filter_map(|&index| {
            let activity = &self.activities[index as usize];
            let (deadline, finish) =
                (activity.deadline.as_ref()?, &soonest.times[self.ends_of(index)[1]]);
            (*finish > deadline.value).then_some((index, &activity.name, deadline, shown(finish)))
        });
        let (index, name, deadline, finish) = missed.next()?;
        let message = format!(
            "`{name}` cannot finish by {}: the earliest possible is {finish}",
            shown(&deadline.value)
        );
        let mut advice = format!("move the deadline to {finish} or later, or shorten this chain");
        let others: Vec<&String> = missed.map(|(_, name, ..)| name).collect();
        if !others.is_empty() {
            advice += &format!("\nalso too late: {}", listed(others));
        }
        advice += &format!(
            "\nwith no deadlines, the shortest possible duration is {}",
            shown(&soonest.end)
        );
        let error =
            DiagnosticCode::InfeasibleDeadline.error(message).label(deadline.span, "this deadline");
        Some(Outcome::failed(Status::Infeasible, self.with_chain(error, &soonest, index, &advice)))
    }

    /// Why the project cannot end by this time.
    pub(crate) fn too_short(&self, passes: &Passes<'_>, asked: &Exact) -> Diagnostic {
        let soonest = passes.soonest();
        let message = format!(
            "the project cannot be done in {}: the shortest possible duration is {}",
            shown(asked),
            shown(&soonest.end)
        );
        let error = DiagnosticCode::InfeasibleDuration.error(message);
        let advice = "the shortest schedule is given; to go below it, shorten this chain or loosen one of its links";
        let is_last = |&&index: &&u32| soonest.times[self.ends_of(index)[1]] == soonest.end;
        match self.order.iter().rfind(is_last) {
            Some(&last) => self.with_chain(error, &soonest, last, advice),
            None => error.hint("ask for 0 or more"),
        }
    }

    /// Labels the chain that keeps an activity from finishing sooner, and adds it up in the hint.
    fn with_chain(
        &self,
        error: Diagnostic,
        soonest: &Earliest<'_>,
        last: u32,
        advice: &str,
    ) -> Diagnostic {
        let mut parts = self.chain(soonest, last);
        let left_out = parts.len().saturating_sub(SHOWN);
        let middle = parts.len().min(SHOWN / 2);
        parts.drain(middle..middle + left_out);
        let mut terms: Vec<String> = parts.iter().map(|part| part.term.clone()).collect();
        if left_out > 0 {
            terms.insert(middle, format!("{left_out} more"));
        }
        let labelled =
            parts.into_iter().fold(error, |error, part| error.label(part.span, part.label));
        labelled.hint(format!("this chain forbids it: {}\n{advice}", terms.join(" → ")))
    }

    fn chain(&self, soonest: &Earliest<'_>, last: u32) -> Vec<Part> {
        let (mut parts, mut moment) = (Vec::new(), Moment::Finish(last));
        let mut add = |term, span, label| parts.push(Part { term, span, label });
        loop {
            let name = self.name_of(moment);
            moment = match (soonest.causes[self.index_of(moment)], moment) {
                (Cause::Link(link), _) => {
                    let (kind, lag) = (link.kind(), shown(&link.lag));
                    if !link.lag.is_zero() || matches!(kind, "SS" | "FF" | "SF") {
                        let label = format!("`{name}` follows this by {lag}");
                        add(format!("{kind} link ({lag})"), link.span, label);
                    }
                    link.from
                }
                (Cause::Duration, Moment::Finish(index)) => {
                    let point = self.activities[index as usize].shortest();
                    let time = shown(&point.duration);
                    add(
                        format!("{name} ({time})"),
                        point.span,
                        format!("`{name}` takes at least {time}"),
                    );
                    Moment::Start(index)
                }
                (Cause::Duration, Moment::Start(index)) => {
                    let point = self.activities[index as usize].normal();
                    let time = shown(&point.duration);
                    let label = format!("`{name}` starts at most {time} before it finishes");
                    add(format!("back through {name} (-{time})"), point.span, label);
                    Moment::Finish(index)
                }
                _ => break,
            };
        }
        let first = moment.activity().map(|index| &self.activities[index as usize]);
        if let Some((name, release)) = first.and_then(|it| Some((&it.name, it.release.as_ref()?))) {
            let time = shown(&release.value);
            add(format!("release ({time})"), release.span, format!("`{name}` starts no sooner"));
        }
        parts.reverse();
        parts
    }
}
