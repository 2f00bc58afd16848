//! Writes a curve in each form, a point at a time.

mod data;
mod sample;
mod table;

use std::io;
use std::time::Duration;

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
