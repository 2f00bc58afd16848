//! Works out a plan's durations and crash costs from estimates, modes, dates, extras and flags.

use super::dates;
use crate::base::{Diagnostic, DiagnosticCode, Exact, Report, Spelt};
use crate::input::modes::{self, Mode};
use crate::input::table::evidence::is_blank;
use crate::input::table::roles::{Part, Parts};
use crate::language::lexicon::{self, concept::YES};
use crate::language::schema::OPTIONS;
use crate::language::syntax::{Cell, Origin, Row, Table};

/// Fills in our columns, and gives the `options` that modes make.
pub(super) fn work_out(
    table: &mut Table,
    parts: &Parts,
    report: &mut Report,
) -> Result<Option<Table>, Diagnostic> {
    estimates(table, &parts.all(Part::Estimate).collect::<Vec<_>>(), report)?;
    if let Some((start, finish)) = parts.first(Part::Start).zip(parts.first(Part::Finish)) {
        let has_order =
            table.column("after").or(table.column("from")).or(parts.first(Part::Successors));
        dates::durations(table, [start, finish], has_order.is_some(), report)?;
    }
    if let Some(extra) = parts.first(Part::ExtraCost) {
        extra_costs(table, extra)?;
    }
    if let Some(flag) = parts.first(Part::Crashable) {
        let crash = ["crash duration", "max reduction", "crash cost", "crash rate"]
            .map(|it| table.column(it));
        let is_no = |row: &&mut Row| {
            row.filled(flag)
                .is_some_and(|it| it.text != "1" && lexicon::meaning(&it.text) & YES == 0)
        };
        for row in table.rows.iter_mut().filter(is_no) {
            crash.iter().flatten().for_each(|&column| row.set(column, Cell::new("", row.span)));
        }
    }
    let columns: Vec<(usize, usize)> =
        parts.all(Part::ModeDuration).zip(parts.all(Part::ModeCost)).collect();
    (!columns.is_empty()).then(|| options(table, &columns, report)).transpose()
}

/// The number in a cell that others are worked out from, unless the cell is empty.
pub(in crate::input::table) fn number(
    cell: Option<&Cell>,
    origin: &Origin,
) -> Result<Option<Exact>, Diagnostic> {
    let Some(cell) = cell.filter(|cell| !is_blank(&cell.text)) else {
        return Ok(None);
    };
    let is_stored = origin.stored_numbers.binary_search(&cell.span.start).is_ok();
    let is_ordinary = is_stored || !origin.semicolons && !cell.text.contains(',');
    let value = Spelt::of(&cell.text)
        .and_then(|it| it.certain().cloned().or(it.by_point.filter(|_| is_ordinary)));
    value.map(Some).ok_or_else(|| {
        let error =
            DiagnosticCode::NumberAmbiguous.error(format!("`{}` is not a plain number", cell.text));
        error
            .label(cell.span, "here")
            .hint("write a number, without a unit or a thousands separator")
    })
}

fn lacking(row: &Row, what: &str) -> Diagnostic {
    let error = DiagnosticCode::TableEmptyCell.error(format!("this row lacks {what}"));
    error.label(row.span, "here").hint("fill the cell, or remove the row")
}

/// The three figures of `(1, 2, 9)`.
fn triple(cell: &Cell) -> Option<Vec<Cell>> {
    let inside = cell.text.trim_matches(['(', ')', '[', ']']);
    let figures: Vec<&str> = inside.split([',', ';']).map(str::trim).collect();
    let values: Vec<Exact> = figures.iter().map(|text| text.parse().ok()).collect::<Option<_>>()?;
    (values.len() == 3 && values.is_sorted() && Spelt::of(&cell.text).is_none())
        .then(|| figures.into_iter().map(|text| Cell::new(text, cell.span)).collect())
}

/// PERT's mean of three estimates, which stand in three columns or in one cell.
fn estimates(table: &mut Table, columns: &[usize], report: &mut Report) -> Result<(), Diagnostic> {
    let Some(duration) = columns.get(1).copied().or(table.column("duration")) else {
        return Ok(());
    };
    let mut first = None;
    for row in &mut table.rows {
        let cells = match (columns, row.filled(duration)) {
            ([], Some(cell)) if cell.text.contains([',', ';']) => triple(cell).unwrap_or_default(),
            _ => columns.iter().filter_map(|&column| row.filled(column)).cloned().collect(),
        };
        let values = cells.iter().filter_map(|cell| number(Some(cell), &table.origin).transpose());
        match &values.collect::<Result<Vec<_>, _>>()?[..] {
            [] => {}
            [a, m, b] => {
                let mean =
                    (a + &(m * &Exact::from(4)) + b).checked_div(&6.into()).unwrap_or_default();
                row.set(duration, Cell::of_number(&mean, cells[1].span));
                first = first.or(Some(cells[1].span));
            }
            _ => return Err(lacking(row, "one of its three estimates")),
        }
    }
    table.header[duration].name.text = "duration".into();
    if let Some(span) = first {
        let note = DiagnosticCode::TableDerived
            .note("each duration is (optimistic + 4 × most likely + pessimistic) / 6");
        report.push(note.label(span, "from three estimates").hint("their spread is not used"));
    }
    Ok(())
}

fn extra_costs(table: &mut Table, extra: usize) -> Result<(), Diagnostic> {
    let cost = table
        .column("cost")
        .unwrap_or_else(|| table.add_column("cost", |row| Cell::new("0", row.span)));
    for row in &mut table.rows {
        if let Some(more) = number(row.filled(extra), &table.origin)? {
            let total = more + number(row.filled(cost), &table.origin)?.unwrap_or_default();
            row.set(extra, Cell::of_number(&total, row.cells[extra].span));
        }
    }
    table.header[extra].name.text = "crash cost".into();
    Ok(())
}

/// Puts each activity's cheapest mode into the first pair of columns, and its shorter ones into `options`.
fn options(
    table: &mut Table,
    columns: &[(usize, usize)],
    report: &mut Report,
) -> Result<Table, Diagnostic> {
    let name = table.column("name");
    let mut chooser = modes::Chooser::new(Table::empty(&OPTIONS, table.span));
    for row in &mut table.rows {
        let mut modes = Vec::new();
        for &(duration, cost) in columns {
            match (
                number(row.filled(duration), &table.origin)?,
                number(row.filled(cost), &table.origin)?,
            ) {
                (Some(value), Some(cost)) => {
                    modes.push(Mode { duration: value, cost, span: row.cells[duration].span })
                }
                (None, None) => {}
                _ => return Err(lacking(row, "the duration or the cost of a mode")),
            }
        }
        let name = name.and_then(|name| row.filled(name)).ok_or_else(|| lacking(row, "a name"))?;
        if let Some([duration, cost]) = chooser.normal(name, modes) {
            row.set(columns[0].0, duration);
            row.set(columns[0].1, cost);
        }
    }
    table.header[columns[0].0].name.text = "duration".into();
    table.header[columns[0].1].name.text = "cost".into();
    Ok(chooser.finish(report))
}
