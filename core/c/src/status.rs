//! How a call ended.

use core::mem::MaybeUninit;

use npl_core::Budget;
use npl_core::horizon::HorizonError;
use npl_core::network::NetworkError;
use npl_core::program::{Failure, ProgramError};
use npl_core::project::ProjectError;

/// How a call ended. Errors are negative, and a change that is refused changes nothing.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::enum_variant_names, reason = "C has one name space")]
pub enum Status {
    /// Done. After a solve, the plan is optimal and at the goal.
    NplOk = 0,
    /// The budget ran out. Call again to carry on.
    NplPaused = 1,
    /// The curve ends here, or short of the flow or the duration asked for. The plan is optimal at that end.
    NplEnd = 2,
    /// From the plan's flow on, any amount more can be sent at one price.
    NplRay = 3,
    /// No plan keeps all the limits.
    NplInfeasible = 4,
    /// The objective improves without end. In a network, a cycle of unlimited branches has a negative cost.
    NplUnbounded = 5,
    /// A horizon's network cannot meet every demand. The plan is the cheapest that meets the most.
    NplShort = 6,
    /// A pointer is null, a goal, a direction or a flag is none of its values, or a model is malformed.
    NplErrorArgument = -1,
    /// The buffer is too small.
    NplErrorBuffer = -2,
    /// There is no such node, edge, activity, item, input or period.
    NplErrorIndex = -3,
    /// A min is above its limit, or a source's or sink's is negative.
    NplErrorMin = -4,
    /// The amounts, the times, the costs or the goal are too large for the format.
    NplErrorOverflow = -5,
    /// No feasible and optimal plan is in hand. Solve first.
    NplErrorNoPlan = -6,
    /// A duration or a release is negative, or an activity's stages do not get shorter and dearer.
    NplErrorDuration = -7,
    /// A program's rounding errors exceed the tolerance. The wider format may succeed.
    NplErrorPrecision = -8,
}

impl From<NetworkError> for Status {
    fn from(error: NetworkError) -> Self {
        use NetworkError::*;
        match error {
            UnknownNode(_) | UnknownEdge(_) => Self::NplErrorIndex,
            MinAboveLimit(_) | NegativeMin(_) => Self::NplErrorMin,
            TooLarge | AmountOverflow | CostOverflow => Self::NplErrorOverflow,
            FixedMin(_) => Self::NplErrorBuffer,
            _ => Self::NplErrorArgument,
        }
    }
}

impl From<ProjectError> for Status {
    fn from(error: ProjectError) -> Self {
        use ProjectError::*;
        match error {
            UnknownMoment(_) | UnknownActivity(_) => Self::NplErrorIndex,
            Negative(_) | NotConvex(_) | NoStage(_) => Self::NplErrorDuration,
            Shortage(_) => Self::NplErrorBuffer,
            _ => Self::NplErrorOverflow,
        }
    }
}

impl From<ProgramError> for Status {
    fn from(error: ProgramError) -> Self {
        match error {
            ProgramError::Shortage(_) => Self::NplErrorBuffer,
            ProgramError::Overflow => Self::NplErrorOverflow,
            _ => Self::NplErrorArgument,
        }
    }
}

impl From<Failure> for Status {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Overflow => Self::NplErrorOverflow,
            Failure::Shortage(_) => Self::NplErrorBuffer,
            Failure::UnknownParameter => Self::NplErrorIndex,
            _ => Self::NplErrorPrecision,
        }
    }
}

impl From<HorizonError> for Status {
    fn from(error: HorizonError) -> Self {
        match error {
            HorizonError::UnknownInput => Self::NplErrorIndex,
            HorizonError::Network(error) => error.into(),
            HorizonError::Program(error) => error.into(),
            HorizonError::Failure(failure) => failure.into(),
            _ => Self::NplErrorArgument,
        }
    }
}

/// The status of some work that ends early with any but `NplOk`.
pub(crate) fn conclude(work: impl FnOnce() -> Result<(), Status>) -> Status {
    work().err().unwrap_or(Status::NplOk)
}

/// What a pointer that may not be null points at.
pub(crate) fn given<T>(pointer: Option<T>) -> Result<T, Status> {
    pointer.ok_or(Status::NplErrorArgument)
}

/// Writes what is read from a handle.
pub(crate) fn answer<H, T>(
    handle: Option<&H>,
    result: Option<&mut MaybeUninit<T>>,
    read: impl FnOnce(&H) -> Result<T, Status>,
) -> Status {
    conclude(|| {
        let (handle, result) = (given(handle)?, given(result)?);
        result.write(read(handle)?);
        Ok(())
    })
}

/// Does the work within the caller's budget, if there is one, and leaves what remains of it.
pub(crate) fn within<T>(units: Option<&mut u32>, work: impl FnOnce(&mut Budget) -> T) -> T {
    let mut budget = units.as_deref().map_or(Budget::unlimited(), |&units| Budget::of(units));
    let result = work(&mut budget);
    if let (Some(units), Some(left)) = (units, budget.left()) {
        *units = left;
    }
    result
}
