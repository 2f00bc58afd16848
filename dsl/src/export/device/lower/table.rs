//! A curve's breakpoints with their plans.
//!
//! The optimum is linear between breakpoints and the feasible plans are convex, so the
//! straight line between two neighbouring plans is optimal too. Only where a
//! parameter moves costs does a plan stay as it is, and then jump.

use npl_core::network::{Direction, Goal};

use super::network::edge_names;
use super::trial::solve_at;
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, text, usage};
use crate::export::device::names::Group;
use crate::export::device::rounding::{Place, Rounder, Value};
use crate::model::network::Network;
use crate::model::program::Program;
use crate::model::project::Project;
use crate::model::{Body, Model};
use crate::solve::engine::{Halt, Problem, Run, Stride, with_run};
use crate::solve::{At, Axes, Method, Outcome, Point, Query, Solution, Status};

/// The most numbers in a table: four megabytes at the least, which is past any flash that lacks room for a solver.
pub(crate) const MOST_NUMBERS: usize = 1 << 20;

pub(crate) struct Table<T = Exact> {
    pub(crate) axes: Axes,
    /// What the numbers of a plan are.
    pub(crate) columns: Vec<Group>,
    /// The place on the curve, the objective, and then the plan.
    pub(crate) rows: Vec<Vec<T>>,
    /// Whether a row's plan holds up to the next row.
    pub(crate) jumps: bool,
    /// What solving had to say, such as that the curve covers only part of a range.
    pub(crate) notes: Vec<Diagnostic>,
}

pub(crate) type Rows = Table<Value>;

impl<T> Table<T> {
    pub(crate) fn width(&self) -> usize {
        self.columns.iter().map(|group| group.members.len()).sum()
    }

    /// Each column's name, such as `source Reservoir`.
    pub(crate) fn column_names(&self) -> impl Iterator<Item = String> {
        self.columns.iter().flat_map(|group| {
            group.members.iter().map(|member| format!("{} {}", group.word, member.name))
        })
    }
}

impl Table {
    pub(crate) fn of(model: &Model) -> Result<Self, Diagnostic> {
        let columns = match &model.body {
            Body::Network(network) => edge_names(network).into(),
            Body::Transport(transport) => edge_names(&transport.network).into(),
            Body::Project(project) => {
                let names = || project.activities.iter().map(|activity| &activity.name);
                vec![Group::of("start", names()), Group::of("duration", names())]
            }
            Body::Program(program) if program.parameters.is_empty() => {
                let hint = text!["declare a `parameter`, or name a `let` with ", Control::Vary];
                return Err(
                    usage("a table follows parameters, and this program has none").hint(hint)
                );
            }
            Body::Program(program) => {
                vec![Group::of("variable", program.variables.iter().map(|it| &it.item.name))]
            }
        };
        let mut table = Self {
            axes: model.axes(&Query::default())?,
            columns,
            rows: Vec::new(),
            jumps: false,
            notes: Vec::new(),
        };
        let points = table.points(model)?;
        match &model.body {
            Body::Network(network) => table.add_flows(network, points)?,
            Body::Transport(transport) => table.add_flows(&transport.network, points)?,
            Body::Project(project) => table.add_schedules(project, points)?,
            Body::Program(program) => table.add_optima(program, &points)?,
        }
        Ok(table)
    }

    /// The whole curve, if it has two ends and is short enough.
    fn points(&mut self, model: &Model) -> Result<Vec<Point>, Diagnostic> {
        let (most, mut points) = (MOST_NUMBERS / (self.width() + 2), Vec::new());
        let outcome = model.points(&Query::new(), &mut |_| true, &mut |point| {
            points.push(Point { changes: Vec::new(), ..point });
            points.len() <= most
        })?;
        if points.len() > most {
            return Err(too_large());
        }
        self.notes.clone_from(&outcome.notes);
        answered(outcome, Some(()))?;
        if points.last().is_some_and(|last| last.slope.is_some())
            || points.iter().any(|point| point.slope_before.is_some())
        {
            let hint = match model.body {
                Body::Program(_) => "give the parameter a range with `from` and `to`",
                _ => "give each sink a demand, or each source a supply",
            };
            let message =
                format!("a table must end, and this curve goes on for any {}", self.axes.parameter);
            return Err(DiagnosticCode::ExportEndless.error(message).hint(hint));
        }
        Ok(points)
    }

    fn add(&mut self, point: &Point, plan: impl IntoIterator<Item = Exact>) {
        self.rows
            .push([point.at.clone(), point.objective.clone()].into_iter().chain(plan).collect());
    }

    fn add_flows(&mut self, network: &Network, points: Vec<Point>) -> Result<(), Diagnostic> {
        let problem = Problem::of(&network.graph);
        let mut walk = |run: &mut Run<'_>| -> Result<(), Halt> {
            run.seek(Goal::Least)?;
            for point in &points {
                self.add(
                    point,
                    problem.edges().map(|edge| run.scales.amount.exact(run.whole_flow(edge))),
                );
                let _: Stride = run.step(Direction::Up)?;
            }
            Ok(())
        };
        let walked = with_run(&problem, Method::Auto, &mut |_| true, |run| walk(run))?;
        walked.or_else(|halt| answered(network.explain(halt, &problem), None))
    }

    fn add_schedules(&mut self, project: &Project, points: Vec<Point>) -> Result<(), Diagnostic> {
        for point in &points {
            let at = vec![("duration".to_owned(), At::Value(point.at.clone()))];
            let solution = project.solve(&Query { at, ..Query::default() }, &mut |_| true)?;
            let plan = answered(solution.outcome, solution.plan)?;
            let starts = plan.activities.iter().map(|activity| activity.start.clone());
            self.add(
                point,
                starts.chain(plan.activities.iter().map(|activity| activity.duration.clone())),
            );
        }
        Ok(())
    }

    fn add_optima(&mut self, program: &Program, points: &[Point]) -> Result<(), Diagnostic> {
        self.jumps = !program.moves_bounds(0);
        for (index, point) in points.iter().enumerate() {
            // At a breakpoint, a plan may be one that is optimal only to the left.
            let next = points.get(index + 1).filter(|_| self.jumps).unwrap_or(point);
            let at = (&point.at + &next.at).checked_div(&2.into()).unwrap_or_default();
            let Solution { outcome, plan } = solve_at(program, [at])?;
            self.add(point, answered(outcome, plan)?.variables.into_iter().map(|line| line.value));
        }
        Ok(())
    }

    pub(crate) fn lower(&self, rounder: &mut Rounder) -> Result<Rows, Diagnostic> {
        let roles = [self.axes.parameter.clone(), self.axes.objective.to_owned()];
        let roles: Vec<_> = roles.into_iter().chain(self.column_names()).collect();
        let row = |(count, row): (usize, &Vec<Exact>)| {
            let owner = format!("breakpoint {count}");
            let number = |(value, role): (_, &String)| {
                rounder.number(value, Exact::round, Place { role, owner: &owner, span: None })
            };
            row.iter().zip(&roles).map(number).collect()
        };
        Ok(Rows {
            axes: self.axes.clone(),
            columns: self.columns.clone(),
            rows: (1..).zip(&self.rows).map(row).collect::<Result<_, _>>()?,
            jumps: self.jumps,
            notes: self.notes.clone(),
        })
    }
}

pub(crate) fn too_large() -> Diagnostic {
    DiagnosticCode::StoppedTable
        .error(format!("the table would have over {MOST_NUMBERS} numbers"))
        .hint(text!["leave ", Control::Table, " out: the model and its solver are smaller"])
}

/// What was found, if solving went well.
pub(crate) fn answered<T>(outcome: Outcome, found: Option<T>) -> Result<T, Diagnostic> {
    let unexplained =
        || DiagnosticCode::StoppedTable.error("a plan of the table could not be found");
    found
        .filter(|_| outcome.status == Status::Optimal)
        .ok_or_else(|| outcome.reason.unwrap_or_else(unexplained))
}
