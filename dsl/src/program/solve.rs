//! One optimum, with a sensitivity report.

use npl_core::Limit;
use npl_core::program::{Leeway, Side, Status as Verdict, VariableId};

use super::curve::points;
use super::lower::{Fixed, unscaled};
use super::pose::{Posed, Purpose};
use super::region::Neighbourhood;
use super::session::{Halt, OVERFLOW, Session, with_session};
use super::vertex::Vertex;
use super::{Parameter, Program};
use crate::answer::{Outcome, Status};
use crate::diagnostic::Diagnostic;
use crate::exact::Exact;
use crate::model::Model;
use crate::query::{At, Query, Watcher};

/// How solving went, and the plan if there is one.
#[derive(Debug)]
pub struct Solution {
    /// How solving went.
    pub outcome: Outcome,
    /// The optimum.
    pub plan: Option<Plan>,
}

/// An optimum.
#[derive(Debug)]
pub struct Plan {
    /// Whether more is better.
    pub maximize: bool,
    /// Each parameter's name and value.
    pub at: Vec<(String, Exact)>,
    /// The value of the objective.
    pub objective: Exact,
    /// In the model's order.
    pub variables: Vec<Line>,
    /// In the model's order.
    pub constraints: Vec<Line>,
    /// How the optimum moves with the parameters, if there are any.
    pub neighbourhood: Option<Neighbourhood>,
}

/// A line of a sensitivity report.
#[derive(Debug)]
pub struct Line {
    /// The variable or the rule.
    pub name: String,
    /// A variable's value, or a rule's left-hand side.
    pub value: Exact,
    /// A variable's reduced cost, or a rule's shadow price.
    pub price: Exact,
    /// A variable's coefficient in the objective; the bound of a rule that holds it, or else the nearest.
    pub given: Option<Exact>,
    /// How far that can fall, and how far rise, while the plan stays optimal or
    /// the prices stay valid. `None` is without end. Always rounded.
    pub leeway: [Option<Exact>; 2],
}

/// The optimum at the query's parameters, of a model of any kind.
pub fn solve(model: &Model, query: &Query, watcher: Watcher<'_>) -> Result<Solution, Diagnostic> {
    let posed = Posed::new(model, query, Purpose::Plan)?;
    let found = locate(&posed, watcher).and_then(|located| match located {
        Ok((at, exact)) => solve_at(&posed.program, &at, exact, watcher),
        Err(outcome) => Ok((outcome, None)),
    });
    let (outcome, plan) =
        found.unwrap_or_else(|halt| (halt.outcome("no plan is proven yet"), None));
    Ok(Solution { outcome: posed.complete(outcome), plan })
}

/// Each parameter's value, and whether all are exact. `min` and `max` are the ends of its curve.
fn locate(
    posed: &Posed<'_>,
    watcher: Watcher<'_>,
) -> Result<Result<(Vec<Exact>, bool), Outcome>, Halt> {
    let usual = |(parameter, at): (&Parameter, &Option<At>)| match at {
        Some(At::Value(value)) => value.clone(),
        Some(At::Max) => parameter.to.clone().unwrap_or_else(|| parameter.start()),
        _ => parameter.start(),
    };
    let (mut values, mut exact): (Vec<_>, _) =
        (posed.program.parameters.iter().zip(&posed.at).map(usual).collect(), true);
    for (index, end) in
        posed.at.iter().enumerate().filter(|(_, at)| matches!(at, Some(At::Min | At::Max)))
    {
        let mut along = posed.program.clone().into_owned();
        (0..values.len())
            .rev()
            .filter(|&other| other != index)
            .for_each(|other| along.fix(other, &values[other]));
        let (points, outcome) = points(&along, watcher)?;
        let (Some(first), Some(last)) = (points.first(), points.last()) else {
            return Ok(Err(outcome));
        };
        let (point, ray, word) = match end {
            Some(At::Min) => (first, &first.slope_before, "least"),
            _ => (last, &last.slope, "greatest"),
        };
        if ray.is_some() && !posed.ends_at_ray {
            let message = format!(
                "there is no {word} {}: the curve goes on without end",
                along.parameters[0].name
            );
            let reason = Diagnostic::error("npl::unbounded::parameter", message)
                .hint("give `--at` a number");
            return Ok(Err(Outcome::failed(Status::Unbounded, reason)));
        }
        (values[index], exact) = (point.at.clone(), exact && outcome.exact);
    }
    Ok(Ok((values, exact)))
}

fn solve_at(
    program: &Program,
    at: &[Exact],
    exact: bool,
    watcher: Watcher<'_>,
) -> Result<(Outcome, Option<Plan>), Halt> {
    let mut program = std::borrow::Cow::Borrowed(program);
    for (index, value) in at.iter().enumerate() {
        let parameter = &mut program.to_mut().parameters[index];
        (parameter.from, parameter.to) = (Some(value.clone()), Some(value.clone()));
    }
    let (mut outcome, mut plan) = with_session(&program, watcher, |session| {
        let (outcome, plan) = match session.solve()? {
            Verdict::Optimal => session
                .plan(at)
                .map(|(plan, exact)| (Outcome { exact, ..Outcome::optimal() }, Some(plan)))?,
            _ => {
                let lead = if at.is_empty() {
                    String::new()
                } else {
                    format!("at {}, ", program.place(at))
                };
                let exact = session.proves_obstacle()?;
                let (status, reason) = session.no_optimum(&lead, at)?;
                (Outcome { exact, ..Outcome::failed(status, reason) }, None)
            }
        };
        Ok((Outcome { steps: session.solver.pivots(), ..outcome }, plan))
    })?;
    outcome.exact &= exact;
    if let Some(neighbourhood) = plan.as_mut().and_then(|plan| plan.neighbourhood.as_mut()) {
        neighbourhood.drop_redundant(watcher)?;
    }
    Ok((outcome, plan))
}

impl<'p> Session<'_, 'p> {
    /// The present basis in exact numbers, if that is cheap and proves it optimal where the parameters are `at`.
    pub(super) fn proven_vertex(&mut self, at: &[Exact]) -> Result<Option<Vertex<'p>>, Halt> {
        let is_optimal =
            |vertex: &Vertex<'_>| vertex.margins().all(|(_, margin)| !margin.at(at).is_negative());
        Ok(self.vertex()?.filter(is_optimal))
    }

    /// The plan, and whether it is exact.
    fn plan(&mut self, at: &[Exact]) -> Result<(Plan, bool), Halt> {
        let program = self.program;
        let condition_c = (!at.is_empty()).then(|| self.condition_c()).transpose()?;
        let vertex = self.proven_vertex(at)?;
        let (numbers, objective) = match &vertex {
            Some(vertex) => {
                let numbers = vertex.plan(at);
                let terms = program
                    .variables
                    .iter()
                    .zip(&numbers)
                    .map(|(variable, [value, _])| variable.cost.at(at) * value);
                let objective = terms.sum();
                (numbers, objective)
            }
            None => {
                self.check()?;
                (self.rounded_plan(at)?, self.objective()?)
            }
        };
        let mut variables = Vec::with_capacity(numbers.len());
        for (index, [value, price]) in numbers.into_iter().enumerate() {
            let (given, leeway) = self.sensitivity(index, at)?;
            variables.push(Line {
                name: program.item(index).name.clone(),
                value,
                price,
                given,
                leeway,
            });
        }
        let plan = Plan {
            maximize: program.maximize,
            at: program
                .parameters
                .iter()
                .map(|parameter| parameter.name.clone())
                .zip(at.iter().cloned())
                .collect(),
            objective: objective + program.constant.at(at),
            constraints: variables.split_off(program.variables.len()),
            variables,
            neighbourhood: condition_c
                .map(|holds| Neighbourhood::of(self, vertex.as_ref(), at, holds))
                .transpose()?,
        };
        Ok((plan, vertex.is_some()))
    }

    /// [`Line::given`] and [`Line::leeway`].
    fn sensitivity(
        &mut self,
        index: usize,
        at: &[Exact],
    ) -> Result<(Option<Exact>, [Option<Exact>; 2]), Halt> {
        /// Items between two questions to the watcher.
        const BATCH: usize = 64;
        if index % BATCH == BATCH - 1 {
            self.proceed()?;
        }
        let (program, scales) = (self.program, &self.lowered.scales);
        let read = |Leeway { down, up }: Leeway<Fixed>, exponent| {
            [down, up].map(|limit| match limit {
                Limit::Finite(reach) => Some(unscaled(reach, exponent)),
                Limit::Unlimited => None,
            })
        };
        if let Some(variable) = program.variables.get(index) {
            let leeway = self.solver.cost_leeway(VariableId(index as u32)).ok_or(OVERFLOW)?;
            return Ok((Some(variable.cost.at(at)), read(leeway, scales.price(index))));
        }
        let item = program.item(index);
        if [Side::Lower, Side::Upper].iter().all(|&side| item.bound(side).is_none()) {
            return Ok((None, [None, None]));
        }
        let (side, leeway) = self.solver.bound_leeway(program.id(index)).ok_or(OVERFLOW)?;
        Ok((item.bound(side).map(|bound| bound.at(at)), read(leeway, scales.value(index))))
    }
}
