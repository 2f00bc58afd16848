//! Cuts a line into its comment and its cells.

use super::Cell;
use crate::base::Excerpt;
use crate::base::limits::COLUMNS;

/// What divides the cells of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Mark(char),
    Spaces,
    /// The table has one column, so a line is a cell.
    Nothing,
}

impl Separator {
    /// The separator that a header row decides.
    pub(super) fn of(header: Excerpt<'_>) -> Self {
        let candidates = ['|', '\t', ';', ','].map(Self::Mark).into_iter().chain([Self::Spaces]);
        candidates
            .into_iter()
            .find(|separator| separator.divides(header.trim()))
            .unwrap_or(Self::Nothing)
    }

    /// The pieces of a line between separators, untrimmed and still quoted.
    /// Past the limit on columns, the rest of the line is one piece.
    pub(super) fn cut(self, line: Excerpt<'_>) -> Vec<Excerpt<'_>> {
        if let Some(mark) = self.plain_mark(line.text) {
            let (mut pieces, mut start) = (Vec::with_capacity(8), 0);
            for piece in line.text.as_bytes().splitn(COLUMNS + 2, |&byte| byte == mark) {
                pieces.push(line.part(start..start + piece.len()));
                start += piece.len() + 1;
            }
            return pieces;
        }
        // `,` `;` and spaces also stand between a function's arguments.
        let brackets_hold = !matches!(self, Self::Mark('|' | '\t'));
        let (mut pieces, mut start, mut at) = (Vec::new(), 0, 0);
        let (mut begun, mut unclosed) = (false, false);
        while let Some(c) = line.text[at..].chars().next().filter(|_| pieces.len() <= COLUMNS) {
            let rest = &line.text[at..];
            let mut length = c.len_utf8();
            if self == Self::Mark(c) || (self == Self::Spaces && c.is_whitespace()) {
                if self != Self::Spaces || at > start {
                    pieces.push(line.part(start..at));
                }
                (start, begun) = (at + length, false);
            } else if !c.is_whitespace() {
                if !begun && is_quote(c) {
                    length = quoted_length(rest).unwrap_or(length);
                } else if brackets_hold && !unclosed && matches!(c, '(' | '[') {
                    let bracketed = bracketed_length(rest);
                    unclosed = bracketed.is_none();
                    length = bracketed.unwrap_or(length);
                }
                begun = true;
            }
            at += length;
        }
        if self != Self::Spaces || start < line.text.len() {
            pieces.push(line.after(start));
        }
        pieces
    }

    /// Whether a line has more than one piece.
    pub(super) fn divides(self, line: Excerpt<'_>) -> bool {
        match self.plain_mark(line.text) {
            Some(mark) => line.text.as_bytes().contains(&mark),
            None => self.cut(line).len() > 1,
        }
    }

    /// The mark, if the line has nothing that could hold one: most rows have no quotes and no brackets.
    fn plain_mark(self, line: &str) -> Option<u8> {
        /// The first byte of each typographic quote in UTF-8.
        const TYPOGRAPHIC: u8 = 0xe2;
        let Self::Mark(mark) = self else { return None };
        let may_hold = |byte| matches!(byte, b'"' | b'(' | b'[' | TYPOGRAPHIC);
        // With no early end, the loop becomes vector instructions.
        let is_plain = !line.bytes().fold(false, |found, byte| found | may_hold(byte));
        u8::try_from(mark).ok().filter(|_| is_plain)
    }

    /// The cell in one piece.
    pub(super) fn cell(self, piece: Excerpt<'_>) -> Cell {
        let piece = piece.trim();
        if self == Self::Spaces && piece.text == "-" {
            return Cell { text: "".into(), span: piece.span };
        }
        unquote(piece)
    }
}

pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„')
}

/// The length of the quoted text that `text` starts with, in which `""` is a quote.
pub(crate) fn quoted_length(text: &str) -> Option<usize> {
    if !text.starts_with(is_quote) {
        return None;
    }
    let mut chars = text.char_indices().skip(1).peekable();
    while let Some((at, c)) = chars.next() {
        if is_quote(c) && (c != '"' || chars.next_if(|&(_, next)| next == '"').is_none()) {
            return Some(at + c.len_utf8());
        }
    }
    None
}

/// The length of the bracketed text that `text` starts with.
fn bracketed_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closing = text.bytes().position(|byte| {
        depth += i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'));
        depth == 0
    });
    closing.map(|at| at + 1)
}

/// A text in quotes, which [`unquote`] reads back.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// The text inside the quotes if the whole is quoted, else the whole.
pub(crate) fn unquote(piece: Excerpt<'_>) -> Cell {
    let mut chars = piece.text.chars();
    match (chars.next(), chars.next_back()) {
        (Some(open), Some(close))
            if is_quote(open) && quoted_length(piece.text) == Some(piece.text.len()) =>
        {
            let inside = piece.part(open.len_utf8()..piece.text.len() - close.len_utf8()).trim();
            Cell { text: inside.text.replace("\"\"", "\"").into(), span: inside.span }
        }
        _ => piece.into(),
    }
}

/// Where the line's comment starts: at a `#` that opens the line or stands before a space.
pub(crate) fn comment_start(line: &str) -> Option<usize> {
    let first = line.find('#')?;
    if line[..first].trim().is_empty() {
        return Some(first);
    }
    let (mut at, mut may_open) = (0, true);
    while let Some(c) = line[at..].chars().next() {
        if c == '#' && line[at + 1..].chars().next().is_none_or(char::is_whitespace) {
            return Some(at);
        }
        let quoted = (may_open && is_quote(c)).then(|| quoted_length(&line[at..])).flatten();
        at += quoted.unwrap_or(c.len_utf8());
        may_open = c.is_whitespace() || matches!(c, '|' | ';' | ',');
    }
    None
}
