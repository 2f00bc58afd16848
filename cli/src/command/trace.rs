//! `npl trace`: the paper's method, step by step.

use std::io::Write;
use std::time::Duration;

use npl_dsl::{Outcome, Trace};

use super::job::{Job, streamed, with_model};
use crate::arguments::{Format, Question};
use crate::exit::{Exit, Failure, usage};
use crate::present::output::{Csv, Datum, write_to};
use crate::present::trace::network::{self, StepWriter};
use crate::present::trace::project;

type Traced = Result<(Outcome, Duration), Failure>;

pub(crate) fn run(
    Question { input, solving, output }: &Question<{ Format::Csv as usize }>,
) -> Exit {
    with_model(input, solving, output.path.as_deref(), |job| {
        let (path, progress) = (output.path.as_deref(), job.progress(output.path.is_none()));
        let query = progress.follow(solving.query());
        let (outcome, time) = match job.model.trace(&query)? {
            Trace::Program(trace) => {
                return job.present(&trace, &trace.outcome, progress.end(), output);
            }
            Trace::Multiparametric(step) => {
                return job.present(&step, &step.outcome, progress.end(), output);
            }
            Trace::Project(trace) => write_to(path, |out| project(job, &trace, out, output.format)),
            Trace::Network(trace) => write_to(path, |out| match output.format {
                Format::Json => network(job, &trace, network::JsonSteps::open(out, &job.frame)?),
                Format::Csv => network(job, &trace, network::CsvSteps::open(out)?),
                _ => {
                    network(job, &trace, network::Text::new(out, job.model, job.model.transport()))
                }
            }),
            _ => Err(usage("this model has no trace", "use `npl curve`")),
        }?;
        progress.end();
        Ok(job.finish(&outcome, time, output.format))
    })
}

fn network(
    job: &Job<'_>,
    trace: &npl_dsl::network::trace::Trace<'_>,
    mut writer: impl StepWriter,
) -> Traced {
    let (outcome, time) =
        streamed(|stream| trace.run(|setup, step| stream.write(|| writer.step(setup, step))))?;
    writer.close(&job.frame, &outcome, time)?;
    Ok((outcome, time))
}

fn project(
    job: &Job<'_>,
    trace: &npl_dsl::project::trace::Trace<'_>,
    out: &mut dyn Write,
    format: Format,
) -> Traced {
    let run = |write: &mut dyn FnMut(npl_dsl::project::trace::Step<'_>) -> std::io::Result<()>| {
        streamed(|stream| trace.run(|step| stream.write(|| write(step))))
    };
    match format {
        Format::Json => {
            let mut json = job.frame.open_json(out)?;
            json.field("method", trace.method().name())?;
            json.open_list("steps")?;
            let (outcome, time) = run(&mut |step| json.item(&project::record(step)))?;
            json.close_list()?;
            job.frame.close_json(json, &outcome, time)?;
            Ok((outcome, time))
        }
        Format::Csv => {
            let mut csv = Csv::new(out);
            csv.row(&project::COLUMNS.map(Datum::from))?;
            let result = run(&mut |step| csv.row(&project::row(&step)))?;
            csv.close()?;
            Ok(result)
        }
        _ => {
            let mut text = project::Text::new(job.model, trace.method());
            run(&mut |step| text.step(out, &step))
        }
    }
}
