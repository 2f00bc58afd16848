//! Joins the lines of a statement that takes several.

use std::iter::Peekable;

use super::document::schema;
use super::line::Line;
use super::row::is_quote;
use super::statement::{self, Keyword, first_word};
use crate::base::Span;

/// A statement with the lines that go on with it, where a `let` or an objective has a bracket open
/// or ends in an operator. Comments become spaces, so that each byte keeps its place.
pub(super) fn continued<'a>(
    first: Line<'a>,
    keyword: &Keyword,
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
) -> (String, Span) {
    const OPERATORS: &str = "+-−–*×·/÷^=<>≤≥≠";
    let start = first.bare.span.start;
    let (mut text, mut last, mut depth) = (String::new(), first, 0);
    let goes_on = |next: &Line<'_>| {
        let is_statement = statement::keyword(next.bare)
            .is_some_and(|it| statement::statement(next.bare, it).is_ok());
        let is_table = next.indent <= first.indent
            && statement::table_opening(next.bare).is_ok()
            && (next.after_blank || schema(first_word(next.bare).text).is_some());
        !is_statement && !is_table
    };
    loop {
        let own = last.whole.trim();
        depth += brackets(own.text);
        let is_open =
            keyword.may_continue && (depth > 0 || own.text.ends_with(|c| OPERATORS.contains(c)));
        let next = lines.next_if(|next| is_open && goes_on(next));
        let own = if next.is_some() { own } else { last.bare };
        text.extend(std::iter::repeat_n(' ', (own.span.start - start) as usize - text.len()));
        text += own.text;
        match next {
            Some(next) => last = next,
            None => return (text, first.bare.span.to(own.span)),
        }
    }
}

/// Round brackets opened less those closed, outside names in square ones and texts.
fn brackets(text: &str) -> i64 {
    let (mut depth, mut in_name, mut in_text) = (0, false, false);
    for c in text.chars() {
        in_text ^= is_quote(c) && !in_name;
        in_name = (in_name || c == '[' && !in_text) && c != ']';
        depth += i64::from(!in_name && !in_text) * (i64::from(c == '(') - i64::from(c == ')'));
    }
    depth
}
