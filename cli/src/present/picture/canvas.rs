//! What all drawings share: the frame, the colours, names cut to fit, and a pair of axes.
//!
//! Every name from a model passes through [`safe`] and maud's escaping, so it stays text.

use maud::{Markup, PreEscaped, html};
use npl_dsl::Exact;

use super::axis::{Axis, label, px};
use crate::present::output::safe;

pub(super) const STYLE: PreEscaped<&str> = PreEscaped(include_str!("drawing.css"));

/// About the width of a character of a label, in pixels.
pub(super) const CHARACTER: f64 = 7.0;

/// A drawing of this size. `description` is what a screen reader says.
pub(super) fn svg([width, height]: [f64; 2], description: &str, content: &Markup) -> Markup {
    html! {
        svg.drawing xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (px(width)) " " (px(height)) } width=(px(width)) height=(px(height))
            role="img" aria-label=(safe(description)) {
            rect.paper width="100%" height="100%" {}
            (content)
        }
    }
}

/// A name of at most so many characters.
pub(super) fn shortened(name: &str, most: usize) -> String {
    let name = safe(name);
    if name.chars().count() <= most {
        name.into_owned()
    } else {
        name.chars().take(most - 1).chain(['…']).collect()
    }
}

pub(super) fn text(class: &str, [x, y]: [f64; 2], words: &str) -> Markup {
    html! { text class=(class) x=(px(x)) y=(px(y)) { (safe(words)) } }
}

pub(super) fn line(class: &str, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) -> Markup {
    html! { line class=(class) x1=(px(x1)) y1=(px(y1)) x2=(px(x2)) y2=(px(y2)) {} }
}

/// The `points` of a polyline or polygon.
pub(super) fn corners(points: impl Iterator<Item = [f64; 2]>) -> String {
    points.map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

/// A chart's area, with an axis along the bottom and one up the side.
pub(super) struct Chart {
    pub(super) x: Axis,
    pub(super) y: Axis,
    left: f64,
    top: f64,
    pub(super) bottom: f64,
}

impl Chart {
    pub(super) const SIZE: [f64; 2] = [760.0, 360.0];
    const RIGHT: f64 = Self::SIZE[0] - 44.0;
    /// Room for the names and values above and below the grid.
    const MARGIN: f64 = 48.0;
    /// Pixels between lines of the grid, at least.
    const SPACING: f64 = 32.0;

    pub(super) fn covering<'a>(points: impl Iterator<Item = [&'a Exact; 2]>) -> Self {
        let [chart] = Self::stacked([points.collect()], Self::SIZE[1]);
        chart
    }

    /// Charts one above the other in a drawing of this height, each with its own scale up the side.
    pub(super) fn stacked<const N: usize>(series: [Vec<[&Exact; 2]>; N], height: f64) -> [Self; N] {
        let pitch = (height - Self::MARGIN) / N as f64;
        let band = |index: usize| [pitch * (index + 1) as f64, pitch * index as f64 + Self::MARGIN];
        let y = |index: usize| Axis::covering(series[index].iter().map(|[_, y]| *y), band(index));
        let ticks = (0..N).flat_map(|index| y(index).ticks(8));
        let widest = ticks.map(|tick| label(&tick).chars().count()).max().unwrap_or(0);
        let left = 28.0 + CHARACTER * widest.clamp(3, 40) as f64;
        std::array::from_fn(|index| {
            let x = Axis::covering(series.iter().flatten().map(|[x, _]| *x), [left, Self::RIGHT]);
            let [bottom, top] = band(index);
            Self { x, y: y(index), left, top, bottom }
        })
    }

    /// The same chart with another's horizontal scale.
    pub(super) fn below(self, above: &Self) -> Self {
        Self { x: above.x.clone(), ..self }
    }

    pub(super) fn at(&self, x: &Exact, y: &Exact) -> [f64; 2] {
        [self.x.at(x), self.y.at(y)]
    }

    /// The lines across, their values and their name, for a chart with labels of its own along the bottom.
    pub(super) fn rules(&self, y_name: &str) -> Markup {
        html! {
            @for tick in self.y.ticks(((self.bottom - self.top) / Self::SPACING) as usize) {
                @let y = self.y.at(&tick);
                (line("grid", [self.left, y], [Self::RIGHT, y]))
                (text("tick end", [self.left - 10.0, y + 4.0], &label(&tick)))
            }
            (text("name", [12.0, self.top - 20.0], &shortened(y_name, 90)))
        }
    }

    /// The grid, its values, and the names of the axes. Without `x_name`, a chart below has those values.
    pub(super) fn grid(&self, x_name: Option<&str>, y_name: &str) -> Markup {
        let longest =
            self.x.ticks(10).iter().map(|tick| label(tick).chars().count()).max().unwrap_or(1);
        let fitting = ((Self::RIGHT - self.left) / (CHARACTER * (longest + 3) as f64)) as usize;
        html! {
            (self.rules(y_name))
            @for tick in self.x.ticks(fitting.clamp(1, 10)) {
                @let x = self.x.at(&tick);
                (line("grid", [x, self.top], [x, self.bottom]))
                @if x_name.is_some() { (text("tick middle", [x, self.bottom + 20.0], &label(&tick))) }
            }
            @if let Some(name) = x_name { (text("name end", [Self::RIGHT, self.bottom + 40.0], &shortened(name, 60))) }
        }
    }
}
