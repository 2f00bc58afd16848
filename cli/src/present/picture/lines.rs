//! Several named lines on one scale: a plan against time, or parts of a plan along a curve.

use maud::{Markup, html};
use npl_dsl::{Exact, Point};

use super::canvas::{CHARACTER, Chart, corners, shortened, svg, text};
use crate::present::periods::{Measure, Series, Timeline};

/// Okabe and Ito's colours, which stay apart for readers who are colour-blind.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"];
const HEIGHT: f64 = 220.0;
const KEY_ROW: f64 = 20.0;
const KEY_COLUMNS: usize = 4;
/// More periods than this are drawn as the means of runs of them.
const PERIODS_DRAWN: usize = 366;

/// A name, and the corners of its line.
type Line<'a> = (&'a str, Vec<[Exact; 2]>);

/// The lines with a key below, and the height of it all. They take the horizontal scale of a chart `above`. `axis` draws the grid.
fn chart(
    lines: &[Line<'_>],
    above: Option<&Chart>,
    axis: impl Fn(&Chart) -> Markup,
) -> (Markup, f64) {
    let zero = Exact::ZERO;
    let first = lines.iter().find_map(|(_, line)| line.first()).map(|[x, _]| [x, &zero]);
    let all = lines.iter().flat_map(|(_, line)| line).map(|[x, y]| [x, y]);
    let [chart] = Chart::stacked([all.chain(first).collect()], HEIGHT);
    let chart = above.into_iter().fold(chart, Chart::below);
    let pitch = (Chart::SIZE[0] - 24.0) / KEY_COLUMNS as f64;
    let drawing = html! {
        (axis(&chart))
        @for (index, ((name, line), colour)) in lines.iter().zip(COLOURS.iter().cycle()).enumerate() {
            @let [x, y] = [12.0 + pitch * (index % KEY_COLUMNS) as f64, HEIGHT + 8.0 + KEY_ROW * (index / KEY_COLUMNS) as f64];
            polyline.series stroke=(colour) points=(corners(line.iter().map(|[x, y]| chart.at(x, y)))) {}
            polyline.series stroke=(colour) points=(corners([[x, y], [x + 18.0, y]].into_iter())) {}
            (text("", [x + 24.0, y + 4.0], &shortened(name, ((pitch - 30.0) / CHARACTER) as usize)))
        }
    };
    (drawing, HEIGHT + 8.0 + KEY_ROW * lines.len().div_ceil(KEY_COLUMNS) as f64)
}

/// What each point shows, if anything, to go below the curve; and its height.
pub(super) fn shown(points: &[&Point], parameter: &str, curve: &Chart) -> (Markup, f64) {
    let names = points.first().into_iter().flat_map(|point| &point.shown).enumerate();
    let line = |index: usize| {
        let ends = points.iter().zip(points.iter().skip(1).chain(points.last()));
        let corners = ends.filter_map(|(point, next)| {
            let shown = point.shown.get(index)?;
            Some(
                [point, if shown.holds { next } else { point }]
                    .map(|end| [end.at.clone(), shown.value.clone()]),
            )
        });
        corners.flatten().collect()
    };
    let lines: Vec<Line<'_>> =
        names.map(|(index, shown)| (shown.name.as_str(), line(index))).collect();
    if lines.is_empty() {
        (html! {}, 0.0)
    } else {
        chart(&lines, Some(curve), |chart| chart.grid(Some(parameter), "the plan"))
    }
}

/// A drawing against time for each measure that the plan has.
pub(super) fn timeline(timeline: &Timeline<'_>) -> Markup {
    let measures = [
        (Measure::Amount, "amounts"),
        (Measure::Flow, "flows"),
        (Measure::Stock, "stock"),
        (Measure::Price, "prices"),
    ];
    html! { @for (measure, name) in measures { (against_time(timeline, measure, name)) } }
}

fn against_time(
    Timeline { periods, series, .. }: &Timeline<'_>,
    measure: Measure,
    name: &str,
) -> Markup {
    let size = |it: &Series| it.values.iter().flatten().map(Exact::abs).max().unwrap_or_default();
    let mut series: Vec<_> =
        series.iter().filter(|it| it.measure == measure && !size(it).is_zero()).collect();
    let (count, run) = (series.len(), periods.len().div_ceil(PERIODS_DRAWN));
    if count > COLOURS.len() {
        series.sort_by_cached_key(|it| -size(it));
        series.truncate(COLOURS.len());
    }
    let steps = |it: &Series| {
        let runs = it.values.chunks(run).zip((0..).step_by(run));
        let steps = runs.flat_map(|(values, start): (_, usize)| {
            let mean = values
                .iter()
                .flatten()
                .cloned()
                .sum::<Exact>()
                .checked_div(&values.len().into())
                .unwrap_or_default();
            [start, start + values.len()].map(|time| [time.into(), mean.clone()])
        });
        steps.collect()
    };
    let lines: Vec<Line<'_>> = series.iter().map(|it| (it.name.as_str(), steps(it))).collect();
    let mut title = name.to_owned();
    title.extend((run > 1).then(|| format!(", as means of {run} periods")));
    title
        .extend((count > lines.len()).then(|| format!("; the {} largest of {count}", lines.len())));
    let widest = periods.iter().map(|it| it.chars().count().min(16) + 2).max().unwrap_or(1);
    let every = periods.len().div_ceil((600.0 / (CHARACTER * widest as f64)) as usize);
    let (drawing, height) = chart(&lines, None, |chart| {
        html! {
            (chart.rules(&title))
            @for (time, period) in periods.iter().enumerate().step_by(every) {
                @let x = (chart.x.at(&time.into()) + chart.x.at(&(time + 1).into())) / 2.0;
                (text("tick middle", [x, chart.bottom + 20.0], &shortened(period, 16)))
            }
        }
    });
    html! { @if !lines.is_empty() { (svg([Chart::SIZE[0], height], &format!("{title}, against time"), &drawing)) } }
}
