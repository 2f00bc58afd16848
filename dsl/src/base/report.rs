//! Gathers the diagnostics of one reading.

use std::collections::{HashMap, HashSet};

use super::limits::DIAGNOSTICS;
use super::{Diagnostic, DiagnosticCode, Severity, Span, Text};

/// The diagnostics so far, each once.
#[derive(Debug, Default)]
pub(crate) struct Report {
    kept: Vec<Diagnostic>,
    seen: HashSet<(DiagnosticCode, String, Vec<Span>)>,
    /// The hints that some of `kept` take if there is an error.
    details: Vec<(usize, Text)>,
    errors: usize,
    dropped: usize,
}

impl Report {
    /// Adds a diagnostic, unless it is there already: a column's formula fails alike in every row.
    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        let spans = diagnostic.labels.iter().map(|label| label.span).collect();
        let key = (diagnostic.typed_code(), diagnostic.message.clone(), spans);
        let is_error = diagnostic.severity == Severity::Error;
        if self.seen.contains(&key) {
            return;
        }
        self.errors += usize::from(is_error);
        // Warnings must not crowd out the errors that follow them.
        if self.kept.len() < DIAGNOSTICS || (is_error && self.errors <= DIAGNOSTICS) {
            self.seen.insert(key);
            self.kept.push(diagnostic);
        } else {
            self.dropped += 1;
        }
    }

    /// Adds a note, with a longer hint that it takes if the reading fails.
    pub(crate) fn push_with_detail(&mut self, note: Diagnostic, detail: Text) {
        let at = self.kept.len();
        self.push(note);
        self.details.extend((at < self.kept.len()).then_some((at, detail)));
    }

    /// The first error of one of these kinds.
    pub(crate) fn error_of(&mut self, codes: &[DiagnosticCode]) -> Option<&mut Diagnostic> {
        self.kept
            .iter_mut()
            .find(|it| it.severity == Severity::Error && codes.contains(&it.typed_code()))
    }

    /// Keeps only the first of many errors or warnings of one kind: in a table file, one cause may spoil every row.
    pub(crate) fn abridge(&mut self) {
        const FEW: usize = 3;
        self.add_details();
        let kind = |it: &Diagnostic| (it.typed_code(), it.severity == Severity::Error);
        let mut counts = HashMap::<_, [usize; 2]>::new();
        let is_finding = |it: &&Diagnostic| it.severity != Severity::Note;
        self.kept
            .iter()
            .filter(is_finding)
            .for_each(|it| counts.entry(kind(it)).or_default()[0] += 1);
        self.kept.retain_mut(|finding| {
            let Some([all, seen]) = counts.get_mut(&kind(finding)).filter(|it| it[0] > FEW) else {
                return true;
            };
            *seen += usize::from(finding.severity != Severity::Note);
            if let (1, Some(label)) = (*seen, finding.labels.first_mut()) {
                label.text += &format!(" (and {} more of this kind)", *all - 1);
            }
            *seen <= 1 || finding.severity == Severity::Note
        });
    }

    fn add_details(&mut self) {
        for (at, detail) in
            std::mem::take(&mut self.details).into_iter().filter(|_| self.errors > 0)
        {
            self.kept[at] = self.kept[at].clone().hint(detail);
        }
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether so much is wrong that looking for suggestions would only waste time.
    pub(crate) fn is_crowded(&self) -> bool {
        self.errors > DIAGNOSTICS / 10
    }

    /// Whether so much is wrong that reading on would only waste time.
    pub(crate) fn is_hopeless(&self) -> bool {
        self.errors > 10 * DIAGNOSTICS
    }

    /// The diagnostics in the order of their places.
    pub(crate) fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.add_details();
        self.kept.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span.start));
        if self.dropped > 0 {
            let message = format!("{} more findings are not listed", self.dropped);
            let note = DiagnosticCode::LimitDiagnostics.note(message);
            self.kept.push(note.hint("mend the ones above and run again"));
        }
        self.kept
    }
}
