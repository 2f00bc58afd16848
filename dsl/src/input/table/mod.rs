//! Recognises the tables in CSV files and workbooks, and gives them as a model would have written them.

mod fringe;
mod header;
mod list;
mod long_form;
mod matrix;
mod outline;
mod request;
mod roles;
mod shape;
mod sheets;
mod terminals;
mod vocabulary;

use std::path::Path;

use self::request::Request;
use self::shape::Shape;
use self::vocabulary::ROUTES;
use super::grid::{Content, Grid, Loader};
use super::{Options, file};
use crate::base::{Diagnostic, DiagnosticCode, Report, fold, listed};
use crate::language::schema::{ACTIVITIES, BRANCHES, CAPACITIES, COSTS, Kind, Schema};
use crate::language::syntax::{Document, Table};

fn is_named(grid: &Grid, schema: &Schema) -> bool {
    grid.sheet.as_deref().is_some_and(|sheet| fold(sheet) == schema.name)
}

/// The model in a table file that is given by itself. `Ok(None)` if the report has the errors.
pub(super) fn recognise(
    content: Content,
    options: &Options,
    loader: &mut Loader<'_>,
) -> Result<Option<Document>, Diagnostic> {
    let mut request = Request::of_options(options);
    let mut grids = request.load(content, loader)?;
    request.bind_options(options, loader.sources);
    let report = &mut *loader.report;
    let has_sheets_of = |kind: &Kind| {
        let has = |schema| grids.iter().any(|grid| is_named(grid, schema));
        has(&kind.tables()[0]) && kind.tables()[1..].iter().any(has) && request.bindings.is_empty()
    };
    let tables =
        match [Kind::Network, Kind::Transport, Kind::Project].into_iter().find(has_sheets_of) {
            Some(kind) => sheet_by_sheet(kind, &mut grids, &request, report)?,
            None => read(&mut grids, &[&ROUTES, &BRANCHES, &ACTIVITIES, &COSTS], &request, report)?,
        };
    let Some(mut tables) = tables else {
        return Ok(None);
    };
    let (name, span) = (tables[0].schema.name, tables[0].span);
    let kind = Kind::ALL.into_iter().find(|kind| kind.tables()[0].name == name);
    kind.into_iter().for_each(|kind| sheets::report_unread(kind, &tables, &grids, report));
    if name == BRANCHES.name && tables.len() == 1 {
        tables.extend(terminals::at_dead_ends(&tables[0], report)?);
    }
    Ok(kind.map(|kind| Document::of_tables(kind, span, tables)))
}

/// A workbook whose sheets are named after the tables of a model. The other sheets stay in `grids`.
fn sheet_by_sheet(
    kind: Kind,
    grids: &mut Vec<Grid>,
    request: &Request,
    report: &mut Report,
) -> Result<Option<Vec<Table>>, Diagnostic> {
    let mut tables = Vec::new();
    for schema in kind.tables() {
        if let Some(grid) =
            grids.iter().position(|grid| is_named(grid, schema)).map(|at| grids.remove(at))
        {
            let Some(found) = read_as(vec![grid], schema, request, report)? else {
                return Ok(None);
            };
            tables.extend(found.into_iter().take(1));
        }
    }
    Ok(Some(tables))
}

/// Fills each table that a model takes from a file. Says whether all could be read.
pub(super) fn fetch(document: &mut Document, model: &Path, loader: &mut Loader<'_>) -> bool {
    let mut is_whole = true;
    for index in 0..document.tables.len() {
        let table = &document.tables[index];
        let Some(outside) = &table.outside else {
            continue;
        };
        let path = model.parent().unwrap_or(Path::new("")).join(&*outside.path.text);
        loader.sources.paths.push(path.clone());
        let request = Request::of_model(table.span, outside);
        let found = file::read_regular(&path)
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
        // A list of routes gives both matrices: the one asked for, and the other unless the model has it.
        let asked = table.schema.name;
        for table in found.unwrap_or_default() {
            match document.tables.iter().position(|other| other.schema.name == table.schema.name) {
                Some(at) if table.schema.name == asked => document.tables[at] = table,
                Some(_) => {}
                None => document.tables.push(table),
            }
        }
    }
    is_whole
}

fn read_as(
    mut grids: Vec<Grid>,
    schema: &'static Schema,
    request: &Request,
    report: &mut Report,
) -> Result<Option<Vec<Table>>, Diagnostic> {
    let schemas: &[&Schema] = if schema.is_matrix { &[&ROUTES, schema] } else { &[schema] };
    let tables = read(&mut grids, schemas, request, report)?;
    if tables.as_ref().is_some_and(|tables| {
        schema.name == CAPACITIES.name
            && tables.iter().all(|table| table.schema.name != schema.name)
    }) {
        let error = DiagnosticCode::TableMissingColumn
            .error("this list of routes has no `capacity` column");
        return Err(
            error.hint(format!("say which it is, as in {}", request.example("capacity", "HEADER")))
        );
    }
    Ok(tables)
}

/// Reads the one sheet that holds a table of one of these schemas, and takes it out of `grids`.
fn read(
    grids: &mut Vec<Grid>,
    schemas: &[&'static Schema],
    request: &Request,
    report: &mut Report,
) -> Result<Option<Vec<Table>>, Diagnostic> {
    let mut shapes: Vec<Shape> =
        grids.iter().map(|grid| Shape::of(grid, schemas, request)).collect();
    let sure: Vec<&str> = grids
        .iter()
        .zip(&shapes)
        .filter(|(_, shape)| shape.is_sure())
        .filter_map(|(grid, _)| grid.sheet.as_deref())
        .collect();
    if let [first, _, ..] = sure[..] {
        let error = DiagnosticCode::TableSeveralTables
            .error(format!("the sheets {} each hold such a table", listed(&sure)));
        return Err(error.hint(format!(
            "choose one, as in {}",
            request.option("sheet", &format!("\"{first}\""))
        )));
    }
    let best = (0..shapes.len()).rev().max_by_key(|&sheet| shapes[sheet].merit()).unwrap_or(0);
    shapes.swap_remove(best).read(grids.remove(best), request, report)
}
