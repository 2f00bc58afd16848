//! The caller's memory, and the arrays that a solver cuts from it.

use super::arithmetic::Real;
use super::factor::most_updates;
use super::outcome::Checked;
use crate::Number;

/// Room for one number.
#[derive(Clone, Copy, Debug)]
pub struct NumberSlot<N>(Real<N>);

impl<N: Number> NumberSlot<N> {
    /// An unused slot.
    pub const EMPTY: Self = Self(Real::ZERO);
}

/// Room for one index.
#[derive(Clone, Copy, Debug)]
pub struct IndexSlot(u32);

impl IndexSlot {
    /// An unused slot.
    pub const EMPTY: Self = Self(0);
}

/// The memory that a solver borrows. What the slots held before does not matter.
#[derive(Debug)]
pub struct Storage<'a, N> {
    /// At least [`Size::numbers`] slots.
    pub numbers: &'a mut [NumberSlot<N>],
    /// At least [`Size::indices`] slots.
    pub indices: &'a mut [IndexSlot],
}

/// How many slots of each kind a [`Storage`] must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// The number of [`NumberSlot`]s.
    pub numbers: usize,
    /// The number of [`IndexSlot`]s.
    pub indices: usize,
}

impl Size {
    /// The size for a program with so many of each thing.
    ///
    /// It leaves room for factors with three times the program's entries, or
    /// for dense ones if that is less. Factors that outgrow it end the solve
    /// with [`Failure::Shortage`](super::Failure::Shortage). Slots beyond this
    /// size all go to the factors.
    #[must_use]
    pub const fn of(variables: usize, rules: usize, entries: usize, parameters: usize) -> Self {
        let items = variables.saturating_add(rules);
        let columns = rules.saturating_add(most_updates(rules));
        let dense = rules.saturating_mul(rules.saturating_add(2));
        let sparse = total(&[(3, entries), (8, rules)]);
        let room = if dense < sparse { dense } else { sparse };
        let shared = total(&[(2, entries), (1, room)]);
        Self {
            numbers: total(&[(11, items), (3, rules), (1, columns), (1, parameters), (1, shared)]),
            indices: total(&[(6, items), (2, rules), (6, columns), (1, 2), (1, shared)]),
        }
    }
}

/// A sum of products. One that saturates is more than any storage holds, and is refused.
pub(super) const fn total(mut terms: &[(usize, usize)]) -> usize {
    let mut sum = 0usize;
    while let [(times, count), rest @ ..] = terms {
        sum = sum.saturating_add(times.saturating_mul(*count));
        terms = rest;
    }
    sum
}

impl<'a, N: Number> Storage<'a, N> {
    /// Cuts off an array of zeros. [`Size::of`] counts every such cut.
    pub(super) fn cut_numbers(&mut self, len: usize) -> Numbers<'a, N> {
        Numbers(cut(&mut self.numbers, len, NumberSlot::EMPTY))
    }

    pub(super) fn cut_indices(&mut self, len: usize) -> Indices<'a> {
        Indices(cut(&mut self.indices, len, IndexSlot::EMPTY))
    }

    /// All that is left, as two arrays of one length, not cleared.
    pub(super) fn rest(self) -> (Indices<'a>, Numbers<'a, N>) {
        let len = (self.numbers.len().min(self.indices.len())).min(u32::MAX as usize);
        let indices = self.indices.get_mut(..len).unwrap_or_default();
        (Indices(indices), Numbers(self.numbers.get_mut(..len).unwrap_or_default()))
    }
}

fn cut<'a, T: Copy>(from: &mut &'a mut [T], len: usize, empty: T) -> &'a mut [T] {
    debug_assert!(len <= from.len());
    let (head, rest) = (core::mem::take(from).split_at_mut_checked(len)).unwrap_or_default();
    *from = rest;
    head.fill(empty);
    head
}

/// An array of numbers. Indices are valid by construction, which debug builds
/// assert; in a release build a stray one reads zero rather than panic.
pub(super) struct Numbers<'a, N>(&'a mut [NumberSlot<N>]);

impl<N: Number> Numbers<'_, N> {
    #[inline(always)]
    pub(super) fn get(&self, at: usize) -> Real<N> {
        debug_assert!(at < self.0.len());
        self.0.get(at).map_or(Real::ZERO, |slot| slot.0)
    }

    #[inline(always)]
    pub(super) fn set(&mut self, at: usize, value: Real<N>) {
        debug_assert!(at < self.0.len());
        if let Some(slot) = self.0.get_mut(at) {
            slot.0 = value;
        }
    }

    /// Reads a number and leaves zero.
    #[inline(always)]
    pub(super) fn take(&mut self, at: usize) -> Real<N> {
        let value = self.get(at);
        self.set(at, Real::ZERO);
        value
    }

    #[inline(always)]
    pub(super) fn add(&mut self, at: usize, amount: Real<N>) -> Checked<()> {
        self.set(at, self.get(at).plus(amount)?);
        Ok(())
    }

    /// Adds a multiple of a sparse vector.
    #[inline(always)]
    pub(super) fn add_multiple(
        &mut self,
        factor: Real<N>,
        mut sparse: impl Iterator<Item = (usize, Real<N>)>,
    ) -> Checked<()> {
        sparse.try_for_each(|(at, value)| self.add(at, value.times(factor)?))
    }

    /// The product with a sparse vector.
    #[inline(always)]
    pub(super) fn dot(
        &self,
        mut sparse: impl Iterator<Item = (usize, Real<N>)>,
    ) -> Checked<Real<N>> {
        sparse.try_fold(Real::ZERO, |sum, (at, value)| sum.plus_product(value, self.get(at)))
    }

    /// The product with another array, times `2^exponent`.
    pub(super) fn dot_shifted(&self, other: &Numbers<N>, exponent: i32) -> Checked<Real<N>> {
        let late = other.dot(self.nonzeros()).and_then(|sum| sum.shifted(exponent));
        late.or_else(|_| {
            let mut terms = self.iter().zip(other.iter());
            terms.try_fold(Real::ZERO, |sum, (a, b)| sum.plus(a.times_shifted(b, exponent)?))
        })
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn copy_from(&mut self, other: &Numbers<N>) {
        self.0.iter_mut().zip(other.0.iter()).for_each(|(to, from)| *to = *from);
    }

    pub(super) fn clear(&mut self) {
        self.0.fill(NumberSlot::EMPTY);
    }

    #[inline(always)]
    pub(super) fn iter(&self) -> impl Iterator<Item = Real<N>> + Clone {
        self.0.iter().map(|slot| slot.0)
    }

    /// The entries that are not zero, with their positions.
    #[inline(always)]
    pub(super) fn nonzeros(&self) -> impl Iterator<Item = (usize, Real<N>)> + Clone {
        self.iter().enumerate().filter(|(_, value)| !value.is_zero())
    }

    /// The sparse vector stored at `span` of `indices` and of this array.
    #[inline(always)]
    pub(super) fn sparse<'s>(
        &'s self,
        indices: &'s Indices<'_>,
        span: core::ops::Range<usize>,
    ) -> impl Iterator<Item = (usize, Real<N>)> + Clone + 's {
        let values = self.0.get(span.clone()).unwrap_or_default();
        indices.span(span).zip(values.iter().map(|slot| slot.0))
    }
}

/// An array of indices, flags or small signed numbers. See [`Numbers`].
pub(super) struct Indices<'a>(&'a mut [IndexSlot]);

impl Indices<'_> {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, at: usize) -> usize {
        debug_assert!(at < self.0.len());
        self.0.get(at).map_or(0, |slot| slot.0 as usize)
    }

    #[inline(always)]
    pub(super) fn set(&mut self, at: usize, value: usize) {
        debug_assert!(at < self.0.len());
        if let Some(slot) = self.0.get_mut(at) {
            slot.0 = value as u32;
        }
    }

    #[inline(always)]
    pub(super) fn signed(&self, at: usize) -> i32 {
        self.get(at) as i32
    }

    #[inline(always)]
    pub(super) fn set_signed(&mut self, at: usize, value: i32) {
        self.set(at, value as usize);
    }

    pub(super) fn clear(&mut self) {
        self.0.fill(IndexSlot::EMPTY);
    }

    #[inline(always)]
    pub(super) fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        self.0.iter().map(|slot| slot.0 as usize)
    }

    #[inline(always)]
    pub(super) fn span(
        &self,
        span: core::ops::Range<usize>,
    ) -> impl Iterator<Item = usize> + Clone + '_ {
        let slots = self.0.get(span).unwrap_or_default();
        slots.iter().map(|slot| slot.0 as usize)
    }
}
