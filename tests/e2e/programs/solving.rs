//! Curves, plans, maps and traces of programs.

use insta::assert_snapshot;

use super::program;
use crate::harness::{npl, on};

#[test]
fn the_product_mix_has_its_exact_curve_by_both_methods() {
    for method in ["auto", "primal-dual", "double"] {
        let run = npl(&format!("curve examples/mix.npl --format json --method {method}")).expect(0);
        assert_eq!(
            run.points(),
            "(0, 36) (1.28571428571428571428571, 33.4285714285714285714286) (5, 52) (10, 92)"
        );
        assert_eq!(run.json()["exact"], true);
    }
}

#[test]
fn a_plan_comes_with_its_sensitivity_report() {
    assert_snapshot!("mix_plan", npl("solve examples/mix.npl").screen());
    assert_snapshot!(
        "bakery_plan_json",
        npl("solve examples/bakery.npl --at flour=60 --at oven=9 --format json").screen()
    );
}

#[test]
fn two_parameters_make_a_map() {
    assert_snapshot!("bakery_map", npl("curve examples/bakery.npl").screen());
    let slice = npl("curve examples/bakery.npl --at oven=12 --format json").expect(0);
    assert_eq!(slice.column("points", "at"), "0 24 96 256 292 335.2 400");
    let open = on(
        &program("parameter a from 0 to 1\nparameter b\nminimize a*x + b*y", &["x + y = 1"]),
        "curve -",
    );
    assert!(open.expect(0).out.contains("a - b >= 0; a >= 0; a <= 1"));
}

#[test]
fn condition_c_fails_at_a_tie_that_the_parameters_break_differently() {
    let model = program("parameter a\nparameter b\nminimize a*x + b*y", &["x + y = 1"]);
    let holds = |at| {
        on(&model, &format!("solve - --format json {at}")).expect(0).json()["condition_c"].clone()
    };
    assert_eq!([holds("--at a=1 --at b=1"), holds("--at a=1 --at b=2")], [false, true]);
}

#[test]
fn both_methods_are_traced() {
    assert_snapshot!("primal_dual_trace", npl("trace examples/mix.npl").screen());
    let double = npl("trace examples/mix.npl --method double --format json").expect(0);
    assert_eq!(
        [double.column("steps", "mu"), double.column("steps", "objective")],
        ["-2 5 8", "33.4285714285714285714286 52 92"]
    );
    let model = program("parameter t from 0\nminimize x + 3*y", &["x + y >= t", "x <= 2"]);
    assert_snapshot!("double_trace", on(&model, "trace - --method double").screen());
    let water = npl("trace examples/water.npl --method primal-dual --format json").expect(0);
    assert_eq!(water.column("steps", "lambda"), "1.92 2.4 2.46");
}

#[test]
fn a_curve_says_where_and_why_it_ends() {
    let model = program("parameter t from 0 to 10\nminimize x", &["x <= t - 3", "x >= 2*t - 10"]);
    assert_snapshot!("ends", on(&model, "curve - --format csv").screen());
    let unbounded = on(
        &program("parameter t from 0\nminimize (2 - t)*x + y", &["x + y >= 1"]),
        "curve - --format json",
    )
    .expect(0);
    assert_eq!(unbounded.points(), "(0, 1) (1, 1) (2, 0)");
    assert!(
        unbounded.err.contains("beyond t = 2, the objective falls without end as `x` runs away")
    );
    let nowhere = on(
        &program("parameter t from 0 to 2\nminimize x", &["x <= t - 3"]),
        "curve - --format json",
    )
    .expect(3);
    assert_eq!((nowhere.points().as_str(), &nowhere.json()["status"]), ("", &"infeasible".into()));
}

#[test]
fn an_open_range_ends_in_rays() {
    let run =
        on(&program("parameter t\nminimize t*x + 7*y", &["x + y = 1"]), "curve - --format json")
            .expect(0);
    assert_eq!(
        (run.points(), run.column("points", "slope_before"), run.column("points", "slope")),
        ("(7, 7)".into(), "1".into(), "0".into())
    );
}

#[test]
fn no_optimum_is_explained() {
    let conflict = program("minimize x", &["x + y >= 10", "x - y <= 50", "2*x + y <= 4", "x <= 9"]);
    assert_snapshot!("conflict", on(&conflict, "solve -").screen());
    assert_snapshot!(
        "runaway",
        on(&program("maximize x + y", &["x - y <= 1", "y - x <= 1"]), "solve -").screen()
    );
}

#[test]
fn a_query_must_suit_the_program() {
    for arguments in [
        "solve --at s=1",
        "solve --at t=1 --at T=2",
        "solve --method iri",
        "curve --at t=1",
        "curve --vary cost:door",
    ] {
        let (command, options) = arguments.split_once(' ').unwrap();
        npl(&format!("{command} examples/mix.npl {options}")).expect(2);
    }
    assert_eq!(npl("solve examples/mix.npl --at t=max --format json").place(), "(10, 92)");
    assert_eq!(
        npl("curve examples/mix.npl --time-limit 0 --format json").expect(4).json()["status"],
        "stopped"
    );
}

#[test]
fn a_general_method_gives_the_nearest_plan_where_a_flow_is_impossible() {
    let run = npl("solve examples/water.npl --at flow=100 --method double --format json").expect(3);
    assert_eq!(
        (run.place().as_str(), &run.json()["status"]),
        ("(50, 106.2)", &"infeasible".into())
    );
}

#[test]
fn a_project_has_one_curve_and_one_schedule_by_every_method() {
    for command in ["curve", "solve", "solve --at budget=290000", "solve --at duration=1"] {
        let [fast, primal_dual, double] = ["auto", "primal-dual", "double"]
            .map(|method| npl(&format!("{command} examples/house.npl --method {method}")).screen());
        assert_eq!([&primal_dual, &double], [&fast; 2]);
    }
}
