//! What changes at a breakpoint: the bounds that items reach and leave.

use npl_core::program::Side;

use crate::model::program::{Item, Program};
use crate::solve::bound_event::bound_event;
use crate::solve::{Change, Event};

fn event(item: &Item, side: Side, reaches: bool) -> Option<Event> {
    bound_event(item.role, side, reaches, item.bound(side).is_some_and(|bound| bound.is_zero()))
}

/// The bound that each item keeps to along the curve, if any. It takes time only for the items that change.
#[derive(Default)]
pub(super) struct Binding {
    /// By item: throughout the segment before the last point, throughout the one after it so far, and in the present basis.
    before: Vec<Option<Side>>,
    after: Vec<Option<Side>>,
    present: Vec<Option<Side>>,
    /// The items for which those three may differ, perhaps more than once.
    changed: Vec<usize>,
}

impl Binding {
    /// Takes in a new basis at the same slope. An item keeps to a bound only if it does in every basis of a segment.
    pub(super) fn extend(&mut self, updates: &[(usize, Option<Side>)]) {
        for &(item, side) in updates {
            if self.present[item] != side {
                self.present[item] = side;
                self.after[item] = None;
                self.changed.push(item);
            }
        }
    }

    /// Takes in a basis that begins a segment. The first must tell of every item, and changes nothing.
    pub(super) fn begin(&mut self, updates: &[(usize, Option<Side>)]) {
        if self.present.is_empty() {
            self.present.resize(updates.len(), None);
            updates.iter().for_each(|&(item, side)| self.present[item] = side);
            self.before.clone_from(&self.present);
            self.after.clone_from(&self.present);
        }
        self.changed.iter().for_each(|&item| self.before[item] = self.after[item]);
        self.changed.retain(|&item| self.present[item] != self.after[item]);
        self.extend(updates);
        self.changed.iter().for_each(|&item| self.after[item] = self.present[item]);
    }

    /// What happens at the last point. An item that goes from one bound to the other is said only to reach the second.
    pub(super) fn changes(&mut self, program: &Program) -> Vec<Change> {
        self.changed.sort_unstable();
        self.changed.dedup();
        let change = |&index: &usize| {
            let (item, before, after) =
                (program.item(index), self.before[index], self.after[index]);
            let side = after.or(before).filter(|_| before != after && !item.is_equation())?;
            Some(Change { event: event(item, side, after.is_some())?, name: item.name.clone() })
        };
        self.changed.iter().filter_map(change).collect()
    }
}
