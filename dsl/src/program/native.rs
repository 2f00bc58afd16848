//! The answer to `solve` by way of the general program, in the form of the model's own kind.

use super::curve::{curve, keeping};
use super::solve::{Plan, Solution, solve};
use crate::answer::{Outcome, Point, Status};
use crate::diagnostic::Diagnostic;
use crate::exact::Exact;
use crate::model::{Body, Model};
use crate::network::{self, Network, Stretch};
use crate::project::{self, Project};
use crate::query::{At, Query, Watcher};

/// One plan.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each run")]
pub enum Answer<'m> {
    /// Of a program.
    Program(Solution),
    /// Of a network or a transport table.
    Network(network::Solution<'m>),
    /// Of a project.
    Project(project::Solution<'m>),
}

/// The optimum that the query asks for.
///
/// # Errors
/// If the query does not suit the model.
pub fn answer<'m>(
    model: &'m Model,
    query: &Query,
    watcher: Watcher<'_>,
) -> Result<Answer<'m>, Diagnostic> {
    let Solution { outcome, plan } = solve(model, query, watcher)?;
    let mut native = Native { model, query, watcher, outcome };
    Ok(match &model.body {
        Body::Program(_) => Answer::Program(Solution { outcome: native.outcome, plan }),
        Body::Network(network) => native.network(network, plan)?,
        Body::Transport(table) => native.network(&table.network, plan)?,
        Body::Project(project) => {
            let schedule = plan.map(|plan| native.schedule(project, &plan)).transpose()?.flatten();
            Answer::Project(project::Solution { outcome: native.outcome, schedule })
        }
    })
}

struct Native<'m, 'q, 'w> {
    model: &'m Model,
    query: &'q Query,
    watcher: Watcher<'w>,
    outcome: Outcome,
}

impl<'m> Native<'m, '_, '_> {
    /// Takes in how a further part of the work went, and says whether it went well.
    fn absorb(&mut self, part: Outcome) -> bool {
        self.outcome.exact &= part.exact;
        self.outcome.steps += part.steps;
        (self.outcome.status, self.outcome.reason) = (part.status, part.reason);
        part.status == Status::Optimal
    }

    /// The model's own curve, unless the work was stopped.
    fn curve(&mut self) -> Result<Option<Vec<Point>>, Diagnostic> {
        let (query, mut points) =
            (Query { method: self.query.method, ..Query::default() }, Vec::new());
        let outcome = curve(self.model, &query, self.watcher, &mut keeping(&mut points))?;
        Ok(self.absorb(outcome).then_some(points))
    }

    fn network(
        mut self,
        network: &'m Network,
        optimum: Option<Plan>,
    ) -> Result<Answer<'m>, Diagnostic> {
        let mut plan = None;
        if let Some(optimum) = optimum
            && let Some(points) = self.curve()?
        {
            let flow =
                optimum.variables.last().map(|total| total.value.clone()).unwrap_or_default();
            plan = Some(network::Plan::from_program(
                network,
                optimum,
                stretches(&points, &flow, Exact::clone),
            ));
        }
        Ok(Answer::Network(network::Solution { outcome: self.outcome, plan }))
    }

    /// Prices that prove one optimum prove them all, so the durations may come from another that ends sooner.
    fn schedule(
        &mut self,
        project: &'m Project,
        optimum: &Plan,
    ) -> Result<Option<project::Schedule<'m>>, Diagnostic> {
        let Some(points) = self.curve()? else {
            return Ok(None);
        };
        let asked = optimum
            .at
            .first()
            .zip(points.last())
            .map(|((_, asked), normal)| asked.min(&normal.at).clone());
        let end = asked.or_else(|| project.best_duration(&points)).unwrap_or_default();
        let query = Query {
            at: vec![("duration".to_owned(), At::Value(end.clone()))],
            ..self.query.clone()
        };
        let Solution { outcome, plan } = solve(self.model, &query, self.watcher)?;
        self.absorb(outcome);
        Ok(plan.map(|timed| project::Schedule {
            is_best: self.query.at.is_empty() && project.axes().has_total,
            ..project.schedule_from(&timed, &end, optimum, stretches(&points, &end, Exact::abs))
        }))
    }
}

/// The segments below and above a place on a curve. `price` makes a price of a slope.
fn stretches(curve: &[Point], at: &Exact, price: fn(&Exact) -> Exact) -> [Option<Stretch>; 2] {
    let (before, up_to) = (
        curve.partition_point(|point| point.at < *at),
        curve.partition_point(|point| point.at <= *at),
    );
    let stretch = |start: usize, until: usize| {
        let price = price(curve.get(start)?.slope.as_ref()?);
        Some(Stretch { price, until: curve.get(until).map(|point| point.at.clone()) })
    };
    [
        before.checked_sub(1).and_then(|start| stretch(start, start)),
        up_to.checked_sub(1).and_then(|start| stretch(start, up_to)),
    ]
}
