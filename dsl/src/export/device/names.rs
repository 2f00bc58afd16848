//! A model's names as identifiers, comments and strings. No name can end the token that holds it.

use std::collections::{HashMap, HashSet};

use super::horizon::{Layout, Series};

/// The characters kept of a name in an identifier.
const LONGEST: usize = 48;

/// Things of one kind, whose identifiers share a module or a prefix.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// Such as `branch`.
    pub(super) word: &'static str,
    pub(super) members: Vec<Member>,
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    /// As the model has it.
    pub(super) name: String,
    /// Upper case ASCII that starts with a letter, and is the only one such in its group.
    pub(super) identifier: String,
}

impl Group {
    pub(super) fn of(
        word: &'static str,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self::called(
            word,
            names.into_iter().map(Into::into).map(|name: String| (name.clone(), name)),
        )
    }

    /// From each member's name, and the words for its identifier.
    pub(super) fn called(
        word: &'static str,
        members: impl IntoIterator<Item = (String, String)>,
    ) -> Self {
        let member = |(index, (name, words)): (usize, (String, String))| {
            let identifier = match capitals(&words) {
                plain if plain.starts_with(|c: char| c.is_ascii_alphabetic()) => plain,
                plain if plain.is_empty() => format!("{}_{index}", capitals(word)),
                plain => format!("{}_{plain}", capitals(word)),
            };
            Member { name, identifier }
        };
        let mut members: Vec<_> = members.into_iter().enumerate().map(member).collect();
        // A repeat is numbered from 2, passing over what another member is called by right.
        let by_right: HashSet<_> = members.iter().map(|member| member.identifier.clone()).collect();
        let mut counts = HashMap::new();
        for Member { identifier, .. } in &mut members {
            let count = counts.entry(identifier.clone()).or_insert(0);
            *count += 1;
            if *count > 1 {
                while by_right.contains(&format!("{identifier}_{count}")) {
                    *count += 1;
                }
                *identifier = format!("{identifier}_{count}");
            }
        }
        Self { word, members }
    }
}

/// The series of a horizon, in groups by their words.
pub(super) fn grouped(all: &[Series]) -> Vec<(Group, Vec<&Series>)> {
    let words = ["branch", "source", "sink", "stock", "through", "variable", "rule"];
    let groups = words.into_iter().map(|word| {
        let own: Vec<&Series> = all.iter().filter(|it| it.word == word).collect();
        (Group::called(word, own.iter().map(|it| (it.name.clone(), it.words.clone()))), own)
    });
    groups.filter(|(_, own)| !own.is_empty()).collect()
}

/// A setter of a horizon.
pub(super) struct Setter {
    /// Such as `set_tariff`.
    pub(super) function: String,
    pub(super) doc: String,
    /// The position of its series if it has one, and else that of its input.
    pub(super) index: usize,
    pub(super) is_series: bool,
}

pub(super) fn setters(layout: &Layout) -> impl Iterator<Item = Setter> {
    let (series, inputs) = (layout.columns.len(), layout.columns.iter().chain(&layout.scalars));
    Group::of("input", inputs).members.into_iter().enumerate().map(move |(position, member)| {
        let (name, is_series) = (comment(&member.name), position < series);
        let when = if is_series { " in a period, counted from the present one" } else { "" };
        Setter {
            function: format!("set_{}", member.identifier.to_lowercase()),
            doc: format!("Sets \"{name}\"{when}."),
            index: if is_series { position } else { series * (layout.count - 1) + position },
            is_series,
        }
    })
}

/// Numbers with commas between them.
pub(super) fn joined(numbers: impl IntoIterator<Item = impl ToString>) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(", ")
}

/// A text spelt in upper case ASCII letters and digits, with one `_` between words.
pub(super) fn capitals(text: &str) -> String {
    let plain = deunicode::deunicode_with_tofu(text, " ").to_ascii_uppercase();
    let words = plain.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut joined = words.collect::<Vec<_>>().join("_");
    joined.truncate(LONGEST);
    joined.trim_end_matches('_').to_owned()
}

/// A name for a comment, with `_` for whatever could mean something to a compiler or to rustdoc.
pub(super) fn comment(name: &str) -> String {
    let is_harmless = |c: char| c.is_alphanumeric() || " .,:;'()+-=%&#→".contains(c);
    name.chars().map(|c| if is_harmless(c) { c } else { '_' }).collect()
}

/// A C string literal of a name's UTF-8. Octal escapes end by themselves, and `?` could start a trigraph.
pub(super) fn c_string(name: &str) -> String {
    let escaped = name.bytes().map(|byte| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_are_plain_and_distinct() {
        let names = ["São Paulo", "a-b", "a+b", "a b 2", "17", "?", "Москва", "Straße", "node 17"];
        let group = Group::of("node", names);
        let identifiers: Vec<_> = group.members.iter().map(|member| &member.identifier).collect();
        assert_eq!(
            identifiers,
            [
                "SAO_PAULO",
                "A_B",
                "A_B_3",
                "A_B_2",
                "NODE_17",
                "NODE_5",
                "MOSKVA",
                "STRASSE",
                "NODE_17_2"
            ]
        );
    }
}
