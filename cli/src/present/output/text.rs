//! Text for a terminal: safe names, short numbers and aligned tables.

use std::borrow::Cow;
use std::io::{self, Write};

use comfy_table::{Cell, CellAlignment, Table, TableComponent};
use npl_dsl::{Exact, Model};

use super::{Datum, Listing};

/// A longer table is cut short; JSON and CSV have it whole.
pub(crate) const ROWS_SHOWN: usize = 40;
/// Significant digits of a number in a table, where its decimal is longer.
const DIGITS: usize = 10;

/// Whether a terminal would obey this character, or reorder the text around it, or XML would refuse it.
pub(crate) fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
        || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// The text with each unsafe character spelt out.
pub(crate) fn safe(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect::<String>()
        .into()
}

/// A number for reading. A decimal that ends within twice the usual digits is still shown whole.
pub(crate) fn number(value: &Exact) -> String {
    Some(value.abridged(2 * DIGITS))
        .filter(|text| !text.ends_with('…'))
        .unwrap_or_else(|| value.abridged(DIGITS))
}

/// The model's title, if it has one, and a sentence on what follows.
pub(crate) fn heading(out: &mut dyn Write, model: &Model, sentence: &str) -> io::Result<()> {
    model
        .title()
        .into_iter()
        .chain([sentence, ""])
        .try_for_each(|line| writeln!(out, "{}", safe(line)))
}

/// The first `most` rows, aligned, then how many are left out. A column that is empty throughout is dropped.
pub(crate) fn table(out: &mut dyn Write, listing: Listing<'_>, most: usize) -> io::Result<()> {
    let part = listing.first(most);
    if part.rows.is_empty() {
        return Ok(());
    }
    let mut table = Table::new();
    table.load_preset(comfy_table::presets::NOTHING).set_style(TableComponent::HeaderLines, '─');
    table
        .set_style(TableComponent::MiddleHeaderIntersections, ' ')
        .set_style(TableComponent::VerticalLines, ' ');
    table.set_header(part.columns.iter().map(|(name, _)| Cell::new(safe(name))));
    let cell = |datum: &Datum<'_>| Cell::new(safe(&datum.flattened(number)));
    table.add_rows(part.rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>()));
    for (column, &(_, numeric)) in table.column_iter_mut().zip(&part.columns) {
        column.set_padding((0, 1));
        if numeric {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.lines().try_for_each(|line| writeln!(out, "  {}", line.trim_end()))?;
    match part.more {
        0 => Ok(()),
        more => writeln!(out, "  … and {more} more; --format csv or json gives them all"),
    }
}
