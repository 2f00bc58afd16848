//! `npl fmt`: aligns the tables of models.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use npl_dsl::{Aligned, align_file, align_from};

use super::job::{conclude, worst};
use crate::arguments::Fmt;
use crate::exit::{Exit, Failure};
use crate::present::diagnostics;
use crate::present::output::{is_standard_input, safe, write_to};

pub(crate) fn run(arguments: &Fmt) -> Exit {
    let one = |path: &PathBuf| {
        let aligned = if is_standard_input(path) {
            align_from("standard input", io::stdin().lock())
        } else {
            align_file(path)
        };
        diagnostics::show(&aligned.diagnostics, &aligned.sources);
        conclude(deliver(path, &aligned, arguments.check), &aligned.sources)
    };
    arguments.files.iter().map(one).max().unwrap_or(Exit::Solved)
}

fn deliver(path: &Path, aligned: &Aligned, check: bool) -> Result<Exit, Failure> {
    let bytes =
        aligned.bytes.as_ref().ok_or_else(|| Failure::Shown(worst(&aligned.diagnostics)))?;
    if check && aligned.is_changed {
        // The exit code is the answer, whether or not anyone reads the list.
        let _ = writeln!(io::stdout(), "{} is not aligned", safe(&path.display().to_string()));
        return Ok(Exit::BadInput);
    }
    if !check && (aligned.is_changed || is_standard_input(path)) {
        write_to(Some(path), |out| Ok(out.write_all(bytes)?))?;
    }
    Ok(Exit::Solved)
}
