//! How a model repeats.

use super::{HorizonError, ItemId};
use crate::program::{ParameterId, Program};

/// Neighbouring items that each have their *successor*, the same thing one period later, equally far on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Run {
    /// The position after its last item. It begins where the run before it ends.
    pub end: u32,
    /// From an item to its successor. It is zero in the last period, and for what stands once.
    pub stride: u32,
}

/// An input, such as an initial stock, that takes a number of the plan when the horizon moves on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Carry {
    /// The input.
    pub input: ParameterId,
    /// The number, which belongs to the first period.
    pub item: ItemId,
}

/// The periods of a model, and where its inputs and items stand in them.
#[derive(Clone, Copy, Debug)]
pub struct Periods<'a> {
    pub(super) count: u32,
    pub(super) series: u32,
    runs: &'a [Run],
    pub(super) carried: &'a [Carry],
}

impl<'a> Periods<'a> {
    /// `count` periods. The first inputs are `series` times `count`: each series in all its periods.
    ///
    /// The runs cover a network's edges and then its nodes, or a program's variables and then its rules.
    #[must_use]
    pub const fn new(count: u32, series: u32, runs: &'a [Run], carried: &'a [Carry]) -> Self {
        Self { count, series, runs, carried }
    }

    /// Refuses what names an input or an item that the model lacks. The runs cover positions up to
    /// `total`, and no successor leaves the items, which are those below `items`.
    pub(super) fn check(&self, inputs: usize, items: u32, total: u32) -> Result<(), HorizonError> {
        let mut start = 0;
        let runs_fit = self.runs.iter().all(|&Run { end, stride }| {
            let (first, last) = (core::mem::replace(&mut start, end), end.saturating_add(stride));
            first < end && last <= if first < items && stride > 0 { items } else { total }
        });
        let carries_fit =
            self.carried.iter().all(|it| (it.input.0 as usize) < inputs && it.item.0 < items);
        let series_fit =
            self.series.checked_mul(self.count).is_some_and(|all| all as usize <= inputs);
        (runs_fit && carries_fit && series_fit).then_some(()).ok_or(HorizonError::Layout)
    }

    pub(super) fn check_program<N>(&self, program: &Program<'_, N>) -> Result<(), HorizonError> {
        let items = (program.variables.len() + program.rules.len()) as u32;
        self.check(program.parameters.len(), items, items)
    }

    pub(super) fn input(&self, series: u32, period: u32) -> Option<u32> {
        (series < self.series && period < self.count).then(|| series * self.count + period)
    }

    pub(super) fn successor(&self, position: u32) -> u32 {
        let run = self.runs.get(self.runs.partition_point(|run| run.end <= position));
        position + run.map_or(0, |run| run.stride)
    }
}
