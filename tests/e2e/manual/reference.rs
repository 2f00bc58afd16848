//! The reference names every command, option, JSON field and CSV column that npl has.

use std::collections::BTreeSet;

use serde_json::Value;

use super::page::{Fence, Item, Page};
use crate::harness::{npl, on};

/// Between them, these give every field.
const QUESTIONS: [&str; 22] = [
    "curve examples/bakery.npl --vary cost:buns --vary rhs:baking",
    "trace examples/bakery.npl",
    "trace examples/shed.npl --method many-sources",
    "solve examples/battery.npl",
    "solve examples/classics/transshipment.npl",
    "solve examples/classics/stock.npl",
    "curve examples/water.npl --stats --certify",
    "curve examples/shed.npl",
    "curve examples/mix.npl",
    "curve examples/bakery.npl",
    "solve examples/water.npl --at flow=60",
    "solve examples/heating.npl --supply Boiler=20",
    "solve examples/shipping.npl",
    "solve examples/shed.npl",
    "solve examples/mix.npl",
    "trace examples/water.npl --method ford-fulkerson",
    "trace examples/hitchcock.npl --method many-sources",
    "trace examples/shed.npl",
    "trace examples/mix.npl",
    "trace examples/mix.npl --method double",
    "trace examples/water.npl --method primal-dual",
    "check examples/kitchen.csv",
];

/// All that a page sets as code, and the words in it.
fn named(path: &str) -> BTreeSet<String> {
    let code = Page::read(path).items.into_iter().filter_map(|(_, item)| match item {
        Item::Code(text) | Item::Fence(Fence { text, .. }) => Some(text),
        _ => None,
    });
    let with_words = |text: String| {
        let words: Vec<_> = text.split([' ', '"']).map(str::to_owned).collect();
        words.into_iter().chain([text])
    };
    code.flat_map(with_words).collect()
}

fn fields(value: &Value, found: &mut BTreeSet<String>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| fields(item, found)),
        Value::Object(object) => {
            found.extend(object.keys().cloned());
            let inner = object.iter().filter(|(key, _)| *key != "asked");
            inner.for_each(|(_, value)| fields(value, found));
        }
        _ => {}
    }
}

#[test]
fn every_command_and_option_is_named() {
    let help = npl("--help").out;
    let commands = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let mut found = BTreeSet::new();
    for command in commands
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|word| !word.is_empty())
    {
        let help = npl(&format!("help {command}")).expect(0).out;
        let words = help.split([' ', ',', '`', '\n']);
        found.extend(
            words.filter(|word| word.starts_with("--")).chain([command]).map(str::to_owned),
        );
    }
    assert!(found.contains("--certify") && found.contains("completions"));
    assert_eq!(&found - &named("docs/commands.md"), BTreeSet::new());
}

#[test]
fn every_field_and_column_is_named() {
    let mut found = BTreeSet::new();
    for question in QUESTIONS {
        fields(&npl(&format!("{question} --format json")).json(), &mut found);
        let csv = npl(&format!("{question} --format csv")).out;
        found.insert(csv.lines().next().unwrap().trim_end_matches(",period").to_owned());
    }
    let varied = npl("curve examples/water.npl --vary pumping --format json");
    fields(&varied.json(), &mut found);
    fields(&on(&varied.out, "verify examples/water.npl - --format json").json(), &mut found);
    let named = named("docs/results.md");
    assert_eq!(&found - &named, BTreeSet::new());
}
