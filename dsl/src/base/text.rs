//! Messages that mention a client's controls, which each client words in its own terms.

use std::fmt;

/// An option or an operation that a client offers its user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Control {
    /// Overriding a `let`.
    Set,
    /// Binding a column of a table file.
    Column,
    /// Choosing a workbook's sheet.
    Sheet,
    /// Choosing the cells to read.
    Range,
    /// Giving a further table file.
    With,
    /// Naming a file's code page.
    Encoding,
    /// Fixing a place on the curve.
    At,
    /// Fixing a source's output.
    Supply,
    /// Varying a value.
    Vary,
    /// Choosing a method.
    Method,
    /// Limiting the time.
    TimeLimit,
    /// Asking for exact fractions.
    Exact,
    /// Choosing the form of an export.
    Form,
    /// Choosing the number format of an export.
    Number,
    /// Exporting a look-up table.
    Table,
    /// Finding one plan.
    Solve,
    /// Finding a curve.
    Curve,
    /// Exporting a model.
    Export,
}

/// A [`Control`] as a diagnostic mentions it. It displays in the terms of this library.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// Which one.
    pub control: Control,
    /// What it is given, such as `flow=35`.
    pub argument: Option<String>,
}

impl Control {
    pub(crate) fn with(self, argument: impl fmt::Display) -> Mention {
        Mention { control: self, argument: Some(argument.to_string()) }
    }
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.control {
            Control::Set => "Options::set",
            Control::Column => "Options::columns",
            Control::Sheet => "Options::sheet",
            Control::Range => "Options::range",
            Control::With => "Options::with",
            Control::Encoding => "Options::encoding",
            Control::At => "Query::at",
            Control::Supply => "Query::supply",
            Control::Vary => "Query::vary",
            Control::Method => "Query::method",
            Control::Exact => "Query::exact",
            Control::TimeLimit => "Query::time_limit",
            Control::Form | Control::Export => "export",
            Control::Number => "Exporter::number",
            Control::Table => "Exporter::table",
            Control::Solve => "Model::solve",
            Control::Curve => "Model::curve_with",
        };
        match &self.argument {
            Some(argument) => write!(f, "`{name}({argument})`"),
            None => write!(f, "`{name}`"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Words(String),
    Mention(Mention),
}

/// The text of a message or a hint. Any string converts to it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Vec<Part>);

/// Joins strings, controls, mentions and texts.
macro_rules! text {
    ($($part:expr),* $(,)?) => { $crate::base::Text::default()$(.and($part))* };
}
pub(crate) use text;

impl Text {
    pub(crate) fn and(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    pub(super) fn has_mentions(&self) -> bool {
        self.0.iter().any(|part| matches!(part, Part::Mention(_)))
    }

    pub(super) fn worded(&self, wording: &dyn Fn(&Mention) -> String) -> String {
        let words = |part: &Part| match part {
            Part::Words(words) => words.clone(),
            Part::Mention(mention) => wording(mention),
        };
        self.0.iter().map(words).collect()
    }
}

impl From<String> for Text {
    fn from(words: String) -> Self {
        Self(vec![Part::Words(words)])
    }
}

impl From<&str> for Text {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<Mention> for Text {
    fn from(mention: Mention) -> Self {
        Self(vec![Part::Mention(mention)])
    }
}

impl From<Control> for Text {
    fn from(control: Control) -> Self {
        Mention { control, argument: None }.into()
    }
}
