//! The `project` kind.
#![allow(missing_docs, unused)]

mod after;
mod costs;
mod lag;
mod model;
mod order;
mod read;

pub use model::Project;
pub(crate) use model::{
    Activity, Crash, CrashLimit, CrashPrice, Due, Link, Moment, Origin, Stated, TimeCost,
};
pub(crate) use read::read;

use crate::answer::{Axes, Outcome, Point};
use crate::diagnostic::Diagnostic;
use crate::query::{Query, Watcher, usage};

impl Project {
    pub(crate) fn axes(&self) -> Axes {
        crate::network::Network::axes()
    }

    pub(crate) fn curve(
        &self,
        query: &Query,
        watcher: Watcher<'_>,
        emit: &mut dyn FnMut(Point) -> bool,
    ) -> Result<Outcome, Diagnostic> {
        Err(usage("not built yet"))
    }
}
