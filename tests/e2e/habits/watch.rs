//! `--watch`.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::folder::Folder;
use crate::harness::{command, on};

/// A running `npl curve --watch`, with the lines of both its outputs.
struct Watching {
    child: Child,
    lines: Receiver<String>,
}

impl Watching {
    fn start(folder: &Folder) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = command();
        command.args(["curve", "--watch", "--format", "csv"]).arg(folder.path("model.npl"));
        let child = command
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            BufReader::new(reader)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Self { child, lines }
    }

    /// Waits for a run that says this, and for its end.
    #[track_caller]
    fn expect(&self, saying: &str) {
        for wanted in [saying, "watching"] {
            while !self.lines.recv_timeout(Duration::from_secs(60)).expect(wanted).contains(wanted)
            {
            }
        }
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

#[test]
fn each_save_of_the_model_or_its_table_runs_again() {
    let model = "project\nactivities from \"plan.csv\"\n";
    let folder = Folder::with("model.npl", model);
    let watching = Watching::start(&folder);
    watching.expect("file::unreadable");
    let folder = folder.and("plan.csv", "name,duration\nA,7\n");
    watching.expect("7,0,");
    let folder = folder.and("plan.csv", "name,duration\nA,12\n");
    watching.expect("12,0,");
    let _folder = folder.and("model.npl", format!("{model}cost = 5\n"));
    watching.expect("12,5,");
}

#[test]
fn standard_input_cannot_be_watched() {
    assert_eq!(on("", "curve - --watch").expect(2).codes(), ["usage::option"]);
}
