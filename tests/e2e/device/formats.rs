//! Rounding is reported, and a format that does not fit is refused for one that does.

use super::{DATES, MIX, WATER};
use crate::harness::{npl, on};

fn pipe(capacity: &str, cost: &str) -> String {
    format!(
        "network\nsources\n node\n Well\nsinks\n node\n Town\nbranches\n from | to | capacity | cost\n Well | Town | {capacity} | {cost}\n"
    )
}

fn bounded(bound: &str, factor: &str) -> String {
    format!(
        "program\nparameter t from 0 to 100\nvariables\n name | max\n x | {bound}\nmaximize {factor} * t * x\n"
    )
}

#[test]
fn rounding_is_reported_at_its_rows() {
    insta::assert_snapshot!(
        npl(&format!("export {WATER} --to rust --number I16F16")).expect(0).err
    );
    assert_eq!(on(&pipe("30", "0.25"), "export - --to rust").expect(0).err, "");
}

#[test]
fn a_path_that_could_overflow_is_refused_at_the_dearest_branch() {
    insta::assert_snapshot!(on(&pipe("30", "5000"), "export - --to rust --number I16F16").screen());
}

#[test]
fn the_proof_holds_to_the_last_bit() {
    let code = |capacity, cost| on(&pipe(capacity, cost), "export - --to c --number I32F0").code;
    assert_eq!([code("2^31 - 2", "2^28 - 1"), code("2^31 - 1", "1"), code("1", "2^28")], [0, 4, 4]);
}

#[test]
fn the_format_that_a_refusal_names_does_fit() {
    let long = "project\nactivities\n name | duration\n Wait | 9000\n";
    let dates = std::fs::read_to_string(crate::harness::root().join(DATES)).unwrap();
    for (model, options, fitting) in [
        (pipe("40000", "1").as_str(), "--to c", "I20F12"),
        (&pipe("1e9", "0.001"), "--to rust", "I32F32"),
        (&pipe("1e30", "1"), "--to rust", "I128F0"),
        (long, "--to rust", "I20F12"),
        (&dates, "--to c --table", "I20F12"),
        (&bounded("1000", "1000"), "--to rust", "I32F32"),
    ] {
        let refusal = on(model, &format!("export - {options} --number I16F16")).expect(4);
        assert!(
            refusal.out.is_empty() && refusal.err.contains(&format!("{fitting} fits")),
            "{}",
            refusal.err
        );
        let named = on(model, &format!("export - {options} --number {fitting}")).expect(0);
        assert_eq!(on(model, &format!("export - {options}")).expect(0).out, named.out);
    }
}

#[test]
fn a_program_that_rounding_would_spoil_is_refused() {
    let run = on(&bounded("1000", "1e-6"), "export - --to rust --number I16F16").expect(4);
    assert_eq!(run.codes(), ["stopped::precision"]);
}

#[test]
fn a_model_with_no_optimum_is_refused_with_its_own_reason() {
    let cycle = pipe("", "-1") + " Town | Well\n";
    let late = "project\nactivities\n name | duration | deadline\n Wait | 9 | 8\n";
    let crossed =
        "program\nvariables\n name | max\n x | 1\nminimize x\nconstraints\n rule\n x >= 2\n";
    // In whole numbers, its min would be zero.
    let stranded = "network\nbranches\n from | to | min\n A | B | 0.2\n";
    for model in [&cycle, late, crossed, stranded] {
        let reason = on(model, "solve -").expect(3).err;
        assert_eq!(on(model, "export - --to rust").expect(3).err, reason);
    }
}

#[test]
fn what_cannot_be_exported_says_what_can() {
    let runs = [
        npl(&format!("export {MIX} --to c --number I20F12")),
        npl(&format!("export {MIX} --to rust --number I32F0")),
        npl(&format!("export {WATER} --to c --number I32F32")),
        npl(&format!("export {WATER} --to rust --number I16F8")),
        npl(&format!("export {WATER} --to mps --table")),
        on(&pipe("", "1"), "export - --to rust --table"),
        on(&pipe("1e40", "1"), "export - --to rust"),
    ];
    insta::assert_snapshot!(runs.map(|run| run.screen()).join("\n\n"));
}
