//! The place on the time-cost curve that a query asks for.

use super::crashing::Breakpoint;
use super::explain::shown;
use super::passes::Passes;
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, text, usage};
use crate::model::project::{Due, Project};
use crate::solve::{At, Outcome, PriceRange, Query, Status};

/// What a place on the curve is chosen by.
#[derive(Clone, Debug)]
pub(crate) enum Criterion<'a> {
    Normal,
    Shortest,
    Duration(&'a Exact),
    /// The shortest duration whose direct cost is no more.
    Budget(&'a Exact),
    /// The shortest of the durations with the least total, for a price of time and a penalty.
    Price(Exact, Option<&'a Due>),
}

impl Criterion<'_> {
    /// The duration, if it is above `shorter` on the segment from `longer`. It must not be on one before.
    pub(crate) fn place(&self, longer: &Breakpoint, shorter: &Breakpoint) -> Option<Exact> {
        let rate = longer.rate.as_ref()?;
        let wanted = match self {
            Self::Shortest => return None,
            Self::Duration(duration) => (*duration).clone(),
            Self::Budget(budget) if longer.cost <= **budget => {
                &longer.duration - (*budget - &longer.cost).checked_div(rate)?
            }
            Self::Price(price, _) if rate <= price => return None,
            Self::Price(price, Some(due)) if *rate <= price + &due.penalty => due.date.clone(),
            Self::Normal | Self::Budget(_) | Self::Price(..) => longer.duration.clone(),
        };
        (wanted > shorter.duration).then(|| wanted.min(longer.duration.clone()))
    }
}

impl Project {
    /// The least total cost, if time has a price.
    pub(crate) fn least_total(&self) -> Option<Criterion<'_>> {
        let due = self.due.as_ref().filter(|due| due.penalty.is_positive());
        let overhead = self.overhead.clone().unwrap_or_default();
        (due.is_some() || overhead.is_positive()).then_some(Criterion::Price(overhead, due))
    }

    pub(crate) fn target<'q>(&'q self, query: &'q Query) -> Result<Criterion<'q>, Diagnostic> {
        if !query.supply.is_empty() {
            return Err(usage(text!["a project has no sources to ", Control::Supply])
                .hint(text!["use ", Control::At.with("duration=")]));
        }
        Ok(match query.place(&["duration", "budget", "price"])? {
            None => self.least_total().unwrap_or(Criterion::Normal),
            Some(("duration", At::Value(duration))) => Criterion::Duration(duration),
            Some(("duration", At::Min)) => Criterion::Shortest,
            Some(("duration", At::Max)) => Criterion::Normal,
            Some(("budget", At::Value(budget))) => Criterion::Budget(budget),
            Some((_, At::Value(price))) if !price.is_negative() => {
                Criterion::Price(price.clone(), None)
            }
            Some((name, _)) => {
                let message = text![Control::At.with(name), " takes a number that is not negative"];
                return Err(
                    usage(message).hint("the curve's ends are `duration=min` and `duration=max`")
                );
            }
        })
    }
}

/// A duration, and the breakpoints from the normal plan down to the first below it at least.
pub(crate) struct Position {
    pub(crate) duration: Exact,
    pub(crate) points: Vec<Breakpoint>,
}

impl Position {
    pub(crate) fn is_normal(&self) -> bool {
        self.points[0].duration <= self.duration
    }

    /// The segments below and above.
    pub(crate) fn sides(&self) -> [Option<PriceRange>; 2] {
        let below = self.points.windows(2).find(|pair| pair[1].duration < self.duration);
        let above = self.points.iter().rfind(|point| point.duration > self.duration);
        let stretch = |rate: &Option<Exact>, until: &Exact| PriceRange {
            price: rate.clone().unwrap_or_default(),
            until: Some(until.clone()),
        };
        [
            below.map(|pair| stretch(&pair[0].rate, &pair[1].duration)),
            above.map(|point| stretch(&point.rate, &point.duration)),
        ]
    }

    /// Whether the place is the one that was asked for.
    pub(crate) fn outcome(
        &self,
        project: &Project,
        passes: &Passes<'_>,
        target: &Criterion<'_>,
    ) -> Outcome {
        let duration = &self.duration;
        let (mut outcome, cheapest) = (Outcome::optimal(), &self.points[0].cost);
        match *target {
            Criterion::Duration(asked) if asked < duration => {
                let reason = project.too_short(passes, asked);
                outcome = Outcome::failed(Status::Infeasible, reason);
            }
            Criterion::Duration(asked) if asked > duration => {
                let message = format!("the normal plan takes only {}", shown(duration));
                let note = DiagnosticCode::ProjectTimeToSpare.note(message);
                outcome
                    .notes
                    .push(note.hint("that plan is given, since a longer one would save nothing"));
            }
            Criterion::Budget(budget) if budget < cheapest => {
                let [budget, cheapest] = [budget, cheapest].map(shown);
                let message =
                    format!("a budget of {budget} is too small: the normal plan costs {cheapest}");
                let reason = DiagnosticCode::InfeasibleBudget.error(message).hint(
                    "that plan is given; a budget covers the whole direct cost, not only the extra",
                );
                outcome = Outcome::failed(Status::Infeasible, reason);
            }
            _ => {}
        }
        outcome
    }
}
