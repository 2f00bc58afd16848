//! Exporting from a build script.

use std::fs;
use std::path::Path;

use super::Exporter;
use crate::base::{Diagnostic, DiagnosticCode, Severity, Sources};
use crate::input::{Options, read_file};

impl Exporter {
    /// For a `build.rs`: exports the model in the file `model` to the file `code`, and
    /// returns the lines to print for Cargo.
    ///
    /// They make Cargo run the script again when the model or one of its tables changes,
    /// show each warning with its file and line, and fail the build on an error.
    ///
    /// ```no_run
    /// use npl_dsl::export::Exporter;
    ///
    /// let code = std::path::Path::new(&std::env::var("OUT_DIR")?).join("water.rs");
    /// print!("{}", Exporter::rust().number("I16F16".parse()?).build("water.npl", code));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use = "Cargo learns of errors only from these lines"]
    pub fn build(&self, model: impl AsRef<Path>, code: impl AsRef<Path>) -> String {
        let (model, path) = (model.as_ref(), code.as_ref());
        let reading = read_file(model, &Options::default());
        let mut findings = reading.diagnostics;
        let written = reading.model.map(|model| {
            let code = self.export(&model)?;
            findings.extend(code.notes);
            fs::write(path, code.text).map_err(|error| {
                DiagnosticCode::FileUnwritable
                    .error(format!("cannot write {}: {error}", path.display()))
            })
        });
        findings.extend(written.and_then(Result::err));

        let tables = reading.sources.paths().iter().map(AsRef::as_ref);
        let watched = [model]
            .into_iter()
            .chain(tables)
            .map(|path| ("rerun-if-changed", path.display().to_string()));
        let told = findings.iter().filter_map(|finding| {
            let key = match finding.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Note => return None,
            };
            let place =
                place(finding, &reading.sources).unwrap_or_else(|| model.display().to_string());
            Some((key, format!("{place}: {finding}")))
        });
        // A line break in a name must not start another instruction.
        watched
            .chain(told)
            .map(|(key, text)| format!("cargo::{key}={}\n", text.replace(char::is_control, " ")))
            .collect()
    }
}

/// The file of a finding, with its line or cell.
fn place(finding: &Diagnostic, sources: &Sources) -> Option<String> {
    let (file, bytes) = sources.locate(finding.labels.first()?.span)?;
    let line = || (file.text()[..bytes.start].matches('\n').count() + 1).to_string();
    Some(format!("{}:{}", file.name(), file.cell_at(bytes.start).unwrap_or_else(line)))
}
