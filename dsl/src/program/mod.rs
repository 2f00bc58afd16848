//! The `program` kind.
#![allow(missing_docs, unused)]

use crate::answer::{Axes, Outcome, Point};
use crate::diagnostic::Diagnostic;
use crate::query::{Query, Watcher, usage};
use crate::sheet::Sheet;

#[derive(Debug)]
pub struct Program {}

pub(crate) fn read(sheet: &mut Sheet<'_>) -> Option<Program> {
    sheet.refuse(usage("not built yet"));
    None
}

impl Program {
    pub(crate) fn counts(&self) -> Vec<(&'static str, usize)> {
        Vec::new()
    }
}

pub(crate) fn axes(model: &crate::Model, query: &Query) -> Result<Axes, Diagnostic> {
    Err(usage("not built yet"))
}

pub(crate) fn curve(
    model: &crate::Model,
    query: &Query,
    watcher: Watcher<'_>,
    emit: &mut dyn FnMut(Point) -> bool,
) -> Result<Outcome, Diagnostic> {
    Err(usage("not built yet"))
}
