//! `npl new`: a commented starter model.

use std::path::PathBuf;

use npl_dsl::Sources;

use crate::exit::{Exit, usage};
use crate::job::conclude;
use crate::output::write_to;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Kind {
    /// Flow along branches: cost against flow
    Network,
    /// A table of routes from sources to destinations
    Transport,
    /// Activities that can be shortened: cost against deadline
    Project,
    /// A linear program: its optimum against a parameter
    Program,
}

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  npl new project -o plan.npl\n  npl new network | npl curve -")]
pub(crate) struct Arguments {
    /// What the model describes
    #[arg(ignore_case = true)]
    kind: Kind,
    /// Write it to a new file
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
}

pub(crate) fn run(Arguments { kind, path }: &Arguments) -> Exit {
    let text = match kind {
        Kind::Network => include_str!("../starters/network.npl"),
        Kind::Transport => include_str!("../starters/transport.npl"),
        Kind::Project => include_str!("../starters/project.npl"),
        Kind::Program => include_str!("../starters/program.npl"),
    };
    let result = match path.as_deref() {
        Some(path) if path.is_file() => Err(usage(
            format!("{} exists already", path.display()),
            "choose another name, or remove it first",
        )),
        path => write_to(path, |out| Ok(out.write_all(text.as_bytes()).map(|()| Exit::Solved)?)),
    };
    conclude(result, &Sources::default())
}
