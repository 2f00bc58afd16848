//! A project in a format's bits.

use npl_core::fixed::types::{I32F0, I64F0, I128F0};
use npl_core::project::{
    self as core, ActivityId, Crash, EndSlot, EventId, Goal, Moment, Outcome, ProjectError,
    Scheduler, Storage,
};
use npl_core::{Budget, Number};

use super::network::with_storage;
use super::{limit, number};
use crate::base::{Diagnostic, Exact};
use crate::export::device::Format;
use crate::export::device::names::Group;
use crate::export::device::rounding::{Place, Rounder, Value, overflow, too_coarse};
use crate::model::project as model;

pub(crate) struct Activity {
    pub(crate) duration: Value,
    /// Each stage's duration and rate.
    pub(crate) crashes: Vec<[Value; 2]>,
    pub(crate) release: Value,
    pub(crate) deadline: Option<Value>,
}

pub(crate) struct Project {
    pub(crate) names: Group,
    pub(crate) events: Group,
    pub(crate) activities: Vec<Activity>,
    /// Each link's moments and lag.
    pub(crate) links: Vec<([Moment; 2], Value)>,
    /// In the doubled format.
    pub(crate) normal_cost: Value,
    pub(crate) overhead: Value,
    pub(crate) due: Option<Value>,
    pub(crate) penalty: Value,
}

impl Activity {
    /// Times are rounded down and deadlines up, so that a deadline that could be kept still can.
    fn of(activity: &model::Activity, rounder: &mut Rounder) -> Result<Self, Diagnostic> {
        let place = Place { role: "duration", owner: &activity.name, span: Some(activity.span) };
        let duration = rounder.number(&activity.normal().duration, Exact::floor, place)?;
        let stage = |(point, rate): (&model::TimeCost, Exact)| {
            Ok([
                rounder.number(&point.duration, Exact::floor, place.with("crash duration"))?,
                rounder.number(&rate, Exact::round, place.with("crash rate"))?,
            ])
        };
        let crashes = activity.points[1..]
            .iter()
            .zip(activity.rates())
            .map(stage)
            .collect::<Result<_, Diagnostic>>()?;
        let [release, deadline] = [&activity.release, &activity.deadline]
            .map(|date| date.as_ref().map(|date| &date.value));
        Ok(Self {
            duration,
            crashes,
            release: rounder.number(
                release.unwrap_or(&Exact::ZERO),
                Exact::floor,
                place.with("release"),
            )?,
            deadline: rounder.limit(deadline, Exact::ceil, place.with("deadline"))?,
        })
    }

    fn greatest_rate(&self) -> i128 {
        self.crashes.last().map_or(0, |[_, rate]| rate.bits)
    }

    fn greatest_time(&self) -> i128 {
        let times = [&self.duration, &self.release].into_iter().chain(&self.deadline);
        times.map(|time| time.bits.abs()).max().unwrap_or(0)
    }
}

fn moment(moment: model::Moment) -> Moment {
    match moment {
        model::Moment::Start(activity) => Moment::Start(ActivityId(activity)),
        model::Moment::Finish(activity) => Moment::Finish(ActivityId(activity)),
        model::Moment::Event(event) => Moment::Event(EventId(event)),
    }
}

impl Project {
    pub(super) fn of(project: &model::Project, rounder: &mut Rounder) -> Result<Self, Diagnostic> {
        let format = rounder.format;
        let activities = project.activities.iter().map(|activity| Activity::of(activity, rounder));
        let activities = activities.collect::<Result<_, _>>()?;
        let links = project.links.iter().map(|link| {
            let place =
                Place { role: "lag", owner: project.name_of(link.to), span: Some(link.span) };
            Ok(([link.from, link.to].map(moment), rounder.number(&link.lag, Exact::floor, place)?))
        });
        let links = links.collect::<Result<_, Diagnostic>>()?;
        let place = |role| Place { role, owner: "", span: None };
        let normal_cost =
            project.activities.iter().map(|activity| activity.normal().cost.clone()).sum();
        let (date, penalty) = project.due.as_ref().map(|due| (&due.date, &due.penalty)).unzip();
        let lowered = Self {
            names: Group::of("activity", project.activities.iter().map(|activity| &activity.name)),
            events: Group::of("event", &project.events),
            activities,
            links,
            normal_cost: rounder.number_in(
                format.doubled(),
                &normal_cost,
                Exact::round,
                place("total cost"),
            )?,
            overhead: rounder.number(
                project.overhead.as_ref().unwrap_or(&Exact::ZERO),
                Exact::round,
                place("overhead"),
            )?,
            due: rounder.limit(date, Exact::ceil, place("due date"))?,
            penalty: rounder.number(
                penalty.unwrap_or(&Exact::ZERO),
                Exact::round,
                place("penalty"),
            )?,
        };
        let start = match format.width() {
            32 => lowered.start::<I32F0>(),
            64 => lowered.start::<I64F0>(),
            _ => lowered.start::<I128F0>(),
        };
        match start {
            Ok(true) => Ok(lowered),
            Ok(false) => {
                Err(too_coarse(format!("rounded to {format}, the project has no schedule")))
            }
            Err(error) => Err(lowered.refusal(error, project, format)),
        }
    }

    /// Has core check the project as the device will. Whether it then finds a first schedule.
    fn start<N: Number>(&self) -> Result<bool, ProjectError> {
        let stages = |activity: &Activity| -> Vec<Crash<N>> {
            activity
                .crashes
                .iter()
                .map(|[duration, rate]| Crash::new(number(duration), number(rate)))
                .collect()
        };
        let crashes: Vec<_> = self.activities.iter().map(stages).collect();
        let activities =
            self.activities.iter().zip(&crashes).map(|(activity, crashes)| core::Activity {
                release: number(&activity.release),
                deadline: limit(activity.deadline.as_ref()),
                ..core::Activity::new(number(&activity.duration), crashes)
            });
        let activities: Vec<_> = activities.collect();
        let links: Vec<_> = self
            .links
            .iter()
            .map(|([from, to], lag)| core::Link::new(*from, *to, number(lag)))
            .collect();
        let project = core::Project::new(&activities, &links, self.events.members.len() as u32)?;
        let sizes = project.sizes();
        with_storage(sizes.network, |slots| {
            let (mut branches, mut ends) =
                (vec![Storage::EMPTY_BRANCH; sizes.branches], EndSlot::EMPTY);
            let mut scheduler =
                Scheduler::new(project, Storage::new(&mut branches, &mut ends, slots))?;
            Ok(scheduler.seek(Goal::Normal, &mut Budget::unlimited()) == Outcome::Reached)
        })
    }

    fn refusal(&self, error: ProjectError, project: &model::Project, format: Format) -> Diagnostic {
        let (message, size, label): (_, fn(&Activity) -> i128, _) = match error {
            ProjectError::RateOverflow => (
                format!(
                    "the crash rates add up to {} or more, which {format} cannot hold",
                    format.bound(1)
                ),
                Activity::greatest_rate,
                "the greatest rate",
            ),
            _ => (
                format!(
                    "a chain of durations, lags and dates may reach {}, which is too long for {format}",
                    format.bound(8)
                ),
                Activity::greatest_time,
                "the longest time",
            ),
        };
        let greatest = self
            .activities
            .iter()
            .zip(&project.activities)
            .max_by_key(|(lowered, _)| size(lowered));
        overflow(message, greatest.map(|(_, activity)| activity.span), label)
    }

    pub(super) fn proof(format: Format) -> Vec<String> {
        vec![
            format!(
                "Overflow: impossible. The crash rates add up to less than {}, and every chain",
                format.bound(1)
            ),
            format!("of durations, lags and dates to less than {}.", format.bound(8)),
        ]
    }
}
