//! Which inputs can be set on a device, and how the model's numbers move with them.
//!
//! A model follows one `let` at a time. So a column is moved by that `let` three times, at other
//! rates in each period, which tells for each number the one period that it takes. Only where a
//! number takes several is each period moved alone.

use crate::base::{Diagnostic, DiagnosticCode, Exact, first_error};
use crate::model::Model;
use crate::model::inputs::{Input, Inputs, Move, SHIFT};
use crate::model::program::{Affine, Parameter, Program};
use crate::solve::translate::with_let_as_parameter;

/// Moving each period alone takes time in the square of their number, so it is done for no more than these.
const MOST_PERIODS_ALONE: usize = 400;

/// For each of a program's numbers, each value of an input that it takes, with the rate.
type Rates = Vec<Vec<(usize, Exact)>>;

pub(super) struct Parametric<'a> {
    pub(super) model: Model,
    /// The values of the inputs are its first parameters.
    pub(super) program: Program,
    /// Those that the model takes, and is linear in.
    pub(super) inputs: Vec<&'a Input>,
    pub(super) can_advance: bool,
    pub(super) notes: Vec<Diagnostic>,
}

impl<'a> Parametric<'a> {
    pub(super) fn of(all: &'a Inputs) -> Result<Self, Diagnostic> {
        let model = all.moving(&[], &[], false).map_err(first_error)?;
        let mut program = with_let_as_parameter(&model, SHIFT)?;
        program.parameters.pop();
        let (mut kept, mut notes) = (Vec::new(), Vec::new());
        for input in &all.all {
            let with: Vec<_> = kept.iter().copied().chain([input]).collect();
            let together: Vec<_> = with.iter().copied().enumerate().map(scattered).collect();
            // A column of numbers may also be compared as text, which fixing it would change.
            let is_same =
                || stated(all, &with, &[], false).is_ok_and(|it| are_same(it, program.clone()));
            match all.nonlinearity(&together).map_or_else(|| rates(all, &with, input), Err) {
                Ok(rates) if rates.iter().all(Vec::is_empty) || !is_same() => {}
                Ok(_) => kept.push(input),
                Err(error) => notes.push(no_setter(input, &error)),
            }
        }
        // Only now is it known which cells no longer follow others.
        let found =
            kept.iter().map(|input| rates(all, &kept, input)).collect::<Result<Vec<_>, _>>()?;
        let (kept, found): (Vec<_>, Vec<_>) = kept
            .into_iter()
            .zip(found)
            .filter(|(_, rates)| rates.iter().any(|it| !it.is_empty()))
            .unzip();
        let can_advance = repeats(all, &kept);
        notes.extend((!can_advance).then(no_advance));
        add_parameters(&mut program, &kept, found);
        Ok(Self { model, program, inputs: kept, can_advance, notes })
    }
}

/// A rate for a period of an input, which no sum of others is likely to equal.
fn scatter(input: usize, period: usize) -> Exact {
    Exact::ONE.checked_div(&(1009 + 100_003 * input + period).into()).unwrap_or_default()
}

fn scattered((position, input): (usize, &Input)) -> Move<'_> {
    (input, (0..input.values.len()).map(|period| scatter(position, period)).collect())
}

fn stated(
    all: &Inputs,
    fixed: &[&Input],
    moves: &[Move<'_>],
    is_turned: bool,
) -> Result<Program, Diagnostic> {
    with_let_as_parameter(&all.moving(fixed, moves, is_turned).map_err(first_error)?, SHIFT)
}

fn are_same(mut a: Program, mut b: Program) -> bool {
    a.constraints.iter().map(|it| &it.terms).eq(b.constraints.iter().map(|it| &it.terms))
        && a.numbers_mut().eq(b.numbers_mut())
}

fn rates(all: &Inputs, fixed: &[&Input], input: &Input) -> Result<Rates, Diagnostic> {
    let count = input.values.len();
    let moved = |rate: &dyn Fn(usize) -> Exact| -> Result<Vec<Exact>, Diagnostic> {
        let mut program = stated(all, fixed, &[(input, (0..count).map(rate).collect())], false)?;
        let shift = program.parameters.len() - 1;
        Ok(program.numbers_mut().map(|number| number.rate(shift)).collect())
    };
    let sums = moved(&|_| Exact::ONE)?;
    let (moments, checks) = (moved(&Exact::from)?, moved(&|period| scatter(0, period))?);
    let single = sums.into_iter().zip(moments).zip(checks).map(|((sum, moment), check)| {
        let Some(period) = moment.checked_div(&sum) else {
            return check.is_zero().then(Vec::new);
        };
        let period = usize::try_from(period.to_i128()?).ok().filter(|&period| period < count)?;
        (check == &sum * scatter(0, period)).then(|| vec![(period, sum)])
    });
    if let Some(rates) = single.collect() {
        return Ok(rates);
    }
    if count > MOST_PERIODS_ALONE {
        return Err(DiagnosticCode::LimitPeriods.error(format!(
            "a number takes it from several periods, and there are over {MOST_PERIODS_ALONE}"
        )));
    }
    let mut rates = Rates::new();
    for period in 0..count {
        let alone = moved(&|other| usize::from(other == period).into())?;
        rates.resize(alone.len(), Vec::new());
        for (all, rate) in rates.iter_mut().zip(alone).filter(|(_, rate)| !rate.is_zero()) {
            all.push((period, rate));
        }
    }
    Ok(rates)
}

/// Whether the model is the same when all else in `periods` comes one period earlier.
fn repeats(all: &Inputs, kept: &[&Input]) -> bool {
    let each = kept.iter().copied().enumerate().map(|input| vec![scattered(input)]);
    [Vec::new()].into_iter().chain(each).all(|moves| {
        let [own, turned] =
            [false, true].map(|is_turned| stated(all, kept, &moves, is_turned).ok());
        own.zip(turned).is_some_and(|(own, turned)| are_same(own, turned))
    })
}

/// Puts the inputs' values before the declared parameters.
fn add_parameters(program: &mut Program, inputs: &[&Input], found: Vec<Rates>) {
    let added: usize = inputs.iter().map(|input| input.values.len()).sum();
    program.numbers_mut().flat_map(|it| &mut it.rates).for_each(|rate| rate.0 += added);
    let mut parameters = Vec::new();
    for (input, rates) in inputs.iter().zip(found) {
        for (number, rates) in program.numbers_mut().zip(rates) {
            for (period, rate) in rates {
                let written = input.values[period].clone().into();
                number.add(&rate, &Affine::parameter(parameters.len() + period).minus(&written));
            }
        }
        let names = (0..input.values.len()).map(|period| format!("{}[{period}]", input.name));
        parameters.extend(names.map(|name| Parameter { name, from: None, to: None }));
    }
    program.parameters.splice(0..0, parameters);
}

fn no_setter(input: &Input, cause: &Diagnostic) -> Diagnostic {
    let reason = cause.message.replace(SHIFT, &input.name);
    let warning = DiagnosticCode::ExportHorizon
        .warning(format!("`{}` gets no setter: {reason}", input.name))
        .label(input.span, "keeps the values written")
        .hint("an input may move costs and limits, added up or times a fixed number; give what is worked out from it a column of its own");
    let uses = cause.labels.iter().take(1).filter(|label| label.span != input.span);
    uses.fold(warning, |warning, label| warning.label(label.span, "used here"))
}

fn no_advance() -> Diagnostic {
    DiagnosticCode::ExportHorizon
        .warning("the horizon gets no `advance`, since its periods differ in more than their inputs")
        .hint("a formula takes the labels of `periods`, or a column with no setter; a column gets one if it holds finite numbers that the model is linear in")
}
