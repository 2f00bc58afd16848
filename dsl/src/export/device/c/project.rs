//! A project for the C library.

use npl_core::project::{ActivityId, EventId, Moment};

use super::{Header, limit, written};
use crate::export::device::Format;
use crate::export::device::lower::Project;

pub(super) fn write(header: &mut Header, project: &Project, format: Format) {
    let crashes = project.activities.iter().flat_map(|activity| &activity.crashes);
    let crashes: Vec<_> =
        crashes.map(|[duration, rate]| format!("{{{duration}, {rate}}}")).collect();
    header.library(format);
    header.counts(&[
        ("ACTIVITIES", project.activities.len()),
        ("CRASHES", crashes.len()),
        ("LINKS", project.links.len()),
        ("EVENTS", project.events.members.len()),
    ]);
    let Project { normal_cost, overhead, due, penalty, .. } = project;
    header.template(&format!(
        "// The bytes to give to npl_scheduler_init.
#define @P_BUFFER_SIZE NPL_PROJECT_BUFFER_SIZE(@P_ACTIVITIES, @P_CRASHES, @P_LINKS, @P_EVENTS)

// The direct cost with nothing shortened, times @P_ONE twice, as npl_extra_cost is, which adds to it.
#define @P_NORMAL_COST ((int64_t){normal_cost})
// The cost of each unit of the project's duration.
#define @P_OVERHEAD ({overhead})
// The due date, to initialize an npl_limit, and the cost of each unit of time past it.
#define @P_DUE {}
#define @P_PENALTY ({penalty})",
        limit(due.as_ref())
    ));
    header.indices("The activities.", [&project.names]);
    if !project.events.members.is_empty() {
        header.indices("The events.", [&project.events]);
    }

    let activities = project.activities.iter().map(|it| {
        format!(
            "{{{}, {}, {}, {}}}",
            it.duration,
            it.crashes.len(),
            it.release,
            limit(it.deadline.as_ref())
        )
    });
    let moment = |moment| match moment {
        Moment::Start(ActivityId(id)) => {
            format!("NPL_START({})", header.id(Some(&project.names), id))
        }
        Moment::Finish(ActivityId(id)) => {
            format!("NPL_FINISH({})", header.id(Some(&project.names), id))
        }
        Moment::Event(EventId(id)) => {
            format!("NPL_EVENT({})", header.id(Some(&project.events), id))
        }
    };
    let links = project
        .links
        .iter()
        .map(|(ends, lag)| format!("{{{}, {lag}}}", ends.map(moment).join(", ")));
    let arrays = vec![
        ("npl_activity".to_owned(), "activities", activities.collect()),
        ("npl_crash".to_owned(), "crashes", crashes),
        ("npl_link".to_owned(), "links", links.collect()),
    ];
    let counts = "@P_ACTIVITIES, @P_CRASHES, @P_LINKS, @P_EVENTS";
    header.constant(
        ("The project, for npl_scheduler_init.", "project"),
        "npl_project",
        counts,
        arrays,
    );
    header.names("activity", written(&project.names));
}
