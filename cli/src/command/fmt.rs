//! `npl fmt`.

use crate::exit::{Exit, usage};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {}

pub(crate) fn run(_: &Arguments) -> Exit {
    crate::job::conclude(Err(usage("not built yet", "")), &Default::default())
}
