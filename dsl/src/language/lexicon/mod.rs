//! Headers and labels as concepts. The words of each language are data, in words.txt.

pub(crate) mod concept;

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use self::concept::{COST, Concepts, FILLER, GRAND, MAX, MIN, NUMBER, PER, PERIOD, TIME, TOTAL};
use crate::base::{narrow, without_unit};

/// The most characters of a header that are looked at.
const LONGEST: usize = 100;
/// The most words in one entry of words.txt.
const PHRASE: usize = 3;
/// The fewest bytes in a stem: three Latin letters, or one Chinese character.
const SHORTEST_PART: usize = 3;

#[derive(Default)]
struct Lexicon {
    words: HashMap<String, Concepts>,
    /// The entries that take any ending.
    stems: HashMap<String, Concepts>,
}

static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| {
    let mut lexicon = Lexicon::default();
    for (names, words) in entries() {
        let concepts = names.split(' ').filter_map(concept::named).fold(0, |all, one| all | one);
        for word in words.split(',') {
            let map = if word.ends_with('*') { &mut lexicon.stems } else { &mut lexicon.words };
            *map.entry(split(word).concat()).or_default() |= concepts;
        }
    }
    lexicon
});

fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = include_str!("words.txt").lines().filter(|line| !line.starts_with('#'));
    lines.filter_map(|line| line.split_once(':'))
}

/// The words of a text in lower case, without accents: `CrashCost/día2` has `crash cost per dia 2`.
fn split(text: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for c in text.chars().take(LONGEST).map(narrow).nfd().filter(|&c| !is_combining_mark(c)) {
        let starts_word = c.is_uppercase() && previous.is_lowercase()
            || c.is_numeric() != previous.is_numeric()
            || (c >= '\u{2e80}') != (previous >= '\u{2e80}');
        spaced.extend(starts_word.then_some(' '));
        match c {
            '/' => spaced += " per ",
            '#' | '№' => spaced += " id ",
            'đ' | 'Đ' => spaced.push('d'),
            'ı' => spaced.push('i'),
            _ if c.is_alphanumeric() => spaced.extend(c.to_lowercase()),
            _ => spaced.push(' '),
        }
        previous = c;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

impl Lexicon {
    fn exact(&self, word: &str) -> Option<Concepts> {
        self.words.get(word).copied()
    }

    /// A word as it is listed, or with an ending.
    fn inflected(&self, word: &str) -> Option<Concepts> {
        let singular = |ending| {
            self.exact(word.strip_suffix(ending).filter(|stem| stem.len() >= SHORTEST_PART)?)
        };
        let stems = (SHORTEST_PART..=word.len()).filter_map(|end| self.stems.get(word.get(..end)?));
        let listed = self.exact(word).or_else(|| singular("s")).or_else(|| singular("es"));
        listed.into_iter().chain(stems.copied()).reduce(|all, one| all | one)
    }

    /// A word that is wholly made of others, as `Normaldauer` and `赶工成本` are; the longest part first.
    fn compound(&self, word: &str) -> Option<Vec<Concepts>> {
        let (mut parts, mut rest) = (Vec::new(), word);
        while !rest.is_empty() {
            let (end, part) = (2..=rest.len()).rev().find_map(|end| {
                let part = rest.get(..end)?;
                let concepts =
                    if end == rest.len() { self.inflected(part) } else { self.exact(part) }?;
                // Short words would make compounds by chance: `capcity`.
                let is_long = !part.is_ascii() && end >= SHORTEST_PART || end > SHORTEST_PART;
                (is_long || part == "id" || end == SHORTEST_PART && concepts & (MIN | MAX) != 0)
                    .then_some((end, concepts))
            })?;
            parts.push(part);
            rest = &rest[end..];
        }
        Some(parts)
    }
}

/// What a cell of one word or phrase means: a unit, yes or no.
pub(crate) fn meaning(text: &str) -> Concepts {
    LEXICON.inflected(&split(text).concat()).unwrap_or(0)
}

/// A header or a label, as the concepts that each of its words may stand for. An unknown word has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms(Vec<Concepts>);

impl Terms {
    /// Without a unit or a remark in brackets.
    pub(crate) fn of(header: &str) -> Self {
        Self::of_all(without_unit(header))
    }

    pub(crate) fn of_all(text: &str) -> Self {
        let (words, mut terms, mut at) = (split(text), Vec::new(), 0);
        while let Some(word) = words.get(at) {
            let mut lengths = (2..=PHRASE.min(words.len() - at)).rev();
            let phrase = lengths
                .find_map(|count| Some((count, LEXICON.exact(&words[at..at + count].concat())?)));
            at += phrase.map_or(1, |(count, _)| count);
            match phrase.map(|(_, concepts)| concepts).or_else(|| LEXICON.inflected(word)) {
                _ if word.starts_with(char::is_numeric) => terms.push(NUMBER),
                // After a number `d` is a day, and in a header it is anything.
                Some(concepts) if word.len() == 1 => terms.push(concepts & !(PERIOD | TIME)),
                Some(concepts) => terms.push(concepts),
                None => terms.extend(LEXICON.compound(word).unwrap_or(vec![0])),
            }
        }
        Self(terms)
    }

    /// Whether a word stands for one of these concepts.
    pub(crate) fn mention(&self, concepts: Concepts) -> bool {
        self.0.iter().any(|term| term & concepts != 0)
    }

    /// Whether there is a word for each of `needed`, and none beyond those and `allowed`.
    pub(crate) fn are(&self, needed: &[Concepts], allowed: Concepts) -> bool {
        let allowed = needed.iter().fold(allowed | FILLER, |all, one| all | one);
        self.0.len() >= needed.len()
            && needed.iter().all(|&concepts| self.mention(concepts))
            && self.0.iter().all(|term| term & allowed != 0)
    }

    /// What the words after `per` stand for.
    pub(crate) fn denominator(&self) -> impl Iterator<Item = Concepts> {
        self.0.iter().copied().skip_while(|term| term & PER == 0)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Concepts> {
        self.0.iter().copied()
    }
}

/// Whether a label is short and has no digits. Every name of a table may be asked about, so most must fail at once.
pub(crate) fn may_be_keyword(label: &str) -> bool {
    (3..60).contains(&label.len()) && !without_unit(label).contains(|c: char| c.is_ascii_digit())
}

/// Whether a row with this label sums up others.
pub(crate) fn is_total(label: &str) -> bool {
    may_be_keyword(label) && Terms::of(label).are(&[TOTAL], GRAND | COST)
}

/// Whether a label has a word for a total among others, as `Total days` has.
pub(crate) fn mentions_total(label: &str) -> bool {
    Terms::of(label).mention(TOTAL)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_names_concepts_and_can_be_found() {
        for (names, words) in entries() {
            let concepts = names.split(' ').map(|name| concept::named(name).expect(name));
            let concepts = concepts.fold(0, |all, one| all | one);
            for word in words.split(',') {
                assert!((1..=PHRASE).contains(&split(word).len()), "{word}");
                assert_eq!(meaning(word) & concepts, concepts, "{word}");
            }
        }
    }
}
