//! The paper's network methods, against the checker, the stepper and the paper's example.

mod curves;
mod hitchcock;
#[path = "../network/model.rs"]
#[allow(dead_code)]
mod model;
mod solving;
mod tree;
