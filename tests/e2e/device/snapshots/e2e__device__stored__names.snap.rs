// The network "__ ends __" in I32F32. Written by `npl export`: change the model, not this file.
//
// Overflow: impossible. The mins and limits add up to at most 3, of 2147483648 allowed, and
// a path costs at most 16, of 268435456 allowed. A change that would pass either is refused.
// Rounding: 3 numbers are rounded to fit I32F32, by at most 1.4e-10 and 1.4e-7%. Each is marked with ~.

#[allow(unused_imports, unreachable_pub)]
pub use self::exported::*;

#[rustfmt::skip]
#[allow(dead_code, unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]
mod exported {
    /// The format of every number.
    pub type Number = ::npl_core::fixed::types::I32F32;

    const fn n(bits: i64) -> Number {
        Number::from_bits(bits)
    }

    /// A format for totals, to ask of `Total::to_fixed`.
    pub type Cost = ::npl_core::fixed::types::I64F64;

    use ::npl_core::Limit::{Finite, Unlimited};
    use ::npl_core::network::{
        Branch, BranchId, Edge, FixedStorageWithMins, Network, NetworkError, NodeId, Sink, SinkId, Sizes, Source,
        SourceId,
    };

    /// Each node by name.
    pub mod node {
        use super::*;
        /// "São Paulo"
        pub const SAO_PAULO: NodeId = NodeId(0);
        /// "self"
        pub const SELF: NodeId = NodeId(1);
        /// "東京"
        pub const DONG_JING: NodeId = NodeId(2);
        /// "17"
        pub const NODE_17: NodeId = NodeId(3);
        /// "a__b__"
        pub const A_B: NodeId = NodeId(4);
        /// "a-b"
        pub const A_B_2: NodeId = NodeId(5);
    }

    /// Each node's name, by position.
    pub const NODE_NAMES: &[&str] = &[
        "São Paulo",
        "self",
        "東京",
        "17",
        "a*/b/*",
        "a-b",
    ];

    /// Each branch by name.
    pub mod branch {
        use super::*;
        /// "___ (São Paulo → a__b__)"
        pub const BRANCH_0: Edge = Edge::Branch(BranchId(0));
        /// "say _hi_ _ (a__b__ → 東京)"
        pub const SAY_HI: Edge = Edge::Branch(BranchId(1));
        /// "_P __x__ _b_ (a__b__ → a-b)"
        pub const P_X_B: Edge = Edge::Branch(BranchId(2));
        /// "a-b → 17"
        pub const A_B_TO_17: Edge = Edge::Branch(BranchId(3));
        /// "a-b → 17"
        pub const A_B_TO_17_2: Edge = Edge::Branch(BranchId(4));
        /// "self → São Paulo"
        pub const SELF_TO_SAO_PAULO: Edge = Edge::Branch(BranchId(5));
        /// "say _hi_ _ (東京 → a__b__)"
        pub const SAY_HI_BACK: Edge = Edge::Branch(BranchId(6));
    }

    /// Each branch's name, by position.
    pub const BRANCH_NAMES: &[&str] = &[
        "??/ (São Paulo → a*/b/*)",
        "say \"hi\" \\ (a*/b/* → 東京)",
        "@P `[x]` <b> (a*/b/* → a-b)",
        "a-b → 17",
        "a-b → 17",
        "self → São Paulo",
        "say \"hi\" \\ (東京 → a*/b/*)",
    ];

    /// Each source by name.
    pub mod source {
        use super::*;
        /// "São Paulo"
        pub const SAO_PAULO: Edge = Edge::Source(SourceId(0));
        /// "self"
        pub const SELF: Edge = Edge::Source(SourceId(1));
    }

    /// Each source's name, by position.
    pub const SOURCE_NAMES: &[&str] = &[
        "São Paulo",
        "self",
    ];

    /// Each sink by name.
    pub mod sink {
        use super::*;
        /// "東京"
        pub const DONG_JING: Edge = Edge::Sink(SinkId(0));
        /// "17"
        pub const SINK_17: Edge = Edge::Sink(SinkId(1));
    }

    /// Each sink's name, by position.
    pub const SINK_NAMES: &[&str] = &[
        "東京",
        "17",
    ];

    /// The number of nodes.
    pub const NODES: u32 = 6;

    /// The branches.
    pub const BRANCHES: &[Branch<Number>] = &[
        Branch { min: n(536870912 /* 0.125 */), ..Branch::new(node::SAO_PAULO, node::A_B, Unlimited, n(-8589934592 /* -2 */)) },
        Branch::new(node::A_B, node::DONG_JING, Finite(n(4294967296 /* 1 */)), n(12884901888 /* 3 */)),
        Branch::new(node::A_B, node::A_B_2, Unlimited, n(17179869184 /* 4 */)),
        Branch::new(node::A_B_2, node::NODE_17, Finite(n(536870912 /* 0.125 */)), n(4294967296 /* 1 */)),
        Branch::new(node::A_B_2, node::NODE_17, Unlimited, n(8589934592 /* 2 */)),
        Branch::new(node::SELF, node::SAO_PAULO, Unlimited, n(0)),
        Branch::new(node::DONG_JING, node::A_B, Finite(n(4294967296 /* 1 */)), n(12884901888 /* 3 */)),
    ];

    /// The sources.
    pub const SOURCES: &[Source<Number>] = &[
        Source::new(node::SAO_PAULO, Finite(n(1288490189 /* ~0.3 */)), n(4294967296 /* 1 */)),
        Source::new(node::SELF, Finite(n(0)), n(0)),
    ];

    /// The sinks.
    pub const SINKS: &[Sink<Number>] = &[
        Sink::new(node::DONG_JING, Finite(n(429496729 /* ~0.1 */))),
        Sink::new(node::NODE_17, Finite(n(858993459 /* ~0.2 */))),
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
