//! Counts the work done, so that it can be watched and rationed.

use super::number::Field;
use crate::solve::Watcher;

/// The work between two questions to the watcher: about a millisecond's.
const SLICE: u64 = 500_000;

/// Why an operation was abandoned. Only the basis is still meaningful afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interrupt {
    /// The watcher said to stop.
    Stopped,
    /// Long fractions have used up their allowance.
    TooLong,
    /// Rounded numbers cannot decide something.
    Undecided,
}

pub(crate) type Attempt<T> = Result<T, Interrupt>;

/// The unit of work is one multiplication and addition in `f64`. Counts are the same in every run.
pub(crate) struct Meter<'w> {
    watcher: Watcher<'w>,
    /// The share of the task that is done, if that is known.
    pub(crate) done: Option<f64>,
    /// The pivots made, in any arithmetic.
    pub(crate) pivots: u64,
    /// The work that long fractions may still take, or `None` for any amount.
    pub(crate) allowance: Option<u64>,
    work: u64,
    next_question: u64,
}

impl<'w> Meter<'w> {
    pub(crate) fn new(watcher: Watcher<'w>) -> Self {
        Self { watcher, done: None, pivots: 0, allowance: None, work: 0, next_question: 0 }
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Counts so many operations on numbers like `operand`.
    #[inline]
    pub(super) fn charge<T: Field>(&mut self, operations: usize, operand: &T) -> Attempt<()> {
        match operand.surcharge() {
            0 => self.tick(operations),
            surcharge => self.charge_long(operations as u64 * surcharge),
        }
    }

    /// The same, where operations on machine words are counted later, all at once.
    #[inline]
    pub(super) fn charge_if_long<T: Field>(
        &mut self,
        operations: usize,
        operand: &T,
    ) -> Attempt<()> {
        if operand.surcharge() == 0 { Ok(()) } else { self.charge(operations, operand) }
    }

    pub(super) fn charge_long(&mut self, work: u64) -> Attempt<()> {
        if let Some(allowance) = &mut self.allowance {
            *allowance = allowance.checked_sub(work).ok_or(Interrupt::TooLong)?;
        }
        self.tick(work as usize)
    }

    /// Gives up now, if so much more work on long fractions would be beyond the allowance.
    pub(super) fn foresee(&self, work: u64) -> Attempt<()> {
        self.allowance.is_none_or(|left| work <= left).then_some(()).ok_or(Interrupt::TooLong)
    }

    /// Counts so many operations on machine words.
    #[inline]
    pub(crate) fn tick(&mut self, operations: usize) -> Attempt<()> {
        self.work += operations as u64;
        if self.work < self.next_question { Ok(()) } else { self.ask() }
    }

    #[cold]
    fn ask(&mut self) -> Attempt<()> {
        if !(self.watcher)(self.done) {
            return Err(Interrupt::Stopped);
        }
        self.next_question = self.work + SLICE;
        Ok(())
    }
}
