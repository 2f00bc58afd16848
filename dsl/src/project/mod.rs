//! The `project` kind.
#![allow(missing_docs, unused)]

use crate::answer::{Axes, Outcome, Point};
use crate::diagnostic::Diagnostic;
use crate::query::{Query, Watcher, usage};
use crate::sheet::Sheet;

#[derive(Debug)]
pub struct Project {}

pub(crate) fn read(sheet: &mut Sheet<'_>) -> Option<Project> {
    sheet.refuse(usage("not built yet"));
    None
}

impl Project {
    pub(crate) fn counts(&self) -> Vec<(&'static str, usize)> {
        Vec::new()
    }
}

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
