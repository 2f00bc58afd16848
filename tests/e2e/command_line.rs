//! Options, exit codes and output files.

use std::fs;

use crate::folder::Folder;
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
        "--at flow=50%",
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

#[test]
fn the_ending_of_an_output_file_gives_the_format_unless_one_is_named() {
    let folder = Folder::with("curve.CSV", "")
        .and("curve.svg", "")
        .and("curve.json", "")
        .and("curve.txt", "");
    for (name, more, start) in [
        ("curve.CSV", None, "flow,cost"),
        ("curve.svg", None, "<svg"),
        ("curve.json", None, "{"),
        ("curve.txt", None, "Water"),
        ("curve.json", Some("--format=csv"), "flow,cost"),
    ] {
        let arguments = ["curve", "examples/water.npl", "-o", name].into_iter().chain(more);
        folder.npl(&arguments.collect::<Vec<_>>()).expect(0);
        assert!(fs::read_to_string(folder.path(name)).unwrap().starts_with(start), "{name}");
    }
}

#[test]
fn a_result_never_replaces_a_file_that_it_is_made_from() {
    let files = [
        ("plan.npl", "project\nactivities from \"plan.csv\"".to_owned()),
        ("plan.csv", "name,duration\nA,2".to_owned()),
        ("plan.json", npl("solve examples/water.npl --format json").out),
    ];
    let folder =
        files.iter().fold(Folder::with("other", ""), |folder, (name, text)| folder.and(name, text));
    for line in [
        "curve plan.npl -o plan.npl",
        "solve plan.npl -o plan.csv",
        "solve plan.csv -o ./plan.csv",
        "trace plan.npl -o plan.npl",
        "check plan.npl -o plan.npl",
        "report plan.npl -o plan.npl",
        "export plan.npl --to npl -o plan.npl",
        "verify examples/water.npl plan.json -o plan.json",
    ] {
        let run = folder.npl(&line.split(' ').collect::<Vec<_>>()).expect(2);
        assert!(run.err.contains("the result would replace"), "{line}");
    }
    for (name, text) in files {
        assert_eq!(fs::read_to_string(folder.path(name)).unwrap(), text);
    }
}
