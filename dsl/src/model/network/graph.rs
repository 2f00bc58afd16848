//! A network's numbers, exact and without names. Transport tables and projects are lowered to it too.

use crate::base::{Column, Entry, Exact, Span};

/// Branches, or sources, or sinks. A source or sink has its node at both ends.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edges {
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) min: Column,
    /// Capacity, supply or demand.
    pub(crate) limit: Column,
    pub(crate) cost: Column,
    /// The row or cell that each was read from.
    pub(crate) spans: Vec<Span>,
}

impl Edges {
    pub(crate) fn with_capacity(edges: usize) -> Self {
        let column = || Column::with_capacity(edges);
        Self {
            ends: Vec::with_capacity(edges),
            min: column(),
            limit: column(),
            cost: column(),
            spans: Vec::with_capacity(edges),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn push(
        &mut self,
        ends: [u32; 2],
        min: Entry,
        limit: Entry,
        cost: Entry,
        span: Span,
    ) {
        self.ends.push(ends);
        self.min.push(min);
        self.limit.push(limit);
        self.cost.push(cost);
        self.spans.push(span);
    }

    /// The sum of the limits, or `None` if one is unlimited.
    pub(crate) fn total_limit(&self) -> Option<Exact> {
        (0..self.len()).map(|index| self.limit.limit(index)).sum()
    }
}

/// Every end is below `nodes`, and no min is above its limit.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub(crate) nodes: u32,
    pub(crate) branches: Edges,
    pub(crate) sources: Edges,
    pub(crate) sinks: Edges,
}
