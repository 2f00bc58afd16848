//! A horizon on the simplex method. Its inputs are the program's parameters.

use core::fmt;
use core::marker::PhantomData;

use super::{Engine, Horizon, HorizonError, ItemId, Periods, Status, sealed};
use crate::network::Total;
use crate::program::{ParameterId, Program, Solver, Storage};
use crate::{Budget, Number};

/// Solves a program by the simplex method. Its results are
/// [rounded](crate::program#precision).
pub struct ProgramEngine<'a, N>(Solver<'a, N>);

impl<N> fmt::Debug for ProgramEngine<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProgramEngine").finish_non_exhaustive()
    }
}

impl<'a, N: Number> Horizon<'a, N, ProgramEngine<'a, N>> {
    /// A horizon whose inputs are a program's parameters, with no plan yet.
    ///
    /// # Errors
    /// As for [`Solver::new`], and if the periods do not fit the program.
    pub fn of_program(
        program: Program<'a, N>,
        periods: Periods<'a>,
        storage: Storage<'a, N>,
    ) -> Result<Self, HorizonError> {
        periods.check_program(&program)?;
        let solver = Solver::new(program, storage).map_err(HorizonError::Program)?;
        Ok(Self { periods, engine: ProgramEngine(solver), is_cold: true, number: PhantomData })
    }
}

impl<N: Number> Engine<N> for ProgramEngine<'_, N> {}

impl<N: Number> sealed::Engine<N> for ProgramEngine<'_, N> {
    fn input(&self, input: u32) -> Option<N> {
        self.0.parameter(ParameterId(input))
    }

    fn set(&mut self, input: u32, value: N) {
        let _is_known = self.0.set_parameter(ParameterId(input), value);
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
        self.0.optimum().is_some()
    }

    fn value(&self, ItemId(item): ItemId) -> Option<N> {
        self.0.last_value(self.0.program.item_at(item as usize))
    }

    fn objective(&self) -> Option<Total<N>> {
        let objective = self.0.optimum()?.objective()?;
        Some(Total::ZERO.plus_product(objective, N::TRY_ONE?))
    }
}
