//! What any good command-line tool does.

mod fmt;
mod hostile_names;
#[cfg(unix)]
mod links;
mod terminal;
mod watch;

use std::io::Read;
use std::process::Stdio;

use crate::folder::Folder;
use crate::harness::{command, curve_of, npl, npl_with, on};

const KINDS: [&str; 4] = ["network", "transport", "project", "program"];

/// A network whose curve has this many segments.
fn tiers(count: usize) -> String {
    let arcs: String = (1..=count).map(|cost| format!("a 1 2 0 1 {cost}\n")).collect();
    format!("p min 2 {count}\nn 1 {count}\nn 2 -{count}\n{arcs}")
}

#[test]
fn starters_are_aligned_and_answer_the_commands_in_their_comments() {
    for kind in KINDS {
        let model = npl(&format!("new {kind}")).expect(0).out;
        on(&model, "fmt --check -").expect(0);
        let commands: Vec<_> = model.lines().filter_map(|line| line.split_once("  npl ")).collect();
        assert!(commands.len() > 1);
        for (_, line) in commands {
            assert_eq!(on(&model, &line.replace("FILE", "-")).expect(0).err, "", "{kind}: {line}");
        }
    }
    assert_eq!(curve_of(&npl("new network").out), "(0, 0) (35, 280) (60, 530) (75, 740) (80, 820)");
}

#[test]
fn new_never_overwrites() {
    let folder = Folder::with("mine.npl", "work");
    folder.npl(&["new", "project", "-o", "mine.npl"]).expect(2);
    assert_eq!(std::fs::read_to_string(folder.path("mine.npl")).unwrap(), "work");
    folder.npl(&["new", "project", "-o", folder.path("next.npl").to_str().unwrap()]).expect(0);
    folder.npl(&["check", "next.npl"]).expect(0);
}

#[test]
fn completions_know_the_commands_and_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = npl(&format!("completions {shell}")).expect(0).out;
        assert!(script.contains("curve") && script.contains("time-limit"), "{shell}");
    }
    npl("completions dos").expect(2);
}

#[test]
fn every_help_has_examples() {
    let help = npl("--help").expect(0).out;
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").take_while(|line| !line.is_empty());
    let names: Vec<&str> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(names.len() >= 10 && help.contains("Examples:"), "{help}");
    let has_example = |name: &&str| {
        let help = npl(&format!("{name} --help")).expect(0).out;
        help.split_once("Example")
            .is_some_and(|(_, examples)| examples.contains(&format!("npl {name} ")))
    };
    assert_eq!(names.into_iter().filter(|name| !has_example(name)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_time_limit_stops_with_what_is_proven() {
    let run = on(&tiers(3000), "curve - --time-limit 0 --format json").expect(4);
    let result = run.json();
    assert_eq!(result["status"], "stopped");
    let points = result["points"].as_array().unwrap();
    assert!(points.len() < 3000);
    for point in points {
        let flow = point["at"].as_u64().unwrap();
        assert_eq!(point["objective"], flow * (flow + 1) / 2);
    }
    on(&tiers(30), "curve - --time-limit 600").expect(0);
    npl("curve examples/water.npl --time-limit soon").expect(2);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    // Far more output than a pipe holds.
    let folder = Folder::with("tiers.min", tiers(6000));
    for arguments in
        [["curve", "--format", "csv"], ["curve", "--format", "json"], ["solve", "--format", "json"]]
    {
        let mut child = command()
            .args(arguments)
            .arg(folder.path("tiers.min"))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(0), &b""[..]),
            "{arguments:?}"
        );
    }
}

#[test]
fn check_gives_editors_every_finding_with_its_place() {
    let model = "network\nbranches\nfrom | to | cost\nSão | B | rate\nB | C | 1/0\n";
    let run = npl_with(&["check", "-", "--format", "json"], model).expect(1);
    assert_eq!((&run.json()["valid"], run.err.as_str()), (&false.into(), ""));
    let fields = ["severity", "code", "line"].map(|field| run.column("diagnostics", field));
    assert_eq!(
        fields,
        ["error error", "npl::formula::unknown_name npl::formula::division_by_zero", "4 5"]
    );
    let label = &run.json()["diagnostics"][0]["labels"][0];
    assert_eq!((&label["column"], &label["end_column"]), (&11.into(), &15.into()));
    assert_eq!(npl("check examples/water.npl --format json").expect(0).json()["valid"], true);
}
