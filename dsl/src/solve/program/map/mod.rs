//! Multiparametric linear programming: the critical regions over any number of parameters (§5), exactly.

mod crossing;
mod dictionary;
mod explore;
mod filter;
mod polyhedron;
mod region;
mod start;

pub use region::{Linear, MapAxes, Region};

use self::dictionary::{Group, Layout};
use self::explore::{Explorer, MOST_ENTRIES, Product};
use self::polyhedron::whole;
use self::start::Start;
use super::simplex::{Attempt, Interrupt};
use crate::base::{Control, Diagnostic, DiagnosticCode, text, usage};
use crate::solve::translate::Mapped;
use crate::solve::{Outcome, Status, Watcher};

/// The optimum over several parameters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// What its numbers are called.
    pub axes: MapAxes,
    /// They cover all within the ranges that has an optimum, and meet only at their borders.
    pub regions: Vec<Region>,
    /// How solving went.
    pub outcome: Outcome,
}

impl Mapped {
    pub(crate) fn axes(&self) -> MapAxes {
        let parameters = self.program.parameters.iter();
        MapAxes {
            parameters: parameters.clone().map(|it| it.name.clone()).collect(),
            ranges: parameters.map(|it| [it.from.clone(), it.to.clone()]).collect(),
            objective: self.objective,
            plan: self.plan.iter().map(|line| line.name.clone()).collect(),
        }
    }

    /// Hands each region to `emit`, which answers whether to go on.
    pub(crate) fn regions(
        &self,
        watcher: Watcher<'_>,
        emit: &mut dyn FnMut(Region) -> bool,
    ) -> Result<Outcome, Diagnostic> {
        let layout = Layout::new(&self.program);
        let mut domain = Product::default();
        for margin in &self.domain {
            let moves_bounds =
                margin.rates.iter().all(|(it, _)| layout.group(Group::Bounds).contains(it));
            let group = if moves_bounds { Group::Bounds } else { Group::Costs };
            domain[group as usize].push(whole(&layout.coefficients(margin, group)));
        }
        let (mut explorer, mut count) = (Explorer::new(&layout, &domain, watcher), 0_usize);
        let outcome = self.cover(&mut explorer, &mut |region| {
            count += 1;
            emit(region)
        });
        let mut outcome = match outcome {
            Ok(outcome) => outcome.ok_or_else(|| {
                usage("the ranges leave no room in which the model is valid").hint(text![
                    "widen them, or fix a parameter with ",
                    Control::At,
                    " or ",
                    Control::Set
                ])
            })?,
            Err(Interrupt::TooLong) => {
                let error = DiagnosticCode::LimitMemory
                    .error(format!("this map's tableau has over {MOST_ENTRIES} numbers"));
                return Err(error.hint("follow one parameter at a time"));
            }
            Err(halt) => halt.outcome(&format!(
                "the {count} regions given are whole and proven, and the rest is not covered"
            )),
        };
        outcome.notes.splice(0..0, self.notes.iter().cloned());
        Ok(Outcome { steps: explorer.pivots, ..outcome })
    }

    /// `None` if the domain has no volume.
    fn cover(
        &self,
        explorer: &mut Explorer<'_>,
        emit: &mut dyn FnMut(Region) -> bool,
    ) -> Attempt<Option<Outcome>> {
        let (first, place) = match explorer.start()? {
            Start::At(first, place) => (first, place),
            Start::Nowhere(failure) => return Ok(failure.map(with_thin_sets_told)),
        };
        let layout = explorer.layout;
        explorer.explore(first, &mut |found| {
            let region = Region::new(layout, found);
            let plan = self
                .plan
                .iter()
                .map(|line| Linear(line.value(|variable| &region.plan[variable].0)))
                .collect();
            emit(Region { plan, ..region })
        })?;
        let reason = explorer.beyond_the_border(place)?.and_then(|failure| failure.reason);
        Ok(Some(Outcome {
            notes: Vec::from_iter(reason.map(Diagnostic::into_warning)),
            ..Outcome::optimal()
        }))
    }
}

/// A map leaves out a set with no volume, such as the line on which two parameters are equal.
fn with_thin_sets_told(mut failure: Outcome) -> Outcome {
    let hint = text![
        "if the parameters must keep an equation among themselves, fix one with ",
        Control::At
    ];
    failure.reason = failure
        .reason
        .map(|it| if failure.status == Status::Infeasible { it.hint(hint) } else { it });
    failure
}
