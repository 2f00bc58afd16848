//! One plan of a network, in the model's names and order.

use std::borrow::Cow;

use npl_core::network::{BranchId, Edge, SinkId, SourceId};

use super::Outputs;
use crate::base::{Column, Exact};
use crate::model::network::{Edges, Network};
use crate::solve::PriceRange;
use crate::solve::engine::Run;

/// Flows, and the prices that prove them cheapest.
#[derive(Debug)]
#[non_exhaustive]
pub struct NetworkPlan<'a> {
    /// The total flow.
    pub at: Exact,
    /// Its cost.
    pub objective: Exact,
    /// What a unit less saves, unless this is the least flow.
    pub below: Option<PriceRange>,
    /// What a unit more costs, unless this is the greatest flow.
    pub above: Option<PriceRange>,
    /// The prices of the outputs that `--supply` gave.
    pub outputs: Option<Outputs>,
    pub(crate) network: &'a Network,
    pub(crate) flows: Column,
    pub(crate) given: Column,
    pub(crate) taken: Column,
    pub(crate) prices: Column,
}

/// A row of `branches` in a plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BranchFlow<'a> {
    /// The two nodes' positions in [`NetworkPlan::nodes`].
    pub ends: [usize; 2],
    /// Its `from`.
    pub from: Cow<'a, str>,
    /// Its `to`.
    pub to: Cow<'a, str>,
    /// Its own name, if it has one.
    pub name: Option<&'a str>,
    /// Negative where a two-way branch runs backwards.
    pub flow: Exact,
    /// `None` if unlimited.
    pub capacity: Option<Exact>,
    /// Per unit.
    pub cost: Exact,
    /// Whether it carries all that it can.
    pub full: bool,
}

/// A row of `sources` or `sinks` in a plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TerminalFlow<'a> {
    /// The node's position in [`NetworkPlan::nodes`].
    pub index: usize,
    /// The node's name.
    pub node: Cow<'a, str>,
    /// What it gives or takes.
    pub flow: Exact,
    /// Its supply or demand; `None` if unlimited.
    pub limit: Option<Exact>,
    /// The node's price.
    pub price: Exact,
}

impl<'a> NetworkPlan<'a> {
    /// The plan that the run holds.
    pub(crate) fn capture(network: &'a Network, run: &Run<'_>) -> Self {
        let graph = &network.graph;
        let mut objective = Exact::ZERO;
        let mut flows = |edges: &Edges, edge: fn(u32) -> Edge| {
            let mut flows = Column::with_capacity(edges.len());
            for index in 0..edges.len() {
                let flow = run.whole_flow(edge(index as u32));
                if flow != 0 {
                    objective += &(edges.cost.number(index) * Exact::from(flow));
                }
                flows.push(run.scales.amount.compact(flow));
            }
            flows
        };
        Self {
            flows: flows(&graph.branches, |index| Edge::Branch(BranchId(index))),
            given: flows(&graph.sources, |index| Edge::Source(SourceId(index))),
            taken: flows(&graph.sinks, |index| Edge::Sink(SinkId(index))),
            at: run.total_flow(),
            objective: objective * &run.scales.amount.unit,
            below: None,
            above: None,
            outputs: None,
            network,
            prices: (0..graph.nodes)
                .map(|node| run.scales.price.compact(run.whole_price(node)))
                .collect(),
        }
    }

    /// Every row of `branches`.
    pub fn branches(&self) -> impl ExactSizeIterator<Item = BranchFlow<'a>> + Clone + '_ {
        let (network, edges) = (self.network, &self.network.graph.branches);
        (0..network.rows).map(move |row| {
            let back = network
                .two_way
                .binary_search(&row)
                .ok()
                .map(|index| self.flows.number(network.rows + index));
            let flow = back.iter().fold(self.flows.number(row), |flow, back| flow - back);
            let (capacity, [from, to]) = (edges.limit.limit(row), edges.ends[row]);
            BranchFlow {
                ends: [from as usize, to as usize],
                from: network.node_name(from),
                to: network.node_name(to),
                name: network.branch_names.get(&row).map(String::as_str),
                full: capacity.as_ref().is_some_and(|capacity| {
                    flow >= *capacity || (back.is_some() && -&flow >= *capacity)
                }),
                cost: edges.cost.number(row),
                capacity,
                flow,
            }
        })
    }

    /// Every node with its price.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = (Cow<'a, str>, Exact)> + Clone + '_ {
        (0..self.network.graph.nodes)
            .map(|node| (self.network.node_name(node), self.price(node as usize)))
    }

    /// The price of the node at this position in [`NetworkPlan::nodes`].
    #[must_use]
    pub fn price(&self, node: usize) -> Exact {
        self.prices.number(node)
    }

    /// Every row of `sources`.
    pub fn sources(&self) -> impl ExactSizeIterator<Item = TerminalFlow<'a>> + Clone + '_ {
        self.terminals(&self.network.graph.sources, &self.given)
    }

    /// Every row of `sinks`.
    pub fn sinks(&self) -> impl ExactSizeIterator<Item = TerminalFlow<'a>> + Clone + '_ {
        self.terminals(&self.network.graph.sinks, &self.taken)
    }

    fn terminals<'s>(
        &'s self,
        edges: &'s Edges,
        flows: &'s Column,
    ) -> impl ExactSizeIterator<Item = TerminalFlow<'a>> + Clone + 's {
        edges.ends.iter().enumerate().map(move |(row, &[node, _])| TerminalFlow {
            index: node as usize,
            node: self.network.node_name(node),
            flow: flows.number(row),
            limit: edges.limit.limit(row),
            price: self.price(node as usize),
        })
    }
}
