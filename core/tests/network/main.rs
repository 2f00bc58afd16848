//! The network engine, judged by the independent checker.

mod accelerated;
mod curves;
mod direct;
mod examples;
mod flaws;
mod hard;
mod model;
mod proof;
mod tracking;
