//! The desktop's way along the curve, for which the caller lends more memory.
//!
//! Nothing here is linked unless [`Stepper::accelerate`] is called: the stepper
//! reaches it only through the function pointers in [`Fast`].

mod balance;
mod basis;
mod frontier;
mod horizon;
mod storage;
mod sweep;

pub use storage::{FastSizes, FastStorage, LabelSlot, NearSlot, StemSlot};

use super::graph::Graph;
use super::stepper::Stepper;
use super::table::Table;
use super::tree::{Push, Watcher};
use crate::budget::Paused;
use crate::{Budget, Number};
use basis::Basis;
use frontier::Frontier;
use horizon::Horizon;

/// Makes one push, as the plain tree would, or gives way to it.
type Shift<N> =
    fn(&mut Stepper<'_, N>, Push<N>, &mut Budget, Watcher<'_>) -> Result<Option<Option<N>>, Paused>;

#[derive(Debug)]
pub(crate) struct Fast<'a, N> {
    basis: Basis<'a, N>,
    horizon: Horizon<'a, N>,
    frontier: Frontier,
    /// The work done since the price last moved.
    stalled: u64,
    /// The plain tree is to finish this price, and to go on until this count of steps.
    given_up: Option<(N, u64)>,
    /// The steps to leave to the plain tree next time. Doubling it bounds the false starts.
    rest: u64,
    pub(crate) shift: Shift<N>,
    /// Carries what imbalances it can.
    pub(crate) balance: fn(&mut Stepper<'_, N>, &mut Budget) -> Result<(), Paused>,
    /// Hands the prices back to the graph.
    pub(crate) release: fn(&Fast<'_, N>, &mut Graph<'_, N>),
    /// A node's price, up to a constant.
    pub(crate) potential: fn(&Fast<'_, N>, &Graph<'_, N>, u32) -> N,
}

impl<'a, N: Number> Stepper<'a, N> {
    /// Lends more memory, with which large networks are stepped many times faster.
    ///
    /// Curves and costs are the same. Where several plans are optimal, another may
    /// be chosen. A piece of work may now be a whole pass over the edges.
    ///
    /// # Errors
    /// With the sizes needed, if there are fewer labels or stems than that.
    pub fn accelerate(&mut self, storage: FastStorage<'a, N>) -> Result<(), FastSizes> {
        let sizes = FastSizes::of(self.network.sizes());
        let basis = Basis {
            labels: Table::new(storage.labels, sizes.labels).ok_or(sizes)?,
            stems: Table::new(storage.stems, sizes.stems).ok_or(sizes)?,
            roots: [0; 2],
            len: 0,
            clock: N::ZERO,
        };
        self.release();
        self.fast = Some(Fast {
            basis,
            horizon: Horizon::new(storage.near, self.network.range.largest_cost()),
            frontier: Frontier::UNKNOWN,
            stalled: 0,
            given_up: None,
            rest: 1,
            shift: sweep::shift,
            balance: balance::balance,
            release: |fast, graph| fast.basis.write_back(graph),
            potential: |fast, graph, node| fast.basis.potential(graph.nodes[node].place),
        });
        Ok(())
    }
}
