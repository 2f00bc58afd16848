//! `npl fmt`: aligns the tables of models.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use npl_dsl::internal::{Aligned, align};

use crate::diagnostics;
use crate::exit::{Exit, Failure};
use crate::job::{conclude, is_standard_input, worst};
use crate::output::{safe, write_to};

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  npl fmt water.npl\n  npl fmt --check models/*.npl\n  npl fmt - < water.npl"
)]
pub(crate) struct Arguments {
    /// The models, each replaced only once its new text is whole; `-` aligns standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing; list the files that are not aligned, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Exit {
    let one = |path: &PathBuf| {
        let aligned = if is_standard_input(path) {
            align(Path::new("standard input"), Some(&mut io::stdin().lock()))
        } else {
            align(path, None)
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
