//! Finds the header of a list, below any titles, and tells what the list is of.

use std::collections::BTreeSet;

use super::request::Request;
use super::vocabulary::meaning;
use crate::base::{column_key, is_nothing, without_unit};
use crate::input::grid::Grid;
use crate::language::phrases::words;
use crate::language::schema::{Holds, Schema};
use crate::language::syntax::{Cell, Row};

/// How many rows that are not empty may stand above a header.
pub(super) const TITLES: usize = 100;

/// How many cells of a row tell whether it is a header.
const WIDTH: usize = 200;

pub(super) struct Header {
    /// An index into the grid's lines; of the lower one, if the header takes two.
    pub(super) line: usize,
    /// One for each of the grid's columns.
    pub(super) cells: Vec<Cell>,
    pub(super) schema: &'static Schema,
    /// How many of its cells are understood.
    pub(super) score: usize,
    /// Whether it has every column that the schema needs.
    pub(super) is_complete: bool,
    /// Whether the next line holds its units.
    pub(super) has_units_row: bool,
}

/// Whether a binding that says `wanted` means this header.
pub(super) fn is_called(header: &str, wanted: &str) -> bool {
    !header.is_empty()
        && [header, without_unit(header)].iter().any(|name| column_key(name) == column_key(wanted))
}

impl Header {
    fn of(line: usize, cells: &[Cell], schema: &'static Schema, request: &Request) -> Self {
        let texts =
            || cells.iter().map(|cell| &*cell.text).filter(|text| !text.is_empty()).take(WIDTH);
        let mut found: BTreeSet<&str> =
            texts().filter_map(|text| Some(meaning(schema, &words(text))?.0)).collect();
        let bindings = || request.bindings.iter();
        found.extend(
            bindings()
                .filter(|binding| texts().any(|text| is_called(text, binding.header())))
                .map(|binding| &*binding.ours),
        );
        let score = found.len();
        found.extend(bindings().map(|binding| &*binding.ours));
        let has = |name| found.contains(name);
        let is_complete = score > 0
            && schema.columns.iter().all(|known| !known.required || has(known.name))
            && match schema.name {
                "activities" => has("name") || has("from") && has("to"),
                "routes" => has("supply") || has("demand") || request.in_model.is_some(),
                _ => true,
            };
        Self { line, cells: cells.to_vec(), schema, score, is_complete, has_units_row: false }
    }

    fn merit(&self) -> (bool, usize) {
        (self.is_complete, self.score)
    }

    /// The first complete header of one of the schemas, or else the best there is. `None` for an empty grid.
    pub(super) fn find(
        grid: &Grid,
        schemas: &[&'static Schema],
        request: &Request,
    ) -> Option<Self> {
        let mut best: Option<Self> = None;
        for (index, line) in grid.lines.iter().enumerate().take(TITLES) {
            // The line after a complete header may still be a better one.
            if best.as_ref().is_some_and(|best| best.is_complete && best.line + 1 < index) {
                break;
            }
            let above = index
                .checked_sub(1)
                .map(|above| &grid.lines[above])
                .filter(|above| above.number + 1 == line.number);
            let joined = above.and_then(|above| joined(&above.row, &line.row));
            for cells in [&line.row.cells].into_iter().chain(&joined) {
                for header in schemas.iter().map(|schema| Self::of(index, cells, schema, request)) {
                    let is_wider = |best: &Self| {
                        best.score == 0 && filled(&best.cells) < 2 && filled(cells) > 1
                    };
                    if best
                        .as_ref()
                        .is_none_or(|best| header.merit() > best.merit() || is_wider(best))
                    {
                        best = Some(header);
                    }
                }
            }
        }
        best.map(|mut header| {
            let end = Cell::new("", grid.lines[header.line].row.span);
            header.cells.resize(grid.columns.len(), end);
            header.take_units(grid, request);
            header
        })
    }

    /// Makes a row of units below the header a part of it: one with no digits, and nothing where names belong.
    fn take_units(&mut self, grid: &Grid, request: &Request) {
        let Some(below) = grid.lines.get(self.line + 1).filter(|_| {
            self.is_complete
                && request.bindings.iter().all(|binding| {
                    self.schema.known(&binding.ours).is_none_or(|known| known.holds != Holds::Text)
                })
        }) else {
            return;
        };
        let holds = |cell: &Cell| {
            Some(self.schema.known(meaning(self.schema, &words(&cell.text))?.0)?.holds)
        };
        let fits = |(column, cell): (usize, &Cell)| match below.row.text(column) {
            unit if unit.is_empty() || is_nothing(unit) => true,
            unit => holds(cell) != Some(Holds::Text) && !unit.contains(char::is_numeric),
        };
        let has_names = self.cells.iter().any(|cell| holds(cell) == Some(Holds::Text));
        if has_names && self.cells.iter().enumerate().all(fits) {
            for (cell, unit) in self.cells.iter_mut().zip(&below.row.cells) {
                if !cell.text.is_empty() && !unit.text.is_empty() && !is_nothing(&unit.text) {
                    cell.text =
                        format!("{} ({})", cell.text, unit.text.trim_matches(['(', ')', '[', ']']))
                            .into();
                }
            }
            self.has_units_row = true;
        }
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &*cell.text).filter(|text| !text.is_empty())
    }
}

fn filled(cells: &[Cell]) -> usize {
    cells.iter().filter(|cell| !cell.text.is_empty()).count()
}

/// A header in two rows: `Normal` and `Crash`, each merged over a `Time` and a `Cost`.
fn joined(upper: &Row, lower: &Row) -> Option<Vec<Cell>> {
    let mut group = "";
    let mut keys: Vec<String> = lower.cells.iter().map(|cell| column_key(&cell.text)).collect();
    keys.sort_unstable();
    let is_repeated =
        |key: String| keys.get(keys.partition_point(|other| *other < key) + 1) == Some(&key);
    let cell = |column| {
        group = upper.filled(column).map_or(group, |cell| &cell.text);
        match (upper.filled(column), lower.filled(column)) {
            (_, Some(cell)) if is_repeated(column_key(&cell.text)) => {
                let unit = &group[without_unit(group).len()..];
                Cell::new(format!("{} {}{unit}", without_unit(group), cell.text), cell.span)
            }
            (upper, own) => own.or(upper).cloned().unwrap_or(Cell::new("", lower.span)),
        }
    };
    (filled(&upper.cells) > 1)
        .then(|| (0..upper.cells.len().max(lower.cells.len())).map(cell).collect())
}
