//! A generated instance, as the engine and its Rust peer take it.

use npl_core::Limit::Finite;
use npl_core::Number;
use npl_core::network::{Branch, Network, NetworkError, NodeId, Sink, Source};

pub(crate) struct Instance<N> {
    pub(crate) nodes: u32,
    pub(crate) branches: Vec<Branch<N>>,
    pub(crate) sources: Vec<Source<N>>,
    pub(crate) sinks: Vec<Sink<N>>,
}

impl<N: Number> Instance<N> {
    /// Reads the DIMACS that `instances.py` writes, which has no lower bounds.
    pub(crate) fn parse(text: &str) -> Self {
        let mut it = Self { nodes: 0, branches: vec![], sources: vec![], sinks: vec![] };
        let (node, number) = (|id| NodeId(id as u32 - 1), N::from_num::<i64>);
        for line in text.lines() {
            let fields: Vec<i64> = line.split(' ').filter_map(|field| field.parse().ok()).collect();
            match (line.chars().next(), fields.as_slice()) {
                (Some('p'), &[nodes, _]) => it.nodes = nodes as u32,
                (Some('n'), &[id, supply]) if supply > 0 => {
                    it.sources.push(Source::new(node(id), Finite(number(supply)), N::ZERO));
                }
                (Some('n'), &[id, supply]) => {
                    it.sinks.push(Sink::new(node(id), Finite(number(-supply))))
                }
                (Some('a'), &[from, to, 0, capacity, cost]) => {
                    it.branches.push(Branch::new(
                        node(from),
                        node(to),
                        Finite(number(capacity)),
                        number(cost),
                    ));
                }
                (Some('c') | None, _) => {}
                _ => panic!("unexpected line: {line}"),
            }
        }
        it
    }

    pub(crate) fn network(&self) -> Result<Network<'_, N>, NetworkError> {
        Network::new(self.nodes, &self.branches, &self.sources, &self.sinks)
    }
}
