//! A model as written: statements and tables of text, each piece with its place.

mod align;
mod continuation;
mod document;
mod line;
mod row;
mod statement;
mod table;

pub(crate) use align::align;
pub(crate) use document::{is_model, parse};
pub(crate) use row::{comment_start, is_quote, quoted, quoted_length, unquote};
pub(crate) use statement::{first_word, keyword, keywords};
pub(crate) use table::{Ruling, heading};

use compact_str::CompactString;

use super::schema::{Kind, Schema};
use crate::base::{Exact, Excerpt, Span, column_key};

/// A cell of a table, or a name or formula in a statement. Trimmed and unquoted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub(crate) text: CompactString,
    pub(crate) span: Span,
}

impl From<Excerpt<'_>> for Cell {
    fn from(excerpt: Excerpt<'_>) -> Self {
        Self { text: excerpt.text.into(), span: excerpt.span }
    }
}

impl Cell {
    /// A cell that stands for what is written at `span`.
    pub(crate) fn new(text: impl Into<CompactString>, span: Span) -> Self {
        Self { text: text.into(), span }
    }

    /// A cell for a number that was worked out. As a formula, it needs no guess at its decimal mark.
    pub(crate) fn of_number(number: &Exact, span: Span) -> Self {
        Self::new(
            format!("{}{}", if number.is_whole() { "" } else { "=" }, number.to_formula()),
            span,
        )
    }
}

/// A header cell: `cost`, or `cost = km * pumping`.
#[derive(Clone, Debug)]
pub(crate) struct Heading {
    pub(crate) name: Cell,
    pub(crate) formula: Option<Cell>,
}

impl From<Cell> for Heading {
    fn from(name: Cell) -> Self {
        Self { name, formula: None }
    }
}

/// A row. It may have fewer cells than the header, never more.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) span: Span,
    pub(crate) cells: Vec<Cell>,
}

impl Row {
    /// The cell in this column, unless it is empty.
    pub(crate) fn filled(&self, column: usize) -> Option<&Cell> {
        self.cells.get(column).filter(|cell| !cell.text.is_empty())
    }

    /// Puts a cell into a column, which may lie beyond the row's end.
    pub(crate) fn set(&mut self, column: usize, cell: Cell) {
        self.cells.resize(self.cells.len().max(column + 1), Cell::new("", self.span.part(0..0)));
        self.cells[column] = cell;
    }

    /// The text in this column.
    pub(crate) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }
}

/// What a table's source tells about the spelling of its cells.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// Whether it comes from a table file, and not from a model's own lines.
    pub(crate) is_file: bool,
    /// Whether `;` divides its cells, as it does where the comma is the decimal mark.
    pub(crate) semicolons: bool,
    /// How its lines are divided, if they are a model's own.
    pub(crate) ruling: Option<Ruling>,
    /// A file's own header for each column. The table's header has our names for them.
    pub(crate) headers: Vec<CompactString>,
    /// Where the cells start that a workbook stores as numbers, ascending.
    pub(crate) stored_numbers: Vec<u32>,
}

impl Origin {
    /// Takes in what is known of cells that come from another file or sheet.
    pub(crate) fn join(&mut self, other: &Self) {
        self.semicolons |= other.semicolons;
        self.stored_numbers.extend(&other.stored_numbers);
        self.stored_numbers.sort_unstable();
    }
}

/// `from "plan.xlsx" sheet "Tasks" range A3:H40`, and the bindings below it.
#[derive(Clone, Debug)]
pub(crate) struct Outside {
    pub(crate) path: Cell,
    pub(crate) sheet: Option<Cell>,
    pub(crate) range: Option<Cell>,
    pub(crate) bindings: Vec<Heading>,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) schema: &'static Schema,
    /// The table's name, where it is written.
    pub(crate) span: Span,
    pub(crate) outside: Option<Outside>,
    pub(crate) header: Vec<Heading>,
    pub(crate) rows: Vec<Row>,
    pub(crate) origin: Origin,
}

impl Table {
    pub(crate) fn empty(schema: &'static Schema, span: Span) -> Self {
        Self {
            schema,
            span,
            outside: None,
            header: Vec::new(),
            rows: Vec::new(),
            origin: Origin::default(),
        }
    }

    /// The position of the column that has this name in the schema.
    pub(crate) fn column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|heading| column_key(&heading.name.text) == name)
    }

    /// Adds a column with a cell for each row, and gives its position.
    pub(crate) fn add_column(&mut self, name: &str, cell: impl Fn(&Row) -> Cell) -> usize {
        let column = self.header.len();
        self.header.push(Cell::new(name, self.span).into());
        self.rows.iter_mut().for_each(|row| row.set(column, cell(row)));
        column
    }

    /// The header of a column as its author wrote it.
    pub(crate) fn written_header(&self, column: usize) -> &str {
        self.origin.headers.get(column).unwrap_or(&self.header[column].name.text)
    }
}

/// A line that is not part of a table.
#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Let { name: Cell, formula: Cell },
    Overhead { rate: Cell },
    Due { date: Cell, penalty: Cell },
    Parameter { name: Cell, from: Option<Cell>, to: Option<Cell> },
    Objective { maximize: bool, formula: Cell },
}

impl Statement {
    /// Its formulas, in their written order.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = &Cell> {
        let formulas = match self {
            Self::Let { formula, .. }
            | Self::Overhead { rate: formula }
            | Self::Objective { formula, .. } => [Some(formula), None],
            Self::Due { date, penalty } => [Some(date), Some(penalty)],
            Self::Parameter { from, to, .. } => [from.as_ref(), to.as_ref()],
        };
        formulas.into_iter().flatten()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(crate) kind: Kind,
    /// The opening statement, for errors about what the whole model lacks.
    pub(crate) span: Span,
    pub(crate) title: Option<String>,
    /// Each suits the kind, and only `let` and `parameter` come more than once.
    pub(crate) statements: Vec<(Span, Statement)>,
    /// At most one of each name.
    pub(crate) tables: Vec<Table>,
    /// The `let`s by whose values its times have been converted to one unit.
    pub(crate) calendar: Vec<&'static str>,
    /// The parameters that have been made `let`s, with their values.
    pub(crate) held: Vec<(String, crate::base::Exact)>,
}

impl Document {
    /// A model that is nothing but these tables.
    pub(crate) fn of_tables(kind: Kind, span: Span, tables: Vec<Table>) -> Self {
        Self {
            kind,
            span,
            title: None,
            statements: Vec::new(),
            tables,
            calendar: Vec::new(),
            held: Vec::new(),
        }
    }

    /// The name of each `let`.
    pub(crate) fn lets(&self) -> impl Iterator<Item = &Cell> {
        self.statements.iter().filter_map(|(_, statement)| match statement {
            Statement::Let { name, .. } => Some(name),
            _ => None,
        })
    }

    /// The name and the formula of each `let`.
    pub(crate) fn lets_mut(&mut self) -> impl Iterator<Item = (&Cell, &mut Cell)> {
        self.statements.iter_mut().filter_map(|(_, statement)| match statement {
            Statement::Let { name, formula } => Some((&*name, formula)),
            _ => None,
        })
    }
}
