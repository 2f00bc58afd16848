//! Presents the steps of a method, for each kind of model.

pub(crate) mod network;
pub(crate) mod program;
pub(crate) mod project;
