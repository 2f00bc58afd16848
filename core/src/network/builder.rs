//! A network that is put together at run time, in room of a fixed size.

use heapless::Vec;

use super::problem::{
    Branch, BranchId, Edge, Network, NetworkError, NodeId, Sink, SinkId, Source, SourceId,
};
use crate::Number;

/// Owns up to so many branches, sources and sinks, for firmware that learns its
/// network from its settings or from a bus. A network known in advance is better
/// kept in flash, and given to [`Network::new`].
///
/// ```
/// use npl_core::fixed::types::I16F16;
/// use npl_core::network::*;
/// use npl_core::{Budget, Limit::{Finite, Unlimited}};
///
/// let number = I16F16::from_num::<i32>;
/// let mut builder = Builder::<I16F16, 8, 2, 2>::EMPTY;
/// let (well, town) = (builder.node(), builder.node());
/// let pipe = builder.branch(Branch::new(well, town, Finite(number(30)), number(2)))?;
/// builder.source(Source::new(well, Unlimited, number(0)))?;
/// builder.sink(Sink::new(town, Finite(number(50))))?;
///
/// // Room for the largest network serves any smaller one.
/// const MOST: Sizes = Sizes::of(6, 8, 2, 2);
/// let mut memory = FixedStorage::<I16F16, { MOST.nodes }, { MOST.edges }>::EMPTY;
/// let mut stepper = Stepper::new(builder.network()?, memory.storage())?;
/// assert_eq!(stepper.seek(Goal::Greatest, &mut Budget::unlimited()), Outcome::Reached);
/// assert_eq!(stepper.plan().map(|plan| plan.flow(pipe)), Some(number(30)));
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder<N, const BRANCHES: usize, const SOURCES: usize, const SINKS: usize> {
    nodes: u32,
    branches: Vec<Branch<N>, BRANCHES>,
    sources: Vec<Source<N>, SOURCES>,
    sinks: Vec<Sink<N>, SINKS>,
}

impl<N: Number, const BRANCHES: usize, const SOURCES: usize, const SINKS: usize>
    Builder<N, BRANCHES, SOURCES, SINKS>
{
    /// No nodes and no edges.
    pub const EMPTY: Self =
        Self { nodes: 0, branches: Vec::new(), sources: Vec::new(), sinks: Vec::new() };

    /// Adds a node. Nodes take no room here.
    pub const fn node(&mut self) -> NodeId {
        let node = NodeId(self.nodes);
        // A count that sticks is far past what `network` accepts.
        self.nodes = self.nodes.saturating_add(1);
        node
    }

    /// Adds a branch.
    ///
    /// # Errors
    /// [`NetworkError::NoRoom`] if there are `BRANCHES` already.
    pub fn branch(&mut self, branch: Branch<N>) -> Result<Edge, NetworkError> {
        add(&mut self.branches, branch, |index| Edge::Branch(BranchId(index)))
    }

    /// Adds a source.
    ///
    /// # Errors
    /// [`NetworkError::NoRoom`] if there are `SOURCES` already.
    pub fn source(&mut self, source: Source<N>) -> Result<Edge, NetworkError> {
        add(&mut self.sources, source, |index| Edge::Source(SourceId(index)))
    }

    /// Adds a sink.
    ///
    /// # Errors
    /// [`NetworkError::NoRoom`] if there are `SINKS` already.
    pub fn sink(&mut self, sink: Sink<N>) -> Result<Edge, NetworkError> {
        add(&mut self.sinks, sink, |index| Edge::Sink(SinkId(index)))
    }

    /// Checks what has been added.
    ///
    /// # Errors
    /// As [`Network::new`].
    pub fn network(&self) -> Result<Network<'_, N>, NetworkError> {
        Network::new(self.nodes, &self.branches, &self.sources, &self.sinks)
    }
}

fn add<T, const ROOM: usize>(
    list: &mut Vec<T, ROOM>,
    item: T,
    edge: fn(u32) -> Edge,
) -> Result<Edge, NetworkError> {
    let edge = edge(list.len() as u32);
    list.push(item).map(|()| edge).map_err(|_| NetworkError::NoRoom(edge))
}
