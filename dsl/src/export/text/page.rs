//! Lays out the statements and tables of a `.npl` file.

use unicode_width::UnicodeWidthStr;

use super::{Written, on_one_line};
use crate::base::Exact;

/// A cell wider than this does not widen its column.
const WIDEST: usize = 80;

/// A table's cell.
#[derive(Clone, Default)]
pub(super) struct Cell {
    text: String,
    is_number: bool,
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", on_one_line(text).replace(['"', '“', '”', '„'], "\"\""))
}

impl Cell {
    /// A name or a formula, in quotes if a table would otherwise read it as something else.
    pub(super) fn text(text: &str) -> Self {
        let is_special = |c: char| c.is_control() || matches!(c, '|' | '#' | '"' | '“' | '”' | '„');
        let is_plain = !text.contains(is_special) && !text.chars().all(|c| matches!(c, '-' | ':'));
        Self {
            text: if is_plain || text.is_empty() { on_one_line(text) } else { quoted(text) },
            is_number: false,
        }
    }

    /// A header. One with `=` would give its column a formula.
    pub(super) fn heading(text: &str) -> Self {
        if text.contains('=') {
            Self { text: quoted(text), is_number: false }
        } else {
            Self::text(text)
        }
    }

    pub(super) fn formula(text: &str) -> Self {
        Self { is_number: true, ..Self::text(text) }
    }

    /// Empty for `None`.
    pub(super) fn number(number: Option<&Exact>) -> Self {
        Self { text: number.map(Exact::to_formula).unwrap_or_default(), is_number: true }
    }

    /// Empty for zero, which is the default.
    pub(super) fn amount(number: &Exact) -> Self {
        Self::number(Some(number).filter(|number| !number.is_zero()))
    }
}

impl Written {
    /// Writes a table. Of the columns after the first `kept`, those that no row fills are left out.
    pub(super) fn table(
        &mut self,
        name: &str,
        header: &[&str],
        kept: usize,
        rows: impl Iterator<Item = Vec<Cell>>,
    ) {
        let mut rows: Vec<_> = rows.collect();
        let is_used =
            |&column: &usize| column < kept || rows.iter().any(|row| !row[column].text.is_empty());
        let columns: Vec<_> = (0..header.len()).filter(is_used).collect();
        rows.insert(0, header.iter().map(|name| Cell::heading(name)).collect());
        let width = |&column: &usize| {
            rows.iter().map(|row| row[column].text.width()).filter(|&width| width <= WIDEST).max()
        };
        let widths: Vec<_> = columns.iter().map(width).collect();
        self.line(format!("\n{name}"));
        for row in &rows {
            let padded = |(&column, width): (&usize, &Option<usize>)| {
                let Cell { text, is_number } = &row[column];
                let padding = " ".repeat(width.unwrap_or(0).saturating_sub(text.width()));
                if *is_number { padding + text } else { format!("{text}{padding}") }
            };
            self.line(format!(
                "  {}",
                columns.iter().zip(&widths).map(padded).collect::<Vec<_>>().join(" | ")
            ));
        }
    }
}
