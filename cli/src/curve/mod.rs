//! Writes a curve in each form, a point at a time.

mod data;
mod sample;
mod table;

use std::io;
use std::time::Duration;

use npl_dsl::internal::{Body, Query};
use npl_dsl::{Outcome, Point};

pub(crate) use data::{Csv, Json};
pub(crate) use sample::Sample;
pub(crate) use table::Table;

use crate::job::Job;

pub(crate) trait CurveWriter {
    fn point(&mut self, point: Point) -> io::Result<()>;
    /// `solving` is the time that solving took.
    fn close(self, job: &Job<'_>, outcome: &Outcome, solving: Duration) -> io::Result<()>;
}

/// The point of a project's least total, if a due date puts that between two points of its curve.
/// A drawing of the total would miss it.
pub(crate) fn least_between(job: &Job<'_>, outcome: &Outcome, curve: &Sample) -> Option<Point> {
    let Body::Project(project) = job.model.body() else { return None };
    outcome.notes.iter().find(|note| note.code == "npl::project::best_at_due_date")?;
    let progress = job.progress();
    let best =
        project.solve(&Query::default(), &mut |done| progress.proceed(done)).ok()?.schedule?;
    let mut point = curve.points().rfind(|point| point.at < best.at)?.clone();
    (point.at, point.objective, point.total) = (best.at, best.objective, Some(best.total));
    (point.best, point.changes) = (true, Vec::new());
    Some(point)
}
