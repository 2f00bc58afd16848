//! Proves flows and prices optimal for a network.

use npl_core::network::Edge;

use super::judge::{Bounded, Judge, Refutation, Sum, reaches, refuted};
use crate::base::{Exact, Span};
use crate::model::network::Network;
use crate::solve::engine::Problem;

/// A branch, or a source as a way from the origin, or a sink as a way to the destination.
pub(super) struct Way {
    pub(super) edge: Edge,
    pub(super) ends: [usize; 2],
    pub(super) min: Exact,
    pub(super) limit: Option<Exact>,
    pub(super) cost: Exact,
    pub(super) flow: Sum,
    span: Span,
}

/// A network with a claimed plan in it. The origin and the destination follow its nodes.
pub(super) struct Flows<'a> {
    network: &'a Network,
    judge: &'a Judge,
    /// The branches of the graph, then the sources, then the sinks.
    pub(super) ways: Vec<Way>,
    /// The origin's is zero.
    pub(super) prices: Vec<Exact>,
}

impl Way {
    fn bounded(&self) -> Bounded<'_> {
        Bounded { value: &self.flow, lower: Some(&self.min), upper: self.limit.as_ref() }
    }
}

impl<'a> Flows<'a> {
    pub(super) fn new(network: &'a Network, judge: &'a Judge) -> Self {
        let (problem, nodes) = (Problem::of(&network.graph), network.graph.nodes as usize);
        let way = |edge| {
            let (list, index) = problem.locate(edge);
            let [from, to] = list.ends[index].map(|node| node as usize);
            let ends = match edge {
                Edge::Branch(_) => [from, to],
                Edge::Source(_) => [nodes, to],
                Edge::Sink(_) => [from, nodes + 1],
            };
            let (min, limit, cost) =
                (list.min.number(index), list.limit.limit(index), list.cost.number(index));
            Way { edge, ends, min, limit, cost, flow: Sum::default(), span: list.spans[index] }
        };
        Self {
            network,
            judge,
            ways: problem.edges().map(way).collect(),
            prices: vec![Exact::ZERO; nodes + 2],
        }
    }

    pub(super) fn origin(&self) -> usize {
        self.prices.len() - 2
    }

    pub(super) fn destination(&self) -> usize {
        self.prices.len() - 1
    }

    fn fault(&self, way: &Way, what: &str) -> Refutation {
        refuted(
            format!("the flow of `{}` {what}", self.network.edge_name(way.edge)),
            Some(way.span),
        )
    }

    /// Checks that the flows keep every bound, balance at every node, and come to this total and cost.
    pub(super) fn prove_feasible(&self, at: &Exact, objective: &Exact) -> Result<(), Refutation> {
        let (mut surplus, mut cost) = (vec![Sum::default(); self.prices.len()], Sum::default());
        for way in &self.ways {
            self.judge.feasible(&way.bounded()).map_err(|what| self.fault(way, &what))?;
            if !way.flow.value.is_zero() {
                surplus[way.ends[0]].add(&-&way.flow.value);
                surplus[way.ends[1]].add(&way.flow.value);
                cost.add(&(&way.cost * &way.flow.value));
            }
        }
        if let Some(node) =
            (0..self.origin()).find(|&node| !self.judge.equal(&surplus[node], &Exact::ZERO))
        {
            let (name, surplus) = (self.network.node_name(node as u32), &surplus[node].value);
            let (amount, side) =
                (surplus.abs(), if surplus.is_positive() { "more" } else { "less" });
            return Err(refuted(format!("{amount} {side} reaches `{name}` than leaves it"), None));
        }
        self.judge.agrees("`at`", at, &surplus[self.destination()])?;
        self.judge.agrees("`objective`", objective, &cost)
    }

    fn reduced_cost(&self, way: &Way) -> Sum {
        let [from, to] = way.ends.map(|node| &self.prices[node]);
        if self.judge.tolerance.is_zero() {
            (&way.cost + from - to).into()
        } else {
            Sum::of([&way.cost, from, &-to])
        }
    }

    /// Checks that no flow would gain by moving. The destination's price is then a slope of the curve.
    pub(super) fn prove_cheapest(&self) -> Result<(), Refutation> {
        let at_rest = |way: &Way| {
            self.judge
                .at_rest(&way.bounded(), &self.reduced_cost(way))
                .map_err(|what| self.fault(way, &what))
        };
        self.ways.iter().try_for_each(at_rest)
    }

    /// The destination's price that suits the sinks, if any does: the greatest, where they set one.
    pub(super) fn destination_price(&self) -> Exact {
        let sinks = || self.ways.iter().filter(|way| matches!(way.edge, Edge::Sink(_)));
        let price = |way: &Way| self.prices[way.ends[0]].clone();
        let hungry = sinks().filter(|way| self.judge.can_rise(&way.bounded())).map(price).min();
        hungry.or_else(|| sinks().map(price).max()).unwrap_or_default()
    }

    /// Whether the total could be greater, or else smaller: whether some path has room.
    pub(super) fn can_move(&self, up: bool) -> bool {
        let steps = self.ways.iter().flat_map(|way| {
            let ([from, to], bounded) = (way.ends, way.bounded());
            self.judge
                .can_rise(&bounded)
                .then_some((from, to))
                .into_iter()
                .chain(self.judge.can_fall(&bounded).then_some((to, from)))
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
        let level = self.ways.iter().filter(|way| {
            way.limit.is_none() && self.judge.equal(&self.reduced_cost(way), &Exact::ZERO)
        });
        reaches(
            level.map(|way| (way.ends[0], way.ends[1])).collect(),
            self.origin(),
            self.destination(),
        )
    }
}
