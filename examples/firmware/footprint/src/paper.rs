//! The paper's network methods.

use npl_core::Number;
use npl_core::network::Network;
use npl_core::paper::{Place, Solver};

use crate::{hold, keep};

/// All the methods, from the empty plan.
pub(crate) fn solver<N: Number>() {
    hold!(Network::<N>::new, Solver::<N>::empty);
    hold!(Solver::<N>::propose, Solver::<N>::accept);
    hold!(Solver::<N>::total_flow, Solver::<N>::flow, Solver::<N>::cost);
}

/// Also what a trace reads.
pub(crate) fn whole<N: Number>() {
    solver::<N>();
    hold!(Solver::<N>::new, Solver::<N>::fill, Solver::<N>::shift);
    hold!(Solver::<N>::sigma, Solver::<N>::rho, Solver::<N>::passage);
    hold!(Solver::<N>::find_prices, Solver::<N>::price);
    hold!(Solver::<N>::find_paths, Solver::<N>::potential, lists::<N>);
}

fn lists<N: Number>(solver: &Solver<'_, N>, from: Place) {
    solver.labels().for_each(keep);
    solver.raise_limits().for_each(keep);
    solver.senders().for_each(keep);
    solver.path(from).for_each(keep);
}
