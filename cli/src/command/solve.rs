//! `npl solve`: one plan.

use super::job::with_model;
use crate::arguments::Question;
use crate::exit::Exit;
use crate::present::plan::presented;

pub(crate) fn run(Question { input, solving, output }: &Question) -> Exit {
    with_model(input, solving, output.path.as_deref(), |job| {
        let (solution, time) = job.solve(|query| job.model.solve(query))?;
        job.present(&*presented(job.model, &solution), &solution.outcome, time, output)
    })
}
