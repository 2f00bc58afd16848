//! Reads the tables that a model takes from files.

use std::path::Path;

use super::request::Request;
use super::{is_named, read_as};
use crate::base::{Diagnostic, DiagnosticCode};
use crate::input::grid::Loader;
use crate::language::schema::{Kind, OPTIONS};
use crate::language::syntax::{Document, Table};

/// Fills each table that a model takes from a file. Says whether all could be read.
pub(in crate::input) fn fetch(
    document: &mut Document,
    model: &Path,
    read: &dyn Fn(&Path) -> Result<Vec<u8>, Diagnostic>,
    loader: &mut Loader<'_>,
) -> bool {
    let mut is_whole = true;
    for index in 0..document.tables.len() {
        let table = &document.tables[index];
        let Some(outside) = &table.outside else {
            continue;
        };
        let path = model.parent().unwrap_or(Path::new("")).join(&*outside.path.text);
        loader.sources.paths.push(path.clone());
        let request = Request::of_model(table.span, outside);
        let found = read(&path)
            .and_then(|bytes| loader.content(path.display().to_string(), bytes))
            .and_then(|content| request.load(content, loader))
            .and_then(|mut grids| {
                if grids.iter().any(|grid| is_named(grid, table.schema)) {
                    grids.retain(|grid| is_named(grid, table.schema));
                }
                read_as(grids, table.schema, &request, loader.report)
            });
        let found = found.unwrap_or_else(|error| {
            loader.report.push(if error.labels.is_empty() {
                error.label(outside.path.span, "named here")
            } else {
                error
            });
            None
        });
        is_whole &= found.is_some();
        // A list may give two tables: the one asked for, and the other unless the model has it.
        let asked = table.schema.name;
        for table in found.unwrap_or_default() {
            match document.tables.iter().position(|other| is_in_place_of(other, &table)) {
                Some(at) if table.schema.name == asked => document.tables[at] = table,
                Some(at) if table.schema.name == OPTIONS.name => {
                    let error =
                        DiagnosticCode::SyntaxRepeated.error("a model has only one `options`");
                    let error = error
                        .label(table.span, "these have modes")
                        .label(document.tables[at].span, "and here");
                    loader.report.push(error.hint("keep the modes in one place"));
                }
                Some(_) => {}
                None => document.tables.push(table),
            }
        }
    }
    is_whole
}

fn is_in_place_of(a: &Table, b: &Table) -> bool {
    a.schema.name == b.schema.name
        || Kind::Transport.is_main(a.schema) && Kind::Transport.is_main(b.schema)
}
