//! The solver of general programs.

use npl_core::Number;
use npl_core::program::{Checker, Optimum, Rates, Solver};

use crate::{hold, keep};

/// Solving, sweeping, and the optimum.
pub(crate) fn solver<N: Number>() {
    hold!(Solver::<N>::new, Solver::<N>::set_parameter);
    hold!(Solver::<N>::solve, Solver::<N>::step, Solver::<N>::optimum);
    hold!(Optimum::<N>::objective, Optimum::<N>::value, Optimum::<N>::price);
}

/// Also ranges, rates, proofs and the checker.
pub(crate) fn whole<N: Number>() {
    solver::<N>();
    hold!(Solver::<N>::cost_leeway, Solver::<N>::bound_leeway);
    hold!(Solver::<N>::condition_c, Solver::<N>::obstacle, lists::<N>);
    hold!(Solver::<N>::rates, Rates::<N>::slope, Rates::<N>::margin);
    hold!(Rates::<N>::value, Rates::<N>::price);
    hold!(Checker::<N>::new, Checker::<N>::optimum);
    hold!(Checker::<N>::conflict, Checker::<N>::runaway);
}

fn lists<N: Number>(solver: &mut Solver<'_, N>) {
    keep(solver.conflict(keep));
    keep(solver.runaway(|variable, rate| keep((variable, rate))));
    solver.conditions().for_each(keep);
}
