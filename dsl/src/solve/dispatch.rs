//! The questions that a model answers. This is the one place that chooses a solver by kind.

use std::borrow::Cow;
use std::ops::ControlFlow;

use super::engine::{Problem, TooWide};
use super::network::{self, NetworkPlan};
use super::program::{self, Map, MapAxes, ProgramPlan, Region};
use super::project::{self, Schedule};
use super::translate::Mapped;
use super::varied::{self, Varied};
use super::{Axes, Curve, Method, Outcome, Point, Query, Solution, Watcher, Workload};
use super::{by_program, show};
use crate::base::{Control, Diagnostic, Exact, text, usage};
use crate::model::network::Network;
use crate::model::program::Program;
use crate::model::project::Project;
use crate::model::{Body, Model};

/// One plan, of whichever kind the model is.
#[derive(Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "there is one for each solve")]
pub enum Plan<'m> {
    /// The flows of a network or a transport table.
    Network(NetworkPlan<'m>),
    /// The schedule of a project.
    Project(Schedule<'m>),
    /// The optimum of a program.
    Program(ProgramPlan),
}

impl Plan<'_> {
    /// A network's cost, a project's direct cost, or the value of a program's objective.
    #[must_use]
    pub fn objective(&self) -> &Exact {
        match self {
            Self::Network(plan) => &plan.objective,
            Self::Project(schedule) => &schedule.objective,
            Self::Program(plan) => &plan.objective,
        }
    }
}

/// The steps of one of the paper's methods.
#[derive(Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "there is one for each trace")]
pub enum Trace<'a> {
    /// §3 or §6, on a network or a transport table.
    Network(network::trace::Trace<'a>),
    /// §4, on a project.
    Project(project::trace::Trace<'a>),
    /// §1 or §2, on a program or a model translated to one.
    Program(program::Trace),
    /// §5, on a program with several parameters, unless the query leaves just one.
    Multiparametric(program::MultiparametricStep),
}

/// Which solver answers a query.
#[derive(Clone, Copy)]
enum Route<'m> {
    Network(&'m Network),
    Project(&'m Project),
    /// A network or a project against a `let`. What that cannot take goes to the general solver.
    Varied,
    General,
}

/// With more items than this, the general solver is so much slower than the network engine that
/// numbers too wide for the engine are rounded, with a bound on the error.
const MOST_ITEMS_TO_TRANSLATE: usize = 2000;

impl Model {
    /// The whole trade-off: cost against flow or duration, or a program's optimum against its parameter.
    ///
    /// An infeasible or unbounded model is an answer, told in [`Curve::outcome`].
    ///
    /// # Errors
    /// If the numbers are too large to solve, or a program does not have exactly one parameter.
    pub fn curve(&self) -> Result<Curve, Diagnostic> {
        self.curve_with(&Query::new())
    }

    /// The curve that a query asks for, such as the optimum against a varied `let`.
    ///
    /// # Errors
    /// If the query does not suit the model, or does not leave exactly one parameter.
    pub fn curve_with(&self, query: &Query) -> Result<Curve, Diagnostic> {
        let (model, mut points) = (self.varying(query)?, Vec::new());
        let axes = model.axes(query)?;
        let outcome = model.stream_curve(query, |point| {
            points.push(point);
            ControlFlow::Continue(())
        })?;
        Ok(Curve { axes, points, outcome })
    }

    /// What the numbers of the query's curve are called.
    ///
    /// # Errors
    /// As [`curve_with`](Self::curve_with).
    pub fn axes(&self, query: &Query) -> Result<Axes, Diagnostic> {
        let axes = match self.route(query) {
            Route::Network(_) => query.whole_curve().map(|()| Network::axes()),
            Route::Project(project) => query.whole_curve().map(|()| project.axes()),
            Route::Varied => {
                let model = self.varying(query)?;
                varied::network_axes(&model, query)
                    .map_or_else(|| by_program::axes(&model, query), Ok)
            }
            Route::General => by_program::axes(&*self.varying(query)?, query),
        }?;
        Ok(if self.has_profits() { Axes { objective: "profit", ..axes } } else { axes })
    }

    /// Hands each point of the query's curve to `emit`, ascending, until that breaks.
    /// Use it for a curve that may be too long to keep.
    ///
    /// # Errors
    /// As [`curve_with`](Self::curve_with).
    pub fn stream_curve(
        &self,
        query: &Query,
        mut emit: impl FnMut(Point) -> ControlFlow<()>,
    ) -> Result<Outcome, Diagnostic> {
        self.workload(query).ensure_room(self)?;
        let (model, watcher) = (self.varying(query)?, &mut query.watcher());
        let query = &*self.in_costs(query)?;
        let emit = &mut |point| emit(self.signed_point(point)).is_continue();
        if query.show.is_empty() {
            return model.points(query, watcher, emit);
        }
        show::curve(&model, query, watcher, emit)
    }

    /// The curve as the solvers give it, with profits as negative costs.
    pub(crate) fn points(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
        emit: &mut dyn FnMut(Point) -> bool,
    ) -> Result<Outcome, Diagnostic> {
        match self.route(query) {
            Route::Network(network) => network.curve(query, watcher, emit),
            Route::Project(project) => project.curve(query, watcher, emit),
            Route::Varied => match Varied::new(self, query).map(|it| it.curve(watcher, emit)) {
                Some(Ok(outcome)) => Ok(outcome),
                Some(Err(TooWide)) | None => {
                    Workload::Translated.ensure_room(self)?;
                    by_program::curve(self, query, watcher, emit)
                }
            },
            Route::General => by_program::curve(self, query, watcher, emit),
        }
    }

    /// The point at a project's due date, if that lies between two neighbouring points of its curve.
    /// The direct cost is straight there, but the total bends.
    #[must_use]
    pub fn due_point(&self, left: &Point, right: &Point) -> Option<Point> {
        self.body.project()?.due_point(left, right)
    }

    /// One optimal plan, with the prices that prove it.
    ///
    /// An infeasible or unbounded model is an answer, told in [`Solution::outcome`].
    ///
    /// # Errors
    /// If the query does not suit the model.
    pub fn solve(&self, query: &Query) -> Result<Solution<Plan<'_>>, Diagnostic> {
        let solution = self.solve_watched(&*self.in_costs(query)?, &mut query.watcher())?;
        Ok(solution.map(|plan| self.signed_plan(plan)))
    }

    /// The plan as the solvers give it, with profits as negative costs.
    pub(crate) fn solve_watched(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
    ) -> Result<Solution<Plan<'_>>, Diagnostic> {
        if query.vary.is_some() {
            let hint = text!["use ", Control::Curve, ", or choose one value with ", Control::Set];
            return Err(usage(text![Control::Vary, " makes a curve, not one plan"]).hint(hint));
        }
        if !query.supply.is_empty() && self.body.network().is_some_and(|it| it.hub().is_some()) {
            return Err(usage(text![Control::Supply, " does not suit a network with storage"])
                .hint("state the amount in the model"));
        }
        self.workload(query).ensure_room(self)?;
        Ok(match (self.route(query), self.body.network(), self.body.project()) {
            (Route::Network(network), ..) => network.solve(query, watcher)?.map(Plan::Network),
            (Route::Project(project), ..) => project.solve(query, watcher)?.map(Plan::Project),
            (_, Some(network), _) => {
                by_program::flows(self, network, query, watcher)?.map(Plan::Network)
            }
            (_, _, Some(project)) => {
                project.solve_as_program(self, query, watcher)?.map(Plan::Project)
            }
            _ => program::solve(self, query, watcher)?
                .map(|plan| Plan::Program(self.with_periods(plan))),
        })
    }

    /// Whether the query leaves so many parameters that its answer is a [`map`](Self::map), not a curve.
    #[must_use]
    pub fn has_map(&self, query: &Query) -> bool {
        Mapped::is_asked(self, query)
    }

    /// The critical regions over the query's parameters: multiparametric linear programming. Those
    /// with corners come in the order of their corners.
    ///
    /// # Errors
    /// Unless [`has_map`](Self::has_map) holds, and the model is linear in the parameters together.
    pub fn map(&self, query: &Query) -> Result<Map, Diagnostic> {
        Workload::Translated.ensure_room(self)?;
        let (mapped, mut regions) = (Mapped::new(self, query)?, Vec::new());
        let outcome = mapped.regions(&mut query.watcher(), &mut |region| {
            regions.push(region);
            true
        })?;
        regions.sort_by(|a, b| {
            (a.corners.is_empty(), &a.corners).cmp(&(b.corners.is_empty(), &b.corners))
        });
        Ok(Map { axes: mapped.axes(), regions, outcome })
    }

    /// What the numbers of the query's map are called.
    ///
    /// # Errors
    /// As [`map`](Self::map).
    pub fn map_axes(&self, query: &Query) -> Result<MapAxes, Diagnostic> {
        Mapped::new(self, query).map(|mapped| mapped.axes())
    }

    /// Hands each region of the query's map to `emit` as it is found, until that breaks.
    ///
    /// # Errors
    /// As [`map`](Self::map).
    pub fn stream_map(
        &self,
        query: &Query,
        mut emit: impl FnMut(Region) -> ControlFlow<()>,
    ) -> Result<Outcome, Diagnostic> {
        Workload::Translated.ensure_room(self)?;
        Mapped::new(self, query)?
            .regions(&mut query.watcher(), &mut |region| emit(region).is_continue())
    }

    /// The steps by which one of the paper's methods answers the query. Profits are negative costs there.
    ///
    /// # Errors
    /// If the query or its method does not suit the model.
    pub fn trace<'a>(&'a self, query: &'a Query) -> Result<Trace<'a>, Diagnostic> {
        Workload::Translated.ensure_room(self)?;
        Ok(match self.native_route(query) {
            Route::Network(network) => Trace::Network(network::trace::Trace { network, query }),
            Route::Project(project) => Trace::Project(project::trace::Trace::new(project, query)?),
            Route::General if self.has_several_parameters(query) => Trace::Multiparametric(
                program::multiparametric_step(self, query, &mut query.watcher())?,
            ),
            Route::Varied | Route::General => {
                Trace::Program(program::trace(&*self.varying(query)?, query, &mut query.watcher())?)
            }
        })
    }

    fn has_several_parameters(&self, query: &Query) -> bool {
        let Body::Program(Program { parameters, held, .. }) = &self.body else { return false };
        query.vary.is_none()
            && parameters.len() > 1
            && parameters.len() + held.len() != query.at.len() + 1
    }

    /// Takes the period out of each name.
    fn with_periods(&self, mut plan: ProgramPlan) -> ProgramPlan {
        let Body::Program(Program { periods: Some(periods), .. }) = &self.body else { return plan };
        for (item, line) in plan.variables.iter_mut().chain(&mut plan.constraints).enumerate() {
            let (name, period) = periods.split(item, &line.name);
            (line.name, line.period) = (name.to_owned(), period.map(str::to_owned));
        }
        plan
    }

    /// A small model whose numbers are too wide for the network engine goes to the general
    /// solver, which is exact, if that takes its query.
    fn route(&self, query: &Query) -> Route<'_> {
        let route = self.native_route(query);
        let items = || self.counts().iter().map(|count| count.number).sum::<usize>();
        let may_translate = |measure| {
            query.method == Method::Auto
                && query.supply.is_empty()
                && query.place(&[measure]).is_ok()
                && items() <= MOST_ITEMS_TO_TRANSLATE
        };
        let fit = match route {
            Route::Network(network) if may_translate("flow") => {
                Problem::of(&network.graph).ensure_exact()
            }
            Route::Project(project) if may_translate("duration") => project.ensure_exact(),
            _ => Ok(()),
        };
        fit.map_or(Route::General, |()| route)
    }

    fn native_route(&self, query: &Query) -> Route<'_> {
        match (self.body.network(), self.body.project()) {
            _ if varied::suits(self, query) => Route::Varied,
            _ if query.vary.is_some() || query.method.is_general() => Route::General,
            (Some(network), _) if network.gains.is_empty() => Route::Network(network),
            (_, Some(project)) => Route::Project(project),
            _ => Route::General,
        }
    }

    fn workload(&self, query: &Query) -> Workload {
        match (&self.body, self.route(query)) {
            (Body::Program(_), _) => Workload::Program,
            (_, Route::General) => Workload::Translated,
            (Body::Project(_), Route::Varied) => Workload::Translated,
            (_, Route::Varied) => Workload::Varied,
            _ => Workload::Engine,
        }
    }

    /// The model, knowing how its numbers move with the `let` that the query varies.
    pub(crate) fn varying(&self, query: &Query) -> Result<Cow<'_, Self>, Diagnostic> {
        if !query.vary_too.is_empty() {
            return Err(usage(text![Control::Vary, " is given more than once, which makes a map"])
                .hint(text!["use ", Control::Curve]));
        }
        query.vary.as_ref().map_or(Ok(Cow::Borrowed(self)), |vary| self.following(&vary.name))
    }
}
