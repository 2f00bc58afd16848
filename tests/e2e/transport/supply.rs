//! `--supply`: plans for given outputs, and their prices.

use insta::assert_snapshot;

use super::{METHODS, model};
use crate::harness::{Run, npl, on};

fn hitchcock(outputs: [&str; 3], options: &str) -> Run {
    let [a1, a2, a3] = outputs;
    let supply = format!("--supply a1={a1} --supply a2={a2} --supply a3={a3}");
    npl(&format!("solve examples/hitchcock.npl {supply} {options}"))
}

#[test]
fn the_papers_first_outputs_have_the_prices_of_its_second_step() {
    assert_snapshot!(hitchcock(["4", "1", "2"], "").screen());
    for method in METHODS {
        let plan = hitchcock(["4", "1", "2"], &format!("--format json --method {method}"));
        assert_eq!(plan.column("outputs", "price"), "9 6 4");
        assert_eq!(plan.column("inequalities", "most"), "5 1 3 3");
    }
}

#[test]
fn prices_hold_up_to_the_inequalities_and_no_further() {
    let place = |outputs| hitchcock(outputs, "--format json").expect(0).place();
    // 25 + 5 × 9 + 1 × 6 + 2 × 4.
    assert_eq!(place(["9", "2", "4"]), "(15, 84)");
    // θ(a2) + θ(a3) ≤ 3 is broken by 1, which costs 8 and not 4.
    assert_eq!(place(["9", "2", "5"]), "(16, 92)");
}

#[test]
fn when_no_more_can_be_shipped_the_prices_are_those_of_the_last_units() {
    let plan = hitchcock(["9", "4", "8"], "--format json").expect(0);
    assert_eq!(plan.column("outputs", "price"), "19 10 20");
    for (outputs, cost) in [(["8", "4", "8"], 131), (["9", "3", "8"], 140), (["9", "4", "7"], 130)]
    {
        assert_eq!(hitchcock(outputs, "--format json").place(), format!("(20, {cost})"));
    }
}

#[test]
fn other_sources_make_up_the_rest() {
    let solve = |options| npl(&format!("solve examples/heating.npl --format json {options}"));
    let plan = solve("--supply boiler=25").expect(0);
    assert_eq!(plan.json()["sources"][2]["flow"], 25);
    assert_eq!(plan.column("outputs", "price"), "18.5");
    assert_eq!(plan.place(), "(80, 1417.5)");
    assert_eq!(solve("--supply Boiler=27").place(), "(80, 1454.5)");
    assert_eq!(solve("--supply Boiler=25 --at flow=30").place(), "(30, 837.5)");
    assert_eq!(solve("--supply Boiler=25 --at budget=837.5").place(), "(30, 837.5)");
}

#[test]
fn a_node_with_several_rows_uses_the_cheapest_first() {
    let network = model(
        "network/sources/node|supply|cost/A|5|3/A|2|1/sinks/node/B/branches/from|to|cost/A|B|10",
    );
    let plan = on(&network, "solve - --format json --supply A=4").expect(0);
    assert_eq!(plan.column("sources", "flow"), "2 2");
    assert_eq!(plan.column("outputs", "price"), "13");
    let range = ["least", "most"].map(|end| plan.column("inequalities", end));
    assert_eq!(range, ["-2", "3"]);
}

#[test]
fn outputs_that_cannot_be_shipped_show_their_cut() {
    let table =
        model("transport/costs/from|P|Q|supply/A|1|2|20/B|1|1|5/demand|3|9/capacities/from|Q/A|4");
    assert_snapshot!(on(&table, "solve - --supply A=8 --supply B=1").screen());
    assert_eq!(on(&table, "solve - --supply B=6").expect(3).codes(), ["infeasible::supply"]);
}

#[test]
fn a_wrong_supply_is_refused() {
    for (options, hint) in [
        ("--supply Boilr=1", "did you mean `Boiler`?"),
        ("--supply Centre=1", "the sources are"),
        ("--supply Boiler=-1", "zero or more"),
        ("--supply Boiler=1 --supply boiler=2", "give it once"),
    ] {
        let run = npl(&format!("solve examples/heating.npl {options}")).expect(2);
        assert!(run.err.contains(hint), "{}", run.err);
    }
}
