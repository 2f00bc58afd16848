//! Cuts a line of an MPS file into its fields.

use crate::base::Excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// Fields are apart by white space.
    Free,
    /// Fields stand in [`COLUMNS`], and may hold spaces.
    Fixed,
}

/// Where each field starts and ends, counting from 0.
const COLUMNS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

/// The lines that are neither blank nor comments.
pub(super) fn lines(text: Excerpt<'_>) -> impl Iterator<Item = Excerpt<'_>> {
    text.lines().filter(|line| !line.text.trim().is_empty() && !line.text.starts_with('*'))
}

pub(super) fn is_indented(line: Excerpt<'_>) -> bool {
    line.text.starts_with(char::is_whitespace)
}

/// Whether every line of data is blank between the fixed columns.
pub(super) fn keeps_columns(text: Excerpt<'_>) -> bool {
    let in_field = |at| COLUMNS.iter().any(|&(start, end)| (start..end).contains(&at));
    let keeps = |line: &str| {
        line.is_ascii() && line.bytes().enumerate().all(|(at, byte)| byte == b' ' || in_field(at))
    };
    lines(text)
        .filter(|&line| is_indented(line) && line.text.trim().contains(' '))
        .all(|line| keeps(line.text))
}

impl Layout {
    /// Replaces `fields` by those of the line that are filled.
    pub(super) fn cut<'a>(self, line: Excerpt<'a>, fields: &mut Vec<Excerpt<'a>>) {
        fields.clear();
        if self == Self::Fixed && is_indented(line) && line.text.trim().contains(' ') {
            let within = |at: usize| at.min(line.text.len());
            let all =
                COLUMNS.iter().map(|&(start, end)| line.part(within(start)..within(end)).trim());
            fields.extend(all.filter(|field| !field.text.is_empty()));
        } else {
            let start = |word: &str| word.as_ptr().addr() - line.text.as_ptr().addr();
            fields.extend(
                line.text
                    .split_whitespace()
                    .map(|word| line.part(start(word)..start(word) + word.len())),
            );
        }
    }
}
