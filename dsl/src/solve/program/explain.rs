//! Why there is no answer, and what a condition says, in the model's names.

use npl_core::program::{ConditionKind, Side};

use super::simplex::{Certificate, Condition, Interrupt};
use crate::base::{Diagnostic, DiagnosticCode, Exact, listed};
use crate::model::program::{Item, Program, Role, spoken};
use crate::solve::{Outcome, Status};

/// The most places that one explanation points at.
const LABELS: usize = 12;
/// Limits that miss by less than this share of their size were probably meant to meet.
const ROUNDING: f64 = 1e-9;

impl Interrupt {
    /// `proven` says what is known so far.
    pub(crate) fn outcome(self, proven: &str) -> Outcome {
        if self == Self::Stopped {
            return Outcome::stopped(proven);
        }
        // Fractions decide everything, so nothing else should come this far.
        let message = format!("a step of the solver failed its own check; {proven}");
        let reason = DiagnosticCode::StoppedPrecision
            .error(message)
            .hint("this is a fault in npl; please report it, with the model");
        Outcome { exact: false, ..Outcome::failed(Status::Stopped, reason) }
    }
}

fn labelled(
    diagnostic: Diagnostic,
    labels: impl Iterator<Item = (Option<crate::Span>, String)>,
) -> Diagnostic {
    let placed = labels.filter_map(|(span, text)| Some((span?, text))).take(LABELS);
    placed.fold(diagnostic, |diagnostic, (span, text)| diagnostic.label(span, text))
}

impl Certificate {
    /// `lead` opens the sentence with where it applies, and bounds are quoted as they are `at`.
    pub(super) fn explain(
        &self,
        program: &Program,
        lead: &str,
        at: &[Exact],
    ) -> (Status, Diagnostic) {
        if self.is_ray {
            return (Status::Unbounded, unbounded(program, &self.members, lead));
        }
        // The constraints first: a variable's bound is more often what was meant.
        let first_rule =
            self.members.partition_point(|&(index, _)| index < program.variables.len());
        let (variables, rules) = self.members.split_at(first_rule);
        let bounds =
            rules.iter().chain(variables).map(|&(index, side)| (program.item(index), side));
        let reason = infeasible(bounds.collect(), lead, at);
        let hint = match self.relative_gap(at) {
            gap if gap > 0.0 && gap < ROUNDING => format!(
                "they miss by {gap:.0e} of their size, which looks like rounding in the model's numbers; \
                 write those as they were meant, such as 1/3, or loosen any one limit"
            ),
            _ => "each of them is part of the conflict; loosen or remove any one".to_owned(),
        };
        (Status::Infeasible, reason.hint(hint))
    }
}

fn infeasible(mut bounds: Vec<(&Item, Side)>, lead: &str, at: &[Exact]) -> Diagnostic {
    let value = |item: &Item, side| item.bound(side).map(|bound| bound.at(at)).unwrap_or_default();
    // That no flow is negative goes without saying.
    let is_telling = |&(item, side): &(&Item, Side)| match item.role {
        Role::Implied => false,
        Role::Branch | Role::Source | Role::Sink => {
            side == Side::Upper || !value(item, side).is_zero()
        }
        _ => true,
    };
    if bounds.iter().any(is_telling) {
        bounds.retain(is_telling);
    }
    let mut names: Vec<_> = bounds.iter().map(|(item, _)| &item.name).collect();
    names.dedup();
    let message = match names.len() {
        1 => format!("{lead}the limits of {} cannot hold", listed(names)),
        _ => format!("{lead}the limits of {} cannot all hold", listed(names)),
    };
    let label = |&(item, side): &(&Item, Side)| {
        let word = if side == Side::Lower { "least" } else { "most" };
        (item.span, format!("at {word} {}", spoken(&value(item, side))))
    };
    labelled(DiagnosticCode::InfeasibleRules.error(message), bounds.iter().map(label))
}

fn unbounded(program: &Program, runaways: &[(usize, Side)], lead: &str) -> Diagnostic {
    let names = listed(runaways.iter().map(|&(index, _)| &program.item(index).name));
    let way = if program.maximize { "rises" } else { "falls" };
    let verb = if runaways.len() == 1 { "runs" } else { "run" };
    let message = format!("{lead}the objective {way} without end as {names} {verb} away");
    let label = |&(index, side): &(usize, Side)| {
        let way = if side == Side::Lower { "falls" } else { "grows" };
        (program.item(index).span, format!("{way} without end"))
    };
    labelled(DiagnosticCode::UnboundedVariables.error(message), runaways.iter().map(label))
        .hint("a limit is missing, or a price has the wrong sign")
}

impl Program {
    /// What happens where a condition's margin runs out.
    pub(super) fn on_running_out(&self, Condition { item, kind }: Condition) -> String {
        let name = &self.item(item).name;
        let is_rule = item >= self.variables.len();
        match kind {
            ConditionKind::Within(Side::Lower) => format!("{name} falls to its lower limit"),
            ConditionKind::Within(Side::Upper) => format!("{name} rises to its upper limit"),
            ConditionKind::Ordered => format!("the two limits of {name} meet"),
            ConditionKind::NoGain(_) if is_rule => format!("the price of {name} reaches zero"),
            ConditionKind::NoGain(_) => format!("the reduced cost of {name} reaches zero"),
        }
    }

    /// `t = 1, u = 2`.
    pub(super) fn place(&self, at: &[Exact]) -> String {
        let values = self
            .parameters
            .iter()
            .zip(at)
            .map(|(p, value)| format!("{} = {}", p.name, spoken(value)));
        values.collect::<Vec<_>>().join(", ")
    }
}
