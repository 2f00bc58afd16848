//! A network as C states it. Core reads the caller's arrays in place, so they can stay in flash.

use npl_core::network::{self as solver, Sizes};

use crate::number::{Fixed, Limit, Number};
use crate::status::Status;
use crate::twin::{borrow, twin};

/// A position among a network's branches, then its sources, then its sinks.
pub type EdgeIndex = u32;

/// A one-way connection between two nodes.
#[repr(C)]
pub struct Branch {
    /// The node where flow enters.
    pub from: u32,
    /// The node where it leaves.
    pub to: u32,
    /// The least flow.
    pub min: Number,
    /// The greatest flow.
    pub capacity: Limit,
    /// The cost of a unit of flow.
    pub cost: Number,
}

/// A place where flow enters the network.
#[repr(C)]
pub struct Source {
    /// The node that it feeds.
    pub node: u32,
    /// The least it must give.
    pub min: Number,
    /// The most it can give.
    pub supply: Limit,
    /// The cost of a unit given.
    pub cost: Number,
}

/// A place where flow leaves the network.
#[repr(C)]
pub struct Sink {
    /// The node that it drains.
    pub node: u32,
    /// The least it must take.
    pub min: Number,
    /// The most it takes.
    pub demand: Limit,
}

/// A network whose nodes are numbered from zero. An empty array may be null.
#[repr(C)]
pub struct Network {
    /// The number of nodes.
    pub node_count: u32,
    /// The length of `branches`.
    pub branch_count: u32,
    /// The length of `sources`.
    pub source_count: u32,
    /// The length of `sinks`.
    pub sink_count: u32,
    /// The branches.
    pub branches: *const Branch,
    /// The sources.
    pub sources: *const Source,
    /// The sinks.
    pub sinks: *const Sink,
}

twin!(Branch as solver::Branch<Fixed>: from, to, min, capacity, cost; |it| it.capacity.is_valid());
twin!(Source as solver::Source<Fixed>: node, min, supply, cost; |it| it.supply.is_valid());
twin!(Sink as solver::Sink<Fixed>: node, min, demand; |it| it.demand.is_valid());

impl Network {
    /// `None` if no buffer could hold it.
    pub(crate) fn sizes(&self) -> Option<Sizes> {
        let counts = [self.node_count, self.branch_count, self.source_count, self.sink_count];
        let [nodes, branches, sources, sinks] = crate::buffer::counted(counts)?;
        Some(Sizes::of(nodes, branches, sources, sinks))
    }

    /// # Safety
    /// Each array is as long as its count says, and stays as it is for `'a`.
    pub(crate) unsafe fn check<'a>(&self) -> Result<solver::Network<'a, Fixed>, Status> {
        // SAFETY: the caller's promise.
        let (branches, sources, sinks) = unsafe {
            (
                borrow(self.branches, self.branch_count)?,
                borrow(self.sources, self.source_count)?,
                borrow(self.sinks, self.sink_count)?,
            )
        };
        solver::Network::new(self.node_count, branches, sources, sinks).map_err(Status::from)
    }
}
