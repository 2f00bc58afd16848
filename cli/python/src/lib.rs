//! `npl._native`: passes data between Python and `npl-dsl`. The package around it is the interface,
//! and `npl/_native.pyi` has this module's types.

mod answer;
mod model;
mod query;
mod value;
mod wording;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::answer::Answer;
    #[pymodule_export]
    use crate::model::{Model, ReadOptions};
    #[pymodule_export]
    use crate::query::Query;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `npl` command, and gives its exit code.
    #[pyfunction]
    fn run(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| npl::run(arguments))
    }
}
