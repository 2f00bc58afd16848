//! Between `file:` URIs and paths.

use std::path::{Component, Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

/// A document that is no file, such as a new one, is taken to be in the working folder.
pub(super) fn to_path(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.0.strip_prefix("file:") else { return "untitled.npl".into() };
    let rest = percent_decode_str(rest).decode_utf8_lossy();
    let local = ["///", "//localhost/"].iter().find_map(|start| rest.strip_prefix(start));
    match local {
        Some(path) if cfg!(windows) => path.into(),
        Some(path) => Path::new("/").join(path),
        None => (*rest).into(),
    }
}

/// Without `.` and `..`, so that an editor knows the file if it has it open.
pub(super) fn of_path(path: &Path) -> Uri {
    let mut plain = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            part => plain.push(part),
        }
    }
    let text = plain.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let start = match text.bytes().take_while(|&byte| byte == b'/').count() {
        0 => "file:///",
        1 => "file://",
        _ => "file:",
    };
    format!("{start}{}", utf8_percent_encode(&text, ESCAPED)).into()
}

pub(super) fn is_same_file(a: &Path, b: &Path) -> bool {
    a == b || a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
