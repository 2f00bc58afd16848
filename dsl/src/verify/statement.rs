//! The checker's own statement of a model and a query as a linear program.
//!
//! It is written apart from `solve::translate`, and knows only plain numbers: how they move with
//! a varied `let` is found by working the model out at several values of it.

use npl_core::network::Edge;

use super::flows::{FlowArc, arcs};
use super::times::rate;
use crate::base::{Diagnostic, Exact, fold, usage};
use crate::model::network::Network;
use crate::model::program::{Affine, Constraint, Item, Program, Role};
use crate::model::project::Project;
use crate::model::{Body, Model};
use crate::solve::{At, Query};

/// Which plans of a network or a project count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// Those that do what the query asks.
    Asked,
    /// Those of any total flow or duration.
    Curve,
}

type Bounds = [Option<Exact>; 2];
pub(super) const FREE: Bounds = [None, None];
pub(super) const NOT_NEGATIVE: Bounds = [Some(Exact::ZERO), None];

pub(super) fn exactly(value: Exact) -> Bounds {
    [Some(value.clone()), Some(value)]
}

fn item(bounds: Bounds) -> Item {
    let [lower, upper] = bounds.map(|bound| bound.map(Affine::from));
    Item { name: "a part of the proof".to_owned(), role: Role::Implied, lower, upper, span: None }
}

/// Adds a variable, and gives its index.
pub(super) fn variable(program: &mut Program, bounds: Bounds, cost: Exact) -> usize {
    program.add_variable(item(bounds), cost.into())
}

pub(super) fn constrain(
    program: &mut Program,
    bounds: Bounds,
    terms: impl IntoIterator<Item = (usize, Exact)>,
) {
    program.constraints.push(Constraint::new(item(bounds), terms.into_iter().collect()));
}

/// Where the query puts each of a program's parameters.
pub(super) fn places<'q>(
    program: &Program,
    query: &'q Query,
) -> Result<Vec<Option<&'q At>>, Diagnostic> {
    let mut places = vec![None; program.parameters.len()];
    for (name, at) in &query.at {
        if matches!(at, At::Value(value) if program.holds(name, value)) {
            continue;
        }
        let index = program.parameters.iter().position(|known| fold(&known.name) == fold(name));
        let error = || usage(format!("this program has no parameter `{name}`"));
        places[index.ok_or_else(error)?] = Some(at);
    }
    Ok(places)
}

/// A program as it is, or a network or a project with its total flow or duration as variable 0.
pub(super) fn stated(model: &Model, query: &Query, scope: Scope) -> Result<Program, Diagnostic> {
    let measure = if model.body.project().is_some() { "duration" } else { "flow" };
    let mut program = match &model.body {
        Body::Program(program) => return Ok(program.clone()),
        Body::Network(network) => flow_program(network, query, scope),
        Body::Transport(table) => flow_program(&table.network, query, scope),
        Body::Project(project) => schedule_program(project, query.at.is_empty()),
    };
    match query.place(&[measure, "price", "budget"])? {
        Some(("price", At::Value(price))) if measure == "flow" => {
            program.variables[0].cost = (-price).into()
        }
        Some(("budget", At::Value(budget))) if scope == Scope::Asked => {
            let costs = program.variables.iter().map(|it| it.cost.constant.clone());
            let (terms, left): (Vec<_>, _) =
                (costs.enumerate().collect(), budget - &program.constant.constant);
            constrain(&mut program, [None, Some(left)], terms);
        }
        Some((name, At::Value(value))) if name == measure && scope == Scope::Asked => {
            constrain(&mut program, exactly(value.clone()), [(0, Exact::ONE)]);
        }
        _ => {}
    }
    Ok(program)
}

/// Whether the query asks for the greatest or least flow or duration, before the cost counts.
pub(super) fn seeks_an_end(model: &Model, query: &Query) -> bool {
    match (model.body.network(), query.at.first()) {
        (Some(network), None) => network.graph.sinks.total_limit().is_none(),
        (Some(_), Some((_, at))) => !matches!(at, At::Value(_)),
        (None, place) => model.body.project().is_some() && matches!(place, Some((_, At::Min))),
    }
}

/// Adds an arc's flow as a variable, and to the balances of its two ends.
pub(super) fn add_arc(
    program: &mut Program,
    balances: &mut [Vec<(usize, Exact)>],
    arc: &FlowArc,
    cost: Exact,
) -> usize {
    let flow = variable(program, [Some(arc.min.clone()), arc.limit.clone()], cost);
    balances[arc.ends[0]].push((flow, -Exact::ONE));
    balances[arc.ends[1]].push((flow, arc.gain.clone().unwrap_or(Exact::ONE)));
    flow
}

/// Every node balances, and so does the destination, which the total flow leaves.
fn flow_program(network: &Network, query: &Query, scope: Scope) -> Program {
    let (mut program, origin) = (Program::default(), network.graph.nodes as usize);
    let mut balances = vec![Vec::new(); origin + 2];
    let total = variable(&mut program, NOT_NEGATIVE, Exact::ZERO);
    balances[origin + 1].push((total, -Exact::ONE));
    let (mut outputs, mut all_given) =
        (vec![Vec::new(); query.supply.len()], !query.supply.is_empty());
    for arc in arcs(network) {
        let flow = add_arc(&mut program, &mut balances, &arc, arc.cost.clone());
        match (arc.edge, arc.limit) {
            (Edge::Source(_), _) if !query.supply.is_empty() => {
                let name = fold(&network.node_name(arc.ends[1] as u32));
                let given = query.supply.iter().position(|(node, _)| fold(node) == name);
                all_given &= given.is_some();
                given.into_iter().for_each(|given| outputs[given].push((flow, Exact::ONE)));
            }
            (Edge::Sink(_), Some(demand))
                if scope == Scope::Asked && query.at.is_empty() && !all_given =>
            {
                constrain(&mut program, [Some(demand), None], [(flow, Exact::ONE)]);
            }
            _ => {}
        }
    }
    balances.remove(origin);
    balances.into_iter().for_each(|terms| constrain(&mut program, exactly(Exact::ZERO), terms));
    for (terms, (_, output)) in outputs.into_iter().zip(&query.supply) {
        constrain(&mut program, exactly(output.clone()), terms);
    }
    program
}

/// The time of each moment follows the duration. With `prices_time`, the objective is the total.
fn schedule_program(project: &Project, prices_time: bool) -> Program {
    let mut program = Program::default();
    let overhead = project.overhead.clone().filter(|_| prices_time).unwrap_or_default();
    let end = variable(&mut program, NOT_NEGATIVE, overhead);
    (0..project.moments()).for_each(|_| _ = variable(&mut program, NOT_NEGATIVE, Exact::ZERO));
    let span = |from, to| [(from, -Exact::ONE), (to, Exact::ONE)];
    if let Some(due) = project.due.as_ref().filter(|_| prices_time) {
        let lateness = variable(&mut program, NOT_NEGATIVE, due.penalty.clone());
        constrain(&mut program, [None, Some(due.date.clone())], span(lateness, end));
    }
    for (index, activity) in project.activities.iter().enumerate() {
        let (start, finish, normal) = (1 + 2 * index, 2 + 2 * index, activity.normal());
        let mut duration = Vec::from(span(start, finish));
        for pair in activity.points.windows(2) {
            let bounds = [Some(Exact::ZERO), Some(&pair[0].duration - &pair[1].duration)];
            duration.push((variable(&mut program, bounds, rate(&pair[0], &pair[1])), Exact::ONE));
        }
        program.constant.constant += &normal.cost;
        constrain(&mut program, exactly(normal.duration.clone()), duration);
        let [release, deadline] =
            [&activity.release, &activity.deadline].map(|date| Some(date.as_ref()?.value.clone()));
        constrain(&mut program, [release, None], [(start, Exact::ONE)]);
        constrain(&mut program, [None, deadline], [(finish, Exact::ONE)]);
        constrain(&mut program, NOT_NEGATIVE, span(start, finish));
        constrain(&mut program, NOT_NEGATIVE, span(finish, end));
    }
    for link in &project.links {
        let [from, to] = [link.from, link.to].map(|moment| 1 + project.index_of(moment));
        constrain(&mut program, [Some(link.lag.clone()), None], span(from, to));
    }
    program.constraints.retain(|it| it.item.lower.is_some() || it.item.upper.is_some());
    program
}
