//! The frame of every command that reads a model: read it, show what was found, do the work, and end.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use npl_dsl::DiagnosticCode;
use npl_dsl::{At, Query};
use npl_dsl::{Diagnostic, Exact, Model, Outcome, Reading, Severity, Sources};

use super::progress::Progress;
use crate::arguments::{Format, Input, Output, Solving, Varied};
use crate::exit::{Exit, Failure, usage};
use crate::present::output::{Csv, Datum, is_standard_input, spare, write_to};
use crate::present::workbook::Book;
use crate::present::{Frame, Presented, diagnostics};

/// A model that has been read, and the question to it.
pub(crate) struct Job<'a> {
    pub(crate) model: &'a Model,
    pub(crate) sources: &'a Sources,
    pub(crate) frame: Frame<'a>,
    query: Query,
    deadline: Option<Instant>,
}

/// Reads the model and does `work` with what came of it: once, or on each save. `work` writes to `output`.
pub(crate) fn with_reading(
    input: &Input,
    output: Option<&Path>,
    vary: Option<&str>,
    work: impl Fn(&Reading, Instant) -> Result<Exit, Failure>,
) -> Exit {
    let mut options = input.options();
    options.vary = vary.map(str::to_owned);
    let once = || {
        let started = Instant::now();
        let reading = if is_standard_input(&input.file) {
            npl_dsl::read_from("standard input", io::stdin().lock(), &options)
        } else {
            npl_dsl::read_file(&input.file, &options)
        };
        let inputs = reading.sources.paths().iter().chain([&input.file]);
        let result = spare(inputs, output).and_then(|()| work(&reading, started));
        (conclude(result, &reading.sources), reading.sources)
    };
    if input.watch { super::watch::repeat(&input.file, once) } else { once().0 }
}

/// Does `work` if the model has no errors, after showing its diagnostics.
pub(crate) fn with_model(
    input: &Input,
    solving: &Solving,
    output: Option<&Path>,
    work: impl Fn(&Job<'_>) -> Result<Exit, Failure>,
) -> Exit {
    if solving.vary.len() > 1 && (solving.from.is_some() || solving.to.is_some()) {
        let hint = "give each its own range, as in `--vary wage=5..12`";
        let refusal = usage("`--from` and `--to` go with one `--vary`", hint);
        return conclude(Err(refusal), &Sources::default());
    }
    let given = solving.at.iter().filter_map(|(name, at)| match at {
        At::Value(value) => Some((name.clone(), value.clone())),
        _ => None,
    });
    let input = &Input { places: given.chain(input.places.clone()).collect(), ..input.clone() };
    with_reading(input, output, solving.varied(), |reading, started| {
        let elapsed = started.elapsed();
        diagnostics::show(&reading.diagnostics, &reading.sources);
        let model =
            reading.model.as_ref().ok_or_else(|| Failure::Shown(worst(&reading.diagnostics)))?;
        let frame = Frame {
            model,
            asked: asked(input, solving),
            reading: solving.stats.then_some(elapsed),
        };
        let deadline = solving.time_limit.and_then(|limit| started.checked_add(limit));
        work(&Job { model, sources: &reading.sources, frame, query: solving.query(), deadline })
    })
}

/// The exit that the errors among these call for.
pub(crate) fn worst(diagnostics: &[Diagnostic]) -> Exit {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    errors.map(Exit::from).min().unwrap_or(Exit::Solved)
}

/// Shows a failure that is not yet shown. A reader that has gone away is no failure.
pub(crate) fn conclude(result: Result<Exit, Failure>, sources: &Sources) -> Exit {
    let error = match result {
        Ok(exit) | Err(Failure::Shown(exit)) => return exit,
        Err(Failure::Write(error)) if error.kind() == ErrorKind::BrokenPipe => return Exit::Solved,
        Err(Failure::Write(error)) => DiagnosticCode::FileUnwritable
            .error(format!("cannot write the result: {error}"))
            .hint("check the path, its permissions and the space left"),
        Err(Failure::Refused(error)) => *error,
    };
    diagnostics::show([&error], sources);
    Exit::from(&error)
}

/// The options that decide the answer. Values are formulas, so that none is rounded.
fn asked(input: &Input, solving: &Solving) -> Vec<(&'static str, Datum<'static>)> {
    let at = |(name, at): &(String, At)| match at {
        At::Value(value) => (name.clone(), value.to_formula()),
        end => (name.clone(), if *end == At::Min { "min" } else { "max" }.to_owned()),
    };
    let supply = solving.supply.iter().map(|(node, output)| (node.clone(), output.to_formula()));
    // Of two values for one name, the later holds.
    let set: BTreeMap<_, _> = input.set.iter().cloned().collect();
    let record = |pairs: Vec<(String, String)>| {
        let pairs = Some(pairs).filter(|pairs| !pairs.is_empty())?;
        Some(Datum::record(pairs.into_iter().map(|(name, text)| (name, text.into()))))
    };
    let vary = |Varied { name, ends }| {
        let ends = ["from", "to"]
            .into_iter()
            .zip(ends)
            .filter_map(|(key, end): (_, Option<Exact>)| Some((key, end?.to_formula())));
        Datum::record(
            [("name", name)].into_iter().chain(ends).map(|(key, text)| (key, text.into())),
        )
    };
    let mut varied: Vec<_> = solving.ranges().map(vary).collect();
    let options = [
        ("at", record(solving.at.iter().map(at).collect())),
        ("supply", record(supply.collect())),
        ("set", record(set.into_iter().collect())),
        ("vary", if varied.len() > 1 { Some(Datum::List(varied)) } else { varied.pop() }),
    ];
    options.into_iter().filter_map(|(option, given)| Some((option, given?))).collect()
}

/// Writes the items of a streamed result, and keeps that time apart from solving.
#[derive(Default)]
pub(crate) struct Stream {
    failure: Option<io::Error>,
    writing: Duration,
}

impl Stream {
    pub(crate) fn write(&mut self, write: impl FnOnce() -> io::Result<()>) -> ControlFlow<()> {
        let started = Instant::now();
        self.failure = write().err();
        self.writing += started.elapsed();
        if self.failure.is_none() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

/// The outcome of a result that is written as it is found, and the time spent solving.
pub(crate) fn streamed(
    ask: impl FnOnce(&mut Stream) -> Result<Outcome, Diagnostic>,
) -> Result<(Outcome, Duration), Failure> {
    let (started, mut stream) = (Instant::now(), Stream::default());
    let outcome = ask(&mut stream);
    stream.failure.map_or(Ok(()), Err)?;
    Ok((outcome?, started.elapsed().saturating_sub(stream.writing)))
}

impl Job<'_> {
    /// Follows the work, and stops it at the time limit.
    /// A bar would break into a result that is `printed` on the terminal as it is found.
    pub(crate) fn progress(&self, printed: bool) -> Progress {
        Progress::new(
            self.deadline,
            io::stderr().is_terminal() && !(printed && io::stdout().is_terminal()),
        )
    }

    /// Puts the query to the model under a progress bar, and says how long that took.
    pub(crate) fn solve<T>(
        &self,
        ask: impl FnOnce(&Query) -> Result<T, Diagnostic>,
    ) -> Result<(T, Duration), Diagnostic> {
        let progress = self.progress(false);
        let result = ask(&progress.follow(self.query.clone()));
        let time = progress.end();
        Ok((result?, time))
    }

    /// Writes a result that was found whole, in `time`.
    pub(crate) fn present<const LAST: usize>(
        &self,
        result: &dyn Presented,
        outcome: &Outcome,
        time: Duration,
        output: &Output<LAST>,
    ) -> Result<Exit, Failure> {
        write_to(output.path.as_deref(), |out| match output.format {
            Format::Json => {
                let mut json = self.frame.open_json(out)?;
                result.json(&mut json)?;
                Ok(self.frame.close_json(json, outcome, time)?)
            }
            Format::Csv => Ok(Csv::listing(out, result.csv())?),
            Format::Xlsx => {
                Ok(Book::to(output.path.as_deref())?.sheets(result, self.model)?.write(out)?)
            }
            _ => Ok(result.table(out, self.model)?),
        })?;
        Ok(self.finish(outcome, time, output.format))
    }

    /// Shows the reason, the notes and, unless they went into JSON, the statistics.
    pub(crate) fn finish(&self, outcome: &Outcome, solving: Duration, format: Format) -> Exit {
        diagnostics::show(outcome.notes.iter().chain(&outcome.reason), self.sources);
        if let Some(reading) = self.frame.reading.filter(|_| format != Format::Json) {
            let (read, solved, steps) =
                (reading.as_secs_f64(), solving.as_secs_f64(), outcome.steps);
            // Nothing more can be said if standard error is closed.
            let _ = writeln!(
                io::stderr(),
                "read in {read:.6} s, solved in {solved:.6} s and {steps} steps"
            );
        }
        outcome.status.into()
    }
}
