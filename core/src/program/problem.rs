//! The general form `P|λ` (§1, §5), with bounds on variables and ranges on rules.

use super::outcome::ProgramError;
use super::storage::Size;
use crate::{Limit, Number};

/// A position in [`Program::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct VariableId(pub u32);

/// A position in [`Program::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct RuleId(pub u32);

/// A position in [`Program::parameters`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct ParameterId(pub u32);

/// Anything that has a value between bounds, and a price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u32)]
pub enum Item {
    /// A variable.
    Variable(VariableId),
    /// A rule, whose value is its left-hand side.
    Rule(RuleId),
}

/// One of an item's two bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Side {
    /// The least value.
    Lower,
    /// The greatest value.
    Upper,
}

/// Which way the objective is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// Less is better.
    Minimize,
    /// More is better.
    Maximize,
}

/// An unknown `x_j`, as it is when all parameters are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Variable<N> {
    /// The least value.
    pub lower: Limit<N>,
    /// The greatest value.
    pub upper: Limit<N>,
    /// The coefficient `c_j` in the objective.
    pub cost: N,
}

/// The bounds `b_i` on a sum of entries, as they are when all parameters are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias("constraint", "row"))]
#[repr(C)]
pub struct Rule<N> {
    /// The least value of the sum.
    pub lower: Limit<N>,
    /// The greatest value of the sum.
    pub upper: Limit<N>,
}

/// A coefficient `a_ij`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Entry<N> {
    /// The rule in whose sum it stands.
    pub rule: RuleId,
    /// The variable that it multiplies.
    pub variable: VariableId,
    /// The coefficient.
    pub coefficient: N,
}

/// A number of the program that a parameter can move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Target {
    /// The objective's constant.
    Constant,
    /// A variable's coefficient in the objective.
    Cost(VariableId),
    /// One bound. An unlimited bound stays so.
    Bound(Item, Side),
    /// Both bounds together, as in an equation.
    Bounds(Item),
}

/// Adds `rate × parameter` to a number of the program. For a cost, `rate` is `d_j`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Dependency<N> {
    /// The parameter `λ_l`.
    pub parameter: ParameterId,
    /// The number that moves.
    pub target: Target,
    /// How far it moves for each unit of the parameter.
    pub rate: N,
}

/// A linear program with parameters. Each parameter moves either costs or bounds.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a, N> {
    /// Which way the objective is better.
    pub sense: Sense,
    /// The objective's constant.
    pub constant: N,
    /// The unknowns.
    pub variables: &'a [Variable<N>],
    /// The constraints.
    pub rules: &'a [Rule<N>],
    /// The coefficients, ascending by rule and then by variable, with no repeats.
    pub entries: &'a [Entry<N>],
    /// The value at which each parameter starts.
    pub parameters: &'a [N],
    /// How the parameters enter, in any order.
    pub dependencies: &'a [Dependency<N>],
}

impl<N> Program<'_, N> {
    /// The storage that a solver needs for this program.
    #[must_use]
    pub const fn size(&self) -> Size {
        let (variables, rules) = (self.variables.len(), self.rules.len());
        Size::of(variables, rules, self.entries.len(), self.parameters.len())
    }

    /// Items are numbered with the variables first, then the rules.
    pub(super) fn index_of(&self, item: Item) -> Option<usize> {
        let variables = self.variables.len();
        match item {
            Item::Variable(VariableId(j)) => Some(j as usize).filter(|&j| j < variables),
            Item::Rule(RuleId(i)) => {
                ((i as usize) < self.rules.len()).then(|| variables + i as usize)
            }
        }
    }

    pub(crate) fn item_at(&self, index: usize) -> Item {
        match index.checked_sub(self.variables.len()) {
            Some(rule) => Item::Rule(RuleId(rule as u32)),
            None => Item::Variable(VariableId(index as u32)),
        }
    }
}

impl Target {
    pub(super) fn item(self) -> Option<Item> {
        match self {
            Self::Constant => None,
            Self::Cost(variable) => Some(Item::Variable(variable)),
            Self::Bound(item, _) | Self::Bounds(item) => Some(item),
        }
    }

    pub(super) fn is_bound(self) -> bool {
        matches!(self, Self::Bound(..) | Self::Bounds(_))
    }
}

impl<N: Number> Program<'_, N> {
    /// An item as a variable. A rule costs nothing.
    pub(super) fn item(&self, index: usize) -> Option<Variable<N>> {
        let Some(rule) = index.checked_sub(self.variables.len()) else {
            return self.variables.get(index).copied();
        };
        let &Rule { lower, upper } = self.rules.get(rule)?;
        Some(Variable { lower, upper, cost: N::ZERO })
    }

    pub(super) fn items(&self) -> impl Iterator<Item = Variable<N>> {
        (0..).map_while(|index| self.item(index))
    }

    pub(super) fn moves_bounds(&self, parameter: ParameterId) -> bool {
        (self.dependencies.iter()).any(|d| d.parameter == parameter && d.target.is_bound())
    }

    pub(super) fn validate(&self) -> Result<(), ProgramError> {
        if N::FRAC_NBITS < 12 || N::INT_NBITS < 8 {
            return Err(ProgramError::Format);
        }
        let mut previous = None;
        for (at, entry) in self.entries.iter().enumerate() {
            let place = Some((entry.rule, entry.variable));
            let known = self.index_of(Item::Rule(entry.rule)).is_some()
                && self.index_of(Item::Variable(entry.variable)).is_some();
            if !known || place <= previous {
                return Err(ProgramError::Entry(at));
            }
            previous = place;
        }
        for (at, dependency) in self.dependencies.iter().enumerate() {
            let item = dependency.target.item();
            if dependency.parameter.0 as usize >= self.parameters.len()
                || item.is_some_and(|item| self.index_of(item).is_none())
            {
                return Err(ProgramError::Dependency(at));
            }
        }
        Ok(())
    }

    /// Following a parameter needs it to move costs or bounds, and not both.
    pub(super) fn refuse_mixed(&self) -> Result<(), ProgramError> {
        for parameter in (0..self.parameters.len() as u32).map(ParameterId) {
            let moves_costs = (self.dependencies.iter())
                .any(|d| d.parameter == parameter && matches!(d.target, Target::Cost(_)));
            if moves_costs && self.moves_bounds(parameter) {
                return Err(ProgramError::Mixed(parameter));
            }
        }
        Ok(())
    }
}
