//! The steps of a method on a project, written as they are taken.

mod data;
mod text;

pub(crate) use data::{COLUMNS, record, row};
pub(crate) use text::Text;
