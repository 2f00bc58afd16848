//! `--vary` on models of every kind.

use insta::assert_snapshot;

use super::program;
use crate::harness::{npl, on};

const PROJECT: &str = "project
let k = 2
overhead 50
activities
  name | after | duration | cost | crash duration | crash cost
  A    |       |        6 |  100 |              4 |    100 + 20*k
  B    | A     |        5 |  100 |              3 |    300
";

#[test]
fn the_well_overtakes_the_long_pipe_as_pumping_gets_dearer() {
    let run =
        npl("curve examples/water.npl --vary pumping --from 0 --to 1 --format json").expect(0);
    assert_eq!(run.points(), "(0, 15) (0.125, 110) (0.1875, 153.75) (1, 657.5)");
    let less =
        npl("curve examples/water.npl --vary pumping --from 0 --to 1 --at flow=10 --format json");
    assert_eq!(less.points(), "(0, 0) (0.1875, 30) (1, 95)");
}

#[test]
fn a_project_is_varied_as_far_as_it_makes_sense() {
    let run = on(PROJECT, "curve - --vary k --from -1 --to 10 --format json").expect(0);
    assert_eq!(
        (run.points().as_str(), run.codes()),
        ("(0, 650) (5, 750) (10, 750)", vec!["value::varied_too_far"])
    );
    let options = "project\nlet k = 10\noverhead 15\nactivities\n name | duration\n A | 6\noptions\n activity | duration | cost\n A | 5 | k\n A | 4 | 40\n";
    assert_eq!(on(options, "curve - --vary k --format json").points(), "(0, 75) (15, 90) (20, 90)");
}

#[test]
fn a_programs_let_is_varied_with_its_parameters_held() {
    let model = program(
        "parameter t from 1\nlet room = 3\nmaximize t*x + 2*y",
        &["x + y <= room", "y <= 2"],
    );
    assert_eq!(
        on(&model, "curve - --vary room --to 5 --format json").expect(0).points(),
        "(0, 0) (2, 4) (5, 7)"
    );
    assert_eq!(
        on(&model, "curve - --vary room --from 1 --to 5 --at t=3 --format json").points(),
        "(1, 3) (5, 15)"
    );
}

#[test]
fn any_other_use_is_an_error_at_its_cell() {
    let network = |capacity, cost| {
        format!(
            "network\nlet k = 2\nsources\n node\n a\nsinks\n node | demand\n b | 1\nbranches\n from | to | capacity | cost\n a | b | {capacity} | {cost}\n"
        )
    };
    assert_snapshot!("prices_and_limits", on(&network("3*k", "k"), "curve - --vary k").screen());
    assert_eq!(
        on(&network("3", "k*k"), "curve - --vary k").expect(1).codes(),
        ["formula::not_linear"]
    );
    let divided = PROJECT.replace("100 + 20*k", "140").replace(" 6 |", " 4 + k |");
    assert_snapshot!("divided", on(&divided, "curve - --vary k").screen());
    let coefficient = program("let k = 2\nmaximize x", &["k*x <= 1"]);
    assert_eq!(
        on(&coefficient, "curve - --vary k").expect(1).codes(),
        ["program::varying_coefficient"]
    );
}

#[test]
fn the_greatest_flow_has_a_curve_where_only_part_of_the_range_is_bounded() {
    let model = "network\nlet v = 5\nsources\nnode|supply\nA|2\nsinks\nnode\nB\nbranches\nfrom|to|cost\nA|B|v\nB|A|-3";
    for method in ["auto", "double"] {
        let run = on(model, &format!("curve - --vary v --method {method} --format json"));
        assert_eq!(run.expect(0).points(), "(3, 6)", "{method}");
    }
}
