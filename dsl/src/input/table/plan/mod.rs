//! Rewrites a list of activities, as people keep it, into the columns of `activities` and `options`.

mod dates;
mod durations;
mod links;
mod outline;

pub(super) use self::durations::number;
pub(super) use self::links::{events, link_type};
use super::evidence::{Index, is_blank};
use super::roles::{Part, Parts};
use crate::base::{Diagnostic, DiagnosticCode, Report, fold, listed};
use crate::input::totals;
use crate::language::syntax::{Cell, Row, Table};

/// `activities`, and `options` if the list has modes.
pub(super) fn rewrite(
    mut table: Table,
    parts: &Parts,
    report: &mut Report,
) -> Result<Vec<Table>, Diagnostic> {
    let options = durations::work_out(&mut table, parts, report)?;

    if let Some(column) = parts.first(Part::Events) {
        for (at, end) in ["from", "to"].into_iter().enumerate() {
            let event = |cell: &Cell| Some(Cell::new(events(&cell.text)?[at], cell.span));
            table.add_column(end, |row| row.filled(column).and_then(event).unwrap_or_default());
        }
    }
    // Only now has every activity a name or events: a row with neither may be a total.
    totals::remove(&mut table, report);
    links::gather(&mut table, parts, report)?;
    links::invert_successors(&mut table, parts.first(Part::Successors), report);
    join_repeated_rows(&mut table, report);
    outline::flatten(&mut table, parts, report);
    remove_headings(&mut table, report);
    Ok([table].into_iter().chain(options).collect())
}

/// Makes one activity of rows that differ only in their predecessors: a row for each link.
fn join_repeated_rows(table: &mut Table, report: &mut Report) {
    let Some((name, after)) = table.column("name").zip(table.column("after")) else {
        return;
    };
    let index = Index::of(table.rows.iter().map(|row| row.text(name)));
    let is_read = |&column: &usize| column != after && !table.header[column].name.text.is_empty();
    let read: Vec<usize> = (0..table.header.len()).filter(is_read).collect();
    let (mut is_kept, mut first_joined) = (vec![true; table.rows.len()], None);
    for at in (0..table.rows.len()).filter(|_| index.len() < is_kept.len()).collect::<Vec<_>>() {
        let Some(first) = index.find(table.rows[at].text(name)).filter(|&first| first < at) else {
            continue;
        };
        let (above, below) = table.rows.split_at_mut(at);
        let (first, row) = (&mut above[first], &below[0]);
        let agrees = |&column: &usize| {
            row.filled(column).is_none_or(|it| fold(&it.text) == fold(first.text(column)))
        };
        if let (Some(link), Some(_), true) =
            (row.filled(after), first.filled(after), read.iter().all(agrees))
        {
            first.cells[after].text.extend([", ", &link.text]);
            is_kept[at] = false;
            first_joined = first_joined.or(Some(row.span));
        }
    }
    if let Some(span) = first_joined {
        let note = DiagnosticCode::TableDerived
            .note("rows that differ only in their predecessors are one activity");
        report.push(
            note.label(span, "one more link")
                .hint("if they are two activities, give them two names"),
        );
        let mut is_kept = is_kept.into_iter();
        table.rows.retain(|_| is_kept.next().unwrap_or(true));
    }
}

/// Leaves out the rows that have nothing but a name, and that no link names.
fn remove_headings(table: &mut Table, report: &mut Report) {
    let Some(name) = table.column("name") else { return };
    let is_read = |&column: &usize| column != name && !table.header[column].name.text.is_empty();
    let read: Vec<usize> = (0..table.header.len()).filter(is_read).collect();
    let is_bare = |row: &Row| read.iter().all(|&column| is_blank(row.text(column)));
    let has_formula =
        table.header.iter().any(|it| it.formula.is_some() && it.name.text == "duration");
    if has_formula || !table.rows.iter().any(is_bare) || table.rows.iter().all(is_bare) {
        return;
    }
    let index = Index::of(table.rows.iter().map(|row| row.text(name)));
    let mut is_kept: Vec<bool> = table.rows.iter().map(|row| !is_bare(row)).collect();
    if let Some(after) = table.column("after") {
        let links = table.rows.iter().flat_map(|row| row.text(after).split([',', ';']));
        links.filter_map(|link| index.rows(link)).flatten().for_each(|row| is_kept[row] = true);
    }
    let mut is_kept = is_kept.into_iter();
    let headings: Vec<Row> = table.rows.extract_if(.., |_| is_kept.next() == Some(false)).collect();
    if let Some(first) = headings.first() {
        let names = listed(headings.iter().map(|row| row.text(name)));
        let warning = DiagnosticCode::TableLeftOut
            .warning(format!("rows with no duration and no links are left out: {names}"));
        report.push(
            warning
                .label(first.span, "taken as a heading")
                .hint("if it is an activity, give its duration"),
        );
    }
}
