//! Accounts for the rows of a list that are not like the others: merged, too long, too short, or mere remarks.

use super::evidence::{Content, SAMPLE, figure};
use super::header::Header;
use crate::base::{DiagnosticCode, Report, Severity};
use crate::input::grid::{Line, Merge};
use crate::language::lexicon::is_total;
use crate::language::syntax::{Cell, Row, Table};

/// Gives a name that is merged down a column to each of its rows, and refuses other merged values.
///
/// `body` starts at the grid's line `top`, and `read` has the columns that are read.
pub(super) fn unmerge(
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
                row.set(column, value.clone());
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

/// Reports the rows of a CSV file that have more or fewer `fields` than its header: their cells may have shifted.
pub(super) fn check_widths(
    fields: Option<usize>,
    columns: &[u32],
    read: &[usize],
    body: &[Line],
    report: &mut Report,
) -> bool {
    let Some(fields) = fields else { return true };
    let width = |line: &Line| line.fields.unwrap_or(fields);
    // If every row ends in one delimiter more, or many leave their last cells off, that is the writer's habit.
    let is_long_habit = body.iter().all(|line| width(line) == width(&body[0]));
    let is_short_habit = 2 * body.iter().filter(|line| width(line) < fields).count() > body.len();
    let last_read = read.last().map_or(0, |&column| columns[column] as usize);
    let mut is_sound = true;
    for line in body.iter().take_while(|_| !report.is_hopeless()).collect::<Vec<_>>() {
        let last = line.row.cells.len() - 1;
        let finding = if width(line) > fields {
            let long = DiagnosticCode::TableRaggedRow
                .error("this row has more cells than its header")
                .hint("put a cell that holds the delimiter in quotes, or add a header");
            match columns[last] as usize >= fields {
                true => long.label(line.row.cells[last].span, "no column for this"),
                false if is_long_habit => continue,
                false => long
                    .label(line.row.span, "the last are empty; have the others shifted?")
                    .into_warning(),
            }
        } else if width(line) < fields && last > 0 {
            let short = DiagnosticCode::TableRaggedRow
                .error("this row has fewer cells than its header")
                .hint("divide all of its cells with the delimiter, even the empty ones");
            match joined_cell(line, body) {
                Some(cell) => short.label(cell.span, "are these two cells?"),
                None if is_short_habit && width(line) > last_read => continue,
                None if is_short_habit && is_in_place(line, body) => continue,
                None => short
                    .label(line.row.span, "the last are taken as empty; have the others shifted?")
                    .into_warning(),
            }
        } else {
            continue;
        };
        is_sound &= finding.severity != Severity::Error;
        report.push(finding);
    }
    is_sound
}

/// The row's cell that has a space between figures, where the first rows of its column are single figures.
fn joined_cell<'l>(line: &'l Line, body: &[Line]) -> Option<&'l Cell> {
    let is_figure = |text: &str| figure(text).is_some() && !text.contains(' ');
    let is_joined = |(column, cell): &(usize, &Cell)| {
        let others = body.iter().take(SAMPLE).filter(|other| other.number != line.number);
        let mut others = others.map(|other| other.row.text(*column)).peekable();
        cell.text
            .split_once(' ')
            .is_some_and(|(a, b)| is_figure(a) && b.starts_with(char::is_numeric))
            && figure(&cell.text).is_none()
            && others.peek().is_some()
            && others.all(is_figure)
    };
    line.row.cells.iter().enumerate().find(is_joined).map(|(_, cell)| cell)
}

/// Whether the row's last cell is a figure just where the first rows of its column are.
fn is_in_place(line: &Line, body: &[Line]) -> bool {
    const WITNESSES: usize = 10;
    let last = line.row.cells.len() - 1;
    let is_numeric = Content::of(&body[..body.len().min(WITNESSES)], last) == Content::Figures;
    is_numeric == figure(line.row.text(last)).is_some()
}

/// Warns of the rows that have nothing in the columns that are read.
pub(super) fn report_remarks<'l>(
    remarks: impl Iterator<Item = &'l Line>,
    header: &Header,
    report: &mut Report,
) {
    let is_under_header = |line: &&Line| {
        line.row
            .cells
            .iter()
            .zip(&header.is_written)
            .any(|(cell, is_written)| *is_written && !cell.text.is_empty())
    };
    let mut remarks = remarks.filter(is_under_header);
    if let Some(first) = remarks.next() {
        let message = format!(
            "rows with nothing in the columns that are read are left out ({})",
            1 + remarks.count()
        );
        let warning = DiagnosticCode::TableLeftOut.warning(message);
        report.push(
            warning
                .label(first.row.span, "taken as a remark")
                .hint("if it is none, fill in its cells"),
        );
    }
}
