//! Carrying many imbalances at once, on the two spanning trees.
//!
//! Both roots are artificial. The nodes with too much hang from the first and
//! those with too little from the second, by stems whose room is the imbalance.

use super::sweep::Halt;
use crate::budget::Paused;
use crate::network::stepper::{Search, Stepper};
use crate::{Budget, Number};

/// Starts or continues. Whatever imbalance is left is the plain tree's to carry or explain.
pub(super) fn balance<N: Number>(
    stepper: &mut Stepper<'_, N>,
    budget: &mut Budget,
) -> Result<(), Paused> {
    let Stepper { fast: Some(fast), graph, network, search, steps, .. } = stepper else {
        return Ok(());
    };
    if !matches!(search, Search::Basis(None)) {
        graph.clear_search();
        fast.basis.span_imbalances(graph);
        fast.restart();
        *search = Search::Basis(None);
    }
    loop {
        match fast.sweep(network, graph, N::MAX, N::MAX, budget, &mut |_, _, _| {}) {
            Ok(Some(_)) => *steps += 1,
            Ok(None) | Err(Halt::GiveUp) => break,
            Err(Halt::Paused) => return Err(Paused),
        }
    }
    stepper.release();
    Ok(())
}
