//! Checking an answer against the program as it was given, with none of the solver's code.

use super::certificate::Bound;
use super::problem::{Item, Program, Sense, Side, Target};
use crate::{Limit, Number};

/// What is wrong with an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// A slice has the wrong length, or something names an item or a parameter that is not there.
    Shape,
    /// A sum does not fit the format.
    Overflow,
    /// This item is beyond a bound, or is heading for one that it has.
    Broken(Item),
    /// This item has a price, though it is not at the bound that the price implies.
    Mispriced(Item),
    /// This item does not cancel from the sum of a conflict, or lacks the bound named.
    Uncancelled(Item),
    /// The conflict's sum is no contradiction, or the direction is no improvement.
    Inconclusive,
}

/// A sum, and the sum of the sizes of its terms.
#[derive(Clone, Copy, Debug)]
struct Sum<N> {
    total: N,
    size: N,
}

impl<N: Number> Sum<N> {
    const ZERO: Self = Self { total: N::ZERO, size: N::ZERO };

    fn of(term: N) -> Result<Self, Flaw> {
        Self::ZERO.and(Some(term))
    }

    fn and(self, term: Option<N>) -> Result<Self, Flaw> {
        let sum = term.and_then(|term| {
            let size = self.size.checked_add(term.checked_abs()?)?;
            Some(Self { total: self.total.checked_add(term)?, size })
        });
        sum.ok_or(Flaw::Overflow)
    }

    fn add_product(&mut self, a: N, b: N) -> Result<(), Flaw> {
        if b != N::ZERO {
            *self = self.and(a.checked_mul(b))?;
        }
        Ok(())
    }

    /// The sign, which is zero within `tolerance × (1 + size)`.
    fn sign(self, tolerance: N) -> i8 {
        let allowance = tolerance.saturating_mul_add(self.size, tolerance);
        i8::from(self.total > allowance) - i8::from(self.total < allowance.saturating_neg())
    }
}

/// The checker's room for one variable or rule.
#[derive(Clone, Copy, Debug)]
pub struct CheckSlot<N> {
    lower: Limit<N>,
    upper: Limit<N>,
    cost: N,
    value: Sum<N>,
    price: Sum<N>,
}

impl<N: Number> CheckSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self {
        lower: Limit::Unlimited,
        upper: Limit::Unlimited,
        cost: N::ZERO,
        value: Sum::ZERO,
        price: Sum::ZERO,
    };

    fn bound(&self, side: Side) -> Limit<N> {
        if side == Side::Lower { self.lower } else { self.upper }
    }

    /// The sign of the value less a bound.
    fn beside(&self, side: Side, tolerance: N) -> Result<Option<i8>, Flaw> {
        match self.bound(side) {
            Limit::Finite(bound) => Ok(Some(self.value.and(bound.checked_neg())?.sign(tolerance))),
            Limit::Unlimited => Ok(None),
        }
    }
}

/// Proves or refutes answers to a program at given parameters. A sum counts as
/// zero when it is within `tolerance × (1 + the sizes of its terms)`.
pub struct Checker<'a, N> {
    program: Program<'a, N>,
    slots: &'a mut [CheckSlot<N>],
    constant: N,
    tolerance: N,
}

impl<'a, N: Number> Checker<'a, N> {
    /// A checker for a program at its [`Program::parameters`], with one slot for each variable and rule.
    ///
    /// # Errors
    /// If the slots are too few or too many, or the program is malformed.
    pub fn new(
        program: Program<'a, N>,
        tolerance: N,
        slots: &'a mut [CheckSlot<N>],
    ) -> Result<Self, Flaw> {
        if slots.len() != program.variables.len() + program.rules.len() {
            return Err(Flaw::Shape);
        }
        for (slot, item) in slots.iter_mut().zip(program.items()) {
            (slot.lower, slot.upper, slot.cost) = (item.lower, item.upper, item.cost);
        }
        let mut checker = Self { program, slots, constant: program.constant, tolerance };
        for dependency in program.dependencies {
            let at = *program.parameters.get(dependency.parameter.0 as usize).ok_or(Flaw::Shape)?;
            let add = |to: &mut N| {
                *to = dependency.rate.checked_mul_add(at, *to).ok_or(Flaw::Overflow)?;
                Ok(())
            };
            let shift = |bound: &mut Limit<N>| match bound {
                Limit::Finite(bound) => add(bound),
                Limit::Unlimited => Ok(()),
            };
            match dependency.target {
                Target::Constant => add(&mut checker.constant)?,
                Target::Cost(variable) => add(&mut checker.slot(Item::Variable(variable))?.cost)?,
                Target::Bound(item, Side::Lower) => shift(&mut checker.slot(item)?.lower)?,
                Target::Bound(item, Side::Upper) => shift(&mut checker.slot(item)?.upper)?,
                Target::Bounds(item) => {
                    shift(&mut checker.slot(item)?.lower)?;
                    shift(&mut checker.slot(item)?.upper)?;
                }
            }
        }
        Ok(checker)
    }

    /// Proves a plan optimal from its variables' values and its rules' prices, and gives its objective.
    ///
    /// # Errors
    /// If the plan is not feasible, or the prices are not complementary to it.
    pub fn optimum(&mut self, values: &[N], prices: &[N]) -> Result<N, Flaw> {
        if prices.len() != self.program.rules.len() {
            return Err(Flaw::Shape);
        }
        let objective = self.sum_rules(values)?;
        let (variables, mut prices) = (values.len(), prices.iter());
        for (index, slot) in self.slots.iter_mut().enumerate() {
            let price = if index < variables { Some(&slot.cost) } else { prices.next() };
            slot.price = Sum::of(*price.ok_or(Flaw::Shape)?)?;
        }
        self.sum_variables()?;
        for (index, slot) in self.slots.iter().enumerate() {
            let item = self.program.item_at(index);
            let lower = slot.beside(Side::Lower, self.tolerance)?;
            let upper = slot.beside(Side::Upper, self.tolerance)?;
            if lower == Some(-1) || upper == Some(1) {
                return Err(Flaw::Broken(item));
            }
            let push = slot.price.sign(self.tolerance) * self.sense();
            if (push > 0 && lower != Some(0)) || (push < 0 && upper != Some(0)) {
                return Err(Flaw::Mispriced(item));
            }
        }
        Ok(objective.and(Some(self.constant))?.total)
    }

    /// Proves the program infeasible: the weighted bounds add up to `0 ≥` something positive.
    ///
    /// # Errors
    /// If they do not.
    pub fn conflict(&mut self, bounds: &[Bound<N>]) -> Result<(), Flaw> {
        self.slots.iter_mut().for_each(|slot| slot.price = Sum::ZERO);
        let mut sum = Sum::ZERO;
        for &Bound { item, side, weight } in bounds {
            let slot = self.slot(item)?;
            let (Limit::Finite(bound), true) = (slot.bound(side), weight >= N::ZERO) else {
                return Err(Flaw::Uncancelled(item));
            };
            let weight = if side == Side::Lower { weight } else { weight.saturating_neg() };
            sum.add_product(weight, bound)?;
            let is_rule = matches!(item, Item::Rule(_));
            slot.price =
                slot.price.and(if is_rule { weight.checked_neg() } else { Some(weight) })?;
        }
        self.sum_variables()?;
        let mut variables = self.slots.iter().take(self.program.variables.len());
        if let Some(index) = variables.position(|slot| slot.price.sign(self.tolerance) != 0) {
            return Err(Flaw::Uncancelled(self.program.item_at(index)));
        }
        let allowance = self.tolerance.saturating_mul(sum.size);
        if sum.total > allowance { Ok(()) } else { Err(Flaw::Inconclusive) }
    }

    /// Proves that a feasible program is unbounded: along `direction`, which has a
    /// part for each variable, no bound comes nearer and the objective improves.
    ///
    /// # Errors
    /// If that is not so.
    pub fn runaway(&mut self, direction: &[N]) -> Result<(), Flaw> {
        let change = self.sum_rules(direction)?;
        for (index, slot) in self.slots.iter().enumerate() {
            let sign = slot.value.sign(self.tolerance);
            if sign != 0
                && slot.bound(if sign < 0 { Side::Lower } else { Side::Upper }) != Limit::Unlimited
            {
                return Err(Flaw::Broken(self.program.item_at(index)));
            }
        }
        if change.sign(self.tolerance) * self.sense() < 0 {
            Ok(())
        } else {
            Err(Flaw::Inconclusive)
        }
    }

    fn sense(&self) -> i8 {
        if self.program.sense == Sense::Minimize { 1 } else { -1 }
    }

    fn slot(&mut self, item: Item) -> Result<&mut CheckSlot<N>, Flaw> {
        self.program.index_of(item).and_then(|index| self.slots.get_mut(index)).ok_or(Flaw::Shape)
    }

    /// Works out every item's value, and the objective without its constant.
    fn sum_rules(&mut self, values: &[N]) -> Result<Sum<N>, Flaw> {
        if values.len() != self.program.variables.len() {
            return Err(Flaw::Shape);
        }
        let mut objective = Sum::ZERO;
        for (index, slot) in self.slots.iter_mut().enumerate() {
            slot.value = Sum::of(values.get(index).copied().unwrap_or(N::ZERO))?;
            objective.add_product(slot.cost, slot.value.total)?;
        }
        for entry in self.program.entries {
            let value = *values.get(entry.variable.0 as usize).ok_or(Flaw::Shape)?;
            self.slot(Item::Rule(entry.rule))?.value.add_product(entry.coefficient, value)?;
        }
        Ok(objective)
    }

    /// Takes from each variable's price the rules' prices times its coefficients.
    fn sum_variables(&mut self) -> Result<(), Flaw> {
        for entry in self.program.entries {
            let price = self.slot(Item::Rule(entry.rule))?.price.total.saturating_neg();
            self.slot(Item::Variable(entry.variable))?
                .price
                .add_product(entry.coefficient, price)?;
        }
        Ok(())
    }
}
