//! The `npl` command, and its way of presenting answers, for other clients of `npl-dsl` to share.
//!
//! To read and solve models, use `npl-dsl`.

// `arguments` says what was asked, `command` asks the library, and `present` writes the answer.
// Only `command` uses the other two.

#![forbid(unsafe_code)]

mod arguments;
mod command;
mod exit;
mod present;

use std::ffi::OsString;

use clap::Parser;

pub use present::answer::Answer;
pub use present::output::Datum;

/// Runs the command with the arguments that follow its name, and gives its exit code.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let words: Vec<OsString> = arguments.into_iter().collect();
    present::diagnostics::set_command_line(&words);
    match arguments::Arguments::try_parse_from(["npl".into()].into_iter().chain(words)) {
        Ok(arguments) => command::run(&arguments.command) as u8,
        Err(help_or_error) => {
            // Nothing more can be said if the output is closed.
            let _ = help_or_error.print();
            let exit =
                if help_or_error.use_stderr() { exit::Exit::BadUsage } else { exit::Exit::Solved };
            exit as u8
        }
    }
}
