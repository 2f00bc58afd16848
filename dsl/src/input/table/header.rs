//! Finds the header of a list, below any titles, and tells what the list is of.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use super::evidence::{Content, figure};
use super::request::Request;
use super::vocabulary::meaning;
use crate::base::{Address, column_key, is_nothing, without_unit};
use crate::input::grid::{Grid, Line};
use crate::language::lexicon::Terms;
use crate::language::lexicon::concept::{
    ACTIVITY, CRASH, DEPOT, DURATION, MAX, MIN, NORMAL, PREDECESSOR,
};
use crate::language::schema::{Holds, Known, Schema};
use crate::language::syntax::{Cell, Row};

/// How many rows that are not empty may stand above a header.
pub(super) const TITLES: usize = 100;

/// How many cells of a row tell whether it is a header.
pub(super) const WIDTH: usize = 200;

/// How many rows below a header must bear it out.
const WITNESSES: usize = 20;

/// The column of ours that a header stands for, and its rank among rivals.
pub(super) type Meaning = Option<(&'static Known, usize)>;

#[derive(Clone)]
pub(super) struct Header {
    /// Its index among the grid's lines; of the lower one, if it takes two. `None` if the table has no header.
    pub(super) line: Option<usize>,
    /// The first line below it and its units.
    pub(super) top: usize,
    /// One for each of the grid's columns. A column without a header is called by its letter: `column C`.
    pub(super) cells: Vec<Cell>,
    /// Whether each column has a header of its own.
    pub(super) is_written: Vec<bool>,
    pub(super) meanings: Vec<Meaning>,
    pub(super) schema: &'static Schema,
    /// How many of its cells are understood.
    pub(super) score: usize,
    /// Whether it has every column that the schema needs.
    pub(super) is_complete: bool,
}

/// Whether a binding that says `wanted` means this header.
pub(super) fn is_called(header: &str, wanted: &str) -> bool {
    !header.is_empty()
        && [header, without_unit(header)].iter().any(|name| column_key(name) == column_key(wanted))
}

pub(super) fn filled(cells: &[Cell]) -> usize {
    cells.iter().filter(|cell| !cell.text.is_empty()).count()
}

fn has_figures(cells: &[Cell]) -> bool {
    cells.iter().take(WIDTH).any(|cell| figure(&cell.text).is_some())
}

/// What each header stands for, unless the cells below it say otherwise.
fn meanings(cells: &[Cell], below: &[Line], schema: &Schema, request: &Request) -> Vec<Meaning> {
    // `I` and `J` are events only where they are neither activities nor the last of many letters.
    let letters_count = !has_figures(cells) && !cells.iter().any(|cell| cell.text == "H");
    let is_plan = LazyCell::new(|| {
        cells
            .iter()
            .take(WIDTH)
            .any(|it| Terms::of(&it.text).mention(PREDECESSOR | DURATION | ACTIVITY))
    });
    let of = |(column, cell): (usize, &Cell)| {
        let (known, rank) = meaning(schema, &cell.text)?;
        let content = || Content::of(&below[..below.len().min(WITNESSES)], column);
        let fits = match known.name {
            _ if cell.text.len() == 1 && cell.text != "#" => letters_count,
            // In a plan, `Start` and `End` are times.
            "from" | "to" => rank == 0 || content() != Content::Dates && (rank == 1 || !*is_plan),
            _ if known.holds == Holds::Text || rank == 0 && known.required => true,
            // In a model, a word may be a `let`.
            _ => match content() {
                Content::Dates => rank == 0 && !matches!(known.name, "release" | "deadline"),
                Content::Words => rank == 0 || request.in_model.is_some(),
                _ => true,
            },
        };
        fits.then_some((known, rank))
    };
    let mut found: Vec<Meaning> = cells.iter().take(WIDTH).enumerate().map(of).collect();
    // A warehouse is the end that no other column is.
    let lacks = |end: &&str| found.iter().flatten().all(|(known, _)| known.name != *end);
    let open: Vec<&str> = ["from", "to"].into_iter().filter(lacks).collect();
    if let ([end], None) = (&open[..], schema.known("duration"))
        && let Some(at) =
            cells.iter().take(WIDTH).position(|it| Terms::of(&it.text).are(&[DEPOT], 0))
    {
        found[at] = schema.known(end).map(|known| (known, 2));
    }
    found
}

impl Header {
    /// The header that these cells would be, above the line `top`.
    fn of(
        cells: &[Cell],
        grid: &Grid,
        top: usize,
        schema: &'static Schema,
        request: &Request,
    ) -> Self {
        let meanings = meanings(cells, &grid.lines[top..], schema, request);
        let mut found: BTreeSet<&str> =
            meanings.iter().flatten().map(|(known, _)| known.name).collect();
        let is_here = |wanted| cells.iter().take(WIDTH).any(|cell| is_called(&cell.text, wanted));
        let bindings = || request.bindings.iter();
        found.extend(bindings().filter(|it| is_here(it.header())).map(|it| &*it.ours));
        let score = found.len();
        found.extend(bindings().map(|binding| &*binding.ours));
        let has = |name| found.contains(name);
        let is_complete = score > usize::from(has_figures(cells))
            && schema.columns.iter().all(|known| !known.required || has(known.name))
            && match schema.name {
                "activities" => has("name") || has("after") || has("from") && has("to"),
                "routes" => has("supply") || has("demand") || request.in_model.is_some(),
                _ => true,
            };
        let (line, cells, is_written) = (top.checked_sub(1), cells.to_vec(), Vec::new());
        Self { line, top, cells, is_written, meanings, schema, score, is_complete }
    }

    fn merit(&self) -> (bool, bool, usize) {
        (self.is_complete, self.is_firm(), self.score)
    }

    /// The first complete header of one of the schemas, or else the likeliest. `None` for an empty grid.
    pub(super) fn find(
        grid: &Grid,
        schemas: &[&'static Schema],
        request: &Request,
    ) -> Option<Self> {
        let best_of = |cells: &[Cell], top| {
            let headers = schemas.iter().map(|schema| Self::of(cells, grid, top, schema, request));
            headers.rev().max_by_key(Self::merit)
        };
        let mut best: Option<Self> = None;
        for (index, line) in grid.lines.iter().enumerate().take(TITLES) {
            // The line after a complete header may still be a better one.
            if best.as_ref().is_some_and(|best| best.is_firm() && best.top < index) {
                break;
            }
            let above = grid.lines[..index].last().filter(|above| above.number + 1 == line.number);
            let joined = above.and_then(|above| joined(&above.row, &line.row));
            for cells in [&line.row.cells].into_iter().chain(&joined) {
                let header = best_of(cells, index + 1)?;
                let counts = header.is_complete || header.score > 1 && !has_figures(cells);
                if counts && best.as_ref().is_none_or(|best| header.merit() > best.merit()) {
                    best = Some(header);
                }
            }
        }
        let mut header = match best {
            Some(header) => header,
            None => match by_layout(grid)? {
                (first, true) => best_of(&grid.lines[first].row.cells, first + 1)?,
                (first, false) => {
                    let letters: Vec<Cell> = (0..grid.columns.len())
                        .map(|it| Cell::new(letter(grid, it), grid.start))
                        .collect();
                    Self { line: None, cells: Vec::new(), ..best_of(&letters, first)? }
                }
            },
        };
        header.name_all(grid);
        header.take_units(grid, request);
        Some(header)
    }

    /// The same cells as the header of another table.
    pub(super) fn recast(&self, grid: &Grid, schema: &'static Schema, request: &Request) -> Self {
        let written = self.line.map_or(&[][..], |_| &self.cells);
        let mut meanings = meanings(written, &grid.lines[self.top..], schema, request);
        meanings.resize(self.cells.len(), None);
        Self { meanings, schema, ..self.clone() }
    }

    fn name_all(&mut self, grid: &Grid) {
        let row = &grid.lines[self.line.unwrap_or(self.top)].row;
        self.cells.resize(grid.columns.len(), Cell::default());
        self.meanings.resize(grid.columns.len(), None);
        self.is_written = self.cells.iter().map(|cell| !cell.text.is_empty()).collect();
        for (column, cell) in self.cells.iter_mut().enumerate().filter(|(_, it)| it.text.is_empty())
        {
            let span = row.cells.get(column).map_or(row.span, |cell| cell.span);
            *cell = Cell::new(letter(grid, column), span);
        }
    }

    /// Makes a row of units below the header a part of it: one with no digits, and nothing where names belong.
    fn take_units(&mut self, grid: &Grid, request: &Request) {
        let binds_text = request.bindings.iter().any(|binding| {
            self.schema.known(&binding.ours).is_some_and(|known| known.holds == Holds::Text)
        });
        let Some(below) = grid.lines.get(self.top).filter(|_| self.is_complete && !binds_text)
        else {
            return;
        };
        let is_text = |at: usize| self.meanings[at].is_some_and(|(it, _)| it.holds == Holds::Text);
        let fits = |column: usize| match below.row.text(column) {
            unit if unit.is_empty() || is_nothing(unit) => true,
            unit => !is_text(column) && !unit.contains(char::is_numeric),
        };
        let is_unit =
            |column: usize| self.meanings[column].is_some() && below.row.filled(column).is_some();
        let columns = || 0..self.cells.len();
        if columns().any(is_text) && columns().any(is_unit) && columns().all(fits) {
            for (cell, unit) in self.cells.iter_mut().zip(&below.row.cells) {
                if !unit.text.is_empty() && !is_nothing(&unit.text) {
                    let unit = unit.text.trim_matches(['(', ')', '[', ']']);
                    cell.text = format!("{} ({unit})", cell.text).into();
                }
            }
            self.top += 1;
        }
    }

    /// Whether it is complete without words that have other uses, such as `Start` and `Warehouse`.
    pub(super) fn is_firm(&self) -> bool {
        let is_loose =
            |&(known, rank): &(&Known, usize)| matches!(known.name, "from" | "to") && rank > 1;
        self.is_complete && !self.meanings.iter().flatten().any(is_loose)
    }

    /// The headers that are written.
    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        let written =
            self.cells.iter().zip(&self.is_written).filter(|(_, is_written)| **is_written);
        written.map(|(cell, _)| &*cell.text)
    }

    /// The first column whose header stands for this one of ours.
    pub(super) fn column(&self, ours: &str) -> Option<usize> {
        self.meanings.iter().position(|it| it.is_some_and(|(known, _)| known.name == ours))
    }
}

/// What a column without a header is called.
fn letter(grid: &Grid, column: usize) -> String {
    let address = Address { row: 0, column: grid.columns[column] }.to_string();
    format!("column {}", address.trim_end_matches('1'))
}

/// The first line below the titles, and whether it is a header: text above numbers.
fn by_layout(grid: &Grid) -> Option<(usize, bool)> {
    let width = |line: &Line| filled(&line.row.cells);
    let is_in_table = |&first: &usize| {
        let widest = grid.lines[first..].iter().take(WITNESSES).map(width).max().unwrap_or(0);
        width(&grid.lines[first]) >= widest.min(2).max(widest / 3)
    };
    let first = (0..grid.lines.len().min(TITLES)).find(is_in_table);
    let first = first.or((!grid.lines.is_empty()).then_some(0))?;
    let mut cells = grid.lines[first].row.cells.iter().take(WIDTH);
    Some((first, !cells.any(|cell| figure(&cell.text).is_some())))
}

/// A header in two rows: `Normal` and `Crash`, each merged over a `Time` and a `Cost`, or the other way round.
fn joined(upper: &Row, lower: &Row) -> Option<Vec<Cell>> {
    if filled(&upper.cells) == 0 || has_figures(&upper.cells) || lower.cells.len() > WIDTH {
        return None;
    }
    let mut group = "";
    let keys: Vec<String> = lower.cells.iter().map(|cell| column_key(&cell.text)).collect();
    let needs_group = |column: usize| {
        keys.iter().filter(|key| **key == keys[column]).count() > 1 && filled(&upper.cells) > 1
            || Terms::of(&keys[column]).are(&[NORMAL | CRASH | MIN | MAX], 0)
                && upper.filled(0).is_none()
    };
    let cell = |column| {
        group = upper.filled(column).map_or(group, |cell| &cell.text);
        match (upper.filled(column).filter(|_| filled(&upper.cells) > 1), lower.filled(column)) {
            (_, Some(cell)) if !group.is_empty() && needs_group(column) => {
                let unit = &group[without_unit(group).len()..];
                Cell::new(format!("{} {}{unit}", without_unit(group), cell.text), cell.span)
            }
            (upper, own) => own.or(upper).cloned().unwrap_or(Cell::new("", lower.span)),
        }
    };
    Some((0..upper.cells.len().max(lower.cells.len())).map(cell).collect())
}
