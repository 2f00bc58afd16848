//! The steps of a method on a project, written as they are taken.

mod data;
mod text;

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use npl_dsl::Outcome;
use npl_dsl::internal::Query;
use npl_dsl::project::Project;
use npl_dsl::project::trace::Step;

use crate::arguments::{Format, Output};
use crate::exit::{Exit, Failure, usage};
use crate::job::Job;
use crate::output::{Csv, Datum, Json, write_to};

type Writer<'w> = &'w mut dyn FnMut(Step<'_>) -> io::Result<()>;

pub(crate) fn run(
    job: &Job<'_>,
    project: &Project,
    query: &Query,
    output: &Output,
) -> Result<Exit, Failure> {
    let method = project.traced_method(query)?;
    // The outcome, and the time spent solving, less that spent writing.
    let trace = |write: Writer<'_>| -> Result<(Outcome, Duration), Failure> {
        let (progress, mut failure, mut writing) = (job.progress(), None, Duration::ZERO);
        if output.path.is_none() && io::stdout().is_terminal() {
            progress.hide();
        }
        let outcome = project.trace(query, &mut |done| progress.proceed(done), &mut |step| {
            let started = Instant::now();
            failure = write(step).err();
            writing += started.elapsed();
            failure.is_none()
        });
        let time = progress.end().saturating_sub(writing);
        failure.map_or_else(|| Ok((outcome?, time)), |error| Err(error.into()))
    };
    let (outcome, time) = write_to(output.path.as_deref(), |out| match output.format {
        Format::Table => {
            let mut text = text::Text::new(job.model, method);
            trace(&mut |step| text.step(out, &step))
        }
        Format::Json => {
            let mut json = Json::open(out)?;
            json.field("kind", job.model.kind().keyword())?;
            json.field("method", method.name())?;
            json.open_list("steps")?;
            let (outcome, time) = trace(&mut |step| json.item(&data::record(step)))?;
            json.close_list()?;
            job.close_json(json, &outcome, time)?;
            Ok((outcome, time))
        }
        Format::Csv => {
            let mut csv = Csv::new(out);
            csv.row(&data::COLUMNS.map(Datum::from))?;
            let result = trace(&mut |step| csv.row(&data::row(&step)))?;
            csv.close()?;
            Ok(result)
        }
        Format::Svg => {
            Err(usage("a trace has no picture", "use `--format table`, `json` or `csv`"))
        }
    })?;
    Ok(job.finish(&outcome, time, output.format == Format::Json))
}
