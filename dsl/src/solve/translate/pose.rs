//! From a model of any kind and a query to the program that answers it.

use std::borrow::Cow;

use npl_core::program::Side;

use super::translation::{Translation, narrow};
use super::{network, project};
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, closest, fold, listed, text, usage};
use crate::language::sheet::Varied;
use crate::model::program::{
    Affine, Parameter, Program, in_prices_and_limits, spoken, varied_let, varied_program,
};
use crate::model::project::Project;
use crate::model::{Body, Model};
use crate::solve::{At, Method, Query};

/// A program, and what is asked of it.
pub(crate) struct Posed<'m> {
    pub(crate) program: Cow<'m, Program>,
    /// Where each parameter is to stand. For a curve, those that were given a value are fixed and gone.
    pub(crate) at: Vec<Option<At>>,
    /// A variable that is to be as near this side as it can be, before the objective counts.
    pub(crate) foremost: Option<(usize, Side)>,
    /// Whether the parameter is the model's own flow or duration, whose curve ends where it must.
    pub(crate) is_measure: bool,
    /// Whether it is a duration, whose curve ends where more time saves nothing.
    pub(crate) ends_at_ray: bool,
    pub(crate) notes: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Plan,
    Curve,
}

impl<'m> Posed<'m> {
    fn of(program: Cow<'m, Program>) -> Self {
        let at = vec![None; program.parameters.len()];
        Self {
            program,
            at,
            foremost: None,
            is_measure: false,
            ends_at_ray: false,
            notes: Vec::new(),
        }
    }

    pub(crate) fn new(
        model: &'m Model,
        query: &Query,
        purpose: Purpose,
    ) -> Result<Self, Diagnostic> {
        if !(query.method == Method::Auto || query.method.is_general()) {
            let message = text![
                Control::Method.with(query.method.name()),
                " does not solve a general program"
            ];
            return Err(usage(message).hint(text![
                "programs and ",
                Control::Vary,
                " take `primal-dual` or `double`"
            ]));
        }
        if !query.supply.is_empty() {
            return Err(usage(text![Control::Supply, " does not suit a general program"])
                .hint("state the amount in the model"));
        }
        if let Some(Parameter { from: Some(from), to: Some(to), .. }) = &query.vary
            && from > to
        {
            return Err(usage("the range to vary over starts above its end").hint("swap the two"));
        }
        match &model.body {
            Body::Program(program) => Self::own(model, program, query, purpose),
            _ => Self::translated(model, query, purpose),
        }
    }

    fn own(
        model: &Model,
        program: &'m Program,
        query: &Query,
        purpose: Purpose,
    ) -> Result<Self, Diagnostic> {
        let mut posed = Self::of(Cow::Borrowed(program));
        for (name, at) in &query.at {
            if matches!(at, At::Value(value) if program.holds(name, value)) {
                continue;
            }
            let names = || program.parameters.iter().map(|parameter| parameter.name.as_str());
            let Some(index) = names().position(|known| fold(known) == fold(name)) else {
                let known = Some(listed(names())).filter(|known| !known.is_empty());
                let otherwise = known.map_or(
                    text!["it declares none; ", Control::Set, " changes a `let`"],
                    |known| format!("it has {known}").into(),
                );
                return Err(usage(format!("this program has no parameter `{name}`"))
                    .suggest(closest(name, names()), otherwise));
            };
            if posed.at[index].replace(at.clone()).is_some() {
                return Err(usage(text![Control::At.with(name), " is given twice"])
                    .hint("give each parameter one value"));
            }
            posed.notes.extend(outside_its_range(&program.parameters[index], at));
        }
        if let Some(vary) = &query.vary {
            posed.program = Cow::Owned(varied_program(model, program, vary.clone())?);
            posed.at.push(None);
        }
        if purpose == Purpose::Curve {
            posed.fix_parameters(program.parameters.len(), query.vary.is_some())?;
        }
        Ok(posed)
    }

    /// Fixes those of the first `declared` parameters that have a value, and with `all` the others too.
    pub(super) fn fix_parameters(&mut self, declared: usize, all: bool) -> Result<(), Diagnostic> {
        for index in (0..declared).rev() {
            let parameter = &self.program.parameters[index];
            let value = match &self.at[index] {
                None if all => Some(parameter.start()),
                None => continue,
                Some(At::Value(value)) => Some(value.clone()),
                Some(At::Min) => parameter.from.clone(),
                Some(At::Max) => parameter.to.clone(),
            };
            let open = || {
                usage(format!("`{}` has no such end", parameter.name)).hint(text![
                    "give ",
                    Control::At,
                    " a number"
                ])
            };
            let value = value.ok_or_else(open)?;
            if self.at.remove(index).is_none() {
                let note = DiagnosticCode::ProgramHeld.note(format!(
                    "`{}` is held at {}",
                    parameter.name,
                    spoken(&value)
                ));
                self.notes.push(note.hint(text!["choose another value with ", Control::At]));
            }
            self.program.to_mut().fix(index, &value);
        }
        Ok(())
    }

    fn translated(model: &Model, query: &Query, purpose: Purpose) -> Result<Self, Diagnostic> {
        let is_own_curve = purpose == Purpose::Curve && query.vary.is_none();
        if is_own_curve {
            query.whole_curve()?;
        }
        let project = model.body.project();
        let name = if project.is_some() { "duration" } else { "flow" };
        if let Some((other, _)) =
            query.at.iter().find(|(other, _)| ["price", "budget"].contains(&&*fold(other)))
        {
            let message = text![
                Control::At.with(other),
                " does not go with ",
                Control::Vary,
                ", gains, `primal-dual` or `double`"
            ];
            return Err(usage(message).hint(text!["use ", Control::At.with(name)]));
        }
        let asked = query.place(&[name])?.map(|(_, at)| at.clone());
        let varied = query.vary.as_ref().map(|vary| varied_let(model, &vary.name)).transpose()?;
        let (mut translation, usual) = translate(model, varied, asked.is_none() && !is_own_curve)?;
        let (goal, measure) = (asked.or(usual), translation.measure);
        let (Some(vary), Some(varied)) = (&query.vary, varied) else {
            let is_measure = is_own_curve || goal.is_some();
            if is_measure {
                translation.program.pin(measure, Affine::parameter(0));
                translation.program.parameters.push(Parameter {
                    name: name.to_owned(),
                    from: Some(Exact::ZERO),
                    to: project.and_then(Project::normal_end),
                });
            }
            return Ok(Self {
                at: Vec::from_iter(is_measure.then_some(goal)),
                is_measure,
                ends_at_ray: is_measure && project.is_some(),
                ..Self::of(Cow::Owned(translation.program))
            });
        };
        if let (Some(price), Some(limit)) = (translation.price, translation.limit) {
            return Err(in_prices_and_limits(Some(&varied.name), price, limit));
        }
        let mut parameter =
            Parameter { name: varied.name.clone(), from: vary.from.clone(), to: vary.to.clone() };
        let notes = narrow(&translation.premises, &mut parameter)?;
        translation.program.parameters.push(parameter);
        let foremost = match goal {
            Some(At::Value(value)) => {
                translation.program.pin(measure, value.into());
                None
            }
            // A project with all the time it wants costs what its normal plan does.
            Some(At::Max) if project.is_some() => None,
            goal => {
                goal.map(|end| (measure, if end == At::Min { Side::Lower } else { Side::Upper }))
            }
        };
        Ok(Self { foremost, notes, ..Self::of(Cow::Owned(translation.program)) })
    }
}

impl Posed<'_> {
    /// The program for a curve or a trace, which has one parameter.
    pub(crate) fn along_one<'m>(model: &'m Model, query: &Query) -> Result<Posed<'m>, Diagnostic> {
        let posed = Posed::new(model, query, Purpose::Curve)?;
        match &posed.program.parameters[..] {
            [_] => Ok(posed),
            [] if query.at.is_empty() => Err(usage("this program has no parameter to follow")
                .hint(text![
                    "declare one with `parameter t from 0 to 10`, name a number with ",
                    Control::Vary,
                    ", or use ",
                    Control::Solve
                ])),
            [] => Err(usage(text![Control::At, " leaves no parameter to follow"]).hint(text![
                "use ",
                Control::Solve,
                " for the plan there"
            ])),
            several => {
                let names = listed(several.iter().map(|parameter| &parameter.name));
                Err(usage(format!(
                    "one parameter is followed at a time, and this program has {names}"
                ))
                .hint(text![
                    "fix the others with ",
                    Control::At,
                    "; ",
                    Control::Curve,
                    " also maps them all at once"
                ]))
            }
        }
    }
}

/// With `as_solved`, it is the problem that `solve` takes when there is no
/// `--at`, and comes with the place on the curve that this implies, if any.
pub(super) fn translate(
    model: &Model,
    varied: Option<&Varied>,
    as_solved: bool,
) -> Result<(Translation, Option<At>), Diagnostic> {
    let (network, table) = match &model.body {
        Body::Network(network) => (network, None),
        Body::Transport(table) => (&table.network, Some(table)),
        Body::Project(project) => {
            return Ok((project::translate(project, varied, as_solved)?, None));
        }
        Body::Program(program) => {
            return Ok((Translation { program: program.clone(), ..Translation::default() }, None));
        }
    };
    let takes_all = as_solved && network.graph.sinks.total_limit().is_none();
    Ok((network::translate(network, table, varied, as_solved), takes_all.then_some(At::Max)))
}

/// The problem that `solve` takes when there is no `--at`, and the variable
/// that must be as great as it can be before the objective counts, if there is one.
pub(crate) fn as_program(model: &Model) -> Result<(Program, Option<usize>), Diagnostic> {
    let (translation, goal) = translate(model, None, true)?;
    Ok((translation.program, goal.map(|_| translation.measure)))
}

/// The program of a model that is following a `let`, which is its last parameter. Demands are only limits.
pub(crate) fn with_let_as_parameter(model: &Model, name: &str) -> Result<Program, Diagnostic> {
    let parameter = Parameter { name: name.to_owned(), from: None, to: None };
    if let Body::Program(program) = &model.body {
        return varied_program(model, program, parameter);
    }
    let mut program = translate(model, Some(varied_let(model, name)?), false)?.0.program;
    program.parameters.push(parameter);
    Ok(program)
}

fn outside_its_range(Parameter { name, from, to }: &Parameter, at: &At) -> Option<Diagnostic> {
    let At::Value(value) = at else { return None };
    let outside =
        from.as_ref().is_some_and(|from| value < from) || to.as_ref().is_some_and(|to| value > to);
    let message =
        format!("{name} = {} is outside the range that the model declares", spoken(value));
    outside.then(|| {
        DiagnosticCode::ProgramOutsideRange.warning(message).hint("it is solved there all the same")
    })
}
