//! The steps of a method on a network or a transport table, written as they are taken.

mod data;
mod text;

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use npl_dsl::Outcome;
use npl_dsl::internal::{Body, Query};
use npl_dsl::network::Network;
use npl_dsl::network::trace::{Course, Step};

use crate::arguments::{Format, Output};
use crate::exit::{Exit, Failure, usage};
use crate::job::Job;
use crate::output::write_to;

trait StepWriter {
    fn step(&mut self, course: &Course, step: Step) -> io::Result<()>;
    fn close(self, job: &Job<'_>, outcome: &Outcome, solving: Duration) -> io::Result<()>;
}

pub(crate) fn run(job: &Job<'_>, query: &Query, output: &Output) -> Result<Exit, Failure> {
    let (network, transport) = match job.model.body() {
        Body::Transport(transport) => (transport.network(), Some(transport)),
        Body::Network(network) => (network, None),
        _ => unreachable!("the command sends only networks and tables here"),
    };
    let trace = Trace {
        job,
        network,
        query,
        on_screen: output.path.is_none() && io::stdout().is_terminal(),
    };
    let (outcome, time) = write_to(output.path.as_deref(), |out| match output.format {
        Format::Table => trace.stream(text::Text::new(out, job.model, transport)),
        Format::Json => trace.stream(data::JsonSteps::open(out, job)?),
        Format::Csv => trace.stream(data::CsvSteps::open(out)?),
        Format::Svg => Err(usage(
            "a trace is not drawn as SVG",
            "use `npl curve --format svg`, or `--format table`, `json` or `csv`",
        )),
    })?;
    Ok(job.finish(&outcome, time, output.format == Format::Json))
}

struct Trace<'a> {
    job: &'a Job<'a>,
    network: &'a Network,
    query: &'a Query,
    on_screen: bool,
}

impl Trace<'_> {
    /// Returns the time spent solving, less that spent writing.
    fn stream(&self, mut writer: impl StepWriter) -> Result<(Outcome, Duration), Failure> {
        let progress = self.job.progress();
        if self.on_screen {
            progress.hide();
        }
        let (mut written, mut writing) = (Ok(()), Duration::ZERO);
        let mut listener = |course: &Course, step| {
            let started = Instant::now();
            written = writer.step(course, step);
            writing += started.elapsed();
            written.is_ok()
        };
        let watcher = &mut |done| progress.proceed(done);
        let outcome = self.network.trace(self.query, watcher, &mut listener);
        let time = progress.end().saturating_sub(writing);
        let outcome = written.map(|()| outcome)??;
        writer.close(self.job, &outcome, time)?;
        Ok((outcome, time))
    }
}
