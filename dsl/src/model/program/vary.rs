//! What can be varied: a `let` of any model, or a cost or a right-hand side of a program.

use super::{Affine, Parameter, Program};
use crate::base::{Control, Diagnostic, DiagnosticCode, closest, fold, listed, text, usage};
use crate::language::sheet::{Place, Varied};
use crate::model::Model;

/// Whether the name is not of the form `cost:VARIABLE` or `rhs:CONSTRAINT`.
pub(crate) fn names_a_let(name: &str) -> bool {
    !name.contains(':')
}

/// How the numbers of a model that is following `name` move with it.
pub(crate) fn varied_let<'m>(model: &'m Model, name: &str) -> Result<&'m Varied, Diagnostic> {
    let varied = model.varied.as_ref().filter(|_| names_a_let(name)).ok_or_else(|| {
        let hint =
            text![Control::Vary, " takes a `let`, or for a program `cost:COLUMN` or `rhs:ROW`; a map of a network also takes `supply:NODE` and `price:NODE`"];
        usage(format!("this model has no `{name}` to vary")).hint(hint)
    })?;
    let is_switch = |place| {
        matches!(place, Place::Cell { known: Some("two way"), .. } | Place::Statement("parameter"))
    };
    match varied.dependences.iter().find(|found| is_switch(found.place)) {
        Some(found) => Err(DiagnosticCode::ValueNotFixed
            .error(format!("this cannot vary with `{}`", varied.name))
            .label(found.span, "neither a price nor a limit")
            .hint("write a fixed value here")),
        None => Ok(varied),
    }
}

/// The model's program, with what `parameter` names as one more parameter.
pub(crate) fn varied_program(
    model: &Model,
    program: &Program,
    mut parameter: Parameter,
) -> Result<Program, Diagnostic> {
    let following = model.varied_program.as_ref().filter(|_| names_a_let(&parameter.name));
    let (mut program, name) = (following.unwrap_or(program).clone(), parameter.name.clone());
    let index = program.parameters.len();
    match name.split_once(':') {
        Some((kind, column)) if kind.eq_ignore_ascii_case("cost") => {
            let found = find(
                column,
                "variable",
                program.variables.iter().map(|variable| variable.item.name.as_str()),
            )?;
            program.variables[found].cost = Affine::parameter(index);
        }
        Some((kind, row)) if kind.eq_ignore_ascii_case("rhs") => {
            let found =
                find(row, "rule", program.constraints.iter().map(|rule| rule.item.name.as_str()))?;
            let rule = &mut program.constraints[found];
            let old = rule
                .item
                .bound(rule.anchor)
                .or(rule.item.lower.as_ref())
                .or(rule.item.upper.as_ref());
            let old = old.ok_or_else(|| {
                usage(format!("`{row}` has no right-hand side"))
                    .hint("vary a rule that has a limit")
            })?;
            let shift = Affine::parameter(index).minus(old);
            rule.item
                .lower
                .iter_mut()
                .chain(&mut rule.item.upper)
                .for_each(|bound| *bound = bound.plus(&shift));
        }
        _ => {
            // So far the parameter is the `let` less its written value.
            let varied = varied_let(model, &name)?;
            program
                .numbers_mut()
                .for_each(|number| number.constant -= &(number.rate(index) * &varied.written));
            parameter.name.clone_from(&varied.name);
        }
    }
    program.parameters.push(parameter);
    Ok(program)
}

/// The position of a name: as it is spelt, or else in any case.
fn find<'n>(
    name: &str,
    what: &str,
    names: impl Iterator<Item = &'n str> + Clone,
) -> Result<usize, Diagnostic> {
    let folded = fold(name);
    let found = names
        .clone()
        .position(|known| known == name)
        .or_else(|| names.clone().position(|known| fold(known) == folded));
    found.ok_or_else(|| {
        let otherwise = format!("it has {}", listed(names.clone()));
        usage(format!("this program has no {what} `{name}`"))
            .suggest(closest(name, names), otherwise)
    })
}
