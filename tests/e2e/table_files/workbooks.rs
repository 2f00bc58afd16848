//! xlsx, xls and ods.

use super::books::{ods, rows, xlsx};
use super::{KITCHEN_CURVE, curve, refused};
use crate::folder::Folder;

const PLAN: &str = "Plan\n\n|Task|After|Duration|Cost\n|1||2|0.30000000000000004\n|2|1|1.125|'2,5";

#[test]
fn stored_numbers_are_read_as_the_sheet_shows_them() {
    let book = xlsx(&[("Notes", rows("Read me")), ("Plan", rows(PLAN))]);
    assert_eq!(curve("plan.xlsx", &book, &[]).expect(0).points(), "(3.125, 2.8)");
    assert_eq!(
        curve("book", &book, &["--sheet", "plan", "--range", "B3:E4"]).expect(0).points(),
        "(2, 0.3)"
    );
    refused(curve("plan.xlsx", &book, &["--sheet", "Pan"]), 2, &["did you mean `Plan`?"]);
}

#[test]
fn errors_are_shown_by_sheet_and_cell() {
    let cases = [
        ("<c t=\"e\"><v>#REF!</v></c>", "`#REF!` is a spreadsheet's error value"),
        ("<c s=\"1\"><v>45296</v></c>", "`2024-01-05` is a date"),
        ("<c><f>D4*2</f></c>", "saved without its value"),
    ];
    for (cell, saying) in cases {
        let folder =
            Folder::with("plan.xlsx", xlsx(&[("Tasks", rows(&PLAN.replace("1.125", cell)))]));
        refused(folder.npl(&["check", "plan.xlsx"]), 1, &[saying, "sheet Tasks:5:", "D5: "]);
        let report = folder.npl(&["check", "plan.xlsx", "--format", "json"]).json();
        assert_eq!(report["diagnostics"][1]["labels"][0]["cell"], "D5");
    }
}

#[test]
fn two_sheets_that_could_be_meant_need_a_choice() {
    let book = xlsx(&[("Old", rows(PLAN)), ("New", rows(PLAN))]);
    refused(curve("plan.xlsx", book, &[]), 1, &["`Old` and `New`", "--sheet"]);
}

#[test]
fn sheets_named_after_tables_make_one_model() {
    let sheets = [
        ("Sinks", "City|Need\nB|3"),
        ("Sources", "Node|Cost\nA|1"),
        ("Branches", "From|To|Cost\nA|B|2"),
    ];
    let book = xlsx(&sheets.map(|(name, cells)| (name, rows(cells))));
    assert_eq!(curve("net.xlsx", book, &[]).expect(0).points(), "(0, 0) (3, 9)");
}

#[test]
fn old_excel_files_are_read() {
    assert_eq!(
        curve("plan.xls", include_bytes!("kitchen.xls"), &[]).expect(0).points(),
        KITCHEN_CURVE
    );
}

#[test]
fn open_document_cells_may_repeat_and_carry_comments() {
    let text = |text: &str| format!("<cell><text:p>{text}</text:p></cell>");
    let header = ["name", "duration", "cost"].map(text).concat();
    let name = text(
        "R<text:s/>&amp; <text:span>D</text:span><office:annotation><text:p>ask</text:p></office:annotation>",
    );
    let book = ods(&format!(
        "<row down=\"2\"><cell across=\"1024\"/></row><row>{header}</row>\
         <row>{name}<cell across=\"2\" office:value=\"2.5\"><text:p>3</text:p></cell><cell across=\"16000\"/></row>\
         <row down=\"1048000\"><cell across=\"1024\"/></row><row><cell across=\"900\"/>{}</row>",
        text("stray")
    ));
    let run =
        Folder::with("plan.ods", book).npl(&["solve", "plan.ods", "--format", "json"]).expect(0);
    assert_eq!(
        (run.place(), run.column("activities", "name")),
        ("(2.5, 2.5)".to_owned(), "R & D".to_owned())
    );
}

#[test]
fn a_damaged_workbook_is_an_error() {
    let (new, old) = (xlsx(&[("Plan", rows(PLAN))]), include_bytes!("kitchen.xls"));
    for bytes in [&new[..new.len() / 2], &old[..600]] {
        refused(curve("plan.xlsx", bytes, &[]), 1, &["file::workbook"]);
    }
}
