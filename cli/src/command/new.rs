//! `npl new`: a commented starter model.

use npl_dsl::Sources;

use super::job::conclude;
use crate::arguments::{Kind, New};
use crate::exit::{Exit, usage};
use crate::present::output::write_to;

pub(crate) fn run(New { kind, path }: &New) -> Exit {
    let text = match kind {
        Kind::Network => include_str!("starters/network.npl"),
        Kind::Transport => include_str!("starters/transport.npl"),
        Kind::Project => include_str!("starters/project.npl"),
        Kind::Program => include_str!("starters/program.npl"),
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
