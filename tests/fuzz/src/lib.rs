//! What every fuzz target does with its input: read it, solve it, and prove the answer.

use std::path::Path;

use npl_dsl::internal::{Body, Query};
use npl_dsl::verify::certify;
use npl_dsl::{Diagnostic, Model, Options, Severity, Sources, Status, program, read_from};

/// Questions to the watcher before the work is stopped, which keeps each run short.
const PATIENCE: u32 = 300;
/// A header can claim millions of nodes in a few bytes. Such a model is sound, and only slow.
const LARGEST: usize = 5000;

fn watcher() -> impl FnMut(Option<f64>) -> bool {
    let mut asked = 0;
    move |_| {
        asked += 1;
        asked < PATIENCE
    }
}

/// Panics unless the input is refused with an error, or solved to an answer that can be proven.
pub fn exercise(name: &str, bytes: &[u8]) {
    let reading = read_from(name, bytes, &Options::default());
    let refused = reading.diagnostics.iter().any(|found| found.severity == Severity::Error);
    assert_eq!(reading.model.is_none(), refused);
    locate(&reading.diagnostics, &reading.sources);
    if let Some(model) =
        reading.model.filter(|model| model.counts().iter().all(|&(_, count)| count <= LARGEST))
    {
        locate(&solve(&model), &reading.sources);
        prove_curve(&model);
    }
}

fn locate(diagnostics: &[Diagnostic], sources: &Sources) {
    for label in diagnostics.iter().flat_map(|found| &found.labels) {
        let (file, range) = sources.locate(label.span).expect("a label is in a file");
        assert!(file.text().get(range).is_some());
    }
}

/// What solving had to say.
fn solve(model: &Model) -> Vec<Diagnostic> {
    let (query, watcher) = (&Query::default(), &mut watcher());
    let outcome = match model.body() {
        Body::Network(network) => network.solve(query, watcher).map(|found| found.outcome),
        Body::Transport(table) => table.network().solve(query, watcher).map(|found| found.outcome),
        Body::Project(project) => project.solve(query, watcher).map(|found| found.outcome),
        Body::Program(_) if program::has_map(model, query) => {
            program::map(model, query, watcher).map(|map| map.outcome)
        }
        Body::Program(_) => program::solve(model, query, watcher).map(|found| found.outcome),
    };
    outcome.map_or_else(
        |refusal| vec![refusal],
        |outcome| outcome.notes.into_iter().chain(outcome.reason).collect(),
    )
}

fn prove_curve(model: &Model) {
    let (query, mut points) = (Query::default(), Vec::new());
    let outcome = model.stream_curve(&query, &mut watcher(), &mut |point| {
        points.push(point);
        true
    });
    if outcome.is_ok_and(|outcome| outcome.status == Status::Optimal && outcome.exact)
        && let Err(flaw) = certify(model, &query, &points, true, &mut watcher())
    {
        assert!(flaw.code.starts_with("npl::stopped"), "{flaw}");
    }
}

/// Panics unless aligning keeps a model's meaning, and aligning again changes nothing.
pub fn align(bytes: &[u8]) {
    let align =
        |mut bytes: &[u8]| npl_dsl::internal::align(Path::new("input.npl"), Some(&mut bytes)).bytes;
    let Some(aligned) = align(bytes) else { return };
    assert_eq!(align(&aligned).as_ref(), Some(&aligned));
    let counts = |bytes: &[u8]| {
        read_from("input.npl", bytes, &Options::default()).model.map(|model| model.counts())
    };
    assert_eq!(counts(bytes), counts(&aligned));
}
