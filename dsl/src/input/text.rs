//! Reads a text that is no model, such as a saved result, with the limits and encodings of one.

use std::path::Path;

use super::file::{enter, read_path, read_stream};
use crate::base::{Diagnostic, Report, SourceFile, Sources};

/// The text of a file, or with no path of standard input.
pub(crate) fn read_text(path: Option<&Path>) -> Result<SourceFile, Diagnostic> {
    let name = path.map_or("standard input".to_owned(), |path| path.display().to_string());
    let bytes = path.map_or_else(|| read_stream(&name, std::io::stdin().lock(), 0), read_path)?;
    Ok(enter(&name, bytes, &mut Sources::default(), &mut Report::default())?.0)
}
