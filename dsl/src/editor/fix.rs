//! A diagnostic's "did you mean", as an edit.

use super::Draft;
use super::cursor::Site;
use super::rewrite::Quotes;
use super::token::Spelling;
use crate::base::{Diagnostic, Span};
use crate::language::syntax::is_quote;

/// The edit that takes a diagnostic's suggestion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// The name that was suggested.
    pub name: String,
    /// What to replace, in the model's own text.
    pub span: Span,
    /// What to write there, with any brackets and quotes.
    pub text: String,
}

impl Draft {
    /// The edit for one of this draft's diagnostics, if it asks "did you mean" of the model's own text.
    #[must_use]
    pub fn fix(&self, diagnostic: &Diagnostic) -> Option<Fix> {
        let (suggestion, label) = (diagnostic.suggestion()?, diagnostic.labels.first()?.span);
        let (_, label_bytes) = self.reading.sources.locate(label).filter(|_| self.is_own(label))?;
        let label =
            self.text().text.get(label_bytes.clone()).map(|_| self.text().part(label_bytes))?.span;
        let mut span = match &suggestion.written {
            Some(written) => self.word_near(label, written)?,
            None => label,
        };
        let (before, after) =
            (&self.text().text[..span.start as usize], &self.text().text[span.end as usize..]);
        let mut spelling = Spelling::Plain;
        if suggestion.is_operand {
            spelling = Spelling::Operand;
            if let Some((before, after)) =
                before.trim_end().strip_suffix('[').zip(after.trim_start().strip_prefix(']'))
            {
                span = self.text().part(before.len()..self.text().text.len() - after.len()).span;
            }
        } else if matches!(self.site(span.start as usize)?, Site::TableName)
            && suggestion.name.contains(char::is_whitespace)
            && !before.trim_end().ends_with(is_quote)
        {
            // The name of a sheet.
            spelling = Spelling::Quoted;
        }
        let (span, text) =
            self.rewrite(&[(span, spelling)], &suggestion.name, Quotes::IfNeeded).pop()?;
        Some(Fix { name: suggestion.name.clone(), span, text })
    }

    /// Where a word is written in a label, or else nearest to it in its line: a label
    /// is a few bytes off in a cell whose quotes or units of time were taken out.
    fn word_near(&self, label: Span, word: &str) -> Option<Span> {
        let text = self.text();
        let [first, last] = [label.start, label.end].map(|at| text.line_at(at as usize).span);
        let lines = text.part(first.to(last).range());
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        // A link's type may follow a name without a space.
        let is_whole = |span: &Span| {
            *span == label
                || !text.text[..span.start as usize].ends_with(is_letter)
                    && !text.text[span.end as usize..].starts_with(is_letter)
        };
        let found =
            lines.text.match_indices(word).map(|(at, _)| lines.span.part(at..at + word.len()));
        found
            .filter(is_whole)
            .min_by_key(|span| (label.to(*span) != label, span.end.abs_diff(label.end)))
    }
}
