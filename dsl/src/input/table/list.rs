//! Turns the rows below a header into a table with our column names.

use super::header::Header;
use super::request::Request;
use super::roles::Roles;
use crate::base::{DiagnosticCode, Report, is_error_value};
use crate::input::grid::{Grid, Line, Merge};
use crate::language::phrases::is_total;
use crate::language::schema::Holds;
use crate::language::sheet::error_value;
use crate::language::syntax::{Cell, Row, Table};

/// `None` if the report has an error.
pub(super) fn read(
    mut grid: Grid,
    header: &Header,
    request: &Request,
    report: &mut Report,
) -> Option<Table> {
    let top = header.line + 1 + usize::from(header.has_units_row);
    let mut body = grid.lines.split_off(top);
    let roles = Roles::of(header, &body, request, report)?;
    roles.note().into_iter().for_each(|note| report.push(note));
    let mut table = Table::empty(header.schema, request.in_model.unwrap_or(roles.span()));
    let names = header.cells.iter().zip(&roles.names);
    table.header =
        names.map(|(cell, ours)| Cell::new(ours.unwrap_or(""), cell.span).into()).collect();
    let is_read = |&column: &usize| {
        !header.cells[column].text.is_empty() && roles.unused.binary_search(&column).is_err()
    };
    let read: Vec<usize> = (0..header.cells.len()).filter(is_read).collect();
    table.header.extend(roles.formulas);
    table.origin = grid.origin;
    table.origin.headers = header.cells.iter().map(|cell| cell.text.clone()).collect();
    let fields = grid.lines[header.line].fields.filter(|_| request.range.is_none());
    let is_sound = check_widths(header, fields, &grid.columns, &body, report);
    // A row with nothing in the columns that are read is a remark.
    let has_values = |row: &Row| read.iter().any(|&column| row.filled(column).is_some());
    let is_sound = unmerge(&grid.merges, &mut body, top, &read, &table, report) && is_sound;
    table.rows = body.into_iter().map(|line| line.row).filter(has_values).collect();
    for known in header.schema.columns.iter().filter(|known| known.holds == Holds::Text) {
        let cells = table
            .column(known.name)
            .into_iter()
            .flat_map(|column| table.rows.iter().filter_map(move |row| row.filled(column)));
        cells
            .filter(|cell| is_error_value(&cell.text))
            .for_each(|cell| report.push(error_value(cell)));
    }
    if table.rows.is_empty() && header.schema.required {
        let error = DiagnosticCode::TableNoRows.error("there are no rows below the header");
        report.push(
            error
                .label(grid.lines[header.line].row.span, "this header")
                .hint("check the file, its sheet and its range"),
        );
        return None;
    }
    is_sound.then_some(table)
}

/// Gives a name that is merged down a column to each of its rows, and refuses other merged values.
///
/// `body` starts at the grid's line `top`, and `read` has the columns that are read.
fn unmerge(
    merges: &[Merge],
    body: &mut [Line],
    top: usize,
    read: &[usize],
    table: &Table,
    report: &mut Report,
) -> bool {
    let is_in = |merge: &Merge, name: &str| {
        table.column(name).is_some_and(|column| merge.columns == (column..column + 1))
    };
    let is_name =
        |merge: &Merge| ["from", "to", "after", "activity"].iter().any(|name| is_in(merge, name));
    // Names first: they tell whether a merged amount belongs to one place.
    let (names, others): (Vec<&Merge>, Vec<&Merge>) =
        merges.iter().partition(|merge| is_name(merge));
    let mut is_sound = true;
    for merge in names.into_iter().chain(others) {
        let is_heading = merge.lines.start < top;
        let lines =
            &mut body[merge.lines.start.saturating_sub(top)..merge.lines.end.saturating_sub(top)];
        let is_caption = |value: &Cell| {
            let is_alone = |line: &Line| {
                line.row.cells.iter().filter(|cell| !cell.text.is_empty()).count() == 1
            };
            merge.lines.len() == 1 && (is_total(&value.text) || lines.iter().all(is_alone))
        };
        if merge.value.as_ref().is_some_and(is_caption) {
            continue;
        }
        let has_values =
            |line: &&mut Line| read.iter().any(|&column| line.row.filled(column).is_some());
        let mut rows: Vec<&mut Row> =
            lines.iter_mut().filter(has_values).map(|line| &mut line.row).collect();
        let is_of_one = |amount, place| {
            is_in(merge, amount)
                && table.column(place).is_some_and(|at| {
                    rows.windows(2).all(|pair| pair[0].text(at) == pair[1].text(at))
                })
        };
        let spreads = !is_heading
            && (is_name(merge) || is_of_one("supply", "from") || is_of_one("demand", "to"));
        if let Some(value) = merge.value.as_ref().filter(|_| spreads) {
            let column = merge.columns.start;
            for row in rows.iter_mut().filter(|row| row.filled(column).is_none()) {
                row.cells
                    .resize(row.cells.len().max(column + 1), Cell::new("", row.span.part(0..0)));
                row.cells[column] = value.clone();
            }
        }
        let columns = || merge.columns.clone().filter(|column| read.binary_search(column).is_ok());
        if let Some(row) =
            rows.iter().find(|row| columns().any(|column| !merge.agrees(row.text(column))))
        {
            report.push(merge.refusal(row.span));
            is_sound = false;
        }
    }
    is_sound
}

/// Reports cells under no header. In a CSV file they often mean that an unquoted comma has shifted the row.
fn check_widths(
    header: &Header,
    fields: Option<usize>,
    columns: &[u32],
    body: &[Line],
    report: &mut Report,
) -> bool {
    let is_too_long = |line: &&Line| fields.is_some() && line.fields > fields;
    // If every row ends in one delimiter more, that is the writer's habit.
    let is_habit = body.iter().all(|line| is_too_long(&line) && line.fields == body[0].fields);
    let mut is_sound = true;
    for line in body.iter().filter(is_too_long) {
        let last = line.row.cells.len() - 1;
        let overflows = Some(columns[last] as usize) >= fields;
        let finding = DiagnosticCode::TableRaggedRow
            .error("this row has more cells than its header")
            .hint("put a cell that holds the delimiter in quotes, or add a header");
        if overflows {
            is_sound = false;
            report.push(finding.label(line.row.cells[last].span, "no column for this"));
        } else if !is_habit {
            report.push(
                finding
                    .label(line.row.span, "the last are empty; have the others shifted?")
                    .into_warning(),
            );
        }
    }
    let unnamed =
        (0..columns.len()).filter(|&column| is_sound && header.cells[column].text.is_empty());
    if let Some(cell) =
        unnamed.filter_map(|column| body.iter().find_map(|line| line.row.filled(column))).next()
    {
        let warning =
            DiagnosticCode::TableIgnoredColumn.warning("a column with no header is ignored");
        report.push(warning.label(cell.span, "in that column").hint("give the column a name"));
    }
    is_sound
}
