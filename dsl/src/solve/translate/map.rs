//! From a model of any kind, and a query with several parameters, to the program whose map answers it.
//!
//! A model follows one `let` at a time. With several, its program is put together from those that follow each.
//! That is done from two sets of values, and holds only if both give the same: otherwise `let`s multiply each other.

use std::collections::BTreeMap;

use super::pose::{Posed, Purpose, translate};
use super::translation::Translation;
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, closest, fold, listed, text, usage};
use crate::model::network::Network;
use crate::model::program::{
    Affine, Constraint, Item, Parameter, Program, Role, in_prices_and_limits, names_a_let,
    varied_let, varied_program,
};
use crate::model::{Body, Model};
use crate::solve::{At, Query};

/// A program with several parameters.
pub(crate) struct Mapped {
    pub(crate) program: Program,
    /// The map is where none of these is negative: the ranges, and what the model takes for granted.
    pub(crate) domain: Vec<Affine>,
    pub(crate) objective: &'static str,
    pub(crate) plan: Vec<PlanLine>,
    pub(crate) notes: Vec<Diagnostic>,
}

/// A value of the plan: one variable, or its excess over another.
pub(crate) struct PlanLine {
    pub(crate) name: String,
    variable: usize,
    less: Option<usize>,
}

impl PlanLine {
    pub(crate) fn value<'a>(&self, variable: impl Fn(usize) -> &'a Affine) -> Affine {
        self.less
            .iter()
            .fold(variable(self.variable).clone(), |value, &less| value.minus(variable(less)))
    }
}

/// A program, and the premises that its parameters move, each with what its breach would be.
struct Stated {
    program: Program,
    premises: Vec<(&'static str, Affine)>,
    notes: Vec<Diagnostic>,
}

impl Mapped {
    /// Whether the query leaves several parameters.
    pub(crate) fn is_asked(model: &Model, query: &Query) -> bool {
        let is_declared = || {
            matches!(&model.body, Body::Program(program) if program.parameters.len() > 1)
                && Posed::new(model, query, Purpose::Curve)
                    .is_ok_and(|it| it.program.parameters.len() > 1)
        };
        !query.vary_too.is_empty() || query.vary.is_none() && is_declared()
    }

    pub(crate) fn new(model: &Model, query: &Query) -> Result<Self, Diagnostic> {
        Some(Self::in_any_number(model, query)?)
            .filter(|mapped| mapped.program.parameters.len() > 1)
            .ok_or_else(|| {
                usage("a map takes several parameters").hint(text!["use ", Control::Curve])
            })
    }

    /// Also with one parameter.
    pub(crate) fn in_any_number(model: &Model, query: &Query) -> Result<Self, Diagnostic> {
        let varied: Vec<&Parameter> = query.varied().collect();
        let Stated { mut program, premises, notes } = if varied.is_empty() {
            let Posed { program, notes, .. } = Posed::new(model, query, Purpose::Curve)?;
            Stated { program: program.into_owned(), premises: Vec::new(), notes }
        } else {
            with_varied(model, query, &varied)?
        };
        let mut domain: Vec<Affine> = premises.into_iter().map(|(_, margin)| margin).collect();
        for (index, Parameter { name, from, to }) in program.parameters.iter().enumerate() {
            if from.is_some() && to.is_some() && from >= to {
                let hint = text![
                    "give it two different ends, the lesser first, or fix it with ",
                    Control::At,
                    " or ",
                    Control::Set
                ];
                return Err(usage(format!("a map needs a range for `{name}`")).hint(hint));
            }
            domain.extend(
                from.iter().map(|from| Affine::parameter(index).minus(&from.clone().into())),
            );
            domain.extend(
                to.iter().map(|to| Affine::from(to.clone()).minus(&Affine::parameter(index))),
            );
        }
        let objective = match &model.body {
            Body::Program(_) => "objective",
            Body::Project(_) if query.at.is_empty() => "total cost",
            _ if model.has_profits() => "profit",
            _ => "cost",
        };
        if model.has_profits() {
            let costs = program.variables.iter_mut().map(|it| &mut it.cost);
            costs.chain([&mut program.constant]).for_each(|cost| *cost = cost.negated());
            program.maximize = true;
        }
        Ok(Self { plan: plan(model, &program), program, domain, objective, notes })
    }
}

/// Every variable. A project's are preceded by its activities' durations.
fn plan(model: &Model, program: &Program) -> Vec<PlanLine> {
    let activities =
        model.body.project().into_iter().flat_map(|it| it.activities.iter().enumerate());
    let durations = activities.map(|(row, it)| PlanLine {
        name: it.name.clone(),
        variable: 2 * row + 1,
        less: Some(2 * row),
    });
    let variables = program.variables.iter().enumerate().map(|(variable, it)| {
        let lead = if it.item.role == Role::Activity { "cut in " } else { "" };
        PlanLine { name: format!("{lead}{}", it.item.name), variable, less: None }
    });
    durations.chain(variables).collect()
}

fn with_varied(model: &Model, query: &Query, varied: &[&Parameter]) -> Result<Stated, Diagnostic> {
    if let Some(twice) = (1..varied.len())
        .find(|&at| varied[..at].iter().any(|it| fold(&it.name) == fold(&varied[at].name)))
    {
        return Err(
            usage(format!("`{}` is varied twice", varied[twice].name)).hint("name each once")
        );
    }
    if !query.supply.is_empty() {
        return Err(usage(text![Control::Supply, " does not suit a map"])
            .hint(text!["use ", Control::Vary.with("supply:NODE")]));
    }
    let (lets, others): (Vec<usize>, Vec<usize>) =
        (0..varied.len()).partition(|&at| names_a_let(&varied[at].name));
    let named: Vec<&Parameter> = lets.iter().map(|&at| varied[at]).collect();
    let mut stated = with_lets(model, query, &named, 1)?;
    let mut again = with_lets(model, query, &named, 2)?;
    let is_same = stated.program.numbers_mut().eq(again.program.numbers_mut());
    if !is_same {
        let message = format!(
            "this model is not linear in {} together",
            listed(named.iter().map(|it| &it.name))
        );
        let hint =
            "a number may add up multiples of them, and may not multiply or divide one by another";
        return Err(DiagnosticCode::FormulaNotLinear.error(message).hint(hint));
    }
    for parameter in others.iter().map(|&at| varied[at].clone()) {
        match model.body.network() {
            Some(network) => add_source_parameter(&mut stated.program, network, parameter)?,
            None if model.body.project().is_some() => {
                return Err(varied_let(model, &parameter.name)
                    .err()
                    .unwrap_or_else(|| usage("a project has only `let`s to vary")));
            }
            None => stated.program = varied_program(model, &stated.program, parameter)?,
        }
    }
    // Back to the order of the query.
    let order = [lets, others].concat();
    let Stated { program, premises, .. } = &mut stated;
    for number in program.numbers_mut().chain(premises.iter_mut().map(|it| &mut it.1)) {
        let rates = number.rates.drain(..).map(|(at, rate)| (order[at], rate)).collect();
        *number = Affine::new(number.constant.clone(), rates);
    }
    let mut parameters: Vec<_> = order.iter().zip(program.parameters.drain(..)).collect();
    parameters.sort_by_key(|(at, _)| **at);
    program.parameters = parameters.into_iter().map(|(_, parameter)| parameter).collect();
    Ok(stated)
}

/// The program in these `let`s, as it is found a little way from their written values, where nothing coincides.
fn with_lets(
    model: &Model,
    query: &Query,
    lets: &[&Parameter],
    trial: i32,
) -> Result<Stated, Diagnostic> {
    let (mut shifted, mut values) = (model.clone(), Vec::new());
    for (index, parameter) in lets.iter().enumerate() {
        let written =
            varied_let(&*model.following(&parameter.name)?, &parameter.name)?.written.clone();
        let shift = Exact::from(trial)
            .checked_div(&(1_000_003 + 1009 * index * index).into())
            .unwrap_or_default();
        let tried =
            |value: Exact| Ok::<_, Diagnostic>((shifted.with_let(&parameter.name, &value)?, value));
        let (model, value) = tried(&written + &shift)
            .or_else(|_| tried(&written - &shift))
            .or_else(|_| tried(written))?;
        shifted = model;
        values.push(value);
    }
    let mut whole = following(&shifted, query, None)?;
    // At these values, two premises are equal only if they are one.
    let mut premises: BTreeMap<(&str, Exact), Affine> = BTreeMap::new();
    for (index, (parameter, value)) in lets.iter().zip(values).enumerate() {
        let mut one = following(&*shifted.following(&parameter.name)?, query, Some(parameter))?;
        if one.program.size() != whole.program.size() {
            let error = DiagnosticCode::ValueNotFixed
                .error(format!("the model changes its form with `{}`", parameter.name));
            return Err(error.hint(text!["start it elsewhere with ", Control::Set]));
        }
        let shift = Affine::parameter(index).minus(&value.clone().into());
        for (number, moving) in whole.program.numbers_mut().zip(one.program.numbers_mut()) {
            number.add(&moving.rate(0), &shift);
        }
        for (breach, margin) in one.premises {
            let here = margin.at(std::slice::from_ref(&value));
            let joint = premises.entry((breach, here.clone())).or_insert(here.into());
            joint.add(&(margin.rate(0) - joint.rate(index)), &shift);
        }
        whole.program.parameters.append(&mut one.program.parameters);
    }
    whole.premises = premises
        .into_iter()
        .map(|((breach, _), margin)| (breach, margin))
        .filter(|it| !it.1.rates.is_empty())
        .collect();
    Ok(whole)
}

/// The program of a model that follows one `let`, or none.
fn following(
    model: &Model,
    query: &Query,
    parameter: Option<&Parameter>,
) -> Result<Stated, Diagnostic> {
    if let Body::Program(_) = model.body {
        let query = Query { vary: parameter.cloned(), vary_too: Vec::new(), ..query.clone() };
        let mut posed = Posed::new(model, &query, Purpose::Curve)?;
        if parameter.is_none() {
            posed.fix_parameters(posed.program.parameters.len(), true)?;
        }
        return Ok(Stated {
            program: posed.program.into_owned(),
            premises: Vec::new(),
            notes: posed.notes,
        });
    }
    let measure = if model.body.project().is_some() { "duration" } else { "flow" };
    let asked = query.place(&[measure])?.map(|(_, at)| at.clone());
    let varied = parameter.map(|it| varied_let(model, &it.name)).transpose()?;
    let is_free = model.body.network().is_some_and(|network| query.leaves_flow_free(network));
    let (translation, usual) = translate(model, varied, asked.is_none() && !is_free)?;
    let Translation { mut program, premises, price, limit, measure: variable } = translation;
    if let (Some(price), Some(limit)) = (price, limit) {
        return Err(in_prices_and_limits(varied.map(|it| &*it.name), price, limit));
    }
    match asked.or(usual) {
        Some(At::Value(value)) => program.pin(variable, value.into()),
        Some(_) => {
            return Err(usage(format!("a map cannot follow the greatest or least {measure}"))
                .hint(text!["give it as a number, with ", Control::At.with(measure)]));
        }
        None => {}
    }
    let named = parameter
        .zip(varied)
        .map(|(it, varied)| Parameter { name: varied.name.clone(), ..it.clone() });
    program.parameters.extend(named);
    let premises = premises.into_iter().map(|it| (it.breach, it.margin)).collect();
    Ok(Stated { program, premises, notes: Vec::new() })
}

/// Makes a parameter of what a source gives (§6), or of what each unit that it gives earns (§6, Remark 1).
fn add_source_parameter(
    program: &mut Program,
    network: &Network,
    parameter: Parameter,
) -> Result<(), Diagnostic> {
    let (kind, node) = parameter.name.split_once(':').unwrap_or_default();
    let graph = &network.graph;
    let names: Vec<_> = graph.sources.ends.iter().map(|ends| network.node_name(ends[1])).collect();
    let rows = (0..names.len()).filter(|&row| fold(&names[row]) == fold(node));
    let variables: Vec<usize> = rows.map(|row| graph.branches.len() + row).collect();
    let number = Affine::parameter(program.parameters.len());
    match &*fold(kind) {
        "supply" | "price" if network.hub().is_some() => {
            return Err(usage(format!(
                "`{}` does not suit a network with storage",
                parameter.name
            ))
            .hint("vary a `let` that the source uses"));
        }
        "supply" | "price" if variables.is_empty() => {
            let known = || names.iter().map(|name| &**name);
            return Err(usage(format!("this model has no source `{node}`"))
                .suggest(closest(node, known()), format!("it has {}", listed(known()))));
        }
        "supply" => {
            let (name, span) = (format!("the output of {node}"), None);
            let item = Item {
                name,
                role: Role::Constraint,
                lower: Some(number.clone()),
                upper: Some(number),
                span,
            };
            program.constraints.push(Constraint::new(
                item,
                variables.into_iter().map(|it| (it, Exact::ONE)).collect(),
            ));
        }
        "price" => variables
            .into_iter()
            .for_each(|it| program.variables[it].cost.add(&-Exact::ONE, &number)),
        _ => {
            let hint = text![
                Control::Vary,
                " takes a `let`, or for a network `supply:NODE` or `price:NODE`"
            ];
            return Err(usage(format!("this model has no `{}` to vary", parameter.name)).hint(hint));
        }
    }
    program.parameters.push(parameter);
    Ok(())
}
