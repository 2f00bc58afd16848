//! One module for each command, and the frame that they share.

mod check;
mod curve;
mod export;
mod fmt;
mod job;
mod lsp;
mod map;
mod new;
mod progress;
mod report;
mod solve;
mod trace;
mod verify;
mod watch;
mod workbook;

use clap::CommandFactory;
use npl_dsl::Sources;

use self::job::conclude;
use crate::arguments::{Arguments, Command};
use crate::exit::Exit;
use crate::present::output::write_to;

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
        Command::Lsp { .. } => lsp::run(),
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
