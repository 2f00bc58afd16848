//! What goes on the report page: the curve with a plan for each stop of a slider, or a map, or one plan.

use std::ops::ControlFlow;
use std::path::Path;

use maud::{Markup, html};
use npl_dsl::{Axes, Change, Diagnostic, Exact, Outcome, Point, Status, program};
use npl_dsl::{Kind, Model, Plan, Query};

use super::axis::px;
use super::curve::{CurveDrawing, POINTS_DRAWN};
use super::page::{SLIDER_SCRIPT, page, table};
use super::plans::{Drawn, draw};
use super::regions;
use super::stops::stops;
use crate::present::curve::{Sample, bend};
use crate::present::description;
use crate::present::output::{Listing, number, safe};

/// Breakpoints or regions listed, and changes listed for each breakpoint.
const ROWS: usize = 120;
const CHANGES: usize = 8;

/// What a page is about.
pub(crate) struct Subject<'a> {
    pub(crate) model: &'a Model,
    pub(crate) file: &'a str,
    pub(crate) set: &'a [(String, String)],
    pub(crate) query: Query,
    /// The query for one plan along the curve, but for its place there.
    pub(crate) along: Query,
    /// The `let` that the query varies.
    pub(crate) varied: Option<&'a str>,
}

/// The page, and how solving went.
pub(crate) fn report(subject: &Subject<'_>) -> Result<(String, Outcome), Diagnostic> {
    let Subject { model, query, .. } = subject;
    let (outcome, content) = match model.axes(query) {
        Ok(axes) => curve(subject, &axes)?,
        _ if model.has_map(query) => map(model.map(query)?),
        Err(refusal) if subject.varied.is_some() => return Err(refusal),
        // At a place, or with no parameter, there is one plan and no curve.
        Err(_) => {
            let (outcome, drawn) = draw(model, query, &Exact::ZERO)?;
            (
                outcome,
                html! { @if let Some(drawn) = drawn { h2 { (heading("The plan", "objective", &drawn)) } (drawn.picture) } },
            )
        }
    };
    // A page is passed on, so it does not name its author's folders.
    let file = Path::new(subject.file).file_name().and_then(|name| name.to_str());
    let title = model.title().or(file).unwrap_or_default();
    let set: String =
        subject.set.iter().map(|(name, formula)| format!("; {name} = {formula}")).collect();
    let facts = format!("A {} model: {}{set}", model.kind(), description(model));
    Ok((page(title, &facts, &outcome, &content), outcome))
}

fn map(map: program::Map) -> (Outcome, Markup) {
    let content = html! {
        (regions::drawing(&map, &html! {}))
        p.key { "In each region the optimum has one formula. Where there is no region, there is no optimum." }
        h2 { "Regions" }
        (table(crate::present::map::listing(&map), ROWS))
    };
    (map.outcome, content)
}

fn heading(place: &str, objective: &str, drawn: &Drawn) -> String {
    let total =
        drawn.total.as_ref().map(|total| format!(", total {}", number(total))).unwrap_or_default();
    safe(&format!("{place}: {objective} {}{total}", number(&drawn.objective))).into_owned()
}

fn curve(subject: &Subject<'_>, axes: &Axes) -> Result<(Outcome, Markup), Diagnostic> {
    let model = subject.model;
    let (mut drawn, mut listed) = (Sample::new(POINTS_DRAWN), Sample::new(ROWS));
    let mut outcome = model.stream_curve(&subject.query, |point| {
        drawn.push(point.clone());
        listed.push(point);
        ControlFlow::Continue(())
    })?;
    let Some(last) = drawn.points().next_back() else {
        return Ok((outcome, html! {}));
    };
    let bend = bend(model, &outcome, &drawn);
    let drawing = CurveDrawing::new(axes, &drawn, bend.as_ref(), outcome.status);
    // The slider starts where `solve` would.
    let start = match model.kind() {
        _ if subject.varied.is_some() => None,
        Kind::Network | Kind::Transport => Some(last.at.clone()),
        Kind::Project => match model.solve(&subject.along)?.plan {
            Some(Plan::Project(schedule)) => Some(schedule.at),
            _ => None,
        },
        _ => None,
    };
    let mut plans = Vec::new();
    for at in stops(
        model,
        model.kind() == Kind::Project && subject.varied.is_none(),
        &drawn,
        start.as_ref(),
    ) {
        match plan_at(subject, axes, [&at, &last.at])? {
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

/// The plan at one place of a curve that ends at `end`; `None` where a varied `let` cannot be set so.
fn plan_at(
    subject: &Subject<'_>,
    axes: &Axes,
    [at, end]: [&Exact; 2],
) -> Result<Option<(Outcome, Option<Drawn>)>, Diagnostic> {
    let Subject { model, along, .. } = subject;
    match subject.varied {
        None => draw(model, &along.clone().at(&axes.parameter, at.clone()), end).map(Some),
        Some(name) => {
            model.with_let(name, at).ok().map(|model| draw(&model, along, &Exact::ZERO)).transpose()
        }
    }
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
