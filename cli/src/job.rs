//! The frame of every command that reads a model: read it, show what was found, do the work, and end.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use npl_dsl::internal::{At, Vary};
use npl_dsl::{Diagnostic, Exact, Kind, Model, Outcome, Reading, Severity, Sources};

use crate::arguments::{Input, Solving};
use crate::diagnostics;
use crate::exit::{Exit, Failure};
use crate::memory::{Appetite, ensure_room};
use crate::output::{Datum, Json, spare};
use crate::progress::Progress;

/// A model that has been read, and the question to it.
pub(crate) struct Job<'a> {
    pub(crate) model: &'a Model,
    pub(crate) sources: &'a Sources,
    pub(crate) input: &'a Input,
    pub(crate) solving: &'a Solving,
    reading: Duration,
    started: Instant,
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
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
    if input.watch { crate::watch::repeat(&input.file, once) } else { once().0 }
}

/// Does `work` if the model has no errors, after showing its diagnostics.
pub(crate) fn with_model(
    input: &Input,
    solving: &Solving,
    output: Option<&Path>,
    work: impl Fn(&Job<'_>) -> Result<Exit, Failure>,
) -> Exit {
    with_reading(input, output, solving.vary.as_deref(), |reading, started| {
        let elapsed = started.elapsed();
        diagnostics::show(&reading.diagnostics, &reading.sources);
        let model =
            reading.model.as_ref().ok_or_else(|| Failure::Shown(worst(&reading.diagnostics)))?;
        let appetite = match (model.kind(), model.needs_program(&solving.query())) {
            (Kind::Program, _) => Appetite::Program,
            (_, true) => Appetite::Restated,
            (_, false) => Appetite::Engine,
        };
        ensure_room(model, appetite)?;
        work(&Job { model, sources: &reading.sources, input, solving, reading: elapsed, started })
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
        Err(Failure::Write(error)) => {
            Diagnostic::error("npl::file::unwritable", format!("cannot write the result: {error}"))
                .hint("check the path, its permissions and the space left")
        }
        Err(Failure::Refused(error)) => *error,
    };
    diagnostics::show([&error], sources);
    Exit::from(&error)
}

impl Job<'_> {
    /// Follows the work, and stops it at the time limit.
    pub(crate) fn progress(&self) -> Progress {
        Progress::new(self.solving.time_limit.and_then(|limit| self.started.checked_add(limit)))
    }

    /// The model as it is with another value for a `let`; `None` if it has no such `let`, or is wrong so.
    pub(crate) fn with_let(&self, name: &str, value: &Exact) -> Option<Model> {
        let (mut options, file) = (self.input.options(), self.sources.files().first()?);
        options.set.push((name.to_owned(), value.to_formula()));
        npl_dsl::read_from(file.name(), file.text().as_bytes(), &options).model
    }

    /// The options that decide the answer, for `npl verify`. Values are formulas, so that none is rounded.
    fn asked(&self) -> Vec<(&'static str, Datum<'static>)> {
        let query = self.solving.query();
        let at = |at| match at {
            At::Value(value) => value.to_formula(),
            end => if end == At::Min { "min" } else { "max" }.to_owned(),
        };
        let vary = |Vary { name, from, to }| {
            let ends = [("from", from), ("to", to)]
                .into_iter()
                .filter_map(|(key, end)| Some((key.to_owned(), end?.to_formula())));
            [("name".to_owned(), name)].into_iter().chain(ends).collect()
        };
        // Of two values for one name, the later holds.
        let set: BTreeMap<_, _> = self.input.set.iter().cloned().collect();
        let options: [(_, Vec<(String, String)>); 4] = [
            ("at", query.at.into_iter().map(|(name, value)| (name, at(value))).collect()),
            (
                "supply",
                query
                    .supply
                    .into_iter()
                    .map(|(node, output)| (node, output.to_formula()))
                    .collect(),
            ),
            ("set", set.into_iter().collect()),
            ("vary", query.vary.map(vary).unwrap_or_default()),
        ];
        let given = options.into_iter().filter(|(_, pairs)| !pairs.is_empty());
        given
            .map(|(option, pairs)| {
                (option, Datum::record(pairs.into_iter().map(|(name, value)| (name, value.into()))))
            })
            .collect()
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
        if !outcome.notes.is_empty() {
            json.field(
                "notes",
                outcome.notes.iter().map(|note| note.message.as_str()).collect::<Datum<'_>>(),
            )?;
        }
        let asked = self.asked();
        if !asked.is_empty() {
            json.field("asked", Datum::record(asked))?;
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
