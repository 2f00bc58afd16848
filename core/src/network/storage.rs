//! The memory that the caller lends to a stepper.

use core::fmt;

use crate::Number;

/// Where a node stands in the search that is under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// Not seen.
    Free,
    /// In the heap.
    Queued,
    /// In the tree, where prices stand still.
    Tree,
    /// Cut from the tree, and waiting to be looked at.
    Orphan,
    /// Finished with, by a search that builds no tree.
    Done,
}

/// Working memory for one node.
#[derive(Clone, Copy, Debug)]
// The bytes come first, where a Cortex-M0 reaches them in one instruction.
#[repr(C)]
pub struct NodeSlot<N> {
    pub(crate) state: State,
    pub(crate) in_cut: bool,
    pub(crate) depth: u32,
    /// The arc by which the search came here.
    pub(crate) via: u32,
    /// Where this node's arcs begin. They end where the next node's begin.
    pub(crate) first: u32,
    /// The position in the heap, or else a link in some list.
    pub(crate) place: u32,
    /// Not about this node: the heap's entry at this position.
    pub(crate) heap: u32,
    /// Outside the tree, the price less the clock.
    pub(crate) price: N,
    /// The heap is ordered by `(key, depth)`.
    pub(crate) key: N,
    /// What arrives less what leaves. Zero everywhere in a plan.
    pub(crate) excess: N,
}

impl<N: Number> NodeSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self {
        price: N::ZERO,
        key: N::ZERO,
        excess: N::ZERO,
        depth: 0,
        via: 0,
        first: 0,
        place: 0,
        heap: 0,
        state: State::Free,
        in_cut: false,
    };
}

/// Working memory for one branch, source or sink.
#[derive(Clone, Copy)]
// Padding would add a seventh in 64 bits, and a quarter in 128.
#[repr(Rust, packed(4))]
pub struct EdgeSlot<N> {
    /// How far the flow can rise, and how far it can fall.
    pub(crate) residual: [N; 2],
    pub(crate) cost: N,
    /// The two ends, XORed so that either gives the other, and a flag for "unlimited".
    pub(crate) ends: u32,
}

impl<N: Number> EdgeSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self { residual: [N::ZERO; 2], cost: N::ZERO, ends: 0 };
}

impl<N> fmt::Debug for EdgeSlot<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EdgeSlot").finish_non_exhaustive()
    }
}

/// Working memory for one end of an edge.
#[derive(Clone, Copy, Debug)]
pub struct ArcSlot(pub(crate) u32);

impl ArcSlot {
    /// An unused slot.
    pub const EMPTY: Self = Self(0);
}

/// How many slots of each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// The number of [`NodeSlot`]s.
    pub nodes: usize,
    /// The number of [`EdgeSlot`]s.
    pub edges: usize,
    /// The number of [`ArcSlot`]s.
    pub arcs: usize,
}

impl Sizes {
    /// What a network with so many nodes, branches, sources and sinks needs.
    #[must_use]
    pub const fn of(nodes: usize, branches: usize, sources: usize, sinks: usize) -> Self {
        // Beyond the caller's: the origin, the destination and an end marker;
        // the return edge; and each table's spare.
        let edges = branches + sources + sinks + 2;
        Self { nodes: nodes + 4, edges, arcs: 2 * edges }
    }
}

/// Slots lent to a stepper. What they hold beforehand does not matter.
#[derive(Debug)]
pub struct Storage<'a, N> {
    pub(crate) nodes: &'a mut [NodeSlot<N>],
    pub(crate) edges: &'a mut [EdgeSlot<N>],
    pub(crate) arcs: &'a mut [ArcSlot],
    pub(crate) mins: &'a mut [N],
}

impl<'a, N> Storage<'a, N> {
    /// Lends slices at least as long as [`Network::sizes`](super::Network::sizes) says.
    pub const fn new(
        nodes: &'a mut [NodeSlot<N>],
        edges: &'a mut [EdgeSlot<N>],
        arcs: &'a mut [ArcSlot],
    ) -> Self {
        Self { nodes, edges, arcs, mins: &mut [] }
    }

    /// Also lends a number for each branch, source and sink, which
    /// [`set_min`](super::Stepper::set_min) needs. Fewer are not used.
    #[must_use]
    pub const fn with_mins(self, mins: &'a mut [N]) -> Self {
        Self { mins, ..self }
    }

    pub(crate) const fn sizes(&self) -> Sizes {
        Sizes { nodes: self.nodes.len(), edges: self.edges.len(), arcs: self.arcs.len() }
    }
}

/// Slots of a fixed number, for a `static` or the stack. `NODES` and `EDGES`
/// are those of [`Sizes::of`]. [`EMPTY`](Self::EMPTY) is all zero bytes, so it
/// takes no flash.
#[derive(Clone, Debug)]
pub struct FixedStorage<N: Number, const NODES: usize, const EDGES: usize> {
    nodes: [NodeSlot<N>; NODES],
    edges: [EdgeSlot<N>; EDGES],
    arcs: [[ArcSlot; 2]; EDGES],
}

impl<N: Number, const NODES: usize, const EDGES: usize> FixedStorage<N, NODES, EDGES> {
    /// Unused slots.
    pub const EMPTY: Self = Self {
        nodes: [NodeSlot::EMPTY; NODES],
        edges: [EdgeSlot::EMPTY; EDGES],
        arcs: [[ArcSlot::EMPTY; 2]; EDGES],
    };

    /// Lends the slots.
    pub const fn storage(&mut self) -> Storage<'_, N> {
        Storage::new(&mut self.nodes, &mut self.edges, self.arcs.as_flattened_mut())
    }
}

/// A [`FixedStorage`] that also has room to [change mins](super::Stepper::set_min).
#[derive(Clone, Debug)]
pub struct FixedStorageWithMins<N: Number, const NODES: usize, const EDGES: usize> {
    slots: FixedStorage<N, NODES, EDGES>,
    mins: [N; EDGES],
}

impl<N: Number, const NODES: usize, const EDGES: usize> FixedStorageWithMins<N, NODES, EDGES> {
    /// Unused slots.
    pub const EMPTY: Self = Self { slots: FixedStorage::EMPTY, mins: [N::ZERO; EDGES] };

    /// Lends the slots.
    pub const fn storage(&mut self) -> Storage<'_, N> {
        self.slots.storage().with_mins(&mut self.mins)
    }
}

/// The storage is too small for the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortage {
    /// What the network needs.
    pub needed: Sizes,
    /// What was lent.
    pub given: Sizes,
}

impl fmt::Display for Shortage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { needed, given } = self;
        write!(
            f,
            "the network needs {} node, {} edge and {} arc slots, but has {}, {} and {}",
            needed.nodes, needed.edges, needed.arcs, given.nodes, given.edges, given.arcs
        )
    }
}

impl core::error::Error for Shortage {}
