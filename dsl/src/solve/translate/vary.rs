//! What `--vary` names: a `let`, a cost or a right-hand side.

use crate::base::{Diagnostic, closest, fold, listed};
use crate::language::sheet::{Place, Varied};
use crate::model::program::{Affine, Parameter, Program};
use crate::solve::{Vary, usage};

pub(super) fn varied_let<'v>(
    varied: Option<&'v Varied>,
    vary: &Vary,
) -> Result<&'v Varied, Diagnostic> {
    let varied = varied.ok_or_else(|| {
        let hint = "`--vary` takes a `let`, or for a program `cost:COLUMN` or `rhs:ROW`";
        usage(format!("this model has no `{}` to vary", vary.name)).hint(hint)
    })?;
    let is_switch = |place| {
        matches!(place, Place::Cell { known: Some("two way"), .. } | Place::Statement("parameter"))
    };
    match varied.dependences.iter().find(|found| is_switch(found.place)) {
        Some(found) => Err(Diagnostic::error(
            "npl::value::not_fixed",
            format!("this cannot vary with `{}`", varied.name),
        )
        .label(found.span, "neither a price nor a limit")
        .hint("write a fixed value here")),
        None => Ok(varied),
    }
}

/// Makes what `--vary` names the program's last parameter.
pub(super) fn vary_program(
    program: &mut Program,
    varied: Option<&Varied>,
    vary: &Vary,
) -> Result<(), Diagnostic> {
    let index = program.parameters.len();
    let mut name = vary.name.clone();
    match vary.name.split_once(':') {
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
                find(row, "rule", program.rules.iter().map(|rule| rule.item.name.as_str()))?;
            let rule = &mut program.rules[found];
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
            let varied = varied_let(varied, vary)?;
            program
                .numbers_mut()
                .for_each(|number| number.constant -= &(number.rate(index) * &varied.written));
            name.clone_from(&varied.name);
        }
    }
    program.parameters.push(Parameter { name, from: vary.from.clone(), to: vary.to.clone() });
    Ok(())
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
