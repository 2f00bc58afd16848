//! Reads a solver's proposal into a [`Step`].

use std::collections::HashMap;

use npl_core::fixed::types::I128F0;
use npl_core::network::{BranchId, Edge, NodeId, SinkId, SourceId};
use npl_core::paper::{self, Place, Proposal};

use super::ThetaMatrix;
use super::notation::Notation;
use super::step::{Action, Flow, Hop, Limit, Margin, Path, Step};
use crate::base::Exact;
use crate::solve::Method;
use crate::solve::engine::{Problem, Run, Scales, Solver, Whole};

pub(super) type Passage = paper::Passage<I128F0>;

pub(super) struct Recorder<'a> {
    pub(super) notation: &'a Notation<'a>,
    pub(super) method: Method,
    problem: &'a Problem<'a>,
    scales: &'a Scales,
}

impl<'a> Recorder<'a> {
    pub(super) fn new<'r: 'a>(notation: &'a Notation<'a>, method: Method, run: &Run<'r>) -> Self {
        Self { notation, method, problem: run.problem, scales: run.scales }
    }

    pub(super) fn amount(&self, amount: I128F0) -> Exact {
        self.scales.amount.exact(amount.widen())
    }

    pub(super) fn price(&self, price: I128F0) -> Exact {
        self.scales.price.exact(price.widen())
    }

    pub(super) fn start(&self, solver: &Solver<'_>) -> Step {
        Step { number: 0, ..self.plan(solver, Action::Start) }
    }

    /// `None` while the search goes on. `left` is what remains of the flow asked for.
    pub(super) fn step(
        &self,
        solver: &Solver<'_>,
        proposal: Proposal<I128F0>,
        left: Option<I128F0>,
    ) -> Option<Step> {
        let mut step = match proposal {
            Proposal::Paused => return None,
            Proposal::OutOfRange => unreachable!("the scales leave room in 128 bits"),
            Proposal::Send { amount, price } => self.send(solver, amount, price, left),
            Proposal::Raise(theta) => self.raise(solver, theta),
            Proposal::Ray(price) => Step {
                price: Some(self.price(price)),
                paths: vec![self.path("θ".into(), None, solver.path(Place::Origin))],
                ..self.plan(solver, Action::Ray)
            },
            Proposal::End => self.plan(solver, Action::End),
        };
        step.potentials = if self.method == Method::FordFulkerson {
            self.labels(solver)
        } else {
            // §6 has no node 0.
            let places = self.places().skip(usize::from(self.method != Method::Iri));
            let places = places.map(|place| (place, self.notation.place(place)));
            step.theta_matrix = ThetaMatrix::of(solver, self.scales, self.problem.edges(), places);
            self.potentials(solver)
        };
        Some(step)
    }

    /// A step that shows no more than the plan after the proposal.
    fn plan(&self, solver: &Solver<'_>, action: Action) -> Step {
        let after = |edge| self.amount(solver.flow(edge) + solver.shift(edge));
        let is_used = |&edge: &Edge| solver.flow(edge) != 0 || solver.shift(edge) != 0;
        let used = || self.problem.edges().filter(is_used);
        let cost = |edge| {
            let (edges, index) = self.problem.locate(edge);
            edges.cost.number(index) * after(edge)
        };
        let flow = |edge| {
            let Edge::Branch(BranchId(branch)) = edge else {
                return None;
            };
            let [from, to] = self.notation.ends(edge).map(|it| self.notation.name(it));
            Some(Flow {
                branch: branch as usize,
                symbol: self.notation.of_edge("x", edge),
                from,
                to,
                flow: after(edge),
                change: self.amount(solver.shift(edge)),
            })
        };
        let margin = |edge| {
            let (edges, index) = self.problem.locate(edge);
            let node = Place::Node(NodeId(edges.ends[index][0]));
            Margin {
                node: self.notation.name(node),
                flow: after(edge),
                left: edges.limit.limit(index).map(|limit| limit - after(edge)),
            }
        };
        let sources = (0..self.problem.sources.len() as u32).map(|it| Edge::Source(SourceId(it)));
        let sinks = (0..self.problem.sinks.len() as u32).map(|it| Edge::Sink(SinkId(it)));
        let lambda = solver.potential(Place::Origin);
        Step {
            number: solver.steps() + 1,
            action,
            at: sources.clone().map(after).sum(),
            objective: used().map(cost).sum(),
            price: lambda
                .filter(|_| self.method == Method::FordFulkerson)
                .map(|lambda| self.price(lambda)),
            theta: None,
            potentials: Vec::new(),
            theta_matrix: None,
            paths: Vec::new(),
            limits: Vec::new(),
            rho: Vec::new(),
            plan: used().filter_map(flow).collect(),
            sources: sources.map(margin).collect(),
            sinks: sinks.map(margin).collect(),
        }
    }

    fn path(
        &self,
        symbol: String,
        amount: Option<I128F0>,
        passages: impl Iterator<Item = Passage> + Clone,
    ) -> Path {
        let hop = |passage: Passage| Hop {
            from: self.notation.place(passage.from),
            to: self.notation.place(passage.to),
            forward: passage.forward,
        };
        Path {
            symbol,
            amount: amount.map(|amount| self.amount(amount)),
            price: self.price(passages.clone().map(|passage| passage.cost).sum()),
            hops: passages.map(hop).collect(),
        }
    }

    /// Each edge on a path limits the sum of the θ's whose paths pass it.
    fn send(
        &self,
        solver: &Solver<'_>,
        amount: I128F0,
        price: I128F0,
        left: Option<I128F0>,
    ) -> Step {
        let mut step = self.plan(solver, Action::Send);
        (step.theta, step.price) = (Some(self.amount(amount)), Some(self.price(price)));
        let firsts: Vec<Passage> = match self.method {
            Method::ManySources => {
                (solver.senders()).filter_map(|source| solver.passage(source, true)).collect()
            }
            _ => solver.path(Place::Origin).take(1).collect(),
        };
        let mut positions = HashMap::new();
        for first in firsts {
            let symbol = match self.method {
                Method::ManySources => self.notation.theta(first.edge),
                Method::FordFulkerson => "h".to_owned(),
                _ => "θ".to_owned(),
            };
            let passages = [first].into_iter().chain(solver.path(first.to));
            for passage in passages.clone() {
                let Some(room) = passage.room.finite() else {
                    continue;
                };
                let position = *positions.entry(passage.edge).or_insert_with(|| {
                    let binds = solver.shift(passage.edge).abs() == room;
                    step.limits.push(self.room_limit(passage, room, binds));
                    step.limits.len() - 1
                });
                step.limits[position].thetas.push(symbol.clone());
            }
            let sent = Some(solver.shift(first.edge));
            step.paths.push(self.path(symbol, sent, passages));
        }
        step.limits.sort_by_key(|limit| limit.thetas.len());
        step.limits.extend(left.map(|left| Limit {
            thetas: step.paths.iter().map(|path| path.symbol.clone()).collect(),
            value: self.amount(left),
            reason: "the rest of the flow asked for".to_owned(),
            rule: None,
            binds: left == amount,
        }));
        step
    }

    fn room_limit(&self, passage: Passage, room: I128F0, binds: bool) -> Limit {
        let Passage { edge, forward, .. } = passage;
        let (of, (edges, index)) =
            (|letter| self.notation.of_edge(letter, edge), self.problem.locate(edge));
        let reason = match (edge, forward) {
            (Edge::Source(_), true) => format!("supply left at {}", self.notation.name(passage.to)),
            (Edge::Sink(_), true) => format!("demand left at {}", self.notation.name(passage.from)),
            (_, true) => format!("{} − {}", of("c"), of("x")),
            _ if edges.min.number(index).is_zero() => of("x"),
            _ => format!("{} − {}", of("x"), of("min")),
        };
        let rule = match (self.method, forward) {
            (Method::ManySources, true) => "(6.2)",
            (Method::ManySources, false) => "(6.1)",
            (Method::FordFulkerson, true) => "2a",
            (Method::FordFulkerson, false) => "2b",
            (_, true) => "θ1",
            (_, false) => "θ2",
        };
        Limit { thetas: Vec::new(), value: self.amount(room), reason, rule: Some(rule), binds }
    }

    fn raise(&self, solver: &Solver<'_>, theta: I128F0) -> Step {
        let mut step = self.plan(solver, Action::Raise);
        step.price = step.price.map(|lambda| lambda + self.price(theta));
        step.theta = Some(self.price(theta));
        let mut limits: Vec<_> = solver.raise_limits().collect();
        limits.sort_by_key(|&(_, slack)| slack);
        let limit = |(passage, slack): (Passage, I128F0)| {
            let (letter, rule) = if passage.forward { ("w′", "θ1") } else { ("w", "θ2") };
            Limit {
                thetas: vec!["θ".to_owned()],
                value: self.price(slack),
                reason: self.notation.of_edge(letter, passage.edge),
                rule: Some(rule),
                binds: slack == theta,
            }
        };
        step.limits = limits.into_iter().map(limit).collect();
        step.rho = (self.problem.edges())
            .filter(|&edge| solver.rho(edge) != 0)
            .map(|edge| (self.notation.of_edge("ρ", edge), solver.rho(edge)))
            .collect();
        step
    }
}
