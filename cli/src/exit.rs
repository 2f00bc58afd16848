//! How a run ends.

use std::io;

use npl_dsl::DiagnosticCode;
use npl_dsl::Family;
use npl_dsl::{Diagnostic, Status};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Solved = 0,
    BadInput = 1,
    BadUsage = 2,
    NoOptimum = 3,
    Stopped = 4,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal => Self::Solved,
            Status::Infeasible | Status::Unbounded => Self::NoOptimum,
            _ => Self::Stopped,
        }
    }
}

impl From<&Diagnostic> for Exit {
    /// The family of an error's code says whose fault it is.
    fn from(error: &Diagnostic) -> Self {
        match error.typed_code().family() {
            Family::Usage => Self::BadUsage,
            Family::Infeasible | Family::Unbounded => Self::NoOptimum,
            Family::Stopped => Self::Stopped,
            _ => Self::BadInput,
        }
    }
}

/// Why a command ended before its result was written.
#[derive(Debug)]
pub(crate) enum Failure {
    /// Not yet shown.
    Refused(Box<Diagnostic>),
    /// The errors are shown already.
    Shown(Exit),
    Write(io::Error),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Refused(Box::new(error))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Write(error)
    }
}

/// The command line asks for something that cannot be done.
pub(crate) fn usage(message: impl Into<npl_dsl::Text>, hint: &str) -> Failure {
    DiagnosticCode::UsageOption.error(message).hint(hint).into()
}
