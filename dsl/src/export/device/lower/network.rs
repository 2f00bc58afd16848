//! A network or a transport table in a format's bits.

use npl_core::fixed::types::{I32F0, I64F0, I128F0};
use npl_core::network::{
    self as core, ArcSlot, Branch, BranchId, Edge, EdgeSlot, Goal, NetworkError, NodeId, NodeSlot,
    Outcome, Sink, SinkId, Source, SourceId, Stepper, Storage,
};
use npl_core::{Budget, Number};

use super::{limit, number};
use crate::base::{Diagnostic, Exact, Span};
use crate::export::device::Format;
use crate::export::device::names::Group;
use crate::export::device::rounding::{Place, Rounder, Value, Way, overflow, too_coarse};
use crate::model::network as model;
use crate::model::network::Edges;

/// A branch, or a source or sink with its node at both ends.
pub(crate) struct EdgeData {
    pub(crate) edge: Edge,
    pub(crate) ends: [u32; 2],
    pub(crate) min: Value,
    pub(crate) limit: Option<Value>,
    pub(crate) cost: Value,
    span: Span,
}

pub(crate) struct Network {
    pub(crate) nodes: Group,
    /// The branches, the sources and the sinks.
    pub(crate) names: [Group; 3],
    pub(crate) edges: [Vec<EdgeData>; 3],
}

/// The names of the branches, the sources and the sinks.
pub(super) fn edge_names(network: &model::Network) -> [Group; 3] {
    let graph = &network.graph;
    let branch = |(index, ends): (usize, &[u32; 2])| {
        let [from, to] = ends.map(|node| network.node_name(node));
        let words = match network.branch_names.get(&network.row_of(index)) {
            Some(name) if index < network.rows => name.clone(),
            Some(name) => format!("{name} back"),
            None => format!("{from} to {to}"),
        };
        (network.edge_name(Edge::Branch(BranchId(index as u32))), words)
    };
    let terminals = |word, edges: &Edges, edge: fn(u32) -> Edge| {
        Group::of(word, (0..edges.len() as u32).map(|index| network.edge_name(edge(index))))
    };
    [
        Group::called("branch", graph.branches.ends.iter().enumerate().map(branch)),
        terminals("source", &graph.sources, |index| Edge::Source(SourceId(index))),
        terminals("sink", &graph.sinks, |index| Edge::Sink(SinkId(index))),
    ]
}

/// An edge's min, limit and cost.
pub(super) type Numbers = (Exact, Option<Exact>, Exact);

pub(super) fn numbers(network: &model::Network) -> impl Iterator<Item = Numbers> {
    let graph = &network.graph;
    [&graph.branches, &graph.sources, &graph.sinks].into_iter().flat_map(|edges| {
        (0..edges.len())
            .map(|at| (edges.min.number(at), edges.limit.limit(at), edges.cost.number(at)))
    })
}

impl EdgeData {
    /// What it adds to the sum that bounds every flow.
    fn amount(&self) -> Exact {
        let min = Exact::from(self.min.bits);
        let span = self.limit.as_ref().map(|limit| Exact::from(limit.bits) - &min);
        min.abs() + span.unwrap_or_default()
    }

    fn price(&self) -> Exact {
        self.cost.bits.abs().into()
    }
}

impl Network {
    /// Limits are rounded outward and demands down, so that a demand that could be met still can.
    pub(super) fn rounded(
        network: &model::Network,
        mut numbers: impl Iterator<Item = Numbers>,
        rounder: &mut Rounder,
    ) -> Result<Self, Diagnostic> {
        let (graph, names) = (&network.graph, edge_names(network));
        let mut lower = |kind: usize, edges: &Edges, id: fn(u32) -> Edge, role, way: Way| {
            let edges = edges.ends.iter().zip(&edges.spans).zip(&mut numbers).enumerate();
            let lowered = edges.map(|(index, ((&ends, &span), (min, limit, cost)))| {
                let place =
                    Place { role, owner: &names[kind].members[index].name, span: Some(span) };
                Ok(EdgeData {
                    edge: id(index as u32),
                    ends,
                    min: rounder.number(&min, Exact::floor, place.with("min"))?,
                    limit: rounder.limit(limit.as_ref(), way, place)?,
                    cost: rounder.number(&cost, Exact::round, place.with("cost"))?,
                    span,
                })
            });
            lowered.collect::<Result<Vec<_>, Diagnostic>>()
        };
        let edges = [
            lower(0, &graph.branches, |it| Edge::Branch(BranchId(it)), "capacity", Exact::ceil)?,
            lower(1, &graph.sources, |it| Edge::Source(SourceId(it)), "supply", Exact::ceil)?,
            lower(2, &graph.sinks, |it| Edge::Sink(SinkId(it)), "demand", Exact::floor)?,
        ];
        let nodes = Group::of("node", (0..graph.nodes).map(|node| network.node_name(node)));
        Ok(Self { nodes, names, edges })
    }

    /// Refuses a network that core would refuse, or in which it finds no plan.
    pub(super) fn check(&self, format: Format) -> Result<(), Diagnostic> {
        let start = match format.width() {
            32 => self.start::<I32F0>(),
            64 => self.start::<I64F0>(),
            _ => self.start::<I128F0>(),
        };
        match start {
            Ok(true) => Ok(()),
            Ok(false) => {
                Err(too_coarse(format!("rounded to {format}, the network has no optimal plan")))
            }
            Err(error) => Err(self.refusal(error, format)),
        }
    }

    /// Has core check the network as the device will. Whether it then finds a first plan.
    fn start<N: Number>(&self) -> Result<bool, NetworkError> {
        let branch = |edge: &EdgeData| {
            let [from, to] = edge.ends.map(NodeId);
            Branch::<N> {
                min: number(&edge.min),
                ..Branch::new(from, to, limit(edge.limit.as_ref()), number(&edge.cost))
            }
        };
        let [branches, sources, sinks] =
            self.edges.each_ref().map(|edges| edges.iter().map(branch));
        let sources: Vec<_> = sources
            .map(|it| Source { min: it.min, ..Source::new(it.to, it.capacity, it.cost) })
            .collect();
        let sinks: Vec<_> =
            sinks.map(|it| Sink { min: it.min, ..Sink::new(it.to, it.capacity) }).collect();
        let branches: Vec<_> = branches.collect();
        let network =
            core::Network::new(self.nodes.members.len() as u32, &branches, &sources, &sinks)?;
        Ok(with_storage(network.sizes(), |storage| {
            let outcome = Stepper::new(network, storage)
                .map(|mut it| it.track(Goal::Least, &mut Budget::unlimited()));
            matches!(outcome, Ok(Outcome::Reached | Outcome::End))
        }))
    }

    fn all(&self) -> impl Iterator<Item = &EdgeData> {
        self.edges.iter().flatten()
    }

    /// The sum of the amounts and the bound on a path's cost, as [`NetworkError`] defines them.
    fn extent(&self, format: Format) -> [String; 2] {
        let dearest = self.all().map(EdgeData::price).max().unwrap_or_default();
        let path = (dearest * Exact::from(self.nodes.members.len() + 1))
            .min(self.all().map(EdgeData::price).sum());
        [self.all().map(EdgeData::amount).sum(), path]
            .map(|bits| (bits * format.value(1)).ceil().to_string())
    }

    fn refusal(&self, error: NetworkError, format: Format) -> Diagnostic {
        let [amounts, path] = self.extent(format);
        let (message, size, label): (_, fn(&EdgeData) -> Exact, _) = match error {
            NetworkError::CostOverflow => (
                format!(
                    "a path may cost up to {path}, and in {format} that must stay below {}",
                    format.bound(8)
                ),
                EdgeData::price,
                "the greatest cost",
            ),
            _ => (
                format!(
                    "the mins and limits add up to {amounts}, and in {format} that must stay below {}",
                    format.bound(1)
                ),
                EdgeData::amount,
                "the greatest amount",
            ),
        };
        overflow(message, self.all().max_by_key(|edge| size(edge)).map(|edge| edge.span), label)
    }

    pub(super) fn proof(&self, format: Format) -> Vec<String> {
        let [amounts, path] = self.extent(format);
        vec![
            format!(
                "Overflow: impossible. The mins and limits add up to at most {amounts}, of {} allowed, and",
                format.bound(1)
            ),
            format!(
                "a path costs at most {path}, of {} allowed. A change that would pass either is refused.",
                format.bound(8)
            ),
        ]
    }
}

/// Lends a stepper's memory from the heap.
pub(super) fn with_storage<N: Number, R>(
    sizes: core::Sizes,
    work: impl FnOnce(Storage<'_, N>) -> R,
) -> R {
    let (mut nodes, mut edges) =
        (vec![NodeSlot::EMPTY; sizes.nodes], vec![EdgeSlot::EMPTY; sizes.edges]);
    work(Storage::new(&mut nodes, &mut edges, &mut vec![ArcSlot::EMPTY; sizes.arcs]))
}
