//! `npl fmt`.

use std::fs;

use insta::assert_snapshot;

use crate::folder::Folder;
use crate::harness::{curve_of, on};

const UNTIDY: &str = "  # Top comment
  network \"Untidy\"
   let rate=0.5   # stays
sources
node;supply
\"Pump; east\";12,5 # after a row
      # between rows
水厂;3

sinks
| node | demand |
|:--|--|
| \"A|B\" | 9 |
branches
from to capacity km cost = km * rate
\"Pump; east\" \"A|B\" - 4
水厂 \"A|B\" 100 2 7


";

fn aligned(model: &str) -> String {
    on(model, "fmt -").expect(0).out
}

#[test]
fn tables_are_aligned_and_comments_kept() {
    assert_snapshot!(aligned(UNTIDY));
}

#[test]
fn meaning_is_kept_and_a_second_run_changes_nothing() {
    let models = [
        UNTIDY,
        "transport\ncosts\n\tX\tsupply\nA\t1\t5\ndemand\t4",
        "project\nactivities\nname,after,duration\noverhead,,2\n\"C# team\",overhead,\"min(3, 4)\"\nlet,\"overhead, C# team\",1\noverhead 5",
        "project\nactivities\nname;duration;cost\nA;1;1.500\nB;1;2,5",
        "project\nactivities\nafter|name|duration\n   |A|1\nA|B|2",
    ];
    for model in models {
        let once = aligned(model);
        assert_eq!(curve_of(&once), curve_of(model), "{once}");
        assert_eq!(aligned(&once), once);
    }
}

#[test]
fn bindings_are_aligned_without_opening_the_file() {
    let model =
        "project\nactivities from \"none.csv\"\nname=Task\n    crash rate =[Per week]*2 # k$\n";
    assert_eq!(
        aligned(model),
        "project\nactivities from \"none.csv\"\n  name       = Task\n  crash rate = [Per week]*2   # k$\n"
    );
}

#[test]
fn check_reports_and_changes_nothing() {
    let folder = Folder::with("a.npl", UNTIDY).and("b.npl", aligned(UNTIDY));
    let run = folder.npl(&["fmt", "--check", "a.npl", "b.npl"]).expect(1);
    assert!(run.out.ends_with("a.npl is not aligned\n") && run.out.lines().count() == 1);
    assert_eq!(fs::read_to_string(folder.path("a.npl")).unwrap(), UNTIDY);
    folder.npl(&["fmt", "a.npl"]).expect(0);
    folder.npl(&["fmt", "--check", "a.npl", "b.npl"]).expect(0);
}

#[test]
fn a_file_is_replaced_whole_and_saved_as_it_was() {
    let old = b"project\r\nactivities\r\nname,duration\r\nCaf\xe9,2\r\n";
    let folder = Folder::with("a.npl", old);
    fs::hard_link(folder.path("a.npl"), folder.path("link")).unwrap();
    folder.npl(&["fmt", "a.npl"]).expect(0);
    assert_eq!(
        fs::read(folder.path("a.npl")).unwrap(),
        b"project\r\nactivities\r\n  name | duration\r\n  Caf\xe9 |        2\r\n"
    );
    assert_eq!(fs::read(folder.path("link")).unwrap(), fs::read(folder.path("a.npl")).unwrap());
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn what_cannot_be_read_is_left_alone() {
    for (name, text) in
        [("a.npl", "network\nbranches\nfrom|to\nA|B|C\n"), ("a.csv", "name,duration\nA,1\n")]
    {
        let folder = Folder::with(name, text);
        folder.npl(&["fmt", name]).expect(1);
        assert_eq!(fs::read_to_string(folder.path(name)).unwrap(), text);
    }
}

#[test]
fn a_file_whose_code_page_would_be_guessed_otherwise_is_left_alone() {
    let old = b"network\"\"\nsources\n\xdf\xdc\xdf\xce";
    let folder = Folder::with("a.npl", old);
    assert!(folder.npl(&["fmt", "a.npl"]).expect(1).err.contains("save it as UTF-8 first"));
    assert_eq!(fs::read(folder.path("a.npl")).unwrap(), old);
}
