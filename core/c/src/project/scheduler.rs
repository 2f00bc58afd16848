//! Stepping, going to a goal, changing durations and dates, and reading the schedule.

use core::mem::MaybeUninit;

use npl_core::Limit;
use npl_core::project::{
    ActivityId, EventId, Goal, Moment, Outcome, ProjectError, Schedule, Scheduler, Step,
};

use super::model::{MomentIndex, moment};
use crate::number::{Fixed, Number, total};
use crate::status::{Status, answer, conclude, given, within};

/// A project's goal: the cheapest schedule.
pub const NPL_SCHEDULE_NORMAL: u32 = 0;
/// A project's goal: the cheapest schedule of the shortest duration.
pub const NPL_SCHEDULE_SHORTEST: u32 = 1;
/// A project's goal: the cheapest schedule that ends by `value`.
pub const NPL_SCHEDULE_DURATION: u32 = 2;
/// A project's goal: every unit of time that costs at most `value` is saved.
pub const NPL_SCHEDULE_PRICE: u32 = 3;

/// Holds an optimal schedule for one point of a project's time-cost curve. It lives in the caller's buffer.
pub struct SchedulerHandle {
    pub(super) scheduler: Scheduler<'static, Fixed>,
    pub(super) activity_count: u32,
    pub(super) event_count: u32,
}

/// Moves to the next shorter breakpoint; the first step gives the normal schedule. It ends with
/// NPL_OK at each breakpoint, and with NPL_END after the shortest. `budget` is as for npl_step.
#[unsafe(no_mangle)]
pub extern "C" fn npl_shorten(
    scheduler: Option<&mut SchedulerHandle>,
    budget: Option<&mut u32>,
) -> Status {
    let Some(handle) = scheduler else { return Status::NplErrorArgument };
    match within(budget, |budget| handle.scheduler.step(budget)) {
        Step::Breakpoint(_) => Status::NplOk,
        Step::Paused => Status::NplPaused,
        Step::End => Status::NplEnd,
        Step::Infeasible => Status::NplInfeasible,
    }
}

/// Gets to the optimum at an NPL_SCHEDULE_ goal from the present schedule. After NPL_END the duration
/// is impossible, and the schedule is the shortest. `budget` is as for npl_step.
#[unsafe(no_mangle)]
pub extern "C" fn npl_schedule(
    scheduler: Option<&mut SchedulerHandle>,
    goal: u32,
    value: Number,
    budget: Option<&mut u32>,
) -> Status {
    let (goal, handle) = match (goal, scheduler) {
        (NPL_SCHEDULE_NORMAL, Some(handle)) => (Goal::Normal, handle),
        (NPL_SCHEDULE_SHORTEST, Some(handle)) => (Goal::Shortest, handle),
        (NPL_SCHEDULE_DURATION, Some(handle)) => (Goal::Duration(Fixed::from_bits(value)), handle),
        (NPL_SCHEDULE_PRICE, Some(handle)) => (Goal::Price(Fixed::from_bits(value)), handle),
        _ => return Status::NplErrorArgument,
    };
    match within(budget, |budget| handle.scheduler.seek(goal, budget)) {
        Outcome::Reached => Status::NplOk,
        Outcome::Paused => Status::NplPaused,
        Outcome::TooShort => Status::NplEnd,
        Outcome::OutOfRange => Status::NplErrorOverflow,
        Outcome::Infeasible => Status::NplInfeasible,
    }
}

fn change(
    handle: Option<&mut SchedulerHandle>,
    set: impl FnOnce(&mut Scheduler<'static, Fixed>) -> Result<(), ProjectError>,
) -> Status {
    conclude(|| Ok(set(&mut given(handle)?.scheduler)?))
}

/// Changes an activity's normal and shortest durations. For one that is over, give the time that it
/// took as both. Its crash stages keep their lengths and rates, and the last reaches to `shortest`.
/// Call npl_schedule next.
#[unsafe(no_mangle)]
pub extern "C" fn npl_set_duration(
    scheduler: Option<&mut SchedulerHandle>,
    activity: u32,
    normal: Number,
    shortest: Number,
) -> Status {
    let [normal, shortest] = [normal, shortest].map(Fixed::from_bits);
    change(scheduler, |it| it.set_duration(ActivityId(activity), normal, shortest))
}

/// Changes an activity's earliest start. Call npl_schedule next.
#[unsafe(no_mangle)]
pub extern "C" fn npl_set_release(
    scheduler: Option<&mut SchedulerHandle>,
    activity: u32,
    release: Number,
) -> Status {
    change(scheduler, |it| it.set_release(ActivityId(activity), Fixed::from_bits(release)))
}

/// Changes an activity's latest finish. Call npl_schedule next.
#[unsafe(no_mangle)]
pub extern "C" fn npl_set_deadline(
    scheduler: Option<&mut SchedulerHandle>,
    activity: u32,
    deadline: Number,
) -> Status {
    let deadline = Limit::Finite(Fixed::from_bits(deadline));
    change(scheduler, |it| it.set_deadline(ActivityId(activity), deadline))
}

/// Lets an activity finish at any time. Call npl_schedule next.
#[unsafe(no_mangle)]
pub extern "C" fn npl_remove_deadline(
    scheduler: Option<&mut SchedulerHandle>,
    activity: u32,
) -> Status {
    change(scheduler, |it| it.set_deadline(ActivityId(activity), Limit::Unlimited))
}

impl SchedulerHandle {
    fn schedule(&self) -> Result<Schedule<'_, Fixed>, Status> {
        self.scheduler.schedule().ok_or(Status::NplErrorNoPlan)
    }
}

/// The project's duration in the schedule in hand.
#[unsafe(no_mangle)]
pub extern "C" fn npl_duration(
    scheduler: Option<&SchedulerHandle>,
    duration: Option<&mut MaybeUninit<Number>>,
) -> Status {
    answer(scheduler, duration, |handle| Ok(handle.schedule()?.duration().to_bits()))
}

/// When a moment comes in the schedule in hand.
#[unsafe(no_mangle)]
pub extern "C" fn npl_time(
    scheduler: Option<&SchedulerHandle>,
    at: MomentIndex,
    time: Option<&mut MaybeUninit<Number>>,
) -> Status {
    answer(scheduler, time, |handle| {
        let is_known = match moment(at) {
            Moment::Start(ActivityId(id)) | Moment::Finish(ActivityId(id)) => {
                id < handle.activity_count
            }
            Moment::Event(EventId(id)) => id < handle.event_count,
        };
        let time = handle.schedule()?.time(moment(at));
        is_known.then_some(time.to_bits()).ok_or(Status::NplErrorIndex)
    })
}

/// What all the shortening costs, exactly. It has the fraction bits of a time and those of a rate.
#[unsafe(no_mangle)]
pub extern "C" fn npl_extra_cost(
    scheduler: Option<&SchedulerHandle>,
    cost: Option<&mut MaybeUninit<i64>>,
) -> Status {
    answer(scheduler, cost, |handle| total(handle.schedule()?.extra_cost()))
}
