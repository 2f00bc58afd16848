//! A horizon on the generalized network simplex method.

use core::fmt;
use core::marker::PhantomData;

use super::{Engine, Horizon, HorizonError, ItemId, Periods, Status, sealed};
use crate::network::Total;
use crate::program::{self, GainSolver, Program, Storage};
use crate::{Budget, Number};

/// Solves a network with gains. It divides, so its results are rounded: a bound or a price may be off by
/// eight last places in `I16F16`, and where rounding errors call for it by a [program's](crate::program#precision)
/// tolerance, though nothing is scaled here.
pub struct GainsEngine<'a, N>(GainSolver<'a, N>);

impl<N> fmt::Debug for GainsEngine<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GainsEngine").finish_non_exhaustive()
    }
}

impl<'a, N: Number> Horizon<'a, N, GainsEngine<'a, N>> {
    /// A horizon for a network with gains, with no plan yet. It is stated as a program that minimizes:
    /// each flow is a variable with at most two entries, each node a rule, and all have lower bounds.
    /// The parameters are the inputs, and may move both costs and bounds.
    ///
    /// # Errors
    /// If the program is malformed or not of that kind, the periods do not fit it, or the storage is
    /// smaller than [`Size::with_gains`](program::Size::with_gains).
    pub fn with_gains(
        program: Program<'a, N>,
        periods: Periods<'a>,
        storage: Storage<'a, N>,
    ) -> Result<Self, HorizonError> {
        periods.check_program(&program)?;
        let solver = GainSolver::new(program, storage).map_err(HorizonError::Program)?;
        let engine = GainsEngine(solver.ok_or(HorizonError::Layout)?);
        Ok(Self { periods, engine, is_cold: true, number: PhantomData })
    }
}

impl<N: Number> Engine<N> for GainsEngine<'_, N> {}

impl<N: Number> sealed::Engine<N> for GainsEngine<'_, N> {
    fn input(&self, input: u32) -> Option<N> {
        self.0.parameter(input as usize)
    }

    fn set(&mut self, input: u32, value: N) {
        self.0.set_parameter(input as usize, value);
    }

    fn inherit(&mut self, periods: &Periods<'_>) {
        self.0.inherit_basis(|item| periods.successor(item));
    }

    fn forget(&mut self) {
        self.0.forget_basis();
    }

    fn solve(&mut self, _: &Periods<'_>, budget: &mut Budget) -> Status {
        Status::of(self.0.solve(budget))
    }

    fn has_plan(&self) -> bool {
        self.0.status == program::Status::Optimal
    }

    fn value(&self, ItemId(item): ItemId) -> Option<N> {
        self.0.value(item as usize)
    }

    fn objective(&self) -> Option<Total<N>> {
        Some(self.0.objective())
    }
}
