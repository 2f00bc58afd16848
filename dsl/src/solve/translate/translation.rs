//! What a model of another kind becomes as a program, and how its numbers move with a varied `let`.

use crate::base::{Diagnostic, DiagnosticCode, Exact, Span};
use crate::language::sheet::{Dependence, Varied};
use crate::model::program::{Affine, Item, Parameter, Program, Role, spoken};

/// A program whose only parameter, if it has one, is the varied `let`.
#[derive(Default)]
pub(super) struct Translation {
    pub(super) program: Program,
    /// The variable that the model's own curve is drawn against: the total flow, or the duration.
    pub(super) measure: usize,
    /// What the model's reader would refuse, were it negative.
    pub(super) premises: Vec<Premise>,
    /// Where the varied `let` first moves a price, and where a limit.
    pub(super) price: Option<Span>,
    pub(super) limit: Option<Span>,
}

pub(in crate::solve) struct Premise {
    pub(super) margin: Affine,
    pub(super) span: Span,
    /// What would be wrong.
    pub(super) breach: &'static str,
}

/// A number of the model, and its cell if it moves.
#[derive(Clone, Default)]
pub(in crate::solve) struct Moving {
    pub(super) number: Affine,
    pub(super) span: Option<Span>,
}

impl Moving {
    /// `value` is the number at the `let`'s written value.
    pub(in crate::solve) fn new(
        value: Exact,
        dependence: Option<&Dependence>,
        varied: Option<&Varied>,
    ) -> Self {
        let Some((dependence, varied)) = dependence.zip(varied) else {
            return value.into();
        };
        let constant = value - &dependence.slope * &varied.written;
        Self {
            number: Affine::new(constant, vec![(0, dependence.slope.clone())]),
            span: Some(dependence.span),
        }
    }

    /// That this must not turn negative, if it moves.
    pub(super) fn premise(&self, breach: &'static str) -> Option<Premise> {
        self.span.map(|span| Premise { margin: self.number.clone(), span, breach })
    }

    /// This plus `factor × other`.
    pub(super) fn plus(&self, factor: i32, other: &Self) -> Self {
        let mut number = self.number.clone();
        number.add(&factor.into(), &other.number);
        let span = self.span.or(other.span).filter(|_| !number.rates.is_empty());
        Self { number, span }
    }

    pub(super) fn times(&self, factor: &Exact) -> Self {
        Self { number: self.number.times(factor), span: self.span.filter(|_| !factor.is_zero()) }
    }
}

impl From<Exact> for Moving {
    fn from(value: Exact) -> Self {
        Self { number: value.into(), span: None }
    }
}

impl Translation {
    pub(super) fn item(
        &mut self,
        name: String,
        role: Role,
        bounds: [Option<Moving>; 2],
        span: Option<Span>,
    ) -> Item {
        self.limit = self.limit.or(bounds.iter().flatten().find_map(|bound| bound.span));
        let [lower, upper] = bounds.map(|bound| bound.map(|bound| bound.number));
        Item { name, role, lower, upper, span }
    }

    /// Adds a variable, and gives its index.
    pub(super) fn variable(&mut self, item: Item, cost: Moving) -> usize {
        self.price = self.price.or(cost.span);
        self.program.add_variable(item, cost.number)
    }

    /// Adds a variable that is not negative, and that the model does not speak of.
    pub(super) fn implied(&mut self, name: String, cost: Moving) -> usize {
        let item = self.item(name, Role::Implied, [Some(Moving::default()), None], None);
        self.variable(item, cost)
    }

    /// Notes that a number must not turn negative as the `let` varies.
    pub(super) fn presume(&mut self, number: &Moving, breach: &'static str) {
        self.premises.extend(number.premise(breach));
    }
}

/// Cuts a range down to where the premises hold, with a warning for each end that moves.
pub(in crate::solve) fn narrow(
    premises: &[Premise],
    range: &mut Parameter,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    let mut cuts = [None, None];
    for Premise { margin, span, breach } in premises {
        let rate = margin.rate(0);
        let Some(root) = (-&margin.constant).checked_div(&rate) else {
            continue;
        };
        let is_low = rate.is_positive();
        let (end, side) =
            if is_low { (&mut range.from, "below") } else { (&mut range.to, "above") };
        if end.as_ref().is_none_or(|end| *end != root && (*end < root) == is_low) {
            let message = format!("{side} {} = {}, {breach}", range.name, spoken(&root));
            let cut = DiagnosticCode::ValueVariedTooFar.error(message).label(*span, "this varies");
            cuts[usize::from(!is_low)] =
                Some(cut.hint("the curve covers only values at which the model is valid"));
            *end = Some(root);
        }
    }
    let mut cuts = cuts.into_iter().flatten();
    if range.to.is_some()
        && range.from > range.to
        && let Some(cut) = cuts.next()
    {
        return Err(cut);
    }
    Ok(cuts.map(Diagnostic::into_warning).collect())
}
