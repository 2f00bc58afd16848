//! Seeded models of every kind, by way of the general program and by other ways.

mod arithmetics;
mod ask;
mod exports;
mod kinds;
mod models;
mod proofs;
mod regions;
