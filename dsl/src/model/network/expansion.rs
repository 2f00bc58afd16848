//! What each node and branch of an expanded network stands for in the model as written.

use std::borrow::Cow;
use std::ops::Range;

use npl_core::network::{BranchId, Edge, SourceId};

use super::Network;

/// What a branch of the graph stands for. They follow each other in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Branch,
    /// A source, as a branch from the hub.
    Source,
    /// What a node keeps to the next period, or after the last one gives back to the hub.
    Stock,
    /// From where flow enters a node with a capacity, to the node itself.
    Passage,
    /// From the hub, what a node holds before the first period.
    Initial,
}

impl Part {
    pub(super) const ALL: [Self; 5] =
        [Self::Branch, Self::Source, Self::Stock, Self::Passage, Self::Initial];
}

/// The graph's nodes are the written ones in each period, then the entrances of those with a
/// capacity, then the hub. There is a hub only where something is stored: as the one source, it
/// feeds the written sources and takes back what is left in stock, so that the graph's total flow
/// is still what the sinks take.
#[derive(Debug)]
pub(crate) struct Expansion {
    pub(super) periods: Vec<String>,
    pub(super) names: Vec<String>,
    /// The node that each entrance leads to, ascending. The passages are in this order too.
    pub(super) entrances: Vec<u32>,
    /// For each branch that was written, a number that it has in every period.
    pub(super) rows: Vec<u32>,
    /// Where the branches of each [`Part`] end.
    pub(super) ends: [usize; 5],
    pub(super) has_hub: bool,
}

impl Network {
    pub(crate) fn periods(&self) -> &[String] {
        self.expansion.as_ref().map_or(&[], |it| &it.periods)
    }

    /// How many nodes a plan lists: the first so many of the graph.
    pub(crate) fn listed_nodes(&self) -> usize {
        let added = |it: &Expansion| it.entrances.len() + usize::from(it.has_hub);
        self.graph.nodes as usize - self.expansion.as_deref().map_or(0, added)
    }

    pub(crate) fn hub(&self) -> Option<u32> {
        self.expansion.as_ref().filter(|it| it.has_hub).map(|_| self.graph.nodes - 1)
    }

    /// The listed node that a node is, or is the entrance of.
    pub(crate) fn listed(&self, node: u32) -> u32 {
        let entrance = (node as usize).checked_sub(self.listed_nodes());
        entrance
            .and_then(|index| self.expansion.as_ref()?.entrances.get(index).copied())
            .unwrap_or(node)
    }

    /// The branch from a listed node's entrance, if it has a capacity.
    pub(crate) fn passage(&self, node: u32) -> Option<usize> {
        let index = self.expansion.as_ref()?.entrances.binary_search(&node).ok()?;
        Some(self.parts(Part::Passage).start + index)
    }

    /// A node's name as it was written, and its period.
    pub(crate) fn written_node(&self, node: u32) -> (Cow<'_, str>, Option<&str>) {
        let Some(expansion) = self.expansion.as_ref().filter(|_| self.hub() != Some(node)) else {
            return (self.node_name(node), None);
        };
        let (node, count) = (self.listed(node) as usize, expansion.names.len());
        (
            expansion.names[node % count].as_str().into(),
            expansion.periods.get(node / count).map(String::as_str),
        )
    }

    /// The branches that stand for one kind of thing, without the ways back of two-way rows.
    pub(crate) fn parts(&self, part: Part) -> Range<usize> {
        let ends = self.expansion.as_ref().map_or([self.rows; 5], |it| it.ends);
        (part as usize).checked_sub(1).map_or(0, |before| ends[before])..ends[part as usize]
    }

    pub(crate) fn series(&self, branch: usize) -> usize {
        self.expansion.as_ref().map_or(branch, |it| it.rows[branch] as usize)
    }

    pub(crate) fn part(&self, branch: usize) -> Part {
        Part::ALL
            .into_iter()
            .find(|&part| self.parts(part).contains(&branch))
            .unwrap_or(Part::Branch)
    }

    /// An edge of the kind that this one was written as.
    pub(crate) fn as_written(&self, edge: Edge) -> Edge {
        match edge {
            Edge::Branch(BranchId(index))
                if self.parts(Part::Source).contains(&(index as usize)) =>
            {
                Edge::Source(SourceId(index))
            }
            edge => edge,
        }
    }

    /// The edge of each written source, in each period.
    pub(crate) fn source_edges(&self) -> impl ExactSizeIterator<Item = Edge> + Clone + use<> {
        let (range, edge): (_, fn(usize) -> Edge) = match self.hub() {
            Some(_) => (self.parts(Part::Source), |index| Edge::Branch(BranchId(index as u32))),
            None => (0..self.graph.sources.len(), |index| Edge::Source(SourceId(index as u32))),
        };
        range.map(edge)
    }
}
