//! Networks and transport tables.

mod init;
mod model;
mod plan;
mod stepper;

pub(crate) use init::{slot_bytes, storage};
pub(crate) use model::Network;
pub(crate) use stepper::{NPL_DOWN, NPL_UP};
