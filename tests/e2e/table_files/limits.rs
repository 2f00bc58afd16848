//! What is too large is refused with a message, within a gigabyte of memory.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::process::Command;

use super::books::{ods, rows, xlsx};
use crate::folder::Folder;

/// Checks a file under the cap, and gives the exit code and what was said.
fn capped(folder: &Folder, name: &str) -> (Option<i32>, String) {
    let script = "ulimit -v 1048576 && exec \"$0\" check \"$1\"";
    let output = Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_npl")])
        .arg(folder.path(name))
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[track_caller]
fn assert_refused(folder: &Folder, name: &str, code: &str) {
    let (exit, said) = capped(folder, name);
    assert!(exit == Some(1) && said.contains(code), "{exit:?} {said}");
}

#[test]
fn a_stray_cell_in_the_last_row_costs_nothing() {
    let cells =
        rows("name|duration\nA|2") + "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>";
    let (exit, said) = capped(&Folder::with("plan.xlsx", xlsx(&[("Plan", cells)])), "plan.xlsx");
    assert!(exit == Some(0) && said.contains("XFD1048576"), "{exit:?} {said}");
}

#[test]
fn small_files_that_claim_much_are_refused() {
    let mut bomb = xlsx(&[("Plan", rows("name|duration\nA|2"))]);
    let entry = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[entry + 24..entry + 28].copy_from_slice(&2_000_000_000u32.to_le_bytes());
    let nested = format!("project\nlet a = {}1{}", "(".repeat(100_000), ")".repeat(100_000));
    let cases = [
        (bomb, "limit::workbook"),
        (
            ods("<row down=\"4000000000\"><cell across=\"16000\" office:value=\"1\"/></row>"),
            "limit::cells",
        ),
        (ods("<row><cell across=\"99999999999\" office:value=\"1\"/></row>"), "limit::cells"),
        (b"p min 4000000000 1\n".to_vec(), "limit::network_size"),
        (b"p min 2 99999999999999999999\n".to_vec(), "limit::network_size"),
        (nested.into_bytes(), "limit::formula"),
        (format!("project\nactivities\n{}", "a|".repeat(20_000)).into_bytes(), "limit::cells"),
        (format!("{0}\n{0}\n", "a,".repeat(20_000)).into_bytes(), "limit::cells"),
        (format!("network\n{}", "let\n".repeat(20_000)).into_bytes(), "syntax::statement"),
    ];
    for (bytes, code) in cases {
        assert_refused(&Folder::with("input", bytes), "input", code);
    }
}

#[test]
fn a_huge_file_is_refused_unread() {
    let folder = Folder::with("huge.csv", "");
    File::create(folder.path("huge.csv")).unwrap().set_len(1 << 32).unwrap();
    assert_refused(&folder, "huge.csv", "limit::file_size");
}

#[test]
fn a_model_names_only_regular_files() {
    for path in ["/dev/zero", ".", "pipe"] {
        let folder = Folder::with("model.npl", format!("project\nactivities from \"{path}\""));
        assert!(Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
        assert_refused(&folder, "model.npl", "file::not_regular");
    }
}
