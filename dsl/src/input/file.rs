//! Reads a file's bytes, within the size limit, and enters its text among the sources.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use flate2::read::MultiGzDecoder;

use super::decode::{Saved, decode};
use crate::base::limits::{FILE_BYTES, LINES, TEXT_BYTES};
use crate::base::{Control, Diagnostic, DiagnosticCode, Report, SourceFile, Sources, text};

pub(super) fn too_large(name: &str) -> Diagnostic {
    DiagnosticCode::LimitFileSize.error(format!("{name} is too large"))
        .hint(format!("a file may have {} MiB and {LINES} lines; a .npl model, a table or a file that is not UTF-8, {} MiB", FILE_BYTES >> 20, TEXT_BYTES >> 20))
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    DiagnosticCode::FileUnreadable
        .error(format!("cannot read {name}: {error}"))
        .hint("check the path and its permissions")
}

pub(crate) fn read_path(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > FILE_BYTES {
        return Err(too_large(&name));
    }
    read_stream(&name, file, size as usize)
}

pub(crate) fn read_stream(
    name: &str,
    stream: impl Read,
    expected: usize,
) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::with_capacity(expected + 1);
    stream
        .take(FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(name, &error))?;
    if bytes.len() as u64 > FILE_BYTES { Err(too_large(name)) } else { Ok(bytes) }
}

/// The content of a gzip file, within the size limit; any other bytes as they are.
pub(super) fn unpacked(name: &str, bytes: Vec<u8>) -> Result<Vec<u8>, Diagnostic> {
    const GZIP: [u8; 2] = [0x1f, 0x8b];
    if !bytes.starts_with(&GZIP) {
        return Ok(bytes);
    }
    read_stream(name, MultiGzDecoder::new(&bytes[..]), 0).map_err(|error| {
        match error.typed_code() {
            DiagnosticCode::FileUnreadable => {
                error.hint("it is a gzip file that is damaged or cut short")
            }
            _ => error,
        }
    })
}

/// Reads a file that a model names. A pipe or a device could block for ever.
pub(super) fn read_regular(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        let error = DiagnosticCode::FileNotRegular
            .error(format!("{} is not a regular file", path.display()));
        return Err(
            error.hint("a table is read from a file, not from a folder, a pipe or a device")
        );
    }
    read_path(path)
}

/// Refuses a model or a table file whose cells would not fit in memory.
pub(super) fn check_length(file: &SourceFile) -> Result<(), Diagnostic> {
    if file.text().len() > TEXT_BYTES { Err(too_large(file.name())) } else { Ok(()) }
}

/// Counts in single bytes, which the compiler turns into vector instructions.
fn count_lines(text: &str) -> usize {
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    text.as_bytes().chunks(128).map(|chunk| usize::from(in_chunk(chunk))).sum()
}

/// Decodes a text file and adds it to the sources.
pub(super) fn enter(
    name: &str,
    bytes: Vec<u8>,
    encoding: Option<&'static Encoding>,
    sources: &mut Sources,
    report: &mut Report,
) -> Result<(SourceFile, Saved), Diagnostic> {
    let (text, saved) = decode(bytes, encoding).ok_or_else(|| too_large(name))?;
    if let Some(at) = text.find('\0') {
        let line = 1 + count_lines(&text[..at]);
        let error = DiagnosticCode::FileNotText
            .error(format!("{name} is not a text file: line {line} has a NUL character"));
        return Err(error.hint(
            "npl reads .npl models, DIMACS, MPS, LP and PSPLIB files, CSV tables and workbooks",
        ));
    }
    if text.len() > LINES && count_lines(&text) > LINES {
        return Err(too_large(name));
    }
    let file = sources.add(name.to_owned(), text).ok_or_else(|| too_large(name))?;
    if let Some((at, c)) =
        saved.first_guess.and_then(|at| Some((at, file.text().get(at..)?.chars().next()?)))
    {
        let read_as = if saved.encoding == UTF_8 {
            "UTF-8 with stray bytes of windows-1252"
        } else {
            saved.encoding.name()
        };
        let warning = DiagnosticCode::FileEncoding
            .warning(format!("{name} is not UTF-8, and was read as {read_as}"));
        let span = file.whole().part(at..at + c.len_utf8()).span;
        report.push(warning.label(span, "is this the right letter?").hint(text![
            "if not, name the code page, as in ",
            Control::Encoding.with("windows-1250"),
            ", or save the file as UTF-8"
        ]));
    }
    Ok((file, saved))
}

/// A text that is no model, such as a saved result, with the encodings of one.
pub(crate) fn text_of(name: &str, bytes: Vec<u8>) -> Result<SourceFile, Diagnostic> {
    Ok(enter(name, bytes, None, &mut Sources::default(), &mut Report::default())?.0)
}
