//! A small plot of a curve, in Braille characters.

use std::io::{self, Write};

use npl_dsl::Exact;
use textplots::{AxisBuilder, Chart, LineStyle, Plot, Shape};

use super::safe;

/// In dots; a character has 2 by 4.
const WIDTH: u32 = 110;
const HEIGHT: u32 = 36;
const LABEL_DIGITS: usize = 6;

/// Draws the line through points that ascend in x. Fewer than two draw nothing.
pub(crate) fn plot(
    out: &mut dyn Write,
    points: &[(Exact, Exact)],
    x_name: &str,
    y_name: &str,
) -> io::Result<()> {
    let heights = || points.iter().map(|(_, y)| y);
    let ([(left, _), .., (right, _)], Some(low), Some(high)) =
        (points, heights().min(), heights().max())
    else {
        return Ok(());
    };
    // Shares are taken exactly, since nearby large values may be one and the same float.
    let share = |value: &Exact, from: &Exact, to: &Exact| {
        (value - from).checked_div(&(to - from)).map_or(0.0, |share| share.to_f64() as f32)
    };
    let line: Vec<_> =
        points.iter().map(|(x, y)| (share(x, left, right), share(y, low, high))).collect();
    let shape = Shape::Lines(&line);
    let mut chart = Chart::new_with_y_range(WIDTH, HEIGHT, 0.0, 1.0, 0.0, 1.0);
    let chart = chart.x_axis_style(LineStyle::None).y_axis_style(LineStyle::None).lineplot(&shape);
    chart.figures();
    let frame = chart.frame().replace('\u{2800}', " ");
    let rows: Vec<&str> = frame.lines().collect();
    let [left, right, low, high] =
        [left, right, low, high].map(|value| value.abridged(LABEL_DIGITS));
    let margin =
        [&low, &high, y_name].map(|label| label.chars().count()).into_iter().max().unwrap_or(0) + 2;
    writeln!(out, "\n{y_name:>margin$}")?;
    for (index, row) in rows.iter().enumerate() {
        let (label, tick) = match index {
            0 if high != low => (high.as_str(), '┤'),
            _ if index + 1 == rows.len() => (low.as_str(), '┤'),
            _ => ("", '│'),
        };
        writeln!(out, "{label:>margin$} {tick}{}", row.trim_end())?;
    }
    let columns = WIDTH as usize / 2 + 1;
    writeln!(out, "{:margin$} └{} {}", "", "─".repeat(columns), safe(x_name))?;
    writeln!(
        out,
        "{:margin$}  {left} {right:>rest$}",
        "",
        rest = columns.saturating_sub(left.chars().count() + 1)
    )
}
