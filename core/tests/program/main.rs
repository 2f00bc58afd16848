//! General programs: known answers, and seeded random programs under the checker.

mod draft;
mod formats;
mod gains;
mod known;
mod properties;
mod random;
mod several;
