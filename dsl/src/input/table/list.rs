//! Turns the rows below a header into a table with our column names, and accounts for each row.

use super::header::Header;
use super::plan;
use super::request::Request;
use super::roles::{Part, Roles};
use super::rows::{check_widths, report_remarks, unmerge};
use crate::base::{Diagnostic, DiagnosticCode, Report, is_error_value, text};
use crate::input::grid::{Grid, Line};
use crate::input::totals;
use crate::language::lexicon::is_total;
use crate::language::schema::{ACTIVITIES, Holds};
use crate::language::sheet::error_value;
use crate::language::syntax::{Cell, Table};

/// The list's table, and any other that its columns make. `Ok(None)` if the report has the errors.
pub(super) fn read(
    mut grid: Grid,
    header: &Header,
    request: &Request,
    report: &mut Report,
) -> Result<Option<Vec<Table>>, Diagnostic> {
    let mut body = grid.lines.split_off(header.top);
    let written = header.line.map(|line| &grid.lines[line]);
    if let Some(line) = written.filter(|_| body.is_empty() && header.schema.required) {
        let error = DiagnosticCode::TableNoRows.error("there are no rows below the header");
        return Err(error
            .label(line.row.span, "this header")
            .hint("check the file, its sheet and its range"));
    }
    let Some(roles) = Roles::of(header, &body, request, report) else {
        return Ok(None);
    };
    if let Some(note) = roles.note() {
        report.push_with_detail(
            note,
            text![
                roles.preview(),
                "to read a column otherwise, write ",
                request.example("OURS", "THEIRS")
            ],
        );
    }
    let mut table = Table::empty(header.schema, request.in_model.unwrap_or(roles.span()));
    let names = header.cells.iter().zip(&roles.names);
    table.header =
        names.map(|(cell, ours)| Cell::new(ours.unwrap_or(""), cell.span).into()).collect();
    let read: Vec<usize> =
        (0..header.cells.len()).filter(|&column| !roles.is_unused(column)).collect();
    let Roles { formulas, parts, numbers_rows, .. } = roles;
    table.header.extend(formulas);
    table.origin = grid.origin;
    table.origin.headers = header.cells.iter().map(|cell| cell.text.clone()).collect();
    let spills = parts.all(Part::MorePredecessors).any(|column| !header.is_written[column]);
    let fields =
        written.and_then(|line| line.fields).filter(|_| request.range.is_none() && !spills);
    let is_sound = check_widths(fields, &grid.columns, &read, &body, report)
        & unmerge(&grid.merges, &mut body, header.top, &read, &table, report);
    if numbers_rows {
        number_rows(&mut table, &mut body, parts.first(Part::OutlineLevel), report);
    }
    let has_values = |line: &Line| read.iter().any(|&column| line.row.filled(column).is_some());
    report_remarks(body.iter().filter(|line| !has_values(line)), header, report);
    let repeats_header =
        |line: &Line| read.iter().all(|&at| line.row.text(at) == header.cells[at].text);
    body.retain(|line| has_values(line) && !repeats_header(line));
    table.rows = body.into_iter().map(|line| line.row).collect();
    let texts = header.schema.columns.iter().filter(|known| known.holds == Holds::Text);
    for column in texts.filter_map(|known| table.column(known.name)) {
        let cells = table.rows.iter().filter_map(|row| row.filled(column));
        cells
            .filter(|cell| is_error_value(&cell.text))
            .for_each(|cell| report.push(error_value(cell)));
    }
    if table.rows.is_empty() && header.schema.required {
        let error =
            DiagnosticCode::TableNoRows.error("no row has a value in the columns that are read");
        return Err(error
            .label(table.span, "this header")
            .hint("check the file, its sheet and its range"));
    } else if !is_sound {
        return Ok(None);
    } else if header.schema.name == ACTIVITIES.name {
        return plan::rewrite(table, &parts, report).map(Some);
    }
    totals::remove(&mut table, report);
    Ok(Some(vec![table]))
}

/// Names each activity by its place in the list. A planning program counts from 0 if it lists the whole project first.
fn number_rows(table: &mut Table, body: &mut [Line], level: Option<usize>, report: &mut Report) {
    let column = table.add_column("name", |_| Cell::default());
    let starts_at_zero =
        level.zip(body.first()).is_some_and(|(level, line)| line.row.text(level) == "0");
    for (number, line) in (usize::from(!starts_at_zero)..).zip(&mut *body) {
        if !line.row.cells.iter().any(|cell| is_total(&cell.text)) {
            line.row.set(column, Cell::new(number.to_string(), line.row.span));
        }
    }
    if let Some(pair) = body.windows(2).find(|pair| pair[0].number + 1 < pair[1].number) {
        let warning = DiagnosticCode::TableGuess
            .warning("the predecessors are row numbers, and empty rows are not counted");
        report.push(
            warning.label(pair[1].row.span, "below an empty row").hint("add a column of IDs"),
        );
    }
}
