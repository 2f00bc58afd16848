//! Finds a rectangle of figures that no caption explains, with whatever names stand above it and to its left.

use std::ops::Range;

use super::evidence::{figure, is_blank};
use crate::base::limits::CELLS;
use crate::base::{Area, Diagnostic, Exact, Names, Span, fold, is_error_value};
use crate::input::grid::Grid;
use crate::language::lexicon::Terms;
use crate::language::lexicon::concept::{COST, DISTANCE, PRICE, PROFIT};
use crate::language::syntax::{Cell, Origin};

/// How often a sheet is cut at its empty rows and columns, by turns; and the most pieces that are looked at.
const CUTS: usize = 4;
const PIECES: usize = 200;

pub(super) struct Block {
    /// The texts above it and in its corner, a line for each.
    pub(super) title: String,
    /// The names of its rows and of its columns, where it has them.
    pub(super) names: [Option<Vec<Cell>>; 2],
    pub(super) cells: Vec<Vec<Cell>>,
    pub(super) area: Area,
    /// Its first line.
    pub(super) span: Span,
    /// Whether the sheet has other figures.
    pub(super) has_neighbours: bool,
    /// The refusal of a figure that is merged over several cells.
    pub(super) merged: Option<Diagnostic>,
    pub(super) origin: Origin,
}

/// Some of a grid's lines and columns.
type Piece = [Vec<usize>; 2];

fn is_entry(text: &str) -> bool {
    figure(text).is_some() && !text.ends_with(char::is_alphabetic)
        || is_blank(text)
        || is_error_value(text)
        || matches!(text, "x" | "X" | "×" | "M" | "inf" | "Inf" | "INF" | "∞")
}

/// The runs of adjacent lines (axis 0) or columns (axis 1) in which a piece has cells.
fn cut(grid: &Grid, piece: &Piece, axis: usize) -> Vec<Piece> {
    let is_filled = |own: usize, other: usize| {
        let (line, column) = if axis == 0 { (own, other) } else { (other, own) };
        grid.lines[line].row.filled(column).is_some()
    };
    let number = |at: usize| if axis == 0 { grid.lines[at].number } else { grid.columns[at] };
    let used: Vec<usize> = piece[axis]
        .iter()
        .copied()
        .filter(|&at| piece[1 - axis].iter().any(|&it| is_filled(at, it)))
        .collect();
    let runs: Vec<&[usize]> = used.chunk_by(|&a, &b| number(a) + 1 == number(b)).collect();
    // An empty row after every row divides nothing.
    let runs = if runs.len() == used.len() { vec![&used[..]] } else { runs };
    let with = |run: &[usize]| {
        if axis == 0 { [run.to_vec(), piece[1].clone()] } else { [piece[0].clone(), run.to_vec()] }
    };
    runs.into_iter().take(PIECES).map(with).collect()
}

impl Block {
    /// The first block whose title speaks of costs or profits, or else the first of all.
    pub(super) fn find(grid: &Grid) -> Option<Self> {
        if grid.lines.len().saturating_mul(grid.columns.len()) > CELLS {
            return None;
        }
        let whole: Piece = [(0..grid.lines.len()).collect(), (0..grid.columns.len()).collect()];
        // An empty row need not end a block: the names, or else the figures alone, show that it goes on.
        let is_one = |block: &Self| {
            let mut names = Names::default();
            block
                .names
                .iter()
                .take(1)
                .flatten()
                .flatten()
                .all(|name| !name.text.is_empty() && names.enter(&name.text).1)
        };
        if let Some(block) =
            Self::of(grid, &whole).filter(is_one).filter(|_| cut(grid, &whole, 1).len() == 1)
        {
            return Some(block);
        }
        let mut pieces = vec![whole];
        for turn in 0..=CUTS {
            pieces =
                pieces.iter().flat_map(|piece| cut(grid, piece, turn % 2)).take(PIECES).collect();
        }
        let blocks = pieces.iter().filter_map(|piece| Self::of(grid, piece));
        let mut block = blocks.rev().max_by_key(|block| is_priced(&block.title))?;
        let is_outside =
            |line: usize, column: usize| !block.area.contains(grid.address(line, column));
        block.has_neighbours = grid.lines.iter().enumerate().any(|(line, it)| {
            it.row
                .cells
                .iter()
                .enumerate()
                .any(|(at, cell)| is_outside(line, at) && figure(&cell.text).is_some())
        });
        Some(block)
    }

    fn of(grid: &Grid, [lines, columns]: &Piece) -> Option<Self> {
        let cell = |line: usize, column: usize| {
            let row = &grid.lines[line].row;
            row.filled(column).cloned().unwrap_or(Cell::new("", row.span.part(0..0)))
        };
        let text = |line: usize, column: usize| grid.lines[line].row.text(column);
        let texts =
            |line: usize| columns.iter().map(move |&it| text(line, it)).filter(|it| !it.is_empty());
        let is_title = |&&line: &&usize| texts(line).count() == 1 && !texts(line).any(is_entry);
        let (titles, lines) = lines.split_at(lines.iter().take_while(is_title).count());
        let (&top, &left) = lines.first().zip(columns.first())?;
        let (across, down) = (
            || columns[1..].iter().map(|&it| text(top, it)),
            || lines[1..].iter().map(|&it| text(it, left)),
        );
        let has_corner = figure(text(top, left)).is_none();
        let has_header = across().any(|it| !is_entry(it) || it == "X")
            && across().all(|it| figure(it).is_none())
            || has_corner && counts(across());
        let has_labels = down().any(|it| !is_entry(it))
            || has_header && has_corner && (counts(down()) || text(top, left).is_empty());
        let (body, routes) =
            (&lines[usize::from(has_header)..], &columns[usize::from(has_labels)..]);
        let entries = || body.iter().flat_map(|&line| routes.iter().map(move |&it| text(line, it)));
        let gaps = entries().filter(|it| it.is_empty()).count();
        let is_sound = body.len() > 1
            && routes.len() > 1
            && entries().all(is_entry)
            && entries().any(|it| figure(it).is_some())
            && (gaps <= 1 || has_header && has_labels);
        let corner = (has_header && has_labels).then(|| text(top, left));
        let title: Vec<&str> = titles.iter().flat_map(|&line| texts(line)).chain(corner).collect();
        let overlaps = |range: &Range<usize>, own: &[usize]| {
            own.partition_point(|&it| it < range.end) - own.partition_point(|&it| it < range.start)
        };
        let merged = grid
            .merges
            .iter()
            .find(|it| overlaps(&it.lines, body) * overlaps(&it.columns, routes) > 1);
        is_sound.then(|| Self {
            title: title.join("\n"),
            names: [
                has_labels.then(|| body.iter().map(|&line| cell(line, left)).collect()),
                has_header.then(|| routes.iter().map(|&column| cell(top, column)).collect()),
            ],
            cells: body
                .iter()
                .map(|&line| routes.iter().map(|&it| cell(line, it)).collect())
                .collect(),
            area: Area {
                first: grid.address(top, left),
                last: grid.address(body[body.len() - 1], routes[routes.len() - 1]),
            },
            span: grid.lines[top].row.span,
            has_neighbours: false,
            merged: merged.map(|merge| merge.refusal(grid.lines[top].row.span)),
            origin: grid.origin.clone(),
        })
    }

    pub(super) fn size(&self) -> [usize; 2] {
        [self.cells.len(), self.cells[0].len()]
    }

    /// The names of its rows (0) or columns (1), or else this prefix with their numbers.
    pub(super) fn places(&self, axis: usize, prefix: &str) -> Vec<Cell> {
        let numbered = || {
            (1..=self.size()[axis])
                .map(|it| Cell::new(format!("{prefix}{it}"), self.span))
                .collect()
        };
        self.names[axis].clone().unwrap_or_else(numbered)
    }

    pub(super) fn transpose(&mut self) {
        self.cells = (0..self.size()[1])
            .map(|at| self.cells.iter().map(|row| row[at].clone()).collect())
            .collect();
        self.names.reverse();
    }

    /// Whether its rows and its columns are the same nodes, and one entry fills its diagonal.
    pub(super) fn is_adjacency(&self) -> bool {
        let [rows, columns] = [0, 1]
            .map(|axis| self.places(axis, "").iter().map(|it| fold(&it.text)).collect::<Vec<_>>());
        (rows == columns || self.names[0].is_none() && rows.len() == columns.len())
            && rows.len() > 2
            && (0..rows.len()).all(|at| self.cells[at][at].text == self.cells[0][0].text)
    }
}

/// Whether the texts count up from 0 or 1.
fn counts<'t>(texts: impl Iterator<Item = &'t str>) -> bool {
    let figures: Vec<Option<Exact>> = texts.map(figure).collect();
    [0, 1]
        .into_iter()
        .any(|first| figures.iter().zip(first..).all(|(it, at): (_, i64)| *it == Some(at.into())))
}

/// Whether a title speaks of costs, profits or distances.
pub(super) fn is_priced(title: &str) -> bool {
    Terms::of_all(title).mention(COST | PRICE | PROFIT | DISTANCE)
}
