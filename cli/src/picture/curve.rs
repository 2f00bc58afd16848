//! Draws a curve.

use std::io::{self, Write};
use std::time::Duration;

use maud::{Markup, html};
use npl_dsl::{Axes, Exact, Outcome, Point, Status};

use super::axis::{label, px};
use super::canvas::{Chart, STYLE, corners, svg, text};
use crate::curve::{CurveWriter, Sample};
use crate::job::Job;
use crate::output::{number, safe};

/// More points than a drawing has pixels across add nothing.
pub(super) const POINTS_DRAWN: usize = 1500;
/// More breakpoints than this get no dot each.
const DOTS: usize = 80;
/// A shorter segment has no room for its slope, in pixels.
const LABELLED_WIDTH: f64 = 56.0;

pub(super) struct CurveDrawing<'a> {
    axes: &'a Axes,
    points: Vec<&'a Point>,
    /// Whether no point is left out.
    whole: bool,
    /// Each endless part, as far as it is drawn.
    rays: Vec<(&'a Point, [Exact; 2])>,
    pub(super) chart: Chart,
}

impl<'a> CurveDrawing<'a> {
    pub(super) fn new(axes: &'a Axes, sample: &'a Sample, status: Status) -> Self {
        let points: Vec<_> = sample.points().collect();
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
        let heights = points.iter().flat_map(|point| {
            point.total.iter().chain([&point.objective]).map(|height| [&point.at, height])
        });
        let chart = Chart::covering(heights.chain(rays.iter().map(|(_, [x, y])| [x, y])));
        Self { axes, whole: points.len() == sample.seen(), points, rays, chart }
    }

    /// The drawing, with `more` on top of it.
    pub(super) fn svg(&self, title: Option<&str>, more: &Markup) -> Markup {
        let Axes { parameter, objective, has_total, .. } = self.axes;
        let heights = if *has_total {
            format!("{objective} (blue) and total (brown)")
        } else {
            (*objective).to_owned()
        };
        let heights = title.map_or(heights.clone(), |title| format!("{title}: {heights}"));
        let content = html! {
            (self.chart.grid(parameter, &heights))
            @for (from, [x, y]) in &self.rays {
                polyline.curve.ray points=(corners([self.chart.at(&from.at, &from.objective), self.chart.at(x, y)].into_iter())) {}
            }
            (self.slopes())
            (self.series("", |point| Some(&point.objective)))
            @if *has_total { (self.series("total", |point| point.total.as_ref())) }
            (more)
        };
        svg(Chart::SIZE, &format!("{heights} against {parameter}"), &content)
    }

    fn series(&self, class: &str, height: fn(&Point) -> Option<&Exact>) -> Markup {
        let placed = || {
            self.points.iter().filter_map(|point| {
                Some((point, height(point)?, self.chart.at(&point.at, height(point)?)))
            })
        };
        html! {
            polyline class={ "curve " (class) } points=(corners(placed().map(|(.., at)| at))) {}
            @for (point, value, [x, y]) in placed().filter(|(point, ..)| point.best || self.points.len() <= DOTS) {
                @let best = point.best && class == "total";
                circle class={ "corner " (class) @if best { " best" } } cx=(px(x)) cy=(px(y)) r="4" {
                    title {
                        (safe(&self.axes.parameter)) " " (number(&point.at)) ": " (number(value))
                        @for change in point.changes.iter().take(6) { "\n" (safe(&change.to_string())) }
                    }
                }
                @if best { (text("name middle halo", [x, y - 12.0], &format!("least: {}", label(value)))) }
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

    fn close(self, job: &Job<'_>, outcome: &Outcome, _: Duration) -> io::Result<()> {
        let remark = match outcome.status {
            Status::Optimal => String::new(),
            status if self.sample.seen() == 0 => format!("No curve: {status}"),
            status => format!("Only a part: {status}"),
        };
        let more = html! { style { (STYLE) } @if !remark.is_empty() { (text("name end", [Chart::SIZE[0] - 12.0, 24.0], &remark)) } };
        let drawing = CurveDrawing::new(&self.axes, &self.sample, outcome.status);
        writeln!(self.out, "{}", drawing.svg(job.model.title(), &more).into_string())
    }
}
