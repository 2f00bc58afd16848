//! Encodings, delimiters and layouts of CSV files.

use insta::assert_snapshot;

use super::{KITCHEN, KITCHEN_CURVE, curve, refused};
use crate::folder::Folder;
use crate::harness::{npl, on};

fn with_delimiter(delimiter: &str) -> String {
    KITCHEN.replace(", ", "&").replace(',', delimiter).replace('&', ", ")
}

#[test]
fn a_table_says_what_it_took_each_column_for() {
    assert_snapshot!(npl("curve examples/kitchen.csv").screen());
}

#[test]
fn every_way_of_saving_gives_the_clean_result() {
    let utf16 = |text: String| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()
    };
    let texts = [
        format!("\u{feff}{}", KITCHEN.replace('\n', "\r\n")),
        KITCHEN.replace('\n', "\r"),
        KITCHEN.to_uppercase(),
        with_delimiter(" ,\u{a0}"),
        with_delimiter(";").replace('.', ","),
        format!("sep=|\n{}", with_delimiter("|")),
        KITCHEN.replace("\"Plumbing, Wiring\"", "“Plumbing, Wiring”"),
        KITCHEN.replace("Plumbing, Wiring", "Plumbing\nWiring"),
        KITCHEN.replace("Strip out,,", "Strip out,–,"),
        KITCHEN.lines().map(|line| format!(",{line},,\n\n,,,\n")).collect(),
        format!("Kitchen plan\n# Exported, today\n\n{KITCHEN}"),
        format!("{KITCHEN}Total,,22,\"11,400.50\",16,13950.5\n"),
        format!("{KITCHEN},,,11400.5,,\n"),
        KITCHEN.replace("Crash Cost\n", "Crash Cost\n,,days,€,days,€\n"),
        KITCHEN.replace(
            "Normal Time,Normal Cost,Crash Time,Crash Cost",
            "Normal,,Crash,\n,,Time,Cost,Time,Cost",
        ),
        format!("```csv\n{KITCHEN}```\n"),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16(with_delimiter("\t"))]) {
        let run = curve("plan.csv", &bytes, &[]).expect(0);
        assert_eq!(run.points(), KITCHEN_CURVE, "{}", String::from_utf8_lossy(&bytes));
    }
    assert_eq!(on(KITCHEN, "curve - --format json").expect(0).points(), KITCHEN_CURVE);
}

#[test]
fn a_code_page_is_detected_and_named() {
    let cases: [(&[u8], &str, &str); 3] = [
        (b"S\xe3o Paulo", "São Paulo", "windows-1252"),
        (
            b"\xcf\xee\xe4\xe3\xee\xf2\xee\xe2\xea\xe0 \xef\xeb\xee\xf9\xe0\xe4\xea\xe8",
            "Подготовка площадки",
            "windows-1251",
        ),
        (b"\xc3\xa9t\xc3\xa9 no\xebl", "été noël", "stray bytes"),
    ];
    for (bytes, name, encoding) in cases {
        let folder = Folder::with("plan.csv", [b"name,duration\n", bytes, b",2\n"].concat());
        let run = folder.npl(&["solve", "plan.csv", "--format", "json"]).expect(0);
        assert_eq!(run.column("activities", "name"), name);
        assert!(run.err.contains(encoding), "{}", run.err);
    }
}

#[test]
fn broken_rows_are_shown_in_the_file() {
    let broken = |from, to| curve("plan.csv", KITCHEN.replace(from, to), &[]);
    refused(
        broken("\"Plumbing, Wiring\"", "Plumbing, Wiring"),
        1,
        &["table::ragged_row", "plan.csv:5:"],
    );
    refused(broken("Wiring\",", "Wiring,"), 1, &["table::unclosed_quote", "plan.csv:5:9"]);
    refused(broken("Fit units", "#REF!"), 1, &["number::error_value", "plan.csv:6:1"]);
    refused(curve("plan.csv", "", &[]), 1, &["table::no_rows"]);
    refused(curve("plan.csv", "name,duration\n", &[]), 1, &["table::no_rows"]);
}

#[test]
fn a_range_picks_rows_and_columns() {
    let text = format!("name,duration\nOld,99\n\n{KITCHEN}notes,below\n");
    assert_eq!(curve("plan.csv", &text, &["--range", "A4:F9"]).expect(0).points(), KITCHEN_CURVE);
    refused(curve("plan.csv", &text, &["--range", "A4"]), 2, &["not a range"]);
}

#[test]
fn options_are_refused_where_they_mean_nothing() {
    refused(curve("plan.csv", KITCHEN, &["--sheet", "Tasks"]), 2, &["only a workbook has sheets"]);
    for option in ["--sheet a", "--range A1:B2", "--column cost=price"] {
        refused(npl(&format!("curve examples/water.npl {option}")), 2, &["usage::table_file"]);
        refused(on("p min 1 0\n", &format!("curve - {option}")), 2, &["usage::table_file"]);
    }
}
