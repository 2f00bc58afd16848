//! `npl export`: the model in another form.

use std::path::PathBuf;

use npl_dsl::export::{Exporter, Format, text};

use crate::arguments::{Input, Solving};
use crate::exit::{Exit, Failure, usage};
use crate::job::{Job, conclude, with_model};
use crate::memory::{Appetite, ensure_room};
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
#[command(
    after_help = "Examples:\n  npl export plan.xlsx --to npl -o plan.npl\n  npl export water.npl --to rust --number I16F16 -o src/water.rs\n  npl export water.npl --to c --table -o water.h"
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The form to write
    #[arg(long, value_enum, value_name = "FORM")]
    to: Form,
    /// For rust and c: the fixed-point format, such as I16F16 [default: the first that fits]
    #[arg(long, value_name = "FORMAT")]
    number: Option<Format>,
    /// For rust and c: just the breakpoints, their plans and a look-up, which need no solver
    #[arg(long)]
    table: bool,
    /// Write the result to a file, replacing it only once it is whole
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Exit {
    let is_code = matches!(arguments.to, Form::Rust | Form::C);
    if !is_code && (arguments.table || arguments.number.is_some()) {
        let refusal = usage(
            "`--number` and `--table` are for source code",
            "leave them out, or use `--to rust` or `--to c`",
        );
        return conclude(Err(refusal), &Default::default());
    }
    with_model(&arguments.input, &Solving::default(), arguments.path.as_deref(), |job| {
        ensure_room(job.model, Appetite::Export)?;
        let text = match arguments.to {
            Form::Npl => noted(job, text::npl(job.model)),
            Form::Dimacs => noted(job, text::dimacs(job.model)?),
            Form::Mps => noted(job, text::mps(job.model)?),
            Form::Rust | Form::C => code(job, arguments)?,
        };
        write_to(arguments.path.as_deref(), |out| {
            Ok(out.write_all(text.as_bytes()).map(|()| Exit::Solved)?)
        })
    })
}

/// Source code for a device, after showing what was rounded.
fn code(job: &Job<'_>, arguments: &Arguments) -> Result<String, Failure> {
    let file = &arguments.input.file;
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let mut exporter = match arguments.to {
        Form::C => Exporter::c(&stem),
        _ => Exporter::rust(),
    };
    if let Some(number) = arguments.number {
        exporter = exporter.number(number);
    }
    if arguments.table {
        exporter = exporter.table();
    }
    let code = exporter.export(job.model)?;
    crate::diagnostics::show(&code.notes, job.sources);
    Ok(code.text)
}

/// The text, after showing what was lost in writing it.
fn noted(job: &Job<'_>, written: text::Written) -> String {
    crate::diagnostics::show(&written.notes, job.sources);
    written.text
}
