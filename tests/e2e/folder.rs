//! A scratch folder for tests that need files.

use std::fs;
use std::path::PathBuf;

use crate::harness::{Run, npl_with};

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    /// A new folder with one file.
    pub(crate) fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        Self(tempfile::tempdir().unwrap()).and(name, content)
    }

    pub(crate) fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs `npl` from elsewhere. An argument that names a file of this folder stands for its path.
    pub(crate) fn npl(&self, arguments: &[&str]) -> Run {
        let located = |argument: &&str| match self.path(argument) {
            path if path.exists() => path.display().to_string(),
            _ => (*argument).to_owned(),
        };
        let arguments: Vec<String> = arguments.iter().map(located).collect();
        npl_with(&arguments.iter().map(String::as_str).collect::<Vec<_>>(), "")
    }
}
