//! The examples that docs/diagnostics.md can only describe, because they are huge or are not text.

use std::fs::File;
use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::desk::Desk;

const CHECK: &str = "npl check FILE";
const ACTIVITIES: &str = "project\nactivities\nname|duration|after\n";

/// Saves the code's example, and gives the command for it.
pub(super) fn example(code: &str, desk: &Desk) -> Option<&'static str> {
    let (bytes, command) = match code.strip_prefix("npl::")? {
        "file::not_text" => (b"network\n\0\nbranches".to_vec(), CHECK),
        "file::encoding" => (b"name,duration\nCaf\xe9,1".to_vec(), CHECK),
        "file::workbook" => (archive()[..40].to_vec(), CHECK),
        "table::unread_sheet" => {
            (ods(&[("branches", "from,to\nA,B"), ("Supplies", "node\nA")]), CHECK)
        }
        "table::merged_cells" => (ods(&[("branches", "from,to,capacity\nA,B,5↓\nA,C")]), CHECK),
        "limit::workbook" => {
            let mut bytes = archive();
            let entry = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
            bytes[entry + 24..entry + 28].copy_from_slice(&2_000_000_000u32.to_le_bytes());
            (bytes, CHECK)
        }
        "limit::file_size" => {
            File::create(desk.path("FILE")).unwrap().set_len(4 << 30).unwrap();
            return Some(CHECK);
        }
        code => text(code).map(|(text, command)| (text.into_bytes(), command))?,
    };
    desk.save(command.split(' ').nth(2)?, bytes).unwrap();
    Some(command)
}

fn text(code: &str) -> Option<(String, &'static str)> {
    Some(match code {
        "limit::cells" => (format!("project\nactivities\n{}", "a|".repeat(20_000)), CHECK),
        "limit::cell_size" => {
            (format!("name,duration\n{},1", "a".repeat(2 << 20)), "npl check FILE.csv")
        }
        "limit::statements" => (format!("network\n{}", "let a=1\n".repeat(250_001)), CHECK),
        "limit::formula" => (format!("{ACTIVITIES}A|{}1{}", "(".repeat(65), ")".repeat(65)), CHECK),
        "limit::memory" => (
            format!("network\nlet a=2^4000\nbranches\nfrom|to|cost=a\n{}", "A|B\n".repeat(400_000)),
            CHECK,
        ),
        "limit::project_size" => (format!("{ACTIVITIES}A|1|{}", "B,".repeat(1 << 20)), CHECK),
        "limit::periods" => {
            let (periods, branches) = (rows(1001, |n| n.to_string()), "A|B\n".repeat(1000));
            (format!("network\nperiods\nhour\n{periods}\nbranches\nfrom|to\n{branches}"), CHECK)
        }
        "limit::diagnostics" => (
            ACTIVITIES.to_owned() + &rows(1001, |n| format!("A{n}|-1")),
            "npl check FILE --format json",
        ),
        "limit::trace" => (ladder(500), "npl trace FILE --method primal-dual --format csv"),
        "stopped::table" => (ladder(1100), "npl export FILE --to c --table"),
        _ => return None,
    })
}

fn rows(count: usize, row: impl Fn(usize) -> String) -> String {
    (1..=count).map(|n| row(n) + "\n").collect()
}

/// Parallel branches, each at its own price.
fn ladder(count: usize) -> String {
    format!(
        "p min 2 {count}\nn 1 {count}\nn 2 -{count}\n{}",
        rows(count, |n| format!("a 1 2 0 1 {n}"))
    )
}

/// A workbook of named sheets in CSV. A cell that ends in `↓` is merged with the one below.
fn ods(sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |text: &str| {
        let (text, rows) = text.strip_suffix('↓').map_or((text, 1), |text| (text, 2));
        format!("<table:table-cell table:number-rows-spanned='{rows}'>{text}</table:table-cell>")
    };
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("content.xml", SimpleFileOptions::default()).unwrap();
    for (name, lines) in sheets {
        write!(archive, "<table:table table:name='{name}'>").unwrap();
        for line in lines.lines() {
            let cells: String = line.split(',').map(cell).collect();
            write!(archive, "<table:table-row>{cells}</table:table-row>").unwrap();
        }
        write!(archive, "</table:table>").unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn archive() -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("xl/workbook.xml", SimpleFileOptions::default()).unwrap();
    archive.finish().unwrap().into_inner()
}
