//! A binary search tree over a map's regions (Tøndel, Johansen and Bemporad, 2003), in exact numbers.
//!
//! Each test is a facet of a region. The tests divide the whole box, so no point falls between
//! regions. Only a border of the set that has an optimum, which is convex, ever says "outside".

mod polytope;
mod search;

pub(super) use polytope::{Form, Polytope, negated};
pub(super) use search::{Child, Test};

use super::lower::{answered, too_large};
use super::names::Group;
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, text, usage};
use crate::model::program::Role;
use crate::model::{Body, Model};
use crate::solve::program::{Linear, MapAxes, Region};
use crate::solve::translate::Mapped;
use crate::solve::{Query, Workload};

/// The box has two to this power corners, and a region about as many.
const MOST_PARAMETERS: usize = 8;

pub(super) struct Tree {
    pub(super) parameters: Group,
    pub(super) ranges: Vec<[Exact; 2]>,
    pub(super) columns: Group,
    /// What the optimum is, unless it is not affine in each region, and so is left out.
    pub(super) objective: Option<&'static str>,
    /// For each region, the formula of each column, and then that of the optimum.
    pub(super) formulas: Vec<Vec<Form>>,
    /// For each region, what is not negative in it.
    pub(super) inequalities: Vec<Vec<Form>>,
    /// The first is the root. With none, there is one region and it is the whole box.
    pub(super) tests: Vec<Test>,
    pub(super) notes: Vec<Diagnostic>,
}

impl Tree {
    pub(super) fn of(model: &Model, query: &Query) -> Result<Self, Diagnostic> {
        Workload::Translated.ensure_room(model)?;
        let mapped = Mapped::in_any_number(model, query)?;
        let axes = mapped.axes();
        let ranges = closed_ranges(&axes)?;
        let most = super::lower::MOST_NUMBERS / (axes.plan.len() + 1);
        let mut regions: Vec<Region> = Vec::new();
        let outcome = mapped.regions(&mut query.watcher(), &mut |region| {
            regions.push(region);
            regions.len() <= most
        })?;
        if regions.len() > most {
            return Err(too_large());
        }
        let mut notes = outcome.notes.clone();
        answered(outcome, regions.first())?;

        let form = |linear: &Linear| -> Form {
            let coefficients = (0..ranges.len()).map(|axis| linear.coefficient(axis));
            [linear.constant().clone()].into_iter().chain(coefficients).collect()
        };
        let is_affine = regions.iter().all(|region| region.products.is_empty());
        notes.extend((!is_affine).then(no_objective));
        let formulas = regions.iter().map(|region| {
            region.plan.iter().chain(is_affine.then_some(&region.objective)).map(form).collect()
        });
        let inequalities: Vec<Vec<Form>> =
            regions.iter().map(|region| region.inequalities.iter().map(form).collect()).collect();
        let word = if matches!(model.body, Body::Program(_)) { "variable" } else { "column" };
        let columns = axes.plan.iter().enumerate().map(|(column, name)| {
            let edge = model.body.network().and(mapped.program.variables.get(column));
            (name.clone(), edge.map_or(name.clone(), |edge| edge_words(name, edge.item.role)))
        });
        Ok(Self {
            parameters: Group::of("parameter", &axes.parameters),
            columns: Group::called(word, columns),
            objective: is_affine.then_some(axes.objective),
            formulas: formulas.collect(),
            tests: search::grow(&ranges, &inequalities).ok_or_else(too_large)?,
            inequalities,
            ranges,
            notes,
        })
    }
}

/// The words for an edge's identifier: `Pump (A → B)[noon]` is `Pump noon`, and a source says that it is one.
fn edge_words(name: &str, role: Role) -> String {
    let around = name.split_once(" (").zip(name.rsplit_once(')')).filter(|_| name.contains('→'));
    match (role, around) {
        (Role::Source, _) => format!("source {name}"),
        (Role::Sink, _) => format!("sink {name}"),
        (_, Some(((own, _), (_, period)))) => format!("{own} {period}"),
        _ => name.trim_start_matches("the ").replace('→', "to"),
    }
}

fn closed_ranges(axes: &MapAxes) -> Result<Vec<[Exact; 2]>, Diagnostic> {
    if axes.parameters.len() > MOST_PARAMETERS {
        let message = format!("a table takes at most {MOST_PARAMETERS} parameters");
        return Err(usage(message).hint(text![
            "leave ",
            Control::Table,
            " out, to export the model for a solver"
        ]));
    }
    let closed = axes.parameters.iter().zip(&axes.ranges).map(|(name, range)| match range {
        [Some(from), Some(to)] => Ok([from.clone(), to.clone()]),
        _ => Err(DiagnosticCode::ExportEndless
            .error(format!("a table must end, and `{name}` has an open range"))
            .hint("give the parameter a range with `from` and `to`")),
    });
    closed.collect()
}

fn no_objective() -> Diagnostic {
    DiagnosticCode::ExportTree
        .note("the table has plans and no `objective`, which multiplies a price by an amount that both vary")
        .hint("work it out from the plan")
}
