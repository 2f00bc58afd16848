//! A project as constants.

use npl_core::project::{ActivityId, EventId, Moment};

use super::{Items, built, field, limit, path, slice};
use crate::export::device::Format;
use crate::export::device::lower::Project;

pub(super) fn write(items: &mut Items, project: &Project, format: Format) {
    items.cost(format);
    items.add(
        "use ::npl_core::Limit::{self, Finite, Unlimited};
use ::npl_core::project::{
    Activity, ActivityId, Crash, EventId, FixedStorage, Link, Moment, Project, ProjectError, Sizes,
};",
    );
    items.indices(&project.names, "ActivityId", |index| format!("ActivityId({index})"));
    items.indices(&project.events, "EventId", |index| format!("EventId({index})"));

    let activities = project.activities.iter().map(|activity| {
        let crashes = activity
            .crashes
            .iter()
            .map(|[duration, rate]| format!("Crash::new(n({duration}), n({rate}))"));
        let arguments =
            format!("n({}), &[{}]", activity.duration, crashes.collect::<Vec<_>>().join(", "));
        let deadline =
            activity.deadline.as_ref().map(|date| format!("deadline: {}", limit(Some(date))));
        built("Activity", &arguments, &[field("release", &activity.release), deadline])
    });
    items.constant(
        "The activities.",
        "ACTIVITIES",
        "&[Activity<'static, Number>]",
        slice(activities),
    );
    let moment = |moment| match moment {
        Moment::Start(ActivityId(id)) => format!("Moment::Start({})", path(&project.names, id)),
        Moment::Finish(ActivityId(id)) => format!("Moment::Finish({})", path(&project.names, id)),
        Moment::Event(EventId(id)) => format!("Moment::Event({})", path(&project.events, id)),
    };
    let links = project
        .links
        .iter()
        .map(|(ends, lag)| format!("Link::new({}, n({lag}))", ends.map(moment).join(", ")));
    items.constant("The links.", "LINKS", "&[Link<Number>]", slice(links));
    items.constant("The number of events.", "EVENTS", "u32", project.events.members.len());

    let normal_cost = format!("Cost::from_bits({})", project.normal_cost);
    items.constant(
        "The direct cost with nothing shortened. A schedule's `extra_cost` adds to it.",
        "NORMAL_COST",
        "Cost",
        normal_cost,
    );
    items.constant(
        "The cost of each unit of the project's duration.",
        "OVERHEAD",
        "Number",
        format!("n({})", project.overhead),
    );
    items.constant("The due date.", "DUE", "Limit<Number>", limit(project.due.as_ref()));
    items.constant(
        "The cost of each unit of time past the due date.",
        "PENALTY",
        "Number",
        format!("n({})", project.penalty),
    );

    let crashes: usize = project.activities.iter().map(|activity| activity.crashes.len()).sum();
    let sizes = format!("Sizes::of(ACTIVITIES.len(), {crashes}, LINKS.len(), EVENTS as usize)");
    items.constant("The memory that a scheduler needs.", "SIZES", "Sizes", sizes);
    items.add(
        "/// Exactly that memory. Start from `Memory::EMPTY`, and lend its `storage()`.
pub type Memory = FixedStorage<Number, { SIZES.network.nodes }, { SIZES.network.edges }>;

/// The project, checked. The export made the same check, so this does not fail.
pub fn project() -> Result<Project<'static, Number>, ProjectError> {
    Project::new(ACTIVITIES, LINKS, EVENTS)
}",
    );
}
