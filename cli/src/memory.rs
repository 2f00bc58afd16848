//! Refuses work for which the system would not give the memory, since running out is an abort.

use std::hint::black_box;

use npl_dsl::{Diagnostic, Model};

/// Bytes for each node, branch, link, variable or constraint, a little above what was measured.
#[derive(Clone, Copy)]
pub(crate) enum Appetite {
    /// A network or a project, by its own solver.
    Engine = 128,
    Program = 1152,
    Export = 1280,
    /// A trace, or a network or a project restated as a program.
    Restated = 2048,
}

/// An activity has a start and a finish, and two branches between them.
const ITEMS_OF_ACTIVITY: usize = 4;
/// Less is not worth asking for.
const SMALL: usize = 64 << 20;

/// Reserves the memory and gives it back untouched, which takes no time.
pub(crate) fn ensure_room(model: &Model, appetite: Appetite) -> Result<(), Diagnostic> {
    let items = |(noun, count)| count * if noun == "activities" { ITEMS_OF_ACTIVITY } else { 1 };
    let bytes = model.counts().into_iter().map(items).sum::<usize>().saturating_mul(appetite as _);
    if bytes < SMALL || black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok() {
        return Ok(());
    }
    let message =
        format!("this needs about {} MiB more memory, which is not to be had", bytes >> 20);
    Err(Diagnostic::error("npl::limit::memory", message)
        .hint("allow npl more memory, or make the model smaller"))
}
