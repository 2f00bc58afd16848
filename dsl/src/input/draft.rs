//! Reads a model's text for an editor, and keeps as much of its syntax as could be read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Options, Reader, Reading, file};
use crate::language::syntax::{self, Document, Table};
use crate::model::Model;

/// A document on its way to a model.
#[derive(Debug)]
pub(crate) struct Stages {
    /// The tables that name a file, as the model has them: with bindings, and without rows.
    pub(crate) imports: Vec<Table>,
    /// With the tables from files. Each cell of the model's own has the text that was written.
    pub(crate) written: Arc<Document>,
    /// The same rows and columns, with times in one unit. `None` if formulas were not reached.
    pub(crate) converted: Option<Arc<Document>>,
}

/// Reads `text` as a `.npl` model at `path`. The `unsaved` texts stand in for the table files at their paths.
pub(crate) fn read_draft(
    path: &Path,
    text: &str,
    unsaved: &[(PathBuf, String)],
) -> (Reading, Option<Stages>) {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let read = |path: &Path| match unsaved.iter().find(|(own, _)| real(own) == real(path)) {
        Some((_, text)) => Ok(text.clone().into_bytes()),
        None => file::read_regular(path),
    };
    let mut stages = None;
    let reading = Reader::run(path, &Options::default(), |reader| {
        let (name, bytes) = (path.display().to_string(), text.into());
        let (file, _) = file::enter(&name, bytes, None, &mut reader.sources, &mut reader.report)?;
        file::check_length(&file)?;
        let Some(mut document) = syntax::parse(file.whole(), &mut reader.report) else {
            return Ok(None);
        };
        let imports = document.tables.iter().filter(|it| it.outside.is_some()).cloned().collect();
        let is_whole = reader.fetch(&mut document, &read);
        let written = Arc::new(document);
        let mut converted = written.clone();
        let converted = (is_whole && reader.convert(&mut converted).is_some()).then_some(converted);
        stages = Some(Stages { imports, written, converted: converted.clone() });
        Ok(converted.and_then(|document| Model::evaluate(document, None, &mut reader.report)))
    });
    (reading, stages)
}
