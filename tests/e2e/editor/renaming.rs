//! A rename keeps a model's meaning, or is refused.

use std::path::Path;

use npl_dsl::editor::{Class, Draft};
use npl_dsl::{Exact, Model, Options, Query, read_from};

use super::{cursor, models};
use crate::folder::Folder;

/// No model has these, and each needs brackets or quotes somewhere.
const AWKWARD: [&str; 7] = [
    "new name",
    "Zeta, the last",
    "Pump #2",
    "Łódź 𝒳 北",
    "7 up-to-date",
    "say \"when\"",
    "old (one)",
];

/// These mean something else in some place, or cannot be written there.
const TAKEN: [&str; 29] = [
    "q; r",
    "odd] (one",
    "a|b",
    "cost",
    "capacity",
    "min",
    "gain",
    "once",
    "name",
    "inf",
    "x",
    "no",
    "none",
    "-",
    "demand",
    "supply",
    "Total",
    "sinks",
    "periods",
    "let a = 1",
    "overhead",
    "SS",
    "1",
    "2+2",
    "a=b",
    "days_per_week",
    "hours_per_day",
    "previous",
    "C# crew",
];

/// Status, optimum and size; and the optimum with another value for a `let`, which shows that its uses followed it.
fn answer(path: &Path, text: &str, of_let: Option<&str>) -> String {
    let reading = read_from(path.to_str().unwrap(), text.as_bytes(), &Options::default());
    let model = reading.into_result().unwrap_or_else(|error| panic!("{error}\n{text}"));
    let optimum = |model: &Model| {
        let solution = model.solve(&Query::new()).unwrap();
        (solution.outcome.status, solution.plan.map(|plan| plan.objective().clone()))
    };
    let changed = of_let.and_then(|name| model.with_let(name, &Exact::from(3)).ok());
    format!("{:?}", (optimum(&model), changed.as_ref().map(optimum), model.counts()))
}

#[test]
fn every_name_of_every_example_is_renamed_with_the_same_answer() {
    let (mut random, mut renamed, mut refused) = (fastrand::Rng::with_seed(1), 0, 0);
    let rounds = std::env::var("NPL_SEEDS").map_or(1, |it| it.parse().unwrap());
    for (path, text) in models() {
        let draft = Draft::read(&path, &text, Vec::new());
        let bytes = |span| draft.reading().sources.locate(span).unwrap().1;
        let defined = draft.tokens().iter().filter(|token| token.is_definition);
        let others: Vec<&str> = defined.clone().map(|token| &text[bytes(token.span)]).collect();
        if draft.reading().model.is_none() {
            continue;
        }
        let plain = answer(&path, &text, None);
        for token in defined {
            let offset = bytes(token.span).start;
            let Ok((old, _)) = draft.renamable(offset) else {
                let is_fixed = matches!(token.class, Class::Table | Class::Column);
                let is_shared = text.contains(" from \"") || text.contains("days_per_week");
                assert!(
                    is_fixed || is_shared,
                    "{} in {}",
                    &text[bytes(token.span)],
                    path.display()
                );
                continue;
            };
            let is_let = token.class == Class::Let;
            let before = if is_let { answer(&path, &text, Some(old)) } else { plain.clone() };
            // The label of a period may also be a number that formulas use.
            let is_number = token.class == Class::Period && old.parse::<Exact>().is_ok();
            for _ in 0..rounds {
                let risky = if random.bool() { &TAKEN[..] } else { &others };
                let [awkward, risky] = [&AWKWARD[..], risky].map(|it| *random.choice(it).unwrap());
                // Where spaces divide a header or a list of predecessors, a comma takes over even in quotes.
                let is_writable = !awkward.contains(',')
                    || !path.ends_with("spaces.npl") && !path.ends_with("units.npl");
                for (name, must_work) in [(awkward, is_writable && !is_number), (risky, false)] {
                    let what = format!("`{old}` to `{name}` in {}", path.display());
                    match draft.rename(offset, name) {
                        Ok(new) => {
                            let name = name.trim_start_matches('[').trim_end_matches(']');
                            let after = answer(&path, &new, is_let.then_some(name));
                            assert_eq!(after, before, "{what}\n{new}");
                            assert!(new != text || !must_work, "{what}");
                            renamed += 1;
                        }
                        Err(why) if must_work => panic!("{what}: {why}"),
                        Err(_) => refused += 1,
                    }
                }
            }
        }
    }
    assert!(renamed > refused && refused > 0, "{renamed} renamed, {refused} refused");
}

fn renamed(marked: &str, name: &str) -> Result<String, String> {
    let (text, offset) = cursor(marked);
    Draft::read("model.npl", &text, Vec::new()).rename(offset, name).map_err(|why| why.message)
}

const NETWORK: &str = "network
let toll = 2
let spare = 0
sources
  node
  Well
sinks
  node | demand
  Town |      5
branches
  from | to   | km | cost = km * toll | two way | remark
  Well | Town |  3 |                  | spare   | toll
";

fn at(word: &str) -> String {
    NETWORK.replacen(word, &format!("‸{word}"), 1)
}

#[test]
fn names_get_the_brackets_and_quotes_that_they_need_and_tables_stay_aligned() {
    let new = renamed(&at("toll"), "toll | tax").unwrap();
    assert!(new.ends_with(
        "  from | to   | km | \"cost = km * [toll | tax]\" | two way | remark
  Well | Town |  3 |                            | spare   | toll\n"
    ));
    assert!(new.contains("let [toll | tax] = 2"));
    // Alone on its line, `branches` would open a table.
    assert!(renamed(&at("Well"), "branches").unwrap().contains("  node\n  \"branches\"\n"));
    assert!(renamed(&at("Well"), "WELL").unwrap().contains("  WELL | Town"));
    let ragged = renamed(&at("Well").replace("  3 |", "3|"), "Spring").unwrap();
    assert!(ragged.ends_with("  Spring | Town |3|                  | spare   | toll\n"));
}

#[test]
fn a_name_that_would_change_the_model_is_refused() {
    let changes = "would be read as something else";
    for (word, name, why) in [
        ("Well", "town", "another node is called `Town`"),
        ("toll", "Spare", "another let is called `spare`"),
        ("toll", "km", "`km` has two meanings"),
        ("km", "capacity", changes),
        ("km", "delay", changes),
        // The numbers stay the same, but the cell would no longer follow the `let`.
        ("spare", "no", changes),
        ("demand", "need", "gives this column its meaning"),
        ("sinks", "ends", "gives this table its meaning"),
        ("toll", "C# toll", "would start a comment"),
        ("toll", " ", "one line of text"),
        ("toll", "a\nb", "one line of text"),
        ("network", "net", "no name here"),
    ] {
        let error = renamed(&at(word), name).unwrap_err();
        assert!(error.contains(why), "{word} to {name}: {error}");
    }
    assert!(
        renamed(&(at("toll") + "let broken = (toll\n"), "tax").unwrap_err().contains("has errors")
    );
    let weeks =
        "project\nlet ‸days_per_week = 5\nlet k = 5\nactivities\nname|duration\nA|1 wk\nB|2 d\n";
    assert!(renamed(weeks, "days").unwrap_err().contains("its meaning"));
    let weeks = weeks.replace("‸days_per_week = 5\nlet k", "‸k");
    assert!(renamed(&weeks, "days_per_week").unwrap_err().contains("calendar"));
}

#[test]
fn a_name_that_a_table_file_has_too_is_refused() {
    let folder = Folder::with("pipes.csv", "from,to,cost\nWell,Town,=2*toll\n");
    let text = "network\nlet toll = 2\nlet need = 5\nsources\n node\n Well\nsinks\n node|demand\n Town|need\nbranches from \"pipes.csv\"\n";
    let draft = Draft::read(folder.path("model.npl"), text, Vec::new());
    let rename = |word| draft.rename(text.find(word).unwrap(), "other");
    for word in ["toll", "Well"] {
        let error = rename(word).unwrap_err().message;
        assert!(error.contains("also named in") && error.ends_with("pipes.csv"), "{error}");
    }
    assert_eq!(rename("need").unwrap(), text.replace("need", "other"));
}
