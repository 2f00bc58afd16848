//! Files as they are really saved: CSV, workbooks, PSPLIB and planning programs' exports.

mod books;
mod cases;
mod delimited;
mod from_model;
mod headers;
mod layouts;
mod limits;
mod misreadings;
mod mixes;
mod plans;
mod public;
mod remedies;
mod spellings;
mod transport;
mod workbooks;

use crate::folder::Folder;
use crate::harness::Run;

const KITCHEN: &str = include_str!("../../../examples/kitchen.csv");
/// Cutting a day costs 300 at first (Strip out), then 400 (Plumbing), 600 twice (Fit units), and 400 + 250 (Plumbing and Wiring).
const KITCHEN_CURVE: &str = "(13, 13950.5) (14, 13300.5) (16, 12100.5) (17, 11700.5) (18, 11400.5)";

/// Runs `npl curve` on a file with this name and content.
fn curve(name: &str, content: impl AsRef<[u8]>, options: &[&str]) -> Run {
    Folder::with(name, content).npl(&[&["curve", name, "--format", "json"], options].concat())
}

/// Checks that a run is refused with this exit code, and says all of these things.
#[track_caller]
fn refused(run: Run, code: i32, sayings: &[&str]) {
    let run = run.expect(code);
    for saying in sayings {
        assert!(run.err.contains(saying), "no {saying:?} in\n{}", run.err);
    }
}
