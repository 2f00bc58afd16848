//! A network's plan as the flows and prices of its graph.

use npl_core::network::{Edge, SinkId};

use super::checker::{Refutation, require_count};
use super::saved::Record;
use crate::base::Exact;
use crate::model::network::{Network, Part};
use crate::solve::network::NetworkPlan;

/// The numbers of a plan, list by list.
#[derive(Clone, Default)]
pub(super) struct FlowClaim {
    pub(super) at: Exact,
    pub(super) objective: Exact,
    prices: Vec<Exact>,
    /// The flow and the entry price of each node that has a capacity.
    passages: Vec<[Exact; 2]>,
    flows: Vec<Exact>,
    stocks: Vec<Exact>,
    /// The flow and the price of each source, then of each sink.
    pub(super) terminals: Vec<[Exact; 2]>,
}

/// The edge of each source, then of each sink.
pub(super) fn terminals(network: &Network) -> impl Iterator<Item = Edge> {
    network
        .source_edges()
        .chain((0..network.graph.sinks.len() as u32).map(|sink| Edge::Sink(SinkId(sink))))
}

impl FlowClaim {
    pub(super) fn of(plan: &NetworkPlan<'_>) -> Self {
        Self {
            at: plan.at.clone(),
            objective: plan.objective.clone(),
            prices: plan.nodes().map(|node| node.price).collect(),
            passages: plan
                .nodes()
                .filter_map(|node| Some([node.flow?, node.entry_price?]))
                .collect(),
            flows: plan.branches().map(|branch| branch.flow).collect(),
            stocks: plan.stocks().map(|it| it.stock).collect(),
            terminals: plan.sources().chain(plan.sinks()).map(|it| [it.flow, it.price]).collect(),
        }
    }

    /// A claim of profits as one of costs.
    pub(super) fn negate(&mut self) {
        let prices = self.prices.iter_mut().chain(self.terminals.iter_mut().map(|[_, it]| it));
        prices.chain([&mut self.objective]).for_each(|number| *number = -&*number);
    }

    pub(super) fn read(network: &Network, result: &Record<'_>) -> Result<Self, Refutation> {
        let mut claim = Self {
            at: result.number("at")?,
            objective: result.number("objective")?,
            ..Self::default()
        };
        let is_at = |saved: &Record<'_>, key, node| {
            let (name, period) = network.written_node(node);
            saved.is_named(key, &name).and_then(|()| saved.is_in(period))
        };
        for (node, saved) in (0..).zip(result.rows("nodes", network.listed_nodes())?) {
            is_at(&saved, "name", node)?;
            claim.prices.push(saved.number("price")?);
            if network.passage(node).is_some() {
                claim.passages.push([saved.number("flow")?, saved.number("entry_price")?]);
            }
        }
        let ends = &network.graph.branches.ends;
        for (saved, [from, to]) in
            result.rows("branches", network.parts(Part::Branch).len())?.zip(ends)
        {
            is_at(&saved, "from", *from)
                .and_then(|()| saved.is_named("to", &network.written_node(*to).0))?;
            claim.flows.push(saved.number("flow")?);
        }
        let sources = result.rows("sources", network.source_edges().len())?;
        for (saved, edge) in
            sources.chain(result.rows("sinks", network.graph.sinks.len())?).zip(terminals(network))
        {
            let (edges, row) = network.locate(edge);
            is_at(&saved, "node", edges.ends[row][1])?;
            claim.terminals.push([saved.number("flow")?, saved.number("price")?]);
        }
        let stocks = network.parts(Part::Stock);
        let rows = (!stocks.is_empty()).then(|| result.rows("stocks", stocks.len())).transpose()?;
        for (saved, [node, _]) in rows.into_iter().flatten().zip(&ends[stocks]) {
            is_at(&saved, "node", *node)?;
            claim.stocks.push(saved.number("stock")?);
        }
        Ok(claim)
    }

    /// The flow of every branch, source and sink of the graph, and the price of every node.
    pub(super) fn on_graph(&self, network: &Network) -> Result<[Vec<Exact>; 2], Refutation> {
        let (graph, count) = (&network.graph, |part| network.parts(part).len());
        require_count("nodes", self.prices.len(), network.listed_nodes())?;
        require_count("nodes with a capacity", self.passages.len(), count(Part::Passage))?;
        require_count("branches", self.flows.len(), count(Part::Branch))?;
        require_count("stocks", self.stocks.len(), count(Part::Stock))?;
        require_count("sources and sinks", self.terminals.len(), terminals(network).count())?;
        let column = |rows: &[[Exact; 2]], column: usize| {
            Vec::from_iter(rows.iter().map(|row| row[column].clone()))
        };
        let (fed, others) = self.terminals.split_at(count(Part::Source));
        let mut flows =
            [self.flows.clone(), column(fed, 0), self.stocks.clone(), column(&self.passages, 0)]
                .concat();
        flows.extend(network.parts(Part::Initial).map(|branch| graph.branches.min.number(branch)));
        for &row in &network.two_way {
            let back = (-&flows[row]).max(Exact::ZERO);
            flows[row] += &back;
            flows.push(back);
        }
        let mut prices = [self.prices.clone(), column(&self.passages, 1)].concat();
        if let Some(hub) = network.hub() {
            let net = |(branch, &[from, to]): (usize, &[u32; 2])| match (from == hub, to == hub) {
                (true, _) => flows[branch].clone(),
                (_, true) => -(network.gain(branch) * &flows[branch]),
                _ => Exact::ZERO,
            };
            flows.push(graph.branches.ends.iter().enumerate().map(net).sum());
            prices.push(Exact::ZERO);
        }
        flows.extend(column(others, 0));
        Ok([flows, prices])
    }
}
