//! Cuts a CPLEX LP file into tokens.

use crate::base::Excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Minimize,
    Maximize,
    Constraints,
    Bounds,
    /// Integer, binary, semi-continuous or SOS variables.
    Discrete,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sense {
    AtMost,
    AtLeast,
    Equal,
}

impl Sense {
    /// The same relation, read from its other side.
    pub(super) fn reversed(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    Section(Section),
    /// A name with its colon.
    Label,
    Name,
    /// A decimal, `inf` or `infinity`.
    Number,
    Plus,
    Minus,
    Sense(Sense),
    /// A sign of a product, a power or an implication.
    NotLinear,
    Other,
}

const KEYWORDS: [(Section, &[&str]); 6] = [
    (Section::Minimize, &["minimize", "minimise", "minimum", "min"]),
    (Section::Maximize, &["maximize", "maximise", "maximum", "max"]),
    (Section::Constraints, &["subject to", "such that", "s.t.", "st.", "st"]),
    (Section::Bounds, &["bounds", "bound"]),
    (
        Section::Discrete,
        &[
            "generals",
            "general",
            "gen",
            "integers",
            "integer",
            "int",
            "binaries",
            "binary",
            "bin",
            "semi-continuous",
            "semis",
            "semi",
            "sos",
        ],
    ),
    (Section::End, &["end"]),
];

/// Each token with its text. Comments run from `\` to the end of the line, or from `\*` to `*\`.
pub(super) fn tokens(text: Excerpt<'_>) -> impl Iterator<Item = (Token, Excerpt<'_>)> {
    let (mut at, mut is_first) = (0, true);
    std::iter::from_fn(move || {
        let mut opens_line = is_first;
        loop {
            let rest = &text.text[at..];
            let skipped = match rest.chars().next()? {
                '\\' => comment_length(rest),
                blank if blank.is_whitespace() => blank.len_utf8(),
                _ => break,
            };
            opens_line |= rest.starts_with('\n');
            at += skipped;
        }
        let rest = text.after(at);
        let is_indented = text.text[..at].ends_with([' ', '\t']) && !is_first;
        is_first = false;
        let section = opens_line.then(|| keyword(rest.text, is_indented)).flatten();
        let (token, length) = section.unwrap_or_else(|| token(rest.text));
        at += length;
        Some((token, rest.part(0..length)))
    })
}

fn comment_length(text: &str) -> usize {
    let line = text.find('\n').unwrap_or(text.len());
    let block = text
        .strip_prefix("\\*")
        .and_then(|rest| rest.find('\\').filter(|&end| rest[..end].ends_with('*')));
    block.map_or(line, |end| end + 3)
}

/// A variable may be called `bin` or `end`, so an indented keyword must stand alone, or before a label.
fn keyword(text: &str, is_indented: bool) -> Option<(Token, usize)> {
    KEYWORDS.iter().find_map(|(section, words)| {
        let word = words
            .iter()
            .find(|word| text.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word)))?;
        let rest = &text[word.len()..];
        let next = rest.trim_start_matches([' ', '\t', '\r']);
        let is_alone = next.is_empty() || next.starts_with(['\n', '\\']);
        let goes_on = next.len() < rest.len()
            && !is_alone
            && match token(next).0 {
                Token::Label => true,
                Token::Sense(_) | Token::Other => false,
                _ => {
                    !is_indented
                        && !next
                            .get(..token(next).1)
                            .is_some_and(|it| it.eq_ignore_ascii_case("free"))
                }
            };
        (is_alone || goes_on).then_some((Token::Section(*section), word.len()))
    })
}

/// The token that a text starts with, and its length.
fn token(text: &str) -> (Token, usize) {
    const SIGNS: [(&str, Token); 15] = [
        ("->", Token::NotLinear),
        ("<=", Token::Sense(Sense::AtMost)),
        ("=<", Token::Sense(Sense::AtMost)),
        (">=", Token::Sense(Sense::AtLeast)),
        ("=>", Token::Sense(Sense::AtLeast)),
        ("==", Token::Sense(Sense::Equal)),
        ("<", Token::Sense(Sense::AtMost)),
        (">", Token::Sense(Sense::AtLeast)),
        ("=", Token::Sense(Sense::Equal)),
        ("+", Token::Plus),
        ("-", Token::Minus),
        ("[", Token::NotLinear),
        ("^", Token::NotLinear),
        ("*", Token::NotLinear),
        (":", Token::Other),
    ];
    if let Some(&(sign, token)) = SIGNS.iter().find(|(sign, _)| text.starts_with(sign)) {
        return (token, sign.len());
    }
    let word =
        text.split(|c: char| c.is_whitespace() || "+-<>=:^*\\".contains(c)).next().unwrap_or(text);
    let after = text[word.len()..].trim_start_matches([' ', '\t']);
    if word.contains(char::is_control) {
        (Token::Other, word.len())
    } else if after.starts_with(':') {
        (Token::Label, text.len() - after.len() + 1)
    } else if word.strip_prefix('.').unwrap_or(word).starts_with(|c: char| c.is_ascii_digit()) {
        (Token::Number, number_length(text))
    } else if word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity") {
        (Token::Number, word.len())
    } else {
        (Token::Name, word.len())
    }
}

/// In `2e3x` the number is `2e3`, and in `2ex` it is `2`.
fn number_length(text: &str) -> usize {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let exponent =
        rest.strip_prefix(['e', 'E']).map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
    let exponent = exponent.filter(|it| it.starts_with(|c: char| c.is_ascii_digit()));
    text.len()
        - exponent.map_or(rest, |it| it.trim_start_matches(|c: char| c.is_ascii_digit())).len()
}
