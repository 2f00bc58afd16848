//! What is too large is refused with a message, within a gigabyte of memory.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use super::books::{ods, rows, xlsx};
use crate::folder::Folder;

/// Runs a command on a file under the cap, and gives the exit code and what was said.
fn capped(command: &str, folder: &Folder, name: &str) -> (Option<i32>, String) {
    let script = format!("ulimit -v 1048576 && exec \"$0\" {command} \"$1\"");
    let output = Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_npl")])
        .arg(folder.path(name))
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[track_caller]
fn assert_refused(folder: &Folder, name: &str, code: &str) {
    let (exit, said) = capped("check", folder, name);
    assert!(exit == Some(1) && said.contains(code), "{exit:?} {said}");
}

#[test]
fn a_stray_cell_in_the_last_row_costs_nothing() {
    let cells =
        rows("name|duration\nA|2") + "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>";
    let (exit, said) =
        capped("check", &Folder::with("plan.xlsx", xlsx(&[("Plan", cells)])), "plan.xlsx");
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

#[test]
fn a_failed_or_interrupted_write_leaves_the_old_file() {
    let folder = Folder::with("plan.csv", super::KITCHEN).and("page.html", "old");
    let write = |setting: &str| {
        let script = format!("{setting}; exec \"$0\" report plan.csv -o page.html");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_npl")]).current_dir(folder.path(""));
        let output = shell.output().unwrap();
        assert_eq!(fs::read_to_string(folder.path("page.html")).unwrap(), "old");
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    // Past this size a write fails, or else kills the process.
    let (exit, said) = write("trap '' XFSZ; ulimit -f 1");
    assert!(exit == Some(1) && said.contains("page.html: File too large"), "{exit:?} {said}");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
    assert_eq!(write("ulimit -c 0; ulimit -f 1").0, None);

    fs::set_permissions(folder.path("page.html"), fs::Permissions::from_mode(0o444)).unwrap();
    let (exit, said) = write(":");
    assert!(exit == Some(1) && said.contains("read-only"), "{exit:?} {said}");
}

#[test]
fn work_that_would_run_out_of_memory_is_refused() {
    let folder = Folder::with("wide.min", "p min 5000000 1\na 1 2 0 1 1\n");
    for command in ["trace", "export --to c", "export --to mps", "solve --method primal-dual"] {
        let (exit, said) = capped(command, &folder, "wide.min");
        assert!(exit == Some(1) && said.contains("limit::memory"), "{command}: {exit:?} {said}");
    }
}

#[test]
fn a_program_has_a_size_limit_in_either_format() {
    let rows = |prefix| (0..=500_000).map(|n| format!("{prefix}{n}\n")).collect::<String>();
    for text in
        [format!("ROWS\n{}", rows(" G r")), format!("program\nvariables\nname\n{}", rows("x"))]
    {
        assert_refused(&Folder::with("input", text), "input", "the program is too large");
    }
    let head = "program\nlet s = 2^4000 * (a+b+c+d+e+f+g+h)\nminimize a\nvariables\nname\n";
    let text =
        format!("{head}a\nb\nc\nd\ne\nf\ng\nh\nconstraints\nrule\n{}", "s>=1\n".repeat(20_000));
    assert_refused(&Folder::with("input", text), "input", "the program is too large");
}

#[test]
fn each_place_with_a_name_counts() {
    let sources: String = (0..=250_000).map(|n| format!("s{n},1,1\n")).collect();
    let folder = Folder::with("ship.csv", format!(",X,supply\n{sources}demand,1\n"));
    assert_refused(&folder, "ship.csv", "too many places");
}

#[test]
#[ignore = "slow in a debug build"]
fn millions_of_nodes_or_of_links_that_run_together_are_refused() {
    let pairs: String = (0..=500_000).map(|n| format!("a{n},b{n}\n")).collect();
    let run = "A".repeat(100);
    let tasks: String = (0..=20_000).map(|n| format!("b{n},{run},1\n")).collect();
    for (text, code) in [
        (format!("from,to\n{pairs}"), "limit::network_size"),
        (format!("network\nbranches\nfrom,to\n{pairs}"), "limit::network_size"),
        (format!("name,after,duration\nA,,1\n{tasks}"), "limit::project_size"),
    ] {
        assert_refused(&Folder::with("input", text), "input", code);
    }
}
