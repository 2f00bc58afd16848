//! A curve for reading: a table of its points, and a plot.

use std::io::{self, Write};
use std::time::Duration;

use npl_dsl::{Axes, Change, Exact, Outcome, Point, Status};

use super::{CurveWriter, Sample, bend};
use crate::present::Frame;
use crate::present::output::{Datum, Listing, ROWS_SHOWN, heading, number, plot, safe, table};

/// Characters in one line of "what changes", unless a single change is longer.
const CHANGES_WIDTH: usize = 64;
/// Lines of "what changes" at one point of a curve that is shown whole.
const CHANGES_LINES: usize = 3;

pub(crate) struct Table<'w> {
    out: &'w mut dyn Write,
    axes: Axes,
    shown: &'w [String],
    rows: Sample,
    drawn: Sample,
}

impl<'w> Table<'w> {
    pub(crate) fn new(out: &'w mut dyn Write, axes: Axes, shown: &'w [String]) -> Self {
        Self { out, axes, shown, rows: Sample::new(ROWS_SHOWN), drawn: Sample::new(512) }
    }

    fn write_rows(&mut self) -> io::Result<()> {
        let axes = &self.axes;
        let whole = self.rows.points().len() == self.rows.seen();
        let rows = self.rows.points().flat_map(|point| {
            let mut lines =
                lines(&point.changes, if whole { CHANGES_LINES } else { 1 }).into_iter();
            let best = point.best.then_some("◀ least");
            let mut first = vec![
                (&point.at).into(),
                (&point.objective).into(),
                point.slope.as_ref().into(),
                point.total.as_ref().into(),
                best.into(),
            ];
            first.extend(
                (0..self.shown.len())
                    .map(|index| point.shown.get(index).map(|it| &it.value).into()),
            );
            first.push(lines.next().into());
            let blank = first.len() - 1;
            std::iter::once(first).chain(lines.map(move |line| {
                std::iter::repeat_n(Datum::Nothing, blank).chain([line.into()]).collect()
            }))
        });
        let columns =
            [axes.parameter.as_str(), axes.objective, axes.slope, "total", ""].into_iter();
        let columns = columns.chain(self.shown.iter().map(String::as_str)).chain(["what changes"]);
        table(self.out, Listing::new(columns, rows), usize::MAX)?;
        if !whole {
            writeln!(
                self.out,
                "  {} of {} points; --format csv or json gives them all",
                self.rows.points().len(),
                self.rows.seen()
            )?;
        }
        Ok(())
    }

    fn write_rays(&mut self, status: Status) -> io::Result<()> {
        let first = self
            .rows
            .points()
            .next()
            .and_then(|point| Some(("Below", &point.at, point.slope_before.as_ref()?)));
        let last = self
            .rows
            .points()
            .next_back()
            .and_then(|point| Some(("Beyond", &point.at, point.slope.as_ref()?)));
        for (side, at, slope) in first.into_iter().chain(last.filter(|_| status == Status::Optimal))
        {
            let (parameter, slope_name) = (safe(&self.axes.parameter), self.axes.slope);
            writeln!(
                self.out,
                "  {side} {parameter} {}, the curve goes on without end at {slope_name} {}.",
                number(at),
                number(slope)
            )?;
        }
        Ok(())
    }
}

impl CurveWriter for Table<'_> {
    fn point(&mut self, mut point: Point) -> io::Result<()> {
        let changes = std::mem::take(&mut point.changes);
        self.drawn.push(point.clone());
        point.changes = changes;
        self.rows.push(point);
        Ok(())
    }

    fn close(mut self, frame: &Frame<'_>, outcome: &Outcome, _: Duration) -> io::Result<()> {
        if self.rows.seen() == 0 {
            return writeln!(self.out, "No curve: {}.", outcome.status);
        }
        let Axes { parameter, objective, slope, .. } = &self.axes;
        let rounded = if outcome.exact { "" } else { ", rounded" };
        let partial = if outcome.status == Status::Stopped { " (stopped early)" } else { "" };
        let reach = if self.rows.points().len() == self.rows.seen() {
            "from its row to the next"
        } else {
            "up to the next point, which may not be shown"
        };
        heading(
            self.out,
            frame.model,
            &format!(
                "The {objective} against {parameter}{rounded}{partial}. Each {slope} holds {reach}."
            ),
        )?;
        self.write_rows()?;
        self.write_rays(outcome.status)?;
        let height = |point: &Point| point.total.as_ref().unwrap_or(&point.objective).clone();
        let bend = bend(frame.model, outcome, &self.drawn);
        let mut line: Vec<(Exact, Exact)> = self
            .drawn
            .points()
            .chain(&bend)
            .map(|point| (point.at.clone(), height(point)))
            .collect();
        line.sort();
        plot(
            self.out,
            &line,
            &self.axes.parameter,
            if self.axes.has_total { "total" } else { self.axes.objective },
        )
    }
}

/// The changes on at most so many lines, the last of which counts those left out.
fn lines(changes: &[Change], most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for (index, change) in changes.iter().enumerate() {
        let (text, is_last) = (change.to_string(), lines.len() == most);
        match lines.last_mut() {
            Some(line) if line.chars().count() + text.chars().count() < CHANGES_WIDTH => {
                *line += &format!("; {text}")
            }
            Some(line) if is_last => {
                *line += &format!("; and {} more", changes.len() - index);
                break;
            }
            _ => lines.push(text),
        }
    }
    lines
}
