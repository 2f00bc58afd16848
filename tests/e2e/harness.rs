//! Starts the command, and reads what it prints.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

/// A finished run.
pub(crate) struct Run {
    pub(crate) code: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

/// The top of the checkout, where every run starts.
pub(crate) fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// A file in the folder of public data that `NPL_DATA` names, for tests that are ignored by default.
pub(crate) fn data(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("NPL_DATA").expect("NPL_DATA names the folder of public data"))
        .join(path)
}

pub(crate) fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_npl"));
    command.current_dir(root());
    command
}

/// Runs `npl` with these arguments and this standard input.
pub(crate) fn npl_with(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut command = command();
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // The command may refuse its arguments without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap().into()
}

/// Runs a command line whose arguments hold no spaces.
pub(crate) fn npl(line: &str) -> Run {
    on("", line)
}

/// Runs a command line with `model` as its standard input.
pub(crate) fn on(model: &str, line: &str) -> Run {
    npl_with(&line.split_whitespace().collect::<Vec<_>>(), model)
}

/// The curve of a model, as [`Run::points`] writes it.
pub(crate) fn curve_of(model: &str) -> String {
    on(model, "curve - --format json").expect(0).points()
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked"), "{err}");
        Self { code: output.status.code().expect("not killed"), out, err }
    }
}

impl Run {
    #[track_caller]
    pub(crate) fn expect(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    /// Standard output as JSON, whose numbers keep all their digits.
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error}\n{}{}", self.out, self.err))
    }

    /// One field of every object in a JSON list, with spaces between.
    pub(crate) fn column(&self, list: &str, field: &str) -> String {
        let cell =
            |row: &Value| row[field].as_str().map_or_else(|| row[field].to_string(), str::to_owned);
        self.json()[list].as_array().unwrap().iter().map(cell).collect::<Vec<_>>().join(" ")
    }

    /// A JSON curve as `(0, 0) (30, 57.6)`.
    pub(crate) fn points(&self) -> String {
        let pair = |point: &Value| format!("({}, {})", point["at"], point["objective"]);
        self.json()["points"].as_array().unwrap().iter().map(pair).collect::<Vec<_>>().join(" ")
    }

    /// A JSON plan's `at` and `objective`, as `(50, 106.2)`.
    pub(crate) fn place(&self) -> String {
        let plan = self.json();
        format!("({}, {})", plan["at"], plan["objective"])
    }

    /// The codes of the diagnostics shown, without `npl::`.
    pub(crate) fn codes(&self) -> Vec<&str> {
        self.err.lines().filter_map(|line| line.strip_prefix("npl::")).collect()
    }

    /// All that a user sees, for a snapshot.
    pub(crate) fn screen(&self) -> String {
        format!("{}{}[exit {}]", self.out, self.err, self.code)
    }
}
