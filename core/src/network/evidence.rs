//! Why there is no plan, or no more flow: cuts, cycles and rays.

use super::graph::Graph;
use super::problem::{Edge, NodeId};
use super::stepper::Stepper;
use crate::Number;

/// Which way an edge crosses a cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crossing {
    /// It leaves the cut, and its limit is what counts.
    Out,
    /// It enters the cut, and its min is what counts.
    In,
}

/// A set of nodes out of which no more can flow.
#[derive(Clone, Copy, Debug)]
pub struct Cut<'s, N> {
    pub(crate) stepper: &'s Stepper<'s, N>,
}

impl<'s, N: Number> Cut<'s, N> {
    /// Whether a node is in the set.
    #[must_use]
    pub fn contains(&self, node: NodeId) -> bool {
        node.0 < self.stepper.graph.origin && self.holds(node.0)
    }

    /// Whether the origin, where the sources draw from, is in the set.
    #[must_use]
    pub fn contains_origin(&self) -> bool {
        self.holds(self.stepper.graph.origin)
    }

    /// Whether the destination, where the sinks deliver to, is in the set.
    #[must_use]
    pub fn contains_destination(&self) -> bool {
        self.holds(self.stepper.graph.destination())
    }

    /// The edges with one end in the set.
    pub fn edges(&self) -> impl Iterator<Item = (Edge, Crossing)> + Clone + use<'s, N> {
        let (cut, network) = (*self, &self.stepper.network);
        (0..network.edge_count()).filter_map(move |index| {
            let data = network.data(index);
            match (cut.holds(data.from.0), cut.holds(data.to.0)) {
                (true, false) => Some((network.edge(index), Crossing::Out)),
                (false, true) => Some((network.edge(index), Crossing::In)),
                _ => None,
            }
        })
    }

    fn holds(&self, node: u32) -> bool {
        self.stepper.graph.nodes[node].in_cut
    }
}

/// The edges of a path or cycle, in the order in which flow passes them.
#[derive(Clone, Debug)]
pub struct Walk<'s, N> {
    stepper: &'s Stepper<'s, N>,
    at: Option<u32>,
    end: u32,
}

impl<'s, N> Walk<'s, N> {
    pub(crate) fn new(stepper: &'s Stepper<'s, N>, start: u32, end: u32) -> Self {
        Self { stepper, at: Some(start), end }
    }
}

impl<N: Number> Iterator for Walk<'_, N> {
    type Item = Edge;

    fn next(&mut self) -> Option<Edge> {
        let graph = &self.stepper.graph;
        let next = graph.nodes[self.at?].place;
        self.at = (next != self.end).then_some(next);
        Some(self.stepper.network.edge(graph.nodes[next].via >> 1))
    }
}

impl<N: Number> Graph<'_, N> {
    /// Follows `via` back from a node, to a root or round a cycle, and leaves each
    /// node's successor in its `place`.
    pub(crate) fn link_walk(&mut self, end: u32) {
        let mut node = end;
        while let Some(parent) = self.parent(node) {
            self.nodes[parent].place = node;
            node = parent;
            if node == end {
                break;
            }
        }
    }
}
