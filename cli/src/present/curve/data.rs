//! A whole curve as JSON or CSV.

use std::io::{self, Write};
use std::time::Duration;

use npl_dsl::{Axes, Change, Outcome, Point};

use super::CurveWriter;
use crate::present::Frame;
use crate::present::output::{self, Datum};

pub(crate) struct Json<'w>(output::Json<'w>);

impl<'w> Json<'w> {
    pub(crate) fn open(out: &'w mut dyn Write, frame: &Frame<'_>, axes: &Axes) -> io::Result<Self> {
        let mut json = frame.open_json(out)?;
        json.field("parameter", axes.parameter.as_str())?;
        json.open_list("points")?;
        Ok(Self(json))
    }
}

impl CurveWriter for Json<'_> {
    fn point(&mut self, point: Point) -> io::Result<()> {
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
        let change = |change: Change| {
            Datum::record([("name", change.name.into()), ("event", change.event.word.into())])
        };
        fields.push(("changes", point.changes.into_iter().map(change).collect()));
        self.0.item(&Datum::record(fields))
    }

    fn close(mut self, frame: &Frame<'_>, outcome: &Outcome, solving: Duration) -> io::Result<()> {
        self.0.close_list()?;
        frame.close_json(self.0, outcome, solving)
    }
}

pub(crate) struct Csv<'w> {
    csv: output::Csv<'w>,
    has_total: bool,
}

impl<'w> Csv<'w> {
    pub(crate) fn open(out: &'w mut dyn Write, axes: &Axes) -> io::Result<Self> {
        let mut csv = output::Csv::new(out);
        let columns = [&axes.parameter, axes.objective, axes.slope]
            .into_iter()
            .chain(axes.has_total.then_some("total"));
        csv.row(&columns.chain(["changes"]).map(Datum::from).collect::<Vec<_>>())?;
        Ok(Self { csv, has_total: axes.has_total })
    }
}

impl CurveWriter for Csv<'_> {
    fn point(&mut self, point: Point) -> io::Result<()> {
        let mut row = vec![point.at.into(), point.objective.into(), point.slope.into()];
        row.extend(self.has_total.then(|| point.total.into()));
        row.push(point.changes.iter().map(Change::to_string).collect());
        self.csv.row(&row)
    }

    fn close(self, _: &Frame<'_>, _: &Outcome, _: Duration) -> io::Result<()> {
        self.csv.close()
    }
}
