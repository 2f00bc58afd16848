//! A network's plan from the optimum of its general program.

use crate::base::{Column, Entry};
use crate::model::network::Network;
use crate::solve::network::NetworkPlan;
use crate::solve::{PriceRange, program};

impl<'a> NetworkPlan<'a> {
    /// The variables are the branches, sources and sinks, then the total flow. The rules begin with the nodes.
    pub(crate) fn from_program(
        network: &'a Network,
        optimum: program::ProgramPlan,
        [below, above]: [Option<PriceRange>; 2],
    ) -> Self {
        let graph = &network.graph;
        let mut values = optimum.variables.into_iter().map(|line| line.value);
        let [flows, given, taken] = [&graph.branches, &graph.sources, &graph.sinks]
            .map(|edges| values.by_ref().take(edges.len()).map(Entry::from).collect::<Column>());
        let nodes = optimum.constraints.into_iter().take(graph.nodes as usize);
        Self {
            at: values.next().unwrap_or_default(),
            objective: optimum.objective,
            below,
            above,
            outputs: None,
            network,
            maximises: false,
            flows,
            given,
            taken,
            prices: nodes.map(|line| line.price.into()).collect(),
        }
    }
}
