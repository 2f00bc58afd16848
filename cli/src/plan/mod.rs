//! Presents one plan, for each kind of model.

pub(crate) mod network;
mod outputs;
pub(crate) mod program;
pub(crate) mod project;
pub(crate) mod transport;

use std::io::{self, Write};
use std::time::Duration;

use npl_dsl::internal::Watcher;
use npl_dsl::{Diagnostic, Model, Outcome};

use crate::arguments::{Format, Output};
use crate::exit::{Exit, Failure, usage};
use crate::job::Job;
use crate::output::{Csv, Json, Listing, write_to};

/// A result that is found whole, and then written in one of the forms.
pub(crate) trait Presented {
    fn outcome(&self) -> &Outcome;
    fn table(&self, out: &mut dyn Write, model: &Model) -> io::Result<()>;
    /// The fields between `kind` and `status`.
    fn json(&self, json: &mut Json<'_>) -> io::Result<()>;
    fn csv(&self) -> Listing<'_>;
}

/// Solves under the job's time limit and progress bar, then writes the result.
pub(crate) fn present<P: Presented>(
    job: &Job<'_>,
    output: &Output,
    solve: impl FnOnce(Watcher<'_>) -> Result<P, Diagnostic>,
) -> Result<Exit, Failure> {
    if output.format == Format::Svg {
        return Err(usage(
            "only a curve is drawn as SVG",
            "use `npl curve --format svg`, or `npl report` for pictures of plans",
        ));
    }
    let progress = job.progress();
    let result = solve(&mut |done| progress.proceed(done));
    let (time, result) = (progress.end(), result?);
    write_to(output.path.as_deref(), |out| Ok(write(out, job, &result, output.format, time)?))?;
    Ok(job.finish(result.outcome(), time, output.format == Format::Json))
}

fn write(
    out: &mut dyn Write,
    job: &Job<'_>,
    result: &impl Presented,
    format: Format,
    time: Duration,
) -> io::Result<()> {
    match format {
        Format::Json => {
            let mut json = Json::open(out)?;
            json.field("kind", job.model.kind().keyword())?;
            result.json(&mut json)?;
            job.close_json(json, result.outcome(), time)
        }
        Format::Csv => Csv::listing(out, result.csv()),
        Format::Table | Format::Svg => result.table(out, job.model),
    }
}
