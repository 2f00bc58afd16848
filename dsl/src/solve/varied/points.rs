//! From the stations of a sweep to the points of a curve.

use std::ops::ControlFlow;

use npl_core::program::Side;

use super::Reader;
use crate::base::Exact;
use crate::model::program::Role;
use crate::solve::bound_event::bound_event;
use crate::solve::engine::parametric::Station;
use crate::solve::{Event, Point, Status};

/// The values that have an optimum.
#[derive(Default)]
pub(super) struct Covered {
    /// The first and the last station that has one.
    pub(super) span: Option<[Exact; 2]>,
    /// What there is in its place below those, and above.
    pub(super) obstacles: [Option<Status>; 2],
    /// A value below those at which there are plans, but no best one.
    pub(super) unbounded_at: Option<Exact>,
    /// Whether the reader of the points has had enough.
    pub(super) is_cut_short: bool,
}

/// Makes points of stations, joining the segments of one slope.
pub(super) struct Points<'a> {
    reader: &'a mut dyn Reader,
    origin: &'a Exact,
    emit: &'a mut dyn FnMut(Point) -> bool,
    /// The slope of the segment under way.
    slope: Option<Exact>,
    /// The last station, if its slope goes on and no point stands there.
    passed: Option<Point>,
    /// Whether the curve comes from below without end, and has had no point yet.
    is_open: bool,
    covered: Covered,
}

impl<'a> Points<'a> {
    pub(super) fn new(
        reader: &'a mut dyn Reader,
        origin: &'a Exact,
        emit: &'a mut dyn FnMut(Point) -> bool,
    ) -> Self {
        Self {
            reader,
            origin,
            emit,
            slope: None,
            passed: None,
            is_open: false,
            covered: Covered::default(),
        }
    }

    pub(super) fn visit(&mut self, station: &Station<'_>) -> ControlFlow<()> {
        self.reader.pass(station);
        if let Some(obstacle) = station.obstacle {
            // The values that have an optimum are an interval, and its end is found from inside.
            let status = self.reader.status(obstacle);
            self.covered.obstacles[0] = Some(status);
            if status == Status::Unbounded {
                self.covered.unbounded_at.get_or_insert_with(|| &station.at + self.origin);
            }
            return ControlFlow::Continue(());
        }
        let at = &station.at + self.origin;
        let first = self.covered.span.take().map_or_else(|| at.clone(), |[first, _]| first);
        self.covered.span = Some([first, at.clone()]);
        self.covered.obstacles[1] = station.obstacle_onward().map(|it| self.reader.status(it));
        let onward = station.onward.filter(|_| self.covered.obstacles[1].is_none());
        let [objective, slope] = self.reader.objective(station);
        let slope = onward.map(|_| slope);
        let mut point = Point::new(at, objective, slope.clone(), Vec::new());
        if station.is_open_below {
            self.reader.changes(station, onward.unwrap_or(station.here));
            self.slope.clone_from(&slope);
            self.is_open = true;
        }
        if slope.is_some() && slope == self.slope {
            self.passed = Some(point);
            return ControlFlow::Continue(());
        }
        point.changes = self.reader.changes(station, onward.unwrap_or(station.here));
        point.slope_before = std::mem::replace(&mut self.slope, slope).filter(|_| self.is_open);
        self.is_open = false;
        self.passed = None;
        self.covered.is_cut_short = !(self.emit)(point) && onward.is_some();
        if onward.is_none() || self.covered.is_cut_short {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// A curve that is one endless line gets a point at zero, and one that was stopped a last point.
    pub(super) fn finish(self, is_stopped: bool) -> Covered {
        if let Some(mut point) = self.passed.filter(|_| is_stopped || self.is_open) {
            point.slope_before = self.slope.filter(|_| self.is_open);
            if let Some(slope) = point.slope.take().filter(|_| !is_stopped) {
                point.objective -= &(&slope * std::mem::take(&mut point.at));
                point.slope = Some(slope);
            }
            (self.emit)(point);
        }
        self.covered
    }
}

/// What it is called when something goes from one bound, or none, to another.
pub(super) fn event(role: Role, [was, now]: [Option<Side>; 2], has_min: bool) -> Option<Event> {
    bound_event(role, now.or(was).filter(|_| was != now)?, now.is_some(), !has_min)
}
