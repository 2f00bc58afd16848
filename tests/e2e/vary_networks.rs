//! `--vary` on the network engine, judged by the general simplex method and the checker.

use std::fmt::Write;

use crate::harness::{Run, on};

/// A table dense enough for most routes to be left off the candidate list.
fn table(
    size: usize,
    cost: impl Fn(usize, usize) -> String,
    demand: impl Fn(usize) -> String,
) -> String {
    let names: Vec<_> = (0..size).map(|sink| format!("d{sink}")).collect();
    let mut text = format!("transport\nlet t = 1\ncosts\nfrom | {} | supply\n", names.join(" | "));
    for source in 0..size {
        let row: Vec<_> = (0..size).map(|sink| cost(source, sink)).collect();
        writeln!(text, "s{source} | {} | {}", row.join(" | "), 5 + scatter(source, 0, 9)).unwrap();
    }
    let demands: Vec<_> = (0..size).map(demand).collect();
    format!("{text}demand | {} |\n", demands.join(" | "))
}

/// A number below `bound` that shows no pattern in the other two.
fn scatter(first: usize, second: usize, bound: u64) -> u64 {
    fastrand::Rng::with_seed((first * 1000 + second) as u64 + bound).u64(..bound)
}

fn curve(model: &str, range: &str) -> Run {
    on(model, &format!("curve - --vary t {range} --format json"))
}

/// The curve's value at each of these places is what a plain solve finds there.
fn assert_solves_agree(model: &str, range: &str, places: &[i32]) {
    let json = curve(model, range).expect(0).json();
    assert_eq!(json["exact"], true);
    let points = json["points"].as_array().unwrap();
    let number = |value: &serde_json::Value| value.as_f64().unwrap();
    for place in places {
        let at = f64::from(*place);
        let (point, slope) = match points.iter().rfind(|point| number(&point["at"]) <= at) {
            Some(point) => (point, &point["slope"]),
            None => (&points[0], &points[0]["slope_before"]),
        };
        let height = number(&point["objective"])
            + slope.as_f64().unwrap_or(0.0) * (at - number(&point["at"]));
        let plan = on(model, &format!("solve - --set t={place} --format json")).expect(0).json();
        assert!((height - number(&plan["objective"])).abs() < 1e-4, "at {place}: {height}");
    }
}

#[test]
fn a_price_on_every_route_of_a_dense_table() {
    let cost = |from, to| format!("{} + {}*t", scatter(from, to, 5000), scatter(from, to, 300));
    let model = table(45, cost, |sink| (3 + scatter(0, sink, 5)).to_string());
    assert_solves_agree(&model, "", &[-900, -40, -7, 0, 3, 11, 29, 80, 5000]);
    let run = on(&model, "curve - --vary t --from 2.5 --to 3.5 --certify --format json").expect(0);
    assert!(run.json()["points"].as_array().unwrap().len() > 2);
}

#[test]
fn all_costs_tie_where_their_common_factor_is_zero() {
    let model = table(45, |from, to| format!("{}*t", scatter(from, to, 900)), |_| "4".to_owned());
    assert_eq!(curve(&model, "").points(), "(0, 0)");
    assert_solves_agree(&model, "", &[-2, 3]);
}

#[test]
fn demands_grow_until_the_supplies_run_out() {
    let model = table(
        8,
        |from, to| scatter(from, to, 50).to_string(),
        |sink| format!("{}*t", 1 + sink % 3),
    );
    let (engine, general) =
        (curve(&model, "").expect(0), curve(&model, "--method double").expect(0));
    assert_eq!(engine.points(), general.points());
    assert_eq!(engine.codes(), ["value::varied_too_far", "infeasible::rules"]);
    assert!(
        engine.out.contains("there is no optimum: at t = ")
            && engine.out.contains("can be delivered")
    );
}

#[test]
fn a_curve_begins_where_a_cycle_stops_earning() {
    let model = "network\nlet t = 1\nsources\n node\n a\nsinks\n node | demand\n b | 2\n\
        branches\n from | to | cost\n a | b | 3\n b | a | 2*t\n";
    let run = curve(model, "--to 4").expect(0);
    assert_eq!(
        (run.points().as_str(), run.codes()),
        ("(-1.5, 6) (4, 6)", vec!["unbounded::variables"])
    );
    assert_eq!(curve(model, "--to -2").json()["status"], "unbounded");
    // Low values have no plan, and high ones no best.
    let mixed = model.replace("b | 2\n", "b | 2 - t\n").replace("b | a | 2*t", "b | b | -1");
    let mixed = mixed.replace("node\n a\n", "node | supply\n a | 3\n");
    assert_eq!(curve(&mixed, "--from -9").json()["status"], "unbounded");
}

#[test]
fn one_value_alone_may_have_a_plan() {
    let model = "network\nlet t = 1\nsources\n node | supply\n a | 1 + t\nsinks\n node | demand\n b | 2\n\
        branches\n from | to | capacity | cost\n a | b | 3 - t | 5\n";
    let run = curve(model, "").expect(0);
    assert_eq!((run.points().as_str(), run.codes()), ("(1, 10)", vec!["infeasible::rules"; 2]));
}

#[test]
fn numbers_beyond_the_engine_are_still_exact() {
    let model = "network\nlet t = 1\nsources\n node\n a\nsinks\n node | demand\n b | 2\n\
        branches\n from | to | cost\n a | b | 10^19\n a | b | t\n";
    let json = curve(model, "--from 0").expect(0).json();
    assert_eq!((json["points"][1]["at"].as_f64(), &json["exact"]), (Some(1e19), &true.into()));
}
