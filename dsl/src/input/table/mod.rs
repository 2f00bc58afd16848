//! Recognises the tables in CSV files and workbooks, and gives them as a model would have written them.
//!
//! Three rules hold throughout. The cells count as evidence beside the headers. Whatever is left out or guessed, and
//! could change the answer, gets a warning. A refusal names one cause, and offers options that may settle it.

mod amounts;
mod bare;
mod block;
mod evidence;
mod extent;
mod fetch;
mod fringe;
mod header;
mod list;
mod long_form;
mod matrix;
mod mix;
mod plan;
mod request;
mod roles;
mod rows;
mod shape;
mod spare;
mod terminals;
mod vocabulary;

pub(super) use self::fetch::fetch;
use self::header::Header;
use self::mix::Mix;
use self::request::{Request, bound};
use self::shape::Shape;
use self::spare::{Spare, Whence};
use self::vocabulary::{ROUTES, meaning};
use super::grid::{Content, Grid, Loader};
use super::{Options, file};
use crate::base::{Control, Diagnostic, DiagnosticCode, Mention, Report, fold, listed, text};
use crate::language::schema::{
    ACTIVITIES, BRANCHES, CAPACITIES, COSTS, Kind, OPTIONS, PROFITS, Schema,
};
use crate::language::syntax::{Document, Table};

/// `Ok(None)` if the report has the errors.
type Found = Result<Option<Vec<Table>>, Diagnostic>;

const KINDS: [Kind; 3] = [Kind::Network, Kind::Transport, Kind::Project];

fn is_named(grid: &Grid, schema: &Schema) -> bool {
    grid.sheet.as_deref().is_some_and(|sheet| fold(sheet) == schema.name)
}

/// The model in a table file that is given by itself, or with further ones. `Ok(None)` if the report has the errors.
pub(super) fn recognise(
    content: Content,
    options: &Options,
    loader: &mut Loader<'_>,
) -> Result<Option<Document>, Diagnostic> {
    let mut request = Request::of_options(options);
    let mut grids = request.load(content, loader)?;
    let mut spares = further_files(options, loader)?;
    request.bind_options(options, loader.sources);
    let report = &mut *loader.report;
    let has_sheets_of = |kind: &Kind| {
        let named = kind.tables().iter().filter(|it| grids.iter().any(|grid| is_named(grid, it)));
        named.clone().any(|schema| kind.is_main(schema))
            && named.count() > 1
            && request.bindings.is_empty()
    };
    let spare_sheets =
        |grids: Vec<Grid>| grids.into_iter().map(|grid| Spare::new(grid, Whence::Sheet));
    let tables = if let Some(kind) = KINDS.into_iter().find(has_sheets_of) {
        let tables = sheet_by_sheet(kind, &mut grids, &request, report)?;
        spares.extend(spare_sheets(grids));
        tables
    } else {
        let (grid, shape) =
            choose(&mut grids, &[&ROUTES, &BRANCHES, &ACTIVITIES, &COSTS], &request)?;
        spares.extend(spare_sheets(grids));
        // A row of profits with no supply makes a matrix a product mix.
        let is_open = |mix: &Mix| {
            request.bindings.is_empty()
                && (!shape.is_sure() || mix.maximize && matches!(shape, Shape::Matrix(..)))
        };
        if let Some(mix) = Mix::find(&grid).filter(is_open) {
            spare::report_unread(Kind::Program, &[], &spares, report);
            return mix.document(report).map(Some);
        }
        assemble(grid, shape, &mut spares, &request, report)?
    };
    Ok(tables.and_then(|tables| {
        let kind = KINDS.into_iter().find(|kind| kind.is_main(tables[0].schema))?;
        spare::report_unread(kind, &tables, &spares, report);
        Some(Document::of_tables(kind, tables[0].span, tables))
    }))
}

/// Every sheet of the files that go with the first.
fn further_files(options: &Options, loader: &mut Loader<'_>) -> Result<Vec<Spare>, Diagnostic> {
    let mut spares = Vec::new();
    for (file, path) in options.with.iter().enumerate() {
        loader.sources.paths.push(path.clone());
        let content = loader.content(path.display().to_string(), file::read_regular(path)?)?;
        for grid in Request::default().load(content, loader)? {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let title =
                grid.sheet.as_ref().map_or(stem.to_string(), |sheet| format!("{stem}, {sheet}"));
            spares.push(Spare { title, file, ..Spare::new(grid, Whence::File) });
        }
    }
    Ok(spares)
}

/// The main table of a model, and what the spare cells add to it.
fn assemble(
    mut grid: Grid,
    shape: Shape,
    spares: &mut Vec<Spare>,
    request: &Request,
    report: &mut Report,
) -> Found {
    let mut tables = match shape {
        Shape::Block(block) => {
            bare::read(*block, &grid, spares, request, report).map_err(|error| {
                let header = Header::find(&grid, &[&BRANCHES], request);
                let lists = header
                    .map(|header| shape::as_branches(&grid, &header, request))
                    .unwrap_or_default();
                if lists.is_empty() { error } else { request.offer(error, lists) }
            })?
        }
        Shape::List(mut header) => {
            spares.extend(spare::cut_off(&mut grid, &mut header, request));
            match read_list(grid, &header, request, report)? {
                Some(mut tables) if header.schema.name != ACTIVITIES.name => {
                    terminals::complete(tables.remove(0), spares, report)?
                }
                tables => tables,
            }
        }
        shape => read(grid, shape, request, report)?,
    };
    if let Some(tables) = tables.as_mut().filter(|tables| tables.len() == 1) {
        if tables[0].schema.is_matrix {
            tables.extend(bare::capacities(spares));
        } else if tables[0].schema.name == ACTIVITIES.name {
            tables.extend(further_options(spares, report)?.into_iter().flatten());
        }
    }
    Ok(tables)
}

/// The `options` of a project, from a further file.
fn further_options(spares: &mut [Spare], report: &mut Report) -> Found {
    let request = Request::default();
    for spare in spares.iter_mut().filter(|spare| spare.whence == Whence::File) {
        if let Some(header) =
            Header::find(&spare.grid, &[&OPTIONS], &request).filter(|it| it.is_complete)
        {
            spare.is_used = true;
            let whole = spare.grid.part(0..spare.grid.lines.len(), 0..spare.grid.columns.len());
            return list::read(whole, &header, &request, report);
        }
    }
    Ok(None)
}

/// A workbook whose sheets are named after the tables of a model. The other sheets stay in `grids`.
fn sheet_by_sheet(
    kind: Kind,
    grids: &mut Vec<Grid>,
    request: &Request,
    report: &mut Report,
) -> Found {
    let mut tables: Vec<Table> = Vec::new();
    for schema in kind.tables() {
        let is_wanted = tables.is_empty() || !kind.is_main(schema);
        if let Some(at) = grids.iter().position(|grid| is_wanted && is_named(grid, schema)) {
            let Some(found) = read_as(vec![grids.remove(at)], schema, request, report)? else {
                return Ok(None);
            };
            tables.extend(found.into_iter().filter(|it| {
                it.schema.name == schema.name
                    || kind.is_main(it.schema) && kind.is_main(schema)
                    || it.schema.name == OPTIONS.name
            }));
        }
    }
    Ok(Some(tables))
}

/// Reads a file or a sheet that is known to hold this table.
fn read_as(
    mut grids: Vec<Grid>,
    schema: &'static Schema,
    request: &Request,
    report: &mut Report,
) -> Found {
    let schemas: &[&Schema] = if schema.is_matrix { &[&ROUTES, schema] } else { &[schema] };
    let (grid, shape) = choose(&mut grids, schemas, request)?;
    let tables = match read(grid, shape, request, report)? {
        Some(tables) if tables[0].schema.name == ROUTES.name => {
            long_form::matrices(&tables[0], schema.name == PROFITS.name, report)
        }
        tables => tables,
    };
    let lacks = |tables: &Vec<Table>| tables.iter().all(|table| table.schema.name != schema.name);
    if schema.name == CAPACITIES.name && tables.as_ref().is_some_and(lacks) {
        let error = DiagnosticCode::TableMissingColumn
            .error("this list of routes has no `capacity` column");
        return Err(
            error.hint(text!["say which it is, as in ", request.example("capacity", "HEADER")])
        );
    }
    Ok(tables)
}

/// Takes out of `grids` the one sheet that holds a table of one of these schemas.
fn choose(
    grids: &mut Vec<Grid>,
    schemas: &[&'static Schema],
    request: &Request,
) -> Result<(Grid, Shape), Diagnostic> {
    let mut shapes: Vec<Shape> =
        grids.iter().map(|grid| Shape::of(grid, schemas, request)).collect();
    let sure = grids.iter().zip(&shapes).filter(|(_, shape)| shape.is_sure());
    let sure: Vec<&str> = sure.filter_map(|(grid, _)| grid.sheet.as_deref()).collect();
    if let [first, _, ..] = sure[..] {
        let error = DiagnosticCode::TableSeveralTables
            .error(format!("the sheets {} each hold such a table", listed(&sure)))
            .hint(text!["choose one, as in ", request.sheet_example(first)]);
        return Err(request.offer(error, sure.iter().map(|sheet| vec![Control::Sheet.with(sheet)])));
    }
    let merit = |&sheet: &usize| shapes[sheet].merit(grids[sheet].sheet.as_deref());
    let best = (0..shapes.len()).rev().max_by_key(merit).unwrap_or(0);
    Ok((grids.remove(best), shapes.swap_remove(best)))
}

/// Reads a sheet by itself.
fn read(grid: Grid, shape: Shape, request: &Request, report: &mut Report) -> Found {
    match shape {
        Shape::Matrix(matrix, schema) => {
            Ok(Some(vec![matrix.into_table(grid, schema, request, report)]))
        }
        Shape::List(header) => read_list(grid, &header, request, report),
        Shape::Turned(turned) => list::read(turned.0, &turned.1, request, report),
        Shape::Block(block) => bare::read(*block, &grid, &mut [], request, report),
        Shape::Unknown(header) => Err(shape::unknown(&grid, header, request)),
    }
}

fn read_list(grid: Grid, header: &Header, request: &Request, report: &mut Report) -> Found {
    let is_lost =
        |text| meaning(&BRANCHES, text).is_some_and(|(it, _)| matches!(it.name, "min" | "two way"));
    if let Some(cell) =
        header.cells.iter().find(|it| header.schema.name == ROUTES.name && is_lost(&it.text))
    {
        let error = DiagnosticCode::TableLongForm
            .error(format!("a transport table has no place for `{}`", cell.text));
        return Err(error
            .label(cell.span, "it would be lost")
            .hint("read the list as the `branches` of a network"));
    }
    list::read(grid, header, request, report)
}

/// Whether a file's name suggests supplies or demands.
pub(super) fn suggests_amounts(name: &str) -> bool {
    ["sources", "sinks"].iter().any(|table| vocabulary::suggests_table(table, name))
}

/// For some errors in a plan's crash columns, the options that read those columns otherwise or not at all.
pub(super) fn crash_remedies(document: &Document) -> Vec<(DiagnosticCode, Vec<Mention>)> {
    let table = &document.tables[0];
    let header = |ours: &str| table.origin.headers.get(table.column(ours)?);
    let as_rate = header("crash cost")
        .filter(|_| header("crash rate").is_none())
        .map(|it| vec![bound("crash rate", it)]);
    let limits =
        ["crash duration", "max reduction"].into_iter().filter(|ours| header(ours).is_some());
    let no_total =
        [DiagnosticCode::ProjectCrashCostAlone, DiagnosticCode::ProjectCrashCostBelowNormal];
    let no_price =
        (DiagnosticCode::ProjectNoCrashPrice, limits.map(|ours| bound(ours, "none")).collect());
    no_total
        .into_iter()
        .filter_map(|code| Some((code, as_rate.clone()?)))
        .chain([no_price])
        .collect()
}
