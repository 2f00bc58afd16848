//! Streams the cells of an OpenDocument spreadsheet (ODF 1.2, §9.1).
//!
//! Empty rows and cells are only counted, so a repeat count of a million costs nothing.

use std::io::{BufReader, Read};

use calamine::Data;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::workbook::Book;
use crate::base::limits::{CELL_BYTES, COLUMNS, NESTING, too_many_cells};
use crate::base::{Address, Diagnostic, UNCALCULATED};

/// A cell whose end tag is still to come.
struct OpenCell {
    repeats: u32,
    /// What its attributes say; without one, its text is its value.
    value: Option<Data>,
    text: String,
    has_formula: bool,
}

#[derive(Default)]
struct Walk {
    is_selected: bool,
    row: u32,
    column: u32,
    row_repeats: u32,
    /// The row's filled cells: first column, repeats and value.
    filled: Vec<(u32, u32, Data)>,
    cell: Option<OpenCell>,
    /// Open elements, and how many of them there were outside the comment or drawing that is being passed over.
    depth: usize,
    skipping: Option<usize>,
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = element.try_get_attribute(name).ok()??;
    Some(unescape(&found.value).ok()?.into_owned())
}

fn repeats(element: &BytesStart<'_>, name: &str) -> u32 {
    attribute(element, name).map_or(1, |count| count.parse().unwrap_or(u32::MAX))
}

/// A time such as `PT36H30M00S` as `36:30`, whatever format shows it.
fn clock(value: &str) -> String {
    let mut figures = value.split(|c: char| !c.is_ascii_digit()).filter(|it| !it.is_empty());
    format!("{}:{}", figures.next().unwrap_or("0"), figures.next().unwrap_or("00"))
}

pub(super) fn read(content: impl Read, book: &mut Book<'_>) -> Result<(), Diagnostic> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let (mut walk, mut buffer) = (Walk::default(), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(|error| book.broken(error))? {
            Event::Start(_) if walk.depth > NESTING => {
                return Err(book.broken("it is nested too deeply"));
            }
            Event::Start(element) => walk.start(&element, book)?,
            Event::End(element) => walk.end(element.name().as_ref(), book)?,
            Event::Text(text) => walk.write(&text.xml10_content()),
            Event::CData(text) => walk.write(&text.xml10_content()),
            Event::GeneralRef(name) => walk.write(
                &unescape(&format!("&{};", name.xml10_content()))
                    .map_err(|error| book.broken(error))?,
            ),
            Event::Eof if walk.depth > 0 => return Err(book.broken("it is cut short")),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

impl Walk {
    fn write(&mut self, text: &str) {
        if let Some(cell) = self
            .cell
            .as_mut()
            .filter(|cell| self.skipping.is_none() && cell.text.len() <= CELL_BYTES)
        {
            cell.text.extend(text.chars().take(2 * CELL_BYTES));
        }
    }

    fn start(&mut self, element: &BytesStart<'_>, book: &mut Book<'_>) -> Result<(), Diagnostic> {
        self.depth += 1;
        match element.name().as_ref() {
            _ if self.skipping.is_some() => {}
            name if name == "office:annotation"
                || name == "table:dde-links"
                || name.starts_with("draw:") =>
            {
                self.skipping = Some(self.depth - 1)
            }
            "table:table" => {
                self.is_selected =
                    book.begin(&attribute(element, "table:name").unwrap_or_default(), true)?;
                self.row = 0;
            }
            "table:table-row" => {
                (self.column, self.row_repeats) =
                    (0, repeats(element, "table:number-rows-repeated"))
            }
            "table:table-cell" | "table:covered-table-cell" if self.is_selected => {
                let number = attribute(element, "office:value")
                    .and_then(|value| value.parse().ok())
                    .map(Data::Float);
                let is_error =
                    attribute(element, "calcext:value-type").is_some_and(|kind| kind == "error");
                let other = || {
                    ["office:date-value", "office:boolean-value", "office:string-value"]
                        .iter()
                        .find_map(|name| attribute(element, name))
                        .or_else(|| attribute(element, "office:time-value").map(|it| clock(&it)))
                };
                let [down, across] = ["table:number-rows-spanned", "table:number-columns-spanned"]
                    .map(|name| repeats(element, name).saturating_sub(1));
                if down > 0 || across > 0 {
                    let last = (self.row.saturating_add(down), self.column.saturating_add(across));
                    book.merge((self.row, self.column), last)?;
                }
                self.cell = Some(OpenCell {
                    repeats: repeats(element, "table:number-columns-repeated"),
                    value: number.or_else(|| other().map(Data::String)).filter(|_| !is_error),
                    text: String::new(),
                    has_formula: attribute(element, "table:formula").is_some(),
                });
            }
            "text:p" | "text:s" | "text:tab" | "text:line-break" => self.write(" "),
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, name: &str, book: &mut Book<'_>) -> Result<(), Diagnostic> {
        self.depth = self.depth.saturating_sub(1);
        match name {
            _ if self.skipping.is_some() => {
                self.skipping = self.skipping.filter(|&outside| outside < self.depth)
            }
            "table:table-cell" | "table:covered-table-cell" => return self.end_cell(),
            "table:table-row" => return self.end_row(book),
            _ => {}
        }
        Ok(())
    }

    fn end_cell(&mut self) -> Result<(), Diagnostic> {
        let Some(cell) = self.cell.take() else {
            return Ok(());
        };
        let value = match cell.text.trim() {
            "" => (cell.has_formula && cell.text.is_empty()).then_some(UNCALCULATED),
            text => Some(text),
        };
        let end = self.column.saturating_add(cell.repeats);
        if let Some(value) = cell
            .value
            .or(value.map(|text| Data::String(text.to_owned())))
            .filter(|_| cell.repeats > 0)
        {
            if end as usize > COLUMNS {
                return Err(too_many_cells());
            }
            self.filled.push((self.column, cell.repeats, value));
        }
        self.column = end;
        Ok(())
    }

    /// Each turn of the loops puts a cell of the selection, so the limit on cells bounds them.
    fn end_row(&mut self, book: &mut Book<'_>) -> Result<(), Diagnostic> {
        let (area, end) = (book.selection.area, self.row.saturating_add(self.row_repeats));
        for (first, repeats, value) in self.filled.drain(..) {
            for column in first.max(area.first.column)
                ..(first + repeats).min(area.last.column.saturating_add(1))
            {
                for row in self.row.max(area.first.row)..end.min(area.last.row.saturating_add(1)) {
                    book.put(Address { row, column }, &value)?;
                }
            }
        }
        self.row = end;
        Ok(())
    }
}
