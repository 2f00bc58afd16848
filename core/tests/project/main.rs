//! Projects, through core's public interface.

mod draft;
mod known;
mod properties;
mod tracking;
