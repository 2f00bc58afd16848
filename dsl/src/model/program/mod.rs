//! A linear program in exact numbers, with its names and places.

mod affine;
mod held;
mod read;
mod vary;
mod wording;

pub(crate) use affine::Affine;
pub(crate) use read::{in_prices_and_limits, read};
pub(crate) use vary::{names_a_let, varied_let, varied_program};
pub(crate) use wording::{in_formula, spoken, written_sum};

use std::sync::Arc;

use npl_core::program::{self as core, RuleId, Side, VariableId};

use super::periods::ItemPeriods;
use crate::base::{Exact, Span};

/// A checked linear program. Each parameter moves costs or bounds, not both.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub(crate) maximize: bool,
    /// The objective's constant.
    pub(crate) constant: Affine,
    pub(crate) variables: Vec<Variable>,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) parameters: Vec<Parameter>,
    /// The parameters that were made fixed numbers before it was worked out.
    pub(crate) held: Vec<(String, Exact)>,
    pub(crate) periods: Option<Arc<ItemPeriods>>,
}

/// What an item stands for, which decides how it is spoken of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Variable,
    Constraint,
    Branch,
    Source,
    Sink,
    /// An activity's duration.
    Activity,
    /// What a model of another kind takes for granted, such as the balance of a node.
    Implied,
}

/// What variables and rules have in common: a value between bounds. `None` is unlimited.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) lower: Option<Affine>,
    pub(crate) upper: Option<Affine>,
    pub(crate) span: Option<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) item: Item,
    pub(crate) cost: Affine,
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub(crate) item: Item,
    /// Each variable's index, ascending, with its coefficient, which is not zero.
    pub(crate) terms: Vec<(usize, Exact)>,
    /// The bound that is its right-hand side, if it has two.
    pub(crate) anchor: Side,
}

/// `None` is an open end.
#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    pub(crate) from: Option<Exact>,
    pub(crate) to: Option<Exact>,
}

impl Item {
    pub(crate) fn bound(&self, side: Side) -> Option<&Affine> {
        match side {
            Side::Lower => self.lower.as_ref(),
            Side::Upper => self.upper.as_ref(),
        }
    }

    /// Whether its bounds are one, whatever the parameters.
    pub(crate) fn is_equation(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }
}

impl Constraint {
    /// Sorts the terms, joins those of one variable, and drops zeros.
    pub(crate) fn new(item: Item, mut terms: Vec<(usize, Exact)>) -> Self {
        affine::gather(&mut terms);
        Self { item, terms, anchor: Side::Upper }
    }
}

impl Parameter {
    /// Where it stands unless told otherwise: at the start of its range, or as near zero as that allows.
    pub(crate) fn start(&self) -> Exact {
        let nearest = || self.to.clone().unwrap_or_default().min(Exact::ZERO);
        self.from.clone().unwrap_or_else(nearest)
    }
}

impl Program {
    /// The variables, then the rules. An item's index is its position here.
    pub(crate) fn items(&self) -> impl Iterator<Item = &Item> + Clone {
        let variables = self.variables.iter().map(|variable| &variable.item);
        variables.chain(self.constraints.iter().map(|rule| &rule.item))
    }

    pub(crate) fn size(&self) -> usize {
        self.variables.len() + self.constraints.len()
    }

    pub(crate) fn item(&self, index: usize) -> &Item {
        match index.checked_sub(self.variables.len()) {
            Some(rule) => &self.constraints[rule].item,
            None => &self.variables[index].item,
        }
    }

    /// What the core calls the item at an index.
    pub(crate) fn id(&self, index: usize) -> core::Item {
        match index.checked_sub(self.variables.len()) {
            Some(rule) => core::Item::Rule(RuleId(rule as u32)),
            None => core::Item::Variable(VariableId(index as u32)),
        }
    }

    /// Adds a variable, and gives its index.
    pub(crate) fn add_variable(&mut self, item: Item, cost: Affine) -> usize {
        self.variables.push(Variable { item, cost });
        self.variables.len() - 1
    }

    pub(crate) fn moves_bounds(&self, parameter: usize) -> bool {
        let mut bounds = self.items().flat_map(|item| item.lower.iter().chain(&item.upper));
        bounds.any(|bound| bound.depends_on(parameter))
    }

    /// Every number that may depend on parameters.
    pub(crate) fn numbers_mut(&mut self) -> impl Iterator<Item = &mut Affine> {
        fn bounds(item: &mut Item) -> impl Iterator<Item = &mut Affine> {
            item.lower.iter_mut().chain(&mut item.upper)
        }
        let variables =
            self.variables.iter_mut().flat_map(|v| bounds(&mut v.item).chain([&mut v.cost]));
        let rules = self.constraints.iter_mut().flat_map(|rule| bounds(&mut rule.item));
        variables.chain(rules).chain([&mut self.constant])
    }

    /// Holds a variable at a value.
    pub(crate) fn pin(&mut self, variable: usize, value: Affine) {
        let item = &mut self.variables[variable].item;
        (item.lower, item.upper) = (Some(value.clone()), Some(value));
    }

    /// Gives a parameter a value for good. Those after it move down by one.
    pub(crate) fn fix(&mut self, parameter: usize, value: &Exact) {
        self.numbers_mut().for_each(|number| number.fix(parameter, value));
        self.parameters.remove(parameter);
    }
}
