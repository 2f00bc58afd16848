//! Puts names into a model's text, with the brackets and quotes that each place needs.

use super::Draft;
use super::token::Spelling;
use crate::base::{Excerpt, Span};
use crate::language::syntax::{quoted, quoted_length};
use crate::model::program::in_formula;

/// Whether to put a name in quotes even where its characters do not call for them: it may be a keyword.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quotes {
    IfNeeded,
    Always,
}

impl Spelling {
    pub(super) fn of(self, name: &str, quotes: Quotes) -> String {
        match (self, quotes) {
            (Self::Operand, _) => in_formula(name),
            (Self::Quoted, _) | (Self::Link, Quotes::Always) => quoted(name),
            (Self::Plain | Self::Link, _) => name.to_owned(),
        }
    }
}

impl Draft {
    /// The edits that write `name` at some places of one line, which ascend. A cell gets one edit for all its places.
    pub(super) fn rewrite(
        &self,
        places: &[(Span, Spelling)],
        name: &str,
        quotes: Quotes,
    ) -> Vec<(Span, String)> {
        let Some(&(first, _)) = places.first() else { return Vec::new() };
        let Some(ruling) = self.ruling(first.start as usize) else {
            return places.iter().map(|&(span, it)| (span, it.of(name, quotes))).collect();
        };
        let (mut edits, mut rest) = (Vec::new(), places);
        let pieces = ruling.pieces(self.text().line_at(first.start as usize));
        for piece in pieces.into_iter().map(Excerpt::trim) {
            let count = rest.partition_point(|(span, _)| span.start < piece.span.end);
            let inside = rest.split_off(..count).unwrap_or_default();
            if inside.is_empty() {
                continue;
            }
            let is_quoted = quoted_length(piece.text) == Some(piece.text.len());
            let written = inside.iter().map(|&(span, spelling)| {
                let text = spelling.of(name, quotes);
                (span, if is_quoted { text.replace('"', "\"\"") } else { text })
            });
            let text = spliced(piece, written);
            let is_forced = quotes == Quotes::Always && inside[0].1 == Spelling::Plain;
            let is_bare = is_quoted || !is_forced && !ruling.needs_quotes(&text);
            edits.push((piece.span, if is_bare { text } else { quoted(&text) }));
        }
        edits
    }
}

/// A text with ascending edits applied. One that does not lie on its characters is left out.
pub(super) fn spliced(old: Excerpt<'_>, edits: impl Iterator<Item = (Span, String)>) -> String {
    let (mut new, mut done) = (String::new(), 0);
    for (span, text) in edits {
        let [start, end] =
            [span.start, span.end].map(|at| at.saturating_sub(old.span.start) as usize);
        if let Some(kept) = old.text.get(done..start).filter(|_| old.text.is_char_boundary(end)) {
            new.extend([kept, &text]);
            done = end;
        }
    }
    new + &old.text[done..]
}
