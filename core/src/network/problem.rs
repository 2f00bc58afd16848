//! The problem as the caller states it.

use core::fmt;

use super::range::Range;
use super::storage::Sizes;
use crate::{Limit, Number};

/// A node, numbered from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct NodeId(pub u32);

/// A position in a network's branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BranchId(pub u32);

/// A position in a network's sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(pub u32);

/// A position in a network's sinks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SinkId(pub u32);

/// Anything that carries flow.
///
/// A source is an edge from the *origin*, a point outside the network where all
/// flow starts. A sink is an edge to the *destination*, where all flow ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Edge {
    /// Between two nodes.
    Branch(BranchId),
    /// From the origin to a node.
    Source(SourceId),
    /// From a node to the destination.
    Sink(SinkId),
}

/// A one-way connection between two nodes. A two-way connection is two of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Branch<N> {
    /// Where the flow enters the branch.
    pub from: NodeId,
    /// Where it leaves.
    pub to: NodeId,
    /// The least flow. It may be negative.
    pub min: N,
    /// The greatest flow, the paper's `c_ij`.
    pub capacity: Limit<N>,
    /// The cost of a unit of flow, the paper's `d_ij`. It may be negative.
    pub cost: N,
}

impl<N: Number> Branch<N> {
    /// A branch that may stay empty.
    pub const fn new(from: NodeId, to: NodeId, capacity: Limit<N>, cost: N) -> Self {
        Self { from, to, min: N::ZERO, capacity, cost }
    }
}

/// A place where flow enters the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Source<N> {
    /// The node that it feeds.
    pub node: NodeId,
    /// The least it must give; not negative.
    pub min: N,
    /// The most it can give.
    pub supply: Limit<N>,
    /// The cost of a unit given.
    pub cost: N,
}

impl<N: Number> Source<N> {
    /// A source that may stay idle.
    pub const fn new(node: NodeId, supply: Limit<N>, cost: N) -> Self {
        Self { node, min: N::ZERO, supply, cost }
    }
}

/// A place where flow leaves the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Sink<N> {
    /// The node that it drains.
    pub node: NodeId,
    /// The least it must take; not negative.
    pub min: N,
    /// The most it takes.
    pub demand: Limit<N>,
}

impl<N: Number> Sink<N> {
    /// A sink that may go without.
    pub const fn new(node: NodeId, demand: Limit<N>) -> Self {
        Self { node, min: N::ZERO, demand }
    }
}

/// Why a network, or a change to one, is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NetworkError {
    /// There are more than 500 million nodes or edges.
    TooLarge,
    /// The edge names a node that the network does not have.
    UnknownNode(Edge),
    /// The network has no such edge.
    UnknownEdge(Edge),
    /// The edge's `min` is above its capacity, supply or demand.
    MinAboveLimit(Edge),
    /// A source's or sink's `min` is negative.
    NegativeMin(Edge),
    /// The sum over all edges of `|min|` and any finite `limit - min` does not
    /// fit the number format. A wider one may do.
    AmountOverflow,
    /// A path might cost more than [`Network::price_limit`]: both the sum of all
    /// `|cost|` and `nodes + 1` times the largest exceed it. A wider format may do.
    CostOverflow,
    /// A [`Builder`](super::Builder) is full, and this edge was not added.
    NoRoom(Edge),
    /// The edge's `min` cannot be changed, as the storage has no room for mins.
    FixedMin(Edge),
}

impl fmt::Display for NetworkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => f.write_str("the network has too many nodes or edges"),
            Self::UnknownNode(edge) => write!(f, "{edge} names a node that does not exist"),
            Self::UnknownEdge(edge) => write!(f, "there is no {edge}"),
            Self::MinAboveLimit(edge) => write!(f, "the min of {edge} is above its limit"),
            Self::NegativeMin(edge) => write!(f, "the min of {edge} is negative"),
            Self::AmountOverflow => f.write_str("the amounts are too large for the number format"),
            Self::CostOverflow => f.write_str("the costs are too large for the number format"),
            Self::NoRoom(edge) => write!(f, "there is no room for {edge}"),
            Self::FixedMin(edge) => write!(f, "there is no room to change the min of {edge}"),
        }
    }
}

impl core::error::Error for NetworkError {}

impl fmt::Display for Edge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Branch(BranchId(index)) => write!(f, "branch {index}"),
            Self::Source(SourceId(index)) => write!(f, "source {index}"),
            Self::Sink(SinkId(index)) => write!(f, "sink {index}"),
        }
    }
}

/// A depth or an arc's number then leaves room for its flags in 32 bits.
const MOST_ITEMS: usize = 500_000_000;

/// A network that is known to be sound, and to be solvable in `N` without overflow.
#[derive(Clone, Copy, Debug)]
pub struct Network<'a, N> {
    nodes: u32,
    branches: &'a [Branch<N>],
    sources: &'a [Source<N>],
    sinks: &'a [Sink<N>],
    pub(crate) range: Range<N>,
}

impl<'a, N: Number> Network<'a, N> {
    /// Checks a network whose nodes are `0..nodes`.
    ///
    /// # Errors
    /// The first fault found.
    pub fn new(
        nodes: u32,
        branches: &'a [Branch<N>],
        sources: &'a [Source<N>],
        sinks: &'a [Sink<N>],
    ) -> Result<Self, NetworkError> {
        let edges = branches.len() + sources.len() + sinks.len();
        if edges.max(nodes as usize) > MOST_ITEMS {
            return Err(NetworkError::TooLarge);
        }
        let mut network = Self { nodes, branches, sources, sinks, range: Range::EMPTY };
        for index in 0..network.edge_count() {
            let (edge, data) = (network.edge(index), network.data(index));
            let node = match edge {
                Edge::Branch(_) => data.from.max(data.to),
                Edge::Source(_) => data.to,
                Edge::Sink(_) => data.from,
            };
            if node.0 >= nodes {
                return Err(NetworkError::UnknownNode(edge));
            }
            network.range.add(edge, data.min, data.capacity, data.cost)?;
        }
        network.range.verify(nodes)?;
        Ok(network)
    }

    /// The greatest cost of a path, and the greatest [`Goal::Price`](super::Goal::Price),
    /// in either sign: an eighth of the format's greatest value.
    #[must_use]
    pub fn price_limit() -> N {
        Range::price_limit()
    }

    /// The number of nodes.
    #[must_use]
    pub const fn node_count(&self) -> u32 {
        self.nodes
    }

    /// The branches, as given.
    #[must_use]
    pub const fn branches(&self) -> &'a [Branch<N>] {
        self.branches
    }

    /// The sources, as given.
    #[must_use]
    pub const fn sources(&self) -> &'a [Source<N>] {
        self.sources
    }

    /// The sinks, as given.
    #[must_use]
    pub const fn sinks(&self) -> &'a [Sink<N>] {
        self.sinks
    }

    /// Every branch, then every source, then every sink.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge> + Clone + use<'a, N> {
        let network = *self;
        (0..self.edge_count()).map(move |index| network.edge(index))
    }

    /// The storage that a [`Stepper`](super::Stepper) needs.
    #[must_use]
    pub const fn sizes(&self) -> Sizes {
        Sizes::of(self.nodes as usize, self.branches.len(), self.sources.len(), self.sinks.len())
    }

    pub(crate) const fn edge_count(&self) -> u32 {
        (self.branches.len() + self.sources.len() + self.sinks.len()) as u32
    }

    /// The edge at a position of [`edges`](Self::edges).
    #[inline]
    pub(crate) fn edge(&self, index: u32) -> Edge {
        let Some(index) = index.checked_sub(self.branches.len() as u32) else {
            return Edge::Branch(BranchId(index));
        };
        match index.checked_sub(self.sources.len() as u32) {
            None => Edge::Source(SourceId(index)),
            Some(index) => Edge::Sink(SinkId(index)),
        }
    }

    /// The position of an edge in [`edges`](Self::edges).
    pub(crate) fn index(&self, edge: Edge) -> Option<u32> {
        let (branches, sources) = (self.branches.len(), self.sources.len());
        let (index, before, count) = match edge {
            Edge::Branch(BranchId(index)) => (index, 0, branches),
            Edge::Source(SourceId(index)) => (index, branches, sources),
            Edge::Sink(SinkId(index)) => (index, branches + sources, self.sinks.len()),
        };
        ((index as usize) < count).then(|| before as u32 + index)
    }

    /// The edge at a position, as a branch. The origin and the destination are
    /// the two nodes after the last, and the edge after the last is the *return
    /// edge* from the destination to the origin, closed.
    #[inline]
    pub(crate) fn data(&self, index: u32) -> Branch<N> {
        let (origin, destination) = (NodeId(self.nodes), NodeId(self.nodes + 1));
        let found = match self.edge(index) {
            Edge::Branch(BranchId(index)) => self.branches.get(index as usize).copied(),
            Edge::Source(SourceId(index)) => self.sources.get(index as usize).map(|source| {
                let branch = Branch::new(origin, source.node, source.supply, source.cost);
                Branch { min: source.min, ..branch }
            }),
            Edge::Sink(SinkId(index)) => self.sinks.get(index as usize).map(|sink| {
                let branch = Branch::new(sink.node, destination, sink.demand, N::ZERO);
                Branch { min: sink.min, ..branch }
            }),
        };
        found.unwrap_or(Branch::new(destination, origin, Limit::Finite(N::ZERO), N::ZERO))
    }
}
