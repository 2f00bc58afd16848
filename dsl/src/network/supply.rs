//! `--supply`: sources that give exactly so much (§6), their prices, and how far those hold.

use std::collections::BTreeMap;

use npl_core::network::{Direction, Edge, NodeId, SourceId};
use npl_core::paper::{Method, Place};

use super::{Edges, Network};
use crate::diagnostic::{Diagnostic, listed};
use crate::engine::{Halt, Problem, Run, Solver, Whole};
use crate::exact::Exact;
use crate::names::{closest, fold};
use crate::query::{SLICE, usage};

/// The sources whose outputs were given.
#[derive(Clone, Debug)]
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
pub struct Bound {
    /// The sum there.
    pub value: Exact,
    /// What happens there, as a sentence.
    pub reason: String,
}

/// The sources' rows, with those of the named nodes held at their outputs.
pub(super) struct Pinned {
    pub(super) sources: Edges,
    /// For each named node: its rows from the cheapest, and its output.
    nodes: Vec<(Vec<usize>, Exact)>,
}

impl Network {
    /// The error is a refusal, or a reason of the `infeasible` family.
    pub(super) fn pin(&self, supply: &[(String, Exact)]) -> Result<Pinned, Diagnostic> {
        let edges = &self.graph.sources;
        let name = |row: usize| self.node_name(edges.ends[row][0]);
        let mut rows_of: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for row in (0..edges.len()).filter(|_| !supply.is_empty()) {
            rows_of.entry(fold(&name(row))).or_default().push(row);
        }
        let mut nodes: Vec<(Vec<usize>, Exact)> = Vec::new();
        for (node, output) in supply {
            let Some(rows) = rows_of.get_mut(&fold(node)).map(std::mem::take) else {
                let names: Vec<_> = (0..edges.len()).map(name).collect();
                let hint = match names.len() {
                    0 => "this model has no sources".to_owned(),
                    _ => format!("the sources are {}", listed(&names)),
                };
                let slip = closest(node, names.iter().map(|name| &**name));
                return Err(usage(format!("`{node}` is not a source")).suggest(slip, hint));
            };
            if rows.is_empty() {
                return Err(usage(format!("`--supply` names `{node}` twice")).hint("give it once"));
            }
            if output.is_negative() {
                return Err(usage(format!("`{node}` cannot give a negative amount"))
                    .hint("`--supply` takes zero or more"));
            }
            nodes.push((rows, output.clone()));
        }
        nodes.sort();
        let mut sources = edges.clone();
        for (rows, output) in &mut nodes {
            // The rows of one node differ only in cost, so the cheapest is used up first.
            rows.sort_by_key(|&row| edges.cost.number(row));
            let mut left = output.clone();
            for &row in &*rows {
                let limit = edges.limit.limit(row);
                let share = limit.into_iter().fold(left.clone(), Ord::min);
                left -= &share;
                sources.min.set(row, share.clone().into());
                sources.limit.set(row, share.into());
            }
            if left.is_positive() {
                let (node, most) = (name(rows[0]), &*output - left);
                let message = format!("`{node}` cannot give {output}: its supply is {most}");
                let error = Diagnostic::error(UNSHIPPABLE, message)
                    .hint("ask for less, or raise the supply in the model");
                return Err(rows.iter().fold(error, |error, &row| {
                    let text = format!("gives at most {}", edges.limit.number(row));
                    error.label(edges.spans[row], text)
                }));
            }
        }
        Ok(Pinned { sources, nodes })
    }
}

/// The code of outputs that cannot be shipped.
pub(super) const UNSHIPPABLE: &str = "npl::infeasible::supply";

impl Pinned {
    pub(super) fn problem<'a>(&'a self, network: &'a Network, sinks: &'a Edges) -> Problem<'a> {
        Problem {
            sources: &self.sources,
            sinks,
            ..Problem::of(&network.graph)
        }
    }

    /// Whether every source's output is given, and with that the total flow.
    pub(super) fn is_complete(&self) -> bool {
        let named: usize = self.nodes.iter().map(|(rows, _)| rows.len()).sum();
        named > 0 && named == self.sources.len()
    }

    /// The prices of the run's plan, if any output was given.
    pub(super) fn outputs(
        &self,
        network: &Network,
        run: &mut Run<'_>,
    ) -> Result<Option<Outputs>, Halt> {
        if self.nodes.is_empty() {
            return Ok(None);
        }
        // One more unit goes on to a sink, or else back to a source that is free to give less.
        let direction = if self.is_complete() {
            Direction::Up
        } else {
            Direction::Down
        };
        run.with_solver(Method::Iri, |solver, run| {
            while !solver.find_paths(direction, &mut { SLICE }) {
                run.ask_watcher()?;
            }
            Ok(Some(self.read_paths(network, solver, run)))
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
                let least = network.bound(edge, false, -given(row));
                let most = room.map(|room| network.bound(edge, true, room));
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
            let least = room(!forward).map(|room| network.bound(edge, !forward, -room));
            let most = room(forward).map(|room| network.bound(edge, forward, room));
            tighten(users, least, most);
        }
        let mut inequalities: Vec<_> = tightest.into_values().collect();
        inequalities.sort_by_key(|inequality| inequality.sources.len());
        Outputs {
            sources,
            inequalities,
            compensated: !self.is_complete(),
        }
    }
}

impl Network {
    fn bound(&self, edge: Edge, fills: bool, value: Exact) -> Bound {
        let phrase = match (edge, fills) {
            (Edge::Branch(_), true) => "is full",
            (Edge::Branch(_), false) => "is at its least flow",
            (Edge::Source(_), true) => "gives all it has",
            (Edge::Source(_), false) => "gives nothing at this cost",
            (Edge::Sink(_), true) => "has its demand met",
            (Edge::Sink(_), false) => "takes its least",
        };
        let reason = format!("{} {phrase}", self.edge_name(edge));
        Bound { value, reason }
    }
}
