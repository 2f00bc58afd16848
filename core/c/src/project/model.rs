//! A project as C states it, and setting a scheduler up for it. The project is copied into the buffer.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use npl_core::project::{self as solver, ActivityId, EndSlot, EventId, Moment, Sizes, Storage};

use super::scheduler::SchedulerHandle;
use crate::buffer::{Rest, bytes, counted, padded, reported};
use crate::network::{slot_bytes, storage};
use crate::number::{Fixed, Limit, Number};
use crate::status::{Status, conclude, given};
use crate::twin::array;

/// For NPL_PROJECT_BUFFER_SIZE: what every project needs, in pointers.
pub const NPL_PROJECT_BASE_WORDS: usize = 260;
/// For NPL_PROJECT_BUFFER_SIZE: what an activity adds.
pub const NPL_ACTIVITY_BYTES: usize = 344;
/// For NPL_PROJECT_BUFFER_SIZE: what a crash stage or a link adds.
pub const NPL_LINK_BYTES: usize = 68;

/// Something that happens at one time: NPL_START or NPL_FINISH of an activity, or NPL_EVENT.
pub type MomentIndex = u32;

/// One stage of shortening an activity.
#[repr(C)]
pub struct Crash {
    /// The duration at the end of this stage.
    pub duration: Number,
    /// The extra cost of each unit of time cut in it.
    pub rate: Number,
}

/// A piece of work.
#[repr(C)]
pub struct Activity {
    /// The normal duration.
    pub duration: Number,
    /// How many of the project's `crashes` are its own. They follow those of the activity before.
    pub crash_count: u32,
    /// The earliest start.
    pub release: Number,
    /// The latest finish.
    pub deadline: Limit,
}

/// Says that `to` comes at least `lag` after `from`.
#[repr(C)]
pub struct Link {
    /// What is waited for.
    pub from: MomentIndex,
    /// What waits.
    pub to: MomentIndex,
    /// Negative for a lead.
    pub lag: Number,
}

/// A project whose activities and events are numbered from zero. An empty array may be null.
#[repr(C)]
pub struct Project {
    /// The length of `activities`.
    pub activity_count: u32,
    /// The length of `crashes`.
    pub crash_count: u32,
    /// The length of `links`.
    pub link_count: u32,
    /// The number of events.
    pub event_count: u32,
    /// The activities.
    pub activities: *const Activity,
    /// The crash stages of all activities.
    pub crashes: *const Crash,
    /// The links.
    pub links: *const Link,
}

pub(super) fn moment(index: MomentIndex) -> Moment {
    match (index % 3, index / 3) {
        (0, activity) => Moment::Start(ActivityId(activity)),
        (1, activity) => Moment::Finish(ActivityId(activity)),
        (_, event) => Moment::Event(EventId(event)),
    }
}

/// What asks for the most alignment is cut first.
const fn project_bytes([activities, crashes, links, events]: [usize; 4]) -> u64 {
    let sizes = Sizes::of(activities, crashes, links, events);
    padded::<SchedulerHandle>()
        + bytes::<solver::Activity<'_, Fixed>>(activities)
        + bytes::<solver::Crash<Fixed>>(crashes)
        + bytes::<solver::Link<Fixed>>(links)
        + bytes::<npl_core::network::Branch<Fixed>>(sizes.branches)
        + bytes::<EndSlot<Fixed>>(1)
        + slot_bytes(sizes.network, false)
}

const _: () = {
    let base = project_bytes([0; 4]);
    assert!(base <= (NPL_PROJECT_BASE_WORDS * size_of::<usize>()) as u64);
    assert!(project_bytes([1, 0, 0, 0]) - base <= NPL_ACTIVITY_BYTES as u64);
    assert!(project_bytes([0, 1, 0, 0]) - base <= NPL_LINK_BYTES as u64);
    assert!(project_bytes([0, 0, 1, 0]) - base <= NPL_LINK_BYTES as u64);
};

impl Project {
    /// # Safety
    /// Each array is as long as its count says.
    unsafe fn copy(&self, rest: &mut Rest) -> Result<solver::Project<'static, Fixed>, Status> {
        // SAFETY: the caller's promise.
        let (given_activities, given_crashes, given_links) = unsafe {
            (
                array(self.activities, self.activity_count)?,
                array(self.crashes, self.crash_count)?,
                array(self.links, self.link_count)?,
            )
        };
        let (zero, number) = (Fixed::ZERO, Fixed::from_bits);
        let activities = rest.filled(given_activities.len(), solver::Activity::new(zero, &[]))?;
        let crashes = rest.filled(given_crashes.len(), solver::Crash::new(zero, zero))?;
        let links =
            rest.filled(given_links.len(), solver::Link::new(moment(0), moment(0), zero))?;
        for (crash, given) in crashes.iter_mut().zip(given_crashes) {
            *crash = solver::Crash::new(number(given.duration), number(given.rate));
        }
        for (link, given) in links.iter_mut().zip(given_links) {
            *link = solver::Link::new(moment(given.from), moment(given.to), number(given.lag));
        }
        let mut crashes = &*crashes;
        for (activity, given) in activities.iter_mut().zip(given_activities) {
            let parts = crashes.split_at_checked(given.crash_count as usize);
            (activity.crashes, crashes) = parts.ok_or(Status::NplErrorArgument)?;
            (activity.duration, activity.release) = (number(given.duration), number(given.release));
            activity.deadline = given.deadline.read()?;
        }
        given(crashes.is_empty().then_some(()))?;
        Ok(solver::Project::new(activities, links, self.event_count)?)
    }
}

/// Checks a project, and sets up a scheduler for it in a `buffer` of NPL_PROJECT_BUFFER_SIZE bytes,
/// as npl_init does for a network.
///
/// # Safety
/// `buffer` has `size` bytes, and is not touched or moved while the scheduler is in use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn npl_scheduler_init(
    project: Option<&Project>,
    buffer: *mut c_void,
    size: usize,
    scheduler: Option<&mut MaybeUninit<*mut SchedulerHandle>>,
) -> Status {
    conclude(|| {
        let (given_project, result) = (given(project)?, given(scheduler)?);
        let &Project { activity_count, crash_count, link_count, event_count, .. } = given_project;
        let counts = counted([activity_count, crash_count, link_count, event_count]);
        // SAFETY: the caller's promise about the buffer.
        let mut rest = unsafe { Rest::of(buffer, size, reported(counts.map(project_bytes))) }?;
        let place = rest.place()?;
        // SAFETY: the caller's promise about the arrays.
        let project = unsafe { given_project.copy(&mut rest) }?;
        let sizes = project.sizes();
        let memory = Storage::new(
            rest.filled(sizes.branches, Storage::EMPTY_BRANCH)?,
            rest.place()?.write(EndSlot::EMPTY),
            storage(&mut rest, sizes.network, false)?,
        );
        let scheduler = solver::Scheduler::new(project, memory)?;
        result.write(place.write(SchedulerHandle { scheduler, activity_count, event_count }));
        Ok(())
    })
}
