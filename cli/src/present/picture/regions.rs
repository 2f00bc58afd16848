//! Draws a map: over two parameters as it is, and over more as slices that the reader chooses.

use std::collections::BTreeSet;

use maud::{Markup, PreEscaped, html};
use npl_dsl::Exact;
use npl_dsl::program::{Linear, Map, Region};
use serde_json::json;

use super::canvas::{CHARACTER, Chart, STYLE, corners, svg, text};
use crate::present::map::parameters;
use crate::present::output::safe;

/// Hues this far apart stay distinct however many regions there are.
const GOLDEN_ANGLE: usize = 137;

/// The part of each range that is drawn. An open one ends where the regions do, or else past most of the
/// places where inequalities cut its axis.
fn ranges(map: &Map) -> Vec<[Exact; 2]> {
    let range = |(axis, [from, to]): (usize, &[Option<Exact>; 2])| {
        let ends = |is_way: fn(&Exact) -> bool| {
            let is_own = |it: &&Linear| {
                (0..map.axes.ranges.len())
                    .all(|other| other == axis || it.coefficient(other).is_zero())
            };
            let own = map.regions.iter().flat_map(|region| &region.inequalities).filter(is_own);
            let own = own.filter(|it| is_way(&it.coefficient(axis)));
            own.filter_map(|it| (-it.constant()).checked_div(&it.coefficient(axis)))
                .collect::<BTreeSet<_>>()
        };
        // A facet that no other region shares is on the border of them all.
        let (lower, upper) = (ends(Exact::is_positive), ends(Exact::is_negative));
        let from = from.clone().or(lower.difference(&upper).next().cloned());
        let to = to.clone().or(upper.difference(&lower).next().cloned());
        let start = from.clone().or(to.clone()).unwrap_or_default();
        let inequalities = map.regions.iter().flat_map(|region| &region.inequalities);
        let cuts = inequalities.filter_map(|it| {
            Some((it.constant().checked_div(&it.coefficient(axis))? + &start).abs())
        });
        let mut cuts: Vec<Exact> = cuts.filter(Exact::is_positive).collect();
        cuts.sort();
        let reach = cuts.get(cuts.len() * 3 / 4).map_or(10.into(), |cut| cut + cut);
        [from.unwrap_or(&start - &reach), to.unwrap_or(&start + &reach)]
    };
    map.axes.ranges.iter().enumerate().map(range).collect()
}

/// The part of a polygon that keeps an inequality (Sutherland and Hodgman, 1974).
fn clipped(polygon: Vec<[Exact; 2]>, inequality: &Linear) -> Vec<[Exact; 2]> {
    let mut kept = Vec::new();
    for (corner, next) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (here, there) = (inequality.at(corner), inequality.at(next));
        kept.extend((!here.is_negative()).then(|| corner.clone()));
        let share = here.checked_div(&(&here - &there)).filter(|_| (&here * &there).is_negative());
        kept.extend(share.map(|share| {
            [0, 1].map(|axis| &corner[axis] + (&next[axis] - &corner[axis]) * &share)
        }));
    }
    kept
}

/// The map with `more` on top of it. Regions are numbered from 1, in their order.
pub(super) fn drawing(map: &Map, more: &Markup) -> Markup {
    let ranges = ranges(map);
    let ([across, up], [x_name, y_name]) = match (&ranges[..], &map.axes.parameters[..]) {
        ([across, up], [x_name, y_name]) => ([across, up], [x_name, y_name]),
        _ => return slices(map, &ranges),
    };
    let chart = Chart::covering([[&across[0], &up[0]], [&across[1], &up[1]]].into_iter());
    let frame = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[x, y]| [across[x].clone(), up[y].clone()]);
    let outline = |region: &Region| {
        let polygon = region.inequalities.iter().fold(frame.to_vec(), clipped);
        polygon.iter().map(|[x, y]| chart.at(x, y)).collect::<Vec<_>>()
    };
    let drawn = map
        .regions
        .iter()
        .enumerate()
        .map(|(index, it)| (index, map.axes.formula(it), outline(it)));
    let drawn: Vec<_> = drawn.filter(|(.., outline)| outline.len() > 2).collect();
    let content = html! {
        (chart.grid(Some(x_name), y_name))
        @for (index, formula, outline) in &drawn {
            polygon.region points=(corners(outline.iter().copied())) fill={ "hsl(" ((210 + index * GOLDEN_ANGLE) % 360) ",60%,82%)" } {
                title { (index + 1) ": " (safe(formula)) }
            }
        }
        @for (index, formula, outline) in &drawn { (caption(index + 1, formula, outline)) }
        (more)
    };
    svg(Chart::SIZE, &description(map), &content)
}

fn description(map: &Map) -> String {
    format!("The regions of the optimum over {}", parameters(&map.axes))
}

/// A choice of two parameters, a slider for each other one, and a drawing that a script keeps up with them.
fn slices(map: &Map, ranges: &[[Exact; 2]]) -> Markup {
    let names = &map.axes.parameters;
    let numbers = |it: &Linear| {
        let coefficients = (0..names.len()).map(|axis| it.coefficient(axis).to_f64());
        Vec::from_iter([it.constant().to_f64()].into_iter().chain(coefficients))
    };
    let region = |it: &Region| {
        json!([safe(&map.axes.formula(it)), Vec::from_iter(it.inequalities.iter().map(numbers))])
    };
    let data = json!({
        "ranges": Vec::from_iter(ranges.iter().map(|range| range.each_ref().map(Exact::to_f64))),
        "regions": Vec::from_iter(map.regions.iter().map(region)),
    });
    html! {
        div #map hidden data-map=(data) {
            @for (axis, way) in ["across", "up"].into_iter().enumerate() {
                label.control { (way) select autocomplete="off" { @for (index, name) in names.iter().enumerate() { option selected[index == axis] { (safe(name)) } } } }
            }
            (svg(Chart::SIZE, &description(map), &html! {}))
            @for name in names {
                label.control { (safe(name)) input type="range" min="0" max="1" step="0.005" value="0.5" autocomplete="off"; output {} }
            }
        }
        script { (PreEscaped(include_str!("regions.js"))) }
    }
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
