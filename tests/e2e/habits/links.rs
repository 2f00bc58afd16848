//! `-o` writes through links, and loses nothing.

use std::fs;
use std::os::unix::fs::symlink;

use crate::folder::Folder;
use crate::harness::{Run, command};

fn write(folder: &Folder, name: &str) -> Run {
    let mut command = command();
    command.args(["curve", "examples/water.npl", "--format", "csv", "-o"]).arg(folder.path(name));
    let log = fs::OpenOptions::new().append(true).open(folder.path("log")).unwrap();
    command.stdout(log).output().unwrap().into()
}

#[test]
fn a_dangling_link_stays_and_its_file_is_made() {
    let folder = Folder::with("log", "");
    symlink("second", folder.path("first")).unwrap();
    symlink("made.csv", folder.path("second")).unwrap();
    write(&folder, "first").expect(0);
    assert!(folder.path("first").is_symlink() && folder.path("second").is_symlink());
    assert!(fs::read_to_string(folder.path("made.csv")).unwrap().starts_with("flow,cost"));
}

#[test]
fn a_loop_of_links_is_an_error_and_stays() {
    let folder = Folder::with("log", "");
    symlink("loop", folder.path("loop")).unwrap();
    assert_eq!(write(&folder, "loop").expect(1).codes(), ["file::unwritable"]);
    assert!(folder.path("loop").is_symlink());
}

#[test]
fn every_name_of_a_file_gets_the_result_unless_it_is_the_input() {
    let folder = Folder::with("log", "").and("one", "old").and("m.min", "p min 1 0\n");
    fs::hard_link(folder.path("one"), folder.path("other")).unwrap();
    write(&folder, "one").expect(0);
    assert!(fs::read_to_string(folder.path("other")).unwrap().starts_with("flow,cost"));
    fs::hard_link(folder.path("m.min"), folder.path("alias")).unwrap();
    folder.npl(&["solve", "m.min", "-o", "alias"]).expect(2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_link_to_an_open_descriptor_adds_to_what_its_file_holds() {
    let folder = Folder::with("log", "earlier\n");
    symlink("/proc/self/fd/1", folder.path("out")).unwrap();
    write(&folder, "out").expect(0);
    assert!(folder.path("out").is_symlink());
    assert!(fs::read_to_string(folder.path("log")).unwrap().starts_with("earlier\nflow,cost"));
}
