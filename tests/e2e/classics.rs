//! Coefficient tables, and following the plan along a curve.

use std::fs;
use std::io::{Cursor, Read};

use crate::folder::Folder;
use crate::harness::{command, npl, on, root};

#[test]
fn each_classic_gives_the_answer_in_its_first_line_and_proves_it() {
    let files: Vec<_> = fs::read_dir(root().join("examples/classics")).unwrap().collect();
    assert_eq!(files.len(), 8);
    for file in files {
        let path = format!("examples/classics/{}", file.unwrap().file_name().display());
        let text = fs::read_to_string(root().join(&path)).unwrap();
        let (_, rest) = text.split_once(" is ").unwrap();
        let stated: String = rest.chars().take_while(|c| c.is_ascii_digit() || *c == '.').collect();
        let plan = npl(&format!("solve {path} --format json")).expect(0);
        assert_eq!(plan.err, "", "{path}");
        let objective = plan.json()["objective"].to_string();
        let is_cut = rest[stated.len()..].starts_with('…');
        let found = if is_cut { &objective[..stated.len()] } else { &objective };
        assert_eq!(found, stated.trim_end_matches('.'), "{path}");
        on(&plan.out, &format!("verify {path} -")).expect(0);
    }
}

const FOODS: &str = "program\nvariables\nname|kind|min|cost\nBeef|meat|1|5\nRice|grain|2|1\n";

#[test]
fn a_total_picks_rows_by_their_text() {
    let model = format!("{FOODS}minimize total(if(kind = \"Meat\", cost, 0)) +\n  (\n 100)");
    assert_eq!(on(&model, "solve - --format json").expect(0).place(), "(null, 105)");
    let slip = on(&model.replace("Meat", "meet"), "solve - --format json").expect(0);
    assert_eq!(slip.codes(), ["program::no_variable", "formula::no_such_text"]);
}

#[test]
fn a_sum_of_a_column_as_the_objective_points_to_total() {
    let run = on(&format!("{FOODS}minimize sum(variables.cost)"), "solve -");
    assert!(run.err.contains("total(cost)"), "{}", run.screen());
}

#[test]
fn the_new_words_are_still_names() {
    for word in ["total", "periods", "nodes", "previous", "overall", "once", "initial", "profits"] {
        let models = [
            format!("program\nlet {word} = 3\nvariables\nname|min\nx|{word}\nminimize 2 * x"),
            format!(
                "program\nvariables\nname\nx\n{word}\nminimize 2 * {word}\nconstraints\nrule\n{word} >= 3"
            ),
            format!("program\nvariables\nname|{word}|min = {word}\nx|3\nminimize 2 * x"),
            format!(
                "network\nsources\nnode\n{word}\nsinks\nnode|demand\nB|3\nbranches\nfrom|to|cost\n{word}|B|2"
            ),
            format!(
                "network\nsinks\nnode|demand\nB|3\nbranches\nfrom|to|cost\n{word}|B|2\nsources\nnode\n{word}"
            ),
        ];
        for model in models {
            let plan = on(&model, "solve - --format json").expect(0).json();
            assert_eq!(plan["objective"].to_string(), "6", "{model}");
        }
    }
}

#[test]
fn what_is_shown_moves_with_a_limit_and_jumps_with_a_cost() {
    let shown = |model: &str, line: &str| on(model, line).expect(0).column("points", "shown");
    let limit =
        "curve examples/classics/emissions.npl --vary cap --from 200 --show Coal --format json";
    assert_eq!(shown("", limit), r#"{"Coal":0} {"Coal":0} {"Coal":150} {"Coal":600}"#);
    let model = "program\nparameter t from 0 to 4\nlet twice = 2 * x\nvariables\nname|max\nx|5\nmaximize (t - 1) * x";
    assert_eq!(
        shown(model, "curve - --show twice --format json"),
        r#"{"twice":0} {"twice":10} {"twice":10}"#
    );
    let water = npl("curve examples/water.npl --show Reservoir->Town --format csv").expect(0);
    let column: Vec<_> = water.out.lines().map(|line| line.rsplit(',').next().unwrap()).collect();
    assert_eq!(column, ["Reservoir->Town", "0", "0", "10", "10"]);
    assert_eq!(npl("curve examples/water.npl --show Lake").expect(2).codes(), ["usage::option"]);
}

#[test]
fn a_workbook_has_a_chart_and_keeps_names_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let [model, book] = ["model.npl", "curve.xlsx"].map(|name| folder.path().join(name));
    let text = fs::read_to_string(root().join("examples/water.npl")).unwrap();
    fs::write(&model, text.replace("Junction ", "\"=1+1\"")).unwrap();
    assert!(command().arg("curve").arg(&model).arg("-o").arg(&book).status().unwrap().success());
    let mut archive = zip::ZipArchive::new(Cursor::new(fs::read(book).unwrap())).unwrap();
    let mut part = |name: &str| {
        let mut text = String::new();
        archive.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    };
    assert!(part("xl/charts/chart1.xml").contains("scatterChart"));
    assert!(part("xl/worksheets/sheet1.xml").contains("<v>106.2</v>"));
    assert!(part("xl/sharedStrings.xml").contains("<t>=1+1</t>"));
    assert!(!part("xl/worksheets/sheet2.xml").contains("<f>"));
}

const PROFITS: &str =
    "transport\nlet p = 5\nprofits\nfrom|X|Y|supply\nA|p|2|4\nB|3|1|4\ndemand|5|3\n";

#[test]
fn profits_are_maximised_and_told_as_profits() {
    let curve = on(PROFITS, "curve - --certify --format json").expect(0);
    assert_eq!(curve.points(), "(0, 0) (4, 20) (5, 23) (8, 26)");
    assert_eq!(curve.column("points", "slope"), "5 3 1 null");
    let varied = on(PROFITS, "curve - --vary p --from 0 --to 6 --certify --format json").expect(0);
    assert_eq!(varied.points(), "(0, 18) (4, 22) (6, 30)");
    assert_eq!(on(PROFITS, "solve - --at price=2 --format json").place(), "(5, 23)");
    assert_eq!(on(PROFITS, "solve - --at budget=2").expect(2).codes(), ["usage::option"]);
    insta::assert_snapshot!(on(PROFITS, "solve - --at flow=6").screen());
    let exported = on(PROFITS, "export - --to npl").expect(0).out;
    assert_eq!(on(&exported, "curve - --format json").points(), curve.points());
}

#[test]
fn saved_profits_are_proven_with_their_own_signs() {
    let folder = Folder::with("a.npl", PROFITS);
    let model = folder.path("a.npl").display().to_string();
    for question in ["curve", "solve", "solve --at price=2", "solve --supply A=4"] {
        let result = npl(&format!("{question} {model} --format json")).expect(0).out;
        on(&result, &format!("verify {model} -")).expect(0);
        let forged = result.replace("\"objective\": 2", "\"objective\": -2");
        on(&forged, &format!("verify {model} -")).expect(1);
    }
}
