//! Layouts that could be taken for another model without anyone noticing.

use super::books::{merged, ods, rows, xlsx};
use super::{curve, refused};
use crate::harness::Run;

const MATRIX: &str = "Plant,X,Y,Supply\nA,4,6,30\nB,5,3,30\nDemand,20,25,\n";
const CURVE: &str = "(0, 0) (25, 75) (45, 155)";

/// Checks that a run gives this curve, and says this.
#[track_caller]
fn gives(run: Run, points: &str, saying: &str) {
    let run = run.expect(0);
    assert_eq!(run.points(), points);
    assert!(run.err.contains(saying), "no {saying:?} in\n{}", run.err);
}

fn with_merges(cells: &str, areas: &[&str], options: &[&str]) -> Run {
    curve("book.xlsx", xlsx(&[("Plan", merged(cells, areas))]), options)
}

#[test]
fn merged_numbers_are_refused() {
    for (cells, area) in [
        ("Plant|X|Y|Supply\nP|1||50\nQ|5|9|50\nDemand|20|25", "B2:C2"),
        ("Plant|X|Y|Supply\nP|1|1|10\nQ|5|9\nDemand|20|25", "D2:D3"),
        ("Plant|X|Y|Supply\nP|1|1|10\nQ|5|9|7\nDemand|20|25", "D2:D3"),
        ("From|To|Capacity|Cost\nS|A|10|1\nS|B||1", "C2:C3"),
        ("From|To|Cost|Supply\nP|X|1|5\nQ|X|2", "D2:D3"),
    ] {
        refused(with_merges(cells, &[area], &[]), 1, &["table::merged_cells", area]);
    }
    let text = |text: &str| format!("<cell><text:p>{text}</text:p></cell>");
    let [header, first, second] = [&["from", "to", "capacity"][..], &["S", "A"], &["S", "B"]]
        .map(|cells| cells.iter().copied().map(text).collect::<String>());
    let book = ods(&format!(
        "<row>{header}</row><row>{first}<cell table:number-rows-spanned=\"2\" office:value=\"9\"/></row>\
         <row>{second}<table:covered-table-cell/></row>"
    ));
    refused(curve("net.ods", book, &[]), 1, &["table::merged_cells", "C2:C3"]);
}

#[test]
fn merged_names_hold_for_each_row() {
    let plan = "Plan\nTask|After|Duration\nA||5\nC|A|2\nD||20\nTotal||27";
    assert_eq!(with_merges(plan, &["A1:C1", "B4:B5", "A6:B6"], &[]).expect(0).points(), "(25, 0)");
    let routes = "From|To|Cost|Supply|Demand\nP|X|1|5|3\n|Y|2||4";
    assert_eq!(
        with_merges(routes, &["D2:D3", "A2:A3"], &[]).expect(0).points(),
        "(0, 0) (3, 3) (5, 7)"
    );
}

#[test]
fn a_total_in_a_matrix_is_never_dropped_in_silence() {
    let with =
        |row: &str| curve("ship.csv", MATRIX.replace("Demand", &format!("{row}\nDemand")), &[]);
    gives(with("Total,1,1,45"), "(0, 0) (45, 45)", "`Total` is read as a source");
    gives(with("Total,9,9,60"), CURVE, "it sums the others");
    gives(with("Total,1,1,"), CURVE, "not the sum of the others");
    gives(curve("ship.csv", MATRIX.replace('Y', "Total"), &[]), CURVE, "read as a destination");
}

#[test]
fn figures_beside_a_matrix_are_accounted_for() {
    let text = "Plant,X,Y,Capacity,Supply\nA,4,6,10,30\nB,5,3,10,30\nDemand,20,25,,\n";
    refused(curve("ship.csv", text, &[]), 1, &["two columns could be `supply`", "supply=Supply"]);
    gives(curve("ship.csv", text, &["--column", "supply=Supply"]), CURVE, "`Capacity`");
    refused(
        curve("ship.csv", format!("{MATRIX}Orders,1,2,\n"), &[]),
        1,
        &["two rows could be `demand`"],
    );
    let text = "Plant,X,Y,Supply,Rent\nA,4,6,30,1\nB,5,3,30,2\nDemand,20,25,,\n";
    gives(curve("ship.csv", text, &[]), CURVE, "`Rent`");
}

#[test]
fn an_empty_amount_among_filled_ones_is_pointed_out() {
    let with = |row: &str| curve("ship.csv", format!("{MATRIX}{row}\n"), &[]);
    gives(with("Price,1,1,"), "(0, 0) (45, 45)", "the supply of `Price` is empty");
    assert!(!with("Market,1,1,inf").expect(0).err.contains("is empty"));
    let text = MATRIX.replace("20,25", "20,");
    gives(
        curve("ship.csv", text, &[]),
        "(0, 0) (30, 90) (50, 170) (60, 230)",
        "demand of `Y` is empty",
    );
}

#[test]
fn sheets_that_are_not_read_are_named() {
    let book = |sheets: &[(&str, &str)]| {
        let sheets: Vec<_> = sheets.iter().map(|&(name, cells)| (name, rows(cells))).collect();
        curve("book.xlsx", xlsx(&sheets), &[])
    };
    let costs = MATRIX.replace(',', "|");
    gives(
        book(&[("costs", &costs), ("Capacity", "Plant|X\nA|3")]),
        CURVE,
        "the table `capacities`?",
    );
    gives(book(&[("Ship", &costs), ("Notes", "Read me")]), CURVE, "sheets not read: `Notes`");
    let branches = ("branches", "from|to|capacity|cost\nS|T|10|1");
    let supplies = ("Supplies", "node|supply\nS|5");
    gives(book(&[branches, supplies]), "(0, 0) (5, 5)", "read `supply` as supply");
    gives(book(&[branches, ("Supplies", "ask Kim")]), "(0, 0) (10, 10)", "the table `sources`?");
    let run = book(&[branches, ("Source", supplies.1), ("sinks", "node|demand\nT|4")]);
    assert!(run.err.contains("the sheet `Source` is not read"), "{}", run.err);
}

#[test]
fn a_total_under_another_name_is_pointed_out() {
    let with = |row: &str| {
        curve("plan.csv", format!("Task,Duration,After,Cost\nA,3,,10\nB,4,,20\n{row}\n"), &[])
    };
    gives(with("Overall,7,,30"), "(4, 30)", "taken as a total");
    gives(with("Total days,7,,"), "(7, 30)", "`Total days` is read like any other row");
    gives(with("Everything,7,,30"), "(7, 60)", "it sums the rows above");
    assert!(!with("C,7,,5").expect(0).err.contains("total_row"));
}

#[test]
fn routes_without_a_known_cost_ask_for_it() {
    let text = "From,To,Toll,Supply,Demand\nA,X,4,30,20\nB,Y,3,30,25\n";
    refused(curve("ship.csv", text, &[]), 1, &["recognised as `cost`", "cost=Toll"]);
    assert_eq!(curve("ship.csv", text, &["--column", "cost=Toll"]).expect(0).points(), CURVE);
}
