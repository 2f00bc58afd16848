//! What the cells of a column show it to be, whatever its header says.

use std::collections::HashMap;

use crate::base::{Exact, fold, is_date, is_nothing};
use crate::input::grid::Line;
use crate::input::totals::values;
use crate::language::lexicon::{self, concept::NONE};

/// Rows that are looked at to tell what a column holds.
pub(super) const SAMPLE: usize = 200;

/// A cell's number, with any unit after it passed over. It is a guide only: `1,500` is taken as 1500.
pub(super) fn figure(text: &str) -> Option<Exact> {
    let [by_point, by_comma] = values(text.trim_end_matches(['?', '.']));
    by_point.or(by_comma)
}

/// Whether a cell is empty, or says that it is.
pub(super) fn is_blank(text: &str) -> bool {
    let is_word = || !text.contains(char::is_numeric) && lexicon::meaning(text) & NONE != 0;
    text.chars().all(|c| matches!(c, '-' | '–' | '—' | '_' | '/' | '[' | ']' | '∅'))
        || is_nothing(text)
        || is_word()
}

/// The cells of a column that say something, in the rows of the sample.
pub(super) fn filled(body: &[Line], column: usize) -> impl Iterator<Item = &str> {
    body.iter().take(SAMPLE).map(move |line| line.row.text(column)).filter(|text| !is_blank(text))
}

/// What most of a column's cells are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Nothing,
    Figures,
    Dates,
    /// Text without digits.
    Words,
    /// Codes, lists or formulas.
    Other,
}

impl Content {
    pub(super) fn of(body: &[Line], column: usize) -> Self {
        let of_cell = |text: &str| match text {
            _ if figure(text).is_some() || matches!(text, "inf" | "Inf" | "∞") => Self::Figures,
            _ if is_date(text) => Self::Dates,
            _ if text.contains(char::is_numeric) || text.starts_with(['#', '=']) => Self::Other,
            _ => Self::Words,
        };
        let cells: Vec<Self> = filled(body, column).map(of_cell).collect();
        let is_most =
            |kind: &Self| 2 * cells.iter().filter(|cell| *cell == kind).count() > cells.len();
        let most = [Self::Figures, Self::Dates, Self::Words].into_iter().find(is_most);
        most.unwrap_or(if cells.is_empty() { Self::Nothing } else { Self::Other })
    }
}

/// Whether `holds` is true of two columns' figures in each row that has both, and one row has.
pub(super) fn always(
    body: &[Line],
    columns: [usize; 2],
    holds: fn(&Exact, &Exact) -> bool,
) -> bool {
    let pair =
        |line: &Line| figure(line.row.text(columns[0])).zip(figure(line.row.text(columns[1])));
    let mut pairs = body.iter().take(SAMPLE).filter_map(pair).peekable();
    pairs.peek().is_some() && pairs.all(|(a, b)| holds(&a, &b))
}

/// The row that each name stands in first.
pub(super) struct Index(HashMap<String, usize>);

/// How the cells of one column name rows.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct References {
    pub(super) cells: usize,
    /// The cells that name other rows and nothing else.
    pub(super) resolved: usize,
    /// Those of them that are more than a number, as any column of small numbers seems to name numbered rows.
    pub(super) telling: usize,
    /// The names of rows above, and of rows below.
    pub(super) upward: usize,
    pub(super) downward: usize,
}

impl Index {
    pub(super) fn of<T: AsRef<str>>(names: impl Iterator<Item = T>) -> Self {
        let mut rows = HashMap::new();
        for (row, name) in names.enumerate().filter(|(_, name)| !name.as_ref().is_empty()) {
            rows.entry(fold(name.as_ref())).or_insert(row);
        }
        Self(rows)
    }

    pub(super) fn of_column(body: &[Line], column: usize) -> Self {
        Self::of(body.iter().map(|line| line.row.text(column)))
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.0.get(&fold(name)).copied()
    }

    /// The row that a link names, with or without a type and a lag.
    fn link(&self, link: &str) -> Option<usize> {
        let typed = |head: &str| {
            let head = head.trim_end();
            let (at, _) = head.char_indices().nth_back(1)?;
            let (name, kind) = head.split_at(at);
            let is_type = ["FS", "SS", "FF", "SF"].iter().any(|it| it.eq_ignore_ascii_case(kind))
                || name.ends_with(char::is_numeric) && kind.chars().all(char::is_uppercase);
            self.find(name).filter(|_| is_type)
        };
        let signs = link.match_indices(['+', '-', '−']).take(4).map(|(at, _)| at);
        let lagged = signs.filter(|&at| link[at..].contains(char::is_numeric));
        let mut heads = [link].into_iter().chain(lagged.map(|at| &link[..at]));
        heads.find_map(|head| self.find(head).or_else(|| typed(head)))
    }

    /// The rows that a cell names, if it names nothing else.
    pub(super) fn rows(&self, cell: &str) -> Option<Vec<usize>> {
        const MOST_PIECES: usize = 20;
        let piece = |piece: &str| {
            let words = piece.split([' ', '|', '/', '&', '-']).filter(|word| !word.is_empty());
            let letters = piece.matches(|_| true).take(MOST_PIECES);
            let letters =
                letters.map(|letter| self.find(letter).filter(|_| figure(letter).is_none()));
            (self.link(piece).map(|row| vec![row]))
                .or_else(|| words.take(MOST_PIECES).map(|word| self.link(word)).collect())
                .or_else(|| letters.collect())
        };
        let pieces = cell.split([',', ';', '、', '，', '；']);
        let pieces = pieces.map(|piece| piece.trim_matches([' ', '[', ']', '\'', '"']));
        let mut rows = Vec::new();
        let mut is_after_lag = false;
        for text in pieces.filter(|piece| !piece.is_empty()).take(MOST_PIECES) {
            match piece(text) {
                Some(named) => rows.extend(named),
                // The decimals of `1FS+1,5 days`.
                None if is_after_lag && figure(text).is_some() => {}
                None => return self.find(cell).map(|row| vec![row]),
            }
            is_after_lag = text.contains(['+', '-']);
        }
        Some(rows)
    }

    pub(super) fn references(&self, body: &[Line], list: usize) -> References {
        let mut found = References::default();
        let cells = body.iter().map(|line| line.row.text(list)).enumerate();
        let says_none = |text: &str| self.find(text).is_none() && (is_blank(text) || text == "0");
        for (own, text) in cells.filter(|(_, text)| !says_none(text)).take(SAMPLE) {
            found.cells += 1;
            if let Some(rows) =
                self.rows(text).filter(|rows| !rows.is_empty() && !rows.contains(&own))
            {
                found.resolved += 1;
                found.telling += usize::from(rows.len() > 1 || text.contains(char::is_alphabetic));
                found.upward += rows.iter().filter(|&&row| row < own).count();
                found.downward += rows.iter().filter(|&&row| row > own).count();
            }
        }
        found
    }
}

impl References {
    pub(super) fn are_most(self) -> bool {
        2 * self.resolved > self.cells
    }
}
