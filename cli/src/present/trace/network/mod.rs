//! The steps of a method on a network or a transport table, written as they are taken.

pub(super) mod data;
pub(super) mod text;

use std::io;
use std::time::Duration;

pub(crate) use data::{CsvSteps, JsonSteps};
use npl_dsl::Outcome;
use npl_dsl::network::trace::{Setup, Step};
pub(crate) use text::Text;

use crate::present::Frame;

pub(crate) trait StepWriter {
    fn step(&mut self, setup: &Setup, step: Step) -> io::Result<()>;
    fn close(self, frame: &Frame<'_>, outcome: &Outcome, solving: Duration) -> io::Result<()>;
}
