//! Not built yet.

use npl_dsl::internal::Query;

use crate::arguments::Output;
use crate::exit::{Exit, Failure, usage};
use crate::job::Job;

pub(crate) fn run(_: &Job<'_>, _: &Query, _: &Output) -> Result<Exit, Failure> {
    Err(usage("not built yet", ""))
}

/// Lists the regions of a program with two free parameters; `None` for any other query.
pub(crate) fn regions(_: &Job<'_>, _: &Query, _: &Output) -> Option<Result<Exit, Failure>> {
    None
}
