//! The forms in which a result is written.

mod csv;
mod datum;
mod destination;
mod json;
mod plot;
mod text;

pub(crate) use self::csv::Csv;
pub use datum::Datum;
pub(crate) use datum::Listing;
pub(crate) use destination::{is_standard_input, spare, write_to};
pub(crate) use json::{Json, Picked};
pub(crate) use plot::plot;
pub(crate) use text::{ROWS_SHOWN, heading, is_unsafe, number, safe, table};
