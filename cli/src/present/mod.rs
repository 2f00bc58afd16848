//! Writes answers and diagnostics as tables, JSON, CSV and pictures.

pub(crate) mod answer;
pub(crate) mod curve;
pub(crate) mod diagnostics;
pub(crate) mod findings;
pub(crate) mod map;
pub(crate) mod output;
mod periods;
pub(crate) mod picture;
pub(crate) mod plan;
pub(crate) mod trace;
pub(crate) mod verdict;
pub(crate) mod workbook;

use std::io::{self, Write};
use std::time::Duration;

use npl_dsl::{Diagnostic, Model, Outcome};

use self::diagnostics::worded;
use self::output::{Datum, Json, Listing};

/// What stands around every result.
pub(crate) struct Frame<'a> {
    pub(crate) model: &'a Model,
    /// The options that decide the answer, for `npl verify`.
    pub(crate) asked: Vec<(&'static str, Datum<'static>)>,
    /// How long reading took, if statistics are wanted.
    pub(crate) reading: Option<Duration>,
}

/// A result that is found whole, and then written in one of the forms.
pub(crate) trait Presented {
    fn table(&self, out: &mut dyn Write, model: &Model) -> io::Result<()>;
    /// The fields between `kind` and `status`.
    fn json(&self, json: &mut Json<'_>) -> io::Result<()>;
    fn csv(&self) -> Listing<'_>;

    /// What stands above each of its sheets in a workbook.
    fn summary(&self) -> String {
        String::new()
    }

    fn sheets<'a>(&'a self, _: &'a Model) -> Vec<(&'static str, Listing<'a>)> {
        vec![("Result", self.csv())]
    }
}

impl Frame<'_> {
    pub(crate) fn open_json<'w>(&self, out: &'w mut dyn Write) -> io::Result<Json<'w>> {
        let mut json = Json::open(out)?;
        json.field("kind", self.model.kind().keyword())?;
        Ok(json)
    }

    /// The fields that close every JSON result.
    pub(crate) fn close_json(
        &self,
        mut json: Json<'_>,
        outcome: &Outcome,
        solving: Duration,
    ) -> io::Result<()> {
        outcome_fields(&mut json, outcome, worded)?;
        if !self.asked.is_empty() {
            json.field("asked", Datum::record(self.asked.clone()))?;
        }
        if let Some(reading) = self.reading {
            let stats = [
                ("read_seconds", reading.into()),
                ("solve_seconds", solving.into()),
                ("steps", Datum::count(outcome.steps)),
            ];
            json.field("stats", Datum::record(stats))?;
        }
        json.close()
    }
}

/// Puts the options that a diagnostic mentions in a client's terms.
type Wording = fn(&Diagnostic) -> Diagnostic;

/// The fields that say how solving went.
fn outcome_fields(json: &mut Json<'_>, outcome: &Outcome, worded: Wording) -> io::Result<()> {
    json.field("status", outcome.status.to_string())?;
    json.field("exact", outcome.exact)?;
    if let Some(reason) = &outcome.reason {
        json.field("reason", worded(reason).message)?;
    }
    if !outcome.notes.is_empty() {
        let notes = outcome.notes.iter().map(|note| worded(note).message);
        json.field("notes", notes.collect::<Datum<'_>>())?;
    }
    Ok(())
}

/// How many of each thing the model has.
pub(crate) fn description(model: &Model) -> String {
    model.counts().iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}
