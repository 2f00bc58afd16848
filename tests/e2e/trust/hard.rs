//! Models that are known to trouble solvers, through the whole command.

use std::fmt::Write;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::folder::Folder;
use crate::harness::{command, npl, on};

/// Each level wraps the one before, and doubles the breakpoints: unit `k` costs `2 (k - 1)`.
fn zadeh(levels: u32) -> String {
    let mut model = format!(
        "network\nsources\nnode\ns{levels}\nsinks\nnode\nt{levels}\nbranches\nfrom|to|capacity|cost\ns0|t0|1|0\n"
    );
    for (inner, outer) in (0..levels).zip(1..) {
        let half = 1_u64 << inner;
        let cross = 2 * half - 1;
        writeln!(model, "s{outer}|s{inner}|{half}|0\nt{inner}|t{outer}|{half}|0").unwrap();
        writeln!(model, "s{outer}|t{inner}|{half}|{cross}\ns{inner}|t{outer}|{half}|{cross}")
            .unwrap();
    }
    model
}

#[test]
fn a_curve_of_a_trillion_points_is_stopped_with_a_part_that_is_proven() {
    let model = zadeh(40);
    let folder = Folder::with("zadeh.npl", &model);
    for method in ["auto", "ford-fulkerson", "iri", "many-sources"] {
        let run = on(&model, &format!("curve - --method {method} --time-limit 0.05 --format json"));
        let run = run.expect(4);
        assert_eq!(run.json()["status"], "stopped");
        if run.json()["points"].as_array().unwrap().len() > 1 {
            let path = folder.path("zadeh.npl");
            let proof = on(&run.out, &format!("verify {} -", path.display())).expect(0);
            assert!(proof.out.starts_with("Verified in exact arithmetic"), "{}", proof.out);
        }
    }
    for line in ["solve -", "curve -", "report -", "trace - --method iri"] {
        let run = on(&model, &format!("{line} --time-limit 0.05")).expect(4);
        assert_eq!(run.codes(), ["stopped::time_limit"], "{line}");
    }
}

#[test]
fn a_curve_of_a_trillion_points_is_streamed() {
    let folder = Folder::with("zadeh.npl", zadeh(40));
    let mut child = command()
        .arg("curve")
        .arg(folder.path("zadeh.npl"))
        .args(["--format", "csv"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let rows = BufReader::new(child.stdout.take().unwrap()).lines().skip(1);
    for (flow, row) in (0..2000_u64).zip(rows) {
        let (row, cost) = (row.unwrap(), flow * flow.saturating_sub(1));
        assert!(row.starts_with(&format!("{flow},{cost},{},", 2 * flow)), "{row}");
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn ties_are_broken_alike_in_every_run() {
    let mut ties = "transport\ncosts\n|a|b|c|d|e|f|supply\n".to_owned();
    (1..=6).for_each(|row| writeln!(ties, "w{row}|1|1|1|1|1|1|1").unwrap());
    ties += "demand|1|1|1|1|1|1\n";
    for method in ["auto", "ford-fulkerson", "iri", "many-sources", "primal-dual", "double"] {
        let solve = || on(&ties, &format!("solve - --method {method} --format json")).expect(0);
        assert_eq!(solve().place(), "(6, 6)");
        assert_eq!(solve().out, solve().out, "{method}");
    }
    for model in ["heating", "house", "shipping", "bakery"] {
        for command in ["curve", "solve", "report"] {
            let screen = || npl(&format!("{command} examples/{model}.npl")).expect(0).screen();
            assert_eq!(screen(), screen(), "{command} {model}");
        }
    }
}
