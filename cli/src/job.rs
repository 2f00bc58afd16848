//! The frame of every command that reads a model: read it, show what was found, do the work, and end.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use npl_dsl::{Diagnostic, Model, Options, Outcome, Reading, Severity, Sources};

use crate::arguments::{Input, Solving};
use crate::diagnostics;
use crate::exit::{Exit, Failure};
use crate::output::{Datum, Json};
use crate::progress::Progress;

/// A model that has been read, and the question to it.
pub(crate) struct Job<'a> {
    pub(crate) model: &'a Model,
    pub(crate) sources: &'a Sources,
    pub(crate) solving: &'a Solving,
    reading: Duration,
    started: Instant,
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads the model and does `work` with what came of it: once, or on each save.
pub(crate) fn with_reading(
    input: &Input,
    vary: Option<&str>,
    work: impl Fn(&Reading, Instant) -> Result<Exit, Failure>,
) -> Exit {
    let mut options = Options::default();
    options.set.clone_from(&input.set);
    options.columns.clone_from(&input.column);
    options.sheet.clone_from(&input.sheet);
    options.range.clone_from(&input.range);
    options.vary = vary.map(str::to_owned);
    let once = || {
        let started = Instant::now();
        let reading = if is_standard_input(&input.file) {
            npl_dsl::read_from("standard input", io::stdin().lock(), &options)
        } else {
            npl_dsl::read_file(&input.file, &options)
        };
        (
            conclude(work(&reading, started), &reading.sources),
            reading.sources,
        )
    };
    if input.watch {
        crate::watch::repeat(&input.file, once)
    } else {
        once().0
    }
}

/// Does `work` if the model has no errors, after showing its diagnostics.
pub(crate) fn with_model(
    input: &Input,
    solving: &Solving,
    work: impl Fn(&Job<'_>) -> Result<Exit, Failure>,
) -> Exit {
    with_reading(input, solving.vary.as_deref(), |reading, started| {
        let elapsed = started.elapsed();
        diagnostics::show(&reading.diagnostics, &reading.sources);
        let model = reading
            .model
            .as_ref()
            .ok_or_else(|| Failure::Shown(worst(&reading.diagnostics)))?;
        work(&Job {
            model,
            sources: &reading.sources,
            solving,
            reading: elapsed,
            started,
        })
    })
}

/// The exit that the errors among these call for.
pub(crate) fn worst(diagnostics: &[Diagnostic]) -> Exit {
    let errors = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error);
    errors.map(Exit::from).min().unwrap_or(Exit::Solved)
}

/// Shows a failure that is not yet shown. A reader that has gone away is no failure.
pub(crate) fn conclude(result: Result<Exit, Failure>, sources: &Sources) -> Exit {
    let error = match result {
        Ok(exit) | Err(Failure::Shown(exit)) => return exit,
        Err(Failure::Write(error)) if error.kind() == ErrorKind::BrokenPipe => return Exit::Solved,
        Err(Failure::Write(error)) => Diagnostic::error(
            "npl::file::unwritable",
            format!("cannot write the result: {error}"),
        )
        .hint("check the path, its permissions and the space left"),
        Err(Failure::Refused(error)) => *error,
    };
    diagnostics::show([&error], sources);
    Exit::from(&error)
}

impl Job<'_> {
    /// Follows the work, and stops it at the time limit.
    pub(crate) fn progress(&self) -> Progress {
        Progress::new(
            self.solving
                .time_limit
                .and_then(|limit| self.started.checked_add(limit)),
        )
    }

    /// The fields that close every JSON result.
    pub(crate) fn close_json(
        &self,
        mut json: Json<'_>,
        outcome: &Outcome,
        solving: Duration,
    ) -> io::Result<()> {
        json.field("status", outcome.status.to_string())?;
        json.field("exact", outcome.exact)?;
        if let Some(reason) = &outcome.reason {
            json.field("reason", reason.message.as_str())?;
        }
        if self.solving.stats {
            let stats = [
                ("read_seconds", self.reading.into()),
                ("solve_seconds", solving.into()),
                ("steps", Datum::count(outcome.steps)),
            ];
            json.field("stats", Datum::record(stats))?;
        }
        json.close()
    }

    /// Shows the reason, the notes and, unless they went into JSON, the statistics.
    pub(crate) fn finish(&self, outcome: &Outcome, solving: Duration, in_json: bool) -> Exit {
        diagnostics::show(outcome.notes.iter().chain(&outcome.reason), self.sources);
        if self.solving.stats && !in_json {
            let (read, solved) = (self.reading.as_secs_f64(), solving.as_secs_f64());
            // Nothing more can be said if standard error is closed.
            let _ = writeln!(
                io::stderr(),
                "read in {read:.6} s, solved in {solved:.6} s and {} steps",
                outcome.steps
            );
        }
        outcome.status.into()
    }
}
