//! A plan, set beside the rows and statements that it answers.

use std::collections::BTreeMap;

use npl_core::network::Edge;

use super::Draft;
use super::describe::is_literal;
use crate::base::limits::REPEATED_ROWS;
use crate::base::{Diagnostic, Exact, Report, Span, first_error};
use crate::language::formula::{Term, Value, compile};
use crate::language::sheet::Sheet;
use crate::language::syntax::{Cell, Document, Statement};
use crate::model::network::{Network, Part};
use crate::model::program::{Program, Role, in_formula};
use crate::model::project::Project;
use crate::model::transport::Transport;
use crate::model::{Body, Model};
use crate::solve::network::NetworkPlan;
use crate::solve::program::ProgramPlan;
use crate::solve::project::Schedule;
use crate::solve::{Plan, Query, Solution};

/// What a plan says of one row, cell or statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annotation {
    /// Where that is. The plan's totals are at the model's kind.
    pub span: Span,
    /// The main one first.
    pub figures: Vec<Figure>,
}

/// One quantity of a plan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figure {
    /// What it is, such as `flow`, `price` or `float`. It is empty for the value of a variable, a constraint or a `let`.
    pub name: String,
    /// One value, or one for each period.
    pub values: Vec<Exact>,
}

#[derive(Default)]
struct Annotator {
    figures: BTreeMap<Span, Vec<Figure>>,
}

impl Draft {
    /// Solves the model as [`Model::solve`] does, and gives its plan by place, ascending.
    ///
    /// # Errors
    /// The model's first error, or what `Model::solve` refuses.
    pub fn solve(&self, query: &Query) -> Result<Solution<Vec<Annotation>>, Diagnostic> {
        let document = self.stages.as_ref().and_then(|stages| stages.converted.as_ref());
        let (model, document) = (self.reading.model.as_ref().zip(document))
            .ok_or_else(|| first_error(self.reading.diagnostics.clone()))?;
        Ok(model.solve(query)?.map(|plan| annotations(model, document, &plan)))
    }
}

fn annotations(model: &Model, document: &Document, plan: &Plan<'_>) -> Vec<Annotation> {
    let (mut annotator, top) = (Annotator::default(), document.span);
    match (&model.body, plan) {
        (Body::Network(network), Plan::Network(plan)) => annotator.network(network, plan, top),
        (Body::Transport(table), Plan::Network(plan)) => annotator.transport(table, plan, top),
        (Body::Project(project), Plan::Project(plan)) => annotator.project(project, plan, top),
        (Body::Program(program), Plan::Program(plan)) => annotator.program(program, plan, top),
        _ => {}
    }
    annotator.lets(document, if let Plan::Program(plan) = plan { Some(plan) } else { None });
    // These say something only where they are not zero.
    let is_idle = |it: &Figure| {
        matches!(&*it.name, "back" | "reduced cost") && it.values.iter().all(Exact::is_zero)
    };
    let annotation = |(span, mut figures): (Span, Vec<Figure>)| {
        figures.retain(|figure| !is_idle(figure));
        Annotation { span, figures }
    };
    annotator.figures.into_iter().map(annotation).collect()
}

impl Annotator {
    /// Adds a figure, or its value in the next period.
    fn add(&mut self, span: Span, name: &str, value: Exact) {
        let figures = self.figures.entry(span).or_default();
        match figures.iter_mut().find(|figure| figure.name == name) {
            Some(figure) => figure.values.push(value),
            None => figures.push(Figure { name: name.to_owned(), values: vec![value] }),
        }
    }

    fn network(&mut self, network: &Network, plan: &NetworkPlan<'_>, top: Span) {
        self.add(top, "cost", plan.objective.clone());
        self.add(top, "flow", plan.at.clone());
        let (graph, spans) = (&network.graph, &network.graph.branches.spans);
        for (branch, span) in plan.branches().zip(spans) {
            let is_way_back = network.expansion.is_some() && branch.series % 2 == 1;
            self.add(*span, if is_way_back { "back" } else { "flow" }, branch.flow);
        }
        let span_of = |edge: Edge| {
            let (edges, row) = network.locate(edge);
            edges.spans[row]
        };
        let sources = plan.sources().zip(network.source_edges().map(span_of));
        for (terminal, span) in sources.chain(plan.sinks().zip(graph.sinks.spans.iter().copied())) {
            self.add(span, "flow", terminal.flow);
            self.add(span, "price", terminal.price);
        }
        for (stock, branch) in plan.stocks().zip(network.parts(Part::Stock)) {
            self.add(spans[branch], "stock", stock.stock);
        }
        for (node, index) in plan.nodes().zip(0..) {
            if let Some((flow, passage)) = node.flow.zip(network.passage(index)) {
                self.add(spans[passage], "flow", flow);
                self.add(spans[passage], "price", node.price);
            }
        }
    }

    fn transport(&mut self, table: &Transport, plan: &NetworkPlan<'_>, top: Span) {
        self.add(top, if table.maximises() { "profit" } else { "cost" }, plan.objective.clone());
        self.add(top, "flow", plan.at.clone());
        let graph = &table.network.graph;
        for route in plan.branches().filter(|route| !route.flow.is_zero()) {
            self.add(graph.sources.spans[route.ends[0]], &format!("to {}", route.to), route.flow);
        }
        for (source, &span) in plan.sources().zip(&graph.sources.spans) {
            self.add(span, "price", source.price);
        }
        // An assignment has no row of demands to put these in.
        let is_in_row = |span: &Span| graph.sources.spans.first().is_some_and(|first| first < span);
        for (sink, &span) in plan.sinks().zip(&graph.sinks.spans).filter(|it| is_in_row(it.1)) {
            self.add(span, &format!("price at {}", sink.node), sink.price);
        }
    }

    fn project(&mut self, project: &Project, schedule: &Schedule<'_>, top: Span) {
        self.add(top, "duration", schedule.at.clone());
        self.add(top, "cost", schedule.objective.clone());
        if schedule.total != schedule.objective {
            self.add(top, "total", schedule.total.clone());
        }
        for (planned, activity) in schedule.activities.iter().zip(&project.activities) {
            self.add(activity.span, "start", planned.start.clone());
            self.add(activity.span, "finish", planned.finish.clone());
            self.add(activity.span, "float", planned.float.clone());
            if planned.duration != *planned.normal_duration {
                self.add(activity.span, "cut", planned.normal_duration - &planned.duration);
            }
        }
    }

    fn program(&mut self, program: &Program, plan: &ProgramPlan, top: Span) {
        self.add(top, if plan.maximize { "maximum" } else { "minimum" }, plan.objective.clone());
        plan.at
            .iter()
            .for_each(|(name, value)| self.add(top, &format!("at {name} ="), value.clone()));
        let variables = plan.variables.iter().map(|line| (line, "reduced cost"));
        let lines = variables.chain(plan.constraints.iter().map(|line| (line, "price")));
        for ((line, price), item) in lines.zip(program.items()) {
            if let Some(span) = item.span {
                // An equation's value says nothing that the row does not.
                if item.role == Role::Variable || !item.is_equation() {
                    self.add(span, "", line.value.clone());
                }
                self.add(span, price, line.price.clone());
            }
        }
    }

    /// The value of each `let` that is not a plain number, with the plan's values for its variables.
    fn lets(&mut self, document: &Document, plan: Option<&ProgramPlan>) {
        let mut report = Report::default();
        let mut sheet = Sheet::new(document, None, &mut report);
        let periods = sheet.begin_periods().ok().flatten().map_or(0, |labels| labels.len());
        let lets = document.statements.iter().filter_map(|(_, statement)| match statement {
            Statement::Let { name, formula } if !is_literal(&formula.text) => Some(name),
            _ => None,
        });
        for name in lets.take(REPEATED_ROWS / periods.max(1)) {
            let cell = Cell::new(in_formula(&name.text), name.span);
            let Some(formula) = compile(&cell, sheet.report) else { continue };
            let mut values = Vec::new();
            for period in 0..periods.max(1) {
                sheet.enter_period((periods > 0).then_some(period));
                let found = sheet.timed_formula(&formula, None).ok();
                values.push(found.as_ref().and_then(|(value, _)| in_plan(value, plan)));
                if found.is_none_or(|(_, timing)| !timing.is_periodic) {
                    break;
                }
            }
            let values: Option<Vec<Exact>> = values.into_iter().collect();
            values.into_iter().flatten().for_each(|value| self.add(name.span, "", value));
        }
    }
}

/// A finite value, with the plan's variables and parameters put in.
fn in_plan(value: &Value, plan: Option<&ProgramPlan>) -> Option<Exact> {
    let Value::Finite(form) = value else { return None };
    let term = |term: &Term| {
        let variable = term.variable.map(|it| Some(&plan?.variables.get(it as usize)?.value));
        let parameter = term.parameter.map(|it| Some(&plan?.at.get(it as usize)?.1));
        let mut factors = variable.into_iter().chain(parameter);
        factors.try_fold(term.coefficient.clone(), |product, factor| Some(product * factor?))
    };
    Some(form.terms.iter().map(term).sum::<Option<Exact>>()? + &form.constant)
}
