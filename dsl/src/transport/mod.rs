//! The `transport` kind.
#![allow(missing_docs, unused)]

use crate::answer::{Axes, Outcome, Point};
use crate::diagnostic::Diagnostic;
use crate::query::{Query, Watcher, usage};
use crate::sheet::Sheet;

#[derive(Debug)]
pub struct Transport {
    pub(crate) network: crate::network::Network,
}

pub(crate) fn read(sheet: &mut Sheet<'_>) -> Option<Transport> {
    sheet.refuse(usage("not built yet"));
    None
}

impl Transport {
    pub(crate) fn counts(&self) -> Vec<(&'static str, usize)> {
        Vec::new()
    }
}
