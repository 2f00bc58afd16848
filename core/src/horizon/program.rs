//! A horizon on the simplex method. Its inputs are the program's parameters.

use core::fmt;
use core::marker::PhantomData;

use super::{Engine, Horizon, HorizonError, ItemId, Periods, Status, sealed};
use crate::network::Total;
use crate::program::{self, ParameterId, Program, Solver, Storage};
use crate::{Budget, Number};

/// Solves a program, or a network with gains, by the simplex method. Its results are
/// [rounded](crate::program#precision).
pub struct ProgramEngine<'a, N> {
    solver: Solver<'a, N>,
    /// Whether the present inputs have been tried from a fresh basis.
    is_cold: bool,
}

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
        let items = (program.variables.len() + program.rules.len()) as u32;
        periods.check(program.parameters.len(), items, items)?;
        let solver = Solver::new(program, storage).map_err(HorizonError::Program)?;
        Ok(Self { periods, engine: ProgramEngine { solver, is_cold: true }, number: PhantomData })
    }
}

impl<N: Number> Engine<N> for ProgramEngine<'_, N> {}

impl<N: Number> sealed::Engine<N> for ProgramEngine<'_, N> {
    fn input(&self, input: u32) -> Option<N> {
        self.solver.parameter(ParameterId(input))
    }

    fn set(&mut self, input: u32, value: N) {
        let _is_known = self.solver.set_parameter(ParameterId(input), value);
        self.is_cold = false;
    }

    fn inherit(&mut self, periods: &Periods<'_>) {
        self.solver.inherit_basis(|item| periods.successor(item));
        self.is_cold = false;
    }

    fn solve(&mut self, _: &Periods<'_>, budget: &mut Budget) -> Status {
        // The last plan's basis may be nearly singular in its new place, where a fresh one is not.
        if matches!(self.solver.solve(budget), program::Status::Failed(_)) && !self.is_cold {
            self.solver.forget_basis();
            self.is_cold = true;
        }
        match self.solver.solve(budget) {
            program::Status::Optimal => Status::Optimal,
            program::Status::Infeasible => Status::Infeasible,
            program::Status::Unbounded => Status::Unbounded,
            program::Status::Paused => Status::Paused,
            program::Status::Failed(failure) => Status::Failed(HorizonError::Failure(failure)),
        }
    }

    fn has_plan(&self) -> bool {
        self.solver.optimum().is_some()
    }

    fn value(&self, ItemId(item): ItemId) -> Option<N> {
        self.solver.last_value(self.solver.program.item_at(item as usize))
    }

    fn objective(&self) -> Option<Total<N>> {
        let objective = self.solver.optimum()?.objective()?;
        Some(Total::ZERO.plus_product(objective, N::TRY_ONE?))
    }
}
