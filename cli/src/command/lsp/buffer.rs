//! The text of an open document, kept by line so that an edit costs no more than its own length.

use gen_lsp_types::{Position, TextDocumentContentChangeEvent as Change};

use super::positions::byte_at;

pub(super) struct Buffer {
    /// Without their ends. There is always one.
    lines: Vec<String>,
    /// What the editor ends them with.
    pub(super) line_end: &'static str,
}

fn lines(text: &str) -> Vec<String> {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r'])).map(str::to_owned).collect()
}

impl Buffer {
    pub(super) fn new(text: &str) -> Self {
        Self { lines: lines(text), line_end: if text.contains("\r\n") { "\r\n" } else { "\n" } }
    }

    /// With `\n` for every line end.
    pub(super) fn text(&self) -> String {
        self.lines.join("\n")
    }

    pub(super) fn apply(&mut self, change: &Change) {
        let change = match change {
            Change::TextDocumentContentChangePartial(change) => change,
            Change::TextDocumentContentChangeWholeDocument(all) => {
                return *self = Self::new(&all.text);
            }
        };
        let (start, end) = (self.place(change.range.start), self.place(change.range.end));
        let ((first, from), (last, to)) = (start.min(end), start.max(end));
        let new = [&self.lines[first][..from], &change.text, &self.lines[last][to..]].concat();
        self.lines.splice(first..=last, lines(&new));
        if change.text.contains("\r\n") {
            self.line_end = "\r\n";
        }
    }

    /// A line and a byte in it.
    fn place(&self, Position { line, character }: Position) -> (usize, usize) {
        match self.lines.get(line as usize) {
            Some(text) => (line as usize, byte_at(text, character)),
            None => (self.lines.len() - 1, self.lines.last().map_or(0, String::len)),
        }
    }
}
