//! From a file's bytes to its text, and back.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::limits::TEXT_BYTES;
use crate::base::{Diagnostic, DiagnosticCode};

/// How a file's text was saved.
#[derive(Clone, Copy, Debug)]
pub(super) struct Saved {
    pub(super) encoding: &'static Encoding,
    has_mark: bool,
    has_crlf: bool,
    /// Where in the text the first character is whose encoding had to be guessed.
    pub(super) first_guess: Option<usize>,
}

/// The text, with `\n` for every line end. `None` if it is too long to convert.
/// A byte-order mark overrules the `named` encoding.
pub(super) fn decode(bytes: Vec<u8>, named: Option<&'static Encoding>) -> Option<(String, Saved)> {
    let marked = Encoding::for_bom(&bytes);
    let (encoding, mark) = marked.unwrap_or((named.or(unmarked_utf16(&bytes)).unwrap_or(UTF_8), 0));
    let mut saved = Saved { encoding, has_mark: mark > 0, has_crlf: false, first_guess: None };
    let is_convertible = bytes.len() <= TEXT_BYTES;
    let mut bytes = bytes;
    bytes.drain(..mark);
    if encoding != UTF_8 {
        bytes = is_convertible
            .then(|| encoding.decode_without_bom_handling(&bytes).0.into_owned())?
            .into_bytes();
    }
    saved.has_crlf = unify_line_ends(&mut bytes);
    let mut text = match String::from_utf8(bytes) {
        Ok(text) => text,
        Err(error) => is_convertible.then(|| guess(error.as_bytes(), &mut saved))?,
    };
    // DOS ends a file with Ctrl-Z, and some exports pad it.
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    Some((text, saved))
}

/// The encoding that a name such as `windows-1250`, `cp932` or `1251` stands for.
pub(super) fn encoding(name: &str) -> Result<&'static Encoding, Diagnostic> {
    let page = name.trim().to_ascii_lowercase();
    let label = match page.trim_start_matches("windows-").trim_start_matches("cp") {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        number => format!("windows-{number}"),
    };
    [name, &label]
        .iter()
        .find_map(|it| Encoding::for_label_no_replacement(it.as_bytes()))
        .ok_or_else(|| {
            let error = DiagnosticCode::UsageValue
                .error(format!("`{name}` is not an encoding that npl knows"));
            error.hint(
                "name one such as `windows-1250`, `iso-8859-2`, `shift_jis`, `gbk` or `utf-16le`",
            )
        })
}

fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Works in place, since a DIMACS file may fill much of the memory. Says whether there was a `\r\n`.
fn unify_line_ends(bytes: &mut Vec<u8>) -> bool {
    let (length, mut after_return) = (bytes.len(), false);
    if bytes.contains(&b'\r') {
        bytes.retain_mut(|byte| {
            let is_kept = !(after_return && *byte == b'\n');
            after_return = *byte == b'\r';
            if after_return {
                *byte = b'\n';
            }
            is_kept
        });
    }
    bytes.len() < length
}

/// Decodes bytes that are not UTF-8: a code page, or UTF-8 with a few bytes pasted in from one.
fn guess(bytes: &[u8], saved: &mut Saved) -> String {
    let western = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (sound, stray) = bytes.utf8_chunks().fold((0, 0), |(sound, stray), chunk| {
        (
            sound + chunk.valid().chars().filter(|c| !c.is_ascii()).count(),
            stray + chunk.invalid().len(),
        )
    });
    if sound >= 2 * stray || saved.has_mark {
        saved.first_guess = bytes.utf8_chunks().next().map(|chunk| chunk.valid().len());
        return bytes
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), western(chunk.invalid())])
            .collect();
    }
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
    const SAMPLE: usize = 1 << 18;
    let sample = &bytes[first.saturating_sub(64)..bytes.len().min(first + SAMPLE)];
    saved.first_guess = Some(first);
    saved.encoding = if looks_western(&western(sample)) {
        WINDOWS_1252
    } else {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(sample, false);
        detector.guess(None, Utf8Detection::Deny)
    };
    saved.encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// A detector has little to go on in a table of numbers, so the commonest code page wins where it reads well.
fn looks_western(text: &str) -> bool {
    const USUAL: &str = "áàâäãåæçéèêëíîïñóôõöøúûüßœ€£¥°×·–—‘’“”„…\u{a0}";
    let is_usual = |c: char| c.is_ascii() || c.to_lowercase().all(|c| USUAL.contains(c));
    let is_letter_run = |run: &str| run.chars().filter(|c| c.is_alphabetic()).count() > 2;
    let is_misread_letter = |after: &str| after.starts_with(char::is_alphabetic);
    // Czech read as western has `ø` for `ř`, beside its `á` and `í`.
    let is_czech = text.contains('ø') && text.contains(['á', 'í']);
    text.chars().all(is_usual)
        && !is_czech
        && !text.split(|c: char| c.is_ascii()).any(is_letter_run)
        && !text.split(['£', '¥']).skip(1).any(is_misread_letter)
}

impl Saved {
    /// The bytes of a text, saved in the same way.
    pub(super) fn encode(self, text: &str) -> Vec<u8> {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        let text =
            format!("{mark}{}", text.replace('\n', if self.has_crlf { "\r\n" } else { "\n" }));
        if self.encoding == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            match self.encoding.encode(&text) {
                (bytes, _, false) => bytes.into_owned(),
                _ => text.into_bytes(),
            }
        }
    }
}
