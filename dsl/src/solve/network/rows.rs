//! A network's plan, row by row as the model was written, and period by period.

use std::borrow::Cow;

use npl_core::network::{Edge, SinkId};

use super::NetworkPlan;
use crate::base::Exact;
use crate::model::network::Part;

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
    /// The period in which flow enters it, if the model has periods.
    pub period: Option<&'a str>,
    /// The same in every period, and different for every other branch.
    pub series: usize,
    /// What arrives for each unit that enters.
    pub gain: Exact,
    /// What enters it. Negative where a two-way branch runs backwards.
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
    /// Its period, if the model has periods.
    pub period: Option<&'a str>,
    /// What it gives or takes.
    pub flow: Exact,
    /// Its supply or demand; `None` if unlimited.
    pub limit: Option<Exact>,
    /// The price where its flow enters or leaves the network.
    pub price: Exact,
}

/// A node in a plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NodePrice<'a> {
    /// Its name.
    pub name: Cow<'a, str>,
    /// Its period, if the model has periods.
    pub period: Option<&'a str>,
    /// The cost of one more unit there.
    pub price: Exact,
    /// If it has a capacity: what passes through it.
    pub flow: Option<Exact>,
    /// If it has a capacity: the price of a unit that has yet to pass through it.
    pub entry_price: Option<Exact>,
}

/// What a node keeps at the end of a period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stock<'a> {
    /// The node's name.
    pub node: Cow<'a, str>,
    /// The period.
    pub period: &'a str,
    /// How much it keeps.
    pub stock: Exact,
    /// The most that it could; `None` if unlimited.
    pub storage: Option<Exact>,
}

impl<'a> NetworkPlan<'a> {
    /// Every row of `branches`, in each period. Where a model has periods, node capacities or
    /// gains, a two-way row is listed once for each direction.
    pub fn branches(&self) -> impl ExactSizeIterator<Item = BranchFlow<'a>> + Clone + '_ {
        self.network.parts(Part::Branch).map(|row| self.branch(row))
    }

    /// The [`branches`](Self::branches) that carry something, each with its position among all.
    /// The others take next to no time.
    pub fn branches_in_use(&self) -> impl Iterator<Item = (usize, BranchFlow<'a>)> + Clone + '_ {
        let may_run_back = !self.network.two_way.is_empty();
        let rows = self.network.parts(Part::Branch);
        rows.filter(move |&row| may_run_back || self.flows.whole(row) != Some(0))
            .map(|row| (row, self.branch(row)))
            .filter(|(_, branch)| !branch.flow.is_zero())
    }

    fn branch(&self, row: usize) -> BranchFlow<'a> {
        let (network, edges) = (self.network, &self.network.graph.branches);
        let back = network
            .two_way
            .binary_search(&row)
            .ok()
            .map(|index| self.flows.number(network.rows + index));
        let flow = back.iter().fold(self.flows.number(row), |flow, back| flow - back);
        let (capacity, ends) = (edges.limit.limit(row), edges.ends[row]);
        let [(from, period), (to, _)] = ends.map(|node| network.written_node(node));
        BranchFlow {
            ends: ends.map(|node| network.listed(node) as usize),
            from,
            to,
            name: network.branch_names.get(&row).map(String::as_str),
            period,
            series: network.series(row),
            gain: network.gain(row),
            full: capacity.as_ref().is_some_and(|capacity| {
                flow >= *capacity || (back.is_some() && -&flow >= *capacity)
            }),
            cost: self.signed(edges.cost.number(row)),
            capacity,
            flow,
        }
    }

    /// Every node, in each period.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodePrice<'a>> + Clone + '_ {
        let network = self.network;
        (0..network.listed_nodes() as u32).map(move |node| {
            let ((name, period), passage) = (network.written_node(node), network.passage(node));
            NodePrice {
                name,
                period,
                price: self.potential(node),
                flow: passage.map(|branch| self.flows.number(branch)),
                entry_price: passage
                    .map(|branch| self.potential(network.graph.branches.ends[branch][0])),
            }
        })
    }

    /// The price of the node at this position in [`NetworkPlan::nodes`].
    #[must_use]
    pub fn price(&self, node: usize) -> Option<Exact> {
        (node < self.network.listed_nodes()).then(|| self.potential(node as u32))
    }

    /// The hub's is made 0. It can be below that only while no source gives anything: then all
    /// prices may rise with it, and with gains it may rise alone.
    fn potential(&self, node: u32) -> Exact {
        let hub = self.network.hub().filter(|_| self.network.gains.is_empty());
        hub.iter().fold(self.signed(self.prices.number(node as usize)), |price, &hub| {
            price - self.prices.number(hub as usize)
        })
    }

    /// Every row of `sources`, in each period.
    pub fn sources(&self) -> impl ExactSizeIterator<Item = TerminalFlow<'a>> + Clone + '_ {
        self.network.source_edges().map(|edge| self.terminal(edge))
    }

    /// Every row of `sinks`, in each period.
    pub fn sinks(&self) -> impl ExactSizeIterator<Item = TerminalFlow<'a>> + Clone + '_ {
        (0..self.network.graph.sinks.len() as u32)
            .map(|sink| self.terminal(Edge::Sink(SinkId(sink))))
    }

    /// Every node that can store, in each period.
    pub fn stocks(&self) -> impl ExactSizeIterator<Item = Stock<'a>> + Clone + '_ {
        let (network, edges) = (self.network, &self.network.graph.branches);
        network.parts(Part::Stock).map(move |branch| {
            let (node, period) = network.written_node(edges.ends[branch][0]);
            let (stock, storage) = (self.flows.number(branch), edges.limit.limit(branch));
            Stock { node, period: period.unwrap_or_default(), stock, storage }
        })
    }

    fn terminal(&self, edge: Edge) -> TerminalFlow<'a> {
        let (edges, row) = self.network.locate(edge);
        let flows = match edge {
            Edge::Branch(_) => &self.flows,
            Edge::Source(_) => &self.given,
            Edge::Sink(_) => &self.taken,
        };
        let end = edges.ends[row][1];
        let (node, period) = self.network.written_node(end);
        let index = self.network.listed(end) as usize;
        TerminalFlow {
            index,
            node,
            period,
            flow: flows.number(row),
            limit: edges.limit.limit(row),
            price: self.potential(end),
        }
    }
}
