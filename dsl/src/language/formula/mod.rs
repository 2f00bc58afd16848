//! Formulas: compiled to postfix steps, and run on exact values.
//!
//! Postfix keeps evaluation free of recursion, however long a formula is.

mod compile;
mod form;
mod run;

pub(crate) use compile::{compile, compile_rule};
pub(crate) use form::{Form, Term};
pub(crate) use run::{Fault, Value, run};

use crate::base::{Exact, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparator {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Percent,
    Compare(Comparator),
    Min,
    Max,
    Total,
    Abs,
    Round,
    Floor,
    Ceil,
    If,
}

/// Something that a formula names.
#[derive(Clone, Debug)]
pub(crate) enum Reference {
    /// A `let`, a column of the same row, a variable or a parameter.
    Name(String),
    /// `sum(table.column)`.
    Sum { table: String, column: String },
}

#[derive(Clone, Debug)]
enum Step {
    Number(Exact),
    Infinity,
    /// An index into the formula's references.
    Load(usize),
    /// An operation on so many values from the top of the stack.
    Apply(Operation, usize),
}

/// A compiled formula.
#[derive(Clone, Debug, Default)]
pub(crate) struct Formula {
    /// Each step with the text whose value it leaves on the stack.
    steps: Vec<(Step, Span)>,
    pub(crate) references: Vec<(Reference, Span)>,
    pub(crate) span: Span,
    pub(crate) commas: Vec<Comma>,
}

/// A comma between two digits that divides arguments, where the call would also stand if it were part of a number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Comma {
    /// With the digits on both sides.
    pub(crate) span: Span,
    /// Whether the call itself speaks for one number, as `max(1,5, km)` and `min(x,1,500)` do.
    pub(crate) is_suspect: bool,
}

impl Comma {
    pub(crate) const HINT: &str =
        "write one number as `1.5` or `2000`; between two arguments, put a space after the comma";
}

/// A constraint: its sides, and the comparator between each two.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) sides: Vec<Formula>,
    pub(crate) comparators: Vec<(Comparator, Span)>,
}
