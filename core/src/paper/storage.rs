//! The memory that the caller lends to a solver.

use super::prices::Stage;
use crate::network::Network;
use crate::{Limit, Number};

/// Working memory for one node.
#[derive(Clone, Copy, Debug)]
pub struct NodeSlot<N> {
    /// The first arc that leaves it.
    pub(super) first: Option<u32>,
    /// `u_i`, or `v_i^k` during the recursion. `None` is ∞.
    pub(super) potential: Option<N>,
    /// The first arc of its path to the sink.
    pub(super) onward: Option<u32>,
    /// The next node in a queue or stack.
    pub(super) link: Option<u32>,
    /// §3.1: the arc by which it was labelled, and the label's `h`.
    pub(super) label: Option<(Option<u32>, Limit<N>)>,
    /// §3.2: `v_i^(k+1)`, if that is lower.
    pub(super) lower: Option<N>,
    /// §3.2: the `k` at which `v_i^k` last fell.
    pub(super) round: Option<u32>,
    /// §6: how many of its children in the tree are still to be heard.
    pub(super) waiting: u32,
    /// §6: what its subtree can bring to it.
    pub(super) offer: Limit<N>,
    /// §6: what it must pass on, and has not yet asked for.
    pub(super) due: N,
    /// Its natural price, and the stage that found it.
    pub(super) price: Option<(Stage, N)>,
}

impl<N: Number> NodeSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self {
        first: None,
        potential: None,
        onward: None,
        link: None,
        label: None,
        lower: None,
        round: None,
        waiting: 0,
        offer: Limit::Finite(N::ZERO),
        due: N::ZERO,
        price: None,
    };
}

/// Working memory for one branch, source or sink.
#[derive(Clone, Copy, Debug)]
pub struct EdgeSlot<N> {
    /// The flow above the min, the paper's `x_ij`.
    pub(super) flow: N,
    /// What the proposed step adds to it: `θ ξ_ij`.
    pub(super) shift: N,
    /// For its forward and its backward arc, the next arc that leaves the same node.
    pub(super) next: (Option<u32>, Option<u32>),
}

impl<N: Number> EdgeSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self { flow: N::ZERO, shift: N::ZERO, next: (None, None) };
}

/// How many slots of each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// The number of [`NodeSlot`]s.
    pub nodes: usize,
    /// The number of [`EdgeSlot`]s.
    pub edges: usize,
}

impl Sizes {
    /// What a network with so many nodes, branches, sources and sinks needs.
    #[must_use]
    pub const fn of(nodes: usize, branches: usize, sources: usize, sinks: usize) -> Self {
        // Beyond the caller's: the origin, the destination, and each table's spare.
        Self { nodes: nodes + 3, edges: branches + sources + sinks + 1 }
    }

    /// What this network needs.
    #[must_use]
    pub const fn of_network<N: Number>(network: &Network<'_, N>) -> Self {
        let edges = network.edge_count() as usize;
        Self::of(network.node_count() as usize, edges, 0, 0)
    }
}

/// Slots lent to a solver. What they hold beforehand does not matter.
#[derive(Debug)]
pub struct Storage<'a, N> {
    pub(super) nodes: &'a mut [NodeSlot<N>],
    pub(super) edges: &'a mut [EdgeSlot<N>],
}

impl<'a, N> Storage<'a, N> {
    /// Lends slices at least as long as [`Sizes`] says.
    pub const fn new(nodes: &'a mut [NodeSlot<N>], edges: &'a mut [EdgeSlot<N>]) -> Self {
        Self { nodes, edges }
    }
}
