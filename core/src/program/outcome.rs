//! How building a solver, or a solve, can end.

use core::fmt;

use super::problem::ParameterId;
use super::storage::Size;

pub(super) type Checked<T> = Result<T, Failure>;

/// Why a [`Solver`](super::Solver) cannot be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProgramError {
    /// The number format has fewer than 12 fraction bits or 8 integer bits.
    Format,
    /// The entry at this position names no rule or variable, or is out of order.
    Entry(usize),
    /// The dependency at this position names no parameter, rule or variable.
    Dependency(usize),
    /// This parameter moves both the objective's coefficients and bounds.
    Mixed(ParameterId),
    /// The storage must have at least this size.
    Shortage(Size),
    /// The program is too large to index, or its numbers cannot be scaled to fit.
    Overflow,
}

/// Why a solver stopped without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// A number does not fit the format.
    Overflow,
    /// Rounding errors exceed the tolerance. A wider format may succeed.
    Precision,
    /// The factors of the basis outgrew the storage. Try again with this size.
    Shortage(Size),
    /// The program has no such parameter.
    UnknownParameter,
}

/// How a call to [`Solver::solve`](super::Solver::solve) ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// An optimum is in hand.
    Optimal,
    /// No plan keeps all the rules.
    Infeasible,
    /// The objective improves without end.
    Unbounded,
    /// The budget ran out. Call again to carry on.
    Paused,
    /// There is no answer that can be trusted.
    Failed(Failure),
}

impl fmt::Display for ProgramError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Format => f.write_str("a program needs 12 fraction bits and 8 integer bits"),
            Self::Entry(at) => write!(f, "entry {at} is out of range or out of order"),
            Self::Dependency(at) => write!(f, "dependency {at} is out of range"),
            Self::Mixed(ParameterId(id)) => write!(f, "parameter {id} moves both costs and bounds"),
            Self::Shortage(size) => Failure::Shortage(*size).fmt(f),
            Self::Overflow => Failure::Overflow.fmt(f),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overflow => f.write_str("a number does not fit the number format"),
            Self::Precision => f.write_str("precision ran out"),
            Self::Shortage(Size { numbers, indices }) => {
                write!(f, "storage is needed for {numbers} numbers and {indices} indices")
            }
            Self::UnknownParameter => f.write_str("there is no such parameter"),
        }
    }
}

impl core::error::Error for ProgramError {}
impl core::error::Error for Failure {}
