//! The largest input that is accepted. Each limit is far above real use, and
//! is there so that a broken file is refused at once. docs/limits.md lists them.

use super::{Diagnostic, DiagnosticCode, Span};

/// Bytes in one file.
pub(crate) const FILE_BYTES: u64 = 256 << 20;
/// Bytes in a `.npl` model, a table file or any file that is not UTF-8, and of text in a workbook's cells.
pub(crate) const TEXT_BYTES: usize = 64 << 20;
/// Lines in a text file.
pub(crate) const LINES: usize = 16_000_000;
/// Bytes that a workbook unpacks to.
pub(crate) const UNPACKED_BYTES: u64 = 128 << 20;
/// Bytes in a part of a workbook that is held whole in memory: its strings, styles or list of sheets.
pub(crate) const PART_BYTES: u64 = 32 << 20;
/// XML tags in a workbook's styles, each of which takes some hundred bytes.
pub(crate) const STYLE_TAGS: usize = 1_000_000;
/// Bytes in one cell of a table file, and in one list of predecessors.
pub(crate) const CELL_BYTES: usize = 1 << 20;
/// Activities in a project.
pub(crate) const ACTIVITIES: usize = 250_000;
/// Rows of a transport matrix.
pub(crate) const SOURCES: usize = 250_000;
/// Nodes of a network that have names.
pub(crate) const NAMED_NODES: usize = 1_000_000;
/// Predecessors in all the lists of a project.
pub(crate) const LINKS: usize = 2_000_000;
/// Variables and constraints in a program, together.
pub(crate) const PROGRAM_ITEMS: usize = 500_000;
/// Coefficients in a program's constraints.
pub(crate) const COEFFICIENTS: usize = 2_000_000;
/// Periods times the rows that each repeats.
pub(crate) const REPEATED_ROWS: usize = 1_000_000;
/// Sheets that are searched for a table.
pub(crate) const SHEETS: usize = 256;
/// Rows in a table: as in a spreadsheet.
pub(crate) const ROWS: usize = 1 << 20;
/// Columns in a table: as in a spreadsheet.
pub(crate) const COLUMNS: usize = 1 << 14;
/// Statements in a model, and so the longest chain of `let`s.
pub(crate) const STATEMENTS: usize = 250_000;
/// Bytes that a model's long numbers, kept values and unfinished formulas may take together.
pub(crate) const VALUE_BYTES: usize = 160 << 20;
/// Cells in all the tables of one model: five columns of the most rows, and a few more.
pub(crate) const CELLS: usize = 5_250_000;
/// Brackets open at once in a formula.
pub(crate) const NESTING: usize = 64;
/// Bytes in one formula.
pub(crate) const FORMULA_BYTES: usize = 1 << 20;
/// Digits in a written number.
pub(crate) const NUMBER_DIGITS: usize = 400;
/// The exponent of a written number, either way.
pub(crate) const EXPONENT: u32 = 400;
/// Bits in the numerator or denominator of a formula's value.
pub(crate) const NUMBER_BITS: usize = 4096;
/// Nodes that a DIMACS header may claim.
pub(crate) const NODES: u32 = 5_000_000;
/// Branches that a DIMACS header may claim.
pub(crate) const BRANCHES: u32 = 5_000_000;
/// Diagnostics kept of one run; the rest are counted.
pub(crate) const DIAGNOSTICS: usize = 1000;

/// The tables have more rows, columns or cells than a model may.
pub(crate) fn too_many_cells() -> Diagnostic {
    DiagnosticCode::LimitCells.error("the model's tables are too large").hint(format!(
        "a table may have {ROWS} rows and {COLUMNS} columns, and a model {CELLS} cells; \
         name a range of a sheet, or write a network as a DIMACS file"
    ))
}

/// A project is past [`ACTIVITIES`] or [`LINKS`].
pub(crate) fn too_large_project(span: Span) -> Diagnostic {
    DiagnosticCode::LimitProjectSize.error("the project is too large")
        .label(span, "the limit was reached here")
        .hint(format!(
            "a project may have {ACTIVITIES} activities and {LINKS} links, and a list of predecessors {CELL_BYTES} bytes"
        ))
}

/// A model is past [`NAMED_NODES`] or [`SOURCES`].
pub(crate) fn too_many_places(span: Span) -> Diagnostic {
    DiagnosticCode::LimitNetworkSize.error("the model names too many places")
        .label(span, "the limit was reached here")
        .hint(format!(
            "a network may name {NAMED_NODES} nodes, and a transport table {SOURCES} sources; a DIMACS file may have more"
        ))
}

/// A program is past [`PROGRAM_ITEMS`] or [`COEFFICIENTS`].
pub(crate) fn too_large_program(span: Span) -> Diagnostic {
    DiagnosticCode::LimitCells.error("the program is too large")
        .label(span, "the limit was reached here")
        .hint(format!(
            "a program may have {PROGRAM_ITEMS} variables and constraints together, and {COEFFICIENTS} coefficients"
        ))
}

/// The numbers and formulas are past [`VALUE_BYTES`].
pub(crate) fn too_many_values(span: Span) -> Diagnostic {
    DiagnosticCode::LimitMemory
        .error("the model's numbers and formulas take too much memory")
        .label(span, "the limit was reached here")
        .hint("write shorter numbers, and replace some formulas by their values")
}
