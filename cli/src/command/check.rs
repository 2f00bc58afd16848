//! `npl check`: every error and warning, without solving.

use std::io::{self, Write};

use npl_dsl::{Diagnostic, Label, Model, Reading, Severity, Sources};

use crate::arguments::{Format, Inspection};
use crate::diagnostics;
use crate::exit::{Exit, usage};
use crate::job::{with_reading, worst};
use crate::output::{Csv, Datum, Json, Listing, safe, write_to};

pub(crate) fn run(Inspection { input, output }: &Inspection) -> Exit {
    with_reading(input, output.path.as_deref(), None, |reading, _| {
        write_to(output.path.as_deref(), |out| match output.format {
            Format::Table => Ok(summary(out, reading)?),
            Format::Json => Ok(json(out, reading)?),
            Format::Csv => Ok(Csv::listing(out, listing(reading, false))?),
            Format::Svg => Err(usage("`check` draws no picture", "`npl curve --format svg` does")),
        })?;
        Ok(worst(&reading.diagnostics))
    })
}

fn counted(count: usize, plural: &str) -> String {
    let singular = match plural {
        "activities" => "activity",
        "branches" => "branch",
        _ => plural.trim_end_matches('s'),
    };
    format!("{count} {}", if count == 1 { singular } else { plural })
}

/// How many of each thing the model has.
pub(crate) fn description(model: &Model) -> String {
    let counts: Vec<_> =
        model.counts().into_iter().map(|(plural, count)| counted(count, plural)).collect();
    counts.join(", ")
}

fn summary(out: &mut dyn Write, reading: &Reading) -> io::Result<()> {
    diagnostics::show(&reading.diagnostics, &reading.sources);
    let count = |severity, plural| {
        counted(
            reading.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count(),
            plural,
        )
    };
    let findings =
        format!("{}, {}", count(Severity::Error, "errors"), count(Severity::Warning, "warnings"));
    let Some(model) = &reading.model else {
        return writeln!(out, "{findings}");
    };
    let title = model.title().map(|title| format!(" \"{}\"", safe(title))).unwrap_or_default();
    writeln!(out, "{}{title}: {}; {findings}", model.kind(), description(model))
}

fn json(out: &mut dyn Write, reading: &Reading) -> io::Result<()> {
    let mut json = Json::open(out)?;
    json.field("kind", reading.model.as_ref().map(|model| model.kind().keyword()))?;
    json.field("valid", reading.model.is_some())?;
    json.listing("diagnostics", listing(reading, true))?;
    json.close()
}

fn listing(reading: &Reading, with_labels: bool) -> Listing<'_> {
    let lines = Lines::of(&reading.sources);
    let row = move |diagnostic: &'_ Diagnostic| {
        let severity = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "note",
        };
        let main = diagnostic.labels.first().map(|label| lines.place(label)).unwrap_or_default();
        let place =
            (0..3).map(|index| main.get(index).map_or(Datum::Nothing, |(_, datum)| datum.clone()));
        let facts = [
            severity.into(),
            diagnostic.code.into(),
            diagnostic.message.clone().into(),
            diagnostic.hint.clone().into(),
        ];
        let labels = with_labels.then(|| {
            diagnostic.labels.iter().map(|label| Datum::record(lines.place(label))).collect()
        });
        facts.into_iter().chain(place).chain(labels).collect::<Vec<_>>()
    };
    let columns = ["severity", "code", "message", "hint", "file", "line", "column"]
        .into_iter()
        .chain(with_labels.then_some("labels"));
    Listing::new(columns, reading.diagnostics.iter().map(row))
}

/// Finds lines and columns, which count from 1 and in characters.
struct Lines<'a> {
    sources: &'a Sources,
    /// For each file, the offsets of its line ends.
    ends: Vec<Vec<usize>>,
}

impl<'a> Lines<'a> {
    fn of(sources: &'a Sources) -> Self {
        let ends = sources
            .files()
            .iter()
            .map(|file| file.text().match_indices('\n').map(|(at, _)| at).collect());
        Self { sources, ends: ends.collect() }
    }

    fn place(&self, label: &Label) -> Vec<(&'static str, Datum<'a>)> {
        let Some((file, range)) = self.sources.locate(label.span) else {
            return Vec::new();
        };
        let ends = &self.ends
            [self.sources.files().iter().position(|other| std::ptr::eq(other, file)).unwrap_or(0)];
        let [(line, column), (end_line, end_column)] = [range.start, range.end].map(|offset| {
            let line = ends.partition_point(|&end| end < offset);
            let start = line.checked_sub(1).map_or(0, |previous| ends[previous] + 1);
            (
                Datum::count(line as u64 + 1),
                Datum::count(file.text()[start..offset].chars().count() as u64 + 1),
            )
        });
        vec![
            ("file", file.name().into()),
            ("line", line),
            ("column", column),
            ("end_line", end_line),
            ("end_column", end_column),
            ("cell", file.cell_at(range.start).map(|cell| cell.to_string()).into()),
            ("text", label.text.clone().into()),
        ]
    }
}
