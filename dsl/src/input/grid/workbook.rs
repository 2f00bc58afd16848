//! Reads the sheets of xlsx, xls and ods workbooks cell by cell, and renders each as text for messages.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx};
use compact_str::CompactString;
use zip::ZipArchive;

use super::{Grid, Loader, Refusal, Selection, merged, ods, too_long_cell};
use crate::base::limits::{
    CELL_BYTES, CELLS, PART_BYTES, ROWS, SHEETS, STYLE_TAGS, TEXT_BYTES, UNPACKED_BYTES,
    too_many_cells,
};
use crate::base::{Address, Area, Diagnostic, DiagnosticCode, UNCALCULATED, fold};
use crate::input::file::too_large;
use crate::input::foreign;
use crate::language::syntax::Cell;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// A filled cell, and whether it is stored as a number.
type Stored = (Address, CompactString, bool);

/// The selected cells of a workbook, gathered within the limits.
pub(super) struct Book<'a> {
    name: &'a str,
    pub(super) selection: Selection<'a>,
    /// Of all sheets, selected or not.
    names: Vec<String>,
    /// Each with its name, its cells and its merged areas.
    sheets: Vec<(String, Vec<Stored>, Vec<Area>)>,
    cells: usize,
    bytes: usize,
}

impl Book<'_> {
    /// Whether to read this sheet. If so, [`Self::put`] fills it from now on.
    pub(super) fn begin(&mut self, sheet: &str, is_visible: bool) -> Result<bool, Diagnostic> {
        let is_selected =
            self.selection.sheet.map_or(is_visible, |wanted| fold(wanted) == fold(sheet));
        self.names.extend((self.names.len() <= SHEETS).then(|| sheet.to_owned()));
        self.sheets.extend(is_selected.then(|| (sheet.to_owned(), Vec::new(), Vec::new())));
        if self.sheets.len() > SHEETS {
            return Err(self.excess(format!("has over {SHEETS} sheets"), "name the sheet to read"));
        }
        Ok(is_selected)
    }

    pub(super) fn put(&mut self, address: Address, value: &Data) -> Result<(), Diagnostic> {
        if !self.selection.area.contains(address) {
            return Ok(());
        }
        if matches!(value, Data::String(text) if text.len() > CELL_BYTES) {
            return Err(too_long_cell());
        }
        let text = shown(value);
        self.cells += usize::from(!text.is_empty());
        self.bytes += text.len();
        if self.cells > CELLS || address.row as usize >= ROWS {
            return Err(too_many_cells());
        } else if self.bytes > TEXT_BYTES {
            return Err(self.excess(
                format!("has over {} MiB of text", TEXT_BYTES >> 20),
                "name the sheet and the range to read",
            ));
        }
        if let Some((_, cells, _)) = self.sheets.last_mut().filter(|_| !text.is_empty()) {
            cells.push((address, text.into(), matches!(value, Data::Int(_) | Data::Float(_))));
        }
        Ok(())
    }

    /// Notes merged cells by their first and last row and column.
    pub(super) fn merge(&mut self, first: (u32, u32), last: (u32, u32)) -> Result<(), Diagnostic> {
        let Some((.., areas)) = self.sheets.last_mut() else {
            return Ok(());
        };
        areas.push(merged::area(first, last));
        if areas.len() > CELLS { Err(too_many_cells()) } else { Ok(()) }
    }

    fn excess(&self, what: String, hint: &str) -> Diagnostic {
        DiagnosticCode::LimitWorkbook.error(format!("{} {what}", self.name)).hint(hint)
    }

    pub(super) fn broken(&self, cause: impl Display) -> Diagnostic {
        DiagnosticCode::FileWorkbook
            .error(format!("cannot read {} as a workbook: {cause}", self.name))
            .hint("save it again as xlsx, ods or CSV")
    }

    /// Unpacks every part and throws it away, since the sizes that an archive declares may be false.
    /// Says whether any part may have merged cells.
    fn check_unpacked(&self, archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<bool, Diagnostic> {
        let (mut left, mut has_merges) = (UNPACKED_BYTES, false);
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(|error| self.broken(error))?;
            let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
            let is_held = ["strings.xml", "styles.xml", "workbook.xml", ".rels"]
                .iter()
                .any(|end| name.ends_with(end));
            let most = if is_held { left.min(PART_BYTES) } else { left };
            let mut tags = Tags::default();
            let size = match part.size() {
                declared if declared > most => declared,
                _ => io::copy(&mut part.take(most + 1), &mut tags)
                    .map_err(|error| self.broken(error))?,
            };
            if size > most || (name.ends_with("styles.xml") && tags.count > STYLE_TAGS) {
                let hint = format!(
                    "a workbook may unpack to {} MiB, and its strings or styles to {} MiB; save the sheet as CSV",
                    UNPACKED_BYTES >> 20,
                    PART_BYTES >> 20
                );
                return Err(self.excess("is too large when unpacked".to_owned(), &hint));
            }
            left -= size;
            has_merges |= tags.matched == MERGE_TAG.len();
        }
        Ok(has_merges)
    }

    fn fill(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        if bytes.starts_with(COMPOUND_FILE) {
            foreign::check_compound(self.name, bytes)?;
            return self.xls(bytes);
        }
        let mut archive =
            ZipArchive::new(Cursor::new(bytes)).map_err(|error| self.broken(error))?;
        let has_merges = self.check_unpacked(&mut archive)?;
        let mut has = |part: &str, marks: &[&str]| {
            let mut text = String::new();
            let read =
                archive.by_name(part).map(|it| it.take(PART_BYTES).read_to_string(&mut text));
            read.is_ok() && marks.iter().any(|mark| text.contains(mark))
        };
        if has("META-INF/manifest.xml", &["encryption-data"]) {
            return Err(foreign::encrypted(self.name));
        }
        let is_stale = has("xl/workbook.xml", &["fullCalcOnLoad=\"1\"", "fullCalcOnLoad=\"true\""]);
        match archive.by_name("content.xml") {
            Ok(content) => ods::read(content, self),
            Err(_) => self.xlsx(bytes, has_merges, is_stale),
        }
    }

    /// Streams the cells: a dense range would take gigabytes for one stray cell in the last row.
    /// A library that cannot calculate saves 0 for each formula, and marks the workbook as stale.
    fn xlsx(&mut self, bytes: &[u8], has_merges: bool, is_stale: bool) -> Result<(), Diagnostic> {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| self.broken(error))?;
        for sheet in workbook.sheets_metadata().to_vec() {
            if sheet.typ != SheetType::WorkSheet
                || !self.begin(&sheet.name, sheet.visible == SheetVisible::Visible)?
            {
                continue;
            }
            let mut cells =
                workbook.worksheet_cells_reader(&sheet.name).map_err(|error| self.broken(error))?;
            while let Some(cell) =
                cells.next_cell_with_formula_metadata().map_err(|error| self.broken(error))?
            {
                let value = match cell.value.into() {
                    Data::Empty if cell.formula.is_some() => Data::String(UNCALCULATED.to_owned()),
                    Data::Float(0.0) | Data::Int(0) if is_stale && cell.formula.is_some() => {
                        Data::String(UNCALCULATED.to_owned())
                    }
                    value => value,
                };
                self.put(Address { row: cell.pos.0, column: cell.pos.1 }, &value)?;
            }
            drop(cells);
            // Finding them takes a second pass over the sheet.
            if has_merges {
                let areas = workbook.merge_cells_by_sheet_name(&sheet.name);
                for area in areas.map_err(|error| self.broken(error))? {
                    self.merge(area.start, area.end)?;
                }
            }
        }
        Ok(())
    }

    fn xls(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        let mut options = XlsOptions::default();
        options.max_cells = CELLS;
        let mut workbook =
            Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
                XlsError::CellLimitExceeded { .. } => self.excess(
                    format!("spreads over more than {CELLS} cells"),
                    "clear stray cells far from the table, or save it as xlsx",
                ),
                XlsError::Password => foreign::encrypted(self.name),
                error => self.broken(error),
            })?;
        for sheet in workbook.sheets_metadata().to_vec() {
            if sheet.typ != SheetType::WorkSheet
                || !self.begin(&sheet.name, sheet.visible == SheetVisible::Visible)?
            {
                continue;
            }
            let range =
                workbook.worksheet_range(&sheet.name).map_err(|error| self.broken(error))?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                self.put(Address { row: top + row as u32, column: left + column as u32 }, value)?;
            }
            // A library that cannot calculate saves an empty text for each formula.
            let formulas = workbook.worksheet_formula(&sheet.name).unwrap_or_default();
            let (top, left) = formulas.start().unwrap_or_default();
            let places = || {
                formulas
                    .used_cells()
                    .map(|(row, column, _)| (top + row as u32, left + column as u32))
            };
            if places()
                .all(|place| range.get_value(place).is_none_or(|value| shown(value).is_empty()))
            {
                for (row, column) in places() {
                    self.put(Address { row, column }, &Data::String(UNCALCULATED.to_owned()))?;
                }
            }
            let areas = workbook.merge_cells_by_sheet_name(&sheet.name);
            for area in areas.map_err(|error| self.broken(error))? {
                self.merge(area.start, area.end)?;
            }
        }
        Ok(())
    }
}

const MERGE_TAG: &[u8] = b"mergeCell";

/// Counts the XML tags written to it, and looks for [`MERGE_TAG`].
#[derive(Default)]
struct Tags {
    count: usize,
    /// How many bytes of that tag were just seen; all of them, once it is found.
    matched: usize,
}

impl io::Write for Tags {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            self.count += usize::from(byte == b'<');
            if let Some(&next) = MERGE_TAG.get(self.matched) {
                self.matched = if byte == next { self.matched + 1 } else { 0 };
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A value as text on one line.
fn shown(value: &Data) -> String {
    match value {
        // A spreadsheet keeps 15 digits; the rest is the noise of binary arithmetic.
        Data::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse().unwrap_or(*number).to_string()
        }
        Data::DateTime(moment)
            if moment.is_duration() || !(1.0..3e6).contains(&moment.as_f64()) =>
        {
            let minutes = (moment.as_f64().abs() * 24.0 * 60.0).round() as u64;
            format!("{}:{:02}", minutes / 60, minutes % 60)
        }
        Data::DateTime(moment) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => other.to_string().trim().replace(['\n', '\r', '\t', '\0'], " "),
    }
}

pub(super) fn read(
    name: &str,
    bytes: &[u8],
    selection: Selection<'_>,
    loader: &mut Loader<'_>,
) -> Result<Vec<Grid>, Refusal> {
    let mut book = Book {
        name,
        selection,
        names: Vec::new(),
        sheets: Vec::new(),
        cells: loader.cells,
        bytes: 0,
    };
    book.fill(bytes)?;
    if book.sheets.is_empty() {
        return Err(match selection.sheet {
            Some(_) => Refusal::NoSuchSheet(book.names),
            None => book.broken("it has no visible sheet").into(),
        });
    }
    let grids = book.sheets.into_iter().map(|(sheet, cells, areas)| {
        let mut grid = render(name, sheet, cells, loader)?;
        grid.merge(areas, selection.area)?;
        Ok(grid)
    });
    Ok(grids.collect::<Result<_, Diagnostic>>()?)
}

/// Enters a sheet among the sources, as a text whose line numbers are its row numbers.
fn render(
    name: &str,
    sheet: String,
    mut cells: Vec<Stored>,
    loader: &mut Loader<'_>,
) -> Result<Grid, Diagnostic> {
    cells.sort_unstable_by_key(|&(address, ..)| address);
    cells.dedup_by_key(|&mut (address, ..)| address);
    let (mut text, mut starts) = (String::new(), Vec::<(u32, Address)>::with_capacity(cells.len()));
    for (address, value, _) in &cells {
        // A few bars show where the gaps are; more would only hide the cells.
        let bars = |gap: u32| "| ".repeat(gap.min(4) as usize);
        match starts.last() {
            Some((_, last)) if last.row == address.row => {
                text += &format!(" {}", bars(address.column - last.column))
            }
            last => {
                text += &"\n".repeat((address.row - last.map_or(0, |(_, last)| last.row)) as usize)
            }
        }
        starts.push((text.len() as u32, *address));
        text += value;
    }
    let offsets: Vec<u32> = starts.iter().map(|&(offset, _)| offset).collect();
    let is_within = loader.sources.files().iter().map(|file| file.text().len()).sum::<usize>()
        + text.len()
        <= 2 * TEXT_BYTES;
    let file =
        is_within.then(|| loader.sources.add_sheet(format!("{name}, sheet {sheet}"), text, starts));
    let whole = file.flatten().ok_or_else(|| too_large(name))?.whole().span;
    let mut stored_numbers = Vec::new();
    let place = |((address, text, is_number), offset): (Stored, u32)| {
        let span = whole.part(offset as usize..offset as usize + text.len());
        stored_numbers.extend(is_number.then_some(span.start));
        (address, Cell { text, span })
    };
    let mut grid = Grid::of(
        cells.into_iter().zip(offsets).map(place).collect(),
        whole.part(0..0),
        &mut loader.cells,
    )?;
    grid.sheet = Some(sheet);
    grid.origin.stored_numbers = stored_numbers;
    Ok(grid)
}
