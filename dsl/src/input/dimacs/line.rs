//! The words and numbers of one DIMACS line.

use crate::base::{Diagnostic, DiagnosticCode, Entry, Exact, Excerpt};

/// The longest line, `a FROM TO MIN CAPACITY COST`, and one word to notice a longer one.
pub(super) const WORDS: usize = 7;

/// The numbers of a line `a 1 2 -3` and its length, if it has just so many, of at most nine digits each.
pub(super) fn plain_numbers<const COUNT: usize>(bytes: &[u8]) -> Option<([i32; COUNT], usize)> {
    let (mut numbers, mut rest) = ([0; COUNT], bytes.strip_prefix(b"a")?);
    for number in &mut numbers {
        let blanks = rest.iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count();
        let is_negative = rest.get(blanks) == Some(&b'-');
        rest = &rest[blanks + usize::from(is_negative)..];
        let mut digits = 0;
        for digit in rest.iter().take(9).take_while(|byte| byte.is_ascii_digit()) {
            *number = *number * 10 + i32::from(digit - b'0');
            digits += 1;
        }
        if blanks == 0 || digits == 0 {
            return None;
        }
        *number *= if is_negative { -1 } else { 1 };
        rest = &rest[digits..];
    }
    rest.first().is_none_or(|&byte| byte == b'\n').then_some((numbers, bytes.len() - rest.len()))
}

/// Puts the line's first words into `words`, and says how many.
pub(super) fn split<'a>(line: Excerpt<'a>, words: &mut [Excerpt<'a>; WORDS]) -> usize {
    let mut count = 0;
    let mut put = |word: &'a str| {
        let start = word.as_ptr().addr() - line.text.as_ptr().addr();
        words[count] = Excerpt { text: word, span: line.span.part(start..start + word.len()) };
        count += 1;
    };
    if line.text.is_ascii() {
        line.text.split_ascii_whitespace().take(WORDS).for_each(&mut put);
    } else {
        line.text.split_whitespace().take(WORDS).for_each(&mut put);
    }
    count
}

pub(super) fn number(word: Excerpt<'_>) -> Result<Entry, Diagnostic> {
    if let Ok(small) = word.text.parse() {
        return Ok(Entry::Whole(small));
    }
    word.text.replace('−', "-").parse().map(Entry::Other).map_err(|error| {
        let message = format!("cannot read this value: {error}");
        DiagnosticCode::DimacsNumber
            .error(message)
            .label(word.span, "here")
            .hint("write a plain decimal, like `12` or `-1.5`")
    })
}

pub(super) fn capacity(word: Excerpt<'_>) -> Result<Entry, Diagnostic> {
    if word.text.eq_ignore_ascii_case("inf") { Ok(Entry::Unlimited) } else { number(word) }
}

/// Roughly, the memory that a number takes beyond its place in a column.
pub(super) fn bytes(entry: &Entry) -> usize {
    match entry {
        Entry::Other(number) => size_of::<Exact>() + number.bits() / 4,
        _ => 0,
    }
}
