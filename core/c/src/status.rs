//! How a call ended.

use npl_core::network::NetworkError;

/// How a call ended. Errors are negative, and a call that returns one changes nothing.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::enum_variant_names, reason = "C has one name space")]
pub enum Status {
    /// Done. After npl_track or npl_seek, the plan is optimal and at the goal.
    NplOk = 0,
    /// The budget ran out. Call again to carry on.
    NplPaused = 1,
    /// The curve ends here, or short of the flow asked for. The plan is optimal at that end.
    NplEnd = 2,
    /// From the plan's flow on, any amount more can be sent at one price.
    NplRay = 3,
    /// No flow meets the mins.
    NplInfeasible = 4,
    /// A cycle of unlimited branches has a negative cost.
    NplUnbounded = 5,
    /// A pointer is null, or a goal, a direction or an `unlimited` flag is none of its values.
    NplErrorArgument = -1,
    /// The buffer is smaller than npl_buffer_size.
    NplErrorBuffer = -2,
    /// There is no such node or edge.
    NplErrorIndex = -3,
    /// A min is above its limit, or a source's or sink's is negative.
    NplErrorMin = -4,
    /// The amounts, the costs or the goal are too large for 32 bits.
    NplErrorOverflow = -5,
    /// No feasible and optimal plan is in hand. Call npl_track or npl_seek first.
    NplErrorNoPlan = -6,
}

impl From<NetworkError> for Status {
    fn from(error: NetworkError) -> Self {
        use NetworkError::*;
        match error {
            UnknownNode(_) | UnknownEdge(_) => Self::NplErrorIndex,
            MinAboveLimit(_) | NegativeMin(_) => Self::NplErrorMin,
            TooLarge | AmountOverflow | CostOverflow => Self::NplErrorOverflow,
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
