//! The network simplex methods, for which the caller lends more memory: the parametric one
//! along the curve, and the primal one for a first point.
//!
//! Nothing here is linked unless [`Stepper::accelerate`] is called: the stepper
//! reaches it only through the function pointers in [`Simplex`].

mod basis;
mod candidates;
mod crossing;
mod listing;
mod parametric;
mod primal;
mod storage;

pub use storage::{FastSizes, FastStorage, LabelSlot, NearSlot, StemSlot};

use super::graph::Graph;
use super::shortest_paths::{Push, Shift, Watcher};
use super::stepper::Stepper;
use super::table::Table;
use crate::budget::Paused;
use crate::{Budget, Number};
use basis::Basis;
use candidates::Candidates;
pub(super) use primal::Pricing;

type Shifter<N> =
    fn(&mut Stepper<'_, N>, Push<N>, &mut Budget, Watcher<'_>) -> Result<Shift<N>, Paused>;

#[derive(Debug)]
pub(crate) struct Simplex<'a, N> {
    basis: Basis<'a, N>,
    candidates: Candidates<'a, N>,
    /// The work done since the price last moved.
    stalled: u64,
    /// Successive shortest paths are to finish this price, and to go on until this count of steps.
    given_up: Option<(N, u64)>,
    /// The steps to leave to them next time. Doubling it bounds the false starts.
    rest: u64,
    pub(crate) shift: Shifter<N>,
    /// Carries what imbalances it can.
    pub(crate) balance: fn(&mut Stepper<'_, N>, &mut Budget) -> Result<(), Paused>,
    /// Hands the prices back to the graph.
    pub(crate) release: fn(&Simplex<'_, N>, &mut Graph<'_, N>),
    /// A node's price, up to a constant.
    pub(crate) potential: fn(&Simplex<'_, N>, &Graph<'_, N>, u32) -> N,
}

impl<'a, N: Number> Stepper<'a, N> {
    /// Lends more memory, with which large networks are stepped many times faster, by the
    /// parametric network simplex method.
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
            parents: Table::new(storage.stems, sizes.stems).ok_or(sizes)?,
            roots: [0; 2],
            len: 0,
            clock: N::ZERO,
            moves: 0,
        };
        self.release();
        self.simplex = Some(Simplex {
            basis,
            candidates: Candidates::new(storage.near, self.network.range.largest_cost()),
            stalled: 0,
            given_up: None,
            rest: 1,
            shift: parametric::shift,
            balance: parametric::balance,
            release: |simplex, graph| simplex.basis.write_back(graph),
            potential: |simplex, graph, node| simplex.basis.potential(graph.nodes[node].place),
        });
        Ok(())
    }
}
