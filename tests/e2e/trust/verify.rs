//! `npl verify` and `curve --certify`: what is right is proven, and what is corrupted is caught.

use serde_json::Value;

use crate::harness::{Run, npl, on};

const MIX: &str = "examples/mix.npl";

fn saved(command: &str) -> Value {
    npl(&format!("{command} --format json")).json()
}

fn verify(file: &str, result: &Value) -> Run {
    on(&result.to_string(), &format!("verify {file} -"))
}

/// What `verify` says of a result after the number at each pointer is moved.
fn corrupted(file: &str, command: &str, moves: &[(&str, f64)]) -> String {
    let mut result = saved(&format!("{command} {file}"));
    for (pointer, by) in moves {
        let number = result.pointer_mut(pointer).unwrap();
        *number = (number.as_f64().unwrap() + by).into();
    }
    let run = verify(file, &result).expect(1);
    assert_eq!((run.out.as_str(), run.codes()), ("Refuted.\n", vec!["verify::refuted"]));
    run.err
}

#[test]
fn every_kind_of_plan_is_proven_exactly() {
    let cases = [
        (
            "examples/water.npl",
            &[
                "",
                "--at flow=100/3",
                "--at flow=max",
                "--at flow=99",
                "--at price=2.4",
                "--at budget=70",
                "--set pumping=1/7",
                "--method iri",
            ][..],
        ),
        (
            "examples/water.npl",
            &["--supply Reservoir=30", "--method primal-dual", "--method double --at flow=7"],
        ),
        (
            "examples/hitchcock.npl",
            &["", "--method many-sources", "--supply a1=1 --supply a2=2 --supply a3=3"],
        ),
        (
            "examples/shed.npl",
            &[
                "",
                "--at duration=min",
                "--at duration=max",
                "--at duration=13.5",
                "--at duration=3",
                "--at budget=3700",
                "--at price=160",
            ],
        ),
        ("examples/house.npl", &["", "--at duration=min", "--method ford-fulkerson"]),
        (MIX, &["", "--at t=9/7", "--at t=max"]),
    ];
    for (file, options) in
        cases.iter().flat_map(|(file, all)| all.iter().map(move |options| (file, options)))
    {
        let run = verify(file, &saved(&format!("solve {file} {options}")));
        assert!(
            run.out.starts_with("Verified in exact arithmetic"),
            "{file} {options}: {}",
            run.screen()
        );
    }
}

#[test]
fn a_corrupted_flow_price_or_objective_is_caught() {
    let water = |moves| corrupted("examples/water.npl", "solve", moves);
    assert!(
        water(&[("/branches/1/flow", 1.0)]).contains("less reaches `Reservoir` than leaves it")
    );
    assert!(water(&[("/branches/0/flow", 1.0)]).contains("may be at most 30"));
    assert!(water(&[("/nodes/3/price", 0.25)]).contains("by the prices"));
    assert!(water(&[("/sinks/0/price", 0.25)]).contains("among the sinks is given as"));
    assert!(water(&[("/objective", -1e-9)]).contains("`objective` is given as"));
}

#[test]
fn a_feasible_plan_that_is_not_the_cheapest_is_caught() {
    let model = "network\nsources\nnode\nA\nsinks\nnode|demand\nB|2\nbranches\nfrom|to|capacity|cost\nA|B|2|1\nA|B|2|3";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("two.npl");
    std::fs::write(&path, model).unwrap();
    let moves = [("/branches/0/flow", -1.0), ("/branches/1/flow", 1.0), ("/objective", 2.0)];
    assert!(
        corrupted(path.to_str().unwrap(), "solve", &moves).contains("each unit more would gain 2")
    );
}

#[test]
fn a_corrupted_schedule_is_caught() {
    let shed = |moves| corrupted("examples/shed.npl", "solve", moves);
    assert!(shed(&[("/activities/0/duration", 1.0)]).contains("`Base`: it cannot start at 0"));
    assert!(
        shed(&[("/activities/1/start", -1.0), ("/activities/1/finish", -1.0)])
            .contains("spare time")
    );
    assert!(shed(&[("/links/0/price", 1.0)]).contains("a price of"));
    assert!(shed(&[("/objective", 1.0)]).contains("`objective` is given as"));
    for figure in ["/total", "/overhead", "/penalty", "/price", "/activities/0/cost"] {
        let refutation = corrupted("examples/shed.npl", "solve", &[(figure, 1.0)]);
        assert!(refutation.contains("` is given as"), "{refutation}");
    }
}

#[test]
fn a_corrupted_program_plan_is_caught() {
    assert!(corrupted(MIX, "solve", &[("/variables/0/value", 1.0)]).contains("`assembly` is 21"));
    assert!(corrupted(MIX, "solve", &[("/constraints/0/price", 1.0)]).contains("by the prices"));
    assert!(corrupted(MIX, "solve", &[("/objective", 1.0)]).contains("`objective` is given as"));
}

#[test]
fn the_right_plan_for_another_question_is_refuted() {
    for (file, at) in [("examples/water.npl", "flow=35"), ("examples/shed.npl", "duration=14")] {
        let mut result = saved(&format!("solve {file} --at {at}"));
        result.as_object_mut().unwrap().remove("asked");
        verify(file, &result).expect(1);
        on(&result.to_string(), &format!("verify {file} - --at {at}")).expect(0);
    }
    verify("examples/shed.npl", &saved("solve examples/water.npl")).expect(1);
}

#[test]
fn a_false_status_is_refuted() {
    for (file, at) in [
        ("water", ""),
        ("water", "--at flow=50"),
        ("water", "--at flow=51"),
        ("water", "--at budget=9"),
        ("water", "--at budget=-1"),
        ("shed", ""),
        ("shed", "--at duration=12"),
        ("shed", "--at duration=11"),
        ("shed", "--at budget=1"),
        ("mix", ""),
    ] {
        let file = format!("examples/{file}.npl");
        let mut result = saved(&format!("solve {file} {at}"));
        let truth = result["status"].clone();
        for status in ["optimal", "infeasible", "unbounded", "stopped"] {
            result["status"] = status.into();
            assert_eq!(verify(&file, &result).code == 0, truth == status, "{file} {at} {status}");
        }
    }
    let mut curve = saved("curve examples/water.npl");
    curve["status"] = "infeasible".into();
    verify("examples/water.npl", &curve).expect(1);
}

#[test]
fn what_is_no_result_is_refused() {
    for text in
        ["", "[1]", "{}", r#"{"kind": "network", "status": "optimal", "at": 1, "objective": "x"}"#]
    {
        assert_eq!(
            on(text, "verify examples/water.npl -").expect(1).codes(),
            ["verify::malformed"],
            "{text}"
        );
    }
}

#[test]
fn curves_are_certified_and_a_corrupted_one_is_not() {
    for file in ["examples/water.npl", "examples/hitchcock.npl", "examples/house.npl", MIX] {
        assert!(
            npl(&format!("curve {file} --certify"))
                .expect(0)
                .err
                .contains("certified in exact arithmetic")
        );
        let curve = saved(&format!("curve {file}"));
        verify(file, &curve).expect(0);
        corrupted(file, "curve", &[("/points/1/objective", 1.0)]);
        // With either end cut off, each segment is still right.
        for is_first in [true, false] {
            let mut cut = curve.clone();
            let points = cut["points"].as_array_mut().unwrap();
            points.remove(if is_first { 0 } else { points.len() - 1 });
            points.last_mut().unwrap()["slope"] = Value::Null;
            verify(file, &cut).expect(1);
        }
    }
    npl("curve examples/water.npl --vary pumping --from 0 --to 1 --certify").expect(0);
}

#[test]
fn a_chord_across_a_breakpoint_is_refuted() {
    // From (0, 0) to (40, 81.6), and from (12, 4050) to (15, 3550) and (0, 36) to (5, 52).
    for (file, slope) in [
        ("examples/water.npl", "2.04"),
        ("examples/shed.npl", "-166.666666666666666666667"),
        (MIX, "3.2"),
    ] {
        let mut curve = saved(&format!("curve {file}"));
        curve["points"].as_array_mut().unwrap().remove(1);
        curve["points"][0]["slope"] = serde_json::from_str(slope).unwrap();
        let run = verify(file, &curve).expect(1);
        assert!(!run.err.contains("does not lead to the next point"), "{}", run.err);
    }
}

#[test]
fn every_way_that_a_curve_can_end_is_proven() {
    let cases = [
        (
            "variables\nname|max\nx|3\nminimize x\nconstraints\nrule\nx >= t",
            ["the slope stays 0", "no plan is feasible"],
        ),
        (
            "variables\nname\nx\ny\nminimize (2 - t) * x + y\nconstraints\nrule\nx + y >= 1",
            ["the slope stays 0", "the objective has no bound"],
        ),
    ];
    for (body, ends) in cases {
        let run = on(&format!("program\nparameter t\n{body}"), "curve - --certify").expect(0);
        assert!(ends.iter().all(|end| run.err.contains(end)), "{}", run.err);
    }
    let ray = "network\nsources\nnode\nA\nsinks\nnode\nB\nbranches\nfrom|to|capacity|cost|min\nA|B|2|1|1\nA|B||3";
    assert!(
        on(ray, "curve - --certify")
            .expect(0)
            .err
            .contains("No less than 1 can be delivered, and any amount beyond 2 at 3 a unit")
    );
}
