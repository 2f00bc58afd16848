//! Headers and labels as words, and the words for a total.

use crate::base::{fold, without_unit};

/// Phrases are divided by commas.
pub(crate) type Phrases = &'static str;

const TOTAL: Phrases = "total,totals,sum,subtotal,summe,gesamt,totale,totaal,suma,overall";

pub(crate) fn position(phrases: Phrases, phrase: &str) -> Option<usize> {
    phrases.split(',').position(|known| known == phrase)
}

pub(crate) fn is_in(phrases: Phrases, phrase: &str) -> bool {
    position(phrases, phrase).is_some()
}

/// A header as lower-case words, without its unit and punctuation: `CrashCost/wk ($)` is `crash cost per wk`.
pub(crate) fn words(header: &str) -> String {
    const LONGEST: usize = 100;
    let (mut spaced, mut previous) = (String::new(), ' ');
    for c in without_unit(header).chars().take(LONGEST) {
        match c {
            '/' => spaced += " per ",
            _ if !c.is_alphanumeric() => spaced.push(' '),
            _ if c.is_uppercase() && previous.is_lowercase() => spaced.extend([' ', c]),
            _ => spaced.push(c),
        }
        previous = c;
    }
    spaced.split_whitespace().map(fold).collect::<Vec<_>>().join(" ")
}

/// Whether the words have one from `needed`, and none outside that and `allowed`.
pub(crate) fn is_made_of(words: &str, needed: &[Phrases], allowed: &[Phrases]) -> bool {
    let has = |phrases: &Phrases| words.split(' ').any(|word| is_in(phrases, word));
    needed.iter().all(has)
        && words
            .split(' ')
            .all(|word| needed.iter().chain(allowed).any(|phrases| is_in(phrases, word)))
}

/// Whether a row with this label sums up others.
pub(crate) fn is_total(label: &str) -> bool {
    let may_be = label.len() < 30
        && label.bytes().any(|byte| matches!(byte.to_ascii_lowercase(), b't' | b'm' | b'v'));
    may_be && is_made_of(&words(label), &[TOTAL], &["grand,sub,project,cost,costs"])
}

/// Whether a label has a word for a total among others, as `Total days` has.
pub(crate) fn mentions_total(label: &str) -> bool {
    words(label).split(' ').any(|word| is_in(TOTAL, word))
}
