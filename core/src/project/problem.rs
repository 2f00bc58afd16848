//! The project as the caller states it.

use core::fmt;

use super::storage::Sizes;
use crate::{Limit, Number};

/// A position in a project's activities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ActivityId(pub u32);

/// A position in a project's links.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LinkId(pub u32);

/// A point where links meet, numbered from zero: a node of the paper's arrow diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EventId(pub u32);

/// One stage of shortening an activity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crash<N> {
    /// The duration at the end of this stage. The last stage's is the paper's `d_ij`.
    pub duration: N,
    /// The extra cost of each unit of time cut in this stage, the paper's `c_ij`.
    /// A stage that costs nothing counts as taken from the start.
    pub rate: N,
}

impl<N> Crash<N> {
    /// A stage down to `duration`, at `rate` for each unit of time.
    pub const fn new(duration: N, rate: N) -> Self {
        Self { duration, rate }
    }
}

/// A piece of work. A milestone is one whose duration is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Activity<'a, N> {
    /// The normal duration, the paper's `D_ij`.
    pub duration: N,
    /// How it can be shortened. Durations never rise from one stage to the next, and rates never fall.
    pub crashes: &'a [Crash<N>],
    /// The earliest start.
    pub release: N,
    /// The latest finish.
    pub deadline: Limit<N>,
}

impl<'a, N: Number> Activity<'a, N> {
    /// An activity that may start at zero and has no deadline.
    pub const fn new(duration: N, crashes: &'a [Crash<N>]) -> Self {
        Self { duration, crashes, release: N::ZERO, deadline: Limit::Unlimited }
    }

    pub(super) fn shortest(&self) -> N {
        self.crashes.last().map_or(self.duration, |last| last.duration)
    }

    /// Each stage, after the one before it. Before the first stands the normal duration, at no cost.
    pub(super) fn stages(&self) -> impl Iterator<Item = (Crash<N>, Crash<N>)> + Clone + use<'a, N> {
        let normal = Crash::new(self.duration, N::ZERO);
        let stages = self.crashes.iter();
        stages.scan(normal, |before, &stage| Some((core::mem::replace(before, stage), stage)))
    }
}

/// Something that happens at one time, the paper's `t_i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Moment {
    /// An activity starts.
    Start(ActivityId),
    /// An activity finishes.
    Finish(ActivityId),
    /// An event occurs.
    Event(EventId),
}

/// Says that `to` comes at least `lag` after `from`. A start-to-start link joins two `Start`s, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link<N> {
    /// What is waited for.
    pub from: Moment,
    /// What waits.
    pub to: Moment,
    /// Negative for a lead.
    pub lag: N,
}

impl<N: Number> Link<N> {
    /// A link of any type.
    pub const fn new(from: Moment, to: Moment, lag: N) -> Self {
        Self { from, to, lag }
    }

    /// `second` starts once `first` has finished.
    #[must_use]
    pub const fn after(first: ActivityId, second: ActivityId) -> Self {
        Self::new(Moment::Finish(first), Moment::Start(second), N::ZERO)
    }
}

/// Something that a schedule must keep to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// The activity starts no earlier than its release.
    Release(ActivityId),
    /// It takes at least its shortest duration.
    Shortest(ActivityId),
    /// It takes at most its normal duration.
    Longest(ActivityId),
    /// It finishes by its deadline.
    Deadline(ActivityId),
    /// It finishes by the end of the project.
    End(ActivityId),
    /// The link holds.
    Link(LinkId),
}

/// Why a project is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProjectError {
    /// There are more than a hundred million activities, stages, links or events.
    TooLarge,
    /// The link names an activity or event that the project does not have.
    UnknownMoment(LinkId),
    /// The activity has a negative duration or release.
    Negative(ActivityId),
    /// A stage of the activity is longer than the one before it, or has a lower or negative rate.
    NotConvex(ActivityId),
    /// The storage is smaller than this.
    Shortage(Sizes),
    /// The highest rates of all activities do not add up within the number format.
    RateOverflow,
    /// A chain of durations, lags and dates might pass an eighth of the format's greatest value.
    TimeOverflow,
    /// The project has no such activity.
    UnknownActivity(ActivityId),
    /// The activity has no crash stage, so there is no rate at which it could be shortened.
    NoStage(ActivityId),
}

impl fmt::Display for ProjectError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => f.write_str("the project has too many activities or links"),
            Self::UnknownMoment(LinkId(link)) => {
                write!(f, "link {link} names an activity or event that does not exist")
            }
            Self::Negative(ActivityId(activity)) => {
                write!(f, "activity {activity} has a negative duration or release")
            }
            Self::NotConvex(ActivityId(activity)) => {
                write!(f, "the stages of activity {activity} do not get shorter and dearer")
            }
            Self::Shortage(Sizes { branches, network }) => write!(
                f,
                "the project needs {branches} branches, and {} node, {} edge and {} arc slots",
                network.nodes, network.edges, network.arcs
            ),
            Self::UnknownActivity(ActivityId(id)) => write!(f, "there is no activity {id}"),
            Self::NoStage(ActivityId(id)) => write!(f, "activity {id} has no crash stage"),
            Self::RateOverflow => f.write_str("the rates are too large for the number format"),
            Self::TimeOverflow => f.write_str("the times are too large for the number format"),
        }
    }
}

impl core::error::Error for ProjectError {}

/// So many of each thing still make a network whose nodes and edges can be numbered.
const MOST_ITEMS: usize = 100_000_000;

/// A project that is known to be sound. Its links may form cycles, and any number of
/// activities may start or end it (§6, Remark 2).
#[derive(Clone, Copy, Debug)]
pub struct Project<'a, N> {
    activities: &'a [Activity<'a, N>],
    links: &'a [Link<N>],
    events: u32,
    crashes: usize,
}

impl<'a, N: Number> Project<'a, N> {
    /// Checks a project whose events are `0..events`.
    ///
    /// # Errors
    /// The first fault found.
    pub fn new(
        activities: &'a [Activity<'a, N>],
        links: &'a [Link<N>],
        events: u32,
    ) -> Result<Self, ProjectError> {
        let crashes =
            activities.iter().fold(0, |sum: usize, it| sum.saturating_add(it.crashes.len()));
        if activities.len().max(links.len()).max(crashes).max(events as usize) > MOST_ITEMS {
            return Err(ProjectError::TooLarge);
        }
        let project = Self { activities, links, events, crashes };
        for (id, activity) in project.numbered_activities() {
            let is_convex = |(before, stage): (Crash<N>, Crash<N>)| {
                stage.duration <= before.duration && stage.rate >= before.rate
            };
            if !activity.stages().all(is_convex) {
                return Err(ProjectError::NotConvex(id));
            }
            if activity.shortest().is_negative() || activity.release.is_negative() {
                return Err(ProjectError::Negative(id));
            }
        }
        let is_stray =
            |link: &Link<N>| project.index(link.from).and(project.index(link.to)).is_none();
        match links.iter().position(is_stray) {
            Some(link) => Err(ProjectError::UnknownMoment(LinkId(link as u32))),
            None => Ok(project),
        }
    }

    pub(super) const fn activities(&self) -> &'a [Activity<'a, N>] {
        self.activities
    }

    pub(super) const fn links(&self) -> &'a [Link<N>] {
        self.links
    }

    /// The number of moments: two for each activity, and the events.
    #[must_use]
    pub const fn moment_count(&self) -> usize {
        2 * self.activities.len() + self.events as usize
    }

    /// The storage that a [`Scheduler`](super::Scheduler) needs.
    #[must_use]
    pub const fn sizes(&self) -> Sizes {
        Sizes::of(self.activities.len(), self.crashes, self.links.len(), self.events as usize)
    }

    pub(super) const fn event_count(&self) -> u32 {
        self.events
    }

    pub(super) fn numbered_activities(
        &self,
    ) -> impl Iterator<Item = (ActivityId, &'a Activity<'a, N>)> + use<'a, N> {
        let numbered = self.activities.iter().enumerate();
        numbered.map(|(index, activity)| (ActivityId(index as u32), activity))
    }

    /// Numbers the moments from zero: each activity's start and finish, then the events.
    pub(super) fn index(&self, moment: Moment) -> Option<u32> {
        let count = self.activities.len() as u32;
        match moment {
            Moment::Start(ActivityId(activity)) if activity < count => Some(2 * activity),
            Moment::Finish(ActivityId(activity)) if activity < count => Some(2 * activity + 1),
            Moment::Event(EventId(event)) if event < self.events => Some(2 * count + event),
            _ => None,
        }
    }
}
