//! Runs a command again each time one of its files is saved.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, thread};

use npl_dsl::Sources;

use super::job::conclude;
use crate::exit::{Exit, usage};
use crate::present::output::is_standard_input;

/// Looking at a few files this often costs nothing, and works on every file system and with every editor.
pub(super) const INTERVAL: Duration = Duration::from_millis(150);

/// When a file was saved, and its size.
pub(super) type Stamp = Option<(SystemTime, u64)>;

pub(super) fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// Runs until interrupted.
pub(crate) fn repeat(model: &Path, once: impl Fn() -> (Exit, Sources)) -> Exit {
    if is_standard_input(model) {
        return conclude(
            Err(usage("standard input cannot be watched", "name a file")),
            &Sources::default(),
        );
    }
    loop {
        if io::stdout().is_terminal() {
            let _ = write!(io::stdout(), "\x1b[2J\x1b[H").and_then(|()| io::stdout().flush());
        }
        // Stamped before the run, so that a save during it is not missed.
        let mut files: Vec<(PathBuf, _)> = vec![(model.to_owned(), stamp(model))];
        let (_, sources) = once();
        files.extend(sources.paths().iter().map(|path| (path.clone(), stamp(path))));
        if writeln!(io::stderr(), "watching {}; Ctrl-C ends", model.display()).is_err() {
            return Exit::Solved;
        }
        while files.iter().all(|(path, before)| stamp(path) == *before) {
            thread::sleep(INTERVAL);
        }
        // Let the editor finish writing.
        thread::sleep(INTERVAL);
    }
}
