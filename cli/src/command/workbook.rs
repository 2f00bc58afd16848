//! A workbook holds both the curve and a plan, whichever of the two commands asks for it.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use npl_dsl::{Axes, Outcome, Point, Query};

use super::job::Job;
use crate::arguments::{Format, Solving};
use crate::exit::{Exit, Failure};
use crate::present::Frame;
use crate::present::curve::CurveWriter;
use crate::present::output::write_to;
use crate::present::plan::presented;
use crate::present::workbook::Book;

/// The plan that was asked for, after the model's own curve if it has one.
pub(super) fn of_plan(job: &Job<'_>, path: Option<&Path>) -> Result<Exit, Failure> {
    let (mut book, progress) = (Book::to(path)?, job.progress(false));
    let (solution, time) = job.solve(|query| job.model.solve(query))?;
    let curve = job.model.curve_with(&progress.follow(Query::new()));
    progress.end();
    if let Ok(curve) = &curve {
        book = book.curve(job.model, &curve.axes, &[], &curve.points, &curve.outcome)?;
    }
    let book = book.sheets(&*presented(job.model, &solution), job.model)?;
    write_to(path, |out| Ok(book.write(out)?))?;
    Ok(job.finish(&solution.outcome, time, Format::Xlsx))
}

/// The curve that was asked for, and then the plan that `solve` gives at the same places.
pub(super) struct CurveBook<'a> {
    out: &'a mut dyn Write,
    book: Book,
    plan: Query,
    axes: Axes,
    shown: &'a [String],
    points: Vec<Point>,
}

impl<'a> CurveBook<'a> {
    pub(super) fn new(
        out: &'a mut dyn Write,
        job: &Job<'_>,
        solving: &Solving,
        path: Option<&Path>,
        axes: Axes,
        shown: &'a [String],
    ) -> Result<Self, Failure> {
        let plan = job.progress(true).follow(solving.places());
        Ok(Self { out, book: Book::to(path)?, plan, axes, shown, points: Vec::new() })
    }
}

impl CurveWriter for CurveBook<'_> {
    fn point(&mut self, point: Point) -> io::Result<()> {
        self.points.push(point);
        Ok(())
    }

    fn close(
        self,
        Frame { model, .. }: &Frame<'_>,
        outcome: &Outcome,
        _: Duration,
    ) -> io::Result<()> {
        let mut book = self.book.curve(model, &self.axes, self.shown, &self.points, outcome)?;
        if let Ok(solution) = model.solve(&self.plan) {
            book = book.sheets(&*presented(model, &solution), model)?;
        }
        book.write(self.out)
    }
}
