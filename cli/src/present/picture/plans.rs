//! Solves for one plan and draws it; a large one is summarised.

use maud::{Markup, html};
use npl_dsl::network::{BranchFlow, NetworkPlan};
use npl_dsl::project::{Schedule, ScheduledActivity};
use npl_dsl::{Diagnostic, Exact, Model, Outcome, program};
use npl_dsl::{Plan, Query, Solution};

use super::gantt::{MOST_ACTIVITIES, gantt};
use super::lines;
use super::matrix::matrix;
use super::network::Diagram;
use super::page::table;
use crate::present::output::Listing;
use crate::present::periods::Timeline;
use crate::present::plan::network::money;
use crate::present::plan::transport::is_readable;

/// Rows in the summary of a large plan.
const LEADING: usize = 15;
/// Rows of a program's variables, and of its constraints.
const LINES: usize = 40;

/// A plan as the page shows it.
pub(super) struct Drawn {
    pub(super) objective: Exact,
    /// A project's cost with its overhead and penalty, if that is more.
    pub(super) total: Option<Exact>,
    pub(super) picture: Markup,
}

/// The plan that the query asks for. `extent` is the greatest flow or duration of any plan on the page.
pub(super) fn draw(
    model: &Model,
    query: &Query,
    extent: &Exact,
) -> Result<(Outcome, Option<Drawn>), Diagnostic> {
    let Solution { outcome, plan, .. } = model.solve(query)?;
    let drawn = plan.map(|plan| {
        let timeline = match &plan {
            Plan::Network(plan) => Timeline::of_network(model, plan),
            Plan::Program(plan) => Timeline::of_program(model, plan),
            _ => None,
        };
        let picture = match (&plan, model.transport()) {
            (Plan::Network(_), _) if timeline.is_some() => html! {},
            (Plan::Network(plan), None) => flows(plan, extent),
            (Plan::Network(plan), Some(table)) if is_readable(table) => matrix(table, plan),
            (Plan::Network(plan), _) => heaviest_flows(plan),
            (Plan::Project(it), _) if it.activities.len() <= MOST_ACTIVITIES => gantt(it, extent),
            (Plan::Project(it), _) => dearest_cuts(it),
            (Plan::Program(plan), _) => values(plan),
            _ => html! {},
        };
        let picture =
            html! { @if let Some(timeline) = &timeline { (lines::timeline(timeline)) } (picture) };
        let total = match &plan {
            Plan::Project(it) if it.total != it.objective => Some(it.total.clone()),
            _ => None,
        };
        Drawn { objective: plan.objective().clone(), total, picture }
    });
    Ok((outcome, drawn))
}

fn flows(plan: &NetworkPlan<'_>, extent: &Exact) -> Markup {
    let heaviest = plan.branches().map(|branch| branch.flow.abs()).fold(extent.clone(), Ord::max);
    Diagram::of(plan).map_or_else(|| heaviest_flows(plan), |diagram| diagram.draw(plan, &heaviest))
}

fn heaviest_flows(plan: &NetworkPlan<'_>) -> Markup {
    let mut used: Vec<_> = plan.branches().filter(|branch| !branch.flow.is_zero()).collect();
    used.sort_by_cached_key(|branch| -branch.flow.abs());
    let (count, full) = (used.len(), used.iter().filter(|branch| branch.full).count());
    let row = |it: BranchFlow<'_>| {
        [
            it.from.into_owned().into(),
            it.to.into_owned().into(),
            it.flow.into(),
            it.capacity.into(),
            it.cost.into(),
            it.full.then_some("full").into(),
        ]
    };
    html! {
        p { "Of " (plan.branches().len()) " branches, " (count) " carry flow and " (full) " of those are full." @if count > 0 { " These carry the most:" } }
        (table(Listing::new(["from", "to", "flow", "capacity", money(plan), ""], used.into_iter().take(LEADING).map(row)), LEADING))
    }
}

fn dearest_cuts(schedule: &Schedule<'_>) -> Markup {
    let mut cut: Vec<_> =
        schedule.activities.iter().filter(|it| it.duration < *it.normal_duration).collect();
    cut.sort_by_cached_key(|it| it.normal_cost - &it.cost);
    let critical = schedule.activities.iter().filter(|it| it.critical).count();
    let row = |it: &&ScheduledActivity<'_>| {
        [
            it.name.to_owned().into(),
            (&it.start).into(),
            (&it.duration).into(),
            (it.normal_duration - &it.duration).into(),
            (&it.cost - it.normal_cost).into(),
        ]
    };
    html! {
        p { "Of " (schedule.activities.len()) " activities, " (critical) " are critical and " (cut.len()) " are shortened." @if !cut.is_empty() { " These cuts cost the most:" } }
        (table(Listing::new(["activity", "start", "duration", "cut", "extra cost"], cut.iter().take(LEADING).map(row)), LEADING))
    }
}

/// In a long list, the lines whose `key` is zero are left out.
fn values(plan: &program::ProgramPlan) -> Markup {
    let part = |columns: [&'static str; 3],
                lines: &[program::Sensitivity],
                noun: &str,
                key: fn(&program::Sensitivity) -> &Exact| {
        let single = lines.iter().filter(|line| line.period.is_none());
        let count = single.clone().count();
        let shown = single.filter(|line| count <= LINES || !key(line).is_zero());
        let zeros = count - shown.clone().count();
        let rows = shown
            .map(|line| [line.name.as_str().into(), (&line.value).into(), (&line.price).into()]);
        html! {
            (table(Listing::new(columns, rows), LINES))
            @if zeros > 0 { p.key { (zeros) " more, whose " (noun) " is zero, are left out." } }
        }
    };
    html! {
        (part(["variable", "value", "reduced cost"], &plan.variables, "value", |line| &line.value))
        (part(["constraint", "value", "price"], &plan.constraints, "price", |line| &line.price))
    }
}
