//! The program, with one parameter, of which a query asks the curve.

use super::checker::{Refutation, refuted, require};
use super::statement::{Scope, places, seeks_an_end, stated};
use crate::base::{Control, Exact, text, usage};
use crate::model::program::{Affine, Parameter, Program, varied_program};
use crate::model::{Body, Model};
use crate::solve::{At, Query};

/// `span` is where the curve claims that the model is valid: it is worked out there.
pub(super) fn parametric_program(
    model: &Model,
    query: &Query,
    span: [&Exact; 2],
) -> Result<Program, Refutation> {
    // This refuses a query that does not leave one parameter, and a formula that is not linear in it.
    model.axes(query)?;
    let program = match (&model.body, query.vary.clone()) {
        (Body::Program(program), Some(vary)) => {
            varied_program(&*model.varying(query)?, program, vary)?
        }
        (_, Some(vary)) => return interpolated(model, query, vary, span),
        (Body::Program(program), None) => program.clone(),
        (_, None) => {
            let mut program = stated(model, query, Scope::Curve)?;
            program.pin(0, Affine::parameter(0));
            program.parameters.push(Parameter {
                name: "flow".to_owned(),
                from: Some(Exact::ZERO),
                to: None,
            });
            return Ok(program);
        }
    };
    let declared = program.parameters.len() - usize::from(query.vary.is_some());
    with_declared_fixed(program, query, declared)
}

/// Fixes those of the first `declared` parameters that the query places, and all of them if it varies something.
pub(super) fn with_declared_fixed(
    mut program: Program,
    query: &Query,
    declared: usize,
) -> Result<Program, Refutation> {
    for (index, place) in places(&program, query)?.into_iter().enumerate().take(declared).rev() {
        let parameter = &program.parameters[index];
        let value = match place {
            None => query.vary.is_some().then(|| parameter.start()),
            Some(At::Value(value)) => Some(value.clone()),
            Some(At::Min) => parameter.from.clone(),
            Some(At::Max) => parameter.to.clone(),
        };
        value.into_iter().for_each(|value| program.fix(index, &value));
    }
    Ok(program)
}

/// The program with its one parameter at a value.
pub(super) fn fixed(program: &Program, value: &Exact) -> Program {
    let mut program = program.clone();
    program.fix(0, value);
    program
}

/// Whether the model, worked out at this value, is what `program` says that it is there.
pub(super) fn describes(program: &Program, model: &Model, query: &Query, value: &Exact) -> bool {
    let numbers =
        |mut program: Program| program.numbers_mut().map(|it| it.clone()).collect::<Vec<_>>();
    instance(model, query, value).is_some_and(|it| numbers(it) == numbers(fixed(program, value)))
}

/// A network or a project at one value of the varied `let`, unless it is not valid there.
fn instance(model: &Model, query: &Query, value: &Exact) -> Option<Program> {
    stated(&model.with_let(&query.vary.as_ref()?.name, value).ok()?, query, Scope::Asked).ok()
}

/// Draws a line through each number of two instances. Each number is a ratio of linear
/// functions of the `let`, so one that meets its line a third time follows it.
fn interpolated(
    model: &Model,
    query: &Query,
    vary: Parameter,
    [first, last]: [&Exact; 2],
) -> Result<Program, Refutation> {
    if seeks_an_end(model, query) {
        let error = usage(
            "this curve follows the greatest or least flow or duration, which cannot be certified",
        );
        return Err(error
            .hint(text!["give that flow or duration as a number, with ", Control::At])
            .into());
    }
    // Sevenths, since points of an activity are likelier to coincide at round values.
    let step =
        if first == last { Exact::from(7).pow(-20) } else { (last - first).checked_div(&7.into()) };
    let step = step.unwrap_or_default();
    for step in [step.clone(), -step] {
        let [a, b, c] = [1, 3, 6].map(|count| first + &step * Exact::from(count));
        let Some((mut program, mut other)) =
            instance(model, query, &a).zip(instance(model, query, &b))
        else {
            continue;
        };
        for (number, other) in program.numbers_mut().zip(other.numbers_mut()) {
            let rate =
                (&other.constant - &number.constant).checked_div(&(&b - &a)).unwrap_or_default();
            *number = Affine::new(&number.constant - &rate * &a, vec![(0, rate)]);
        }
        let moves_costs = program.variables.iter().any(|it| it.cost.depends_on(0));
        program.parameters.push(vary.clone());
        let is_linear = [b, c].iter().all(|value| describes(&program, model, query, value));
        require(is_linear && !(moves_costs && program.moves_bounds(0)), || {
            format!("the model changes its form between {} = {first} and {last}", vary.name)
        })?;
        return Ok(program);
    }
    let only = instance(model, query, first).filter(|_| first == last);
    let invalid =
        || refuted(format!("the model is not valid from {} = {first} to {last}", vary.name), None);
    Ok(Program { parameters: vec![vary.clone()], ..only.ok_or_else(invalid)? })
}
