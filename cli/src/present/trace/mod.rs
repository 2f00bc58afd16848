//! Presents the steps of a method, for each kind of model.

mod multiparametric;
pub(crate) mod network;
pub(crate) mod program;
pub(crate) mod project;
mod theta_matrix;
