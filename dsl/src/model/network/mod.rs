//! A checked network: nodes, branches, sources and sinks.

mod graph;
mod read;
mod typos;

use std::borrow::Cow;
use std::collections::BTreeMap;

use npl_core::network::{BranchId, Edge, SinkId, SourceId};

pub(crate) use graph::{Edges, Graph};
pub(crate) use read::{min_above_capacity, negative_limit, read};

/// A checked network.
#[derive(Clone, Debug, Default)]
pub(crate) struct Network {
    /// Its branches are the rows, then the way back of each two-way row.
    pub(crate) graph: Graph,
    /// How many branches were written.
    pub(crate) rows: usize,
    /// The two-way rows, ascending.
    pub(crate) two_way: Vec<usize>,
    /// `None` where the nodes are numbered from 1.
    pub(crate) node_names: Option<Vec<String>>,
    pub(crate) branch_names: BTreeMap<usize, String>,
    /// Whether it stands for a transport table: its nodes are the sources, then the sinks.
    pub(crate) is_table: bool,
}

impl Network {
    pub(crate) fn numbered(nodes: u32) -> Self {
        Self { graph: Graph { nodes, ..Graph::default() }, ..Self::default() }
    }

    pub(crate) fn node_name(&self, node: u32) -> Cow<'_, str> {
        match &self.node_names {
            Some(names) => names[node as usize].as_str().into(),
            None => (node + 1).to_string().into(),
        }
    }

    /// The row that a branch of the graph was written as.
    pub(crate) fn row_of(&self, branch: usize) -> usize {
        branch.checked_sub(self.rows).map_or(branch, |way_back| self.two_way[way_back])
    }

    /// An edge as a sentence would call it.
    pub(crate) fn edge_name(&self, edge: Edge) -> String {
        let terminal = |edges: &Edges, index: u32| {
            let name = self.node_name(edges.ends[index as usize][0]);
            if self.node_names.is_some() { name.into_owned() } else { format!("node {name}") }
        };
        match edge {
            Edge::Source(SourceId(index)) => terminal(&self.graph.sources, index),
            Edge::Sink(SinkId(index)) => terminal(&self.graph.sinks, index),
            Edge::Branch(BranchId(index)) => {
                let [from, to] =
                    self.graph.branches.ends[index as usize].map(|node| self.node_name(node));
                let route = [&from, " → ", &to].concat();
                match self.branch_names.get(&self.row_of(index as usize)) {
                    Some(name) => format!("{name} ({route})"),
                    None => route,
                }
            }
        }
    }
}
