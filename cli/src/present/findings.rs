//! What reading a model found, as a summary or as data with lines and columns.

use std::io::{self, Write};

use npl_dsl::{Diagnostic, Label, Reading, Severity, Sources};

use super::diagnostics::{show, worded};
use super::output::{Datum, Json, Listing, safe};
use super::{Wording, description};

pub(crate) fn summary(out: &mut dyn Write, reading: &Reading) -> io::Result<()> {
    show(&reading.diagnostics, &reading.sources);
    let count = |severity, noun| {
        let count = reading.diagnostics.iter().filter(|found| found.severity == severity).count();
        format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
    };
    let findings =
        format!("{}, {}", count(Severity::Error, "error"), count(Severity::Warning, "warning"));
    let Some(model) = &reading.model else {
        return writeln!(out, "{findings}");
    };
    let title = model.title().map(|title| format!(" \"{}\"", safe(title))).unwrap_or_default();
    writeln!(out, "{}{title}: {}; {findings}", model.kind(), description(model))
}

pub(crate) fn json(out: &mut dyn Write, reading: &Reading) -> io::Result<()> {
    let mut json = Json::open(out)?;
    json.field("kind", reading.model.as_ref().map(|model| model.kind().keyword()))?;
    json.field("valid", reading.model.is_some())?;
    fields(&mut json, &reading.diagnostics, &reading.sources, worded)?;
    json.close()
}

pub(super) fn fields(
    json: &mut Json<'_>,
    diagnostics: &[Diagnostic],
    sources: &Sources,
    worded: Wording,
) -> io::Result<()> {
    json.listing("diagnostics", listing(diagnostics, sources, worded, true))
}

pub(crate) fn csv(reading: &Reading) -> Listing<'_> {
    listing(&reading.diagnostics, &reading.sources, worded, false)
}

pub(super) fn listing<'a>(
    diagnostics: &'a [Diagnostic],
    sources: &'a Sources,
    worded: Wording,
    with_labels: bool,
) -> Listing<'a> {
    let lines = Lines::of(sources);
    let row = move |diagnostic: &'_ Diagnostic| {
        let diagnostic = worded(diagnostic);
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
            diagnostic.message.into(),
            diagnostic.hint.into(),
        ];
        let labels = with_labels.then(|| {
            diagnostic.labels.iter().map(|label| Datum::record(lines.place(label))).collect()
        });
        facts.into_iter().chain(place).chain(labels).collect::<Vec<_>>()
    };
    let columns = ["severity", "code", "message", "hint", "file", "line", "column"]
        .into_iter()
        .chain(with_labels.then_some("labels"));
    Listing::new(columns, diagnostics.iter().map(row))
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
