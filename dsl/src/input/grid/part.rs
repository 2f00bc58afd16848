//! A rectangle of a grid, as a grid of its own.

use std::ops::Range;

use super::{Grid, Line, Merge};
use crate::base::Area;
use crate::language::syntax::Row;

impl Grid {
    /// From its first cell to its last. It must have some.
    pub(in crate::input) fn area(&self) -> Area {
        Area {
            first: self.address(0, 0),
            last: self.address(self.lines.len() - 1, self.columns.len() - 1),
        }
    }

    /// A copy of these lines and columns, without those that are then empty.
    pub(in crate::input) fn part(&self, lines: Range<usize>, columns: Range<usize>) -> Self {
        let is_whole_width = columns.len() == self.columns.len();
        let lines = &self.lines[lines];
        let kept: Vec<usize> =
            columns.filter(|&at| lines.iter().any(|line| line.row.filled(at).is_some())).collect();
        let cut = |line: &Line| {
            let last = kept.iter().rposition(|&at| line.row.filled(at).is_some())?;
            let filled = kept.iter().filter_map(|&at| line.row.filled(at));
            let span = filled.map(|cell| cell.span).reduce(|a, b| a.to(b))?;
            let cells = kept[..=last].iter().map(|&at| line.row.cells[at].clone()).collect();
            Some(Line {
                number: line.number,
                row: Row { span, cells },
                fields: line.fields.filter(|_| is_whole_width),
            })
        };
        let mut part = Self {
            sheet: self.sheet.clone(),
            start: self.start,
            lines: lines.iter().filter_map(cut).collect(),
            columns: kept.iter().map(|&at| self.columns[at]).collect(),
            merges: Vec::new(),
            origin: self.origin.clone(),
        };
        if !part.lines.is_empty() {
            // These are within the limit, as they were in the whole.
            let _ = part.merge(self.merges.iter().map(Merge::area).collect(), self.area());
        }
        part
    }
}
