//! The cells beside a model's main table: other sheets, further files, and other tables on its sheet.

use super::evidence::figure;
use super::header::{Header, filled};
use super::request::Request;
use super::vocabulary::{Amount, ROUTES, meaning, suggests_table};
use crate::base::{Control, DiagnosticCode, Report, listed, text};
use crate::input::grid::{Grid, Line};
use crate::language::lexicon::Terms;
use crate::language::lexicon::concept::{ID, NAME, NODE};
use crate::language::schema::{BRANCHES, Holds, Kind};
use crate::language::syntax::Table;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Whence {
    Sheet,
    /// A file that was given to go with the model.
    File,
    /// The main table's own sheet.
    Beside,
}

pub(super) struct Spare {
    pub(super) grid: Grid,
    /// The name of its sheet, or else of its file.
    pub(super) title: String,
    pub(super) whence: Whence,
    /// Which of the further files it is from.
    pub(super) file: usize,
    pub(super) is_used: bool,
}

impl Spare {
    pub(super) fn new(grid: Grid, whence: Whence) -> Self {
        Self {
            title: grid.sheet.clone().unwrap_or_default(),
            grid,
            whence,
            file: 0,
            is_used: false,
        }
    }
}

/// Cuts other tables off a list's grid: those across an empty column, and those below an empty row.
pub(super) fn cut_off(grid: &mut Grid, header: &mut Header, request: &Request) -> Vec<Spare> {
    let mut others = Vec::new();
    let mut narrow = |grid: &mut Grid, header: &mut Header, kept: Grid, cut: Vec<Grid>| {
        if let Some(found) = Header::find(
            &kept,
            if header.schema.name == ROUTES.name {
                &[&ROUTES, &BRANCHES]
            } else {
                std::slice::from_ref(&header.schema)
            },
            request,
        )
        .filter(|it| it.is_complete)
        {
            (*grid, *header) = (kept, found);
            others.extend(
                cut.into_iter()
                    .filter(|it| !it.lines.is_empty())
                    .map(|it| Spare::new(it, Whence::Beside)),
            );
        }
    };
    let (height, width) = (grid.lines.len(), grid.columns.len());
    if let Some(band) = own_band(grid, header) {
        let cut = [0..band.start, band.end..width].map(|columns| grid.part(0..height, columns));
        narrow(grid, header, grid.part(0..height, band), cut.into());
    }
    let (height, width) = (grid.lines.len(), grid.columns.len());
    if let Some(end) = (header.top + 1..height).find(|&line| starts_table(grid, line, header)) {
        let cut = vec![grid.part(end..height, 0..width)];
        narrow(grid, header, grid.part(0..end, 0..width), cut);
    }
    others
}

/// The columns of the list itself, if those across an empty column repeat one of its roles or are a table of nodes.
fn own_band(grid: &Grid, header: &Header) -> Option<std::ops::Range<usize>> {
    let columns: Vec<usize> = (0..grid.columns.len()).collect();
    let bands: Vec<&[usize]> =
        columns.chunk_by(|&a, &b| grid.columns[a] + 1 == grid.columns[b]).collect();
    let roles = |band: &[usize]| -> Vec<&str> {
        band.iter().filter_map(|&column| Some(header.meanings[column]?.0.name)).collect()
    };
    let own = bands.iter().rev().max_by_key(|band| roles(band).len())?;
    let own_roles = roles(own);
    let is_table = |band: &&[usize]| {
        let texts = || band.iter().map(|&column| &*header.cells[column].text);
        let has_nodes = texts().any(|text| Terms::of(text).are(&[NODE], ID | NAME));
        band.len() > 1
            && (roles(band).iter().any(|role| *role != "name" && own_roles.contains(role))
                || has_nodes && texts().any(|text| Amount::of(text).is_some()))
    };
    bands
        .iter()
        .filter(|band| band[0] != own[0])
        .any(is_table)
        .then(|| own[0]..own[own.len() - 1] + 1)
}

/// Whether a line below an empty row is the header of another table, or the title above one.
fn starts_table(grid: &Grid, line: usize, header: &Header) -> bool {
    let is_header = |line: &Line| {
        let cells = &line.row.cells;
        let texts = || cells.iter().map(|cell| &*cell.text).filter(|text| !text.is_empty());
        let is_repeat =
            cells.iter().zip(&header.cells).all(|(a, b)| a.text.is_empty() || a.text == b.text);
        let known = || texts().filter_map(|text| meaning(header.schema, text));
        let has_own_roles = || {
            known().count() > 1
                && known().any(|(it, _)| it.holds != Holds::Text || it.name == "after")
        };
        let has_amounts = || {
            texts().skip(1).any(|text| Amount::of(text).is_some())
                && texts().any(|text| Terms::of(text).mention(NODE))
        };
        !is_repeat
            && texts().all(|text| figure(text).is_none())
            && (has_own_roles() || has_amounts())
    };
    let lines = &grid.lines[line..];
    let is_titled = || filled(&lines[0].row.cells) == 1 && lines.get(1).is_some_and(is_header);
    grid.lines[line - 1].number + 1 < lines[0].number && (is_header(&lines[0]) || is_titled())
}

/// Accounts for all that was not read. A sheet gets a warning if its name suggests a table that the model lacks.
pub(super) fn report_unread(kind: Kind, tables: &[Table], spares: &[Spare], report: &mut Report) {
    let known = || kind.tables().iter().map(|schema| schema.name);
    let cure = text![
        "without ",
        Control::Column,
        ", sheets make one model if they are named ",
        listed(known())
    ];
    // Sources and sinks that were inferred are from no file.
    let lacking = || {
        known().filter(|&name| tables.iter().all(|it| it.schema.name != name || !it.origin.is_file))
    };
    let mut others = Vec::new();
    for spare in spares.iter().filter(|spare| !spare.is_used) {
        let span = spare.grid.lines.first().map_or(spare.grid.start, |line| line.row.span);
        let is_of_used_file = || {
            spares.iter().any(|it| it.is_used && it.whence == Whence::File && it.file == spare.file)
        };
        let finding = match (
            spare.whence,
            lacking().find(|table| suggests_table(table, &spare.title)),
        ) {
            (Whence::File, _) if !is_of_used_file() => {
                let hint = "a further table has the supplies or demands of places that the first one names, the capacities of a matrix, or the options of activities";
                let error = DiagnosticCode::TableUnrecognised
                    .error(format!("cannot tell what `{}` adds to this {kind}", spare.title));
                error.label(span, "not understood").hint(hint)
            }
            _ if spare.grid.lines.is_empty() => continue,
            (Whence::Beside, _) => {
                let area = spare.grid.area();
                let warning = DiagnosticCode::TableSeveralTables
                    .warning(format!("{area} is another table, and is not read"));
                warning
                    .label(span, "not read")
                    .hint(text!["to read other cells, write ", Control::Range.with(area)])
            }
            (_, Some(meant)) => DiagnosticCode::TableUnreadSheet
                .warning(format!("the sheet `{}` is not read", spare.title))
                .label(span, format!("is this the table `{meant}`?"))
                .hint(cure.clone()),
            (_, None) => {
                others.push((&spare.title, span));
                continue;
            }
        };
        report.push(finding);
    }
    if let Some(&(_, span)) = others.first() {
        let message = format!("sheets not read: {}", listed(others.iter().map(|(sheet, _)| sheet)));
        report.push(
            DiagnosticCode::TableUnreadSheet.note(message).label(span, "not read").hint(cure),
        );
    }
}
