//! The regions of a program with two parameters (§5).
//!
//! A piece of the box that is not yet covered is solved at a point inside. The
//! basis found there covers part of the piece, or proves that part has no
//! optimum; the rest is cut into convex pieces, to be treated alike. All cuts
//! are exact, so the parts neither overlap nor leave gaps.

use std::collections::BTreeMap;

use super::polygon::Polygon;
use super::session::{Exactness, Session};
use super::simplex::{Attempt, Interrupt, Number};
use crate::base::{Control, Diagnostic, Exact, text, usage};
use crate::model::program::{Program, in_formula, spoken, written_sum};
use crate::model::{Body, Model};
use crate::solve::translate::{Posed, Purpose};
use crate::solve::{Outcome, Query, Watcher};

/// Points tried in one piece. Only one on a border can fail.
const ATTEMPTS: usize = 12;

/// The optimum over a box of two parameters.
#[derive(Debug)]
#[non_exhaustive]
pub struct Map {
    parameters: [String; 2],
    ranges: [[Exact; 2]; 2],
    /// They cover all of the box that has an optimum, and meet only at their borders.
    pub regions: Vec<Region>,
    /// How solving went.
    pub outcome: Outcome,
}

/// A convex part of the box, over which the optimum has one formula.
#[derive(Debug)]
#[non_exhaustive]
pub struct Region {
    /// Anticlockwise.
    pub corners: Vec<[Exact; 2]>,
    /// With parameters `a` and `b`, the coefficients of 1, `a`, `b` and `a*b`.
    objective: [Exact; 4],
    /// The optimum as a formula in the model's names.
    pub formula: String,
}

impl Map {
    /// The names of the parameters.
    #[must_use]
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The least and the greatest value of the parameter at this position, if it has both.
    #[must_use]
    pub fn range(&self, parameter: usize) -> Option<&[Exact; 2]> {
        self.ranges.get(parameter)
    }
}

impl Region {
    /// The constant of the optimum's formula.
    #[must_use]
    pub fn constant(&self) -> &Exact {
        &self.objective[0]
    }

    /// Its coefficient of each parameter.
    #[must_use]
    pub fn gradient(&self) -> &[Exact] {
        &self.objective[1..3]
    }

    /// Its coefficient of the product of the parameters at these positions. That is zero unless
    /// one moves costs and the other bounds.
    #[must_use]
    pub fn product(&self, first: usize, second: usize) -> Exact {
        if first + second == 1 { self.objective[3].clone() } else { Exact::ZERO }
    }

    /// The optimum at a point of the region. A coordinate that is left out counts as zero.
    #[must_use]
    pub fn objective_at(&self, point: &[Exact]) -> Exact {
        let [a, b] = [0, 1].map(|axis| point.get(axis).cloned().unwrap_or_default());
        let [constant, per_a, per_b, product] = &self.objective;
        constant + per_a * &a + (per_b + product * &a) * b
    }
}

/// Whether the query's curve has two parameters.
pub(crate) fn has_map(model: &Model, query: &Query) -> bool {
    matches!(&model.body, Body::Program(program) if program.parameters.len() > 1)
        && Posed::new(model, query, Purpose::Curve)
            .is_ok_and(|posed| posed.program.parameters.len() == 2)
}

/// All the regions, where [`has_map`] says so.
pub(crate) fn map(model: &Model, query: &Query, watcher: Watcher<'_>) -> Result<Map, Diagnostic> {
    let posed = Posed::new(model, query, Purpose::Curve)?;
    let [first, second] = &posed.program.parameters[..] else {
        return Err(
            usage("a map takes two parameters").hint(text!["fix the others with ", Control::At])
        );
    };
    let [across, up] = [first, second].map(|parameter| {
        let ends = parameter.from.clone().zip(parameter.to.clone()).filter(|(from, to)| from < to);
        ends.map(<[Exact; 2]>::from).ok_or_else(|| {
            let hint = text![
                format!(
                    "declare it like `parameter {} from 0 to 10`, or fix it with ",
                    parameter.name
                ),
                Control::At
            ];
            usage(format!("a map needs a range for `{}`", parameter.name)).hint(hint)
        })
    });
    let ranges = [across?, up?];
    let corners = [[0, 0], [1, 0], [1, 1], [0, 1]]
        .map(|ends| [0, 1].map(|axis| ranges[axis][ends[axis]].clone()));
    let whole = Polygon(corners.into());
    let mut cover = Cover {
        area: whole.twice_area(),
        left: whole.twice_area(),
        open: vec![whole],
        parts: BTreeMap::new(),
        failure: None,
    };
    let outcome = cover.complete(&mut Session::new(&posed.program, Exactness::Always, watcher));
    let outcome = outcome
        .unwrap_or_else(|halt| halt.outcome("the regions given are proven, and may reach further"));
    Ok(Map {
        parameters: [first, second].map(|parameter| parameter.name.clone()),
        ranges,
        regions: regions(cover.parts, &posed.program),
        outcome: posed.complete(outcome),
    })
}

struct Cover {
    /// The pieces not yet covered, twice their area, and twice the box's.
    open: Vec<Polygon>,
    left: Exact,
    area: Exact,
    /// The parts covered, by their objective.
    parts: BTreeMap<[Exact; 4], Vec<Polygon>>,
    /// Why the first part without an optimum has none.
    failure: Option<Outcome>,
}

impl Cover {
    fn complete(&mut self, session: &mut Session<'_, '_>) -> Attempt<Outcome> {
        while let Some(piece) = self.open.last().cloned() {
            session.meter.done =
                self.left.checked_div(&self.area).map(|share| 1.0 - share.to_f64());
            let mut attempts = (0..ATTEMPTS)
                .filter_map(|attempt| self.probe(session, &piece, attempt).transpose());
            let rest = attempts.next().ok_or(Interrupt::Undecided)??;
            self.left -=
                &(piece.twice_area() - rest.iter().map(Polygon::twice_area).sum::<Exact>());
            self.open.pop();
            self.open.extend(rest);
        }
        let mut outcome = Outcome::optimal();
        match self.failure.take() {
            Some(failure) if self.parts.is_empty() => outcome = failure,
            failure => outcome
                .notes
                .extend(failure.and_then(|failure| failure.reason).map(Diagnostic::into_warning)),
        }
        Ok(Outcome { steps: session.meter.pivots, ..outcome })
    }

    /// Solves at a point of the piece, and gives what is still open of it, unless that is all of it.
    fn probe(
        &mut self,
        session: &mut Session<'_, '_>,
        piece: &Polygon,
        attempt: usize,
    ) -> Attempt<Option<Vec<Polygon>>> {
        let point = piece.inside(attempt);
        let certificate = session.solve(&point)?;
        let margins = match &certificate {
            Some(certificate) => vec![certificate.margin.negated()],
            None => {
                let formulas = session.exact.formulas(&mut session.meter)?;
                formulas.margins.into_iter().map(|(_, margin)| margin).collect()
            }
        };
        let (mut covered, mut rest) = (piece.clone(), Vec::new());
        for margin in &margins {
            let [Some(within), beyond] = covered.cut(margin) else {
                return Ok(None);
            };
            covered = within;
            rest.extend(beyond);
        }
        match certificate {
            None => self.parts.entry(objective(session)?).or_default().push(covered),
            Some(certificate) if self.failure.is_none() => {
                let program = session.program;
                let lead = format!(
                    "outside the regions there is no optimum: at {}, ",
                    program.place(&point)
                );
                let (status, reason) = certificate.explain(program, &lead, &point);
                self.failure = Some(Outcome::failed(status, reason));
            }
            Some(_) => {}
        }
        Ok(Some(rest))
    }
}

/// [`Region::objective`] for the basis in hand.
fn objective(Session { exact, meter, program, .. }: &mut Session<'_, '_>) -> Attempt<[Exact; 4]> {
    let origin = exact.layer(|number| number.constant.clone(), meter)?;
    let a = exact.layer(|number| number.rate(0), meter)?;
    let b = exact.layer(|number| number.rate(1), meter)?;
    let coefficients = [
        origin.cost_of(&origin, meter)? + &origin.constant,
        origin.cost_of(&a, meter)? + a.cost_of(&origin, meter)? + &a.constant,
        origin.cost_of(&b, meter)? + b.cost_of(&origin, meter)? + &b.constant,
        a.cost_of(&b, meter)? + b.cost_of(&a, meter)?,
    ];
    Ok(coefficients.map(|coefficient| coefficient.negated_if(program.maximize)))
}

/// Joins the parts that share an objective. They are convex together, unless
/// one parameter moves costs and the other bounds; then they may stay apart.
fn regions(parts: BTreeMap<[Exact; 4], Vec<Polygon>>, program: &Program) -> Vec<Region> {
    let [a, b] = [0, 1].map(|axis| in_formula(&program.parameters[axis].name));
    let names = [String::new(), a.clone(), b.clone(), format!("{a}*{b}")];
    let mut regions = Vec::new();
    for (objective, mut polygons) in parts {
        let whole =
            Polygon::around(polygons.iter().flat_map(|polygon| polygon.0.clone()).collect());
        if whole.twice_area() == polygons.iter().map(Polygon::twice_area).sum() {
            polygons = vec![whole];
        }
        let terms = objective
            .clone()
            .into_iter()
            .zip(names.clone())
            .filter(|(coefficient, _)| !coefficient.is_zero());
        let formula = written_sum(terms, spoken);
        let region = |polygon: Polygon| Region {
            corners: Polygon::around(polygon.0).0,
            objective: objective.clone(),
            formula: formula.clone(),
        };
        regions.extend(polygons.into_iter().map(region));
    }
    regions.sort_by(|a, b| a.corners.cmp(&b.corners));
    regions
}
