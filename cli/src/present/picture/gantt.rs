//! Draws a schedule as a Gantt chart, with its critical path and what was cut.

use maud::{Markup, html};
use npl_dsl::Exact;
use npl_dsl::project::{Schedule, ScheduledActivity};

use super::axis::{Axis, label, px};
use super::canvas::{CHARACTER, line, shortened, svg, text};
use crate::present::output::safe;

/// A longer chart is not read, only scrolled past.
pub(super) const MOST_ACTIVITIES: usize = 160;
/// A longer chart is drawn in parts, so that each fits a printed page at a size that can be read.
const ROWS_IN_A_PART: usize = 32;

const WIDTH: f64 = 900.0;
const ROW: f64 = 22.0;
const BAR: f64 = 13.0;
const TOP: f64 = 30.0;
const NAME_CHARACTERS: usize = 36;

/// `horizon` is the longest duration of any schedule drawn, so that all share one scale.
pub(super) fn gantt(schedule: &Schedule<'_>, horizon: &Exact) -> Markup {
    let longest = schedule.activities.iter().map(|it| it.name.chars().count()).max().unwrap_or(0);
    let left = 20.0 + CHARACTER * longest.min(NAME_CHARACTERS) as f64;
    let uncut: Vec<Exact> =
        schedule.activities.iter().map(|it| &it.start + it.normal_duration).collect();
    let time = Axis::covering(
        [&Exact::ZERO, horizon, &schedule.at].into_iter().chain(&uncut),
        [left, WIDTH - 70.0],
    );
    let parts = schedule.activities.len().div_ceil(ROWS_IN_A_PART).max(1);
    html! {
        @for activities in schedule.activities.chunks(schedule.activities.len().div_ceil(parts).max(1)) {
            (part(activities, &schedule.at, &time, left))
        }
        p.key { "Red bars with bold names are critical. A dashed outline is the time cut from an activity, and a grey line is its float." }
    }
}

/// Some rows of the chart, below a scale of their own.
fn part(activities: &[ScheduledActivity<'_>], duration: &Exact, time: &Axis, left: f64) -> Markup {
    let bottom = TOP + ROW * activities.len() as f64;
    let end = time.at(duration);
    let content = html! {
        @for tick in time.ticks(10) {
            (line("grid", [time.at(&tick), TOP - 4.0], [time.at(&tick), bottom]))
            (text("tick middle", [time.at(&tick), TOP - 10.0], &label(&tick)))
        }
        (line("finish", [end, TOP - 4.0], [end, bottom + 6.0]))
        (text("name middle", [end, bottom + 20.0], &label(duration)))
        @for (row, activity) in activities.iter().enumerate() {
            (bar(activity, time, [left, TOP + ROW * (row as f64 + 0.5)]))
        }
    };
    svg([WIDTH, bottom + 28.0], "When each activity is done", &content)
}

fn bar(activity: &ScheduledActivity<'_>, time: &Axis, [left, y]: [f64; 2]) -> Markup {
    let cut = activity.normal_duration - &activity.duration;
    let [start, finish, uncut, latest] = [
        &activity.start,
        &activity.finish,
        &(&activity.finish + &cut),
        &(&activity.finish + &activity.float),
    ]
    .map(|at| time.at(at));
    let block = |class: &str, from: f64, to: f64| html! { rect class=(class) x=(px(from)) y=(px(y - BAR / 2.0)) width=(px(to - from)) height=(BAR) rx="2" {} };
    html! {
        g.critical[activity.critical] {
            title { (safe(activity.name)) ": " (label(&activity.start)) " to " (label(&activity.finish)) ", float " (label(&activity.float)) }
            (text("end", [left - 10.0, y + 4.0], &shortened(activity.name, NAME_CHARACTERS)))
            @if !activity.critical { (line("float", [finish, y], [latest, y])) }
            @if activity.duration.is_zero() {
                path.bar d={ "M" (px(start)) "," (px(y - 7.0)) "l7,7 -7,7 -7,-7z" } {}
            } @else {
                (block("bar", start, finish.max(start + 1.0)))
            }
            @if cut.is_positive() {
                (block("saved", finish, uncut))
                (text("halo", [uncut + 5.0, y + 4.0], &format!("−{}", label(&cut))))
            }
        }
    }
}
