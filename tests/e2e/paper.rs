//! Traces, held against the paper's own statements.

use serde_json::Value;

use crate::harness::{curve_of, npl, on, root};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[test]
fn mu_rises_with_lambda_also_where_the_objective_is_maximized() {
    let costs = npl("trace examples/mix.npl --method double --format json");
    assert_eq!(costs.column("steps", "mu"), "-2 5 8");
    let limits = npl("trace examples/bakery.npl --at oven=12 --method double --format json");
    assert_eq!(limits.column("steps", "lambda"), "-22.5 -5 -3.6 -1.5 -0.625 0");
}

#[test]
fn xi_raises_mu_by_one_at_the_cost_of_lambda() {
    let trace = npl("trace examples/mix.npl --method double --format json").json();
    for step in &list(&trace["steps"])[..2] {
        let [doors, windows] = [0, 1].map(|at| number(&step["variables"][at]["xi"]));
        // The paper's c and d are those of the negated objective.
        assert!((2.0 * doors - windows - 1.0).abs() < 1e-12);
        assert!((-3.0 * doors - 5.0 * windows - number(&step["lambda"])).abs() < 1e-12);
    }
}

#[test]
fn an_open_range_is_stepped_down() {
    let model = std::fs::read_to_string(root().join("examples/mix.npl"))
        .unwrap()
        .replace("from 0 to", "to");
    let trace = on(&model, "trace - --format json");
    assert_eq!(trace.column("steps_down", "theta"), "1.5 null");
    assert_eq!(trace.column("steps_down", "slope"), "-2 -6");
    insta::assert_snapshot!(on(&model, "trace -").out.split("Start at").next().unwrap());
}

#[test]
fn the_last_iterate_of_the_theta_matrix_is_the_potentials() {
    for question in
        ["hitchcock.npl --method iri", "hitchcock.npl --method many-sources", "water.npl"]
    {
        for step in list(&npl(&format!("trace examples/{question} --format json")).json()["steps"])
        {
            let potentials: Vec<_> =
                list(&step["potentials"]).iter().map(|it| it["value"].clone()).collect();
            let last = list(&step["theta_matrix"]["iterates"]).last().unwrap();
            assert_eq!(list(last)[..potentials.len()], potentials, "{question}");
        }
    }
    for step in list(&npl("trace examples/shed.npl --method iri --format json").json()["steps"]) {
        let last = list(list(&step["theta_matrix"]["iterates"]).last().unwrap());
        assert_eq!(-number(&last[last.len() - 2]), number(&step["at"]));
    }
}

#[test]
fn every_activity_keeps_f_plus_g_less_h_at_its_rate() {
    for step in list(&npl("trace examples/shed.npl --format json").json()["steps"]) {
        let rates = list(&step["activities"])
            .iter()
            .map(|it| number(&it["f"]) + number(&it["g"]) - number(&it["h"]));
        assert_eq!(rates.collect::<Vec<_>>(), [150.0, 100.0, 100.0, 250.0, 0.0]);
    }
}

#[test]
fn many_starts_send_at_once_and_keep_to_the_curve() {
    let rng = &mut fastrand::Rng::with_seed(6);
    let mut together = 0;
    for _ in 0..25 {
        let row = |at: usize| {
            let after = if at < 3 { String::new() } else { format!("A{}", rng.usize(..at)) };
            let (release, deadline) = (
                ["", "", "1"][rng.usize(..3)],
                if at < 3 { ["", "", "4"][rng.usize(..3)] } else { "" },
            );
            format!(
                "A{at}|{after}|{}|{}|{}|{release}|{deadline}\n",
                rng.u8(3..6),
                rng.u8(1..3),
                rng.u8(1..6)
            )
        };
        let model =
            "project\nactivities\nname|after|duration|crash duration|crash rate|release|deadline\n"
                .to_owned()
                + &(0..7).map(row).collect::<String>();
        let trace = on(&model, "trace - --method many-sources --format json").expect(0).json();
        for step in list(&trace["steps"]) {
            let plan =
                on(&model, &format!("solve - --at duration={} --format json", step["at"])).json();
            assert_eq!(plan["objective"], step["objective"], "{model}");
            together += usize::from(list(&step["starts"]).len() > 1);
        }
        assert_eq!(
            list(&trace["steps"]).last().unwrap()["at"],
            on(&model, "curve - --format json").json()["points"][0]["at"]
        );
        assert_eq!(
            on(&model, "curve - --method many-sources --format json").points(),
            curve_of(&model)
        );
    }
    assert!(together > 10);
}

#[test]
fn the_step_of_proposition_5_1_has_its_rates_and_limits() {
    let model = std::fs::read_to_string(root().join("examples/mix.npl")).unwrap();
    let model = model
        .replace("(5 - t)", "(5 - s)")
        .replace("parameter t", "parameter s from 0 to 4\nparameter t");
    insta::assert_snapshot!(on(&model, "trace - --at s=1 --at t=0").screen());
}
