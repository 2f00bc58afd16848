//! Predecessor cells, crash columns and options, and the errors in them.

use super::project;
use crate::harness::{curve_of, on};

/// The links that a last activity's cell makes, among activities with these names; or the errors' codes.
fn links(names: &str, cell: &str) -> String {
    let rows: String = names.split('|').map(|name| format!("{name} | 1 / ")).collect();
    let model =
        project("name | duration | after", &format!("{rows}Last | 8 | {cell}")) + "let cure = 3\n";
    let run = on(&model, "solve - --format json");
    if run.code != 0 {
        return run.codes().join(" ");
    }
    let link = |link: &serde_json::Value| {
        let [from, kind] = ["from", "type"].map(|key| link[key].as_str().unwrap());
        format!("{from}:{kind}:{}", link["lag"])
    };
    run.json()["links"].as_array().unwrap().iter().map(link).collect::<Vec<_>>().join(" ")
}

#[test]
fn predecessors_are_read_as_people_write_them() {
    let both = "B:FS:0 D:FS:0";
    for cell in ["B,D", "b; d;", "B D", "BD", "B , D", "B and D", "B & D"] {
        assert_eq!(links("A|B|D", cell), both, "{cell}");
    }
    for cell in ["", "-", "–", "None", "NA", "n/a"] {
        assert_eq!(links("A|B", cell), "", "{cell}");
    }
    for (names, cell, expected) in [
        ("27|3", "27FF+1d,3SS-2 days", "27:FF:1 3:SS:-2"),
        ("A|B", "A ss + 2 B SF−1.5", "A:SS:2 B:SF:-1.5"),
        ("A|B", "A+cure, B FS+max(1, cure)*2", "A:FS:3 B:FS:6"),
        ("A", "A SS+duration/4", "A:SS:2"),
        ("A|B", "A+2 B", "A:FS:2 B:FS:0"),
        ("1|2|12", "1 2", "1:FS:0 2:FS:0"),
        ("1|2|12", "12", "12:FS:0"),
        ("Site prep|Site|Roof", "Site prep Roof", "Site prep:FS:0 Roof:FS:0"),
        ("Site prep", "siteprep", "Site prep:FS:0"),
        ("Glass|Gla|Staff", "Glass, Staff+1, Glass SS", "Glass:FS:0 Staff:FS:1 Glass:SS:0"),
        ("A|A-1", "A-1, A-1-2, A FS-1", "project::ambiguous_predecessors"),
        ("Pre|Pre-cast", "Pre-cast-2", "Pre-cast:FS:-2"),
        ("Doors, windows|Doors|Roof", "Roof, Doors, windows", "Roof:FS:0 Doors, windows:FS:0"),
        ("T|T-1|T-2", "T-3", "project::unknown_activity"),
        ("T|T+1", "T+3", "project::unknown_activity"),
        ("T|T-1|U", "T FS-3, U-1, T-1", "T:FS:-3 U:FS:-1 T-1:FS:0"),
        ("A|5d", "A+1,5d", "A:FS:1 5d:FS:0"),
        ("A|5", "A+1,5d", "A:FS:1.5"),
        ("NA", "NA", "NA:FS:0"),
        ("A|B|C|AB|BC", "ABC", "project::ambiguous_predecessors"),
        ("1|2|3", "12", "project::unknown_activity"),
        ("1|2|3", "1-3", "project::ambiguous_predecessors"),
        ("A", "A+2 moons", "project::lag"),
        ("A", "A SS+50%", "project::lag"),
        ("A", "A SS+", "project::lag"),
    ] {
        assert_eq!(links(names, cell), expected, "{cell}");
    }
}

#[test]
fn each_way_to_state_a_crash_gives_the_same_curve() {
    for (columns, cells) in [
        ("crash duration | crash cost", "2 | 1100"),
        ("max reduction | crash cost", "3 | 1100"),
        ("crash duration | crash rate", "2 | 1000/3"),
        ("max reduction | crash rate", "3 | 1000/3"),
        ("crash duration | max reduction | crash cost | crash rate", "2 | 3 | 1100 | 333.33"),
    ] {
        let model = project(
            &format!("name | duration | cost | {columns}"),
            &format!("A | 5 | 100 | {cells}"),
        );
        assert_eq!(curve_of(&model), "(2, 1100) (5, 100)", "{columns}");
    }
}

#[test]
fn a_point_that_breaks_convexity_is_left_out() {
    let model = project("name | duration | cost", "A | 10 | 100")
        + "options\nactivity | duration | cost\nA | 4 | 300\nA | 9 | 150\nA | 7 | 160\n";
    let run = on(&model, "curve - --format json").expect(0);
    assert_eq!(run.points(), "(4, 300) (7, 160) (10, 100)");
    insta::assert_snapshot!(run.err);
}

#[test]
fn errors_point_at_their_cells() {
    let model = project(
        "name | after | duration | cost | crash duration | crash cost",
        "Base | Roof | 4 | 800 | 5 | 900 / Walls | Base SS+1 | 6 | 1500 | 4 | 100 / Roof | Walls | 5 | 900 | 3 / \
         Paint | Wals FF+1, Roof | -1 / walls | | 2 | 10 | | 20",
    );
    insta::assert_snapshot!(on(&model, "check -").expect(1).screen());
}

#[test]
fn a_cycle_of_arrows_is_shown() {
    let model = project("from | to | duration", "1 | 2 | 3 / 2 | 3 | 1 / 3 | 2 | 1");
    insta::assert_snapshot!(on(&model, "check -").expect(1).screen());
}

#[test]
fn what_cannot_be_understood_is_refused() {
    for (header, rows, code) in [
        (
            "name | duration | crash duration | crash cost",
            "A | 3 | 2 | 50",
            "project::crash_cost_alone",
        ),
        (
            "name | duration | max reduction | crash rate",
            "A | 3 | 4 | 50",
            "project::reduction_above_duration",
        ),
        (
            "name | duration | crash duration | max reduction",
            "A | 3 | 2 | 2",
            "project::two_limits",
        ),
        (
            "name | duration | cost | max reduction | crash cost | crash rate",
            "A | 3 | 0 | 2 | 8 | 8",
            "project::two_prices",
        ),
        ("name | duration | crash duration", "A | 3 | 2 / B | 3 | 1", "project::no_crash_price"),
        ("name | after | duration", "A | A | 3", "project::cycle"),
        ("from | duration", "1 | 3", "table::missing_column"),
        ("duration | cost", "1 | 3", "table::missing_column"),
        ("name | duration", "A |", "table::empty_cell"),
    ] {
        assert_eq!(on(&project(header, rows), "check -").expect(1).codes(), [code], "{header}");
    }
}

#[test]
fn a_comma_after_a_lag_is_judged_by_the_tables_decimal_mark() {
    let doubt = &["project::ambiguous_predecessors"][..];
    for (duration, code, codes) in [("2,5", 1, doubt), ("2", 0, doubt), ("2.5", 0, &[])] {
        let model =
            project("name | duration | after", &format!("1 | {duration} / 5 | 1 / 2 | 1 | 1+1,5"));
        assert_eq!(on(&model, "solve -").expect(code).codes(), codes, "{duration}");
    }
}
