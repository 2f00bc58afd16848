//! Lays a model out afresh: statements at the margin, tables indented and aligned.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_width::UnicodeWidthStr;

use super::document::parse_with_lines;
use super::row::{Separator, comment_start, is_quote, quoted, quoted_length};
use super::table::{is_rule, margin, within};
use super::{Document, Heading, Table, parse};
use crate::base::{DiagnosticCode, Excerpt, Report, Sources, Spelt, is_nothing, may_be_thousands};

const INDENT: &str = "  ";
/// A cell wider than this does not widen its column, so that one long cell cannot multiply the file's size.
const WIDEST: usize = 80;

/// The model's text, aligned; `None` if the report has errors.
pub(crate) fn align(text: Excerpt<'_>, report: &mut Report) -> Option<String> {
    let (document, bodies) = parse_with_lines(text, report).filter(|_| !report.has_errors())?;
    let mut laid_out = HashMap::new();
    for (table, lines) in document.tables.iter().zip(&bodies) {
        let new = match &table.outside {
            Some(outside) => bindings(&outside.bindings),
            None => rows(table, lines),
        };
        laid_out.extend(lines.iter().map(|line| line.span.start).zip(new));
    }
    let (mut aligned, mut is_in_table) = (String::new(), false);
    for line in text.lines() {
        let comment = comment_start(line.text).map(|at| line.text[at..].trim_end());
        let is_comment = line.text.trim_start().starts_with('#');
        if !is_comment && !line.text.trim().is_empty() {
            let start = line.trim().span.start;
            is_in_table = laid_out.contains_key(&line.span.start)
                || document.tables.iter().any(|table| table.span.start == start);
        }
        let is_indented_comment =
            is_comment && is_in_table && line.text.starts_with(char::is_whitespace);
        let start = line.trim().span.start;
        let before = document.statements.partition_point(|(span, _)| span.start < start);
        let is_continuation = !line.text.trim().is_empty()
            && document.statements[..before].last().is_some_and(|(span, _)| start < span.end);
        aligned += &match (laid_out.get(&line.span.start), comment) {
            (Some(row), Some(comment)) => format!("{INDENT}{row}   {comment}"),
            (Some(row), None) => format!("{INDENT}{row}"),
            (None, _) if is_indented_comment || is_continuation => {
                format!("{INDENT}{}", line.text.trim())
            }
            (None, _) => line.text.trim().to_owned(),
        };
        aligned.push('\n');
    }
    aligned.truncate(aligned.trim_end().len());
    aligned.push('\n');
    if !means(&aligned, &document) {
        let error =
            DiagnosticCode::SyntaxUnalignable.error("aligning this model would change its meaning");
        report.push(
            error
                .label(document.span, "left as it is")
                .hint("put names that are keywords or hold separators in quotes"),
        );
        return None;
    }
    Some(aligned)
}

/// Whether a text has the same statements and cells as the document.
fn means(text: &str, document: &Document) -> bool {
    fn texts(table: &Table) -> impl Iterator<Item = Vec<&str>> {
        let headings =
            table.outside.as_ref().map_or(&table.header, |outside| &outside.bindings).iter();
        let header = headings.flat_map(|heading| {
            [&*heading.name.text, heading.formula.as_ref().map_or("", |formula| &formula.text)]
        });
        let rows = table
            .rows
            .iter()
            .map(|row| (0..table.header.len()).map(|column| row.text(column)).collect());
        [header.collect()].into_iter().chain(rows)
    }
    let mut report = Report::default();
    let file = Sources::default().add(String::new(), text.to_owned());
    file.and_then(|file| parse(file.whole(), &mut report)).is_some_and(|again| {
        !report.has_errors()
            && again.statements.len() == document.statements.len()
            && again.tables.len() == document.tables.len()
            && again.tables.iter().zip(&document.tables).all(|(a, b)| texts(a).eq(texts(b)))
    })
}

fn padding(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.width()))
}

fn widest<'a>(texts: impl Iterator<Item = &'a str>) -> usize {
    texts.map(UnicodeWidthStr::width).filter(|&width| width <= WIDEST).max().unwrap_or(0)
}

fn bindings(bindings: &[Heading]) -> Vec<String> {
    let width = widest(bindings.iter().map(|binding| &*binding.name.text));
    let line = |Heading { name, formula }: &Heading| {
        format!(
            "{}{} = {}",
            name.text,
            padding(&name.text, width),
            formula.as_ref().map_or("", |formula| &formula.text)
        )
    };
    bindings.iter().map(line).collect()
}

/// A cell's text as it must be written between `mark`s.
fn written(text: &str, mark: char) -> Cow<'_, str> {
    let is_unclosed =
        text.starts_with(is_quote) && quoted_length(text).is_none_or(|length| length == text.len());
    if text.contains(mark) || is_unclosed || text.starts_with('#') || comment_start(text).is_some()
    {
        quoted(text).into()
    } else {
        text.into()
    }
}

/// The cells of one line, as many as are written. Quotes stay where they are.
fn cells<'a>(
    separator: Separator,
    line: Excerpt<'a>,
    margin: usize,
    mark: char,
) -> Vec<Cow<'a, str>> {
    let cell = |piece: Excerpt<'a>| match piece.text.trim() {
        "-" if separator == Separator::Spaces => "".into(),
        text if separator == Separator::Mark(mark)
            || separator == Separator::Nothing
            || quoted_length(text) == Some(text.len()) =>
        {
            text.into()
        }
        text => written(text, mark),
    };
    within(separator, line, margin).into_iter().map(cell).collect()
}

/// One new line for each of a table's lines.
fn rows(table: &Table, lines: &[Excerpt<'_>]) -> Vec<String> {
    let separator = Separator::of(lines[0]);
    let (margin, columns) = (margin(separator, lines), table.header.len());
    // Between semicolons `1.500` needs evidence, and between bars it does not.
    let needs_semicolons = table.origin.semicolons
        && table.rows.iter().flat_map(|row| &row.cells).any(|cell| may_be_thousands(&cell.text));
    let mark = if needs_semicolons { ';' } else { '|' };
    let mut grid: Vec<_> = lines.iter().map(|&line| cells(separator, line, margin, mark)).collect();
    if separator == Separator::Spaces {
        let heading = |Heading { name, formula }: &Heading| match formula {
            Some(formula) => format!("{} = {}", name.text, formula.text),
            None => name.text.to_string(),
        };
        grid[0] = table
            .header
            .iter()
            .map(|cell| written(&heading(cell), mark).into_owned().into())
            .collect();
    }
    let is_barred = separator == Separator::Mark('|');
    let has_rule = is_barred
        && grid.get(1).is_some_and(|row| {
            row.iter().all(|cell| cell.is_empty() || is_rule(cell))
                && row.iter().any(|cell| is_rule(cell))
        });
    let starts_empty =
        grid.iter().take(2).all(|row| row.first().is_none_or(|cell| cell.is_empty()));
    let has_border = (is_barred && margin > 0) || (mark == '|' && starts_empty);
    let body = &grid[1 + usize::from(has_rule)..];
    let layout: Vec<(usize, bool)> = (0..columns)
        .map(|column| {
            let texts = || body.iter().filter_map(|row| row.get(column)).map(|cell| &**cell);
            let filled = || texts().filter(|text| !text.is_empty() && !is_nothing(text));
            let numbers = filled().filter(|text| Spelt::of(text).is_some()).count();
            let width = widest(texts().chain(grid[0].get(column).map(|cell| &**cell)));
            (width.max(1), column > 0 && 2 * numbers > filled().count())
        })
        .collect();
    let line = |(index, row): (usize, &Vec<Cow<'_, str>>)| {
        // A lone cell could be taken for a statement.
        let count = if has_border { columns } else { row.len().max(2).min(columns) };
        let cell = |(column, &(width, is_numeric)): (usize, &(usize, bool))| match row
            .get(column)
            .map_or("", |cell| cell)
        {
            _ if has_rule && index == 1 => "-".repeat(width),
            text if is_numeric => format!("{}{text}", padding(text, width)),
            text => format!("{text}{}", padding(text, width)),
        };
        let line = layout
            .iter()
            .take(count)
            .enumerate()
            .map(cell)
            .collect::<Vec<_>>()
            .join(&format!(" {mark} "));
        if has_border { format!("| {line} |") } else { line.trim_end().to_owned() }
    };
    grid.iter().enumerate().map(line).collect()
}
