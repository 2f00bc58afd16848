//! A whole curve as JSON or CSV.

use std::io::{self, Write};
use std::time::Duration;

use npl_dsl::{Axes, Change, Curve, Outcome, Point};

use super::CurveWriter;
use crate::present::Frame;
use crate::present::output::{self, Datum, Listing};

const PARAMETER: &str = "parameter";
const POINTS: &str = "points";

pub(crate) struct Json<'w>(output::Json<'w>);

impl<'w> Json<'w> {
    pub(crate) fn open(out: &'w mut dyn Write, frame: &Frame<'_>, axes: &Axes) -> io::Result<Self> {
        let mut json = frame.open_json(out)?;
        json.field(PARAMETER, axes.parameter.as_str())?;
        json.open_list(POINTS)?;
        Ok(Self(json))
    }
}

impl CurveWriter for Json<'_> {
    fn point(&mut self, point: Point) -> io::Result<()> {
        self.0.item(&record(point))
    }

    fn close(mut self, frame: &Frame<'_>, outcome: &Outcome, solving: Duration) -> io::Result<()> {
        self.0.close_list()?;
        frame.close_json(self.0, outcome, solving)
    }
}

fn record(point: Point) -> Datum<'static> {
    let mut fields = vec![
        ("at", point.at.into()),
        ("objective", point.objective.into()),
        ("slope", point.slope.into()),
    ];
    fields.extend(point.slope_before.map(|slope| ("slope_before", slope.into())));
    fields.extend(
        point
            .total
            .into_iter()
            .flat_map(|total| [("total", total.into()), ("best", point.best.into())]),
    );
    let shown = point.shown.into_iter().map(|it| (it.name, it.value.into()));
    fields.extend((shown.len() > 0).then(|| ("shown", Datum::record(shown))));
    let change = |change: Change| {
        Datum::record([("name", change.name.into()), ("event", change.event.word.into())])
    };
    fields.push(("changes", point.changes.into_iter().map(change).collect()));
    Datum::record(fields)
}

/// The fields between `kind` and `status`, of a curve that was found whole.
pub(crate) fn fields(json: &mut output::Json<'_>, curve: &Curve) -> io::Result<()> {
    json.field(PARAMETER, curve.axes.parameter.as_str())?;
    json.list(POINTS, curve.points.iter().cloned().map(record))
}

fn columns<'a>(axes: &'a Axes, shown: &'a [String]) -> impl Iterator<Item = &'a str> {
    let numbers = [&axes.parameter, axes.objective, axes.slope]
        .into_iter()
        .chain(axes.has_total.then_some("total"));
    numbers.chain(["changes"]).chain(shown.iter().map(String::as_str))
}

fn row(point: &Point, has_total: bool, shown: usize) -> Vec<Datum<'static>> {
    let mut row = vec![(&point.at).into(), (&point.objective).into(), point.slope.as_ref().into()];
    row.extend(has_total.then(|| point.total.as_ref().into()));
    row.push(point.changes.iter().map(Change::to_string).collect());
    row.extend((0..shown).map(|index| point.shown.get(index).map(|it| &it.value).into()));
    row
}

/// The curve as CSV has it.
pub(crate) fn listing<'a>(axes: &'a Axes, shown: &'a [String], points: &'a [Point]) -> Listing<'a> {
    Listing::new(
        columns(axes, shown),
        points.iter().map(|point| row(point, axes.has_total, shown.len())),
    )
}

pub(crate) struct Csv<'w> {
    csv: output::Csv<'w>,
    has_total: bool,
    shown: usize,
}

impl<'w> Csv<'w> {
    pub(crate) fn open(out: &'w mut dyn Write, axes: &Axes, shown: &[String]) -> io::Result<Self> {
        let mut csv = output::Csv::new(out);
        csv.row(&columns(axes, shown).map(Datum::from).collect::<Vec<_>>())?;
        Ok(Self { csv, has_total: axes.has_total, shown: shown.len() })
    }
}

impl CurveWriter for Csv<'_> {
    fn point(&mut self, point: Point) -> io::Result<()> {
        self.csv.row(&row(&point, self.has_total, self.shown))
    }

    fn close(self, _: &Frame<'_>, _: &Outcome, _: Duration) -> io::Result<()> {
        self.csv.close()
    }
}
