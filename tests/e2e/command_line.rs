//! Options, exit codes and output files.

use std::fs;

use crate::harness::{npl, npl_with};

#[test]
fn set_overrides_a_let() {
    assert_eq!(
        npl("solve examples/water.npl --format json --set Pumping=1/4").expect(0).place(),
        "(50, 192.5)"
    );
}

#[test]
fn a_wrong_command_line_exits_with_2() {
    for options in [
        "--set pumpng=1",
        "--set pumping=1+",
        "--at duration=3",
        "--at flow=x",
        "--at flow=1 --at price=2",
        "--at price=max",
        "--format xml",
    ] {
        let run = npl(&format!("solve examples/water.npl {options}")).expect(2);
        assert!(run.out.is_empty() && !run.err.is_empty(), "{options}");
    }
    assert!(npl("solve examples/water.npl --set pumpng=1").err.contains("did you mean `pumping`?"));
    assert_eq!(npl("curve examples/water.npl --format json --at flow=3").expect(2).out, "");
}

#[test]
fn a_missing_file_exits_with_1() {
    assert_eq!(npl("curve no-such.npl").expect(1).codes(), ["file::unreadable"]);
}

#[test]
fn stats_go_into_json_and_else_to_standard_error() {
    let stats = &npl("curve examples/water.npl --format json --stats").json()["stats"];
    assert!(
        stats["read_seconds"].is_number()
            && stats["solve_seconds"].is_number()
            && stats["steps"].as_u64() >= Some(3)
    );
    let run = npl("curve examples/water.npl --format csv --stats");
    assert!(run.err.contains("steps") && !run.out.contains("steps"));
}

#[test]
fn an_output_file_is_replaced_only_by_a_result() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("curve.csv");
    let write = |more: &[&str]| {
        npl_with(
            &[
                &["curve", "examples/water.npl", "--format", "csv", "-o", path.to_str().unwrap()],
                more,
            ]
            .concat(),
            "",
        )
    };
    assert_eq!(write(&[]).expect(0).out, "");
    let saved = fs::read_to_string(&path).unwrap();
    assert_eq!(saved, npl("curve examples/water.npl --format csv").out);
    write(&["--at", "flow=1"]).expect(2);
    assert_eq!(fs::read_to_string(&path).unwrap(), saved);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
