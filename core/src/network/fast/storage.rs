//! The further memory that the fast way needs.

use crate::Number;
use crate::network::Sizes;

/// The part of a node that changes whenever its subtree moves.
#[derive(Clone, Copy, Debug)]
pub struct LabelSlot<N> {
    /// In the rising tree, the price less the clock.
    pub(super) price: N,
    /// The next node in preorder. The last leads back to the root.
    pub(super) next: u32,
    /// The rising tree's depths start from `RISING`.
    pub(super) depth: u32,
}

impl<N: Number> LabelSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self { price: N::ZERO, next: 0, depth: 0 };
}

/// The part of a node that joins it to its parent.
#[derive(Clone, Copy, Debug)]
pub struct StemSlot<N> {
    /// A copy of the room from the parent, and to it.
    pub(super) room: [N; 2],
    pub(super) parent: u32,
    /// From the parent. `NONE` for an artificial stem, which has no room.
    pub(super) arc: u32,
    /// The node before in preorder.
    pub(super) previous: u32,
    /// The node's number in the graph.
    pub(super) node: u32,
}

impl<N: Number> StemSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self { room: [N::ZERO; 2], parent: 0, arc: 0, previous: 0, node: 0 };
}

/// An edge that may soon be worth using.
#[derive(Clone, Copy, Debug)]
pub struct NearSlot<N> {
    pub(super) cost: N,
    pub(super) tail: u32,
    pub(super) head: u32,
    pub(super) arc: u32,
}

impl<N: Number> NearSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self { cost: N::ZERO, tail: 0, head: 0, arc: 0 };
}

/// How many slots of each kind [`Stepper::accelerate`](crate::network::Stepper::accelerate) takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FastSizes {
    /// The number of [`LabelSlot`]s.
    pub labels: usize,
    /// The number of [`StemSlot`]s.
    pub stems: usize,
    /// The advised number of [`NearSlot`]s. Any number gives the right answer.
    pub near: usize,
}

impl FastSizes {
    /// What goes with a network's [`sizes`](crate::network::Network::sizes).
    #[must_use]
    pub const fn of(sizes: Sizes) -> Self {
        // More would seldom be used. A small network can afford a slot for every arc.
        let near =
            sizes.nodes + sizes.edges / 16 + if sizes.arcs < 4096 { sizes.arcs } else { 4096 };
        Self { labels: sizes.nodes + 1, stems: sizes.nodes + 1, near }
    }
}

/// Slots lent to [`Stepper::accelerate`](crate::network::Stepper::accelerate).
#[derive(Debug)]
pub struct FastStorage<'a, N> {
    pub(super) labels: &'a mut [LabelSlot<N>],
    pub(super) stems: &'a mut [StemSlot<N>],
    pub(super) near: &'a mut [NearSlot<N>],
}

impl<'a, N> FastStorage<'a, N> {
    /// Lends slices as long as [`FastSizes`] says.
    pub const fn new(
        labels: &'a mut [LabelSlot<N>],
        stems: &'a mut [StemSlot<N>],
        near: &'a mut [NearSlot<N>],
    ) -> Self {
        Self { labels, stems, near }
    }
}
