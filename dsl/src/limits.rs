//! The largest input that is accepted. Each limit is far above real use, and
//! is there so that a broken file is refused at once. docs/limits.md lists them.

/// Bytes in one file.
pub(crate) const FILE_BYTES: u64 = 256 << 20;
/// Cells in all the tables of one model.
pub(crate) const CELLS: usize = 4_000_000;
/// Brackets open at once in a formula.
pub(crate) const NESTING: usize = 64;
/// Bytes in one formula.
pub(crate) const FORMULA_BYTES: usize = 1 << 20;
/// Digits in a written number.
pub(crate) const NUMBER_DIGITS: usize = 400;
/// The exponent of a written number, either way.
pub(crate) const EXPONENT: u32 = 400;
/// Bits in the numerator or denominator of a formula's value.
pub(crate) const NUMBER_BITS: usize = 4096;
/// Nodes that a DIMACS header may claim.
pub(crate) const NODES: u32 = 5_000_000;
/// Branches that a DIMACS header may claim.
pub(crate) const BRANCHES: u32 = 5_000_000;
/// Diagnostics kept of one run; the rest are counted.
pub(crate) const DIAGNOSTICS: usize = 1000;
