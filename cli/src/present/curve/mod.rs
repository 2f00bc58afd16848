//! Writes a curve in each form, a point at a time.

mod data;
mod sample;
mod table;

use std::io;
use std::time::Duration;

use npl_dsl::DiagnosticCode;
use npl_dsl::Model;
use npl_dsl::{Outcome, Point};

pub(crate) use data::{Csv, Json, fields, listing};
pub(crate) use sample::Sample;
pub(crate) use table::Table;

use crate::present::Frame;

pub(crate) trait CurveWriter {
    fn point(&mut self, point: Point) -> io::Result<()>;
    /// `solving` is the time that solving took.
    fn close(self, frame: &Frame<'_>, outcome: &Outcome, solving: Duration) -> io::Result<()>;
}

/// Where a project's due date bends its total between two points of its curve. A drawing would miss it.
pub(crate) fn bend(model: &Model, outcome: &Outcome, curve: &Sample) -> Option<Point> {
    let mut point = curve.segments().find_map(|[left, right]| model.due_point(left, right))?;
    point.best =
        outcome.notes.iter().any(|note| note.typed_code() == DiagnosticCode::ProjectBestAtDueDate);
    Some(point)
}
