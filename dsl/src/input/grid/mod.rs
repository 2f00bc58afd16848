//! The cells of a CSV file or of a workbook's sheet, before anything is known of their meaning.

mod delimited;
mod merged;
mod ods;
mod part;
mod workbook;

pub(super) use delimited::is_delimited;
pub(super) use merged::Merge;

use encoding_rs::Encoding;

use super::{file, foreign};
use crate::base::limits::{CELL_BYTES, CELLS, COLUMNS, ROWS, too_many_cells};
use crate::base::{Address, Area, Diagnostic, DiagnosticCode, Report, SourceFile, Sources, Span};
use crate::language::syntax::{Cell, Origin, Row};

/// A row that is not empty.
#[derive(Debug)]
pub(super) struct Line {
    /// Its row in the sheet, from 0.
    pub(super) number: u32,
    pub(super) row: Row,
    /// In a CSV file, how many fields it is written with.
    pub(super) fields: Option<usize>,
}

/// A sheet without its empty rows and columns.
#[derive(Debug)]
pub(super) struct Grid {
    /// The sheet's name in a workbook.
    pub(super) sheet: Option<String>,
    pub(super) start: Span,
    pub(super) lines: Vec<Line>,
    /// For each column, its column in the sheet.
    pub(super) columns: Vec<u32>,
    pub(super) merges: Vec<Merge>,
    pub(super) origin: Origin,
}

fn too_long_cell() -> Diagnostic {
    DiagnosticCode::LimitCellSize
        .error("a cell is too long")
        .hint(format!("a cell may have {CELL_BYTES} bytes"))
}

/// A filled cell at its place.
type Placed = (Address, Cell);

impl Grid {
    /// `cells` are in reading order. `budget` counts the model's cells, the gaps in rows among them.
    fn of(cells: Vec<Placed>, start: Span, budget: &mut usize) -> Result<Self, Diagnostic> {
        let columns: std::collections::BTreeSet<u32> =
            cells.iter().map(|(address, _)| address.column).collect();
        let columns: Vec<u32> = columns.into_iter().collect();
        let mut lines: Vec<Line> = Vec::new();
        for (address, cell) in cells {
            if lines.last().is_none_or(|line| line.number != address.row) {
                lines.last_mut().into_iter().for_each(|line| line.row.cells.shrink_to_fit());
                let row = Row { span: cell.span, cells: Vec::new() };
                lines.push(Line { number: address.row, row, fields: None });
            }
            let (count, column) =
                (lines.len(), columns.partition_point(|&column| column < address.column));
            let row = &mut lines[count - 1].row;
            *budget += (column + 1).saturating_sub(row.cells.len());
            if *budget > CELLS || count > ROWS + 1 || column >= COLUMNS {
                return Err(too_many_cells().label(cell.span, "reached here"));
            }
            row.span = row.span.to(cell.span);
            row.cells.resize(column, Cell::new("", cell.span.part(0..0)));
            row.cells.push(cell);
        }
        let origin = Origin { is_file: true, ..Origin::default() };
        Ok(Self { sheet: None, start, lines, columns, merges: Vec::new(), origin })
    }

    pub(super) fn address(&self, line: usize, column: usize) -> Address {
        Address { row: self.lines[line].number, column: self.columns[column] }
    }
}

/// What to read of a table file.
#[derive(Clone, Copy)]
pub(super) struct Selection<'a> {
    /// Without one, every visible sheet.
    pub(super) sheet: Option<&'a str>,
    pub(super) area: Area,
}

/// Where the cells of a model's table files are gathered.
pub(super) struct Loader<'a> {
    pub(super) sources: &'a mut Sources,
    pub(super) report: &'a mut Report,
    /// How many the model has so far.
    pub(super) cells: usize,
    /// The code page of each text that is not UTF-8, if it is known.
    pub(super) encoding: Option<&'static Encoding>,
}

/// A table file, as far as it had to be read to tell that it is one.
pub(super) enum Content {
    Text(SourceFile),
    Workbook { name: String, bytes: Vec<u8> },
}

/// Why no cells were read.
pub(super) enum Refusal {
    /// The file has these sheets, and not the one asked for. A CSV file has none.
    NoSuchSheet(Vec<String>),
    Other(Diagnostic),
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Self {
        Self::Other(error)
    }
}

impl Loader<'_> {
    pub(super) fn content(&mut self, name: String, bytes: Vec<u8>) -> Result<Content, Diagnostic> {
        if workbook::is_workbook(&bytes) {
            return Ok(Content::Workbook { name, bytes });
        }
        foreign::check_text(&name, &bytes)?;
        Ok(Content::Text(file::enter(&name, bytes, self.encoding, self.sources, self.report)?.0))
    }

    /// One grid for each selected sheet.
    pub(super) fn grids(
        &mut self,
        content: Content,
        selection: Selection<'_>,
    ) -> Result<Vec<Grid>, Refusal> {
        match content {
            Content::Text(_) if selection.sheet.is_some() => Err(Refusal::NoSuchSheet(Vec::new())),
            Content::Text(file) => {
                file::check_length(&file)?;
                Ok(vec![delimited::read(file.whole(), selection.area, &mut self.cells)?])
            }
            Content::Workbook { name, bytes } => workbook::read(&name, &bytes, selection, self),
        }
    }
}
