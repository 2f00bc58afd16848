//! Between the library's byte offsets and the protocol's lines and UTF-16 columns.

use std::ops::Range;

use gen_lsp_types as lsp;

pub(super) fn utf16_length(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}

/// The byte of a line at a column. One beyond the line is at its end, and one inside a character at its start.
pub(super) fn byte_at(line: &str, column: u32) -> usize {
    let mut units = 0;
    let is_past = |&(_, c): &(usize, char)| {
        units += c.len_utf16();
        units > column as usize
    };
    line.char_indices().find(is_past).map_or(line.len(), |(at, _)| at)
}

/// A text whose lines end in `\n`.
#[derive(Clone, Copy)]
pub(super) struct Lines<'a> {
    pub(super) text: &'a str,
    /// What [`line_starts`] gives for it.
    pub(super) starts: &'a [usize],
    /// Whether the editor has a byte-order mark before it, which takes a column.
    pub(super) has_mark: bool,
}

pub(super) fn line_starts(text: &str) -> Vec<usize> {
    [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect()
}

impl<'a> Lines<'a> {
    /// The bytes of a line without its end; the end of the text for one beyond the last.
    pub(super) fn bytes(self, line: u32) -> Range<usize> {
        let start = |line: usize| self.starts.get(line).copied();
        let end = start(line as usize + 1).map_or(self.text.len(), |next| next - 1);
        start(line as usize).unwrap_or(end)..end
    }

    pub(super) fn line(self, line: u32) -> &'a str {
        &self.text[self.bytes(line)]
    }

    pub(super) fn line_of(self, offset: usize) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32 - 1
    }

    fn margin(self, line: u32) -> u32 {
        u32::from(self.has_mark && line == 0)
    }

    pub(super) fn offset(self, lsp::Position { line, character }: lsp::Position) -> usize {
        self.bytes(line).start
            + byte_at(self.line(line), character.saturating_sub(self.margin(line)))
    }

    pub(super) fn position(self, offset: usize) -> lsp::Position {
        let line = self.line_of(offset);
        let character = utf16_length(&self.text[self.bytes(line).start..offset]);
        lsp::Position { line, character: character + self.margin(line) }
    }

    pub(super) fn range(self, bytes: Range<usize>) -> lsp::Range {
        lsp::Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    /// The edits that make `new` of this text, a line at a time, so that the editor's cursor and marks stay in place.
    pub(super) fn edits(self, new: &str, line_end: &str) -> Vec<lsp::TextEdit> {
        // The last line that both have takes all that follows it.
        let count = self.starts.len().min(new.split('\n').count());
        let pairs = self.text.splitn(count, '\n').zip(new.splitn(count, '\n')).zip(self.starts);
        let edit = |((old, new), &start): ((&str, &str), &usize)| {
            let head = shared_length(old.chars(), new.chars());
            let tail = shared_length(old[head..].chars().rev(), new[head..].chars().rev());
            lsp::TextEdit {
                range: self.range(start + head..start + old.len() - tail),
                new_text: new[head..new.len() - tail].replace('\n', line_end),
            }
        };
        pairs.filter(|((old, new), _)| old != new).map(edit).collect()
    }
}

/// How many bytes two sequences of characters start with alike.
fn shared_length(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}
