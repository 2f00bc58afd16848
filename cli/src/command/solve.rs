//! `npl solve`: one plan.

use npl_dsl::internal::Body;

use crate::arguments::Question;
use crate::exit::{Exit, usage};
use crate::job::with_model;
use crate::plan;

pub(crate) fn run(Question { input, solving, output }: &Question) -> Exit {
    with_model(input, solving, output.path.as_deref(), |job| {
        let query = solving.query();
        if query.vary.is_some() {
            return Err(usage(
                "`--vary` makes a curve, not one plan",
                "use `npl curve`, or choose one value with `--set`",
            ));
        }
        match (job.model.body(), job.model.needs_program(&query)) {
            (Body::Network(network), false) => plan::network::run(job, network, &query, output),
            (Body::Transport(transport), false) => {
                plan::transport::run(job, transport, &query, output)
            }
            (Body::Project(project), false) => plan::project::run(job, project, &query, output),
            _ => plan::program::run(job, &query, output),
        }
    })
}
