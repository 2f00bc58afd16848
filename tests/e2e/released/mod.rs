//! What release 0.1.0 wrote still opens, verifies and compiles, and all that it offered is still there.
//!
//! tests/released/0.1.0 holds its models, and what it made of them by the commands in runs.txt.
//! Nothing in that folder is ever edited.

mod exports;
mod results;

use std::fs;
use std::path::PathBuf;

use npl_dsl::DiagnosticCode;

use crate::harness::{Run, command, root};

fn path(name: &str) -> PathBuf {
    root().join("tests/released/0.1.0").join(name)
}

fn stored(name: &str) -> String {
    fs::read_to_string(path(name)).unwrap()
}

/// Runs a command line in the release's folder.
fn npl(line: &str) -> Run {
    command().current_dir(path("")).args(line.split_whitespace()).output().unwrap().into()
}

/// Each stored file with one of these endings, and the command line that wrote it.
fn runs(endings: &[&str]) -> Vec<(String, String)> {
    let all = stored("runs.txt");
    let runs = all.lines().filter_map(|line| line.split_once(' '));
    let runs = runs.filter(|(file, _)| endings.iter().any(|ending| file.ends_with(ending)));
    let runs: Vec<_> = runs.map(|(file, line)| (file.to_owned(), line.to_owned())).collect();
    assert!(!runs.is_empty());
    runs
}

#[test]
fn every_flag_is_still_there() {
    for line in stored("flags.txt").lines() {
        let (command, flags) = line.split_once(' ').unwrap();
        let help = npl(&format!("{command} --help")).expect(0).out;
        let heads = help.lines().filter(|line| line.trim_start().starts_with('-'));
        let offered: Vec<_> = heads.flat_map(|line| line.split([' ', ','])).collect();
        for flag in flags.split(' ') {
            assert!(offered.contains(&flag), "{command} has lost {flag}");
        }
    }
}

#[test]
fn every_diagnostic_code_is_still_there() {
    for code in stored("codes.txt").lines() {
        assert!(DiagnosticCode::ALL.iter().any(|known| known.as_str() == code), "{code} is gone");
    }
}
