//! A snapshot's diagnostics, in the protocol's form and by file.

use std::collections::{BTreeMap, HashMap};

use gen_lsp_types::{self as lsp, DiagnosticSeverity, Uri};
use npl_dsl::{Diagnostic, Severity, Span, Status};

use super::snapshot::{Snapshot, TIME_LIMIT};
use crate::present::diagnostics::worded;

pub(super) type ByFile = HashMap<Uri, Vec<lsp::Diagnostic>>;

/// Those of reading, and of solving if that has ended. The model's own file has an entry even if it is empty.
pub(super) fn by_file(snapshot: &Snapshot) -> ByFile {
    let mut files = ByFile::from([(snapshot.uri.clone(), Vec::new())]);
    let mut of_tables = BTreeMap::<Span, Vec<_>>::new();
    for diagnostic in snapshot.draft.reading().diagnostics.iter().chain(&of_solving(snapshot)) {
        let (uri, converted) = convert(snapshot, diagnostic);
        let import = diagnostic.labels.first().and_then(|it| snapshot.draft.import_of(it.span));
        if let Some((named, _)) = import.filter(|_| uri != snapshot.uri) {
            of_tables.entry(named).or_default().push((
                diagnostic.severity,
                uri.clone(),
                converted.clone(),
            ));
        }
        files.entry(uri).or_default().push(converted);
    }
    let summaries =
        of_tables.into_iter().filter_map(|(named, all)| summary(snapshot.range(named), all));
    files.entry(snapshot.uri.clone()).or_default().extend(summaries);
    files
}

/// A model without an optimum is not faulty, so the reason is a warning.
fn of_solving(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let is_checked = snapshot.draft.reading().model.is_some();
    let (reason, notes, status) = match snapshot.solved.get().filter(|_| is_checked) {
        None => return Vec::new(),
        Some(Err(error)) => (Some(error), &[][..], None),
        Some(Ok(it)) => {
            (it.outcome.reason.as_ref(), &it.outcome.notes[..], Some(it.outcome.status))
        }
    };
    let reason = reason.cloned().map(|mut reason| {
        reason.severity = Severity::Warning;
        if status == Some(Status::Stopped) {
            reason.severity = Severity::Note;
            let seconds = TIME_LIMIT.as_secs();
            reason = reason
                .hint(format!("the editor solves for {seconds} seconds at most; use `npl solve`"));
        }
        reason
    });
    reason.into_iter().chain(notes.iter().cloned()).collect()
}

/// A diagnostic with the file that it is shown in. One with no place is shown on the first line that says something.
pub(super) fn convert(snapshot: &Snapshot, diagnostic: &Diagnostic) -> (Uri, lsp::Diagnostic) {
    let Diagnostic { severity, code, mut message, labels, hint, .. } = worded(diagnostic);
    let in_cell = |span, text: &str| {
        snapshot.cell(span).map_or(text.to_owned(), |cell| format!("{cell}: {text}"))
    };
    let lsp::Location { uri, range } = match labels.first() {
        Some(label) => {
            message = in_cell(label.span, &message);
            if !matches!(&*label.text, "" | "here") {
                message += &format!(" ({})", label.text);
            }
            snapshot.location(label.span)
        }
        None => {
            let lines = snapshot.lines(0);
            let says_something =
                |&line: &u32| lines.line(line).trim_start().starts_with(|c| c != '#');
            let line = (0..lines.starts.len() as u32).find(says_something).unwrap_or(0);
            lsp::Location { uri: snapshot.uri.clone(), range: lines.range(lines.bytes(line)) }
        }
    };
    message.extend(hint.map(|hint| format!("\n{hint}")));
    let related = labels.iter().skip(1).map(|label| lsp::DiagnosticRelatedInformation {
        location: snapshot.location(label.span),
        message: in_cell(label.span, &label.text),
    });
    let converted = lsp::Diagnostic {
        range,
        severity: Some(match severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
            _ => DiagnosticSeverity::Information,
        }),
        code: Some(code.to_owned().into()),
        source: Some("npl".to_owned()),
        message: message.into(),
        related_information: (labels.len() > 1).then(|| related.collect()),
        ..lsp::Diagnostic::default()
    };
    (uri, converted)
}

/// The gravest finding of a table file, where the model names that file: the file itself may not be open.
fn summary(
    named: lsp::Range,
    all: Vec<(Severity, Uri, lsp::Diagnostic)>,
) -> Option<lsp::Diagnostic> {
    let more = match all.len() - 1 {
        0 => String::new(),
        more => format!(", and {more} more in that file"),
    };
    let gravity = |severity| (severity != Severity::Error, severity != Severity::Warning);
    let (_, uri, first) = all.into_iter().min_by_key(|it| gravity(it.0))?;
    let lsp::Message::String(message) = &first.message else { return None };
    let location = lsp::Location { uri, range: first.range };
    Some(lsp::Diagnostic {
        range: named,
        message: format!("line {}{more}: {message}", first.range.start.line + 1).into(),
        related_information: Some(vec![lsp::DiagnosticRelatedInformation {
            location,
            message: "here".to_owned(),
        }]),
        ..first
    })
}
