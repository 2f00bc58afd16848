//! A network as constants.

use npl_core::network::Edge;

use super::{Items, built, field, id, limit, slice};
use crate::export::device::Format;
use crate::export::device::lower::{EdgeData, Network};
use crate::export::device::names::Group;

pub(super) const IMPORTS: &str = "use ::npl_core::Limit::{Finite, Unlimited};
use ::npl_core::network::{
    Branch, BranchId, Edge, FixedStorageWithMins, Network, NetworkError, NodeId, Sink, SinkId, Sizes, Source,
    SourceId,
};";

/// The type of a stepper's slots, with room for mins.
pub(super) const SLOTS: &str = "FixedStorageWithMins<Number, { SIZES.nodes }, { SIZES.edges }>";

pub(super) fn write(items: &mut Items, network: &Network, format: Format) {
    items.cost(format);
    items.add(IMPORTS);
    items.indices(&network.nodes, "NodeId", |index| format!("NodeId({index})"));
    for (names, kind) in network.names.iter().zip(["Branch", "Source", "Sink"]) {
        items.indices(names, "Edge", |index| format!("Edge::{kind}({kind}Id({index}))"));
    }
    data(items, network, Some(&network.nodes));
    items.add(format_args!(
        "/// Exactly those slots, and room to change mins. Start from `Memory::EMPTY`, and lend its `storage()`.
pub type Memory = {SLOTS};"
    ));
}

/// The edges, and the function that checks them. `nodes` has their names, if the file has.
pub(super) fn data(items: &mut Items, network: &Network, nodes: Option<&Group>) {
    items.constant("The number of nodes.", "NODES", "u32", network.nodes.members.len());
    for (edges, (name, kind)) in
        network.edges.iter().zip([("BRANCHES", "Branch"), ("SOURCES", "Source"), ("SINKS", "Sink")])
    {
        let edge = |edge: &EdgeData| {
            let [from, to] = edge.ends.map(|node| id(nodes, "NodeId", node));
            let (limit, cost) = (limit(edge.limit.as_ref()), &edge.cost);
            let arguments = match edge.edge {
                Edge::Branch(_) => format!("{from}, {to}, {limit}, n({cost})"),
                Edge::Source(_) => format!("{to}, {limit}, n({cost})"),
                Edge::Sink(_) => format!("{from}, {limit}"),
            };
            built(kind, &arguments, &[field("min", &edge.min)])
        };
        let doc = format!("The {}.", name.to_lowercase());
        items.constant(&doc, name, &format!("&[{kind}<Number>]"), slice(edges.iter().map(edge)));
    }
    items.add(
        "/// The network, checked. The export made the same check, so this does not fail.
pub fn network() -> Result<Network<'static, Number>, NetworkError> {
    Network::new(NODES, BRANCHES, SOURCES, SINKS)
}

/// The slots that a stepper needs.
pub const SIZES: Sizes = Sizes::of(NODES as usize, BRANCHES.len(), SOURCES.len(), SINKS.len());",
    );
}
