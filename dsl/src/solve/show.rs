//! Follows parts of the plan along a curve.
//!
//! Where the parameter moves limits, the straight line between optimal plans at two neighbouring
//! points is optimal too, so the plan is found at each point. Where it moves costs, the plan stays
//! as it is along a segment and then jumps, so it is found in the middle of each segment.

use super::translate::Posed;
use super::{At, Outcome, Plan, Point, Query, Solution, Status, Watcher};
use crate::base::{Diagnostic, Exact, closest, fold, usage};
use crate::model::network::{Network, Part};
use crate::model::periods::in_period;
use crate::model::program::{Parameter, Program, names_a_let};
use crate::model::{Body, Model};

/// A part of the plan at a point of a curve. Over periods it is their sum, unless its name picks one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shown {
    /// As the query has it.
    pub name: String,
    /// Where the plan jumps, this is the value to the right; on the last point, that to the left.
    pub value: Exact,
    /// Whether it stays so up to the next point, and does not change steadily.
    pub holds: bool,
}

enum Subject {
    /// The sum of these among [`values`].
    Sum(Vec<usize>),
    /// The objective of this model.
    Formula(Box<Model>),
}

/// Each name that a value of the plan goes by, and its period, in the order of [`values`].
fn names(model: &Model) -> Vec<(Vec<String>, Option<&str>)> {
    match &model.body {
        Body::Network(network) => flow_names(network),
        Body::Transport(table) => flow_names(&table.network),
        Body::Project(project) => {
            project.activities.iter().map(|it| (vec![it.name.clone()], None)).collect()
        }
        Body::Program(program) => {
            let names = program.variables.iter().map(|it| it.item.name.as_str()).enumerate();
            let names = names.map(|(item, name)| {
                program.periods.as_ref().map_or((name, None), |it| it.split(item, name))
            });
            names.map(|(name, period)| (vec![name.to_owned()], period)).collect()
        }
    }
}

fn flow_names(network: &Network) -> Vec<(Vec<String>, Option<&str>)> {
    let graph = &network.graph;
    let branches = network.parts(Part::Branch).map(|row| {
        let [(from, period), (to, _)] =
            graph.branches.ends[row].map(|node| network.written_node(node));
        let routes = ["→", "->"].map(|arrow| format!("{from} {arrow} {to}"));
        (network.branch_names.get(&row).cloned().into_iter().chain(routes).collect(), period)
    });
    let sources = network
        .source_edges()
        .map(|edge| network.locate(edge))
        .map(|(edges, row)| ("source", edges.ends[row][1]));
    let sinks = graph.sinks.ends.iter().map(|ends| ("sink", ends[0]));
    let stocks = network.parts(Part::Stock).map(|row| ("stock", graph.branches.ends[row][0]));
    let others = sources.chain(sinks).chain(stocks).map(|(what, node)| {
        let (name, period) = network.written_node(node);
        (vec![format!("{what}:{name}"), name.into_owned()], period)
    });
    branches.chain(others).collect()
}

fn values(plan: &Plan<'_>) -> Vec<Exact> {
    match plan {
        Plan::Network(plan) => {
            let terminals = plan.sources().chain(plan.sinks()).map(|it| it.flow);
            plan.branches()
                .map(|it| it.flow)
                .chain(terminals)
                .chain(plan.stocks().map(|it| it.stock))
                .collect()
        }
        Plan::Project(schedule) => {
            schedule.activities.iter().map(|it| it.duration.clone()).collect()
        }
        Plan::Program(plan) => plan.variables.iter().map(|it| it.value.clone()).collect(),
    }
}

fn subject(
    model: &Model,
    all: &[(Vec<String>, Option<&str>)],
    name: &str,
) -> Result<Subject, Diagnostic> {
    let key = |name: &str| fold(name).replace(' ', "");
    let wanted = key(name);
    let goes_by = |(names, period): &(Vec<String>, Option<&str>)| {
        names.iter().any(|own| key(own) == wanted || key(&in_period(own, *period)) == wanted)
    };
    let found: Vec<usize> = (0..all.len()).filter(|&index| goes_by(&all[index])).collect();
    // Parallel branches, and the rows of one source, go by the same last name.
    let kind = |index: usize| {
        all[index].0[0].split_once(':').map(|(kind, _)| kind).filter(|_| all[index].0.len() == 2)
    };
    if let Some(&other) =
        found.iter().find(|&&index| kind(index) != kind(found[0]) && model.body.network().is_some())
    {
        let hint = format!("write `{}` or `{}`", all[found[0]].0[0], all[other].0[0]);
        return Err(usage(format!("`{name}` has two meanings")).hint(hint));
    }
    if !found.is_empty() {
        return Ok(Subject::Sum(found));
    }
    let formula =
        matches!(model.body, Body::Program(_)).then(|| model.with_objective(name)).flatten();
    let formula = formula.ok_or_else(|| {
        let known = all.iter().flat_map(|(names, _)| names).map(String::as_str);
        let hint = "name a variable, a `let` of variables, a branch as `From -> To`, a source, a sink, a store or an activity";
        usage(format!("this model has no `{name}` to show")).suggest(closest(name, known), hint)
    });
    Ok(Subject::Formula(formula??.into()))
}

struct Follower<'a> {
    model: &'a Model,
    query: &'a Query,
    parameter: String,
    /// A program's own, with the curve's parameter alone.
    program: Option<Program>,
    subjects: Vec<Subject>,
    jumps: bool,
}

/// The query's curve, with what it shows at each point. `model` follows the varied `let`.
pub(super) fn curve(
    model: &Model,
    query: &Query,
    watcher: Watcher<'_>,
    emit: &mut dyn FnMut(Point) -> bool,
) -> Result<Outcome, Diagnostic> {
    let (all, is_program) = (names(model), matches!(model.body, Body::Program(_)));
    let subjects =
        query.show.iter().map(|name| subject(model, &all, name)).collect::<Result<_, _>>()?;
    let posed =
        (is_program || query.vary.is_some()).then(|| Posed::along_one(model, query)).transpose()?;
    let follower = Follower {
        model,
        query,
        parameter: model.axes(query)?.parameter,
        jumps: posed.as_ref().is_some_and(|posed| !posed.program.moves_bounds(0)),
        program: posed.filter(|_| is_program).map(|posed| posed.program.into_owned()),
        subjects,
    };
    let mut points = Vec::new();
    let mut outcome = model.points(query, watcher, &mut |point| {
        points.push(point);
        true
    })?;
    let mut is_stopped = false;
    for (index, point) in points.iter().enumerate() {
        let neighbour = match (points.get(index + 1), &point.slope, index.checked_sub(1)) {
            (Some(next), ..) => next.at.clone(),
            (None, Some(_), _) if outcome.status == Status::Optimal => &point.at + Exact::ONE,
            (None, _, Some(before)) => points[before].at.clone(),
            (None, _, None) => {
                point.slope_before.iter().fold(point.at.clone(), |at, _| at - Exact::ONE)
            }
        };
        let middle = (neighbour + &point.at).checked_div(&2.into()).filter(|_| follower.jumps);
        let mut shown = Vec::new();
        if !is_stopped {
            match follower.values_at(middle.as_ref().unwrap_or(&point.at), watcher)? {
                Solution { plan: Some(values), .. } => {
                    shown = follower.shown(&values, &point.at)?
                }
                Solution { outcome: part, .. } => {
                    is_stopped = true;
                    outcome.absorb(part);
                }
            }
        }
        if !emit(Point { shown, ..point.clone() }) {
            break;
        }
    }
    Ok(outcome)
}

impl Follower<'_> {
    /// How solving went at a place on the curve, and the values of its plan.
    fn values_at(
        &self,
        at: &Exact,
        watcher: Watcher<'_>,
    ) -> Result<Solution<Vec<Exact>>, Diagnostic> {
        let query = Query { vary: None, show: Vec::new(), ..self.query.clone() };
        let (other, query) = match (&self.program, &self.query.vary) {
            (Some(program), _) => {
                let mut program = Program { periods: None, ..program.clone() };
                program.fix(0, at);
                (Some(Model::of(None, Body::Program(program))), Query { at: Vec::new(), ..query })
            }
            (None, Some(vary)) => (Some(self.model.with_let(&vary.name, at)?), query),
            (None, None) => (None, query.at(&self.parameter, at.clone())),
        };
        Ok(other
            .as_ref()
            .unwrap_or(self.model)
            .solve_watched(&query, watcher)?
            .map(|plan| values(&plan)))
    }

    fn shown(&self, values: &[Exact], at: &Exact) -> Result<Vec<Shown>, Diagnostic> {
        let shown = |(name, subject): (&String, &Subject)| {
            let value = match subject {
                Subject::Sum(indices) => indices.iter().map(|&index| values[index].clone()).sum(),
                Subject::Formula(model) => self.objective(model, values, at)?,
            };
            Ok(Shown { name: name.clone(), value, holds: self.jumps })
        };
        self.query.show.iter().zip(&self.subjects).map(shown).collect()
    }

    /// What a program's objective comes to for these values, at a place on the curve.
    fn objective(&self, model: &Model, values: &[Exact], at: &Exact) -> Result<Exact, Diagnostic> {
        let varied = self.query.vary.as_ref().filter(|vary| names_a_let(&vary.name));
        let other = varied.map(|vary| model.with_let(&vary.name, at)).transpose()?;
        let Body::Program(program) = &other.as_ref().unwrap_or(model).body else {
            return Ok(Exact::ZERO);
        };
        let place = |parameter: &Parameter| match self
            .query
            .at
            .iter()
            .find(|(name, _)| fold(name) == fold(&parameter.name))
        {
            Some((_, At::Value(value))) => value.clone(),
            Some((_, At::Max)) => parameter.to.clone().unwrap_or_default(),
            None if self.query.vary.is_none() => at.clone(),
            _ => parameter.start(),
        };
        let places: Vec<_> = program.parameters.iter().map(place).collect();
        let terms =
            program.variables.iter().zip(values).map(|(it, value)| it.cost.at(&places) * value);
        Ok(terms.sum::<Exact>() + program.constant.at(&places))
    }
}
