//! Aligns a model's tables.

/// Not built yet.
pub fn align() {}
