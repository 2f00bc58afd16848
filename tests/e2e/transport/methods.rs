//! Every method answers every question as the fast engine does.

use serde_json::Value;

use super::{METHODS, model};
use crate::harness::{curve_of, data, npl, on};

#[test]
fn hitchcock_has_its_curve_and_its_cost_by_every_method() {
    for method in METHODS.into_iter().chain(["auto"]) {
        let run = |command| {
            let options = format!("--format json --method {method}");
            npl(&format!("{command} examples/hitchcock.npl {options}")).expect(0)
        };
        let curve = run("curve");
        let points = "(0, 0) (3, 3) (6, 15) (10, 35) (15, 80) (20, 130) (21, 150)";
        assert_eq!(curve.points(), points);
        assert_eq!(curve.column("points", "slope"), "1 4 5 9 10 20 null");
        assert_eq!(run("solve").place(), "(21, 150)");
    }
}

/// Each has something that the paper's networks do not.
const AWKWARD: [&str; 6] = [
    // A min, a negative cost, a cycle that gains, and fractions.
    "A|9|0.5/B|2|-1/sinks/node|demand/C|6/D|3/branches/from|to|capacity|cost|min/A|C|5|2|1/A|B|4|-3/B|A|2|1/B|D|2.5|1/C|D||0.1",
    // Limited paths at the price of the ray.
    "A/sinks/node/C/branches/from|to|capacity|cost/A|C|1|1/A|C|2|3/A|B||1/B|C||2",
    // A ray of falling cost.
    "A/sinks/node/B/branches/from|to|capacity|cost/A|B|2|-4/A|B||-1",
    // A sink with a demand, and one without.
    "A|7/sinks/node|demand/B|3/C/branches/from|to|capacity|cost/A|B||5/A|C||1/C|B|1|1",
    // Infeasible, and unbounded.
    "A|1/sinks/node/B/branches/from|to|min/A|B|2",
    "A|1/sinks/node/B/branches/from|to|cost/A|B|1/B|A|-2",
];

#[test]
fn every_place_of_awkward_networks_agrees() {
    let places = ["flow=min", "flow=max", "flow=4.25", "flow=99", "price=3", "budget=7"];
    let questions = places.map(|place| format!("solve - --at {place}"));
    for network in AWKWARD {
        let network = model(&format!("network/sources/node|supply|cost/{network}"));
        for question in questions.iter().map(|it| &**it).chain(["solve -", "curve -"]) {
            // Of several optimal plans, each method may choose its own.
            let answer = |method| {
                let run = on(&network, &format!("{question} --format json --method {method}"));
                let json = run.json();
                let fields = ["status", "at", "objective", "below", "above", "nodes"];
                let curve = (json["points"] != Value::Null)
                    .then(|| run.points() + &run.column("points", "slope"));
                (run.code, fields.map(|field| json[field].clone()), curve)
            };
            let expected = answer("auto");
            for method in METHODS {
                assert_eq!(answer(method), expected, "{question} by {method} on\n{network}");
            }
        }
    }
}

#[test]
fn a_curve_says_what_changes_by_every_method() {
    let expected = npl("curve examples/water.npl").expect(0).out;
    for method in METHODS {
        let run = npl(&format!("curve examples/water.npl --method {method}"));
        assert_eq!(run.out, expected);
    }
}

#[test]
#[ignore = "needs NPL_DATA"]
fn public_dimacs_files_have_one_curve_by_every_method() {
    for file in ["circulation_100_0_10", "gte_bad_40", "netgen_8_08a", "transport_40x30"] {
        let network = std::fs::read_to_string(data(&format!("dimacs/{file}.min"))).unwrap();
        let expected = curve_of(&network);
        for method in METHODS {
            let run = on(&network, &format!("curve - --format json --method {method}"));
            assert_eq!(run.expect(0).points(), expected, "{file} by {method}");
        }
    }
}
