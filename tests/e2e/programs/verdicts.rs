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

#[test]
fn a_parameter_that_is_fixed_may_stand_anywhere() {
    let both_sides = program("parameter t from 0 to 4\nmaximize (1 + t)*x", &["x <= 5 - t"]);
    let squared = program("parameter t from 0 to 4\nmaximize x", &["t*x <= t*t + 14"]);
    for model in [&both_sides, &squared] {
        let run = on(model, "solve - --at t=2 --format json").expect(0);
        assert_eq!((run.place().as_str(), run.codes()), ("(2, 9)", vec!["program::held"]));
        let folder = Folder::with("model.npl", model).and("result.json", &run.out);
        assert!(folder.npl(&["verify", "model.npl", "result.json"]).out.starts_with("Verified"));
    }
    assert_eq!(on(&both_sides, "curve -").expect(1).codes(), ["program::prices_and_limits"]);
    let two = program("parameter t\nparameter u from 0 to 4\nmaximize x", &["t*x <= u"]);
    assert_eq!(on(&two, "curve - --at t=2 --format json").expect(0).points(), "(0, 0) (4, 2)");
}

#[test]
fn what_depends_on_no_variable_is_warned_of() {
    let codes =
        |objective, rule| on(&program(objective, &[rule]), "check -").expect(0).codes().join(" ");
    assert_eq!(codes("minimize 0", "x <= 1"), "");
    assert_eq!(codes("minimize 70", "x <= 1"), "program::no_variable");
    assert_eq!(codes("minimize x", "3 <= 40"), "program::no_variable");
}
