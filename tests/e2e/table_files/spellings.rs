//! Numbers as spreadsheets show them, in models and in table files alike.

use super::{curve, refused};
use crate::harness::{Run, curve_of, on};

/// A project whose cost is the sum of these cells: as a model, and as a file.
fn summed(cells: &[&str], delimiter: char) -> [Run; 2] {
    let rows: String = cells
        .iter()
        .enumerate()
        .map(|(at, cell)| format!("T{at}{delimiter}1{delimiter}\"{cell}\"\n"))
        .collect();
    let table = format!("name{delimiter}duration{delimiter}cost\n{rows}");
    [curve("plan.npl", format!("project\nactivities\n{table}"), &[]), curve("plan.csv", table, &[])]
}

#[test]
fn spellings_give_the_clean_value() {
    let cases: [(&[&str], char, &str); 9] = [
        (&["12,5", "−2"], ';', "10.5"),
        (&["1.500", "2,5"], ';', "1502.5"),
        (&["1,500", "2,5"], ';', "4"),
        (&["1,500", "2.5"], ',', "1502.5"),
        (&["1,500", "1,000,000"], ',', "1001500"),
        (&["1.500"], ',', "1.5"),
        (&["$1,500", "($200)"], ',', "1300"),
        (&["1\u{a0}234,50 €"], '\t', "1234.5"),
        (&["-", "–", "None", "NA", "=6/4"], ',', "1.5"),
    ];
    for (cells, delimiter, sum) in cases {
        for run in summed(cells, delimiter) {
            assert_eq!(run.expect(0).points(), format!("(1, {sum})"), "{cells:?}");
        }
    }
}

#[test]
fn what_is_ambiguous_names_its_cause_and_cure() {
    let cases: [(&[&str], char, &str); 8] = [
        (&["1,500"], ',', "write `1500` or `=1.5`"),
        (&["1.500"], ';', "could be 1500 or 1.5"),
        (&["1,500", "2.5", "2,5"], ';', "number::ambiguous"),
        (&["2024-01-05"], ',', "is a date"),
        (&["5/1/24"], ',', "is a date"),
        (&["3-Jan"], ',', "is a date"),
        (&["#REF!"], ',', "error value"),
        (&["#####"], ',', "widen the column"),
    ];
    for (cells, delimiter, saying) in cases {
        summed(cells, delimiter).into_iter().for_each(|run| refused(run, 1, &[saying]));
    }
}

#[test]
fn a_model_does_arithmetic_where_a_file_would_mean_something_else() {
    let [model, file] = summed(&["5-3"], ',');
    assert_eq!(model.expect(0).points(), "(1, 2)");
    refused(file, 1, &["a range or arithmetic"]);
    let [model, file] = summed(&["(5)"], ',');
    assert_eq!((model.points(), model.codes()), ("(1, 5)".to_owned(), vec!["number::brackets"]));
    assert_eq!(file.points(), "(1, -5)");
}

#[test]
fn evidence_is_named_and_comes_only_from_numbers() {
    let [model, _] = summed(&["1,500", "2.5"], ',');
    assert!(model.err.contains("`1,500` is read as 1500"), "{}", model.err);
    let text = "name,after,duration,cost,WBS\n4,,1,\"1,500\",1.1\n5,,1,0,1.2\n6,\"4,5\",1,0,1.3\n";
    refused(curve("plan.csv", text, &[]), 1, &["number::ambiguous"]);
    assert!(summed(&["$1", "€1"], ',')[0].codes().contains(&"number::currencies"));
}

#[test]
fn statements_and_formulas_take_spelt_numbers() {
    let model = "project\nlet rate = 0,5\noverhead $1,000\nactivities\nname;duration;km;cost = km * rate\nA;2;1.234,5";
    let run = on(model, "solve - --format json").expect(0);
    assert_eq!(
        (run.place(), run.json()["total"].to_string()),
        ("(2, 617.25)".to_owned(), "2617.25".to_owned())
    );
}

#[test]
fn a_pasted_block_may_bring_its_title_and_its_total() {
    let model = "project\nactivities\nsep=;\nOur plan;;\n\nname;duration;cost\nA;2;10\nB;3;20,5\nTotal;5;30,5\n";
    assert_eq!(curve_of(model), "(3, 30.5)");
    assert_eq!(curve_of(&model.replace("Total;5;30,5", "Total;4;1")), "(4, 31.5)");
}

#[test]
fn a_numbered_place_is_the_same_however_its_column_is_formatted() {
    for two in ["2.0", "2,00", "2.00E+00", "２"] {
        let arrows = format!("from;to;duration\n1;{two};4\n2;3;3\n");
        assert_eq!(curve("plan.csv", arrows, &[]).expect(0).points(), "(7, 0)", "{two}");
        let branches = format!("from;to;capacity;cost\n1;{two};4;1\n2;3;3;1\n");
        assert_eq!(curve("net.csv", branches, &[]).expect(0).points(), "(0, 0) (3, 6)", "{two}");
    }
    let listed = "name;after;duration\n0;;9\n3;;1\n4;3,0;1\nDig, fill;4.0;1\n";
    assert_eq!(curve("plan.csv", listed, &[]).expect(0).points(), "(11, 0)");
}

#[test]
fn a_crash_cost_beside_an_empty_normal_cost_is_pointed_out() {
    let plan =
        |cost| format!("name,after,duration,crash time,cost,crash cost\nDig,,3,2,{cost},900\n");
    let said = |cost| curve("plan.csv", plan(cost), &[]).expect(0).err;
    assert!(said("").contains("`Dig` has a crash cost but no normal cost"));
    assert!(!said("0").contains("no normal cost"));
}
