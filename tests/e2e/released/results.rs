//! Saved results verify, and today's have every field and column that they had.

use std::collections::BTreeSet;

use serde_json::Value;

use super::{npl, runs, stored};

/// The path of every field, such as `/points/changes/name`.
fn fields(path: &str, value: &Value, found: &mut BTreeSet<String>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| fields(path, item, found)),
        Value::Object(members) => {
            for (key, member) in members {
                let path = format!("{path}/{key}");
                fields(&path, member, found);
                found.insert(path);
            }
        }
        _ => {}
    }
}

/// The numbers that every right answer shares.
fn answer(result: &Value) -> Vec<[String; 3]> {
    let places = result["points"].as_array().into_iter().flatten().chain([result]);
    places.map(|place| ["at", "objective", "status"].map(|key| place[key].to_string())).collect()
}

#[test]
fn json_has_every_field_and_the_same_answer() {
    for (file, line) in runs(&[".json"]) {
        let then: Value = serde_json::from_str(&stored(&file)).unwrap();
        let now = npl(&format!("{line} --format json")).json();
        let [had, has] = [&then, &now].map(|result| {
            let mut found = BTreeSet::new();
            fields("", result, &mut found);
            found
        });
        assert!(had.is_subset(&has), "{line} has lost {:?}", &had - &has);
        assert_eq!(answer(&now), answer(&then), "{line}");
    }
}

#[test]
fn csv_has_every_column_in_its_place() {
    for (file, line) in runs(&[".csv"]) {
        let (then, now) = (stored(&file), npl(&format!("{line} --format csv")).out);
        let [had, has] =
            [&then, &now].map(|text| Vec::from_iter(text.lines().next().unwrap().split(',')));
        assert!(has.starts_with(&had), "{line} has {has:?}, and had {had:?}");
    }
}

#[test]
fn plans_and_curves_verify() {
    for (file, line) in runs(&[".json"]) {
        let words: Vec<_> = line.split(' ').collect();
        if matches!(words[0], "solve" | "curve") && !file.contains("map") {
            let verdict = npl(&format!("verify {} {file}", words[1])).expect(0).out;
            assert!(verdict.starts_with("Verified in exact arithmetic"), "{file}: {verdict}");
        }
    }
}
