//! Follows relative links.

use std::path::Path;

use super::page::{Item, Page};
use crate::harness::root;

pub(super) fn check(page: &Page, target: &str) -> Result<(), String> {
    if target.contains("://") {
        return Ok(());
    }
    let (file, heading) = target.split_once('#').unwrap_or((target, ""));
    let path = Path::new(&page.path).with_file_name(file);
    if !file.is_empty() && !root().join(&path).exists() {
        return Err(format!("{target} leads nowhere"));
    }
    let has_heading = |page: &Page| {
        page.items
            .iter()
            .any(|(_, item)| matches!(item, Item::Heading(text) if anchor(text) == heading))
    };
    let found = match file {
        _ if heading.is_empty() => true,
        "" => has_heading(page),
        _ => has_heading(&Page::read(path.to_str().unwrap())),
    };
    if found { Ok(()) } else { Err(format!("{target}: no such heading")) }
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let kept = heading.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
    kept.to_lowercase().replace(' ', "-")
}
