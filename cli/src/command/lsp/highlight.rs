//! Semantic tokens, and the protocol's other words for a token's class.

use std::ops::Range;

use gen_lsp_types::{self as lsp, CompletionItemKind as Item};
use npl_dsl::editor::Class;

use super::positions::utf16_length;
use super::snapshot::Snapshot;

/// Only the protocol's standard types, which every theme colours.
pub(super) const TYPES: [&str; 11] = [
    "keyword",
    "comment",
    "number",
    "operator",
    "string",
    "function",
    "struct",
    "property",
    "variable",
    "parameter",
    "enumMember",
];
pub(super) const MODIFIERS: [&str; 2] = ["declaration", "readonly"];

/// One of [`TYPES`], and the picture in a list of completions.
pub(super) fn looks(class: Class) -> (&'static str, Item) {
    match class {
        Class::Keyword => ("keyword", Item::Keyword),
        Class::Comment => ("comment", Item::Text),
        Class::Number => ("number", Item::Value),
        Class::Operator => ("operator", Item::Operator),
        Class::Text => ("string", Item::Text),
        Class::Function => ("function", Item::Function),
        Class::Table => ("struct", Item::Struct),
        Class::Column => ("property", Item::Field),
        Class::Let => ("variable", Item::Constant),
        Class::Variable => ("variable", Item::Variable),
        Class::Parameter => ("parameter", Item::Variable),
        _ => ("enumMember", Item::EnumMember),
    }
}

/// The tokens that touch these bytes of the model. Each is placed relative to the one before.
pub(super) fn tokens(snapshot: &Snapshot, within: Range<usize>) -> lsp::SemanticTokens {
    let (lines, all) = (snapshot.lines(0), snapshot.draft.tokens());
    let bytes = |span| snapshot.locate(span).1;
    let first = all.partition_point(|token| bytes(token.span).end <= within.start);
    let (mut data, mut last) = (Vec::new(), None);
    for token in all[first..].iter().take_while(|token| bytes(token.span).start < within.end) {
        let Range { start, end } = bytes(token.span);
        let line = lines.line_of(start);
        let (delta_line, delta_start) = match last.replace((line, start)) {
            Some((same, before)) if same == line => (0, utf16_length(&lines.text[before..start])),
            above => (line - above.map_or(0, |it| it.0), lines.position(start).character),
        };
        data.push(lsp::SemanticToken {
            delta_line,
            delta_start,
            length: utf16_length(&lines.text[start..end.min(lines.bytes(line).end)]),
            token_type: TYPES.iter().position(|&it| it == looks(token.class).0).unwrap_or(0) as u32,
            token_modifiers_bitset: u32::from(token.is_definition)
                | u32::from(token.class == Class::Let) << 1,
        });
    }
    lsp::SemanticTokens { result_id: None, data }
}
