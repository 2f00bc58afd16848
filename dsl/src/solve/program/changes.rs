//! What changes at a breakpoint: the bounds that items reach and leave.

use npl_core::program::Side;

use crate::model::program::{Item, Program, Role};
use crate::solve::{Change, Event};

/// The bound that each item is at, if any.
pub(super) type Touching = Vec<Option<Side>>;

fn event(item: &Item, side: Side, reaches: bool) -> Option<Event> {
    use Role::{Activity, Branch, Constraint, Sink, Source, Variable};
    use Side::{Lower, Upper};
    let is_zero = item.bound(side).is_some_and(|bound| bound.is_zero());
    let (word, phrase) = match (item.role, side, reaches) {
        (Variable | Branch, Lower, false) if is_zero => ("opened", "comes into use"),
        (Variable | Branch, Lower, true) if is_zero => ("emptied", "goes out of use"),
        (Variable | Branch, Lower, false) => ("opened", "rises from its min"),
        (Variable | Branch, Lower, true) => ("emptied", "falls to its min"),
        (Variable, Upper, true) => ("full", "reaches its max"),
        (Variable, Upper, false) => ("relieved", "falls from its max"),
        (Constraint, _, true) => ("binding", "becomes binding"),
        (Constraint, _, false) => ("slack", "stops binding"),
        (Branch, Upper, true) => ("full", "is full"),
        (Branch | Source, Upper, false) => ("relieved", "is relieved"),
        (Source, Lower, false) => ("started", "starts to supply"),
        (Source, Lower, true) => ("emptied", "stops supplying"),
        (Source, Upper, true) => ("exhausted", "gives all it has"),
        (Sink, Upper, true) => ("met", "has its demand met"),
        (Activity, Lower, false) => ("shortened", "is shortened"),
        (Activity, Lower, true) => ("normal", "is no longer shortened"),
        (Activity, Upper, true) => ("shortest", "is as short as it can be"),
        (Activity, Upper, false) => ("lengthened", "is lengthened"),
        _ => return None,
    };
    Some(Event { word, phrase })
}

/// An item that goes from one bound to the other is said only to reach the second.
pub(super) fn between(program: &Program, before: &Touching, after: &Touching) -> Vec<Change> {
    let moved = program
        .items()
        .zip(before.iter().zip(after))
        .filter(|(_, (before, after))| before != after);
    let change = |(item, (before, after)): (&Item, (&Option<Side>, &Option<Side>))| {
        let event =
            event(item, after.or(*before)?, after.is_some()).filter(|_| !item.is_equation())?;
        Some(Change { name: item.name.clone(), event })
    };
    moved.filter_map(change).collect()
}
