//! Other people's files, with known results.

use super::refused;
use crate::harness::{Run, data, npl_with};

fn run(command: &str, file: &str, options: &[&str]) -> Run {
    npl_with(&[&[command, data(file).to_str().unwrap(), "--format", "json"], options].concat(), "")
}

fn bound(bindings: &[&'static str]) -> Vec<&'static str> {
    bindings.iter().flat_map(|binding| ["--column", binding]).collect()
}

#[test]
#[ignore = "needs NPL_DATA"]
fn public_projects_have_their_known_curves() {
    let cases: [(&str, &[&str], &str); 7] = [
        ("on_arrow.csv", &[], "(9, 429) (10, 405) (11, 385) (12, 370) (13, 360) (15, 345)"),
        ("stadium.csv", &[], "(52, 297) (54, 213) (57, 123) (58, 97) (60, 63) (63, 15) (64, 0)"),
        (
            "vietnamese_tabs.csv",
            &[
                "name=Dự án",
                "after=DA trước",
                "duration=Tg bth",
                "max reduction=Tg rút đv",
                "crash rate=Cp đv",
            ],
            "(7, 18000) (10, 9000) (14, 1000) (15, 0)",
        ),
        (
            "run_together.xlsx",
            &["name=CODE", "cost=D_COST", "crash cost=DC_COST"],
            "(28, 14500) (29, 12800) (30, 11150) (31, 10400) (32, 9800) (33, 9700)",
        ),
        ("ms_project_export.csv", &[], "(344, 0)"),
        ("j301_1.sm", &[], "(38, 0)"),
        ("spanish.csv", &[], "(92, 0)"),
    ];
    for (file, bindings, points) in cases {
        assert_eq!(
            run("curve", &format!("projects/{file}"), &bound(bindings)).expect(0).points(),
            points,
            "{file}"
        );
    }
}

#[test]
#[ignore = "needs NPL_DATA"]
fn public_transport_tables_have_their_known_costs() {
    for (file, range, cost) in [
        ("numbered.csv", "A:G", 604),
        ("merged_cells.xlsx", "B3:F7", 3900),
        ("three_tables.xlsx", "A5:E8", 545),
    ] {
        for options in [&["--range", range][..], &[]] {
            assert_eq!(
                run("solve", &format!("transport/{file}"), options).expect(0).json()["objective"],
                cost,
                "{file}"
            );
        }
    }
}

#[test]
#[ignore = "needs NPL_DATA"]
fn public_mistakes_have_their_messages() {
    let cases: [(&str, &[&str]); 5] = [
        ("projects/vietnamese_tabs.csv", &["`Tg rút đv`", "--column"]),
        ("projects/crash_cost_below_normal.csv", &["cannot be a total", "`crash rate`"]),
        (
            "projects/crash_longer_than_normal.csv",
            &["above the normal one", ".csv:4:", ".csv:5:", ".csv:11:"],
        ),
        ("transport/long_form_conflict.xlsx", &["S1's supply is given as 20 and as 122"]),
        ("transport/no_headers.csv", &["no headers", "add a row"]),
    ];
    for (file, sayings) in cases {
        refused(run("curve", file, &[]), 1, sayings);
    }
}
