//! What is wrong with an input, as data.

use std::fmt;

use super::{DiagnosticCode, Mention, Span, Text};

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// There is no answer until it is mended.
    Error,
    /// There is an answer, but perhaps not to the question meant.
    Warning,
    /// How the input was understood.
    Note,
}

/// A place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Where.
    pub span: Span,
    /// What is to be seen there.
    pub text: String,
}

/// One finding about an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// A stable name for its kind, such as `npl::formula::division_by_zero`.
    pub code: &'static str,
    /// What was found.
    pub message: String,
    /// The places concerned, the main one first.
    pub labels: Vec<Label>,
    /// What to do about it.
    pub hint: Option<String>,
    typed_code: DiagnosticCode,
    controls: Option<Box<Controls>>,
}

/// What a diagnostic says of a client's controls.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Controls {
    /// The message and the hint, where they mention one.
    unworded: [Option<Text>; 2],
    remedies: Vec<Vec<Mention>>,
    suggestion: Option<Suggestion>,
}

/// The name that a hint's "did you mean" offers for what stands at the first label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Suggestion {
    pub(crate) name: String,
    /// The word that it replaces, where the label is more than a cell, or only part of one.
    pub(crate) written: Option<String>,
    /// Whether it is a name in a formula, which may need brackets.
    pub(crate) is_operand: bool,
}

impl DiagnosticCode {
    /// An error of this kind.
    pub fn error(self, message: impl Into<Text>) -> Diagnostic {
        let (message, unworded) = split(message.into());
        Diagnostic {
            severity: Severity::Error,
            code: self.as_str(),
            message,
            labels: Vec::new(),
            hint: None,
            typed_code: self,
            controls: unworded.map(|text| {
                Controls { unworded: [Some(text), None], ..Controls::default() }.into()
            }),
        }
    }

    /// A warning of this kind.
    pub fn warning(self, message: impl Into<Text>) -> Diagnostic {
        self.error(message).into_warning()
    }

    /// A note of this kind.
    pub fn note(self, message: impl Into<Text>) -> Diagnostic {
        Diagnostic { severity: Severity::Note, ..self.error(message) }
    }
}

/// A text in the library's wording, and the text itself if a client may word it otherwise.
fn split(text: Text) -> (String, Option<Text>) {
    (text.worded(&Mention::to_string), text.has_mentions().then_some(text))
}

impl Diagnostic {
    /// Its [`code`](Self::code) as a value to match on.
    #[must_use]
    pub fn typed_code(&self) -> DiagnosticCode {
        self.typed_code
    }

    /// The same, with each option that its message and hint mention in a client's own terms.
    #[must_use]
    pub fn worded(&self, wording: impl Fn(&Mention) -> String) -> Self {
        let [message, hint] =
            [0, 1].map(|at| Some(self.controls.as_ref()?.unworded[at].as_ref()?.worded(&wording)));
        let plain = self.clone();
        Self { message: message.unwrap_or(plain.message), hint: hint.or(plain.hint), ..plain }
    }

    /// The same, saying what to do about it.
    #[must_use]
    pub fn hint(mut self, hint: impl Into<Text>) -> Self {
        let (words, unworded) = split(hint.into());
        self.hint = Some(words);
        if unworded.is_some() || self.controls.is_some() {
            let controls = self.controls.get_or_insert_default();
            controls.unworded[1] = unworded;
            controls.suggestion = None;
        }
        self
    }

    /// Ways to settle a finding about a table file, the likeliest first. Each is a list of options to add to those
    /// that were given, and the file has been read with them without an error. Which of them is meant, the user must say.
    #[must_use]
    pub fn remedies(&self) -> &[Vec<Mention>] {
        self.controls.as_ref().map_or(&[], |controls| &controls.remedies)
    }

    pub(crate) fn set_remedies(&mut self, remedies: Vec<Vec<Mention>>) {
        if !remedies.is_empty() {
            self.controls.get_or_insert_default().remedies = remedies;
        }
    }

    pub(crate) fn take_remedies(&mut self) -> Vec<Vec<Mention>> {
        self.controls.as_mut().map(|it| std::mem::take(&mut it.remedies)).unwrap_or_default()
    }

    pub(crate) fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    pub(crate) fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    /// Hints "did you mean …?" if there is a suggestion, else `otherwise`.
    pub(crate) fn suggest(self, suggestion: Option<&str>, otherwise: impl Into<Text>) -> Self {
        match suggestion {
            Some(name) => self.did_you_mean(name, ""),
            None => self.hint(otherwise),
        }
    }

    /// Hints "did you mean …?", and then `more`.
    pub(crate) fn did_you_mean(self, name: &str, more: &str) -> Self {
        let mut this = self.hint(format!("did you mean `{name}`?{more}"));
        this.controls.get_or_insert_default().suggestion =
            Some(Suggestion { name: name.to_owned(), written: None, is_operand: false });
        this
    }

    /// Says which word at the first label a suggestion replaces.
    pub(crate) fn for_word(self, written: &str) -> Self {
        self.narrowed(written, false)
    }

    /// As [`Self::for_word`], for a name in a formula.
    pub(crate) fn for_operand(self, written: &str) -> Self {
        self.narrowed(written, true)
    }

    fn narrowed(mut self, written: &str, is_operand: bool) -> Self {
        if let Some(suggestion) = self.controls.as_mut().and_then(|it| it.suggestion.as_mut()) {
            suggestion.written = Some(written.to_owned());
            suggestion.is_operand = is_operand;
        }
        self
    }

    pub(crate) fn suggestion(&self) -> Option<&Suggestion> {
        self.controls.as_ref()?.suggestion.as_ref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, " ({hint})"))
    }
}

impl std::error::Error for Diagnostic {}

/// Names in backticks, as a list in a sentence; a long list is cut short.
pub(crate) fn listed<T: fmt::Display>(names: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 12;
    let mut names = names.into_iter();
    let mut items: Vec<String> =
        names.by_ref().take(SHOWN).map(|name| format!("`{name}`")).collect();
    match names.count() {
        0 => {}
        more => items.push(format!("{more} more")),
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// A query or an option asks for something that does not suit the model.
pub(crate) fn usage(message: impl Into<Text>) -> Diagnostic {
    DiagnosticCode::UsageOption.error(message)
}

/// The first error among the diagnostics of something that failed.
pub(crate) fn first_error(diagnostics: Vec<Diagnostic>) -> Diagnostic {
    let error = diagnostics.into_iter().find(|found| found.severity == Severity::Error);
    error.unwrap_or_else(|| usage("there is no model"))
}
