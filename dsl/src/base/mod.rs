//! Exact numbers, sources and spans, diagnostics, names and limits.
//! It uses no other layer.

mod address;
mod code;
mod column;
mod diagnostic;
mod exact;
pub(crate) mod limits;
mod names;
mod report;
mod source;
mod spelling;
mod text;

pub(crate) use address::{Address, Area};
pub use code::{DiagnosticCode, Family};
pub(crate) use column::{Column, Entry};
pub use diagnostic::{Diagnostic, Label, Severity};
pub(crate) use diagnostic::{first_error, listed, usage};
pub use exact::{Exact, NumberError};
pub(crate) use names::{Names, closest, column_key, fold, fold_key, narrow, slip, without_unit};
pub(crate) use report::Report;
pub(crate) use source::Excerpt;
pub use source::{SourceFile, Sources, Span};
pub(crate) use spelling::{
    Spelt, UNCALCULATED, is_date, is_error_value, is_nothing, is_pair, may_be_thousands, month_of,
};
pub(crate) use text::text;
pub use text::{Control, Mention, Text};
