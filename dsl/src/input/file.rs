//! Reads a file's bytes, within the size limit, and enters its text among the sources.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::decode::decode;
use crate::diagnostic::{Diagnostic, Report};
use crate::limits::FILE_BYTES;
use crate::source::{SourceFile, Sources};

fn too_large(name: &str) -> Diagnostic {
    Diagnostic::error("npl::limit::file_size", format!("{name} is too large"))
        .hint(format!("a file may have {} MiB", FILE_BYTES >> 20))
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::error(
        "npl::file::unreadable",
        format!("cannot read {name}: {error}"),
    )
    .hint("check the path and its permissions")
}

pub(super) fn read_path(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > FILE_BYTES {
        return Err(too_large(&name));
    }
    read_stream(&name, file, size as usize)
}

pub(super) fn read_stream(
    name: &str,
    stream: impl Read,
    expected: usize,
) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::with_capacity(expected + 1);
    stream
        .take(FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(name, &error))?;
    if bytes.len() as u64 > FILE_BYTES {
        Err(too_large(name))
    } else {
        Ok(bytes)
    }
}

/// Decodes a text file and adds it to the sources.
pub(super) fn enter(
    name: &str,
    bytes: Vec<u8>,
    sources: &mut Sources,
    report: &mut Report,
) -> Result<SourceFile, Diagnostic> {
    let decoded = decode(bytes);
    if decoded.text.contains('\0') {
        let error = Diagnostic::error("npl::file::not_text", format!("{name} is not a text file"));
        return Err(error.hint(
            "npl reads .npl models, DIMACS, MPS and PSPLIB files, CSV tables and workbooks",
        ));
    }
    let file = sources
        .add(name.to_owned(), decoded.text)
        .ok_or_else(|| too_large(name))?;
    if let (Some(encoding), Some((at, c))) = (
        decoded.guessed,
        decoded
            .guessed
            .and_then(|_| file.text().char_indices().find(|(_, c)| !c.is_ascii())),
    ) {
        let warning = Diagnostic::warning(
            "npl::file::encoding",
            format!("{name} is not UTF-8, and was read as {}", encoding.name()),
        );
        let span = file.whole().part(at..at + c.len_utf8()).span;
        report.push(
            warning
                .label(span, "is this the right letter?")
                .hint("if not, save the file as UTF-8"),
        );
    }
    Ok(file)
}
