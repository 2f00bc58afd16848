//! Presents one plan, for each kind of model.

pub(super) mod network;
mod outputs;
pub(super) mod program;
mod project;
pub(super) mod transport;

use npl_dsl::{Kind, Model, Outcome, Plan, PriceRange, Solution};

use super::Presented;
use super::output::Datum;

/// A solution whose kind is known.
struct Solved<'a, P> {
    outcome: &'a Outcome,
    plan: Option<&'a P>,
}

pub(crate) fn presented<'a>(
    model: &Model,
    solution: &'a Solution<Plan<'a>>,
) -> Box<dyn Presented + 'a> {
    let outcome = &solution.outcome;
    match (&solution.plan, model.kind()) {
        (Some(Plan::Network(plan)), _) => Box::new(Solved { outcome, plan: Some(plan) }),
        (Some(Plan::Project(plan)), _) => Box::new(Solved { outcome, plan: Some(plan) }),
        (Some(Plan::Program(plan)), _) => Box::new(Solved { outcome, plan: Some(plan) }),
        (_, Kind::Project) => {
            Box::new(Solved::<npl_dsl::project::Schedule<'_>> { outcome, plan: None })
        }
        (_, Kind::Program) => {
            Box::new(Solved::<npl_dsl::program::ProgramPlan> { outcome, plan: None })
        }
        _ => Box::new(Solved::<npl_dsl::network::NetworkPlan<'_>> { outcome, plan: None }),
    }
}

fn price_range(range: Option<&PriceRange>) -> Datum<'_> {
    let fields =
        |it: &PriceRange| [("price", (&it.price).into()), ("until", it.until.as_ref().into())];
    range.map(|range| Datum::record(fields(range))).into()
}
