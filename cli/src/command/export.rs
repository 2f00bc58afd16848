//! `npl export`: the model in another form.

use std::path::PathBuf;

use crate::arguments::{Input, Solving};
use crate::exit::{Exit, Failure, usage};
use crate::job::{Job, with_model};
use crate::output::write_to;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    /// A model
    Npl,
    /// A network, for other flow solvers
    Dimacs,
    /// A linear program, for other solvers
    Mps,
    /// Constants for npl-core, for firmware
    Rust,
    /// A header for npl's C library, for firmware
    C,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The form to write
    #[arg(long, value_enum, value_name = "FORM")]
    to: Form,
    /// Write the result to a file, replacing it only once it is whole
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Exit {
    with_model(&arguments.input, &Solving::default(), |job| {
        let text = match arguments.to {
            Form::Npl | Form::Dimacs | Form::Mps => return Err(usage("not built yet", "")),
            Form::Rust | Form::C => code(job, arguments)?,
        };
        write_to(arguments.path.as_deref(), |out| {
            Ok(out.write_all(text.as_bytes()).map(|()| Exit::Solved)?)
        })
    })
}

fn code(_: &Job<'_>, _: &Arguments) -> Result<String, Failure> {
    Err(usage("not built yet", ""))
}
