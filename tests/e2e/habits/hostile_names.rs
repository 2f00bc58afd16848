//! A name from a model stays text wherever it is shown.

use crate::harness::on;

const NAMES: [&str; 6] =
    ["=cmd()", "@SUM(A1)", "+1", "<script>\"x\\", "\x1b[2Jgone\x07", "right\u{202e}left"];

/// A model of each kind that uses the name, with the list and field that give it back in a plan.
fn models(name: &str) -> [(String, &'static str, &'static str); 4] {
    [
        (
            format!(
                "network \"\x1b]0;title\"\nsources\nnode|supply\n{name}|1\nsinks\nnode\nB\nbranches\nfrom|to|cost\n{name}|B|1"
            ),
            "branches",
            "from",
        ),
        (format!("transport\ncosts\nfrom|B|supply\n{name}|1|1\ndemand|1"), "branches", "from"),
        (
            format!("project\nactivities\nname|duration|max reduction|crash rate\n{name}|2|1|1"),
            "activities",
            "name",
        ),
        (
            format!(
                "program\nparameter t from 0 to 1\nvariables\nname|max\n{name}|t\nmaximize [{name}]"
            ),
            "variables",
            "name",
        ),
    ]
}

fn assert_inert(text: &str) {
    assert!(!text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'), "{text:?}");
}

#[test]
fn json_gives_names_back_unchanged() {
    for name in NAMES {
        for (model, list, field) in models(name) {
            assert_eq!(on(&model, "solve - --format json").expect(0).json()[list][0][field], name);
        }
    }
}

#[test]
fn a_terminal_is_given_nothing_to_obey() {
    for (model, ..) in models("\x1b[2Jgone\x07\u{9b}\u{202e}") {
        for line in ["curve -", "solve -", "trace -", "check -"] {
            assert_inert(&on(&model, line).expect(0).screen());
        }
        assert_inert(&on(&format!("{model}\nlet a = [\x1b[31m]"), "check -").expect(1).screen());
    }
}

#[test]
fn a_spreadsheet_is_given_nothing_to_run() {
    for (model, ..) in NAMES[..3].iter().flat_map(|name| models(name)) {
        for line in ["curve - --format csv", "solve - --format csv"] {
            let text = on(&model, line).expect(0).out;
            let mut reader =
                csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
            for record in reader.records() {
                assert!(
                    !record.unwrap().iter().any(|cell| cell.starts_with(['=', '@', '+'])),
                    "{text}"
                );
            }
        }
    }
}
