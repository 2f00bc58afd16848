//! Proves flows and prices optimal for a network.

use npl_core::network::{BranchId, Edge, SinkId, SourceId};

use super::checker::{Bounded, Checker, Refutation, Sum, reaches, refuted};
use crate::base::{Exact, Span};
use crate::model::network::Network;

/// A branch, or a source as an arc from the origin, or a sink as an arc to the destination.
pub(super) struct FlowArc {
    pub(super) edge: Edge,
    pub(super) ends: [usize; 2],
    pub(super) min: Exact,
    pub(super) limit: Option<Exact>,
    pub(super) cost: Exact,
    /// What arrives for each unit that enters, unless that is 1.
    pub(super) gain: Option<Exact>,
    pub(super) flow: Sum,
    span: Span,
}

/// A network with a claimed plan in it. The origin and the destination follow its nodes.
pub(super) struct ClaimedFlow<'a> {
    network: &'a Network,
    pub(super) checker: &'a Checker,
    pub(super) arcs: Vec<FlowArc>,
    /// The origin's is zero.
    pub(super) prices: Vec<Exact>,
}

/// The branches of the graph, then the sources, then the sinks, with no flow.
pub(super) fn arcs(network: &Network) -> impl Iterator<Item = FlowArc> {
    let (graph, origin) = (&network.graph, network.graph.nodes as usize);
    type EdgeOfRow = fn(u32) -> Edge;
    let lists: [(_, EdgeOfRow); 3] = [
        (&graph.branches, |index| Edge::Branch(BranchId(index))),
        (&graph.sources, |index| Edge::Source(SourceId(index))),
        (&graph.sinks, |index| Edge::Sink(SinkId(index))),
    ];
    lists.into_iter().flat_map(move |(list, edge)| {
        (0..list.len()).map(move |index| {
            let (edge, [from, to]) =
                (edge(index as u32), list.ends[index].map(|node| node as usize));
            let ends = match edge {
                Edge::Branch(_) => [from, to],
                Edge::Source(_) => [origin, to],
                Edge::Sink(_) => [from, origin + 1],
            };
            let (min, limit, cost) =
                (list.min.number(index), list.limit.limit(index), list.cost.number(index));
            let gain =
                network.gains.get(&index).filter(|_| matches!(edge, Edge::Branch(_))).cloned();
            FlowArc {
                edge,
                ends,
                min,
                limit,
                cost,
                gain,
                flow: Sum::default(),
                span: list.spans[index],
            }
        })
    })
}

impl FlowArc {
    fn times_gain(&self, number: &Exact) -> Exact {
        self.gain.as_ref().map_or_else(|| number.clone(), |gain| gain * number)
    }

    fn bounded(&self) -> Bounded<'_> {
        Bounded { value: &self.flow, lower: Some(&self.min), upper: self.limit.as_ref() }
    }
}

impl<'a> ClaimedFlow<'a> {
    pub(super) fn new(network: &'a Network, checker: &'a Checker) -> Self {
        let prices = vec![Exact::ZERO; network.graph.nodes as usize + 2];
        Self { network, checker, arcs: arcs(network).collect(), prices }
    }

    pub(super) fn origin(&self) -> usize {
        self.prices.len() - 2
    }

    pub(super) fn destination(&self) -> usize {
        self.prices.len() - 1
    }

    fn fault(&self, arc: &FlowArc, what: &str) -> Refutation {
        refuted(
            format!("the flow of `{}` {what}", self.network.edge_name(arc.edge)),
            Some(arc.span),
        )
    }

    /// Checks that the flows keep every bound, balance at every node, and come to this total and cost.
    pub(super) fn prove_feasible(&self, at: &Exact, objective: &Exact) -> Result<(), Refutation> {
        let (mut surplus, mut cost) = (vec![Sum::default(); self.prices.len()], Sum::default());
        for arc in &self.arcs {
            self.checker.feasible(&arc.bounded()).map_err(|what| self.fault(arc, &what))?;
            if !arc.flow.value.is_zero() {
                surplus[arc.ends[0]].add(&-&arc.flow.value);
                surplus[arc.ends[1]].add(&arc.times_gain(&arc.flow.value));
                cost.add(&(&arc.cost * &arc.flow.value));
            }
        }
        if let Some(node) =
            (0..self.origin()).find(|&node| !self.checker.equal(&surplus[node], &Exact::ZERO))
        {
            let (name, surplus) = (self.network.node_name(node as u32), &surplus[node].value);
            let (amount, side) =
                (surplus.abs(), if surplus.is_positive() { "more" } else { "less" });
            return Err(refuted(format!("{amount} {side} reaches `{name}` than leaves it"), None));
        }
        self.checker.agrees("`at`", at, &surplus[self.destination()])?;
        self.checker.agrees("`objective`", objective, &cost)
    }

    fn reduced_cost(&self, arc: &FlowArc) -> Sum {
        let (from, to) = (&self.prices[arc.ends[0]], &arc.times_gain(&self.prices[arc.ends[1]]));
        if self.checker.tolerance.is_zero() {
            (&arc.cost + from - to).into()
        } else {
            Sum::of([&arc.cost, from, &-to])
        }
    }

    /// Checks that no flow would gain by moving. The destination's price is then a slope of the curve.
    pub(super) fn prove_cheapest(&self) -> Result<(), Refutation> {
        let complementary = |arc: &FlowArc| {
            self.checker
                .complementary(&arc.bounded(), &self.reduced_cost(arc))
                .map_err(|what| self.fault(arc, &what))
        };
        self.arcs.iter().try_for_each(complementary)
    }

    /// The destination's price that suits the sinks, if any does: the greatest, where they set one.
    pub(super) fn destination_price(&self) -> Exact {
        let sinks = || self.arcs.iter().filter(|arc| matches!(arc.edge, Edge::Sink(_)));
        let price = |arc: &FlowArc| self.prices[arc.ends[0]].clone();
        let hungry = sinks().filter(|arc| self.checker.can_rise(&arc.bounded())).map(price).min();
        hungry.or_else(|| sinks().map(price).max()).unwrap_or_default()
    }

    /// Whether the total could be greater, or else smaller: whether some path has room. It holds only without gains.
    pub(super) fn can_move(&self, up: bool) -> bool {
        let steps = self.arcs.iter().flat_map(|arc| {
            let ([from, to], bounded) = (arc.ends, arc.bounded());
            self.checker
                .can_rise(&bounded)
                .then_some((from, to))
                .into_iter()
                .chain(self.checker.can_fall(&bounded).then_some((to, from)))
        });
        let (from, to) = if up {
            (self.origin(), self.destination())
        } else {
            (self.destination(), self.origin())
        };
        reaches(steps.collect(), from, to)
    }

    /// Whether any amount more can be sent at the destination's price.
    pub(super) fn has_ray(&self) -> bool {
        let level = self.arcs.iter().filter(|arc| {
            arc.limit.is_none() && self.checker.equal(&self.reduced_cost(arc), &Exact::ZERO)
        });
        reaches(
            level.map(|arc| (arc.ends[0], arc.ends[1])).collect(),
            self.origin(),
            self.destination(),
        )
    }
}
