//! A refusal is short, shows how the rows were understood, and offers commands that work.

use insta::assert_snapshot;

use super::{KITCHEN, KITCHEN_CURVE, curve, refused};
use crate::folder::Folder;
use crate::harness::{Run, npl_with, on};

/// The options that each offered command adds to `--format json`, as a shell would split them.
fn offers(run: &Run) -> Vec<Vec<String>> {
    let commands = run.err.lines().filter_map(|line| line.strip_prefix("    npl "));
    let words = |command: &str| {
        let parts = command.split_once("--format json").unwrap().1.split(['"', '\'']).enumerate();
        let words = parts.flat_map(|(at, part)| {
            if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
        });
        words.map(str::to_owned).collect()
    };
    commands.map(words).collect()
}

/// The curve that each offered command gives.
fn offered_curves(text: &str) -> Vec<String> {
    let pasted = |options: Vec<String>| {
        curve("plan.csv", text, &options.iter().map(String::as_str).collect::<Vec<_>>())
            .expect(0)
            .points()
    };
    offers(&curve("plan.csv", text, &[])).into_iter().map(pasted).collect()
}

const CLOSE: &str = "Praca,Po,Czas,Ile,Za ile $\nA,,5,1,100\nB,A,4,1,200\n";

#[test]
fn two_close_readings_are_both_offered() {
    assert_snapshot!(on(CLOSE, "curve -").screen());
    assert_eq!(offered_curves(CLOSE), ["(2, 1000) (5, 400) (9, 0)", "(7, 300) (8, 100) (9, 0)"]);
}

#[test]
fn a_reading_that_the_cells_bear_out_needs_no_headers() {
    for header in ["Praca,Po,Czas,Koszt,Najkrócej,Najdrożej\n", ""] {
        let run =
            curve("plan.csv", format!("{header}{}", KITCHEN.split_once('\n').unwrap().1), &[])
                .expect(0);
        assert_eq!(
            (run.points(), run.codes().contains(&"table::guess")),
            (KITCHEN_CURVE.to_owned(), true)
        );
    }
}

#[test]
fn each_kind_of_refusal_has_its_commands() {
    let cases: [(&str, &[&str]); 5] = [
        ("name,Time,Days\nA,2,3\n", &["(2, 0)", "(3, 0)"]),
        ("from,to,capcity,cost\nA,B,2,3\n", &["(0, 0) (2, 6)"]),
        ("name,duration,crash duration,crash cost\nA,4,2,10\n", &["(2, 20) (4, 0)"]),
        (
            "1,2,4,1\n1,3,2,5\n2,3,3,1\n2,4,1,9\n3,4,5,1\n",
            &["(0, 0) (3, 9) (5, 21) (6, 31)", "(0, 0) (1, 5) (2, 12)"],
        ),
        // Nothing would read this, so nothing is offered.
        ("name,Time,Days,after\nA,2,3,B\nB,1,1,A\n", &[]),
    ];
    for (text, curves) in cases {
        assert_eq!(offered_curves(text), curves, "{text}");
    }
}

#[test]
fn files_of_amounts_beside_a_table_are_offered() {
    let folder = Folder::with("costs.csv", ",X,Y,Z\nA,1,4,2\nB,3,2,9\n")
        .and("supply.csv", "Plant,Tons\nB,5\nA,2\n")
        .and("demand.csv", "Shop,X,Y,Z\nDemand,1,2,3\n");
    let options =
        offers(&folder.npl(&["solve", "costs.csv", "--format", "json"]).expect(1)).remove(0);
    let costs = folder.path("costs.csv");
    let line = ["solve", costs.to_str().unwrap(), "--format", "json"]
        .into_iter()
        .chain(options.iter().map(String::as_str));
    assert_eq!(npl_with(&line.collect::<Vec<_>>(), "").expect(0).json()["objective"], 20);
}

#[test]
fn one_cause_is_not_repeated_for_every_row() {
    let rows: String = (1..=30).map(|at| format!("T{at},2,X{at}\n")).collect();
    let run = curve("plan.csv", format!("Task,Duration,Predecessors\n{rows}"), &[]);
    assert!(run.err.lines().count() < 30, "{}", run.err);
    refused(run, 1, &["and 29 more of this kind", "row 2 has name `T1`, duration `2`, after `X1`"]);
}

#[test]
fn the_files_of_planning_programs_are_named() {
    for (name, content, saying) in [
        ("plan.xer", &b"ERMHDR\t19.12\n%T\tTASK\n"[..], "Primavera XER"),
        (
            "plan.xml",
            b"<?xml version=\"1.0\"?>\n<Project xmlns=\"http://schemas.microsoft.com/project\">",
            "Project XML",
        ),
        ("plan.mpp", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Save As"),
    ] {
        refused(curve(name, content, &[]), 1, &["file::foreign", saying]);
    }
}
