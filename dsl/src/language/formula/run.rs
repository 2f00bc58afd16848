//! Runs a formula's steps.

use std::cmp::Ordering;
use std::mem::take;
use std::vec::Drain;

use super::{Comparator, Form, Formula, Operation, Step};
use crate::base::limits::{FORMULA_BYTES, NUMBER_BITS};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Span};

/// The value of a formula.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Finite(Form),
    Infinite { negative: bool },
}

impl From<Exact> for Value {
    fn from(number: Exact) -> Self {
        Self::Finite(number.into())
    }
}

/// Why a formula has no value.
///
/// A fault travels like a value, so that the branch which `if` does not take may fail.
#[derive(Clone)]
pub(crate) enum Fault {
    Found(Box<Diagnostic>),
    /// It is in the report already.
    Reported,
}

type Outcome = Result<Value, Fault>;

/// Runs a formula. `load` gives the value of each of its references by index, and whether that is of one period.
pub(crate) fn run(formula: &Formula, mut load: impl FnMut(usize) -> (Outcome, bool)) -> Outcome {
    let (mut stack, mut periodic): (Vec<(Outcome, Span)>, Vec<bool>) = (Vec::new(), Vec::new());
    for (step, span) in &formula.steps {
        let (outcome, is_periodic) = match step {
            Step::Number(number) => (Ok(number.clone().into()), false),
            Step::Infinity => (Ok(Value::Infinite { negative: false }), false),
            Step::Load(index) => load(*index),
            Step::Apply(operation, count) => {
                let first = stack.len() - count;
                // What a period's number scales or chooses is of that period.
                let scaled: &[_] = match operation {
                    Operation::Multiply | Operation::Divide => &[(0, 1), (1, 0)],
                    Operation::If => &[(0, 1), (0, 2)],
                    _ => &[],
                };
                for &(_, other) in scaled.iter().filter(|(factor, _)| periodic[first + factor]) {
                    stack[first + other].0.iter_mut().for_each(Value::make_periodic);
                }
                let value = apply(*operation, stack.drain(first..), *span);
                (
                    value.and_then(|value| within_limits(value, *operation, *span)),
                    periodic.drain(first..).any(|it| it),
                )
            }
        };
        stack.push((outcome, *span));
        periodic.push(is_periodic);
    }
    let mut value = stack.pop().map_or(Err(Fault::Reported), |(outcome, _)| outcome)?;
    if let Value::Finite(form) = &mut value {
        form.gather();
    }
    Ok(value)
}

fn fault(code: DiagnosticCode, message: &str, (span, label): (Span, &str), hint: &str) -> Fault {
    Fault::Found(Box::new(code.error(message).label(span, label).hint(hint)))
}

fn too_large(span: Span) -> Fault {
    let hint = format!(
        "a value may have {NUMBER_BITS} bits above and below its fraction line; `inf` is unlimited"
    );
    fault(DiagnosticCode::LimitNumber, "this value has too many digits", (span, "here"), &hint)
}

fn not_linear(span: Span) -> Fault {
    let hint = "what varies may only be added, and multiplied or divided by what is fixed";
    fault(DiagnosticCode::FormulaNotLinear, "this term is not linear", (span, "not linear"), hint)
}

fn undefined(span: Span) -> Fault {
    let hint = "an unlimited value can be compared, added to and scaled, but not cancelled";
    fault(
        DiagnosticCode::FormulaUnlimited,
        "this has no value, because a part of it is unlimited",
        (span, "here"),
        hint,
    )
}

fn division_by_zero(divisor: Span) -> Fault {
    fault(
        DiagnosticCode::FormulaDivisionByZero,
        "division by zero",
        (divisor, "this is zero"),
        "guard it like `if(x = 0, 0, y / x)`",
    )
}

fn within_limits(value: Value, operation: Operation, span: Span) -> Outcome {
    let Value::Finite(form) = &value else {
        return Ok(value);
    };
    // Adding leaves the coefficients as they were, and looking at them again would take quadratic time.
    let changed = if matches!(operation, Operation::Add | Operation::Subtract) {
        &[]
    } else {
        &form.terms[..]
    };
    let is_long = |number: &Exact| number.bits() > NUMBER_BITS;
    if is_long(&form.constant)
        || changed.iter().any(|term| is_long(&term.coefficient))
        || form.terms.len() > FORMULA_BYTES
    {
        return Err(too_large(span));
    }
    Ok(value)
}

fn apply(operation: Operation, arguments: Drain<'_, (Outcome, Span)>, span: Span) -> Outcome {
    let last = arguments.as_slice().last().map_or(span, |&(_, span)| span);
    let mut values = arguments.map(|(outcome, _)| outcome);
    let first = values.next().unwrap_or(Err(Fault::Reported))?;
    let minus_one = || Value::from(-Exact::ONE);
    match operation {
        Operation::If => {
            let is_false = fixed(first, span)? == Fixed::Number(Exact::ZERO);
            values.nth(usize::from(is_false)).unwrap_or(Err(Fault::Reported))
        }
        Operation::Add | Operation::Sum => {
            values.try_fold(first, |sum, next| sum.plus(next?, span))
        }
        Operation::Subtract => {
            values.try_fold(first, |sum, next| sum.plus(multiply(next?, minus_one(), span)?, span))
        }
        Operation::Multiply => {
            values.try_fold(first, |product, next| multiply(product, next?, span))
        }
        Operation::Negate => multiply(first, minus_one(), span),
        Operation::Percent => {
            multiply(first, Exact::from(100).pow(-1).ok_or(Fault::Reported)?.into(), span)
        }
        Operation::Divide => match fixed(values.next().unwrap_or(Err(Fault::Reported))?, span)? {
            Fixed::Number(divisor) => {
                multiply(first, divisor.pow(-1).ok_or_else(|| division_by_zero(last))?.into(), span)
            }
            _ => multiply(first, Exact::ZERO.into(), span),
        },
        _ => {
            let rest = values.map(|value| fixed(value?, span)).collect::<Result<_, _>>()?;
            apply_to_fixed(operation, fixed(first, span)?, rest, span).map(Value::from)
        }
    }
}

impl Value {
    pub(crate) fn make_periodic(&mut self) {
        if let Self::Finite(form) = self {
            form.terms.iter_mut().for_each(|term| term.is_once = false);
        }
    }

    pub(crate) fn times(self, other: Self, span: Span) -> Outcome {
        multiply(self, other, span)
    }

    pub(crate) fn plus(self, other: Self, span: Span) -> Outcome {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => {
                within_limits(Self::Finite(a.plus(b)), Operation::Add, span)
            }
            (Self::Infinite { negative: a }, Self::Infinite { negative: b }) if a != b => {
                Err(undefined(span))
            }
            (infinite @ Self::Infinite { .. }, _) | (_, infinite) => Ok(infinite),
        }
    }
}

fn multiply(mut a: Value, mut b: Value, span: Span) -> Outcome {
    if let (Value::Finite(a), Value::Finite(b)) = (&mut a, &mut b) {
        a.gather();
        b.gather();
        if a.terms.len().saturating_mul(b.terms.len()) > FORMULA_BYTES {
            return Err(not_linear(span));
        }
        return take(a).times(take(b)).map(Value::Finite).ok_or_else(|| not_linear(span));
    }
    let sign = |value| Ok::<_, Fault>(fixed(value, span)?.cmp(&Fixed::Number(Exact::ZERO)));
    match (sign(a)?, sign(b)?) {
        (Ordering::Equal, _) | (_, Ordering::Equal) => Err(undefined(span)),
        (a, b) => Ok(Value::Infinite { negative: a != b }),
    }
}

/// A value in which nothing varies.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Fixed {
    Lowest,
    Number(Exact),
    Highest,
}

impl From<Fixed> for Value {
    fn from(fixed: Fixed) -> Self {
        match fixed {
            Fixed::Number(number) => number.into(),
            end => Self::Infinite { negative: end == Fixed::Lowest },
        }
    }
}

fn fixed(value: Value, span: Span) -> Result<Fixed, Fault> {
    match value {
        Value::Infinite { negative } => Ok(if negative { Fixed::Lowest } else { Fixed::Highest }),
        Value::Finite(mut form) => {
            form.gather();
            if form.terms.is_empty() {
                Ok(Fixed::Number(form.constant))
            } else {
                Err(not_linear(span))
            }
        }
    }
}

fn apply_to_fixed(
    operation: Operation,
    first: Fixed,
    mut rest: Vec<Fixed>,
    span: Span,
) -> Result<Fixed, Fault> {
    Ok(match (operation, first) {
        (Operation::Min, first) => rest.into_iter().fold(first, Ord::min),
        (Operation::Max, first) => rest.into_iter().fold(first, Ord::max),
        (Operation::Compare(comparator), first) => {
            let order = first.cmp(&rest.pop().ok_or(Fault::Reported)?);
            Fixed::Number(i32::from(comparator.holds(order)).into())
        }
        (Operation::Power, Fixed::Number(base)) => Fixed::Number(power(&base, rest.pop(), span)?),
        (Operation::Power, _) => return Err(undefined(span)),
        (Operation::Abs, Fixed::Number(number)) => Fixed::Number(number.abs()),
        (Operation::Abs, _) => Fixed::Highest,
        (Operation::Floor, Fixed::Number(number)) => Fixed::Number(number.floor()),
        (Operation::Ceil, Fixed::Number(number)) => Fixed::Number(number.ceil()),
        (_, Fixed::Number(number)) => {
            let shift = power(&10.into(), rest.pop(), span)?;
            Fixed::Number((number * &shift).round().checked_div(&shift).ok_or(Fault::Reported)?)
        }
        (_, unlimited) => unlimited,
    })
}

/// `base` to a whole power, which is 0 if absent.
fn power(base: &Exact, exponent: Option<Fixed>, span: Span) -> Result<Exact, Fault> {
    let exponent = match exponent {
        None => Exact::ZERO,
        Some(Fixed::Number(exponent)) if exponent.is_whole() => exponent,
        Some(_) => {
            let hint = "a root has no exact value; write it as a decimal";
            return Err(fault(
                DiagnosticCode::FormulaNotWhole,
                "a power or a count of places must be a whole number",
                (span, "here"),
                hint,
            ));
        }
    };
    let small = exponent.to_i128().and_then(|exponent| i32::try_from(exponent).ok());
    let fits = |exponent: &i32| {
        base.bits().saturating_sub(1).saturating_mul(exponent.unsigned_abs() as usize)
            <= NUMBER_BITS
    };
    base.pow(small.filter(fits).ok_or_else(|| too_large(span))?)
        .ok_or_else(|| division_by_zero(span))
}

impl Comparator {
    fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }
}
