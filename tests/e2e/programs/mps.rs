//! MPS files.

use insta::assert_snapshot;

use crate::harness::{data, npl_with, on};

/// Every kind of row, range and bound, each of which decides one variable.
const FREE: &str = "\
* A comment.
NAME every kind
OBJSENSE
    MAX
ROWS
 N gain
 L below
 G above
 E wider
 E lower
 N unused
COLUMNS
 a gain -1 below 1
 b gain 1 above 1
 c gain 1 wider 1
 d gain -1 lower 1
 d unused 9
 e gain 1
 f gain -1
 g gain 1
 h gain 1
RHS
 rhs gain -100 below 8
 above 1 wider 2
 rhs lower 1D0
RANGES
 range below 3 above -2
 range wider 4 lower -6
BOUNDS
 FR bound d
 UP bound e 1.5
 LO bound f -2
 UP bound f 1e30
 FX bound g 7
 MI bound h
 UP bound h -4
ENDATA
";

const FIXED: &str = "\
NAME          SPACES
ROWS
 N  COST
 G  MY ROW
COLUMNS
    COLUMN 1  COST               2.0   MY ROW             1.0
    column 1  COST               3.0   MY ROW             1.0
RHS
              MY ROW              5.
BOUNDS
 UP           COLUMN 1            4.
ENDATA
";

#[test]
fn ranges_bounds_the_sense_and_the_constant_are_read() {
    let run = on(FREE, "solve - --format json").expect(0);
    assert_eq!(run.column("variables", "value"), "5 3 6 -5 1.5 -2 7 -4");
    assert_eq!(run.place(), "(null, 115.5)");
}

#[test]
fn names_in_fixed_columns_may_hold_spaces() {
    let run = on(FIXED, "solve - --format json").expect(0);
    assert_eq!([run.column("variables", "name"), run.place()], ["COLUMN 1 column 1", "(null, 11)"]);
    let model = on(FIXED, "export - --to npl").expect(0);
    assert_eq!(model.codes(), ["export::renamed"]);
    assert_eq!(on(&model.out, "solve - --format json").place(), "(null, 11)");
}

#[test]
fn a_cost_or_a_right_hand_side_is_varied_by_its_value() {
    let vary = |name| {
        npl_with(
            &["curve", "-", "--vary", name, "--from", "0", "--to", "6", "--format", "json"],
            FIXED,
        )
        .expect(0)
    };
    assert_eq!(vary("cost:COLUMN 1").points(), "(0, 3) (3, 15) (6, 15)");
    assert_eq!(vary("rhs:MY ROW").points(), "(0, 0) (4, 8) (6, 14)");
    assert_eq!(
        on(FREE, "curve - --vary rhs:lower --from 1 --to 2 --format json").points(),
        "(1, 115.5) (2, 114.5)"
    );
}

#[test]
fn integers_and_faults_are_refused() {
    let faulty = FREE
        .replace(" e gain 1\n", " m 'MARKER' 'INTORG'\n e gain 1\n m 'MARKER' 'INTEND'\n")
        .replace("d unused 9", "d lower 2")
        .replace("b gain 1 above", "b gain 1 abov")
        .replace("FX bound g 7", "FX bound g 7,5")
        .replace("range wider", "other wider")
        .replace("ENDATA\n", "");
    assert_snapshot!(on(&faulty, "solve -").screen());
    assert_eq!(
        on(&FREE.replace("FR bound", "BV bound"), "solve -").expect(1).codes(),
        ["mps::not_linear"]
    );
    assert_eq!(
        on(&FREE.replace(" MI bound h\n", ""), "solve -").expect(0).codes(),
        ["mps::negative_upper"]
    );
}

#[test]
#[ignore = "needs NPL_DATA"]
fn netlib_has_its_answers_also_after_export() {
    let answers = std::fs::read_to_string(data("netlib/answers.csv")).unwrap();
    for (file, answer) in answers.lines().skip(1).map(|line| line.split_once(',').unwrap()) {
        let text = std::fs::read_to_string(data("netlib").join(file)).unwrap();
        let exported =
            ["mps", "npl"].map(|form| on(&text, &format!("export - --to {form}")).expect(0).out);
        for text in [&text].into_iter().chain(&exported) {
            let result = on(text, "solve - --format json").json();
            match answer.parse::<f64>() {
                Ok(wanted) => assert!(
                    (result["objective"].as_f64().unwrap() / wanted - 1.0).abs() < 1e-8,
                    "{file}"
                ),
                Err(_) => assert_eq!(result["status"], answer, "{file}"),
            }
        }
    }
}

/// Where this range starts, the row that proves `agg` infeasible has entries so large that
/// their rounding errors look like pivots.
#[test]
#[ignore = "needs NPL_DATA"]
fn a_curve_is_found_from_an_ill_conditioned_start() {
    let text = std::fs::read_to_string(data("netlib/agg.mps")).unwrap();
    let run = on(&text, "curve - --vary rhs:CAP04004 --from -1 --to 355.7 --format json").expect(0);
    let points = run.json()["points"].as_array().unwrap().clone();
    let number = |point: usize, field| points[point][field].as_f64().unwrap();
    assert!((number(0, "at") - 93.677_684_555).abs() < 1e-6);
    assert!((number(points.len() - 1, "objective") / -3.599_176_728_7e7 - 1.0).abs() < 1e-8);
}

/// Each of these meets a pivot so small that it magnifies a margin within the tolerance into a breach.
#[test]
#[ignore = "needs NPL_DATA"]
fn a_curve_passes_its_ill_conditioned_breakpoints() {
    for (file, row) in [("boeing2", "LF1013S1"), ("capri", "R3580"), ("israel", "B15")] {
        let text = std::fs::read_to_string(data(&format!("netlib/{file}.mps"))).unwrap();
        on(&text, &format!("curve - --vary rhs:{row} --format json")).expect(0);
    }
}
