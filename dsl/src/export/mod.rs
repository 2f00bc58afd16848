//! A model as text for other programs ([`to_text`]), or as source code for a device.
//!
//! An [`Exporter`] writes constants for `npl-core`, a header for npl's C library,
//! a rolling horizon for either, or a table that needs no solver. It first shows that the number format holds
//! the model, and tells what had to be rounded.
//!
//! ```
//! use npl_dsl::export::Exporter;
//!
//! let text = "network
//! sources
//!   node | supply
//!   Well | 40
//! sinks
//!   node
//!   Town
//! branches
//!   from | to   | cost
//!   Well | Town | 0.1
//! ";
//! let model = npl_dsl::read_from("water.npl", text.as_bytes(), &Default::default()).into_result()?;
//! let code = Exporter::rust().number("I16F16".parse()?).export(&model)?;
//! assert!(code.text.contains("pub const WELL_TO_TOWN: Edge"));
//! assert_eq!(code.notes[0].code, "npl::export::rounded");
//! # Ok::<(), npl_dsl::Diagnostic>(())
//! ```
//!
//! In a `build.rs`, use [`Exporter::build`].

mod device;
mod text;

pub use device::{Code, Exporter, Format};
pub use text::{Form, Written, to_text};

use crate::base::{Diagnostic, DiagnosticCode};
use crate::model::Model;

/// Only a `.npl` model can say that a network's costs are profits.
fn profits_note(model: &Model) -> Option<Diagnostic> {
    let note = || DiagnosticCode::ExportProfits.note("profits are written as negative costs");
    model.has_profits().then(|| note().hint("the least cost is minus the greatest profit"))
}
