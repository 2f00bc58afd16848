//! Says which sheets of a workbook were not read.

use super::vocabulary::suggests_table;
use crate::base::{Control, DiagnosticCode, Report, listed, text};
use crate::input::grid::Grid;
use crate::language::schema::Kind;
use crate::language::syntax::Table;

/// Warns of each sheet whose name suggests a table that the model lacks, and lists the others.
pub(super) fn report_unread(kind: Kind, tables: &[Table], unread: &[Grid], report: &mut Report) {
    let known = || kind.tables().iter().map(|schema| schema.name);
    let cure = text![
        "without ",
        Control::Column,
        ", sheets make one model if they are named ",
        listed(known())
    ];
    let lacking = || known().filter(|&name| tables.iter().all(|table| table.schema.name != name));
    let sheets =
        unread.iter().filter_map(|grid| Some((grid.sheet.as_deref()?, grid.lines.first()?)));
    let mut others = Vec::new();
    for (sheet, line) in sheets {
        let Some(meant) = lacking().find(|table| suggests_table(table, sheet)) else {
            others.push((sheet, line.row.span));
            continue;
        };
        let message = format!("the sheet `{sheet}` is not read");
        report.push(
            DiagnosticCode::TableUnreadSheet
                .warning(message)
                .label(line.row.span, format!("is this the table `{meant}`?"))
                .hint(cure.clone()),
        );
    }
    if let Some(&(_, span)) = others.first() {
        let message = format!("sheets not read: {}", listed(others.iter().map(|(sheet, _)| sheet)));
        report.push(
            DiagnosticCode::TableUnreadSheet.note(message).label(span, "not read").hint(cure),
        );
    }
}
