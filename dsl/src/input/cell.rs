//! One value of a table in memory.

use std::fmt;

use crate::base::{Diagnostic, DiagnosticCode, Exact, Span};

/// A name, a number or a formula. The default is an empty cell.
///
/// A float is read as its shortest decimal, and infinity as `inf`. NaN is an error where a number
/// is needed, and empty where a name is.
#[derive(Clone, Debug, Default)]
pub struct TableCell(pub(super) Content);

#[derive(Clone, Debug, Default)]
pub(super) enum Content {
    #[default]
    Empty,
    Text(String),
    Exact(Exact),
    Float(f64),
}

impl From<&str> for TableCell {
    fn from(text: &str) -> Self {
        Self(match text.trim() {
            "" => Content::Empty,
            text => Content::Text(text.to_owned()),
        })
    }
}

impl<T: Into<Exact>> From<T> for TableCell {
    fn from(number: T) -> Self {
        Self(Content::Exact(number.into()))
    }
}

impl From<f64> for TableCell {
    fn from(number: f64) -> Self {
        Self(Content::Float(number))
    }
}

impl Content {
    pub(super) fn is_nan(&self) -> bool {
        matches!(self, Self::Float(float) if float.is_nan())
    }
}

/// As a model's own lines would have it.
impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Between these sizes a decimal needs no exponent to be short.
        const PLAIN: std::ops::Range<f64> = 1e-7..1e16;
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => f.write_str(text),
            Self::Exact(number) => f.write_str(&number.to_formula()),
            Self::Float(0.0) => f.write_str("0"),
            Self::Float(float) if PLAIN.contains(&float.abs()) => float.fmt(f),
            Self::Float(float) => write!(f, "{float:e}"),
        }
    }
}

/// `what` says which value it is, such as "this cost".
pub(super) fn not_a_number(what: &str, value: &Content, span: Span) -> Diagnostic {
    DiagnosticCode::ValueNotFinite
        .error(format!("{what} is `{value}`"))
        .label(span, "a number is needed here")
        .hint("give a number, `inf` for no limit, or no value at all")
}
