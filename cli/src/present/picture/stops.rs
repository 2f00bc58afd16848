//! The places on a curve at which the report's slider stops.

use npl_dsl::{Exact, Model, Point};

use super::axis::round_values;
use crate::present::curve::Sample;

/// Each stop is solved and drawn, so a larger model gets fewer.
fn most_stops(model: &Model) -> usize {
    match model.counts().iter().map(|count| count.number).sum() {
        0..=150 => 60,
        151..=600 => 24,
        601..=50_000 => 10,
        _ => 4,
    }
}

/// Breakpoints, evenly chosen if there are too many, then round values between them while there is room. Ascending.
pub(super) fn stops(
    model: &Model,
    is_duration: bool,
    curve: &Sample,
    also: Option<&Exact>,
) -> Vec<Exact> {
    let most = most_stops(model);
    let mut chosen = Sample::new(most);
    curve.points().for_each(|point| chosen.push(Point::clone(point)));
    let mut stops: Vec<Exact> = chosen.points().map(|point| point.at.clone()).collect();
    if let [first, .., last] = &stops[..]
        && chosen.points().len() == curve.seen()
    {
        let room = most.saturating_sub(stops.len()).min(most / 3);
        let is_whole = |value: &Exact| value.ceil() == *value;
        // Where all that happens is on whole days, nobody asks for 14.8.
        let in_whole_units = is_duration && stops.iter().all(is_whole);
        let between = round_values(first, last, room).into_iter();
        stops.extend(between.filter(|value| is_whole(value) || !in_whole_units));
    }
    stops.extend(also.cloned());
    stops.sort();
    stops.dedup();
    stops
}
