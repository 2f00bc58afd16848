//! One schedule of a project, in the model's names and order.

use super::passes::Passes;
use crate::base::Exact;
use crate::model::project::Project;
use crate::solve::PriceRange;

/// Durations and earliest times, and the prices that prove them cheapest.
///
/// The prices are a flow. What enters an activity's start, by links and its release, less
/// what leaves it, is the activity's own price; as much more leaves its finish than enters.
#[derive(Debug)]
#[non_exhaustive]
pub struct Schedule<'a> {
    /// The project's duration.
    pub at: Exact,
    /// The direct cost.
    pub objective: Exact,
    /// The direct cost, the overhead and the penalty.
    pub total: Exact,
    /// The overhead for this duration.
    pub overhead: Exact,
    /// The penalty for ending past the due date.
    pub penalty: Exact,
    /// Whether the duration was chosen for its least total.
    pub is_best: bool,
    /// The price of the duration: the sum of the activities' `end_price`s.
    pub price: Exact,
    /// What each unit less adds to the direct cost, unless this is the shortest duration.
    pub below: Option<PriceRange>,
    /// What each unit more saves, unless this is the normal plan.
    pub above: Option<PriceRange>,
    /// In the order of their rows.
    pub activities: Vec<ScheduledActivity<'a>>,
    /// In the order in which they were written.
    pub links: Vec<ScheduledLink<'a>>,
}

/// A row of `activities` in a schedule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScheduledActivity<'a> {
    /// Its name, or its two events.
    pub name: &'a str,
    /// How long it takes.
    pub duration: Exact,
    /// How long it takes if it is not shortened.
    pub normal_duration: &'a Exact,
    /// Its direct cost.
    pub cost: Exact,
    /// Its direct cost if it is not shortened.
    pub normal_cost: &'a Exact,
    /// Its earliest start.
    pub start: Exact,
    /// Its earliest finish.
    pub finish: Exact,
    /// How far it can slip without delaying the end or missing a deadline.
    pub float: Exact,
    /// Whether it has no float.
    pub critical: bool,
    /// The price of starting no sooner than its release, or than 0.
    pub release_price: Exact,
    /// The price of finishing by its deadline.
    pub deadline_price: Exact,
    /// The price of finishing by the end of the project.
    pub end_price: Exact,
}

/// A link in a schedule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScheduledLink<'a> {
    /// The two positions in [`Schedule::activities`]; `None` for an event.
    pub ends: [Option<usize>; 2],
    /// The activity or event that is waited for.
    pub from: &'a str,
    /// The one that waits.
    pub to: &'a str,
    /// `FS`, `SS`, `FF` or `SF`; `tail` from an event to an arrow, and `head` from an arrow to an event.
    pub kind: &'static str,
    /// Negative for a lead.
    pub lag: &'a Exact,
    /// The price of its lag.
    pub price: Exact,
}

impl<'a> Schedule<'a> {
    /// The earliest schedule with these durations. `ties` has the prices of each activity's
    /// release, deadline and end, and `links` that of each link.
    pub(crate) fn new(
        project: &'a Project,
        passes: &Passes<'_>,
        durations: Vec<Exact>,
        [below, above]: [Option<PriceRange>; 2],
        ties: impl Iterator<Item = [Exact; 3]>,
        links: impl Iterator<Item = Exact>,
    ) -> Self {
        let earliest = passes.earliest(&durations);
        let latest = passes.latest(&durations, &earliest.end);
        let activity = |(index, (duration, prices)): (usize, (Exact, [Exact; 3]))| {
            let (activity, [release_price, deadline_price, end_price]) =
                (&project.activities[index], prices);
            let [start, finish] = project.ends_of(index as u32);
            let float = &latest[start] - &earliest.times[start];
            ScheduledActivity {
                name: &activity.name,
                cost: activity.cost_at(&duration),
                duration,
                normal_duration: &activity.normal().duration,
                normal_cost: &activity.normal().cost,
                start: earliest.times[start].clone(),
                finish: earliest.times[finish].clone(),
                critical: !float.is_positive(),
                float,
                release_price,
                deadline_price,
                end_price,
            }
        };
        let activities: Vec<_> =
            durations.into_iter().zip(ties).enumerate().map(activity).collect();
        let links = project.links.iter().zip(links).map(|(link, price)| ScheduledLink {
            ends: [link.from, link.to].map(|moment| Some(moment.activity()? as usize)),
            from: project.name_of(link.from),
            to: project.name_of(link.to),
            kind: link.kind(),
            lag: &link.lag,
            price,
        });
        let objective = activities.iter().map(|it| it.cost.clone()).sum();
        let [overhead, penalty] = project.time_costs(&earliest.end);
        Self {
            total: project.total(&objective, &earliest.end),
            at: earliest.end,
            objective,
            overhead,
            penalty,
            is_best: false,
            price: activities.iter().map(|it| it.end_price.clone()).sum(),
            below,
            above,
            activities,
            links: links.collect(),
        }
    }
}
