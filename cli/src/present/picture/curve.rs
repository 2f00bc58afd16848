//! Draws a curve.

use std::io::{self, Write};
use std::time::Duration;

use maud::{Markup, html};
use npl_dsl::{Axes, Exact, Outcome, Point, Status};

use super::axis::{label, px};
use super::canvas::{Chart, STYLE, corners, svg, text};
use super::lines;
use crate::present::Frame;
use crate::present::curve::{CurveWriter, Sample, bend};
use crate::present::output::{number, safe};

/// More points than a drawing has pixels across add nothing.
pub(super) const POINTS_DRAWN: usize = 1500;
/// More breakpoints than this get no dot each.
const DOTS: usize = 80;
/// A shorter segment has no room for its slope, in pixels.
const LABELLED_WIDTH: f64 = 56.0;
/// The height of a drawing with a total above its cost.
const STACKED_HEIGHT: f64 = 420.0;

pub(super) struct CurveDrawing<'a> {
    axes: &'a Axes,
    points: Vec<&'a Point>,
    /// Whether no point is left out.
    whole: bool,
    /// Each endless part, as far as it is drawn.
    rays: Vec<(&'a Point, [Exact; 2])>,
    chart: Chart,
    /// A project's total, above its cost. On one scale, both would be nearly flat.
    totals: Option<Chart>,
}

impl<'a> CurveDrawing<'a> {
    /// `bend` is what [`bend`] found.
    pub(super) fn new(
        axes: &'a Axes,
        sample: &'a Sample,
        bend: Option<&'a Point>,
        status: Status,
    ) -> Self {
        let whole = sample.points().len() == sample.seen();
        let mut points: Vec<_> = sample.points().chain(bend).collect();
        points.sort_by_key(|point| &point.at);
        let span = points.first().zip(points.last()).map(|(first, last)| &last.at - &first.at);
        let reach = span
            .filter(Exact::is_positive)
            .and_then(|span| span.checked_div(&4.into()))
            .unwrap_or(Exact::ONE);
        let ray = |point: &'a Point, slope: &Option<Exact>, reach: &Exact| {
            Some((point, [&point.at + reach, &point.objective + slope.as_ref()? * reach]))
        };
        let before = points.first().and_then(|point| ray(point, &point.slope_before, &-&reach));
        let after = points
            .last()
            .filter(|_| status == Status::Optimal)
            .and_then(|point| ray(point, &point.slope, &reach));
        let rays: Vec<_> = before.into_iter().chain(after).collect();
        let costs = points.iter().map(|point| [&point.at, &point.objective]);
        let (chart, totals) = if axes.has_total {
            let totals = points.iter().filter_map(|point| Some([&point.at, point.total.as_ref()?]));
            let [totals, chart] =
                Chart::stacked([totals.collect(), costs.collect()], STACKED_HEIGHT);
            (chart, Some(totals))
        } else {
            (Chart::covering(costs.chain(rays.iter().map(|(_, [x, y])| [x, y]))), None)
        };
        Self { axes, whole, points, rays, chart, totals }
    }

    /// Where a plan is marked: by its total if there is one, else by its objective.
    pub(super) fn place(&self, at: &Exact, height: &Exact) -> [f64; 2] {
        self.totals.as_ref().unwrap_or(&self.chart).at(at, height)
    }

    /// The drawing, with `more` on top of it.
    pub(super) fn svg(&self, title: Option<&str>, more: &Markup) -> Markup {
        let Axes { parameter, objective, .. } = self.axes;
        let titled = |name: &str| title.map_or(name.to_owned(), |title| format!("{title}: {name}"));
        let (heights, lowest, height) = match self.totals {
            Some(_) => (titled("total and direct cost"), "direct cost".to_owned(), STACKED_HEIGHT),
            None => (titled(objective), titled(objective), Chart::SIZE[1]),
        };
        let (shown, below) = lines::shown(&self.points, parameter, &self.chart);
        let content = html! {
            @if below > 0.0 { g transform={ "translate(0 " (px(height)) ")" } { (shown) } }
            (self.chart.grid(Some(parameter), &lowest))
            @for (from, [x, y]) in &self.rays {
                polyline.curve.ray points=(corners([self.chart.at(&from.at, &from.objective), self.chart.at(x, y)].into_iter())) {}
            }
            (self.slopes())
            (self.series(&self.chart, false))
            @if let Some(chart) = &self.totals {
                (chart.grid(None, &titled("total cost")))
                (self.series(chart, true))
            }
            (more)
        };
        svg([Chart::SIZE[0], height + below], &format!("{heights} against {parameter}"), &content)
    }

    fn series(&self, chart: &Chart, is_total: bool) -> Markup {
        let (class, height): (_, fn(&Point) -> Option<&Exact>) = if is_total {
            ("total", |it| it.total.as_ref())
        } else {
            ("", |it| Some(&it.objective))
        };
        let placed = || {
            self.points.iter().filter_map(|point| {
                Some((point, height(point)?, chart.at(&point.at, height(point)?)))
            })
        };
        html! {
            polyline class={ "curve " (class) } points=(corners(placed().map(|(.., at)| at))) {}
            @for (point, value, [x, y]) in placed().filter(|(point, ..)| point.best || self.points.len() <= DOTS) {
                @let best = point.best && is_total;
                circle class={ "corner " (class) @if best { " best" } } cx=(px(x)) cy=(px(y)) r="4" {
                    title {
                        (safe(&self.axes.parameter)) " " (number(&point.at)) ": " (number(value))
                        @for change in point.changes.iter().take(6) { "\n" (safe(&change.to_string())) }
                    }
                }
                @if best { (text("name middle halo", [x, y + 22.0], &format!("least: {}", label(value)))) }
            }
        }
    }

    /// The slope of each segment that has room for it, on the outside of the bend.
    fn slopes(&self) -> Markup {
        let segments = self.points.windows(2).filter(|_| self.whole).filter_map(|pair| {
            let [[x1, y1], [x2, y2]] =
                [pair[0], pair[1]].map(|point| self.chart.at(&point.at, &point.objective));
            let class = if y2 <= y1 { "tick end halo" } else { "tick halo" };
            let place = [
                f64::midpoint(x1, x2) + if y2 <= y1 { -4.0 } else { 4.0 },
                f64::midpoint(y1, y2) - 8.0,
            ];
            let words = format!("{} {}", self.axes.slope, label(pair[0].slope.as_ref()?));
            (x2 - x1 >= LABELLED_WIDTH).then(|| text(class, place, &words))
        });
        html! { @for segment in segments { (segment) } }
    }
}

/// Writes a curve as an SVG file.
pub(crate) struct CurveSvg<'w> {
    out: &'w mut dyn Write,
    axes: Axes,
    sample: Sample,
}

impl<'w> CurveSvg<'w> {
    pub(crate) fn new(out: &'w mut dyn Write, axes: Axes) -> Self {
        Self { out, axes, sample: Sample::new(POINTS_DRAWN) }
    }
}

impl CurveWriter for CurveSvg<'_> {
    fn point(&mut self, point: Point) -> io::Result<()> {
        self.sample.push(point);
        Ok(())
    }

    fn close(self, frame: &Frame<'_>, outcome: &Outcome, _: Duration) -> io::Result<()> {
        let remark = match outcome.status {
            Status::Optimal => String::new(),
            status if self.sample.seen() == 0 => format!("No curve: {status}"),
            status => format!("Only a part: {status}"),
        };
        let more = html! { style { (STYLE) } @if !remark.is_empty() { (text("name end", [Chart::SIZE[0] - 12.0, 24.0], &remark)) } };
        let bend = bend(frame.model, outcome, &self.sample);
        let drawing = CurveDrawing::new(&self.axes, &self.sample, bend.as_ref(), outcome.status);
        writeln!(self.out, "{}", drawing.svg(frame.model.title(), &more).into_string())
    }
}
