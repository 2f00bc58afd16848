//! One module for each command.

pub(crate) mod check;
pub(crate) mod curve;
pub(crate) mod export;
pub(crate) mod fmt;
pub(crate) mod new;
pub(crate) mod report;
mod solve;
mod trace;
pub(crate) mod verify;

use clap::CommandFactory;
use npl_dsl::Sources;

use crate::arguments::{Arguments, Command};
use crate::exit::Exit;
use crate::job::conclude;
use crate::output::write_to;

pub(crate) fn run(command: &Command) -> Exit {
    match command {
        Command::Curve(arguments) => curve::run(arguments),
        Command::Solve(question) => solve::run(question),
        Command::Trace(question) => trace::run(question),
        Command::Check(inspection) => check::run(inspection),
        Command::Report(arguments) => report::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Fmt(arguments) => fmt::run(arguments),
        Command::New(arguments) => new::run(arguments),
        Command::Completions { shell } => completions(*shell),
    }
}

fn completions(shell: clap_complete::Shell) -> Exit {
    // Made whole first, since the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "npl", &mut script);
    conclude(
        write_to(None, |out| Ok(out.write_all(&script).map(|()| Exit::Solved)?)),
        &Sources::default(),
    )
}
