//! Reads MPS files, in fixed columns or free.

mod fields;
mod reader;
mod row;
pub(super) mod values;

use self::fields::Layout;
use self::reader::Reader;
use crate::base::{Excerpt, Report};
use crate::model::program::Program;

/// Whether the first line that is no comment opens an MPS file.
pub(super) fn recognises(text: &str) -> bool {
    let opening = text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('*'));
    let word = opening.and_then(|line| line.split_whitespace().next());
    matches!(word, Some("NAME" | "ROWS" | "OBJSENSE"))
        && text.lines().any(|line| line.trim() == "ROWS")
}

/// The program and its name; incomplete if an error was reported.
pub(super) fn read(text: Excerpt<'_>, report: &mut Report) -> (Program, Option<String>) {
    // Only a name with a space in it needs the columns, and read freely it is an error.
    let mut reader = Reader::read(text, Layout::Free);
    let errors = reader.errors();
    if errors > 0 && fields::keeps_columns(text) {
        // Two readings of a large file would not fit in memory together.
        drop(reader);
        let is_fixed = Reader::read(text, Layout::Fixed).errors() < errors;
        reader = Reader::read(text, if is_fixed { Layout::Fixed } else { Layout::Free });
    }
    reader.finish(report)
}
