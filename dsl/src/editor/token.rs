//! The words of a model, by what they stand for.

use std::fmt;

use crate::base::Span;

/// What a word of a model is. It displays as a noun, such as `activity`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// A word of the language, such as `network`, `let`, `SS` or `yes`.
    Keyword,
    /// From a `#` to the end of its line.
    Comment,
    /// A number, or `inf`.
    Number,
    /// A sign of arithmetic or of comparison.
    Operator,
    /// A title, a path, or a text in a formula.
    Text,
    /// A function's name.
    Function,
    /// A table's name.
    Table,
    /// A column's name.
    Column,
    /// A named value.
    Let,
    /// A parameter of a program.
    Parameter,
    /// A variable of a program.
    Variable,
    /// The name of a constraint.
    Constraint,
    /// A node of a network.
    Node,
    /// The name of a branch.
    Branch,
    /// A row of a transport table.
    Source,
    /// A column of a transport table.
    Destination,
    /// An activity of a project.
    Activity,
    /// An end of a project's arrow.
    Event,
    /// The label of a period.
    Period,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// A word of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// Where it stands, with the brackets of a name in a formula.
    pub span: Span,
    /// What it is.
    pub class: Class,
    /// Whether this is the one place that defines what it names.
    pub is_definition: bool,
    /// What it names: an index into the draft's symbols.
    pub(super) symbol: Option<u32>,
    pub(super) spelling: Spelling,
}

/// How a name must be written where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// As it is.
    Plain,
    /// As in a formula, in brackets unless it is one word.
    Operand,
    /// In quotes, as a text in a formula.
    Quoted,
    /// As a predecessor: plain, or in quotes where that would be misread.
    Link,
}
