//! Names the files of planning programs and encrypted workbooks, with the steps that give a table in their place.

use std::path::Path;

use crate::base::{Diagnostic, DiagnosticCode};

/// How far into a text its root element or its first record is looked for.
const OPENING: usize = 2000;

const PROJECT: &str = "in Project, choose File > Save As > CSV, and map the task fields ID, Name, Duration, \
                       Predecessors and Outline Level, with headers";
const PRIMAVERA: &str = "in P6, show the columns Activity ID, Original Duration and Predecessor Details, copy the \
                         activities into a spreadsheet, and write each link as `A1000 FS+2` under `Predecessors`";
const GANTT_PROJECT: &str = "in GanttProject, choose Project > Export > CSV, with the fields ID, Name, Duration, \
                             Predecessors and Outline number";

fn refusal(name: &str, what: &str, steps: &str) -> Diagnostic {
    DiagnosticCode::FileForeign
        .error(format!("{name} is {what}, which npl does not read"))
        .hint(steps)
}

pub(super) fn encrypted(name: &str) -> Diagnostic {
    let error = DiagnosticCode::FileWorkbook.error(format!("{name} is encrypted"));
    error.hint("open it with its password, and save a copy without one")
}

/// Whether a compound file has a stream of this name. Its directory is in UTF-16.
fn has_stream(bytes: &[u8], name: &str) -> bool {
    let wide: Vec<u8> = name.encode_utf16().flat_map(u16::to_le_bytes).collect();
    // Each entry takes 128 bytes and starts with its name.
    bytes.chunks(128).any(|entry| entry.starts_with(&wide))
}

/// Refuses a compound file that holds no plain workbook.
pub(super) fn check_compound(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    let is_mpp = Path::new(name).extension().is_some_and(|it| it.eq_ignore_ascii_case("mpp"));
    if has_stream(bytes, "EncryptedPackage") {
        Err(encrypted(name))
    } else if is_mpp || has_stream(bytes, "TBkndTask") {
        Err(refusal(name, "a Microsoft Project file", PROJECT))
    } else {
        Ok(())
    }
}

/// Refuses a text that a planning program saved in its own format.
pub(super) fn check_text(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(OPENING)]);
    let opening = opening.trim_start_matches(['\u{feff}', ' ', '\r', '\n']);
    let has = |mark: &str| opening.starts_with('<') && opening.contains(mark);
    let (what, steps) = match () {
        () if opening.starts_with("ERMHDR\t") => ("a Primavera XER file", PRIMAVERA),
        () if has("<APIBusinessObjects") => ("a Primavera XML file", PRIMAVERA),
        () if has("schemas.microsoft.com/project") => ("a Microsoft Project XML file", PROJECT),
        () if has("<project ") && (has("<task") || has("gantt")) => {
            ("a GanttProject file", GANTT_PROJECT)
        }
        () => return Ok(()),
    };
    Err(refusal(name, what, steps))
}
