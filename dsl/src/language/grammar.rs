//! The parser that pest makes of grammar.pest.

use pest::error::{Error, InputLocation};
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "language/grammar.pest"]
pub(crate) struct Grammar;

/// The bytes of the input that a pair matched, less any spaces at its end.
pub(crate) fn extent(pair: &Pair<'_, Rule>) -> std::ops::Range<usize> {
    let start = pair.as_span().start();
    start..start + pair.as_str().trim_end().len()
}

/// The byte at which parsing could go no further.
pub(crate) fn stuck_at(error: &Error<Rule>) -> usize {
    match error.location {
        InputLocation::Pos(at) | InputLocation::Span((at, _)) => at,
    }
}

/// The name in a `word` or `bracketed` pair.
pub(crate) fn name_of(pair: &Pair<'_, Rule>) -> String {
    let text = pair.as_str();
    match pair.as_rule() {
        Rule::bracketed => text[1..text.len() - 1].trim().replace("]]", "]"),
        _ => text.to_owned(),
    }
}
