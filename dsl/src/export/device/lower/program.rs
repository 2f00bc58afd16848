//! A general program in a format's bits.

use npl_core::program::{Item, Side, Target, VariableId};

use super::trial::{self, Finding};
use crate::base::{Diagnostic, Exact};
use crate::export::device::Format;
use crate::export::device::horizon::Layout;
use crate::export::device::names::Group;
use crate::export::device::rounding::{Place, Rounder, Value, at_most};
use crate::model::program as model;
use crate::model::program::Affine;

/// A lower and an upper limit.
type Bounds = [Option<Value>; 2];

/// A parameter, the number that it moves, and the rate.
pub(crate) type Dependency = (u32, Target, Value);

pub(crate) struct Parameter {
    pub(crate) start: Value,
    pub(crate) range: Bounds,
}

pub(crate) struct Program {
    /// The variables, the rules and the parameters.
    pub(crate) names: [Group; 3],
    pub(crate) maximize: bool,
    pub(crate) constant: Value,
    /// Each one's bounds and cost.
    pub(crate) variables: Vec<(Bounds, Value)>,
    pub(crate) rules: Vec<Bounds>,
    /// Each one's rule, variable and coefficient.
    pub(crate) entries: Vec<(u32, u32, Value)>,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) dependencies: Vec<Dependency>,
    pub(crate) finding: Finding,
}

/// Rounds numbers that may depend on parameters, and gathers how they do.
struct Gatherer<'a> {
    rounder: &'a mut Rounder,
    dependencies: Vec<Dependency>,
}

impl Gatherer<'_> {
    fn number(
        &mut self,
        number: &Affine,
        target: Target,
        place: Place<'_>,
    ) -> Result<Value, Diagnostic> {
        for (parameter, rate) in &number.rates {
            let rate = self.rounder.number(rate, Exact::round, place.with("parameter's factor"))?;
            self.dependencies.push((*parameter as u32, target, rate));
        }
        self.rounder.number(&number.constant, Exact::round, place)
    }

    fn bounds(&mut self, program: &model::Program, index: usize) -> Result<Bounds, Diagnostic> {
        let (item, id): (_, Item) = (program.item(index), program.id(index));
        let mut bound = |side, target| {
            let bound = item
                .bound(side)
                .map(|bound| self.number(bound, target, place("bound", program, index)));
            bound.transpose()
        };
        if item.is_equation() {
            let both = bound(Side::Lower, Target::Bounds(id))?;
            return Ok([both.clone(), both]);
        }
        let mut alone = |side| bound(side, Target::Bound(id, side));
        Ok([alone(Side::Lower)?, alone(Side::Upper)?])
    }
}

fn place<'a>(role: &'a str, program: &'a model::Program, index: usize) -> Place<'a> {
    let item = program.item(index);
    Place { role, owner: &item.name, span: item.span }
}

impl Parameter {
    fn of(
        parameter: &model::Parameter,
        start: Option<&Exact>,
        rounder: &mut Rounder,
    ) -> Result<Self, Diagnostic> {
        let place = Place { role: "range", owner: &parameter.name, span: None };
        let from = rounder.limit(parameter.from.as_ref(), Exact::round, place)?;
        let to = rounder.limit(parameter.to.as_ref(), Exact::round, place)?;
        let start = start.cloned().unwrap_or_else(|| parameter.start());
        let start = from
            .clone()
            .map_or_else(|| rounder.number(&start, Exact::round, place.with("value")), Ok)?;
        Ok(Self { start, range: [from, to] })
    }
}

impl Program {
    /// The first parameters start at `starts`.
    pub(super) fn rounded(
        program: &model::Program,
        starts: &[Exact],
        rounder: &mut Rounder,
    ) -> Result<Self, Diagnostic> {
        let parameters = program.parameters.iter().enumerate();
        let parameters =
            parameters.map(|(at, parameter)| Parameter::of(parameter, starts.get(at), rounder));
        let parameters = parameters.collect::<Result<_, _>>()?;
        let mut gatherer = Gatherer { rounder, dependencies: Vec::new() };
        let (mut variables, mut rules, mut entries) = (Vec::new(), Vec::new(), Vec::new());
        for (index, variable) in program.variables.iter().enumerate() {
            let target = Target::Cost(VariableId(index as u32));
            let cost = gatherer.number(
                &variable.cost,
                target,
                place("objective's factor", program, index),
            )?;
            variables.push((gatherer.bounds(program, index)?, cost));
        }
        for (row, rule) in program.constraints.iter().enumerate() {
            let index = variables.len() + row;
            rules.push(gatherer.bounds(program, index)?);
            for (variable, coefficient) in &rule.terms {
                let value = gatherer.rounder.number(
                    coefficient,
                    Exact::round,
                    place("coefficient", program, index),
                )?;
                entries.extend((value.bits != 0).then_some((row as u32, *variable as u32, value)));
            }
        }
        let place = Place { role: "objective's constant", owner: "", span: None };
        Ok(Self {
            names: [
                Group::of("variable", program.variables.iter().map(|variable| &variable.item.name)),
                Group::of("rule", program.constraints.iter().map(|rule| &rule.item.name)),
                Group::of("parameter", program.parameters.iter().map(|parameter| &parameter.name)),
            ],
            maximize: program.maximize,
            constant: gatherer.number(&program.constant, Target::Constant, place)?,
            variables,
            rules,
            entries,
            parameters,
            dependencies: gatherer.dependencies,
            finding: Finding::default(),
        })
    }

    /// Refuses a format in which the device would not find the desktop's optima.
    pub(super) fn try_out(
        &mut self,
        program: &model::Program,
        layout: Option<&Layout>,
        format: Format,
    ) -> Result<(), Diagnostic> {
        self.finding = trial::run(self, program, layout, format)?;
        Ok(())
    }

    pub(super) fn proof(&self, places: &str) -> Vec<String> {
        let Finding { optima, error, .. } = self.finding;
        let noun = if optima == 1 { "optimum" } else { "optima" };
        vec![
            format!(
                "Overflow: none in a trial of the device's own arithmetic, at {optima} {noun} {places},"
            ),
            format!(
                "where the objective was off by at most {}. Anywhere else it is reported, and never wraps.",
                at_most(error)
            ),
        ]
    }
}
