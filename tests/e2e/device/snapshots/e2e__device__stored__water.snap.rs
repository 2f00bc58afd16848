// The network "Water to the town" in I16F16. Written by `npl export`: change the model, not this file.
//
// Overflow: impossible. The mins and limits add up to at most 205, of 32768 allowed, and
// a path costs at most 7, of 4096 allowed. A change that would pass either is refused.
// Rounding: 4 numbers are rounded to fit I16F16, by at most 6.2e-6 and 0.00090%. Each is marked with ~.

#[allow(unused_imports, unreachable_pub)]
pub use self::exported::*;

#[rustfmt::skip]
#[allow(dead_code, unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]
mod exported {
    /// The format of every number.
    pub type Number = ::npl_core::fixed::types::I16F16;

    const fn n(bits: i32) -> Number {
        Number::from_bits(bits)
    }

    /// A format for totals, to ask of `Total::to_fixed`.
    pub type Cost = ::npl_core::fixed::types::I32F32;

    use ::npl_core::Limit::{Finite, Unlimited};
    use ::npl_core::network::{
        Branch, BranchId, Edge, FixedStorageWithMins, Network, NetworkError, NodeId, Sink, SinkId, Sizes, Source,
        SourceId,
    };

    /// Each node by name.
    pub mod node {
        use super::*;
        /// "Reservoir"
        pub const RESERVOIR: NodeId = NodeId(0);
        /// "Deep well"
        pub const DEEP_WELL: NodeId = NodeId(1);
        /// "Town"
        pub const TOWN: NodeId = NodeId(2);
        /// "Junction"
        pub const JUNCTION: NodeId = NodeId(3);
    }

    /// Each node's name, by position.
    pub const NODE_NAMES: &[&str] = &[
        "Reservoir",
        "Deep well",
        "Town",
        "Junction",
    ];

    /// Each branch by name.
    pub mod branch {
        use super::*;
        /// "Reservoir → Junction"
        pub const RESERVOIR_TO_JUNCTION: Edge = Edge::Branch(BranchId(0));
        /// "Reservoir → Town"
        pub const RESERVOIR_TO_TOWN: Edge = Edge::Branch(BranchId(1));
        /// "Deep well → Junction"
        pub const DEEP_WELL_TO_JUNCTION: Edge = Edge::Branch(BranchId(2));
        /// "Junction → Town"
        pub const JUNCTION_TO_TOWN: Edge = Edge::Branch(BranchId(3));
    }

    /// Each branch's name, by position.
    pub const BRANCH_NAMES: &[&str] = &[
        "Reservoir → Junction",
        "Reservoir → Town",
        "Deep well → Junction",
        "Junction → Town",
    ];

    /// Each source by name.
    pub mod source {
        use super::*;
        /// "Reservoir"
        pub const RESERVOIR: Edge = Edge::Source(SourceId(0));
        /// "Deep well"
        pub const DEEP_WELL: Edge = Edge::Source(SourceId(1));
    }

    /// Each source's name, by position.
    pub const SOURCE_NAMES: &[&str] = &[
        "Reservoir",
        "Deep well",
    ];

    /// Each sink by name.
    pub mod sink {
        use super::*;
        /// "Town"
        pub const TOWN: Edge = Edge::Sink(SinkId(0));
    }

    /// Each sink's name, by position.
    pub const SINK_NAMES: &[&str] = &[
        "Town",
    ];

    /// The number of nodes.
    pub const NODES: u32 = 4;

    /// The branches.
    pub const BRANCHES: &[Branch<Number>] = &[
        Branch::new(node::RESERVOIR, node::JUNCTION, Finite(n(1966080 /* 30 */)), n(94372 /* ~1.44 */)),
        Branch::new(node::RESERVOIR, node::TOWN, Finite(n(983040 /* 15 */)), n(157286 /* ~2.4 */)),
        Branch::new(node::DEEP_WELL, node::JUNCTION, Unlimited, n(31457 /* ~0.48 */)),
        Branch::new(node::JUNCTION, node::TOWN, Finite(n(2949120 /* 45 */)), n(31457 /* ~0.48 */)),
    ];

    /// The sources.
    pub const SOURCES: &[Source<Number>] = &[
        Source::new(node::RESERVOIR, Finite(n(2621440 /* 40 */)), n(0)),
        Source::new(node::DEEP_WELL, Finite(n(1638400 /* 25 */)), n(98304 /* 1.5 */)),
    ];

    /// The sinks.
    pub const SINKS: &[Sink<Number>] = &[
        Sink::new(node::TOWN, Finite(n(3276800 /* 50 */))),
    ];

    /// The network, checked. The export made the same check, so this does not fail.
    pub fn network() -> Result<Network<'static, Number>, NetworkError> {
        Network::new(NODES, BRANCHES, SOURCES, SINKS)
    }

    /// The slots that a stepper needs.
    pub const SIZES: Sizes = Sizes::of(NODES as usize, BRANCHES.len(), SOURCES.len(), SINKS.len());

    /// Exactly those slots, and room to change mins. Start from `Memory::EMPTY`, and lend its `storage()`.
    pub type Memory = FixedStorageWithMins<Number, { SIZES.nodes }, { SIZES.edges }>;
}
