//! What is known of each item, and loading it from the program.

use super::arithmetic::Real;
use super::outcome::Checked;
use super::problem::{Dependency, Item, Program, Sense, Side, Target};
use super::storage::{Numbers, Storage};
use super::tableau::Tableau;
use crate::{Limit, Number};

/// The program itself, or its derivative along a direction. The restricted
/// problems of §1 are the simplex method run on the derivative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Now,
    Rate,
}

impl Level {
    #[inline(always)]
    pub(super) fn pick<T>(self, now: T, rate: T) -> T {
        match self {
            Self::Now => now,
            Self::Rate => rate,
        }
    }
}

/// The numbers of every item at one level.
pub(super) struct Layer<'a, N> {
    pub(super) lower: Numbers<'a, N>,
    pub(super) upper: Numbers<'a, N>,
    pub(super) cost: Numbers<'a, N>,
    pub(super) value: Numbers<'a, N>,
    pub(super) price: Numbers<'a, N>,
}

impl<'a, N: Number> Layer<'a, N> {
    pub(super) fn new(items: usize, storage: &mut Storage<'a, N>) -> Self {
        let mut cut = || storage.cut_numbers(items);
        Self { lower: cut(), upper: cut(), cost: cut(), value: cut(), price: cut() }
    }

    pub(super) fn clear(&mut self) {
        let Self { lower, upper, cost, value, price } = self;
        [lower, upper, cost, value, price].into_iter().for_each(Numbers::clear);
    }

    #[inline(always)]
    pub(super) fn bound(&self, item: usize, side: Side) -> Real<N> {
        match side {
            Side::Lower => self.lower.get(item),
            Side::Upper => self.upper.get(item),
        }
    }

    /// How far inside a bound an item is.
    #[inline(always)]
    pub(super) fn slack(&self, item: usize, side: Side) -> Checked<Real<N>> {
        match side {
            Side::Lower => self.value.get(item).minus(self.lower.get(item)),
            Side::Upper => self.upper.get(item).minus(self.value.get(item)),
        }
    }

    pub(super) fn width(&self, item: usize) -> Checked<Real<N>> {
        self.upper.get(item).minus(self.lower.get(item))
    }

    fn add(&mut self, item: usize, target: Target, amount: Real<N>) -> Checked<()> {
        match target {
            Target::Constant => Ok(()),
            Target::Cost(_) => self.cost.add(item, amount),
            Target::Bound(_, Side::Lower) => self.lower.add(item, amount),
            Target::Bound(_, Side::Upper) => self.upper.add(item, amount),
            Target::Bounds(_) => self.lower.add(item, amount).and(self.upper.add(item, amount)),
        }
    }
}

/// Which bounds an item has, and where it stands.
#[derive(Clone, Copy)]
pub(super) struct ItemState(pub(super) usize);

impl ItemState {
    const HAS_LOWER: usize = 1;
    const HAS_UPPER: usize = 2;
    /// The bounds are equal, whatever the parameters.
    const FIXED: usize = 4;
    const KIND: usize = 7;
    const MAY_RISE: usize = 8;
    const MAY_FALL: usize = 16;
    const ON_LOWER: usize = 32;
    const ON_UPPER: usize = 64;
    /// Selects the items that could enter the basis.
    pub(super) const MOVABLE: Self = Self(Self::MAY_RISE | Self::MAY_FALL);
    /// Selects all the items outside the basis.
    pub(super) const NONBASIC: Self = Self(Self::MOVABLE.0 | Self::ON_LOWER | Self::ON_UPPER);

    #[inline(always)]
    pub(super) fn has(self, side: Side) -> bool {
        self.0 & if side == Side::Lower { Self::HAS_LOWER } else { Self::HAS_UPPER } != 0
    }

    pub(super) fn is_boxed(self) -> bool {
        self.has(Side::Lower) && self.has(Side::Upper)
    }

    pub(super) fn is_fixed(self) -> bool {
        self.0 & Self::FIXED != 0
    }

    #[inline(always)]
    pub(super) fn is_basic(self) -> bool {
        self.0 & Self::NONBASIC.0 == 0
    }

    /// Whether the item is outside the basis, and free to move towards `side`.
    #[inline(always)]
    pub(super) fn may_move(self, side: Side) -> bool {
        self.0 & if side == Side::Lower { Self::MAY_FALL } else { Self::MAY_RISE } != 0
    }

    /// The bound that the item is nonbasic at.
    pub(super) fn side(self) -> Option<Side> {
        match self.0 & (Self::ON_LOWER | Self::ON_UPPER) {
            0 => None,
            Self::ON_LOWER => Some(Side::Lower),
            _ => Some(Side::Upper),
        }
    }

    pub(super) fn basic(self) -> Self {
        Self(self.0 & Self::KIND)
    }

    pub(super) fn nonbasic_at(self, side: Option<Side>) -> Self {
        let (place, freedom) = match side {
            Some(Side::Lower) => (Self::ON_LOWER, Self::MAY_RISE),
            Some(Side::Upper) => (Self::ON_UPPER, Self::MAY_FALL),
            None => (0, Self::MOVABLE.0),
        };
        Self(self.basic().0 | place | if self.is_fixed() { 0 } else { freedom })
    }
}

impl Side {
    /// The side that something moves towards at this rate.
    #[inline(always)]
    pub(super) fn towards<N: Number>(rate: Real<N>) -> Self {
        if rate.is_negative() { Self::Lower } else { Self::Upper }
    }

    #[inline(always)]
    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
        }
    }
}

impl<N: Number> Tableau<'_, N> {
    /// Loads the program with all parameters at zero.
    pub(super) fn load(&mut self, program: &Program<N>) -> Checked<()> {
        for (index, item) in program.items().enumerate() {
            let flag = |bound, flag| if bound == Limit::Unlimited { 0 } else { flag };
            let fixed =
                if item.lower == item.upper { flag(item.lower, ItemState::FIXED) } else { 0 };
            let kind =
                flag(item.lower, ItemState::HAS_LOWER) | flag(item.upper, ItemState::HAS_UPPER);
            self.state.set(index, kind | fixed);
            self.load_item(program, index)?;
        }
        for dependency in program.dependencies {
            if let Target::Bound(item, _) = dependency.target
                && let Some(index) = program.index_of(item)
            {
                self.state.set(index, self.state.get(index) & !ItemState::FIXED);
            }
        }
        Ok(())
    }

    fn load_item(&mut self, program: &Program<N>, index: usize) -> Checked<()> {
        let Some(item) = program.item(index) else {
            return Ok(());
        };
        let scaled = |bound| match bound {
            Limit::Finite(bound) => Real(bound).shifted(self.scaling.value(index)),
            Limit::Unlimited => Ok(Real::ZERO),
        };
        self.now.lower.set(index, scaled(item.lower)?);
        self.now.upper.set(index, scaled(item.upper)?);
        let cost = Real(item.cost).shifted(self.scaling.price(index))?;
        self.now.cost.set(index, cost.negated_if(program.sense == Sense::Maximize));
        Ok(())
    }

    /// The item that a dependency moves, its rate in the solver's sense, and the exponent that scales it.
    pub(super) fn locate(
        &self,
        program: &Program<N>,
        dependency: &Dependency<N>,
    ) -> Option<(usize, Real<N>, i32)> {
        let item: Item = dependency.target.item()?;
        let (index, rate) = (program.index_of(item)?, Real(dependency.rate));
        Some(if dependency.target.is_bound() {
            (index, rate, self.scaling.value(index))
        } else {
            (index, rate.negated_if(program.sense == Sense::Maximize), self.scaling.price(index))
        })
    }

    /// Recomputes the bounds and costs that depend on parameters.
    pub(super) fn load_parameters(&mut self, program: &Program<N>, at: &Numbers<N>) -> Checked<()> {
        for dependency in program.dependencies {
            if let Some((index, ..)) = self.locate(program, dependency) {
                self.load_item(program, index)?;
            }
        }
        for dependency in program.dependencies {
            if let Some((index, rate, exponent)) = self.locate(program, dependency) {
                let parameter = at.get(dependency.parameter.0 as usize);
                self.now.add(index, dependency.target, rate.times_shifted(parameter, exponent)?)?;
            }
        }
        self.work += program.dependencies.len();
        Ok(())
    }

    /// Adds a dependency to the rates, scaled by a further `2^shift`.
    pub(super) fn load_rate(
        &mut self,
        program: &Program<N>,
        dependency: &Dependency<N>,
        shift: i32,
        negate: bool,
    ) -> Checked<()> {
        let Some((index, rate, exponent)) = self.locate(program, dependency) else {
            return Ok(());
        };
        self.rate.add(index, dependency.target, rate.negated_if(negate).shifted(exponent + shift)?)
    }
}
