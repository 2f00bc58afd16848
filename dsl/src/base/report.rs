//! Gathers the diagnostics of one reading.

use std::collections::HashSet;

use super::limits::DIAGNOSTICS;
use super::{Diagnostic, DiagnosticCode, Severity, Span};

/// The diagnostics so far, each once.
#[derive(Debug, Default)]
pub(crate) struct Report {
    kept: Vec<Diagnostic>,
    seen: HashSet<(DiagnosticCode, String, Vec<Span>)>,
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
        self.kept.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span.start));
        if self.dropped > 0 {
            let message = format!("{} more findings are not listed", self.dropped);
            let note = DiagnosticCode::LimitDiagnostics.note(message);
            self.kept.push(note.hint("mend the ones above and run again"));
        }
        self.kept
    }
}
