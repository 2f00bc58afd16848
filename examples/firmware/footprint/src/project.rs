//! The scheduler of projects.

use npl_core::Number;
use npl_core::project::{Moment, Project, Rule, Schedule, Scheduler, check};

use crate::{hold, keep};

/// Stepping, seeking, changing, and the schedule.
pub(crate) fn scheduler<N: Number>() {
    hold!(Project::<N>::new, Scheduler::<N>::new, Scheduler::<N>::schedule);
    hold!(Scheduler::<N>::step, Scheduler::<N>::seek);
    hold!(Scheduler::<N>::set_duration, Scheduler::<N>::set_release, Scheduler::<N>::set_deadline);
    hold!(Schedule::<N>::duration, Schedule::<N>::time);
    hold!(Schedule::<N>::duration_of, Schedule::<N>::extra_cost);
}

/// Also the prices, the evidence and the checker.
pub(crate) fn whole<N: Number>() {
    scheduler::<N>();
    hold!(Scheduler::<N>::accelerate, chain::<N>, prove::<N>);
    hold!(Schedule::<N>::price_of_time, Schedule::<N>::price);
}

fn chain<N: Number>(scheduler: &Scheduler<'_, N>) {
    scheduler.chain().for_each(keep);
}

fn prove<N: Number>(
    project: &Project<'_, N>,
    duration: N,
    time: fn(Moment) -> N,
    price: fn(Rule) -> N,
    balances: &mut [N],
) {
    keep(check::optimal(project, duration, time, price, balances));
}
