//! What every fuzz target does with its input: read it, solve it, and prove the answer.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering};

use npl_dsl::{
    Diagnostic, Family, Model, Options, Query, Severity, Sources, Status, align_from, read_from,
};

/// Calls of the observer before the work is stopped, which keeps each run short.
const PATIENCE: u32 = 300;
/// A header can claim millions of nodes in a few bytes. Such a model is sound, and only slow.
const LARGEST: usize = 5000;

fn impatient() -> Query {
    let asked = AtomicU32::new(0);
    Query::new().observe(move |_| match asked.fetch_add(1, Ordering::Relaxed) {
        PATIENCE.. => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    })
}

/// Panics unless the input is refused with an error, or solved to an answer that can be proven.
pub fn exercise(name: &str, bytes: &[u8]) {
    let reading = read_from(name, bytes, &Options::default());
    let refused = reading.diagnostics.iter().any(|found| found.severity == Severity::Error);
    assert_eq!(reading.model.is_none(), refused);
    locate(&reading.diagnostics, &reading.sources);
    if let Some(model) =
        reading.model.filter(|model| model.counts().iter().all(|count| count.number <= LARGEST))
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
    let outcome = if model.has_map(&Query::new()) {
        model.map(&impatient()).map(|map| map.outcome)
    } else {
        model.solve(&impatient()).map(|solution| solution.outcome)
    };
    outcome.map_or_else(
        |refusal| vec![refusal],
        |outcome| outcome.notes.into_iter().chain(outcome.reason).collect(),
    )
}

fn prove_curve(model: &Model) {
    if let Ok(curve) = model.curve_with(&impatient())
        && curve.outcome.status == Status::Optimal
        && curve.outcome.exact
        && let Err(flaw) = model.verify_curve(&impatient(), &curve.points, &curve.outcome)
    {
        assert_eq!(flaw.typed_code().family(), Family::Stopped, "{flaw}");
    }
}

/// Panics unless aligning keeps a model's meaning, and aligning again changes nothing.
pub fn align(bytes: &[u8]) {
    let align = |bytes: &[u8]| align_from("input.npl", bytes).bytes;
    let Some(aligned) = align(bytes) else { return };
    assert_eq!(align(&aligned).as_ref(), Some(&aligned));
    let counts = |bytes: &[u8]| {
        read_from("input.npl", bytes, &Options::default()).model.map(|model| model.counts())
    };
    assert_eq!(counts(bytes), counts(&aligned));
}
