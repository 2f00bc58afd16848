//! `npl trace`: the paper's method, step by step.

use npl_dsl::internal::Body;

use crate::arguments::Question;
use crate::exit::Exit;
use crate::job::with_model;
use crate::memory::{Appetite, ensure_room};
use crate::trace;

pub(crate) fn run(Question { input, solving, output }: &Question) -> Exit {
    with_model(input, solving, output.path.as_deref(), |job| {
        ensure_room(job.model, Appetite::Restated)?;
        let query = solving.query();
        match (job.model.body(), job.model.needs_program(&query)) {
            (Body::Network(_) | Body::Transport(_), false) => {
                trace::network::run(job, &query, output)
            }
            (Body::Project(project), false) => trace::project::run(job, project, &query, output),
            _ => trace::program::run(job, &query, output),
        }
    })
}
