//! Why there is no answer, and what a condition says, in the model's names.

use npl_core::program::{Condition, ConditionKind, Failure, Side};

use super::session::{Halt, Session};
use crate::base::{Diagnostic, DiagnosticCode, Exact, listed};
use crate::model::program::{Item, Program, Role, spoken};
use crate::solve::{Outcome, Status};

/// The most places that one explanation points at.
const LABELS: usize = 12;

impl Halt {
    /// `proven` says what is known so far.
    pub(crate) fn outcome(self, proven: &str) -> Outcome {
        let (code, cause) = match self {
            Self::Stopped => return Outcome::stopped(proven),
            Self::TooWide => (
                DiagnosticCode::StoppedPrecision,
                "the model's numbers differ too much in size to be solved together",
            ),
            Self::Failed(Failure::Overflow) => {
                (DiagnosticCode::StoppedOverflow, "a number grew too large while solving")
            }
            Self::Failed(_) => (DiagnosticCode::StoppedPrecision, "precision ran out"),
        };
        let hint = "leave a limit empty rather than huge, and look for tiny coefficients and rules that are nearly alike";
        let reason = code.error(format!("{cause}; {proven}")).hint(hint);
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

impl Session<'_, '_> {
    /// The solver's obstacle. `lead` opens the sentence with where it applies, and bounds are quoted as they are `at`.
    pub(super) fn no_optimum(
        &mut self,
        lead: &str,
        at: &[Exact],
    ) -> Result<(Status, Diagnostic), Halt> {
        let program = self.program;
        let (mut bounds, mut runaways) = (Vec::new(), Vec::new());
        self.solver.conflict(|bound| bounds.push((program.index(bound.item), bound.side)))?;
        self.solver
            .runaway(|variable, rate| runaways.push((variable.0 as usize, rate.is_negative())))?;
        if bounds.is_empty() {
            runaways.sort_unstable();
            return Ok((Status::Unbounded, unbounded(program, &runaways, lead)));
        }
        // The rules first: a variable's bound is more often what was meant.
        bounds.sort_by_key(|&(index, _)| (index < program.variables.len(), index));
        let bounds: Vec<_> =
            bounds.into_iter().map(|(index, side)| (program.item(index), side)).collect();
        Ok((Status::Infeasible, infeasible(bounds, lead, at)))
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
        .hint("each of them is part of the conflict; loosen or remove any one")
}

fn unbounded(program: &Program, runaways: &[(usize, bool)], lead: &str) -> Diagnostic {
    let names = listed(runaways.iter().map(|&(index, _)| &program.item(index).name));
    let way = if program.maximize { "rises" } else { "falls" };
    let verb = if runaways.len() == 1 { "runs" } else { "run" };
    let message = format!("{lead}the objective {way} without end as {names} {verb} away");
    let label = |&(index, falls): &(usize, bool)| {
        let way = if falls { "falls" } else { "grows" };
        (program.item(index).span, format!("{way} without end"))
    };
    labelled(DiagnosticCode::UnboundedVariables.error(message), runaways.iter().map(label))
        .hint("a limit is missing, or a price has the wrong sign")
}

impl Program {
    /// What happens where a condition's margin runs out.
    pub(super) fn on_running_out(&self, Condition { item, kind }: Condition) -> String {
        let name = &self.item(self.index(item)).name;
        let is_rule = self.index(item) >= self.variables.len();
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
