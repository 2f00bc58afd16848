//! What goes on the report page: the curve with a plan for each stop of a slider, or a map, or one plan.

use std::path::Path;

use maud::{Markup, html};
use npl_dsl::internal::{At, Body, Query, Watcher};
use npl_dsl::{Axes, Change, Diagnostic, Exact, Outcome, Point, Status, program};

use super::axis::px;
use super::curve::{CurveDrawing, POINTS_DRAWN};
use super::page::{SLIDER_SCRIPT, page, table};
use super::plans::{Drawn, draw};
use super::regions;
use super::stops::stops;
use crate::command::check::description;
use crate::curve::{Sample, bend};
use crate::job::Job;
use crate::output::{Datum, Listing, number, safe};

/// Breakpoints or regions listed, and changes listed for each breakpoint.
const ROWS: usize = 120;
const CHANGES: usize = 8;

/// The page, and how solving went.
pub(crate) fn report(job: &Job<'_>, watcher: Watcher<'_>) -> Result<(String, Outcome), Diagnostic> {
    let (model, query) = (job.model, job.solving.query());
    let (outcome, content) = if program::has_map(model, &query) {
        map(program::map(model, &query, watcher)?)
    } else {
        match model.axes(&query) {
            // With `--at` or `--supply`, or with no parameter, there is one plan and no curve.
            Ok(axes)
                if model.needs_program(&query)
                    || (query.at.is_empty() && query.supply.is_empty()) =>
            {
                curve(job, &query, &axes, watcher)?
            }
            Err(refusal) if query.vary.is_some() => return Err(refusal),
            _ => {
                let (outcome, drawn) = draw(model, &query, &Exact::ZERO, watcher)?;
                (
                    outcome,
                    html! { @if let Some(drawn) = drawn { h2 { (heading("The plan", "objective", &drawn)) } (drawn.picture) } },
                )
            }
        }
    };
    // A page is passed on, so it does not name its author's folders.
    let file =
        job.sources.files().first().and_then(|file| Path::new(file.name()).file_name()?.to_str());
    let title = model.title().or(file).unwrap_or_default();
    let set: String =
        job.input.set.iter().map(|(name, formula)| format!("; {name} = {formula}")).collect();
    Ok((
        page(
            title,
            &format!("A {} model: {}{set}", model.kind(), description(model)),
            &outcome,
            &content,
        ),
        outcome,
    ))
}

fn map(map: program::Map) -> (Outcome, Markup) {
    let corners = |region: &program::Region| {
        region
            .corners
            .iter()
            .map(|[x, y]| format!("({}, {})", number(x), number(y)))
            .collect::<Datum<'_>>()
    };
    let rows = map.regions.iter().zip(1..).map(|(region, index)| {
        [Datum::count(index), region.formula.as_str().into(), corners(region)]
    });
    let content = html! {
        (regions::drawing(&map, &html! {}))
        p.key { "In each region the optimum has one formula. Where there is no region, there is no optimum." }
        h2 { "Regions" }
        (table(Listing::new(["region", "objective", "corners"], rows), ROWS))
    };
    (map.outcome, content)
}

fn heading(place: &str, objective: &str, drawn: &Drawn) -> String {
    let total =
        drawn.total.as_ref().map(|total| format!(", total {}", number(total))).unwrap_or_default();
    safe(&format!("{place}: {objective} {}{total}", number(&drawn.objective))).into_owned()
}

fn curve(
    job: &Job<'_>,
    query: &Query,
    axes: &Axes,
    watcher: Watcher<'_>,
) -> Result<(Outcome, Markup), Diagnostic> {
    let (mut drawn, mut listed) = (Sample::new(POINTS_DRAWN), Sample::new(ROWS));
    let mut outcome = job.model.stream_curve(query, watcher, &mut |point| {
        drawn.push(point.clone());
        listed.push(point);
        true
    })?;
    let Some(last) = drawn.points().next_back() else {
        return Ok((outcome, html! {}));
    };
    let bend = bend(job, &outcome, &drawn);
    let drawing = CurveDrawing::new(axes, &drawn, bend.as_ref(), outcome.status);
    // The slider starts where `solve` would.
    let start = match job.model.body() {
        _ if query.vary.is_some() => None,
        Body::Project(project) => {
            project.solve(&Query::default(), watcher)?.schedule.map(|schedule| schedule.at)
        }
        Body::Program(_) => None,
        _ => Some(last.at.clone()),
    };
    let mut plans = Vec::new();
    for at in stops(job.model, axes, &drawn, start.as_ref()) {
        match plan_at(job, query, axes, [&at, &last.at], watcher)? {
            Some((stop, _)) if stop.status == Status::Stopped => {
                (outcome.status, outcome.reason) = (stop.status, outcome.reason.or(stop.reason));
                break;
            }
            Some((stop, Some(plan))) if stop.status == Status::Optimal => plans.push((at, plan)),
            _ => {}
        }
    }
    let first = plans.iter().position(|(at, _)| Some(at) == start.as_ref()).unwrap_or(0);
    let place = |(at, plan): &(Exact, Drawn)| {
        drawing.place(at, plan.total.as_ref().unwrap_or(&plan.objective)).map(px)
    };
    let marker = html! { @if let Some([x, y]) = plans.get(first).map(place) { circle.marker cx=(x) cy=(y) r="7" {} } };
    let content = html! {
        (drawing.svg(None, &marker))
        @if plans.len() > 1 {
            label.control hidden { (safe(&axes.parameter)) input #slider type="range" min="0" max=(plans.len() - 1) value=(first) autocomplete="off"; }
        }
        @for (index, stop) in plans.iter().enumerate() {
            @let [x, y] = place(stop);
            section.plan hidden[index != first] data-x=(x) data-y=(y) {
                h2 { (heading(&format!("At {} = {}", axes.parameter, number(&stop.0)), axes.objective, &stop.1)) }
                (stop.1.picture)
            }
        }
        (breakpoints(axes, &listed))
        @if plans.len() > 1 { script { (SLIDER_SCRIPT) } }
    };
    Ok((outcome, content))
}

/// The plan at one place of a curve that ends at `end`. A varied `let` is set, and the model read again.
fn plan_at(
    job: &Job<'_>,
    query: &Query,
    axes: &Axes,
    [at, end]: [&Exact; 2],
    watcher: Watcher<'_>,
) -> Result<Option<(Outcome, Option<Drawn>)>, Diagnostic> {
    let mut asked = Query { at: query.at.clone(), ..Query::default() };
    let Some(vary) = &query.vary else {
        asked.at.push((axes.parameter.clone(), At::Value(at.clone())));
        return draw(job.model, &asked, end, watcher).map(Some);
    };
    job.with_let(&vary.name, at)
        .map(|model| draw(&model, &asked, &Exact::ZERO, watcher))
        .transpose()
}

fn breakpoints(axes: &Axes, listed: &Sample) -> Markup {
    let row = |point: &Point| {
        let more = point
            .changes
            .len()
            .checked_sub(CHANGES)
            .filter(|&more| more > 0)
            .map(|more| format!("and {more} more"));
        let changes =
            point.changes.iter().take(CHANGES).map(Change::to_string).chain(more).collect();
        [
            (&point.at).into(),
            (&point.objective).into(),
            point.slope.as_ref().into(),
            point.total.as_ref().into(),
            point.best.then_some("least").into(),
            changes,
        ]
    };
    let columns =
        [axes.parameter.as_str(), axes.objective, axes.slope, "total", "", "what changes"];
    html! {
        h2 { "Breakpoints" }
        (table(Listing::new(columns, listed.points().map(row)), usize::MAX))
        @if listed.points().len() < listed.seen() {
            p.key { (listed.points().len()) " of " (listed.seen()) " points; npl curve --format csv gives them all." }
        }
    }
}
