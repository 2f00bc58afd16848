//! Primal feasibility and complementary slackness, which every proof of optimality here is made of.
//!
//! A plan is optimal if each of its values lies between its bounds, and each value whose price is
//! not zero lies at the bound that the price pushes it to. Then the dual objective equals the plan's.

use crate::base::{Diagnostic, DiagnosticCode, Exact, Span, Text};
use crate::solve::{Solution, Status};

/// Why a result is wrong.
pub(super) type Refutation = Box<Diagnostic>;

pub(super) fn refuted(message: impl Into<Text>, place: Option<Span>) -> Refutation {
    let error = DiagnosticCode::VerifyRefuted
        .error(message)
        .hint("was the result edited, or made from another version of the model?");
    Box::new(place.into_iter().fold(error, |error, span| error.label(span, "in the model")))
}

/// Refutes with `message` unless the claim holds.
pub(super) fn require(holds: bool, message: impl FnOnce() -> String) -> Result<(), Refutation> {
    if holds { Ok(()) } else { Err(refuted(message(), None)) }
}

/// Refutes a plan that has not as many of some things as the model.
pub(super) fn require_count(things: &str, claimed: usize, count: usize) -> Result<(), Refutation> {
    require(claimed == count, || {
        format!("the result has {claimed} {things}, and the model {count}")
    })
}

/// A sum that remembers the size of its terms, which a tolerance is relative to.
#[derive(Clone, Debug, Default)]
pub(super) struct Sum {
    pub(super) value: Exact,
    size: Exact,
}

impl Sum {
    pub(super) fn add(&mut self, term: &Exact) {
        if !term.is_zero() {
            self.value += term;
            self.size += &term.abs();
        }
    }

    pub(super) fn add_multiple(&mut self, other: &Self, factor: &Exact) {
        self.value += &(&other.value * factor);
        self.size += &(&other.size * factor.abs());
    }

    pub(super) fn negated(&self) -> Self {
        Self { value: -&self.value, size: self.size.clone() }
    }

    pub(super) fn of<T: std::borrow::Borrow<Exact>>(terms: impl IntoIterator<Item = T>) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term.borrow()));
        sum
    }
}

impl From<Exact> for Sum {
    fn from(value: Exact) -> Self {
        Self { size: value.abs(), value }
    }
}

/// A value with its bounds; `None` is unlimited.
pub(super) struct Bounded<'a> {
    pub(super) value: &'a Sum,
    pub(super) lower: Option<&'a Exact>,
    pub(super) upper: Option<&'a Exact>,
}

/// Compares exactly, or to a relative tolerance.
#[derive(Clone, Debug, Default)]
pub(super) struct Checker {
    pub(super) tolerance: Exact,
    /// Whether a solver is to give exact plans to check, however long that takes.
    pub(super) wants_exact: bool,
    /// Whether a solver, asked for a plan to check, gave a rounded one.
    pub(super) met_rounding: std::cell::Cell<bool>,
}

impl Checker {
    pub(super) fn equal(&self, sum: &Sum, other: &Exact) -> bool {
        sum.value == *other
            || (!self.tolerance.is_zero()
                && (&sum.value - other).abs()
                    <= &self.tolerance * (&sum.size + other.abs() + Exact::ONE))
    }

    pub(super) fn same(&self, a: &Exact, b: &Exact) -> bool {
        a == b || self.equal(&a.clone().into(), b)
    }

    pub(super) fn exceeds(&self, a: &Exact, b: &Exact) -> bool {
        a > b && !self.same(a, b)
    }

    pub(super) fn above(&self, sum: &Sum, other: &Exact) -> bool {
        sum.value > *other && !self.equal(sum, other)
    }

    pub(super) fn below(&self, sum: &Sum, other: &Exact) -> bool {
        sum.value < *other && !self.equal(sum, other)
    }

    pub(super) fn can_rise(&self, item: &Bounded<'_>) -> bool {
        item.upper.is_none_or(|upper| self.below(item.value, upper))
    }

    pub(super) fn can_fall(&self, item: &Bounded<'_>) -> bool {
        item.lower.is_none_or(|lower| self.above(item.value, lower))
    }

    /// The end of a sentence about the value, if it is out of bounds.
    pub(super) fn feasible(&self, item: &Bounded<'_>) -> Result<(), String> {
        let value = &item.value.value;
        match (item.lower, item.upper) {
            (Some(lower), _) if self.below(item.value, lower) => {
                Err(format!("is {value}, and must be at least {lower}"))
            }
            (_, Some(upper)) if self.above(item.value, upper) => {
                Err(format!("is {value}, and may be at most {upper}"))
            }
            _ => Ok(()),
        }
    }

    /// The end of a sentence about the value, if the `cost` of a unit more of it says that it should move.
    pub(super) fn complementary(&self, item: &Bounded<'_>, cost: &Sum) -> Result<(), String> {
        let way = match () {
            () if self.above(cost, &Exact::ZERO) && self.can_fall(item) => "less",
            () if self.below(cost, &Exact::ZERO) && self.can_rise(item) => "more",
            () => return Ok(()),
        };
        Err(format!(
            "is {}, but by the prices each unit {way} would gain {}",
            item.value.value,
            cost.value.abs()
        ))
    }

    /// Refutes a curve on which the solver, asked for a plan to check, found none.
    pub(super) fn witness<P>(
        &self,
        Solution { outcome, plan }: Solution<P>,
    ) -> Result<P, Refutation> {
        self.met_rounding.set(self.met_rounding.get() || !outcome.exact);
        match (outcome.status, outcome.reason) {
            (Status::Stopped, Some(reason)) => Err(Box::new(reason)),
            (_, Some(reason)) => Err(refuted(
                format!("a point of the curve has no optimum: {}", reason.message),
                None,
            )),
            _ => plan.ok_or_else(|| refuted("a point of the curve has no optimum", None)),
        }
    }

    /// Refutes a figure of the result that is not what its plan comes to.
    pub(super) fn agrees(&self, what: &str, stated: &Exact, found: &Sum) -> Result<(), Refutation> {
        if self.equal(found, stated) {
            Ok(())
        } else {
            Err(refuted(
                format!("{what} is given as {stated}, but the plan comes to {}", found.value),
                None,
            ))
        }
    }
}

/// Whether `to` can be reached from `from` along these one-way steps.
pub(super) fn reaches(mut steps: Vec<(usize, usize)>, from: usize, to: usize) -> bool {
    steps.sort_unstable();
    let mut seen =
        vec![false; steps.iter().map(|&(a, b)| a.max(b)).fold(from.max(to), usize::max) + 1];
    let mut open = vec![from];
    while let Some(node) = open.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            let first = steps.partition_point(|&(start, _)| start < node);
            open.extend(
                steps[first..].iter().take_while(|&&(start, _)| start == node).map(|&(_, end)| end),
            );
        }
    }
    seen[to]
}
