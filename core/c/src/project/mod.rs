//! Projects.

mod model;
mod scheduler;
