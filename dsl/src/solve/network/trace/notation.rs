//! The paper's symbols for a model's nodes and branches, no two alike.

use std::collections::{HashMap, HashSet};

use npl_core::network::{BranchId, Edge, NodeId, SinkId, SourceId};
use npl_core::paper::Place;

use crate::base::fold;
use crate::model::network::Network;

pub(super) struct Notation<'a> {
    pub(super) network: &'a Network,
    pub(super) origin: String,
    pub(super) destination: String,
    /// Whether a transport table has a row and a column of one name.
    has_namesakes: bool,
    /// For each edge that shares both its ends with another, which of them it is, from 1.
    parallel: HashMap<Edge, usize>,
}

impl<'a> Notation<'a> {
    pub(super) fn of(network: &'a Network) -> Self {
        let graph = &network.graph;
        let names: HashSet<String> =
            (0..graph.nodes).map(|node| fold(&network.node_name(node))).collect();
        let unused = |name: &str| {
            let mut name = name.to_owned();
            while names.contains(&name) {
                name.push('*');
            }
            name
        };
        let mut notation = Self {
            network,
            origin: unused("0"),
            destination: unused("n"),
            has_namesakes: names.len() < graph.nodes as usize,
            parallel: HashMap::new(),
        };
        let mut edges: Vec<_> = crate::solve::engine::Problem::of(graph)
            .edges()
            .map(|edge| (notation.ends(edge), edge))
            .collect();
        edges.sort_unstable();
        for alike in edges.chunk_by(|a, b| a.0 == b.0).filter(|it| it.len() > 1) {
            let numbered = alike.iter().map(|&(_, edge)| edge).zip(1..);
            notation.parallel.extend(numbered);
        }
        notation
    }

    pub(super) fn ends(&self, edge: Edge) -> [Place; 2] {
        let (graph, node) = (&self.network.graph, |node| Place::Node(NodeId(node)));
        match edge {
            Edge::Branch(BranchId(index)) => graph.branches.ends[index as usize].map(node),
            Edge::Source(SourceId(index)) => {
                [Place::Origin, node(graph.sources.ends[index as usize][0])]
            }
            Edge::Sink(SinkId(index)) => {
                [node(graph.sinks.ends[index as usize][0]), Place::Destination]
            }
        }
    }

    fn is_column(&self, place: Place) -> bool {
        let rows = self.network.graph.sources.len() as u32;
        self.network.is_table && matches!(place, Place::Node(NodeId(node)) if node >= rows)
    }

    /// A place's name where its position tells a row from a column.
    pub(super) fn name(&self, place: Place) -> String {
        match place {
            Place::Origin => self.origin.clone(),
            Place::Node(NodeId(node)) => self.network.node_name(node).into_owned(),
            Place::Destination => self.destination.clone(),
        }
    }

    /// A place's name where it stands alone.
    pub(super) fn place(&self, place: Place) -> String {
        match place {
            Place::Node(_) if self.has_namesakes => {
                let side = if self.is_column(place) { "column" } else { "row" };
                format!("{side} {}", self.name(place))
            }
            _ => self.name(place),
        }
    }

    /// `u(A)`; as in §7, a column has `v`.
    pub(super) fn potential(&self, place: Place) -> String {
        let letter = if self.is_column(place) { 'v' } else { 'u' };
        format!("{letter}({})", self.name(place))
    }

    fn ordinal(&self, edge: Edge) -> String {
        let number = self.parallel.get(&edge);
        number.map_or_else(String::new, |number| format!("#{number}"))
    }

    /// `d(A,B)`, or `d(A,B)#2` for the second of parallel branches.
    pub(super) fn of_edge(&self, letter: &str, edge: Edge) -> String {
        let [from, to] = self.ends(edge).map(|place| self.name(place));
        format!("{letter}({from},{to}){}", self.ordinal(edge))
    }

    /// A source's `θ(A)`.
    pub(super) fn theta(&self, source: Edge) -> String {
        format!("θ({}){}", self.name(self.ends(source)[1]), self.ordinal(source))
    }
}
