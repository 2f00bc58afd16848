//! The checker's own program for a map. It is drawn through the model as worked out at several points.

use npl_core::network::Edge;

use super::checker::{Checker, Refutation, Sum, refuted, require, require_count};
use super::cone::Cone;
use super::flows::arcs;
use super::statement::{Scope, stated};
use super::varied::with_declared_fixed;
use crate::base::{Exact, fold};
use crate::model::program::{Affine, Parameter, Program, names_a_let, varied_program};
use crate::model::{Body, Model};
use crate::solve::Query;
use crate::solve::program::{Linear, Region};

/// How far beyond a facet, as a power of ten of the way to it, a model is tried and must be found not valid.
const JUST_BEYOND: i32 = -40;

pub(super) struct MapStatement<'a> {
    model: &'a Model,
    query: &'a Query,
    pub(super) program: Program,
}

impl<'a> MapStatement<'a> {
    /// The model is worked out within `region`.
    pub(super) fn new(
        model: &'a Model,
        query: &'a Query,
        region: &Region,
    ) -> Result<Self, Refutation> {
        let mut statement = Self { model, query, program: Program::default() };
        let parameters: Vec<Parameter> = query.varied().cloned().collect();
        if let (Body::Program(program), None) = (&model.body, &query.vary) {
            return Ok(Self {
                program: with_declared_fixed(program.clone(), query, program.parameters.len())?,
                ..statement
            });
        }
        let invalid = || refuted("the model is not valid in region 1", None);
        let mut cone = Cone::whole(parameters.len());
        for margin in &region.inequalities {
            let rates = (0..parameters.len()).map(|it| margin.coefficient(it));
            cone.cut(&[margin.constant().clone()].into_iter().chain(rates).collect::<Vec<_>>());
        }
        let centre = &cone.inside().ok_or_else(invalid)?[1..];
        // No step along all the axes at once leaves the region.
        let room = |margin: &Linear| {
            margin.at(centre).checked_div(&margin.0.rates.iter().map(|it| it.1.abs()).sum())
        };
        let room = region.inequalities.iter().filter_map(room).fold(Exact::ONE, Ord::min);
        let step = |axis: usize| room.checked_div(&(7 + 4 * axis).into()).unwrap_or_default();
        let moved = |along: &dyn Fn(usize) -> usize| -> Vec<Exact> {
            centre
                .iter()
                .enumerate()
                .map(|(axis, value)| value + step(axis) * Exact::from(along(axis)))
                .collect()
        };
        let base = moved(&|_| 1);
        let mut origin = statement.instance(&base).ok_or_else(invalid)?;
        let mut program = origin.clone();
        for (axis, start) in base.iter().enumerate() {
            let mut other = statement
                .instance(&moved(&|it| 1 + usize::from(it == axis)))
                .ok_or_else(invalid)?;
            let shift = Affine::parameter(axis).minus(&start.clone().into());
            for ((number, old), new) in
                program.numbers_mut().zip(origin.numbers_mut()).zip(other.numbers_mut())
            {
                number.add(
                    &(&new.constant - &old.constant).checked_div(&step(axis)).unwrap_or_default(),
                    &shift,
                );
            }
        }
        statement.program = Program { parameters, ..program };
        require(statement.describes(&moved(&|axis| 3 + axis % 3)), || {
            "the model is not linear in the parameters".to_owned()
        })?;
        Ok(statement)
    }

    /// The model as a program with no parameter, unless it is not valid at this point.
    fn instance(&self, point: &[Exact]) -> Option<Program> {
        let (mut model, mut query, mut others) =
            (self.model.clone(), self.query.clone(), Vec::new());
        for (parameter, value) in self.query.varied().zip(point) {
            match parameter.name.split_once(':') {
                _ if names_a_let(&parameter.name) => {
                    model = model.with_let(&parameter.name, value).ok()?
                }
                Some((kind, node)) if fold(kind) == "supply" => {
                    query = query.supply(node, value.clone())
                }
                _ => others.push((parameter, value)),
            }
        }
        let is_free = model
            .body
            .network()
            .is_some_and(|network| query.at.is_empty() && self.query.leaves_flow_free(network));
        let mut program =
            stated(&model, &query, if is_free { Scope::Curve } else { Scope::Asked }).ok()?;
        if let Body::Program(own) = &model.body {
            program = with_declared_fixed(program, &query, own.parameters.len()).ok()?;
        }
        for (parameter, value) in others {
            let Some(network) = model.body.network() else {
                program = varied_program(&model, &program, parameter.clone()).ok()?;
                program.fix(0, value);
                continue;
            };
            let (_, node) = parameter.name.split_once(':')?;
            for (arc, variable) in arcs(network).zip(&mut program.variables[1..]) {
                if matches!(arc.edge, Edge::Source(_))
                    && fold(&network.node_name(arc.ends[1] as u32)) == fold(node)
                {
                    variable.cost.constant -= value;
                }
            }
        }
        if model.has_profits() {
            program.variables.iter_mut().for_each(|it| it.cost = it.cost.negated());
            program.maximize = true;
        }
        Some(program)
    }

    /// Whether the model, worked out at this point, is what the program says that it is there.
    fn describes(&self, point: &[Exact]) -> bool {
        let mut program = self.program.clone();
        let expected = program.numbers_mut().map(|number| number.at(point));
        self.instance(point)
            .is_some_and(|mut it| it.numbers_mut().map(|it| it.constant.clone()).eq(expected))
    }

    /// Whether the model stops being valid, or changes its form, on the way from a point within through one on a facet.
    pub(super) fn ends_at(&self, on: &[Exact], within: &[Exact]) -> bool {
        let hair = Exact::from(10).pow(JUST_BEYOND).unwrap_or_default();
        let beyond: Vec<Exact> =
            on.iter().zip(within).map(|(on, within)| (on - within) * &hair + on).collect();
        !matches!(self.model.body, Body::Program(_)) && !self.describes(&beyond)
    }

    /// A region's plan in the order of the program's variables, whose first is the total flow or the duration.
    pub(super) fn variables(
        &self,
        region: &Region,
        checker: &Checker,
    ) -> Result<Vec<Affine>, Refutation> {
        let activities = self.model.body.project().map_or(0, |it| it.activities.len());
        require_count(
            "values in its plan",
            region.plan.len(),
            activities + self.program.variables.len(),
        )?;
        let (durations, variables) = region.plan.split_at(activities);
        for (duration, times) in durations.iter().zip(variables.chunks(2)) {
            let parts = |it: &Linear| {
                Vec::from_iter(
                    (0..self.program.parameters.len())
                        .map(|axis| it.coefficient(axis))
                        .chain([it.constant().clone()]),
                )
            };
            for (duration, (start, finish)) in
                parts(duration).iter().zip(parts(&times[0]).into_iter().zip(parts(&times[1])))
            {
                checker.agrees("a duration", duration, &Sum::of([finish, -start]))?;
            }
        }
        let mut variables: Vec<Affine> = variables.iter().map(|it| it.0.clone()).collect();
        match &self.model.body {
            Body::Program(_) => {}
            Body::Project(project) => variables[..=project.moments()].rotate_right(1),
            _ => variables.rotate_right(1),
        }
        Ok(variables)
    }
}
