//! A model as a plain linear program that GLPK, Clp and HiGHS all read alike.

use super::{Written, delivered};
use crate::base::{Control, Diagnostic, DiagnosticCode, Exact, text, usage};
use crate::model::Model;
use crate::model::program::{Affine, Item, Program, Role};
use crate::solve::translate::as_program;

/// Clp reads no longer name, and GLPK's limit is beyond it.
const NAME_BYTES: usize = 90;

/// The problem that `solve` takes at no given place, with no parameter and no constant.
pub(super) struct Portable {
    pub(super) program: Program,
    pub(super) columns: Vec<String>,
    pub(super) rows: Vec<String>,
    pub(super) objective: String,
}

impl Portable {
    /// `word` spells a name as the format allows.
    pub(super) fn of(
        model: &Model,
        format: &str,
        word: fn(&str) -> String,
        out: &mut Written,
    ) -> Result<Self, Diagnostic> {
        let (mut program, foremost) = as_program(model)?;
        if let Some(total) = foremost {
            program.pin(total, delivered(model)?.into());
        }
        while let Some(parameter) = program.parameters.first() {
            let (name, value) = (&parameter.name, parameter.start());
            let note = DiagnosticCode::ExportParameter
                .note(format!("{format} has no parameters, so `{name}` is fixed at {value}"));
            out.notes.push(note.hint(text![Control::Form.with("npl"), " keeps it"]));
            program.fix(0, &value);
        }
        // Solvers differ on the sign of a constant in MPS, and GLPK takes none in LP.
        if !program.constant.is_zero() {
            let (one, cost) =
                (Some(Affine::from(Exact::ONE)), std::mem::take(&mut program.constant));
            let item = Item {
                name: "CONSTANT".to_owned(),
                role: Role::Variable,
                lower: one.clone(),
                upper: one,
                span: None,
            };
            program.add_variable(item, cost);
        }
        program.items().try_for_each(|item| check(item, format))?;
        if let Some(message) = out_of_range(&program) {
            out.warn(
                DiagnosticCode::ExportNotPortable,
                message,
                "use other units, and leave out a limit that stands for none",
            );
        }
        let spell = |name: &str| {
            let word = word(name);
            word.char_indices().take_while(|(at, _)| *at < NAME_BYTES).map(|(_, c)| c).collect()
        };
        let columns = program.variables.iter().map(|variable| variable.item.name.as_str());
        let columns = out.distinct(columns, spell, str::to_owned);
        let rows = program.constraints.iter().map(|constraint| constraint.item.name.as_str());
        let mut rows = out.distinct(rows.chain(["OBJ"]), spell, str::to_owned);
        let objective = rows.pop().unwrap_or_default();
        Ok(Self { program, columns, rows, objective })
    }
}

pub(super) fn bounds(item: &Item) -> [Option<&Exact>; 2] {
    [&item.lower, &item.upper].map(|bound| bound.as_ref().map(|bound: &Affine| &bound.constant))
}

fn power(exponent: i32) -> Exact {
    Exact::from(10).pow(exponent).unwrap_or_default()
}

fn check(item: &Item, format: &str) -> Result<(), Diagnostic> {
    let [lower, upper] = bounds(item);
    let why = match lower
        .into_iter()
        .chain(upper)
        .any(|bound| bound.abs() >= Exact::from(10i128.pow(30)))
    {
        true => "it would be read as unlimited",
        false if upper.is_some() && lower > upper => "its lower limit is above its upper",
        false => return Ok(()),
    };
    let error = usage(format!("{format} cannot state the limits of `{}`", item.name)).hint(why);
    Err(item.span.into_iter().fold(error, |error, span| error.label(span, "here")))
}

/// The first number that HiGHS, with its default options, would drop, refuse or take for unlimited.
fn out_of_range(program: &Program) -> Option<String> {
    let (tiny, large, unlimited) = (power(-9), power(15), power(20));
    let costs = program.variables.iter().map(|it| (&it.item, &it.cost.constant));
    let limits = program
        .items()
        .flat_map(|item| bounds(item).into_iter().flatten().map(move |it| (item, it)));
    let mut terms =
        program.constraints.iter().flat_map(|it| it.terms.iter().map(|(_, term)| (&it.item, term)));
    let (item, number) = costs
        .chain(limits)
        .find(|(_, number)| number.abs() >= unlimited)
        .or_else(|| terms.find(|(_, number)| number.abs() <= tiny || number.abs() >= large))?;
    Some(format!(
        "`{}` has a number of {:e}, which solvers in floating point do not all read as it is",
        item.name,
        number.to_f64()
    ))
}
