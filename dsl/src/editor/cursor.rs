//! Which part of a model a cursor is in.

use super::Draft;
use crate::base::{Excerpt, Span};
use crate::language::syntax::{Ruling, Statement, Table, comment_start, keyword};

/// Tables and columns are positions in the document and in the header.
#[derive(Clone, Copy, Debug)]
pub(super) enum Site<'a> {
    Comment,
    /// The line of the model's kind, or one above it.
    Opening,
    /// `None` if it cannot be read yet.
    Statement(Option<&'a Statement>),
    /// The line of a table's name.
    TableName,
    /// A line below the name of this table from a file.
    Binding(&'a Table),
    /// A table's header, or where that is still to be written. The piece is the untrimmed cell.
    Header {
        table: usize,
        column: usize,
        piece: Excerpt<'a>,
    },
    /// A line below a header. It has no `row` while it is blank or cannot be read.
    Cell {
        table: usize,
        row: Option<usize>,
        column: usize,
        piece: Excerpt<'a>,
    },
    /// A line that belongs to nothing.
    Between,
}

impl Draft {
    /// `None` if the offset is no place in the text.
    pub(super) fn site(&self, offset: usize) -> Option<Site<'_>> {
        let text = Some(self.text()).filter(|text| text.text.is_char_boundary(offset))?;
        let line = text.line_at(offset);
        if comment_start(line.text).is_some_and(|at| line.span.start as usize + at < offset) {
            return Some(Site::Comment);
        }
        let Some(stages) = self.stages.as_ref().filter(|it| it.written.span.end < line.span.start)
        else {
            return Some(Site::Opening);
        };
        let (document, has_begun) = (&*stages.written, |span: Span| span.start <= line.span.end);
        let statements = &document.statements;
        let statement = statements[..statements.partition_point(|it| has_begun(it.0))].last();
        if let Some((_, statement)) = statement.filter(|(span, _)| line.span.start <= span.end) {
            return Some(Site::Statement(Some(statement)));
        }
        let own = document.tables.iter().enumerate().filter(|(_, table)| !table.origin.is_file);
        let tables =
            own.map(|(at, it)| (Some(at), it)).chain(stages.imports.iter().map(|it| (None, it)));
        let table = tables.filter(|(_, it)| has_begun(it.span)).max_by_key(|(_, it)| it.span);
        let table = table.filter(|(_, table)| statement.is_none_or(|it| it.0 < table.span));
        let site = match table {
            None => Site::Between,
            Some((_, table)) if line.span.start <= table.span.start => Site::TableName,
            Some((None, import)) => Site::Binding(import),
            Some((Some(position), table)) => in_table(position, table, line, offset),
        };
        let is_read = matches!(site, Site::Header { .. } | Site::Cell { row: Some(_), .. });
        let is_unread_statement = !is_read && keyword(line.trim()).is_some();
        Some(if is_unread_statement { Site::Statement(None) } else { site })
    }

    /// How the line at this offset is divided into cells, if it is a table's.
    pub(super) fn ruling(&self, offset: usize) -> Option<Ruling> {
        match self.site(offset)? {
            Site::Header { table, .. } | Site::Cell { table, .. } => {
                self.stages.as_ref()?.written.tables[table].origin.ruling
            }
            _ => None,
        }
    }
}

fn in_table<'a>(table: usize, whole: &Table, line: Excerpt<'a>, offset: usize) -> Site<'a> {
    let Some(ruling) = whole.origin.ruling.filter(|it| it.header.start <= line.span.end) else {
        return Site::Header { table, column: 0, piece: line };
    };
    let pieces = ruling.pieces(line);
    let column = pieces.partition_point(|piece| (piece.span.end as usize) < offset);
    let at = offset - line.span.start as usize;
    let piece = pieces.get(column).filter(|piece| piece.span.touches(offset));
    let piece = piece.copied().unwrap_or(line.part(at..at));
    if line.span.start <= ruling.header.start {
        return Site::Header { table, column, piece };
    }
    let row = whole.rows.partition_point(|row| row.span.start < line.span.start);
    let is_here = whole.rows.get(row).is_some_and(|row| row.span.start <= line.span.end);
    Site::Cell { table, row: is_here.then_some(row), column, piece }
}
