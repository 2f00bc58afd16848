//! Proofs of schedules, from the project as stated and by none of the solver's code.
//!
//! A schedule is the cheapest for its duration if it keeps every rule and there are
//! prices (the paper's `P|λ`) such that only rules with no slack have one, prices
//! flow through each moment without loss, and what flows through each activity lies
//! between the rate of the last unit cut from it and the rate of the next.

use core::fmt;

use super::problem::{Activity, ActivityId, EventId, LinkId, Moment, Project, Rule};
use crate::Number;

/// Why a schedule is not proven.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// There are fewer balances than moments to work in.
    Shortage,
    /// The times break this rule.
    Broken(Rule),
    /// This rule's price is negative, or is not zero though the rule has slack.
    Mispriced(Rule),
    /// The prices that reach this event, or this activity, are not those that leave it.
    Unbalanced(Moment),
    /// The prices say that this activity should be shorter, or longer.
    WrongDuration(ActivityId),
    /// A sum or difference does not fit the number format.
    Overflow,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shortage => f.write_str("the check needs one balance for each moment"),
            Self::Broken(rule) => write!(f, "the times break {rule:?}"),
            Self::Mispriced(rule) => write!(f, "the price of {rule:?} disagrees with the times"),
            Self::Unbalanced(moment) => write!(f, "the prices do not balance at {moment:?}"),
            Self::WrongDuration(ActivityId(activity)) => {
                write!(f, "the duration of activity {activity} disagrees with the prices")
            }
            Self::Overflow => f.write_str("the numbers are too large to check"),
        }
    }
}

impl core::error::Error for Flaw {}

/// Proves that the times are the cheapest way to end by `duration`.
///
/// `price` is asked about releases, deadlines, ends and links. `balances` is
/// scratch space for [`Project::moment_count`] numbers.
///
/// # Errors
/// The first flaw found.
pub fn optimal<N: Number>(
    project: &Project<'_, N>,
    duration: N,
    time: impl Fn(Moment) -> N,
    price: impl Fn(Rule) -> N,
    balances: &mut [N],
) -> Result<(), Flaw> {
    let balances = balances.get_mut(..project.moment_count()).ok_or(Flaw::Shortage)?;
    balances.fill(N::ZERO);
    // Checks that `earlier <= later`, and sends the rule's price between its moments.
    let mut keep = |rule, [earlier, later]: [N; 2], ends: [Option<Moment>; 2]| {
        let price = price(rule);
        if earlier > later {
            return Err(Flaw::Broken(rule));
        } else if price.is_negative() || (price.is_positive() && earlier < later) {
            return Err(Flaw::Mispriced(rule));
        }
        for (moment, gain) in ends.into_iter().zip([-price, price]) {
            let index = moment.and_then(|moment| project.index(moment));
            if let Some(balance) = index.and_then(|index| balances.get_mut(index as usize)) {
                *balance = balance.checked_add(gain).ok_or(Flaw::Overflow)?;
            }
        }
        Ok(())
    };
    for (index, link) in project.links().iter().enumerate() {
        let ready = time(link.from).checked_add(link.lag).ok_or(Flaw::Overflow)?;
        let rule = Rule::Link(LinkId(index as u32));
        keep(rule, [ready, time(link.to)], [Some(link.from), Some(link.to)])?;
    }
    for (id, activity) in project.numbered_activities() {
        let (start, finish) = (Moment::Start(id), Moment::Finish(id));
        keep(Rule::Release(id), [activity.release, time(start)], [None, Some(start)])?;
        keep(Rule::End(id), [time(finish), duration], [Some(finish), None])?;
        if let Some(deadline) = activity.deadline.finite() {
            keep(Rule::Deadline(id), [time(finish), deadline], [Some(finish), None])?;
        }
    }
    let balance = |moment| {
        let found = project.index(moment).and_then(|index| balances.get(index as usize));
        found.copied().unwrap_or(N::ZERO)
    };
    for (id, activity) in project.numbered_activities() {
        let (start, finish) = (Moment::Start(id), Moment::Finish(id));
        if balance(start).checked_add(balance(finish)) != Some(N::ZERO) {
            return Err(Flaw::Unbalanced(finish));
        }
        let taken = time(finish).checked_sub(time(start)).ok_or(Flaw::Overflow)?;
        best_duration(id, activity, taken, balance(start))?;
    }
    let mut events = (0..project.event_count()).map(|event| Moment::Event(EventId(event)));
    let unbalanced = events.find(|&event| !balance(event).is_zero());
    unbalanced.map_or(Ok(()), |event| Err(Flaw::Unbalanced(event)))
}

/// Checks that an activity is best done in `taken` where a unit of its time is worth `worth`.
fn best_duration<N: Number>(
    id: ActivityId,
    activity: &Activity<'_, N>,
    taken: N,
    worth: N,
) -> Result<(), Flaw> {
    if taken > activity.duration {
        return Err(Flaw::Broken(Rule::Longest(id)));
    } else if taken < activity.shortest() {
        return Err(Flaw::Broken(Rule::Shortest(id)));
    }
    let mut from = activity.duration;
    for stage in activity.crashes {
        let (is_begun, is_unfinished) = (taken < from, taken > stage.duration);
        if (is_begun && worth < stage.rate) || (is_unfinished && worth > stage.rate) {
            return Err(Flaw::WrongDuration(id));
        }
        from = stage.duration;
    }
    Ok(())
}
