//! From a file's bytes to its text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A file's text, with `\n` for every line end.
pub(super) struct Decoded {
    pub(super) text: String,
    /// The encoding, if nothing in the file said which it is.
    pub(super) guessed: Option<&'static Encoding>,
}

pub(super) fn decode(bytes: Vec<u8>) -> Decoded {
    let unmarked_utf16 = match bytes[..] {
        [1..=127, 0, 1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    };
    let (text, guessed) = match Encoding::for_bom(&bytes).or(unmarked_utf16) {
        Some((encoding, mark)) => (
            encoding
                .decode_without_bom_handling(&bytes[mark..])
                .0
                .into_owned(),
            None,
        ),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => (
                WINDOWS_1252
                    .decode_without_bom_handling(error.as_bytes())
                    .0
                    .into_owned(),
                Some(WINDOWS_1252),
            ),
        },
    };
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    };
    Decoded { text, guessed }
}
