//! Builds a model from tables in memory.

use std::fmt::Write;
use std::path::Path;

use super::cell::{Content, TableCell, not_a_number};
use super::{Options, Reader, Reading};
use crate::base::limits::{CELLS, COLUMNS, ROWS, too_many_cells};
use crate::base::{Diagnostic, DiagnosticCode, Report, Span, column_key, listed, usage};
use crate::language::schema::{Holds, Kind};
use crate::language::syntax::{self, Cell, Document, Row, Table};

/// A model as tables of values, with the tables, columns and statements of the `.npl` language.
/// Diagnostics point into a text that shows each table.
///
/// ```
/// use npl_dsl::{Kind, ModelBuilder, Options, Query, TableCell};
///
/// let pipe: [TableCell; 3] = ["Well".into(), "Town".into(), "4 * pumping".into()];
/// let model = ModelBuilder::new(Kind::Network)
///     .statement("let pumping = 0.25")
///     .table("sources", ["node", "supply"], [[TableCell::from("Well"), 40.into()]])
///     .table("sinks", ["node"], [["Town"]])
///     .table("branches", ["from", "to", "cost"], [pipe])
///     .read(&Options::default())
///     .into_result()?;
/// let plan = model.solve(&Query::new())?.plan;
/// assert_eq!(plan.map(|plan| plan.objective().clone()), Some(40.into()));
/// # Ok::<(), npl_dsl::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ModelBuilder {
    statements: String,
    /// Each table's name, and its header and rows.
    tables: Vec<(String, Vec<Vec<TableCell>>)>,
}

impl ModelBuilder {
    /// A model with nothing in it yet.
    pub fn new(kind: Kind) -> Self {
        Self { statements: kind.keyword().to_owned(), tables: Vec::new() }
    }

    /// Adds a line that is no table, such as `let pumping = 0.12` or `maximize 3*x + 2*y`.
    pub fn statement(mut self, line: &str) -> Self {
        self.statements.extend(["\n", line]);
        self
    }

    /// Adds a table, such as `branches`.
    pub fn table(
        mut self,
        name: &str,
        header: impl IntoIterator<Item = impl Into<TableCell>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<TableCell>>>,
    ) -> Self {
        let mut lines = vec![header.into_iter().map(Into::into).collect()];
        lines.extend(rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()));
        self.tables.push((name.to_owned(), lines));
        self
    }

    /// Checks the model, as reading a file does.
    #[must_use]
    pub fn read(&self, options: &Options) -> Reading {
        Reader::run(Path::new(""), options, |reader| {
            let file = reader.sources.add("statements".to_owned(), self.statements.clone());
            let file = file.ok_or_else(too_many_cells)?;
            let Some(mut document) = syntax::parse(file.whole(), &mut reader.report) else {
                return Ok(None);
            };
            for (name, lines) in &self.tables {
                let table = table(name, lines, &document, reader)?;
                document.tables.push(table);
            }
            // What NaN would lead to is not worth telling.
            if reader.report.error_of(DiagnosticCode::ValueNotFinite).is_some() {
                return Ok(None);
            }
            Ok(reader.complete(document).and_then(|document| reader.check(document)))
        })
    }
}

/// A further table of the document, entered among the sources with a line for each row.
fn table(
    name: &str,
    lines: &[Vec<TableCell>],
    document: &Document,
    reader: &mut Reader<'_>,
) -> Result<Table, Diagnostic> {
    const DIVIDER: &str = " | ";
    let is_new = |name| document.tables.iter().all(|table| table.schema.name != name);
    let mut open = document
        .kind
        .tables()
        .iter()
        .chain(document.kind.further_tables())
        .filter(|schema| is_new(schema.name));
    let hint = match listed(open.clone().map(|schema| schema.name)) {
        names if names.is_empty() => "it already has every table that it can".to_owned(),
        names => format!("it may still have {names}"),
    };
    let schema = open.find(|schema| schema.name == column_key(name));
    let schema = schema.ok_or_else(|| {
        usage(format!("this {} takes no table `{name}`", document.kind)).hint(hint)
    })?;
    let width = lines[0].len();
    if lines.len() - 1 > ROWS || width > COLUMNS || lines.len() * width > CELLS {
        return Err(too_many_cells());
    }
    let (mut text, mut ranges) = (String::new(), Vec::with_capacity(lines.len() * width));
    for line in lines {
        for (column, cell) in line.iter().enumerate() {
            text += if column == 0 { "" } else { DIVIDER };
            let start = text.len();
            // Writing to a `String` cannot fail.
            let _ = write!(text, "{}", cell.0);
            ranges.push(start..text.len());
        }
        text.push('\n');
    }
    text.pop();
    let file = reader.sources.add(name.to_owned(), text).ok_or_else(too_many_cells)?;
    let mut ranges = ranges.into_iter();
    let mut rows = lines.iter().map(|line| {
        let cells = ranges.by_ref().take(line.len()).map(|range| file.whole().part(range).into());
        let cells: Vec<Cell> = cells.collect();
        let span = cells.iter().map(|cell| cell.span).reduce(Span::to);
        Row { span: span.unwrap_or(file.whole().span), cells }
    });
    let mut table = Table::empty(schema, document.span);
    if let Some(header) = rows.next() {
        table.span = header.span;
        table.header = header.cells.iter().map(syntax::heading).collect();
    }
    table.rows = rows.collect();
    take_numbers(&mut table, &lines[1..], &mut reader.report);
    if let Some(row) = table.rows.iter().find(|row| row.cells.len() > width) {
        let error = DiagnosticCode::TableRaggedRow.error("this row has more cells than its header");
        return Err(error
            .label(row.span, format!("{width} at most"))
            .hint("give every column a name"));
    }
    Ok(table)
}

/// Notes which cells were given as numbers, so that their decimal mark is in no doubt, and deals with NaN.
/// In a column of the user's own, that is an error only if a formula needs it.
fn take_numbers(table: &mut Table, lines: &[Vec<TableCell>], report: &mut Report) {
    let holds = |(column, heading): (usize, &syntax::Heading)| match table.schema.is_matrix {
        true => Some(if column == 0 { Holds::Text } else { Holds::Number }),
        false => table.schema.known(&column_key(&heading.name.text)).map(|known| known.holds),
    };
    let columns: Vec<Option<Holds>> = table.header.iter().enumerate().map(holds).collect();
    for (row, line) in table.rows.iter_mut().zip(lines) {
        for ((cell, TableCell(given)), holds) in row.cells.iter_mut().zip(line).zip(&columns) {
            match (given, holds) {
                (Content::Empty | Content::Text(_), _) => {}
                _ if !given.is_nan() => table.origin.stored_numbers.push(cell.span.start),
                (_, None) => {}
                (_, Some(Holds::Text)) => cell.text.clear(),
                (_, Some(_)) => report.push(not_a_number("this cell", given, cell.span)),
            }
        }
    }
}
