//! Reads CSV and TSV, with the place of every field.

use std::cmp::Reverse;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::{Grid, too_long_cell};
use crate::base::limits::{CELL_BYTES, CELLS, COLUMNS, ROWS, too_many_cells};
use crate::base::{Address, Area, Diagnostic, DiagnosticCode, Excerpt};
use crate::language::syntax::{Cell, quoted_length, unquote};

/// In order of preference: a comma also stands in numbers and lists.
const DELIMITERS: [u8; 4] = *b"\t;|,";
/// Records and bytes that decide the delimiter.
const SAMPLE: (usize, usize) = (60, 1 << 20);

/// The fields of a text, trimmed and still quoted, each with its address.
struct Fields<'a> {
    rest: Excerpt<'a>,
    reader: Reader,
    next: Address,
}

impl<'a> Fields<'a> {
    fn new(text: Excerpt<'a>, delimiter: u8) -> Self {
        Self {
            rest: text,
            reader: ReaderBuilder::new().delimiter(delimiter).build(),
            next: Address { row: 0, column: 0 },
        }
    }

    /// How many bytes the next field takes with its terminator, and whether it ends its record.
    fn measure(&mut self, text: &str) -> (usize, bool) {
        let mut scratch = [0; 256];
        let mut at = text.len() - text.trim_start_matches([' ', '\u{a0}']).len();
        // The reader knows neither a word processor's quotes nor an empty line.
        if text[at..].starts_with(['“', '„']) {
            let quoted =
                quoted_length(&text[at..]).filter(|&length| !text[at..at + length].contains('\n'));
            at += quoted.unwrap_or(0);
        }
        if self.next.column == 0 && text[at..].starts_with('\n') {
            return (at + 1, true);
        }
        while at < text.len() {
            let (result, read, _) = self.reader.read_field(&text.as_bytes()[at..], &mut scratch);
            at += read;
            if let ReadFieldResult::Field { record_end } = result {
                return (at, record_end);
            }
        }
        (text.len() + 1, true)
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = (Address, Excerpt<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        let (rest, address) = (self.rest, self.next);
        if rest.text.is_empty() {
            return None;
        }
        let (length, ends_record) = self.measure(rest.text);
        self.rest = rest.after(length.min(rest.text.len()));
        self.next = if ends_record {
            Address { row: address.row + 1, column: 0 }
        } else {
            Address { column: address.column + 1, ..address }
        };
        Some((address, rest.part(0..length - 1).trim()))
    }
}

/// How many of the first records have the commonest number of fields above one.
fn agreement(text: Excerpt<'_>, delimiter: u8) -> usize {
    let end = (0..=SAMPLE.1.min(text.text.len()))
        .rfind(|&at| text.text.is_char_boundary(at))
        .unwrap_or(0);
    let mut widths: Vec<u32> = Vec::new();
    for (address, _) in Fields::new(text.part(0..end), delimiter) {
        match (address.column, widths.len()) {
            (0, _) => {}
            (1, count) if count == SAMPLE.0 => break,
            (1, _) => widths.push(1),
            (column, count) => widths[count - 1] = column,
        }
    }
    widths.sort_unstable();
    widths.chunk_by(|a, b| a == b).map(<[u32]>::len).max().unwrap_or(0)
}

/// The delimiter that Excel's `sep=;` line declares, and the text after that line.
fn declared(text: Excerpt<'_>) -> Option<(u8, Excerpt<'_>)> {
    let line = text.text.lines().next()?;
    let (key, value) = line.trim_matches('"').split_once('=')?;
    let delimiter =
        value.bytes().next().filter(|&byte| byte.is_ascii_punctuation() || byte == b'\t')?;
    key.eq_ignore_ascii_case("sep")
        .then(|| (delimiter, text.after((line.len() + 1).min(text.text.len()))))
}

/// Whether a text with no telling name is a table.
pub(in crate::input) fn is_delimited(text: Excerpt<'_>) -> bool {
    declared(text).is_some() || DELIMITERS.iter().any(|&delimiter| agreement(text, delimiter) > 1)
}

pub(super) fn read(text: Excerpt<'_>, area: Area, budget: &mut usize) -> Result<Grid, Diagnostic> {
    let (delimiter, body) = declared(text).unwrap_or_else(|| {
        let agreed = DELIMITERS.map(|delimiter| (agreement(text, delimiter), delimiter));
        let lines = text.text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE.0).count();
        if agreed.iter().all(|&(records, _)| 2 * records <= lines)
            && lines > 2
            && agreement(text, b' ') == lines
        {
            return (b' ', text);
        }
        let best = agreed
            .into_iter()
            .filter(|&(records, _)| records > 0)
            .min_by_key(|&(records, _)| Reverse(records));
        (best.map_or(b',', |(_, delimiter)| delimiter), text)
    });
    let (mut cells, mut widths) = (Vec::new(), Vec::<(u32, usize)>::new());
    for (address, field) in Fields::new(body, delimiter) {
        if field.text.starts_with('"') && field.text.contains('\n') && !is_closed(field.text) {
            let error = DiagnosticCode::TableUnclosedQuote
                .error("this quote is not closed where its cell ends");
            return Err(error
                .label(field.span.part(0..1), "opened here")
                .hint("close it, and write a quote inside a cell as `\"\"`"));
        }
        if field.text.len() > CELL_BYTES {
            return Err(too_long_cell().label(field.span, "this one"));
        }
        let cell = unquote_field(field);
        let is_fence = address.column == 0 && cell.text.starts_with("```");
        let is_kept = !cell.text.is_empty() && !is_fence && area.contains(address);
        match widths.last_mut() {
            Some((row, width)) if *row == address.row => *width = address.column as usize + 1,
            _ if is_kept => widths.push((address.row, address.column as usize + 1)),
            _ => {}
        }
        if is_kept
            && (cells.len() >= CELLS
                || widths.len() > ROWS + 1
                || (address.column - area.first.column) as usize >= COLUMNS)
        {
            return Err(too_many_cells().label(cell.span, "reached here"));
        }
        cells.extend(is_kept.then_some((address, cell)));
    }
    // A delimiter at the very end has an empty field after it.
    if let Some((_, width)) =
        widths.last_mut().filter(|_| body.text.as_bytes().last() == Some(&delimiter))
    {
        *width += 1;
    }
    let mut grid = Grid::of(cells, text.part(0..0).span, budget)?;
    grid.lines.iter_mut().zip(widths).for_each(|(line, (_, width))| line.fields = Some(width));
    grid.origin.semicolons = delimiter == b';';
    Ok(grid)
}

/// Whether a field that opens with `"` ends with it, and has no other but doubled ones.
fn is_closed(field: &str) -> bool {
    field
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .is_some_and(|inside| !inside.replace("\"\"", "").contains('"'))
}

/// A field's text on one line. Inside straight quotes, a word processor's are ordinary letters.
fn unquote_field(field: Excerpt<'_>) -> Cell {
    let mut cell = if is_closed(field.text) {
        let inside = field.part(1..field.text.len() - 1).trim();
        Cell::new(inside.text.replace("\"\"", "\""), inside.span)
    } else {
        unquote(field)
    };
    if cell.text.contains(['\n', '\t']) {
        cell.text = cell.text.replace(['\n', '\t'], " ").into();
    }
    cell
}
