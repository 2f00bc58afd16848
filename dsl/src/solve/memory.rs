//! Refuses work for which the system would not give the memory, since running out is an abort.

use std::hint::black_box;

use crate::base::{Diagnostic, DiagnosticCode};
use crate::model::Model;

/// What is to be done with a model.
#[derive(Clone, Copy)]
pub(crate) enum Workload {
    /// A network or a project, on the network engine.
    Engine,
    /// The same against a varied `let`.
    Varied,
    Program,
    Export,
    /// A trace, or a network or a project translated to a program.
    Translated,
}

/// Less is not worth asking for.
const SMALL: usize = 64 << 20;

impl Workload {
    /// For each node, branch, link, variable or constraint, a little above what was measured.
    fn bytes_per_item(self) -> usize {
        match self {
            Self::Engine => 128,
            Self::Varied => 256,
            Self::Program => 1152,
            Self::Export => 1280,
            Self::Translated => 2048,
        }
    }

    /// Reserves the memory and gives it back untouched, which takes no time.
    pub(crate) fn ensure_room(self, model: &Model) -> Result<(), Diagnostic> {
        // An activity is also a start, a finish, and a second branch between them.
        let hidden = model.body.project().map_or(0, |project| 3 * project.activities.len());
        let items = hidden + model.counts().iter().map(|count| count.number).sum::<usize>();
        let bytes = items.saturating_mul(self.bytes_per_item());
        if bytes < SMALL || black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok() {
            return Ok(());
        }
        let message =
            format!("this needs about {} MiB more memory, which is not to be had", bytes >> 20);
        Err(DiagnosticCode::LimitMemory
            .error(message)
            .hint("allow npl more memory, or make the model smaller"))
    }
}
