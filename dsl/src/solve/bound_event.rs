//! The words for reaching and leaving a bound, which every solver of a varied model shares.

use npl_core::program::Side;

use super::Event;
use crate::model::program::Role;

/// What it is called when something reaches a bound, or else leaves it.
pub(super) fn bound_event(role: Role, side: Side, reaches: bool, is_zero: bool) -> Option<Event> {
    use Role::{Activity, Branch, Constraint, Sink, Source, Variable};
    use Side::{Lower, Upper};
    let (word, phrase) = match (role, side, reaches) {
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
