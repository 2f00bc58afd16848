//! Dialects of MPS and DIMACS, and gzip.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{described, optimum};
use crate::folder::Folder;
use crate::harness::{npl_with, on};

/// The least `-X` with `X <= 10`.
const MPS: &str = "NAME T\nROWS\n N OBJ\n L R\nCOLUMNS\n X OBJ -1 R 1\nRHS\n RHS R 10\nENDATA\n";

#[test]
fn each_dialect_of_mps_has_its_optimum() {
    for (old, new, wanted, warning) in [
        ("NAME", "*SENSE:Maximize\nNAME", "0", None),
        ("NAME", "*SENSE:Minimize\nNAME", "-10", None),
        ("NAME", "OBJSENSE\n MAX\nNAME", "0", None),
        ("NAME T", "*SENSE:Maximize\nNAME T\nOBJSENSE MIN", "-10", None),
        ("RHS\n", " Y R 1 $ a note\nRHS\n", "-10", None),
        ("RHS\n", " $Y R -1\nRHS\n", "-13", None),
        ("RHS\n", "RHS RHS\n", "-10", None),
        ("ENDATA", "BOUNDS\n MI X 0\n UP X -2\nENDATA", "2", None),
        ("ENDATA\n", "ENDATA\nsome notes\n", "-10", Some("mps::after_end")),
        ("ENDATA", "BOUNDS\n UP B X 4\n UP B X 6\nENDATA", "-6", Some("mps::repeated")),
        ("ENDATA", "BOUNDS\n UP A X 4\n UP B X 6\nENDATA", "-4", Some("mps::second_set")),
        ("R 10", "R 1e20", "-100000000000000000000", Some("mps::huge_limit")),
    ] {
        let mut text = MPS.replacen(old, new, 1);
        if new.contains("$Y") {
            text = text.replace("ENDATA", "BOUNDS\n UP B $Y 3\nENDATA");
        }
        let warnings = warning.map(str::to_owned).into_iter().collect();
        assert_eq!(optimum(&text), (wanted.to_owned(), warnings), "{text}");
    }
}

#[test]
fn a_quadratic_objective_after_the_end_is_not_ignored() {
    let text = format!("{MPS}NAME T\nQUADOBJ\n X X 2\nENDATA\n");
    assert_eq!(on(&text, "check -").expect(1).codes(), ["mps::not_linear"]);
}

#[test]
fn a_negative_capacity_is_unlimited_unless_its_min_is_lower() {
    let warned = vec!["dimacs::unlimited".to_owned()];
    assert_eq!(optimum("p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 -1 3\n"), ("15".to_owned(), warned));
    assert_eq!(optimum("p min 2 1\nn 2 5\nn 1 -5\na 1 2 -9 -1 3\n"), ("-15".to_owned(), vec![]));
    let greatest = on("p max 3 2\nn 1 s\nn 3 t\na 1 2 -1\na 2 3 7\n", "solve - --format json");
    assert_eq!(greatest.expect(0).place(), "(7, 0)");
    assert_eq!(on("p min 2 1\na 1 2 5 3 1\n", "check -").codes(), ["network::min_above_capacity"]);
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn gzip_is_read_whole_or_refused() {
    let (first, rest) = MPS.as_bytes().split_at(20);
    let packed = [gzip(first), gzip(rest)].concat();
    let folder =
        Folder::with("a.mps.gz", &packed).and("b.csv.gz", gzip(b"name,duration,cost\nA,3,7\n"));
    for (name, wanted) in [("a.mps.gz", "-10"), ("b.csv.gz", "7")] {
        assert_eq!(described(&folder.npl(&["solve", name, "--format", "json"])).0, wanted);
    }
    let cut = npl_with(&["check", "-"], &packed[..packed.len() - 5]).expect(1);
    assert_eq!(cut.codes(), ["file::unreadable"]);
    let endless = gzip(&vec![b' '; 1 << 20]).repeat(257);
    assert_eq!(npl_with(&["check", "-"], endless).expect(1).codes(), ["limit::file_size"]);
}
