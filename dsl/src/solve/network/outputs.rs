//! The marginal price of each given output, and the inequalities (6.1) and (6.2) within which they hold.

use std::collections::BTreeMap;

use npl_core::network::{Direction, Edge, NodeId, SourceId};
use npl_core::paper::{Method, Place};

use super::NetworkPlan;
use super::supply::Pinned;
use crate::base::{Column, Exact};
use crate::model::network::Network;
use crate::solve::SLICE;
use crate::solve::engine::{Halt, Problem, Run, Solver, Whole};

/// The sources whose outputs were given.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outputs {
    /// In the model's order.
    pub sources: Vec<Output>,
    /// (6.1) and (6.2): the prices hold for any changes θ of the outputs that keep to all of these.
    pub inequalities: Vec<Inequality>,
    /// Whether other sources make up for a change, so that the total flow stays.
    pub compensated: bool,
}

/// A source with its output, the paper's `μ_l`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// Its node.
    pub node: String,
    /// What it gives.
    pub flow: Exact,
    /// What each unit more adds to the cost; `None` if its output cannot change.
    pub price: Option<Exact>,
}

/// Limits on a sum of θ's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inequality {
    /// Whose θ's, as positions in [`Outputs::sources`].
    pub sources: Vec<usize>,
    /// The least sum, if it has one.
    pub least: Option<Bound>,
    /// The greatest sum, if it has one.
    pub most: Option<Bound>,
}

/// One end of an [`Inequality`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bound {
    /// The sum there.
    pub value: Exact,
    /// What happens there, as a sentence.
    pub reason: String,
}

impl Pinned {
    /// Adds the prices of the outputs, if any was given, to the run's plan.
    pub(super) fn price(
        &self,
        network: &Network,
        run: &mut Run<'_>,
        plan: &mut NetworkPlan<'_>,
    ) -> Result<(), Halt> {
        if self.nodes.is_empty() {
            return Ok(());
        }
        // One more unit goes on to a sink, or else back to a source that is free to give less.
        let direction = if self.is_complete() { Direction::Up } else { Direction::Down };
        run.with_solver(Method::Iri, |solver, run| {
            while !solver.find_paths(direction, &mut { SLICE }) {
                run.ask_watcher()?;
            }
            plan.outputs = Some(self.read_paths(network, solver, run));
            if self.is_complete() {
                plan.prices = prices_from_potentials(solver, run);
            }
            Ok(())
        })
    }

    fn read_paths(&self, network: &Network, solver: &Solver<'_>, run: &Run<'_>) -> Outputs {
        let written = &network.graph.sources;
        let (mut sources, mut users) = (Vec::new(), BTreeMap::<(Edge, bool), Vec<usize>>::new());
        let mut tightest = BTreeMap::<Vec<usize>, Inequality>::new();
        let mut tighten = |sources: Vec<usize>, least: Option<Bound>, most: Option<Bound>| {
            let known = tightest.entry(sources.clone()).or_insert(Inequality {
                sources,
                least: None,
                most: None,
            });
            for (end, bound) in [(&mut known.least, least), (&mut known.most, most)] {
                *end = (end.take().into_iter().chain(bound)).min_by_key(|end| end.value.abs());
            }
        };
        for (index, (rows, output)) in self.nodes.iter().enumerate() {
            let given = |row: usize| self.sources.min.number(row);
            let has_room = |&row: &usize| written.limit.limit(row) != Some(given(row));
            let row = rows.iter().copied().find(has_room);
            let row = row.unwrap_or(rows[rows.len() - 1]);
            let (edge, node) = (Edge::Source(SourceId(row as u32)), written.ends[row][0]);
            let place = Place::Node(NodeId(node));
            let u = solver.potential(place);
            sources.push(Output {
                node: network.node_name(node).into_owned(),
                flow: output.clone(),
                price: u.map(|u| run.scales.price.exact(u.widen()) + written.cost.number(row)),
            });
            if u.is_some() {
                let room = written.limit.limit(row).map(|limit| limit - given(row));
                let least = network.bound(run.problem, edge, false, -given(row));
                let most = room.map(|room| network.bound(run.problem, edge, true, room));
                tighten(vec![index], Some(least), most);
            }
            for passage in solver.path(place) {
                let key = (passage.edge, passage.forward);
                users.entry(key).or_default().push(index);
            }
        }
        for ((edge, forward), users) in users {
            let room = |forward| {
                let room = solver.passage(edge, forward)?.room.finite()?;
                Some(run.scales.amount.exact(room.widen()))
            };
            let least =
                room(!forward).map(|room| network.bound(run.problem, edge, !forward, -room));
            let most = room(forward).map(|room| network.bound(run.problem, edge, forward, room));
            tighten(users, least, most);
        }
        let mut inequalities: Vec<_> = tightest.into_values().collect();
        inequalities.sort_by_key(|inequality| inequality.sources.len());
        Outputs { sources, inequalities, compensated: !self.is_complete() }
    }
}

/// With every output given, no unit more can come from the origin, and the prices
/// that mean something are those of the paper: `-u`, which is zero at a sink with room.
fn prices_from_potentials(solver: &Solver<'_>, run: &Run<'_>) -> Column {
    let price = |node| Some(-solver.potential(Place::Node(NodeId(node)))?.widen());
    let nodes = 0..run.problem.nodes;
    // No flow can enter the nodes without a potential, so their prices need only be high enough.
    let rises = nodes.clone().filter_map(|node| Some(price(node)? - run.whole_price(node)));
    let rise = rises.fold(0, i128::max);
    nodes
        .map(|node| price(node).unwrap_or(run.whole_price(node) + rise))
        .map(|price| run.scales.price.compact(price))
        .collect()
}

impl Network {
    fn bound(&self, problem: &Problem<'_>, edge: Edge, fills: bool, value: Exact) -> Bound {
        let (edges, index) = problem.locate(edge);
        let has_tiers =
            || edges.ends.iter().filter(|&&ends| ends == edges.ends[index]).nth(1).is_some();
        let phrase = match (edge, fills) {
            (Edge::Source(_), true) if has_tiers() => "gives all it has at this cost",
            (Edge::Source(_), false) if has_tiers() => "gives nothing at this cost",
            (Edge::Source(_), true) => "gives all it has",
            (Edge::Source(_), false) => "gives nothing",
            (Edge::Branch(_), true) => "is full",
            (Edge::Sink(_), true) => "has its demand met",
            _ if !edges.min.number(index).is_zero() => "is at its least flow",
            (Edge::Branch(_), false) => "is empty",
            (Edge::Sink(_), false) => "gets nothing",
        };
        let reason = format!("{} {phrase}", self.edge_name(edge));
        Bound { value, reason }
    }
}
