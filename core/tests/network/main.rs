//! The network engine, judged by the independent checker.

mod curves;
mod examples;
mod fast;
mod flaws;
mod hard;
mod model;
mod proof;
mod tracking;
