//! When two spellings are one name, and when one is likely a slip for the other.

use compact_str::CompactString;
use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::Exact;

/// A name without its case and spacing: equal for all spellings of one name.
pub(crate) fn fold(name: &str) -> String {
    fold_key(name).into()
}

/// The same as a key of a map, for which a short name needs no allocation.
pub(crate) fn fold_key(name: &str) -> CompactString {
    let visible = |c: &char| !c.is_whitespace() && !matches!(c, '\u{200b}' | '\u{feff}' | '\u{ad}');
    let kept = name.chars().filter(visible);
    if name.is_ascii() {
        let (mut folded, mut start) = (CompactString::default(), 0);
        for word in name.as_bytes().split(|&byte| char::from(byte).is_whitespace()) {
            folded.push_str(&name[start..start + word.len()]);
            start += word.len() + 1;
        }
        folded.make_ascii_lowercase();
        return plain_if_whole(folded);
    }
    let plain = kept.map(|c| match c {
        '’' | '‘' => '\'',
        '“' | '”' => '"',
        '–' | '—' | '‐' | '‑' | '−' => '-',
        _ => narrow(c),
    });
    let folded = plain.nfd().flat_map(char::to_uppercase).flat_map(char::to_lowercase).nfc();
    plain_if_whole(folded.collect())
}

/// The ASCII character of a full-width one, as East Asian keyboards type them.
pub(crate) fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from((u32::from(c) - u32::from('！')) as u8 + b'!'),
        _ => c,
    }
}

/// A column's format makes `2.0` or `2E+00` of the node `2`. Three zeros may be a thousand.
fn plain_if_whole(mut name: CompactString) -> CompactString {
    let digits = name.bytes().take_while(u8::is_ascii_digit).count();
    if digits > 0 && matches!(&name[digits..], ".0" | ".00" | ",0" | ",00") {
        name.truncate(digits);
    } else if digits == 1
        && name.contains("e+")
        && let Some(whole) = name.replace(',', ".").parse::<Exact>().ok().filter(Exact::is_whole)
    {
        return whole.to_string().into();
    }
    name
}

/// A column's name in lower case, with one space for each run of spaces, `_` and `-`.
pub(crate) fn column_key(name: &str) -> String {
    let words = name.split(|c: char| c.is_whitespace() || c == '_' || c == '-');
    words.filter(|word| !word.is_empty()).map(fold).collect::<Vec<_>>().join(" ")
}

/// A header without the unit or remark in brackets after it: `Duration` of `Duration (days)`.
pub(crate) fn without_unit(header: &str) -> &str {
    let name = header.split(['(', '[', '（']).next().unwrap_or(header).trim();
    if name.is_empty() { header } else { name }
}

/// How many edits turn one folded name into the other, if so few that it looks like a slip.
pub(crate) fn slip(written: &str, meant: &str) -> Option<usize> {
    const LONGEST: usize = 80;
    let (a, b) = (written.chars().count(), meant.chars().count());
    let allowed = match a.max(b) {
        0..=2 => 0,
        3..=7 => 1,
        _ => 2,
    };
    if a.abs_diff(b) > allowed || a > LONGEST {
        return None;
    }
    Some(strsim::osa_distance(written, meant)).filter(|&edits| edits <= allowed)
}

/// The candidate that `written` is most likely a slip for.
pub(crate) fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let written = fold(written);
    let scored =
        candidates.into_iter().filter_map(|name| Some((slip(&written, &fold(name))?, name)));
    scored.min().map(|(_, name)| name)
}

/// Numbers names in the order in which they first appear, and keeps the first spelling.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    spellings: Vec<String>,
    indices: HashMap<CompactString, u32>,
}

impl Names {
    /// The name's index, and whether the name is new.
    pub(crate) fn enter(&mut self, name: &str) -> (u32, bool) {
        let next = self.spellings.len() as u32;
        let index = *self.indices.entry(fold_key(name)).or_insert(next);
        if index == next {
            self.spellings.push(if name.is_ascii() {
                name.to_owned()
            } else {
                name.nfc().collect()
            });
        }
        (index, index == next)
    }

    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        self.indices.get(&fold_key(name)).copied()
    }

    pub(crate) fn spellings(&self) -> &[String] {
        &self.spellings
    }

    /// The known name that `written` is most likely a slip for.
    pub(crate) fn closest(&self, written: &str) -> Option<&str> {
        closest(written, self.spellings.iter().map(String::as_str))
    }

    pub(crate) fn into_spellings(self) -> Vec<String> {
        self.spellings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_spacing_and_composition_do_not_tell_names_apart() {
        assert_eq!(fold("São\u{a0} Paulo"), fold("SA\u{303}O PAULO"));
        assert_eq!(fold("Straße"), fold("STRASSE"));
        assert_ne!(fold("x_1"), fold("x1"));
        assert_ne!(fold("1.10"), fold("1.1"));
        assert_ne!(fold("1,000"), fold("1"));
        assert_eq!(column_key(" Two_Way"), column_key("two - way"));
    }

    #[test]
    fn slips_are_small() {
        assert_eq!(closest("capcity", ["cost", "capacity"]), Some("capacity"));
        assert_eq!(closest("km", ["min", "to"]), None);
    }
}
