//! The `npl` command.

#![forbid(unsafe_code)]

use std::process::ExitCode;

fn main() -> ExitCode {
    npl::run(std::env::args_os().skip(1)).into()
}
