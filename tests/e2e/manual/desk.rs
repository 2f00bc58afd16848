//! A reader's folder: a copy of examples/, and a shell that finds `npl`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::harness::{Run, root};

/// Commands that are run as written.
const RUN: [&str; 8] = ["npl", "cat", "echo", "printf", "head", "tail", "grep", "sed"];
/// Commands that fetch, build or install, which a test must not do.
const SET_UP: [&str; 7] = ["cargo", "rustup", "git", "cd", "sudo", "apt-get", "pip"];

pub(super) struct Desk(tempfile::TempDir);

impl Desk {
    pub(super) fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        copy(&root().join("examples"), &folder.path().join("examples"));
        Self(folder)
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Saves a file that a page shows. An example must be there already, just so.
    pub(super) fn save(&self, name: &str, content: impl AsRef<[u8]>) -> Result<(), String> {
        let path = self.path(name);
        if !name.starts_with("examples/") {
            fs::write(path, content).map_err(|error| format!("{name}: {error}"))
        } else if fs::read(path).is_ok_and(|example| example == content.as_ref()) {
            Ok(())
        } else {
            Err(format!("{name} is not as shown"))
        }
    }

    /// Runs a line of shell, in which `cargo run --release --` is `npl`. `--watch` would never end, so
    /// it is left out. Gives `None` for [`SET_UP`] and for a script of the checkout, which is a test
    /// in itself. Any other command is a fault.
    pub(super) fn run(&self, line: &str) -> Result<Option<Run>, String> {
        let line = line.replace("cargo run --release --", "npl").replace(" --watch", "");
        let program = line.split_whitespace().find(|word| !word.contains('=')).unwrap_or_default();
        if SET_UP.contains(&program) || root().join(program).is_file() {
            return Ok(None);
        }
        if !RUN.contains(&program) {
            return Err(format!("`{line}`: no rule says how to test `{program}`"));
        }
        let tools = Path::new(env!("CARGO_BIN_EXE_npl")).parent().unwrap();
        let output = Command::new("bash")
            .args(["-o", "pipefail", "-c", &line])
            .current_dir(self.0.path())
            .env("HOME", self.0.path())
            .env("PATH", format!("{}:{}", tools.display(), std::env::var("PATH").unwrap()))
            .stdin(Stdio::null())
            .output()
            .unwrap();
        Ok(Some(Run::from(output)))
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (path, name) = (entry.path(), entry.file_name());
        if path.is_file() {
            fs::copy(path, to.join(name)).unwrap();
        } else if name != "target" {
            copy(&path, &to.join(name));
        }
    }
}
