//! Turns the lines of a table into its header and rows.

use super::row::{Separator, comment_start, is_quote};
use super::{Cell, Heading, Row, Table};
use crate::base::limits::{CELLS, COLUMNS, ROWS, too_many_cells};
use crate::base::{Diagnostic, DiagnosticCode, Excerpt, Report, Span};

/// How the lines of a table are divided into cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ruling {
    separator: Separator,
    margin: usize,
    /// The line that decided it.
    pub(crate) header: Span,
}

impl Ruling {
    /// The cells of a line that may have a comment, untrimmed and still quoted.
    pub(crate) fn pieces(self, line: Excerpt<'_>) -> Vec<Excerpt<'_>> {
        let end = comment_start(line.text).unwrap_or(line.text.len());
        within(self.separator, line.part(0..end), self.margin)
    }

    /// Whether a text would be read as something else than one cell with that text.
    pub(crate) fn needs_quotes(self, text: &str) -> bool {
        let whole = Excerpt { text, span: Span::default() };
        self.separator.divides(whole)
            || self.separator.cell(whole).text != text
            || text.starts_with(is_quote)
            || comment_start(text).is_some()
    }
}

/// Fills `table` from its lines, the header first. `cells` counts the cells of the model so far.
pub(super) fn fill(
    table: &mut Table,
    lines: &[Excerpt<'_>],
    cells: &mut usize,
    report: &mut Report,
) {
    let Some((&header, rows)) = lines.split_first() else {
        let message = format!("`{}` has no header row", table.schema.name);
        let error = DiagnosticCode::TableNoHeader.error(message).label(table.span, "this table");
        return report
            .push(error.hint("write the column names on the next line, and the rows below them"));
    };
    let separator = Separator::of(header);
    let margin = margin(separator, lines);
    table.origin.semicolons = separator == Separator::Mark(';');
    table.origin.ruling = Some(Ruling { separator, margin, header: header.trim().span });
    table.header = headings(separator, pieces(separator, header, margin));
    if table.header.len() > COLUMNS {
        table.header.clear();
        return report.push(too_many_cells().label(table.span, "reached in this table"));
    }
    for (index, &line) in rows.iter().enumerate() {
        let pieces = pieces(separator, line, margin);
        if index == 0
            && separator == Separator::Mark('|')
            && pieces.iter().all(|piece| is_rule(piece.text))
        {
            continue;
        }
        *cells += pieces.len().max(table.header.len());
        if *cells > CELLS || index >= ROWS || pieces.len() > COLUMNS {
            return report.push(too_many_cells().label(table.span, "reached in this table"));
        }
        let mut row = Row {
            span: line.trim().span,
            cells: pieces.iter().map(|&piece| separator.cell(piece)).collect(),
        };
        let surplus = row.cells.split_off(table.header.len().min(row.cells.len()));
        if let Some(extra) = surplus.iter().find(|cell| !cell.text.is_empty()) {
            report.push(ragged(separator, header, table.header.len(), extra));
        } else if row.cells.iter().any(|cell| !cell.text.is_empty()) {
            table.rows.push(row);
        }
    }
}

/// How many separators at the start of every line are indentation or a border, and not empty cells.
pub(super) fn margin(separator: Separator, lines: &[Excerpt<'_>]) -> usize {
    let leading_tabs = |line: &Excerpt<'_>| {
        line.text.chars().take_while(|c| c.is_whitespace()).filter(|&c| c == '\t').count()
    };
    match separator {
        Separator::Mark('\t') => lines.iter().map(leading_tabs).min().unwrap_or(0),
        Separator::Mark('|') => {
            usize::from(lines.iter().take(2).all(|line| line.trim().text.starts_with('|')))
        }
        _ => 0,
    }
}

/// The pieces of a line after its margin.
pub(super) fn within(separator: Separator, line: Excerpt<'_>, margin: usize) -> Vec<Excerpt<'_>> {
    let mut pieces = separator.cut(line);
    let blank = pieces.iter().take(margin).take_while(|piece| piece.text.trim().is_empty()).count();
    pieces.drain(..blank);
    pieces
}

/// The pieces of a line after its margin, up to the last that is filled.
fn pieces(separator: Separator, line: Excerpt<'_>, margin: usize) -> Vec<Excerpt<'_>> {
    let mut pieces = within(separator, line, margin);
    while pieces.last().is_some_and(|piece| piece.text.trim().is_empty()) {
        pieces.pop();
    }
    pieces
}

/// Whether this is a cell of a Markdown table's rule row.
pub(super) fn is_rule(text: &str) -> bool {
    text.contains('-') && text.trim().chars().all(|c| matches!(c, '-' | ':' | '+'))
}

fn headings(separator: Separator, pieces: Vec<Excerpt<'_>>) -> Vec<Heading> {
    let mut cells: Vec<Cell> = Vec::new();
    for cell in pieces.into_iter().map(|piece| (separator.cell(piece), piece)) {
        match (cells.last_mut(), cell) {
            (Some(last), (_, piece))
                if separator == Separator::Spaces && continues(&last.text, piece.text) =>
            {
                let gap = " ".repeat((piece.span.start - last.span.end) as usize);
                *last = Cell {
                    text: format!("{}{gap}{}", last.text, piece.text).into(),
                    span: last.span.to(piece.span),
                };
            }
            (_, (cell, _)) => cells.push(cell),
        }
    }
    cells.iter().map(heading).collect()
}

/// Whether the next word of a header cut at spaces still belongs to a column's formula.
fn continues(so_far: &str, next: &str) -> bool {
    const OPERATORS: [char; 6] = ['=', '+', '-', '*', '/', '^'];
    let in_formula =
        so_far.contains('=') && so_far.len() < crate::base::limits::FORMULA_BYTES / 256;
    next.starts_with('=') && !so_far.contains('=')
        || in_formula && (so_far.ends_with(OPERATORS) || next.starts_with(OPERATORS))
}

pub(crate) fn heading(cell: &Cell) -> Heading {
    let whole = Excerpt { text: &cell.text, span: cell.span };
    // With no name before it, `=` starts a name.
    match cell.text.find('=').filter(|&at| at > 0) {
        Some(at) => Heading {
            name: whole.part(0..at).trim().into(),
            formula: Some(whole.after(at + 1).trim().into()),
        },
        None => cell.clone().into(),
    }
}

fn ragged(separator: Separator, header: Excerpt<'_>, columns: usize, extra: &Cell) -> Diagnostic {
    let hint = match separator {
        Separator::Spaces => {
            "put a name or formula that has spaces in quotes, or divide the cells with `|`"
                .to_owned()
        }
        Separator::Mark(mark @ (',' | ';')) => {
            format!("put a cell that holds `{mark}` in quotes, or add a column")
        }
        _ => "remove the cell, or add a column to the header".to_owned(),
    };
    DiagnosticCode::TableRaggedRow
        .error("this row has more cells than its header")
        .label(extra.span, "no column for this")
        .label(header.trim().span, format!("the header has {columns}"))
        .hint(hint)
}
