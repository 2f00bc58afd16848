//! Periods, storage, delays, node capacities and gains.

use crate::folder::Folder;
use crate::harness::{npl, on};

const SIZES: &str =
    "curve examples/battery.npl --vary size --from 0 --to 12 --certify --format json";

#[test]
fn a_battery_is_worth_less_with_losses() {
    let whole = npl(&format!("{SIZES} --set efficiency=1")).expect(0);
    assert_eq!(whole.points(), "(0, 5.65) (4, 3.05) (6, 2.15) (8, 1.45) (12, 1.45)");
    let lossy = npl(SIZES).expect(0);
    assert_eq!(lossy.column("points", "at"), "0 4 5.4 7.7 8 12");
    assert!(lossy.column("points", "objective").starts_with("5.65 3.09444"));
    assert!(lossy.column("points", "objective").ends_with("1.61666666666666666666667"));
}

#[test]
fn a_plan_has_a_row_for_each_period() {
    insta::assert_snapshot!(npl("solve examples/battery.npl").screen());
    let plan = npl("solve examples/classics/stock.npl --format json");
    assert_eq!(plan.column("variables", "value"), "80 40 80 0 100 30 100 0");
    assert_eq!(plan.column("constraints", "period"), "January February March April null");
}

const SHIP: &str = "network\nperiods\nweek|need\n1|0\n2|3\n3|4\nsources\nnode|supply\nMine|5\n\
    sinks\nnode|demand\nPort|need\nnodes\nnode|storage|holding cost|initial|final\nPort|9|1|1|2\n\
    branches\nfrom|to|cost|delay\nMine|Port|10|1\n";

#[test]
fn nothing_leaves_that_would_arrive_too_late() {
    let plan = on(SHIP, "solve - --format json").expect(0);
    assert_eq!(plan.column("branches", "flow"), "3 5");
    assert_eq!(plan.column("stocks", "stock"), "1 1 2");
    assert_eq!(plan.place(), "(7, 84)");
    on(&SHIP.replace("Port|10|1", "Port|10|2"), "solve -").expect(3);
}

#[test]
fn a_variable_for_all_periods_is_paid_for_once() {
    let model = "program\nperiods\nhour|load\n1|2\n2|5\nvariables\nname|once\nrun\nsize|yes\n\
        minimize run + 10 * size\nconstraints\nrule\nrun >= load\nrun <= size";
    assert_eq!(on(model, "solve - --format json").expect(0).place(), "(null, 57)");
}

#[test]
fn a_fault_is_told_once_at_its_row_and_names_the_period() {
    let run = on(&SHIP.replace("Mine|5", "Mine|2 - need"), "check -").expect(1);
    assert_eq!(run.codes(), ["value::negative"]);
    insta::assert_snapshot!(run.screen());
}

#[test]
fn a_false_stock_is_refuted() {
    let plan = npl("solve examples/battery.npl --format json").out;
    on(&plan, "verify examples/battery.npl -").expect(0);
    let forged = plan.replacen("\"stock\": 6.3", "\"stock\": 7", 1);
    assert_ne!(forged, plan);
    on(&forged, "verify examples/battery.npl -").expect(1);
}

#[test]
fn every_export_keeps_the_optimum() {
    let cases = [
        ("examples/battery.npl --set efficiency=0.5", "npl mps lp"),
        ("examples/battery.npl --set efficiency=1", "npl mps lp"),
        ("examples/classics/stock.npl", "npl mps lp"),
        ("examples/classics/transshipment.npl", "npl mps lp dimacs"),
    ];
    for (model, forms) in cases {
        let optimum = npl(&format!("solve {model} --format json")).json()["objective"].clone();
        for form in forms.split(' ') {
            let text = npl(&format!("export {model} --to {form}")).expect(0).out;
            let again = on(&text, "solve - --format json").expect(0).json();
            assert_eq!(again["objective"], optimum, "{model} as {form}");
        }
    }
}

#[test]
fn periods_and_coefficients_come_from_files() {
    let model = "program\nperiods from \"days.csv\"\nvariables from \"foods.csv\"\nminimize total(cost)\nconstraints from \"needs.csv\"";
    let days = "Our week\n\nday;need\nMon;8\nTue;4\n";
    let folder = Folder::with("a.npl", model)
        .and("foods.csv", "name,cost,protein\nOats,3,4\nFish,9,8")
        .and("needs.csv", "name,min\nprotein,need");
    let run = folder
        .and("days.csv", format!("{days}Total;12"))
        .npl(&["solve", "a.npl", "--format", "json"])
        .expect(0);
    assert_eq!((run.place().as_str(), run.codes()), ("(null, 9)", vec!["table::total_row"]));
    let year = npl("check examples/year/battery.npl").expect(0);
    assert!(year.out.contains("8760 periods") && year.err.is_empty(), "{}", year.screen());
}
