//! Draws the map of a program with two parameters.

use maud::{Markup, html};
use npl_dsl::program::{Map, Region};

use super::canvas::{CHARACTER, Chart, STYLE, corners, svg, text};
use crate::present::output::safe;

/// Hues this far apart stay distinct however many regions there are.
const GOLDEN_ANGLE: usize = 137;

/// The map with `more` on top of it. Regions are numbered from 1, in their order.
pub(super) fn drawing(map: &Map, more: &Markup) -> Markup {
    let (Some(across), Some(up), [x_name, y_name]) = (map.range(0), map.range(1), map.parameters())
    else {
        return html! {};
    };
    let chart = Chart::covering([[&across[0], &up[0]], [&across[1], &up[1]]].into_iter());
    let outline =
        |region: &Region| region.corners.iter().map(|[x, y]| chart.at(x, y)).collect::<Vec<_>>();
    let content = html! {
        (chart.grid(Some(x_name), y_name))
        @for (index, region) in map.regions.iter().enumerate() {
            polygon.region points=(corners(outline(region).into_iter())) fill={ "hsl(" ((210 + index * GOLDEN_ANGLE) % 360) ",60%,82%)" } {
                title { (index + 1) ": " (safe(&region.formula)) }
            }
        }
        @for (index, region) in map.regions.iter().enumerate() { (caption(index + 1, &region.formula, &outline(region))) }
        (more)
    };
    svg(Chart::SIZE, &format!("The regions of the optimum over {x_name} and {y_name}"), &content)
}

/// A region's number, and its formula too if there is room.
fn caption(number: usize, formula: &str, outline: &[[f64; 2]]) -> Markup {
    let [x, y] = [0, 1]
        .map(|axis| outline.iter().map(|corner| corner[axis]).sum::<f64>() / outline.len() as f64);
    let sides = || outline.iter().zip(outline.iter().cycle().skip(1));
    let holds = |[x, y]: [f64; 2]| {
        sides().all(|([x1, y1], [x2, y2])| (x2 - x1) * (y - y1) <= (y2 - y1) * (x - x1))
    };
    let reach = CHARACTER * formula.chars().count() as f64 / 2.0;
    html! {
        @if holds([x, y - 5.0]) && holds([x, y + 5.0]) { (text("name middle", [x, y + 4.0], &number.to_string())) }
        @if holds([x - reach, y + 20.0]) && holds([x + reach, y + 20.0]) { (text("middle", [x, y + 20.0], formula)) }
    }
}

/// The map as an SVG file.
pub(crate) fn map_svg(map: &Map) -> String {
    drawing(map, &html! { style { (STYLE) } }).into_string()
}
