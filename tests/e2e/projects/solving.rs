//! Curves, schedules and traces.

use super::project;
use crate::harness::{curve_of, data, npl, npl_with, on};

const CRASHING: &str = "name | after | duration | max reduction | crash rate";
/// B is the cheapest to cut, until both its neighbours are.
const BRIDGE: &str =
    "A | | 3 | 1 | 3 / B | A | 3 | 1 | 1 / C | B, E | 3 | 1 | 3 / D | A | 5 / E | | 5";

#[test]
fn the_shed() {
    assert_eq!(
        npl("curve examples/shed.npl --format json").points(),
        "(12, 4050) (13, 3850) (15, 3550)"
    );
    insta::assert_snapshot!("shed_curve", npl("curve examples/shed.npl").screen());
    insta::assert_snapshot!("shed_json", npl("solve examples/shed.npl --format json").screen());
}

#[test]
fn the_house() {
    insta::assert_snapshot!(npl("solve examples/house.npl").screen());
}

#[test]
fn each_way_to_name_a_place() {
    for (at, code, place) in [
        ("duration=14.5", 0, "(14.5, 3625)"),
        ("duration=min", 0, "(12, 4050)"),
        ("duration=max", 0, "(15, 3550)"),
        ("duration=1e60", 0, "(15, 3550)"),
        ("duration=-1", 3, "(12, 4050)"),
        ("budget=3950", 0, "(12.5, 3950)"),
        ("budget=99999", 0, "(12, 4050)"),
        ("budget=500", 3, "(15, 3550)"),
        ("price=149", 0, "(15, 3550)"),
        ("price=150", 0, "(13, 3850)"),
        ("price=1e60", 0, "(12, 4050)"),
    ] {
        let run = npl(&format!("solve examples/shed.npl --format json --at {at}"));
        assert_eq!(run.expect(code).place(), place, "{at}");
    }
    for wrong in ["--at flow=3", "--at price=-1", "--at budget=max", "--supply Base=1"] {
        for command in ["solve", "trace"] {
            assert_eq!(
                npl(&format!("{command} examples/shed.npl --format json {wrong}")).expect(2).out,
                ""
            );
        }
    }
}

#[test]
fn an_activity_is_lengthened_again() {
    let run = on(&project(CRASHING, BRIDGE), "curve - --format csv").expect(0);
    let rows = [
        "7,6,-5,B is lengthened again; A is shortened; C is shortened",
        "8,1,-1,B is shortened",
        "9,0,,",
    ];
    assert_eq!(run.out.lines().skip(1).collect::<Vec<_>>(), rows);
}

#[test]
fn both_methods_are_traced() {
    for method in ["ford-fulkerson", "iri"] {
        let run = on(&project(CRASHING, BRIDGE), &format!("trace - --method {method}"));
        insta::assert_snapshot!(method, run.screen());
    }
    let run = npl("trace examples/shed.npl --at duration=14 --format json").expect(0);
    assert!(run.column("steps", "at").ends_with("15 13"), "{}", run.out);
}

#[test]
fn a_free_cut_is_made_only_where_it_is_needed() {
    let model = project(CRASHING, "A | | 10 | 4 | 0 / B | | 7 | 5 | 0 / C | | 3 | 2 | 0");
    assert_eq!(curve_of(&model), "(6, 0) (10, 0)");
    for (at, durations) in [("max", "10 7 3"), ("8", "8 7 3"), ("min", "6 6 3")] {
        let run = on(&model, &format!("solve - --format json --at duration={at}"));
        assert_eq!(run.column("activities", "duration"), durations);
    }
}

#[test]
fn shortening_an_activity_can_delay_the_end() {
    // B must finish with A, and C starts with B: the longer B is, the sooner C can start.
    let model = project(CRASHING, "A | | 10 / B | A FF | 6 | 4 | 1 / C | B SS | 9 | 1 | 5");
    assert_eq!(curve_of(&model), "(12, 5) (13, 0)");
}

#[test]
fn the_best_duration_may_be_a_due_date_between_two_points() {
    let model = project(CRASHING, "A | | 10 | 6 | 5") + "overhead 1\ndue 7 penalty 9\n";
    let run = on(&model, "curve - --format json").expect(0);
    assert_eq!(
        (run.points().as_str(), run.codes()),
        ("(4, 30) (10, 0)", vec!["project::best_at_due_date"])
    );
    let run = on(&model, "solve - --format json");
    assert_eq!((run.place(), run.json()["total"].to_string()), ("(7, 15)".into(), "22".into()));
}

#[test]
fn what_is_impossible_shows_its_chain() {
    insta::assert_snapshot!(
        "too_short",
        npl("solve examples/shed.npl --at duration=10").expect(3).err
    );
    let header = format!("{CRASHING} | release | deadline");
    let model =
        project(&header, "A | | 4 | 1 | 9 | 2 / B | A | 5 | 2 | 9 | | 7 / C | B | 1 | | | | 8");
    for command in ["curve", "trace"] {
        assert_eq!(on(&model, &format!("{command} -")).expect(3).codes(), ["infeasible::deadline"]);
    }
    insta::assert_snapshot!("deadline", on(&model, "solve -").expect(3).screen());
}

#[test]
fn thirds_are_exact_and_too_many_denominators_are_rounded_within_a_bound() {
    let header = "name | duration | cost | crash duration | crash cost";
    let run =
        on(&project(header, "A | 5 | 0 | 2 | 1000"), "solve - --at duration=min --format json");
    assert_eq!((run.place().as_str(), &run.json()["exact"]), ("(2, 1000)", &true.into()));
    // Side by side, each is cut from its own duration to nothing for 1000.
    let rows: Vec<String> =
        (100..300).map(|days| format!("a{days} | {days} | 0 | 0 | 1000")).collect();
    let model = project(header, &rows.join(" / "));
    assert_eq!(on(&model, "curve - --format json").expect(0).json()["exact"], true);
    let run = on(&model, "curve - --method iri --format json").expect(0);
    assert_eq!((run.codes(), &run.json()["exact"]), (vec!["result::rounded"], &false.into()));
    let bound: f64 = run
        .err
        .split("less than ")
        .nth(1)
        .unwrap()
        .split_whitespace()
        .next()
        .unwrap()
        .parse()
        .unwrap();
    let cost = run.json()["points"][0]["objective"].as_f64().unwrap();
    assert!(bound < 1e-6 && (cost - 200_000.0).abs() < 1e-6, "{bound} {cost}");
}

#[test]
#[ignore = "reads the folder that NPL_DATA names"]
fn published_projects_have_their_known_curves() {
    for (file, costs) in [
        (
            "on_arrow.csv",
            &[
                (9, 429.0),
                (10, 405.0),
                (11, 385.0),
                (12, 370.0),
                (13, 360.0),
                (14, 352.5),
                (15, 345.0),
            ][..],
        ),
        (
            "stadium.csv",
            &[
                (52, 297.0),
                (53, 255.0),
                (54, 213.0),
                (57, 123.0),
                (58, 97.0),
                (61, 47.0),
                (63, 15.0),
                (64, 0.0),
            ],
        ),
    ] {
        let path = data(&format!("projects/{file}"));
        for (duration, cost) in costs {
            let at = format!("duration={duration}");
            let run =
                npl_with(&["solve", path.to_str().unwrap(), "--at", &at, "--format", "json"], "");
            assert_eq!(run.expect(0).json()["objective"].as_f64(), Some(*cost), "{file} {at}");
        }
    }
}
