//! A checked network: nodes, branches, sources and sinks.

mod expand;
mod expansion;
mod graph;
mod read;
mod typos;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use npl_core::network::{BranchId, Edge, SinkId, SourceId};

use super::periods::in_period;
use crate::base::{Entry, Exact};

pub(crate) use expand::read;
pub(crate) use expansion::{Expansion, Part};
pub(crate) use graph::{Edges, Graph};
pub(crate) use read::{min_above_capacity, negative_limit, not_two_way};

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
    /// What arrives for each unit that enters, of each branch where that is not 1.
    pub(crate) gains: BTreeMap<usize, Exact>,
    /// How it was made from a model with periods, node capacities or gains.
    pub(crate) expansion: Option<Arc<Expansion>>,
}

impl Network {
    pub(crate) fn numbered(nodes: u32) -> Self {
        Self { graph: Graph { nodes, ..Graph::default() }, ..Self::default() }
    }

    /// Takes the branches so far as the rows, and adds the way back of each two-way one.
    pub(crate) fn add_ways_back(&mut self) {
        let branches = &mut self.graph.branches;
        self.rows = branches.len();
        for &row in &self.two_way {
            let [from, to] = branches.ends[row];
            branches.push(
                [to, from],
                Entry::Whole(0),
                branches.limit.entry(row),
                branches.cost.entry(row),
                branches.spans[row],
            );
        }
    }

    pub(crate) fn node_name(&self, node: u32) -> Cow<'_, str> {
        match &self.node_names {
            Some(names) => names[node as usize].as_str().into(),
            None => (node + 1).to_string().into(),
        }
    }

    /// The list that holds an edge, and its position there.
    pub(crate) fn locate(&self, edge: Edge) -> (&Edges, usize) {
        match edge {
            Edge::Branch(BranchId(index)) => (&self.graph.branches, index as usize),
            Edge::Source(SourceId(index)) => (&self.graph.sources, index as usize),
            Edge::Sink(SinkId(index)) => (&self.graph.sinks, index as usize),
        }
    }

    pub(crate) fn gain(&self, branch: usize) -> Exact {
        self.gains.get(&branch).cloned().unwrap_or(Exact::ONE)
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
                let [(from, period), (to, arrival)] =
                    self.graph.branches.ends[index as usize].map(|node| self.written_node(node));
                let name = self.branch_names.get(&self.row_of(index as usize));
                match (self.part(index as usize), name) {
                    (Part::Branch, None) => in_period(&[&from, " → ", &to].concat(), period),
                    (Part::Branch, Some(name)) => {
                        in_period(&format!("{name} ({from} → {to})"), period)
                    }
                    (Part::Source, _) => in_period(&to, arrival),
                    (Part::Stock, _) => in_period(&format!("the stock of {from}"), period),
                    (Part::Passage, _) => in_period(&format!("the way through {to}"), period),
                    (Part::Initial, _) => format!("the initial stock of {to}"),
                }
            }
        }
    }
}
