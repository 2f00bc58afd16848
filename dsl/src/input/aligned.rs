//! A model file with its tables aligned, saved as the original was.

use std::io::Read;
use std::path::Path;

use super::decode::decode;
use super::{Format, file};
use crate::base::{Control, Diagnostic, DiagnosticCode, Report, Sources, text};
use crate::language::syntax;

/// What came of aligning a model.
#[derive(Debug)]
#[non_exhaustive]
pub struct Aligned {
    /// The new content of the file, unless there is an error among the diagnostics.
    pub bytes: Option<Vec<u8>>,
    /// Whether that differs from the old.
    pub is_changed: bool,
    /// What was found in the syntax. Formulas and table files are not looked at.
    pub diagnostics: Vec<Diagnostic>,
    /// The text that their spans point into.
    pub sources: Sources,
}

/// Aligns the tables of the model in a file, which is left as it is.
#[must_use]
pub fn align_file(path: impl AsRef<Path>) -> Aligned {
    align(path.as_ref(), file::read_regular(path.as_ref()))
}

/// Aligns the tables of a model from a stream or from bytes, as if from a file called `name`.
#[must_use]
pub fn align_from(name: &str, stream: impl Read) -> Aligned {
    align(Path::new(name), file::read_stream(name, stream, 0))
}

fn align(path: &Path, old: Result<Vec<u8>, Diagnostic>) -> Aligned {
    let (mut sources, mut report, mut is_changed) = (Sources::default(), Report::default(), false);
    let name = path.display().to_string();
    let new = old.and_then(|old| {
        let (file, saved) = file::enter(&name, old.clone(), None, &mut sources, &mut report)?;
        if Format::of(path, file.whole()) != Format::Npl {
            let error = DiagnosticCode::FileNotAModel.error(format!("{name} is not a .npl model"));
            return Err(error.hint(text![
                "only models are aligned; ",
                Control::Export,
                " with ",
                Control::Form.with("npl"),
                " makes one"
            ]));
        }
        file::check_length(&file)?;
        let Some(text) = syntax::align(file.whole(), &mut report) else { return Ok(None) };
        let new = saved.encode(&text);
        // A guess at a code page depends on the spaces too, and another guess gives other names.
        if decode(new.clone(), None).is_none_or(|(again, _)| again != text) {
            let message = format!("once aligned, {name} would be read with other letters");
            let error = DiagnosticCode::SyntaxUnalignable.error(message);
            return Err(error.hint("save it as UTF-8 first"));
        }
        is_changed = new != old;
        Ok(Some(new))
    });
    let bytes = new.map_err(|error| report.push(error)).ok().flatten();
    Aligned { bytes, is_changed, diagnostics: report.into_sorted(), sources }
}
