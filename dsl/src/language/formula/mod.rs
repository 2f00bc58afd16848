//! Formulas: compiled to postfix steps, and run on exact values.
//!
//! Postfix keeps evaluation free of recursion, however long a formula is.

mod compile;
mod form;
mod run;
mod scan;

pub(crate) use compile::{compile, compile_rule, functions};
pub(crate) use form::{Form, Term};
pub(crate) use run::{Fault, Value, run};
pub(crate) use scan::{Lexeme, Usage, scan};

use std::rc::Rc;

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
    Sum,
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
    /// A column of the same row, whatever else has its name.
    Column(String),
    /// 1 if the column's cell has this text, else 0.
    Matches { column: String, text: String },
    /// A formula that is worked out elsewhere than where it stands.
    Over(Over, Rc<Formula>),
}

/// Where the argument of `total`, `overall` or `previous` is worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Over {
    /// In each variable's row, to be multiplied by that variable and summed.
    Variables,
    /// In each period, to be summed.
    Periods,
    /// In the period before.
    Previous,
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

impl Formula {
    fn of(reference: Reference, span: Span) -> Self {
        Self {
            steps: vec![(Step::Load(0), span)],
            references: vec![(reference, span)],
            span,
            commas: Vec::new(),
        }
    }

    /// `total(column)`, as if it were written at `span`.
    pub(crate) fn total_of(column: &str, span: Span) -> Self {
        let column = Self::of(Reference::Column(column.to_owned()), span);
        Self::of(Reference::Over(Over::Variables, column.into()), span)
    }

    /// What it names, if it does nothing else.
    pub(crate) fn lone_reference(&self) -> Option<&(Reference, Span)> {
        self.references.first().filter(|_| self.steps.len() == 1)
    }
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

impl Rule {
    pub(crate) fn names(&self, name: &str) -> bool {
        let mut references = self.sides.iter().flat_map(|side| &side.references);
        references
            .any(|(it, _)| matches!(it, Reference::Name(own) if own.eq_ignore_ascii_case(name)))
    }
}
