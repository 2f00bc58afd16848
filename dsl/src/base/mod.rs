//! Exact numbers, sources and spans, diagnostics, names and limits.
//! It uses no other layer.

mod address;
mod column;
mod diagnostic;
mod exact;
pub(crate) mod limits;
mod names;
mod report;
mod source;
mod spelling;

pub(crate) use address::{Address, Area};
pub(crate) use column::{Column, Entry};
pub(crate) use diagnostic::listed;
pub use diagnostic::{Diagnostic, Label, Severity};
pub use exact::{Exact, NumberError};
pub(crate) use names::{Names, closest, column_key, fold, narrow, slip, without_unit};
pub(crate) use report::Report;
pub(crate) use source::Excerpt;
pub use source::{SourceFile, Sources, Span};
pub(crate) use spelling::{
    Spelt, UNCALCULATED, is_date, is_error_value, is_nothing, is_pair, may_be_thousands,
};
