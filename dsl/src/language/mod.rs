//! A model as written: its grammar, syntax and formulas, and the tables that they evaluate to.
//! It uses `base`.

pub(crate) mod formula;
mod grammar;
pub(crate) mod lexicon;
pub(crate) mod schema;
pub(crate) mod sheet;
pub(crate) mod syntax;
