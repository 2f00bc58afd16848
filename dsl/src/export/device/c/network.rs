//! A network for the C library.

use npl_core::network::Edge;

use super::{Header, limit, written};
use crate::export::device::Format;
use crate::export::device::lower::{EdgeData, Network};
use crate::export::device::names::Group;

pub(super) fn write(header: &mut Header, network: &Network, format: Format) {
    header.library(format);
    counts(header, network);
    header.template(
        "// The bytes to give to npl_init.
#define @P_BUFFER_SIZE NPL_BUFFER_SIZE(@P_NODES, @P_BRANCHES, @P_SOURCES, @P_SINKS)",
    );
    header.indices("The nodes.", [&network.nodes]);
    header.indices("The edges.", &network.names);
    data(header, network, Some(&network.nodes));
    header.names("node", written(&network.nodes));
    header.names("edge", network.names.iter().flat_map(written));
}

pub(super) fn counts(header: &mut Header, network: &Network) {
    let (nodes, [branches, sources, sinks]) =
        (network.nodes.members.len(), network.edges.each_ref().map(Vec::len));
    header.counts(&[
        ("NODES", nodes),
        ("BRANCHES", branches),
        ("SOURCES", sources),
        ("SINKS", sinks),
    ]);
}

/// `nodes` has their names, if the file has.
pub(super) fn data(header: &mut Header, network: &Network, nodes: Option<&Group>) {
    let edge = |EdgeData { edge, ends, min, limit: most, cost, .. }: &EdgeData| {
        let ([from, to], limit) = (ends.map(|node| header.id(nodes, node)), limit(most.as_ref()));
        match edge {
            Edge::Branch(_) => format!("{{{from}, {to}, {min}, {limit}, {cost}}}"),
            Edge::Source(_) => format!("{{{to}, {min}, {limit}, {cost}}}"),
            Edge::Sink(_) => format!("{{{from}, {min}, {limit}}}"),
        }
    };
    let kinds = [("npl_branch", "branches"), ("npl_source", "sources"), ("npl_sink", "sinks")];
    let arrays = kinds.into_iter().zip(&network.edges);
    let arrays = arrays
        .map(|((kind, name), edges)| (kind.to_owned(), name, edges.iter().map(edge).collect()))
        .collect();
    let counts = "@P_NODES, @P_BRANCHES, @P_SOURCES, @P_SINKS";
    header.constant(("The network, for npl_init.", "network"), "npl_network", counts, arrays);
}
