//! Names, numbers and sums, written as a formula would have them.

use crate::base::Exact;

/// A name as a formula must spell it.
pub(crate) fn in_formula(name: &str) -> String {
    let is_word = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
    if is_word { name.to_owned() } else { format!("[{}]", name.replace(']', "]]")) }
}

/// Coefficients, each with what it multiplies, as `3 - 2*a + b`.
pub(crate) fn written_sum(
    terms: impl Iterator<Item = (Exact, String)>,
    number: fn(&Exact) -> String,
) -> String {
    let mut text = String::new();
    for (coefficient, name) in terms {
        text += match (text.is_empty(), coefficient.is_negative()) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        text += &match coefficient.abs() {
            size if name.is_empty() => number(&size),
            size if size == Exact::ONE => name,
            size => format!("{}*{name}", number(&size)),
        };
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// A number in a sentence or a formula for people: a short fraction, or else ten digits.
pub(crate) fn spoken(number: &Exact) -> String {
    Some(number.to_formula()).filter(|text| text.len() <= 12).unwrap_or_else(|| number.abridged(10))
}
