//! `npl curve`: the whole trade-off.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use npl_dsl::Outcome;

use crate::arguments::{Format, Question};
use crate::curve::{self, CurveWriter};
use crate::exit::{Exit, Failure};
use crate::job::{Job, with_model};
use crate::output::write_to;
use crate::{picture, plan};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    question: Question,
}

pub(crate) fn run(arguments: &Arguments) -> Exit {
    let Question {
        input,
        solving,
        output,
    } = &arguments.question;
    with_model(input, solving, |job| {
        let query = solving.query();
        if let Some(result) = plan::program::regions(job, &query, output) {
            return result;
        }
        let axes = job.model.axes(&query)?;
        let streams = matches!(output.format, Format::Json | Format::Csv);
        let on_screen = streams && output.path.is_none() && io::stdout().is_terminal();
        let (outcome, time) = write_to(output.path.as_deref(), |out| match output.format {
            Format::Table => stream(job, curve::Table::new(out, axes), on_screen),
            Format::Json => stream(job, curve::Json::open(out, job, &axes)?, on_screen),
            Format::Csv => stream(job, curve::Csv::open(out, &axes)?, on_screen),
            Format::Svg => stream(job, picture::CurveSvg::new(out, axes), on_screen),
        })?;
        Ok(job.finish(&outcome, time, output.format == Format::Json))
    })
}

/// Writes each point as it is found. Returns the time spent solving, less that spent writing.
fn stream(
    job: &Job<'_>,
    mut writer: impl CurveWriter,
    on_screen: bool,
) -> Result<(Outcome, Duration), Failure> {
    let progress = job.progress();
    if on_screen {
        progress.hide();
    }
    let (mut written, mut writing) = (Ok(()), Duration::ZERO);
    let outcome = job.model.stream_curve(
        &job.solving.query(),
        &mut |done| progress.proceed(done),
        &mut |point| {
            let started = Instant::now();
            written = writer.point(point);
            writing += started.elapsed();
            written.is_ok()
        },
    );
    let time = progress.end().saturating_sub(writing);
    let outcome = written.map(|()| outcome)??;
    writer.close(job, &outcome, time)?;
    Ok((outcome, time))
}
