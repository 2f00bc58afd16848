//! The words of a formula and how each is used, even where the whole cannot be compiled.

use std::ops::Range;

use pest::Parser;
use pest::iterators::Pair;

use super::Over;
use super::compile::over;
use crate::base::limits::FORMULA_BYTES;
use crate::base::{Excerpt, Span};
use crate::language::grammar::{Grammar, Rule, extent, name_of};
use crate::language::syntax::unquote;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Number,
    Operator,
    Function,
    /// A name that stands for a value.
    Value,
    /// The name in `kind = "meat"`.
    Compared,
    /// A text in quotes, with the name that it is compared with.
    Text(Option<String>),
    /// The first name in `sinks.demand`.
    Table,
    /// The second, with the first.
    ColumnOf(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Lexeme {
    /// Its bytes in the formula, with any brackets or quotes.
    pub(crate) range: Range<usize>,
    /// A name or a text, without them.
    pub(crate) text: String,
    pub(crate) usage: Usage,
    /// Whether it is worked out in the rows of `variables`.
    pub(crate) is_in_total: bool,
}

/// Brackets, commas and a unit after a number are left out. An unclosed name or text runs to the end.
pub(crate) fn scan(formula: &str) -> Vec<Lexeme> {
    let parsed = (formula.len() <= FORMULA_BYTES).then(|| Grammar::parse(Rule::lexemes, formula));
    let pairs: Vec<_> = parsed.into_iter().flatten().flatten().collect();
    let (mut lexemes, mut in_total) = (Vec::new(), vec![false]);
    for (index, pair) in pairs.iter().enumerate() {
        let near = |step: isize| pairs.get(index.checked_add_signed(step)?);
        let is = |step, mark: &str| near(step).is_some_and(|it| it.as_str() == mark);
        let name = |step| near(step).filter(|it| is_name(it)).map(text_of);
        let compared = |fits: fn(&Pair<'_, Rule>) -> bool| {
            [-1, 1].into_iter().find_map(|side| {
                near(side).filter(|it| it.as_rule() == Rule::comparator)?;
                near(2 * side).filter(|it| fits(it)).map(text_of)
            })
        };
        let is_in_total = in_total.last() == Some(&true);
        let usage = match pair.as_rule() {
            Rule::number | Rule::infinity => Usage::Number,
            Rule::operator | Rule::comparator => Usage::Operator,
            _ if is_text(pair) => Usage::Text(compared(is_name)),
            _ if !is_name(pair) => {
                if is(0, "(") {
                    let function = name(-1).and_then(|name| over(&name));
                    in_total.push(is_in_total || function == Some(Over::Variables));
                } else if is(0, ")") && in_total.len() > 1 {
                    in_total.pop();
                }
                continue;
            }
            _ if near(-1).is_some_and(|it| it.as_rule() == Rule::number) => continue,
            _ if is(1, "(") => Usage::Function,
            _ if is(1, ".") => Usage::Table,
            _ if is(-1, ".") => Usage::ColumnOf(name(-2).unwrap_or_default()),
            _ if compared(is_text).is_some() => Usage::Compared,
            _ => Usage::Value,
        };
        lexemes.push(Lexeme { range: extent(pair), text: text_of(pair), usage, is_in_total });
    }
    lexemes
}

fn is_name(pair: &Pair<'_, Rule>) -> bool {
    pair.as_rule() == Rule::word || pair.as_str().starts_with('[')
}

fn is_text(pair: &Pair<'_, Rule>) -> bool {
    matches!(pair.as_rule(), Rule::quoted | Rule::unclosed) && !is_name(pair)
}

fn text_of(pair: &Pair<'_, Rule>) -> String {
    match pair.as_rule() {
        Rule::quoted => unquote(Excerpt { text: pair.as_str(), span: Span::default() }).text.into(),
        Rule::unclosed => pair.as_str().chars().skip(1).collect(),
        _ => name_of(pair),
    }
}
