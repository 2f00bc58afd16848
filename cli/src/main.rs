//! The `npl` command.

#![forbid(unsafe_code)]

mod arguments;
mod command;
mod curve;
mod diagnostics;
mod exit;
mod job;
mod memory;
mod output;
mod picture;
mod plan;
mod progress;
mod trace;
mod watch;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    let command = arguments::Arguments::parse().command;
    command::run(&command).into()
}
