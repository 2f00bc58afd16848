//! Solving a program, and following it along a parameter.
//!
//! Numbers pass in 64 bits, whichever format the solver has. Only the format that is set up is linked.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use npl_core::program::{
    self as solver, Direction, Item, Method, ParameterId, RuleId, Solver, Step, Sweep, VariableId,
};
use npl_core::{Budget, Limit};

use super::model::{Bits, Program};
use crate::network::{NPL_DOWN, NPL_UP};
use crate::number::Format;
use crate::status::{Status, answer, conclude, given, within};

/// Holds a program's optimum at the present parameters. It lives in the caller's buffer.
pub struct SolverHandle {
    solver: &'static mut dyn AnySolver,
    variables: u32,
    rules: u32,
}

/// A stretch over which the objective is linear in a parameter.
#[repr(C)]
pub struct SweepSegment {
    /// The parameter where it begins.
    pub start: i64,
    /// The parameter where it ends.
    pub end: i64,
    /// The objective at `start`.
    pub objective: i64,
    /// The change in the objective for each unit that the parameter increases.
    pub slope: i64,
}

enum Reading {
    Objective,
    Value(Item),
    Price(Item),
}

/// A parameter, which way it moves, and where it stops.
type Journey = (ParameterId, Direction, Option<i64>);

trait AnySolver {
    fn set(&mut self, parameter: ParameterId, value: i64) -> Result<(), Status>;
    fn find(&mut self, budget: &mut Budget) -> Status;
    fn sweep(
        &mut self,
        journey: Journey,
        budget: &mut Budget,
    ) -> Result<(Status, SweepSegment), Status>;
    fn read(&self, reading: Reading) -> Result<i64, Status>;
}

fn status(status: solver::Status) -> Status {
    match status {
        solver::Status::Optimal => Status::NplOk,
        solver::Status::Paused => Status::NplPaused,
        solver::Status::Infeasible => Status::NplInfeasible,
        solver::Status::Unbounded => Status::NplUnbounded,
        solver::Status::Failed(failure) => failure.into(),
    }
}

impl<N: Format> AnySolver for Solver<'static, N> {
    fn set(&mut self, parameter: ParameterId, value: i64) -> Result<(), Status> {
        Ok(self.set_parameter(parameter, N::narrowed(value)?)?)
    }

    fn find(&mut self, budget: &mut Budget) -> Status {
        status(self.solve(budget))
    }

    fn sweep(
        &mut self,
        (parameter, direction, until): Journey,
        budget: &mut Budget,
    ) -> Result<(Status, SweepSegment), Status> {
        let until = until.map(N::narrowed).transpose()?.map_or(Limit::Unlimited, Limit::Finite);
        let sweep = Sweep::new(parameter, direction).until(until).by(Method::Double);
        let segment = loop {
            match self.step(&sweep, budget) {
                Step::Segment(segment) => break segment,
                Step::Skipped(_) => {}
                Step::End(solver::Status::Optimal) => return Err(Status::NplEnd),
                Step::End(beyond) => return Err(status(beyond)),
                Step::Paused => return Err(Status::NplPaused),
                Step::Failed(failure) => return Err(failure.into()),
            }
        };
        let (status, end) = match segment.to {
            Limit::Finite(end) => (Status::NplOk, end),
            Limit::Unlimited => (Status::NplRay, segment.from),
        };
        let [start, end, objective, slope] =
            [segment.from, end, segment.objective, segment.slope].map(N::widened);
        Ok((status, SweepSegment { start, end, objective, slope }))
    }

    fn read(&self, reading: Reading) -> Result<i64, Status> {
        let optimum = self.optimum().ok_or(Status::NplErrorNoPlan)?;
        let number = match reading {
            Reading::Objective => optimum.objective(),
            Reading::Value(item) => optimum.value(item),
            Reading::Price(item) => optimum.price(item),
        };
        number.map(N::widened).ok_or(Status::NplErrorOverflow)
    }
}

/// # Safety
/// As for [`npl_solver_init_i32`].
unsafe fn init<T: Bits>(
    program: Option<&Program<T>>,
    (buffer, size): (*mut c_void, usize),
    result: Option<&mut MaybeUninit<*mut SolverHandle>>,
) -> Status {
    conclude(|| {
        let (given_program, result) = (given(program)?, given(result)?);
        // SAFETY: the caller's promises.
        let (handle, place, program, storage) =
            unsafe { given_program.prepare(buffer, size, false) }?;
        result.write(handle.write(SolverHandle {
            solver: place.write(Solver::new(program, storage)?),
            variables: given_program.variable_count,
            rules: given_program.rule_count,
        }));
        Ok(())
    })
}

/// Checks a program in I16F16, and sets up a solver for it in a `buffer` of NPL_PROGRAM_BUFFER_SIZE
/// bytes, as npl_init does for a network. Any bytes beyond those go to the factors of the basis.
///
/// # Safety
/// `buffer` has `size` bytes. While the solver is in use, the buffer is not
/// touched or moved, and the program's arrays stay as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn npl_solver_init_i32(
    program: Option<&Program<i32>>,
    buffer: *mut c_void,
    size: usize,
    solver: Option<&mut MaybeUninit<*mut SolverHandle>>,
) -> Status {
    // SAFETY: the caller's promises.
    unsafe { init(program, (buffer, size), solver) }
}

/// The same for a program in I32F32.
///
/// # Safety
/// As for npl_solver_init_i32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn npl_solver_init_i64(
    program: Option<&Program<i64>>,
    buffer: *mut c_void,
    size: usize,
    solver: Option<&mut MaybeUninit<*mut SolverHandle>>,
) -> Status {
    // SAFETY: the caller's promises.
    unsafe { init(program, (buffer, size), solver) }
}

/// Moves a parameter straight to a value. Call npl_solve next.
#[unsafe(no_mangle)]
pub extern "C" fn npl_set_parameter(
    solver: Option<&mut SolverHandle>,
    parameter: u32,
    value: i64,
) -> Status {
    conclude(|| given(solver)?.solver.set(ParameterId(parameter), value))
}

/// Finds the optimum at the present parameters, starting from the last one. `budget` is as for npl_step.
#[unsafe(no_mangle)]
pub extern "C" fn npl_solve(solver: Option<&mut SolverHandle>, budget: Option<&mut u32>) -> Status {
    solver.map_or(Status::NplErrorArgument, |it| within(budget, |budget| it.solver.find(budget)))
}

/// Moves a parameter NPL_UP or NPL_DOWN to the next breakpoint, but not past `until` unless that is
/// null. Values without an optimum at the start are passed over.
///
/// `segment` is written on NPL_OK, and on NPL_RAY, where it starts and ends at one value. The sweep
/// is over after NPL_END, or NPL_INFEASIBLE or NPL_UNBOUNDED, which then hold of the values beyond.
#[unsafe(no_mangle)]
pub extern "C" fn npl_sweep(
    solver: Option<&mut SolverHandle>,
    parameter: u32,
    direction: u32,
    until: Option<&i64>,
    budget: Option<&mut u32>,
    segment: Option<&mut MaybeUninit<SweepSegment>>,
) -> Status {
    conclude(|| {
        let (handle, segment) = (given(solver)?, given(segment)?);
        let direction = match direction {
            NPL_UP => Direction::Up,
            NPL_DOWN => Direction::Down,
            _ => return Err(Status::NplErrorArgument),
        };
        let journey = (ParameterId(parameter), direction, until.copied());
        let (status, found) = within(budget, |budget| handle.solver.sweep(journey, budget))?;
        segment.write(found);
        Err(status)
    })
}

impl SolverHandle {
    fn item(&self, index: u32) -> Result<Item, Status> {
        match index.checked_sub(self.variables) {
            None => Ok(Item::Variable(VariableId(index))),
            Some(rule) if rule < self.rules => Ok(Item::Rule(RuleId(rule))),
            Some(_) => Err(Status::NplErrorIndex),
        }
    }
}

/// The objective of the optimum in hand, in the program's format.
#[unsafe(no_mangle)]
pub extern "C" fn npl_objective(
    solver: Option<&SolverHandle>,
    objective: Option<&mut MaybeUninit<i64>>,
) -> Status {
    answer(solver, objective, |it| it.solver.read(Reading::Objective))
}

/// A variable's value, or a rule's left-hand side. `item` counts the variables and then the rules.
#[unsafe(no_mangle)]
pub extern "C" fn npl_value(
    solver: Option<&SolverHandle>,
    item: u32,
    value: Option<&mut MaybeUninit<i64>>,
) -> Status {
    answer(solver, value, |it| it.solver.read(Reading::Value(it.item(item)?)))
}

/// A variable's reduced cost, or a rule's price (its dual value).
#[unsafe(no_mangle)]
pub extern "C" fn npl_dual_value(
    solver: Option<&SolverHandle>,
    item: u32,
    price: Option<&mut MaybeUninit<i64>>,
) -> Status {
    answer(solver, price, |it| it.solver.read(Reading::Price(it.item(item)?)))
}
