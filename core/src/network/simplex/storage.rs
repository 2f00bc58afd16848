//! The further memory that the network simplex methods need.

use crate::Number;
use crate::network::Sizes;
use crate::network::graph::NONE;

/// The part of a node that changes whenever its subtree moves: its potential, depth and thread.
#[derive(Clone, Copy, Debug)]
#[doc(alias = "potential", alias = "thread")]
pub struct LabelSlot<N> {
    /// In the sink tree, the potential less the clock, plus `big_m`. Sums of these may wrap.
    pub(super) potential: N,
    /// The next node in preorder. The last leads back to the root.
    pub(super) thread: u32,
    /// The depth, packed with the flags that `basis` reads for it.
    pub(super) depth: u32,
}

impl<N: Number> LabelSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self { potential: N::ZERO, thread: 0, depth: 0 };
}

/// The part of a node that joins it to its parent: its parent arc.
#[derive(Clone, Copy, Debug)]
#[doc(alias = "parent arc")]
pub struct StemSlot<N> {
    /// The residual capacity from the parent.
    pub(super) down: N,
    /// The residual capacity to the parent.
    pub(super) up: N,
    pub(super) parent: u32,
    /// The arc from the parent. `NONE` if it is artificial.
    pub(super) arc: u32,
    /// The node before in preorder.
    pub(super) reverse_thread: u32,
    /// The node's number in the graph.
    pub(super) node: u32,
    /// The first of the innermost candidates that leave the node, and the first that enters it.
    pub(super) first_out: u32,
    pub(super) first_in: u32,
}

impl<N: Number> StemSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self {
        down: N::ZERO,
        up: N::ZERO,
        parent: 0,
        arc: 0,
        reverse_thread: 0,
        node: 0,
        first_out: 0,
        first_in: 0,
    };
}

/// An entry of the candidate list: an arc that may soon enter the basis.
#[derive(Clone, Copy, Debug)]
#[doc(alias = "candidate")]
pub struct NearSlot<N> {
    pub(super) cost: N,
    pub(super) tail: u32,
    pub(super) head: u32,
    pub(super) arc: u32,
}

impl<N: Number> NearSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self { cost: N::ZERO, tail: 0, head: 0, arc: 0 };

    #[inline]
    pub(super) fn is_taken(&self) -> bool {
        self.arc == NONE
    }

    #[inline]
    pub(super) fn reversed(self) -> Self {
        Self { cost: -self.cost, tail: self.head, head: self.tail, arc: self.arc ^ 1 }
    }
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
    /// The number of [`NearSlot`]s beyond which more gain no speed, where memory is plentiful.
    pub ample_near: usize,
}

impl FastSizes {
    /// What goes with a network's [`sizes`](crate::network::Network::sizes).
    #[must_use]
    pub const fn of(sizes: Sizes) -> Self {
        // A small network can afford a slot for every arc.
        let share = sizes.nodes + sizes.edges / 16;
        let near = share + if sizes.arcs < 4096 { sizes.arcs } else { 4096 };
        let ample_near = share + if sizes.arcs < 1 << 18 { sizes.arcs } else { 1 << 18 };
        Self { labels: sizes.nodes + 1, stems: sizes.nodes + 1, near, ample_near }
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
