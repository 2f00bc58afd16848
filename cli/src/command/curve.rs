//! `npl curve`: the whole trade-off.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::{Duration, Instant};

use npl_dsl::verify::certify;
use npl_dsl::{Diagnostic, Outcome, Status, program};

use super::verify::precision;
use crate::arguments::{Format, Question};
use crate::curve::{self, CurveWriter};
use crate::exit::{Exit, Failure, usage};
use crate::job::{Job, with_model};
use crate::output::write_to;
use crate::{picture, plan};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    question: Question,
    /// Prove every segment and both ends, by arithmetic that shares nothing with the solvers
    #[arg(long)]
    certify: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Exit {
    let Question { input, solving, output } = &arguments.question;
    with_model(input, solving, output.path.as_deref(), |job| {
        let query = solving.query();
        if arguments.certify && program::has_map(job.model, &query) {
            return Err(usage(
                "`--certify` proves a curve in one parameter",
                "fix the other with `--at`",
            ));
        }
        if output.format == Format::Svg && program::has_map(job.model, &query) {
            return draw_map(job, output.path.as_deref());
        }
        if let Some(result) = plan::program::regions(job, &query, output) {
            return result;
        }
        let axes = job.model.axes(&query)?;
        let streams = matches!(output.format, Format::Json | Format::Csv);
        let on_screen = streams && output.path.is_none() && io::stdout().is_terminal();
        let drawing = Drawing { job, on_screen, certify: arguments.certify };
        let (outcome, time) = write_to(output.path.as_deref(), |out| match output.format {
            Format::Table => drawing.stream(curve::Table::new(out, axes)),
            Format::Json => drawing.stream(curve::Json::open(out, job, &axes)?),
            Format::Csv => drawing.stream(curve::Csv::open(out, &axes)?),
            Format::Svg => drawing.stream(picture::CurveSvg::new(out, axes)),
        })?;
        Ok(job.finish(&outcome, time, output.format == Format::Json))
    })
}

fn draw_map(job: &Job<'_>, path: Option<&Path>) -> Result<Exit, Failure> {
    let progress = job.progress();
    let map = program::map(job.model, &job.solving.query(), &mut |done| progress.proceed(done));
    let (time, map) = (progress.end(), map?);
    write_to(path, |out| Ok(writeln!(out, "{}", picture::map_svg(&map))?))?;
    Ok(job.finish(&map.outcome, time, false))
}

struct Drawing<'a> {
    job: &'a Job<'a>,
    /// Whether the points appear on the terminal as they are found.
    on_screen: bool,
    certify: bool,
}

impl Drawing<'_> {
    /// Writes each point as it is found. Returns the time spent solving, less that spent writing and proving.
    fn stream(&self, mut writer: impl CurveWriter) -> Result<(Outcome, Duration), Failure> {
        let (job, query, progress) = (self.job, self.job.solving.query(), self.job.progress());
        if self.on_screen {
            progress.hide();
        }
        let (mut written, mut aside, mut kept) = (Ok(()), Duration::ZERO, Vec::new());
        let watcher = &mut |done| progress.proceed(done);
        let outcome = job.model.stream_curve(&query, watcher, &mut |mut point| {
            let started = Instant::now();
            if self.certify {
                let changes = std::mem::take(&mut point.changes);
                kept.push(point.clone());
                point.changes = changes;
            }
            written = writer.point(point);
            aside += started.elapsed();
            written.is_ok()
        });
        let mut outcome = written.map(|()| outcome)??;
        let started = Instant::now();
        if self.certify && outcome.status == Status::Optimal {
            match certify(job.model, &query, &kept, outcome.exact, watcher) {
                Ok(proof) => {
                    let note = Diagnostic::note(
                        "npl::verify::certified",
                        format!("certified {}", precision(&proof)),
                    );
                    outcome.notes.push(note.hint(proof.findings.join("\n")));
                }
                Err(refusal) if Exit::from(&refusal) == Exit::BadUsage => {
                    return Err(refusal.into());
                }
                Err(flaw) => {
                    let reason = Diagnostic::error(
                        "npl::stopped::uncertified",
                        format!("the curve could not be certified: {}", flaw.message),
                    );
                    (outcome.status, outcome.reason) = (Status::Stopped, Some(reason.hint("do not rely on it; if no time limit is the cause, this is a fault in npl")));
                }
            }
        }
        let time = progress.end().saturating_sub(aside + started.elapsed());
        writer.close(job, &outcome, time)?;
        Ok((outcome, time))
    }
}
