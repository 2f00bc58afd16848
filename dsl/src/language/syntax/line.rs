//! The lines of a model that say something.

use super::row::comment_start;
use crate::base::{DiagnosticCode, Excerpt, Report};

/// A line that is not blank.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// Without its comment, but with its indentation, which may be empty cells.
    pub(super) whole: Excerpt<'a>,
    /// Trimmed, also of the empty cells that a spreadsheet pads it with.
    pub(super) bare: Excerpt<'a>,
    comment: Excerpt<'a>,
    pub(super) indent: usize,
    pub(super) after_blank: bool,
}

pub(super) fn lines(text: Excerpt<'_>) -> impl Iterator<Item = Line<'_>> {
    let mut was_blank = false;
    text.lines().filter_map(move |line| {
        let whole = line.part(0..comment_start(line.text).unwrap_or(line.text.len()));
        let unpadded =
            whole.text.trim_end_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
        let bare = whole.part(0..unpadded.len()).trim();
        // Excel's `sep=;` and a Markdown fence come along with what is pasted.
        let is_blank = bare.text.is_empty()
            || bare.text.starts_with("```")
            || (bare.text.len() <= 5 && bare.text.starts_with("sep="));
        let after_blank = std::mem::replace(&mut was_blank, is_blank);
        (!is_blank).then(|| Line {
            whole,
            bare,
            comment: line.after(whole.text.len()),
            indent: whole.text.chars().take_while(|c| c.is_whitespace()).count(),
            after_blank,
        })
    })
}

impl Line<'_> {
    /// Warns of a comment that starts inside a word.
    pub(super) fn check_comment(&self, report: &mut Report) {
        if !self.comment.text.is_empty() && self.whole.text.ends_with(char::is_alphabetic) {
            let warning = DiagnosticCode::SyntaxCommentInName.warning("this `#` starts a comment");
            let hint = "put a name such as \"C# team\" in quotes, or a space before the comment";
            report.push(warning.label(self.comment.span, "all this is ignored").hint(hint));
        }
    }
}
