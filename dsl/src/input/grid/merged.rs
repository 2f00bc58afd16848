//! Merged cells: a workbook stores the value in the first one, and shows it across all.

use std::ops::Range;

use super::Grid;
use crate::base::limits::{CELLS, too_many_cells};
use crate::base::{Address, Area, Diagnostic, DiagnosticCode, Span, is_nothing};
use crate::language::syntax::Cell;

/// Merged cells that may show a value.
#[derive(Debug)]
pub(in crate::input) struct Merge {
    area: Area,
    /// `None` if its first cell is outside the range that is read.
    pub(in crate::input) value: Option<Cell>,
    /// What it covers of the grid's lines and columns.
    pub(in crate::input) lines: Range<usize>,
    pub(in crate::input) columns: Range<usize>,
}

impl Grid {
    pub(super) fn merge(&mut self, areas: Vec<Area>, selected: Area) -> Result<(), Diagnostic> {
        let mut covered = 0_usize;
        for area in areas {
            let Area { first, last } = area;
            let lines = self.lines.partition_point(|line| line.number < first.row)
                ..self.lines.partition_point(|line| line.number <= last.row);
            let columns = self.columns.partition_point(|&column| column < first.column)
                ..self.columns.partition_point(|&column| column <= last.column);
            if lines.is_empty() || columns.is_empty() {
                continue;
            }
            // Areas that overlap could otherwise cover each cell any number of times.
            covered = covered.saturating_add(lines.len().saturating_mul(columns.len()));
            if covered > CELLS {
                return Err(too_many_cells());
            }
            let value = self.lines[lines.start].row.filled(columns.start);
            let value =
                value.filter(|_| self.address(lines.start, columns.start) == first).cloned();
            if value.is_some() || !selected.contains(first) {
                self.merges.push(Merge { area, value, lines, columns });
            }
        }
        Ok(())
    }
}

/// The area from a first and a last row and column.
pub(super) fn area(first: (u32, u32), last: (u32, u32)) -> Area {
    let [first, last] = [first, last].map(|(row, column)| Address { row, column });
    Area { first, last }
}

impl Merge {
    pub(super) fn area(&self) -> Area {
        self.area
    }

    /// Whether a covered cell that stores this text says what the sheet shows.
    pub(in crate::input) fn agrees(&self, stored: &str) -> bool {
        self.value.as_ref().is_some_and(|value| {
            *value.text == *stored || stored.is_empty() && is_nothing(&value.text)
        })
    }

    /// `row` is where to point if the value itself was not read.
    pub(in crate::input) fn refusal(&self, row: Span) -> Diagnostic {
        DiagnosticCode::TableMergedCells
            .error(format!("the cells {} are merged", self.area))
            .label(
                self.value.as_ref().map_or(row, |value| value.span),
                "is the value for each of them, or shared among them?",
            )
            .hint("unmerge them, and give each cell its own value")
    }
}
