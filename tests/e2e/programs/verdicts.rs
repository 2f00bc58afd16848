//! `npl verify` on programs, with an optimum and without.

use super::program;
use crate::folder::Folder;
use crate::harness::{data, on};

/// Whether `verify` accepts the model's own result, with this status put in.
fn accepts(file: &str, model: &str, status: &str) -> bool {
    let mut result = on(model, "solve - --format json").json();
    result["status"] = status.into();
    let folder = Folder::with(file, model).and("result.json", result.to_string());
    folder.npl(&["verify", file, "result.json"]).out.starts_with("Verified")
}

#[test]
fn only_the_true_status_is_verified() {
    let crossed =
        "program\nparameter t from 2\nminimize x\nvariables\n name | min | max\n x | t | 1\n";
    let models = [
        (program("maximize x + y", &["x + 2*y <= 4"]), "optimal"),
        (program("maximize x + y", &["x - y <= 1"]), "unbounded"),
        (program("parameter t from 1\nminimize x - t*y", &["1 <= x <= 2"]), "unbounded"),
        (program("maximize y", &["x >= 3", "2*x = 5"]), "infeasible"),
        (crossed.to_owned(), "infeasible"),
    ];
    for (model, truth) in models {
        for status in ["optimal", "infeasible", "unbounded", "stopped"] {
            assert_eq!(accepts("model.npl", &model, status), status == truth, "{status}: {model}");
        }
    }
}

#[test]
#[ignore = "needs NPL_DATA"]
fn netlib_is_verified() {
    let answers = std::fs::read_to_string(data("netlib/answers.csv")).unwrap();
    for (file, answer) in answers.lines().skip(1).map(|line| line.split_once(',').unwrap()) {
        let text = std::fs::read_to_string(data("netlib").join(file)).unwrap();
        let status = if answer == "infeasible" { answer } else { "optimal" };
        assert!(accepts(file, &text, status), "{file}");
    }
}
