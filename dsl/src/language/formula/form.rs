//! Values that are linear in the variables and linear in the parameters.

use crate::base::{Exact, Span};

/// A coefficient times a variable, a parameter, or one of each.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) variable: Option<u32>,
    pub(crate) parameter: Option<u32>,
    pub(crate) coefficient: Exact,
    /// Whether it is the same in every period: its variable is `once`, and no period gave its coefficient.
    pub(crate) is_once: bool,
    /// Where its parameter is named, or else its variable.
    pub(crate) span: Span,
}

/// A constant plus terms. A plain number has no terms.
#[derive(Clone, Debug, Default)]
pub(crate) struct Form {
    pub(crate) constant: Exact,
    pub(crate) terms: Vec<Term>,
}

impl From<Exact> for Form {
    fn from(constant: Exact) -> Self {
        Self { constant, terms: Vec::new() }
    }
}

impl Form {
    /// Leaves like terms apart, so that a long sum takes linear time; see [`Form::gather`].
    pub(super) fn plus(mut self, other: Self) -> Self {
        self.constant += &other.constant;
        self.terms.extend(other.terms);
        self
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        let mut difference = self.plus(other.scaled(&-Exact::ONE));
        difference.gather();
        difference
    }

    pub(super) fn scaled(mut self, factor: &Exact) -> Self {
        self.constant = self.constant * factor;
        self.terms.iter_mut().for_each(|term| term.coefficient = &term.coefficient * factor);
        self
    }

    /// The product of gathered forms, unless it multiplies two variables or two parameters.
    pub(super) fn times(self, other: Self) -> Option<Self> {
        if self.terms.is_empty() {
            return Some(other.scaled(&self.constant));
        }
        let mut crossed = Vec::new();
        for (a, b) in self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b))) {
            if a.variable.and(b.variable).is_some() || a.parameter.and(b.parameter).is_some() {
                return None;
            }
            crossed.push(Term {
                variable: a.variable.or(b.variable),
                parameter: a.parameter.or(b.parameter),
                coefficient: &a.coefficient * &b.coefficient,
                is_once: a.is_once || b.is_once,
                span: if a.parameter.is_some() { a.span } else { b.span },
            });
        }
        let own_constant = self.constant.clone();
        let mut product = self.scaled(&other.constant);
        product.terms.extend(other.scaled(&own_constant).terms);
        product.terms.extend(crossed);
        Some(product)
    }

    /// Sorts the terms, joins like ones and drops those that come to zero.
    pub(crate) fn gather(&mut self) {
        self.terms.sort_by_key(|term| (term.variable, term.parameter, term.is_once));
        self.terms.dedup_by(|later, earlier| {
            let alike = (later.variable, later.parameter, later.is_once)
                == (earlier.variable, earlier.parameter, earlier.is_once);
            if alike {
                earlier.coefficient += &later.coefficient;
            }
            alike
        });
        self.terms.retain(|term| !term.coefficient.is_zero());
    }
}
