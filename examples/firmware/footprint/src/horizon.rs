//! Rolling horizons.

use npl_core::Number;
use npl_core::horizon::{Engine, GainsEngine, Horizon, NetworkEngine, ProgramEngine};

use crate::hold;

/// A horizon for a network.
pub(crate) fn of_network<N: Number>() {
    hold!(npl_core::network::Network::<N>::new, Horizon::<N, _>::of_network);
    methods::<N, NetworkEngine<'_, N>>();
}

/// A horizon for a network with gains.
pub(crate) fn with_gains<N: Number>() {
    hold!(Horizon::<N, _>::with_gains);
    methods::<N, GainsEngine<'_, N>>();
}

/// A horizon for a program.
pub(crate) fn of_program<N: Number>() {
    hold!(Horizon::<N, _>::of_program);
    methods::<N, ProgramEngine<'_, N>>();
}

fn methods<N: Number, E: Engine<N>>() {
    hold!(Horizon::<N, E>::set, Horizon::<N, E>::set_in_period, Horizon::<N, E>::advance);
    hold!(Horizon::<N, E>::solve, Horizon::<N, E>::value, Horizon::<N, E>::objective);
}
