//! One plan of a network, in the model's names and order.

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
    pub(crate) maximises: bool,
    pub(crate) flows: Column,
    pub(crate) given: Column,
    pub(crate) taken: Column,
    pub(crate) prices: Column,
}

impl<'a> NetworkPlan<'a> {
    /// The plan that the run holds.
    pub(crate) fn capture(network: &'a Network, run: &Run<'_>) -> Self {
        let problem = run.problem;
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
            flows: flows(problem.branches, |index| Edge::Branch(BranchId(index))),
            given: flows(problem.sources, |index| Edge::Source(SourceId(index))),
            taken: flows(problem.sinks, |index| Edge::Sink(SinkId(index))),
            at: run.total_flow(),
            objective: objective * &run.scales.amount.unit,
            below: None,
            above: None,
            outputs: None,
            network,
            maximises: false,
            prices: (0..problem.nodes)
                .map(|node| run.scales.price.compact(run.whole_price(node)))
                .collect(),
        }
    }
}
