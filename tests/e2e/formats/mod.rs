//! Other solvers' files, as their writers really write them, and what npl writes for them.

mod dialects;
mod lp;
mod portable;

use crate::harness::{Run, on};

/// Solves a text, and gives its optimum with the codes of its warnings.
fn optimum(text: &str) -> (String, Vec<String>) {
    described(&on(text, "solve - --format json").expect(0))
}

fn described(run: &Run) -> (String, Vec<String>) {
    (run.json()["objective"].to_string(), run.codes().into_iter().map(str::to_owned).collect())
}
