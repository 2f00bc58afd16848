//! What all drawings share: the frame, the colours, names cut to fit, and a pair of axes.
//!
//! Every name from a model passes through [`safe`] and maud's escaping, so it stays text.

use maud::{Markup, PreEscaped, html};

use super::axis::{Axis, label, px};
use crate::output::safe;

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
}

impl Chart {
    pub(super) const SIZE: [f64; 2] = [760.0, 360.0];
    const RIGHT: f64 = Self::SIZE[0] - 44.0;
    const TOP: f64 = 48.0;
    const BOTTOM: f64 = Self::SIZE[1] - 48.0;

    pub(super) fn covering<'a>(
        points: impl Iterator<Item = [&'a npl_dsl::Exact; 2]> + Clone,
    ) -> Self {
        let y = Axis::covering(points.clone().map(|[_, y]| y), [Self::BOTTOM, Self::TOP]);
        let widest = y.ticks(8).iter().map(|tick| label(tick).chars().count()).max().unwrap_or(0);
        let left = 28.0 + CHARACTER * widest.clamp(3, 40) as f64;
        Self { x: Axis::covering(points.map(|[x, _]| x), [left, Self::RIGHT]), y, left }
    }

    pub(super) fn at(&self, x: &npl_dsl::Exact, y: &npl_dsl::Exact) -> [f64; 2] {
        [self.x.at(x), self.y.at(y)]
    }

    /// The grid, its values, and the names of the axes.
    pub(super) fn grid(&self, x_name: &str, y_name: &str) -> Markup {
        let longest = self.x.ticks(10).iter().map(|tick| label(tick).len()).max().unwrap_or(1);
        let fitting = ((Self::RIGHT - self.left) / (CHARACTER * (longest + 3) as f64)) as usize;
        html! {
            @for tick in self.y.ticks(8) {
                @let y = self.y.at(&tick);
                (line("grid", [self.left, y], [Self::RIGHT, y]))
                (text("tick end", [self.left - 10.0, y + 4.0], &label(&tick)))
            }
            @for tick in self.x.ticks(fitting.clamp(1, 10)) {
                @let x = self.x.at(&tick);
                (line("grid", [x, Self::TOP], [x, Self::BOTTOM]))
                (text("tick middle", [x, Self::BOTTOM + 20.0], &label(&tick)))
            }
            (text("name", [12.0, Self::TOP - 24.0], &shortened(y_name, 90)))
            (text("name end", [Self::RIGHT, Self::BOTTOM + 40.0], &shortened(x_name, 60)))
        }
    }
}
