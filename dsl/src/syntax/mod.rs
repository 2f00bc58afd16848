//! A model as written: statements and tables of text, each piece with its place.

mod align;
mod document;
mod row;
mod statement;
mod table;

pub use align::align;
pub(crate) use document::parse;

use crate::schema::{Kind, Schema};
use crate::source::{Excerpt, Span};

/// A cell of a table, or a name or formula in a statement. Trimmed and unquoted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub(crate) text: Box<str>,
    pub(crate) span: Span,
}

impl From<Excerpt<'_>> for Cell {
    fn from(excerpt: Excerpt<'_>) -> Self {
        Self {
            text: excerpt.text.into(),
            span: excerpt.span,
        }
    }
}

/// A header cell: `cost`, or `cost = km * pumping`.
#[derive(Clone, Debug)]
pub(crate) struct Heading {
    pub(crate) name: Cell,
    pub(crate) formula: Option<Cell>,
}

/// A row. It may have fewer cells than the header, never more.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) span: Span,
    pub(crate) cells: Vec<Cell>,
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
}

/// A line that is not part of a table.
#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Let {
        name: Cell,
        formula: Cell,
    },
    Overhead {
        rate: Cell,
    },
    Due {
        date: Cell,
        penalty: Cell,
    },
    Parameter {
        name: Cell,
        from: Option<Cell>,
        to: Option<Cell>,
    },
    Objective {
        maximize: bool,
        formula: Cell,
    },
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
}
