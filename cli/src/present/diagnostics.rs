//! Shows diagnostics on standard error, through miette.

use std::borrow::Cow;
use std::ffi::OsString;
use std::fmt::{self, Display};
use std::io::{self, IsTerminal, Write};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents,
};
use npl_dsl::{Control, Diagnostic, Mention, Severity, SourceFile, Sources};

use super::output::{is_unsafe, safe};

/// More than this would only scroll the first ones away.
const SHOWN: usize = 100;
/// Bytes shown of a long line on either side of a label, and bytes underlined at most.
const REACH: usize = 160;

/// The arguments of the command that is being run. Under an interpreter, those of the process are others.
static COMMAND_LINE: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub(crate) fn set_command_line(words: &[OsString]) {
    *COMMAND_LINE.lock().unwrap_or_else(PoisonError::into_inner) =
        words.iter().map(|word| word.to_string_lossy().into_owned()).collect();
}

/// The option or the command that a control is.
fn name(control: Control) -> Option<&'static str> {
    Some(match control {
        Control::Set => "--set",
        Control::Column => "--column",
        Control::Sheet => "--sheet",
        Control::Range => "--range",
        Control::With => "--with",
        Control::Encoding => "--encoding",
        Control::At => "--at",
        Control::Supply => "--supply",
        Control::Vary => "--vary",
        Control::Method => "--method",
        Control::Exact => "--exact",
        Control::TimeLimit => "--time-limit",
        Control::Form => "--to",
        Control::Number => "--number",
        Control::Table => "--table",
        Control::Solve => "npl solve",
        Control::Curve => "npl curve",
        Control::Export => "npl export",
        _ => return None,
    })
}

/// A word as a shell must be given it. Double quotes serve every shell, unless the word has what one of them expands.
fn quoted(word: &str) -> String {
    let is_plain =
        |c: char| c.is_alphanumeric() || "-_=./:+,".contains(c) || cfg!(windows) && c == '\\';
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else if cfg!(windows) || !word.contains(['"', '$', '`', '\\', '!']) {
        format!("\"{}\"", word.replace('"', "\"\""))
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// The command that was run, with a remedy's options added.
fn command(remedy: &[Mention]) -> String {
    let mut words = COMMAND_LINE.lock().unwrap_or_else(PoisonError::into_inner).clone();
    let options =
        remedy.iter().filter_map(|it| Some([name(it.control)?.to_owned(), it.argument.clone()?]));
    let end = words.iter().position(|word| word == "--").unwrap_or(words.len());
    words.splice(end..end, options.flatten());
    words.iter().fold("npl".to_owned(), |line, word| format!("{line} {}", quoted(word)))
}

/// A diagnostic in the terms of the command line.
pub(crate) fn worded(diagnostic: &Diagnostic) -> Diagnostic {
    diagnostic.worded(|mention| match (name(mention.control), &mention.argument) {
        (None, _) => mention.to_string(),
        (Some(name), Some(argument))
            if mention.control == Control::Column || argument.contains(' ') =>
        {
            format!("`{name} {}`", quoted(argument))
        }
        (Some(name), Some(argument)) => format!("`{name} {argument}`"),
        (Some(name), None) => format!("`{name}`"),
    })
}

/// The whole commands that may settle a diagnostic.
pub(crate) fn commands(diagnostic: &Diagnostic) -> impl Iterator<Item = String> {
    diagnostic.remedies().iter().map(|remedy| command(remedy))
}

pub(crate) fn show<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>, sources: &Sources) {
    let diagnostics: Vec<_> = diagnostics.into_iter().map(worded).collect();
    let remedies = |diagnostic: &Diagnostic| {
        let lead = match diagnostic.remedies().len() {
            0 => "",
            1 => "  If that is what the file means, this command reads it:\n",
            _ => {
                "  Each of these commands reads the file; choose the one that says what it means:\n"
            }
        };
        let lines = commands(diagnostic).map(|command| format!("    {}\n", safe(&command)));
        lead.to_owned() + &lines.collect::<String>()
    };
    let mut page = render(&diagnostics, sources, io::stderr().is_terminal(), remedies);
    if diagnostics.len() > SHOWN {
        let hidden = diagnostics.len() - SHOWN;
        page += &format!("and {hidden} more, which `npl check --format json` lists\n");
    }
    // Nothing more can be said if standard error is closed.
    let _ = io::stderr().write_all(page.as_bytes());
}

/// The reports of the first diagnostics as they are worded, with errors first if not all have room.
/// What `after` gives stands outside each report, which would wrap a long line.
pub(super) fn render(
    diagnostics: &[Diagnostic],
    sources: &Sources,
    is_terminal: bool,
    after: impl Fn(&Diagnostic) -> String,
) -> String {
    if diagnostics.is_empty() {
        return String::new();
    }
    let mut diagnostics: Vec<_> = diagnostics.iter().collect();
    if diagnostics.len() > SHOWN {
        diagnostics.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);
    }
    let texts: Vec<_> = sources.files().iter().map(Text::new).collect();
    let (handler, mut page) = (handler(is_terminal), String::new());
    for diagnostic in diagnostics.into_iter().take(SHOWN) {
        // Writing to a `String` cannot fail.
        let _ = handler.render_report(&mut page, &Report::new(diagnostic, sources, &texts));
        page += &after(diagnostic);
        page.push('\n');
    }
    page
}

fn handler(is_terminal: bool) -> GraphicalReportHandler {
    let colour = is_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let theme = if colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    GraphicalReportHandler::new_themed(theme)
        .with_width(100)
        .with_wrap_lines(is_terminal)
        .with_links(false)
}

/// A source file that is safe to print, and that shows only a window of a long line.
struct Text<'a> {
    file: &'a SourceFile,
    text: Cow<'a, str>,
    line_starts: Vec<usize>,
}

impl<'a> Text<'a> {
    fn new(file: &'a SourceFile) -> Self {
        let hidden = |c: char| is_unsafe(c) && c != '\n' && c != '\t';
        // A stand-in has as many bytes as what it hides, so that spans still fit.
        let stand_in = |c: char| {
            if hidden(c) { ['?', '¿', '\u{fffd}'][c.len_utf8() - 1] } else { c }
        };
        let text = if file.text().contains(hidden) {
            file.text().chars().map(stand_in).collect()
        } else {
            Cow::from(file.text())
        };
        let line_starts =
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { file, text, line_starts }
    }

    fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    fn line(&self, line: usize) -> Range<usize> {
        self.line_starts[line]..self.line_starts.get(line + 1).copied().unwrap_or(self.text.len())
    }

    fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }
}

impl SourceCode for Text<'_> {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (from, to) = (span.offset(), span.offset() + span.len());
        let first = self.line_of(from).saturating_sub(before);
        let last =
            (self.line_of(to.saturating_sub(1).max(from)) + after).min(self.line_starts.len() - 1);
        let reach = REACH * (1 + before);
        let start = if before == 0 {
            from
        } else {
            self.boundary(self.line(first).start.max(from.saturating_sub(reach)))
        };
        let end = self.boundary(self.line(last).end.min(to + reach)).max(start);
        let line = self.line_of(start);
        let column = self.text[self.line(line).start..start].chars().count();
        let (name, data) = (safe(self.file.name()).into_owned(), &self.text.as_bytes()[start..end]);
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            data,
            (start..end).into(),
            line,
            column,
            last + 1 - line,
        )))
    }
}

/// A diagnostic with its labels in one file. Those in other files follow as related reports.
struct Report<'a> {
    diagnostic: Option<&'a Diagnostic>,
    text: Option<&'a Text<'a>>,
    labels: Vec<LabeledSpan>,
    elsewhere: Vec<Report<'a>>,
}

impl<'a> Report<'a> {
    fn new(diagnostic: &'a Diagnostic, sources: &Sources, texts: &'a [Text<'a>]) -> Self {
        let mut parts: Vec<Self> = Vec::new();
        for label in &diagnostic.labels {
            let Some((file, range)) = sources.locate(label.span) else {
                continue;
            };
            let Some(text) = texts.iter().find(|text| std::ptr::eq(text.file, file)) else {
                continue;
            };
            let range = range.start..text.boundary(range.end.min(range.start + REACH));
            let words = match file.cell_at(range.start) {
                Some(cell) => format!("{cell}: {}", safe(&label.text)),
                None => safe(&label.text).into_owned(),
            };
            match parts
                .iter_mut()
                .find(|part| part.text.is_some_and(|other| std::ptr::eq(other, text)))
            {
                Some(part) => part.labels.push(LabeledSpan::at(range, words)),
                None => {
                    let labels = vec![LabeledSpan::new_primary_with_span(Some(words), range)];
                    parts.push(Self {
                        diagnostic: None,
                        text: Some(text),
                        labels,
                        elsewhere: Vec::new(),
                    });
                }
            }
        }
        let mut parts = parts.into_iter();
        let (text, labels) =
            parts.next().map_or((None, Vec::new()), |first| (first.text, first.labels));
        Self { diagnostic: Some(diagnostic), text, labels, elsewhere: parts.collect() }
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&safe(self.diagnostic.map_or("see also", |diagnostic| &diagnostic.message)))
    }
}

impl fmt::Debug for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Report<'_> {}

impl miette::Diagnostic for Report<'_> {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.diagnostic?.code))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.diagnostic.map(|diagnostic| diagnostic.severity) {
            Some(Severity::Error) => miette::Severity::Error,
            Some(Severity::Warning) => miette::Severity::Warning,
            _ => miette::Severity::Advice,
        })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        let lines: Vec<_> = self.diagnostic?.hint.as_ref()?.lines().map(safe).collect();
        Some(Box::new(lines.join("\n")))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.text.map(|text| text as &dyn SourceCode)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().cloned()))
    }

    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn miette::Diagnostic> + 'a>> {
        Some(Box::new(self.elsewhere.iter().map(|report| report as &dyn miette::Diagnostic)))
    }
}
