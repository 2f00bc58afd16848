//! The memory that the caller lends to a scheduler.

use super::dual::RULES;
use crate::network::{self, Branch, NodeId, Sink, Source};
use crate::{Limit, Number};

/// How much memory a project needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// The number of branches of its dual network.
    pub branches: usize,
    /// The slots for solving that network.
    pub network: network::Sizes,
}

impl Sizes {
    /// What a project needs with so many activities, crash stages in all, links and events.
    #[must_use]
    pub const fn of(activities: usize, crashes: usize, links: usize, events: usize) -> Self {
        let branches = RULES as usize * activities + crashes + links + 1;
        Self { branches, network: network::Sizes::of(2 * activities + events + 2, branches, 1, 1) }
    }
}

/// Working memory for the two ends of a project.
#[derive(Clone, Copy, Debug)]
pub struct EndSlot<N> {
    pub(super) source: [Source<N>; 1],
    pub(super) sink: [Sink<N>; 1],
}

impl<N: Number> EndSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self {
        source: [Source::new(NodeId(0), Limit::Finite(N::ZERO), N::ZERO)],
        sink: [Sink::new(NodeId(0), Limit::Finite(N::ZERO))],
    };
}

/// Memory lent to a scheduler. What it holds beforehand does not matter.
#[derive(Debug)]
pub struct Storage<'a, N> {
    pub(super) branches: &'a mut [Branch<N>],
    pub(super) ends: &'a mut EndSlot<N>,
    pub(super) network: network::Storage<'a, N>,
}

impl<'a, N: Number> Storage<'a, N> {
    /// Something to fill the branches with.
    pub const EMPTY_BRANCH: Branch<N> =
        Branch::new(NodeId(0), NodeId(0), Limit::Finite(N::ZERO), N::ZERO);

    /// Lends at least as much as [`Project::sizes`](super::Project::sizes) says.
    pub const fn new(
        branches: &'a mut [Branch<N>],
        ends: &'a mut EndSlot<N>,
        network: network::Storage<'a, N>,
    ) -> Self {
        Self { branches, ends, network }
    }
}

/// Memory of a fixed size, for a `static` or the stack. `NODES` and `EDGES` are
/// those of [`Sizes::network`].
#[derive(Clone, Debug)]
pub struct FixedStorage<N: Number, const NODES: usize, const EDGES: usize> {
    branches: [Branch<N>; EDGES],
    ends: EndSlot<N>,
    network: network::FixedStorage<N, NODES, EDGES>,
}

impl<N: Number, const NODES: usize, const EDGES: usize> FixedStorage<N, NODES, EDGES> {
    /// Unused memory.
    pub const EMPTY: Self = Self {
        branches: [Storage::EMPTY_BRANCH; EDGES],
        ends: EndSlot::EMPTY,
        network: network::FixedStorage::EMPTY,
    };

    /// Lends the memory.
    pub const fn storage(&mut self) -> Storage<'_, N> {
        Storage::new(&mut self.branches, &mut self.ends, self.network.storage())
    }
}
