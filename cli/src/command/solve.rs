//! `npl solve`: one plan.

use super::job::with_model;
use super::workbook;
use crate::arguments::{Format, Question};
use crate::exit::Exit;
use crate::present::plan::presented;

pub(crate) fn run(
    Question { input, solving, output }: &Question<{ Format::Xlsx as usize }>,
) -> Exit {
    with_model(input, solving, output.path.as_deref(), |job| {
        if output.format == Format::Xlsx {
            return workbook::of_plan(job, output.path.as_deref());
        }
        let (solution, time) = job.solve(|query| job.model.solve(query))?;
        job.present(&*presented(job.model, &solution), &solution.outcome, time, output)
    })
}
