//! Proves or refutes results, by exact arithmetic on the model as written.
//!
//! No check here shares code with a solver. A saved plan brings its own prices, so no solver runs
//! at all. A curve brings none, so a solver is asked for plans along it, which are then checked
//! like anyone else's: a fault in the solver can make a proof fail, and cannot make one succeed.

mod curve;
mod flows;
mod judge;
mod network;
mod program;
mod program_ends;
mod project;
mod saved;
mod times;

pub use saved::Saved;

use self::judge::{Judge, Refutation, refuted, require};
use crate::base::{Diagnostic, Exact};
use crate::model::{Body, Model};
use crate::solve::{Point, Query, Watcher};

/// The relative tolerance, as a power of ten, for a result that says it is rounded.
const ROUNDED: i32 = -8;
/// The same for an exact result with fractions too long to recover from their decimals.
const CUT_SHORT: i32 = -18;

const NOT_SHORT: &str = "the result is said to be infeasible, but its plan does what was asked";

/// What was shown to be true.
#[derive(Clone, Debug)]
pub struct Proof {
    /// One sentence for each thing proven.
    pub findings: Vec<String>,
    /// The relative tolerance of each comparison; `None` if all were exact.
    pub tolerance: Option<Exact>,
}

type Findings = Result<Vec<String>, Refutation>;

/// Tries for an exact proof, and then, if `excuse` gives cause, for one within a tolerance.
fn prove(
    excuse: impl Fn() -> Option<i32>,
    mut attempt: impl FnMut(&Judge) -> Findings,
) -> Result<Proof, Diagnostic> {
    let strict = Judge::default();
    let refutation = match attempt(&strict) {
        Ok(findings) => {
            return Ok(Proof { findings, tolerance: None });
        }
        Err(refutation) => *refutation,
    };
    let power = strict.met_rounding.get().then_some(ROUNDED).or_else(excuse);
    let tolerance = power.and_then(|power| Exact::from(10).pow(power)).ok_or(refutation)?;
    let findings = attempt(&Judge { tolerance: tolerance.clone(), ..strict })
        .map_err(|refutation| *refutation)?;
    Ok(Proof { findings, tolerance: Some(tolerance) })
}

/// Proves that a saved plan or curve is the answer to the query.
///
/// # Errors
/// The first thing found wrong with it, or why it cannot be read.
pub fn verify(
    model: &Model,
    saved: &Saved,
    query: &Query,
    watcher: Watcher<'_>,
) -> Result<Proof, Diagnostic> {
    let result = &saved.top();
    let excuse = || {
        result
            .is_false("exact")
            .then_some(ROUNDED)
            .or(saved.has_long_numbers.get().then_some(CUT_SHORT))
    };
    prove(excuse, |judge| {
        let kind = result.text("kind")?;
        if kind != model.kind().keyword() {
            return Err(refuted(
                format!("the result is of a {kind}, and the model is a {}", model.kind()),
                None,
            ));
        }
        let status = result.text("status")?;
        if result.has("points") {
            let points = curve::saved_points(result)?;
            require(matches!(&*status, "optimal" | "stopped") || points.is_empty(), || {
                format!("the result is said to be {status}, but has a curve")
            })?;
            return curve::prove(model, query, &points, status != "stopped", judge, watcher);
        }
        if !result.has("objective") && !matches!(model.body, Body::Program(_)) {
            return Err(saved::malformed(
                "the result holds no plan and no curve, so there is nothing to prove",
            ));
        }
        let optimal = status == "optimal";
        require(optimal || status == "infeasible" || !result.has("objective"), || {
            format!("the result is said to be {status}, but has a plan")
        })?;
        match &model.body {
            Body::Network(network) if !result.has("variables") => {
                network::prove_plan(network, result, query, optimal, judge)
            }
            Body::Transport(table) if !result.has("variables") => {
                network::prove_plan(&table.network, result, query, optimal, judge)
            }
            Body::Project(project) if !result.has("variables") => {
                project::prove_plan(project, result, query, optimal, judge)
            }
            _ => program::prove_plan(model, result, query, judge),
        }
    })
}

/// Proves each segment and both ends of the query's curve. `exact` is what its outcome said.
///
/// # Errors
/// The first thing that could not be proven.
pub fn certify(
    model: &Model,
    query: &Query,
    points: &[Point],
    exact: bool,
    watcher: Watcher<'_>,
) -> Result<Proof, Diagnostic> {
    prove(
        || (!exact).then_some(ROUNDED),
        |judge| curve::prove(model, query, points, true, judge, watcher),
    )
}
