//! Proves or refutes answers, by exact arithmetic on the model as written.
//! It takes answers as data, and shares no translation and no check with `solve`.
//!
//! A plan brings its own prices, so no solver runs at all. A curve, or a verdict without a plan,
//! brings none, so a solver is asked for plans, which are then checked like anyone else's: a fault
//! in the solver can make a proof fail, and cannot make one succeed.

mod checker;
mod claim;
mod cone;
mod curve;
mod flow_claim;
mod flows;
mod map;
mod map_statement;
mod network;
mod no_optimum;
mod parametric;
mod program;
mod project;
mod saved;
mod statement;
mod times;
mod varied;

pub use saved::Saved;

use self::checker::{Checker, Refutation, refuted, require};
use self::claim::Claim;
use crate::base::{Diagnostic, Exact};
use crate::model::Model;
use crate::solve::program::Region;
use crate::solve::{Outcome, Plan, Point, Query, Solution, Status, Watcher};

/// The relative tolerance, as a power of ten, for a result that says it is rounded.
const ROUNDED: i32 = -8;
/// The same for an exact result with fractions too long to recover from their decimals.
const CUT_SHORT: i32 = -18;

const NOT_SHORT: &str = "the result is said to be infeasible, but its plan does what was asked";

/// What was shown to be true.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    /// One sentence for each thing proven.
    pub findings: Vec<String>,
    /// The relative tolerance of each comparison; `None` if all were exact.
    pub tolerance: Option<Exact>,
}

type Findings = Result<Vec<String>, Refutation>;

impl Model {
    /// Proves that a solution answers the query: that its plan is optimal, or that there is no optimum.
    ///
    /// # Errors
    /// The first thing found wrong with it, as [`VerifyRefuted`](crate::DiagnosticCode::VerifyRefuted);
    /// or, under another code, why no proof could be tried.
    pub fn verify(
        &self,
        query: &Query,
        solution: &Solution<Plan<'_>>,
    ) -> Result<Proof, Diagnostic> {
        let (outcome, watcher) = (&solution.outcome, &mut query.watcher());
        let claim = solution.plan.as_ref().map(Claim::of);
        prove(
            query.exact,
            || (!outcome.exact).then_some(ROUNDED),
            |checker| self.prove_plan(query, outcome.status, claim.clone(), checker, watcher),
        )
    }

    /// Proves each segment and both ends of the query's curve, or that it has none.
    ///
    /// # Errors
    /// As [`verify`](Self::verify).
    pub fn verify_curve(
        &self,
        query: &Query,
        points: &[Point],
        outcome: &Outcome,
    ) -> Result<Proof, Diagnostic> {
        let watcher = &mut query.watcher();
        prove(
            query.exact,
            || (!outcome.exact).then_some(ROUNDED),
            |checker| self.prove_curve(query, points, outcome.status, checker, watcher),
        )
    }

    /// Proves each region of the query's map, and that they leave out nothing that has an optimum.
    ///
    /// # Errors
    /// As [`verify`](Self::verify).
    pub fn verify_map(
        &self,
        query: &Query,
        regions: &[Region],
        outcome: &Outcome,
    ) -> Result<Proof, Diagnostic> {
        let watcher = &mut query.watcher();
        prove(
            query.exact,
            || None,
            |checker| map::prove(self, query, regions, outcome.status, checker, watcher),
        )
    }

    /// Proves a saved plan, curve or map. What the query leaves open is as the result says that it was
    /// asked. The model must have been read with [`Saved::set`].
    ///
    /// # Errors
    /// As [`verify`](Self::verify).
    pub fn verify_saved(&self, query: &Query, saved: &Saved) -> Result<Proof, Diagnostic> {
        let (query, result) = (&saved.complete(query.clone())?, &saved.top());
        let watcher = &mut query.watcher();
        let excuse = || {
            let rounded = result.is_false("exact").then_some(ROUNDED);
            rounded.or(saved.has_long_numbers.get().then_some(CUT_SHORT))
        };
        prove(query.exact, excuse, |checker| {
            let kind = result.text("kind")?;
            require(kind == self.kind().keyword(), || {
                format!("the result is of a {kind}, and the model is a {}", self.kind())
            })?;
            let status = result.text("status")?;
            let status = [Status::Optimal, Status::Infeasible, Status::Unbounded, Status::Stopped]
                .into_iter()
                .find(|known| known.to_string() == status)
                .ok_or_else(|| refuted(format!("`{status}` is not a status"), None))?;
            if result.has("regions") {
                let regions = map::saved_regions(&self.map_axes(query)?, result)?;
                return map::prove(self, query, &regions, status, checker, watcher);
            }
            if result.has("points") {
                let points = curve::saved_points(result)?;
                return self.prove_curve(query, &points, status, checker, watcher);
            }
            let claim = result.has("objective").then(|| Claim::read(self, result)).transpose()?;
            self.prove_plan(query, status, claim, checker, watcher)
        })
    }

    fn prove_plan(
        &self,
        query: &Query,
        status: Status,
        mut claim: Option<Claim>,
        checker: &Checker,
        watcher: Watcher<'_>,
    ) -> Findings {
        if let (Some(Claim::Network(flows)), true) = (&mut claim, self.has_profits()) {
            flows.negate();
        }
        self.with_signs_told(claim::prove(
            self,
            &*self.in_costs(query)?,
            status,
            claim,
            checker,
            watcher,
        ))
    }

    fn prove_curve(
        &self,
        query: &Query,
        points: &[Point],
        status: Status,
        checker: &Checker,
        watcher: Watcher<'_>,
    ) -> Findings {
        let signed = || points.iter().map(|point| self.signed_point(point.clone())).collect();
        let costs: Option<Vec<_>> = self.has_profits().then(signed);
        let points = costs.as_deref().unwrap_or(points);
        self.with_signs_told(curve::prove(
            self,
            &*self.in_costs(query)?,
            points,
            status,
            checker,
            watcher,
        ))
    }

    fn with_signs_told(&self, findings: Findings) -> Findings {
        const SIGNS: &str = "Profits are counted here as negative costs.";
        match findings {
            _ if !self.has_profits() => findings,
            Ok(findings) => Ok([SIGNS.to_owned()].into_iter().chain(findings).collect()),
            Err(refutation) if refutation.hint.is_none() => Err(refutation.hint(SIGNS).into()),
            Err(refutation) => Err(refutation),
        }
    }
}

/// Tries for an exact proof, and then, if `excuse` gives cause, for one within a tolerance.
fn prove(
    wants_exact: bool,
    excuse: impl Fn() -> Option<i32>,
    mut attempt: impl FnMut(&Checker) -> Findings,
) -> Result<Proof, Diagnostic> {
    let strict = Checker { wants_exact, ..Checker::default() };
    let refutation = match attempt(&strict) {
        Ok(findings) => return Ok(Proof { findings, tolerance: None }),
        Err(refutation) => *refutation,
    };
    let power = strict.met_rounding.get().then_some(ROUNDED).or_else(excuse);
    let tolerance = power.and_then(|power| Exact::from(10).pow(power)).ok_or(refutation)?;
    let findings = attempt(&Checker { tolerance: tolerance.clone(), ..strict })
        .map_err(|refutation| *refutation)?;
    Ok(Proof { findings, tolerance: Some(tolerance) })
}
