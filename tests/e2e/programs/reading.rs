//! How rules may be written, and what is refused.

use insta::assert_snapshot;

use super::program;
use crate::harness::on;

#[test]
fn a_rule_may_face_either_way_and_have_variables_on_both_sides() {
    for (rules, objective) in [
        (["12 >= 2*x + y", "y + 3 >= 2*y"], "10.5"),
        (["2*x <= 12 - y", "1 <= y + 1 <= 4"], "10.5"),
        (["12 = 2*x + y", "4 >= y + 1 >= -inf"], "10.5"),
        (["x = y", "x + y <= 1/3"], "0.5"),
    ] {
        let run = on(&program("maximize x + 2*y", &rules), "solve - --format json").expect(0);
        assert_eq!(run.json()["objective"].to_string(), objective, "{rules:?}");
    }
}

#[test]
fn every_fault_is_shown_at_its_term() {
    let rules =
        ["x*y <= 1", "t*x + y <= 4", "x < 3", "x + y", "x <= t", "y <= x <= 5", "x <= -inf"];
    assert_snapshot!(
        on(&program("parameter t from 2 to 1\nmaximize t*x + y", &rules), "check -").screen()
    );
}

#[test]
fn a_program_needs_an_objective_and_room_between_bounds() {
    let run = on("program\nvariables\n  name | max\n  x | -1\n", "solve -").expect(1);
    assert_eq!(run.codes(), ["program::no_objective", "program::min_above_max"]);
}
