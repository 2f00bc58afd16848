//! Programs that are badly scaled, ill-conditioned or degenerate.

use super::program;
use crate::harness::{Run, curve_of, npl, on};

/// The JSON result of a command, which must be exact. A curve is also proven by the independent checker.
fn certified(model: &str, command: &str, exit: i32) -> Run {
    let certify = if command.starts_with("curve") { "--certify" } else { "" };
    let run = on(model, &format!("{command} - --format json {certify}")).expect(exit);
    assert_eq!(run.json()["exact"], true, "{model}");
    run
}

#[test]
fn units_do_not_matter() {
    let model = program(
        "parameter t from 0 to 4e-12\nmaximize 3e20*x + 2e-5*y",
        &["1e15*x + 1e-10*y <= t", "y <= 0.01"],
    );
    assert_eq!(curve_of(&model), "(0, 0) (0.000000000004, 0.0000012)");
    let big = program("maximize x + y", &["x <= 1e18", "y <= 0.001"]);
    assert_eq!(
        on(&big, "solve - --format json").expect(0).place(),
        "(null, 1000000000000000000.001)"
    );
}

#[test]
fn late_digits_decide_the_optimum() {
    // The rules meet at y = 1e25, which only their 26th digits show.
    for digits in [25, 60, 200] {
        let model =
            program("maximize y", &["x - y >= 0", &format!("x - (1 - 1e-{digits})*y <= 1")]);
        assert_eq!(
            certified(&model, "solve", 0).place(),
            format!("(null, 1{})", "0".repeat(digits))
        );
    }
    let far_apart = program("maximize x - y", &["x + y <= 1e400", "x - y <= 1e-5"]);
    assert_eq!(certified(&far_apart, "solve", 0).place(), "(null, 0.00001)");
}

#[test]
fn dust_and_long_chains_are_solved() {
    for (case, optimum) in [("fit", "0.054"), ("chain", "1"), ("dust", "32.41779566")] {
        let run =
            npl(&format!("solve tests/e2e/programs/cases/{case}.npl --format json")).expect(0);
        assert_eq!(run.json()["exact"], true);
        let [found, optimum] =
            [&run.json()["objective"].to_string(), optimum].map(|it| it.parse::<f64>().unwrap());
        assert!((found - optimum).abs() < 1e-8, "{case}: {found}");
    }
    let dust = "program\nvariables\n name | min | max\n a | -1 | 1\n b | -1 | 1\n c | -1 | 1
maximize a + c\nconstraints\n rule\n a + 3e-16*b + 9e-32*c <= 0\n";
    assert_eq!(certified(dust, "solve", 0).place(), "(null, 1.00000000000000029999999999999991)");
}

#[test]
fn a_tiny_breach_buys_nothing() {
    // Only x = y = 0 keeps both rules, but x = y = 1 misses by no more than 1e-15.
    let rules = ["x - y >= 0", "(1 + 1e-15)*x - y <= 0", "y <= 1 + t"];
    let gainful = program("parameter t from 0 to 1\nmaximize x", &rules);
    assert_eq!(certified(&gainful, "solve", 0).place(), "(0, 0)");
    assert_eq!(certified(&gainful, "curve", 0).points(), "(0, 0) (1, 0)");
    let impossible =
        program("parameter t from 0 to 1\nminimize x", &[rules[0], rules[1], "y >= 1 + t"]);
    for command in ["solve", "curve"] {
        assert_eq!(certified(&impossible, command, 3).json()["status"], "infeasible");
    }
}

#[test]
fn a_conflict_that_looks_like_rounding_says_so() {
    for (least, is_rounding) in [("1 + 1e-15", true), ("1.01", false)] {
        let run =
            certified(&program("maximize y", &[&format!("x >= {least}"), "x <= 1"]), "solve", 3);
        assert_eq!(run.json()["status"], "infeasible");
        assert_eq!(
            run.err.contains("they miss by 1e-15 of their size"),
            is_rounding,
            "{}",
            run.err
        );
    }
}

#[test]
fn other_kinds_are_exact_however_far_apart_their_numbers_are() {
    let table = "transport\ncosts\n from | X | Y | supply
 A | 0.12345678 | 1e32 | 1\n B | 1e32 | 2.87654321 | 1\n demand | 1 | 1\n";
    assert_eq!(certified(table, "solve --method double", 0).place(), "(2, 2.99999999)");
}

#[test]
fn ranging_is_exact() {
    let run = certified(&program("maximize x + y", &["3*x + y <= 1", "x + 7*y <= 1"]), "solve", 0);
    assert_eq!(
        run.column("variables", "may_fall"),
        "0.857142857142857142857143 0.666666666666666666666667"
    );
}

#[test]
fn limits_that_agree_to_fifteen_digits_do_no_harm() {
    let rules = ["3*x + 3*y <= 1 + 3*t", "x + y <= 0.333333333333333 + t", "y <= 1"];
    for rules in [rules, [rules[1], rules[0], rules[2]]] {
        let model = program("parameter t from 0 to 2\nmaximize x + 2*y", &rules);
        let curve = on(&model, "curve - --format json").expect(0);
        assert_eq!(curve.column("points", "slope"), "2 1 null");
        let plan = on(&model, "solve - --format json").expect(0).json();
        assert!((plan["objective"].as_f64().unwrap() - 2.0 / 3.0).abs() < 1e-14);
    }
}

/// The simplex method cycles on this under the textbook rule (Beale, 1955).
#[test]
fn beales_program_finishes_at_every_parameter() {
    let model = "program\nparameter t from 0 to 1\nvariables\n name\n a\n b\n c\n d
minimize -3/4*a + 20*b - 1/2*c + 6*d
constraints\n rule\n a/4 - 8*b - c + 9*d <= 0\n a/2 - 12*b - c/2 + 3*d <= 0\n c <= t\n";
    assert_eq!(on(model, "solve - --at t=1 --format json").expect(0).place(), "(1, -1.25)");
    for method in ["primal-dual", "double"] {
        let run = on(model, &format!("curve - --method {method} --format json")).expect(0);
        assert_eq!(run.points(), "(0, 0) (1, -1.25)");
    }
}

/// Four variables and six rules, whose numbers span more than scaling can even out.
#[test]
fn a_steep_segment_too_short_to_see_is_not_passed_over() {
    let model = "program\nparameter t from 0 to 2\nvariables\n name\n a\n b\n c\n d
minimize -1e-8*a - 400*b - 2e5*c - 3e-3*d\nconstraints\n name | rule
 | 4e4*a + 5e-8*b + 3e-3*d <= 9e-4 + 2e8*t
 | 1e-3*a + 50*b - 10*c + 5e-5*d <= 700 - 1e-8*t
 | 30*a + 0.01*b + 0.1*c + 3*d <= 1e8*t
 | 3*a - 2e-8*b + 3e8*c + 1e5*d <= 7000 - 1e-5*t
 | 2e6*a + 100*b - 1e-4*c + 4e-8*d <= 2e-3 + 100*t
 | 40*a - 1e-8*b + 1000*c + 100*d <= 6e-5\n";
    assert!(certified(model, "curve", 0).column("points", "at").contains(" 0.00000000"));
}

/// Rounding would give `c`, which costs nothing, a reduced cost. The optimum at 0 is -1/150.
#[test]
fn a_curve_is_not_unbounded_by_a_rounding_error() {
    let model = "program\nparameter t from 0 to 2\nvariables\n name\n a\n b\n c\n d\n e\n f
minimize -1e-4*a - 5e-5*b - 0.03*d + 20*e\nconstraints\n name | rule
 | 0.01*a + 3e-6*b - 2e6*c + 5e5*d - 1000*e - 1e4*f <= 0.008
 | 5000*a + 3e6*d - 1000*e + 10*f <= 0.02*t
 | -1000*a + 3000*b + 4e6*d + 3e-6*e <= 4e5 + 1e5*t
 | 4e-6*a + 500*b - 2e-4*c + 1000*d + 5e6*e + 4e-6*f <= 5e4 - 0.01*t\n";
    assert!(
        certified(model, "curve", 0).points().starts_with("(0, -0.00666666666666666666666667)")
    );
}

#[test]
fn a_program_that_turns_from_infeasible_to_unbounded_at_a_fraction_has_no_curve() {
    for (range, rule) in [
        ("from -5", "3*x <= 1 + 7*t"),
        ("from -5", "3*x <= 2 + 3*t"),
        ("to 5", "3*x <= 1 - 7*t"),
        ("to 5", "3*x <= 2 - 3*t"),
    ] {
        let model = program(&format!("parameter t {range}\nmaximize y"), &[rule]);
        let result = on(&model, "curve - --certify --format json").expect(3).json();
        assert_eq!((&result["status"], &result["exact"]), (&"unbounded".into(), &true.into()));
    }
}
