//! Not built yet.

use npl_dsl::internal::Query;

use crate::arguments::Output;
use crate::exit::{Exit, Failure, usage};
use crate::job::Job;

pub(crate) fn run(_: &Job<'_>, _: &Query, _: &Output) -> Result<Exit, Failure> {
    Err(usage("not built yet", ""))
}
