//! `npl trace` on networks and tables.

use insta::assert_snapshot;

use super::{METHODS, model};
use crate::harness::{Run, npl, on};

/// The flow and the cost after the last step.
fn last(trace: &Run) -> String {
    let json = trace.json();
    let step = json["steps"].as_array().unwrap().last().unwrap();
    format!("({}, {})", step["at"], step["objective"])
}

#[test]
fn hitchcock_takes_seven_steps_with_one_parameter_and_fewer_with_three() {
    for (method, flows) in [("iri", "3 6 10 15 19 20 21"), ("many-sources", "7 15 20 21")] {
        let line = format!("trace examples/hitchcock.npl --method {method}");
        assert_snapshot!(method, npl(&line).screen());
        let trace = npl(&format!("{line} --format json")).expect(0);
        assert_eq!(trace.column("steps", "at"), flows);
        assert_eq!(last(&trace), "(21, 150)");
    }
}

/// The second unit undoes the first on B → C, and the curve ends in a ray.
const DETOUR: &str = "network/sources/node/A/sinks/node/D/branches/from|to|capacity|cost\
    /A|B|1|0/B|C|1|0/C|D|1|0/A|C|1|1/B|D|1|1/B|D||2/A|D||3";

#[test]
fn labelling_shows_its_labels_and_what_limits_the_price() {
    let network = model(DETOUR);
    assert_snapshot!(on(&network, "trace - --method ford-fulkerson").screen());
}

#[test]
fn a_trace_as_data() {
    let network = model(DETOUR);
    for format in ["json", "csv"] {
        assert_snapshot!(format, on(&network, &format!("trace - --format {format}")).screen());
    }
}

#[test]
fn a_trace_ends_at_the_plan_that_solve_gives() {
    for options in [
        "",
        "--at flow=42.5",
        "--at price=15",
        "--at budget=700",
        "--supply Boiler=20",
        "--supply Incinerator=30 --supply Geothermal=20 --supply Boiler=10",
    ] {
        let line = format!("examples/heating.npl --format json {options}");
        let expected = npl(&format!("solve {line}")).expect(0).place();
        for method in METHODS {
            let trace = npl(&format!("trace {line} --method {method}")).expect(0);
            assert_eq!(last(&trace), expected, "{options} by {method}");
        }
    }
}

#[test]
fn all_sources_send_at_once_only_where_that_ends_in_the_cheapest_plan() {
    let trace =
        |name| npl(&format!("trace examples/{name}.npl --format json --method many-sources"));
    assert_eq!(trace("hitchcock").json()["on_curve"], false);
    let surplus = trace("shipping");
    assert_eq!(surplus.json()["on_curve"], true);
    assert_eq!(last(&surplus), "(160, 672.5)");
}

#[test]
fn auto_names_the_method_that_it_chose() {
    let method = |options| {
        npl(&format!("trace examples/water.npl --format json {options}")).json()["method"].clone()
    };
    assert_eq!(method(""), "iri");
    assert_eq!(method("--supply Reservoir=9 --supply Deepwell=3"), "many-sources");
    assert!(npl("trace examples/water.npl").out.contains("this one was chosen"));
}

#[test]
fn a_trace_starts_from_the_least_flows_or_says_why_it_cannot() {
    let network = |supply| {
        model(&format!(
            "network/sources/node|supply/A|{supply}/sinks/node/B/branches/from|to|min|cost/A|B|2|-3"
        ))
    };
    let trace = on(&network(5), "trace - --format json").expect(0);
    assert_eq!(trace.json()["start"]["objective"], -6);
    assert_eq!(last(&trace), "(5, -15)");
    let trace = on(&network(1), "trace - --format json").expect(3);
    assert_eq!(trace.column("steps", "at"), "");
    assert_eq!(trace.codes(), ["infeasible::min"]);
}

#[test]
fn a_long_sum_ends_in_another_potential() {
    let chain: String = (1..12).map(|node| format!("/{node}|{}|1", node + 1)).collect();
    let network = model(&format!(
        "network/sources/node|supply/1|1/sinks/node/12/branches/from|to|cost{chain}"
    ));
    let trace = on(&network, "trace - --format json").expect(0).json();
    let potential = &trace["steps"][0]["potentials"][1];
    assert_eq!(potential["value"], 11);
    assert!(potential["sum"].as_str().unwrap().ends_with("d(8,9) + u(9)"));
}
