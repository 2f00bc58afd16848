//! The `npl` command: a client of `npl-dsl`.
//!
//! `arguments` says what was asked, `command` asks the library, and `present` writes the answer.
//! Only `command` uses the other two.

#![forbid(unsafe_code)]

mod arguments;
mod command;
mod exit;
mod present;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    command::run(&arguments::Arguments::parse().command).into()
}
