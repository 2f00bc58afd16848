//! docs/diagnostics.md lists exactly the codes of the source, and each example gives its code.

use std::collections::BTreeSet;

use npl_dsl::DiagnosticCode;

use super::desk::Desk;
use super::generated;
use super::page::{Item, Page};

pub(super) const PAGE: &str = "docs/diagnostics.md";

struct Entry {
    code: String,
    levels: String,
    example: String,
    /// What a leading `…` stands for.
    opening: String,
}

fn entries() -> Vec<Entry> {
    let (mut entries, mut opening) = (Vec::new(), String::new());
    for (_, item) in Page::read(PAGE).items {
        match item {
            Item::Heading(_) => opening.clear(),
            Item::Fence(fence) => opening = fence.text,
            Item::Row(cells) => {
                if let Ok([code, levels, _, example]) = <[String; 4]>::try_from(cells) {
                    let code = format!("npl::{}", code.trim_matches('`'));
                    entries.push(Entry { code, levels, example, opening: opening.clone() });
                }
            }
            _ => {}
        }
    }
    entries
}

#[test]
fn the_page_lists_exactly_the_codes_of_the_source() {
    let written: BTreeSet<_> =
        DiagnosticCode::ALL.iter().map(|code| code.as_str().to_owned()).collect();
    let mut listed = BTreeSet::new();
    for Entry { code, .. } in entries() {
        assert!(listed.insert(code.clone()), "{code} is listed twice");
    }
    let (unlisted, gone) = (&written - &listed, &listed - &written);
    assert!(
        unlisted.is_empty() && gone.is_empty(),
        "{PAGE} lacks {unlisted:?}, and should not have {gone:?}"
    );
}

#[test]
fn each_example_gives_its_code_at_its_level() {
    let desk = Desk::new();
    // Only a race with the clock gives this one.
    let entries = entries().into_iter().filter(|entry| entry.code != "npl::stopped::uncertified");
    let faults: Vec<_> = entries.filter_map(|entry| entry.fault(&desk)).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

impl Entry {
    /// Saves the example's file, and gives its command.
    fn prepare(&self, desk: &Desk) -> String {
        if let Some(command) = generated::example(&self.code, desk) {
            return command.to_owned();
        }
        let spans = self.example.split('`').skip(1).step_by(2);
        let (commands, texts): (Vec<_>, Vec<_>) = spans.partition(|span| span.starts_with("npl "));
        let text = texts.concat().replacen('…', &self.opening, 1);
        let lines: Vec<_> = text.split(['⏎', '\n']).map(str::trim).collect();
        let name = if lines[0].contains([',', ';']) { "FILE.csv" } else { "FILE" };
        desk.save(name, lines.join("\n")).unwrap();
        commands.first().unwrap_or(&"npl check FILE").replace("FILE", name)
    }

    fn fault(&self, desk: &Desk) -> Option<String> {
        let (code, run) = (&self.code, desk.run(&self.prepare(desk)).unwrap().unwrap());
        let shown = run.err.split_once(&format!("{code}\n")).map(|(_, rest)| rest.trim_start());
        let level = match shown.and_then(|rest| rest.chars().next()) {
            Some('×') => "error",
            Some('⚠') => "warning",
            Some('☞') => "note",
            // Past the first hundred, findings are only in JSON; and those hundred are errors.
            _ if run.out.contains(&format!("\"note\", \"code\": \"{code}\"")) => "note",
            _ => return Some(format!("{code} is not among {:?}", run.codes())),
        };
        let exit = match code.split("::").nth(1) {
            _ if level != "error" && code != "npl::limit::diagnostics" => 0,
            Some("usage") => 2,
            Some("infeasible" | "unbounded") => 3,
            Some("stopped") => 4,
            _ => 1,
        };
        (!self.levels.contains(level) || run.code != exit).then(|| {
            format!("{code} is a {level}, among {:?}, and exits with {}", run.codes(), run.code)
        })
    }
}
