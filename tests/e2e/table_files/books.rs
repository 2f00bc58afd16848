//! Writes small workbooks.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub(super) fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The rows of an xlsx sheet, from lines of cells between `|`. A cell is a number, text, `'` and text, or its own XML.
pub(super) fn rows(cells: &str) -> String {
    let cell = |text: &str| match text.trim() {
        "" => "<c/>".to_owned(),
        xml if xml.starts_with('<') => xml.to_owned(),
        number if number.parse::<f64>().is_ok() => format!("<c><v>{number}</v></c>"),
        text => format!("<c t=\"inlineStr\"><is><t>{}</t></is></c>", text.trim_start_matches('\'')),
    };
    cells
        .lines()
        .map(|line| format!("<row>{}</row>", line.split('|').map(cell).collect::<String>()))
        .collect()
}

/// [`rows`], with these areas merged.
pub(super) fn merged(cells: &str, areas: &[&str]) -> String {
    let areas: Vec<String> =
        areas.iter().map(|area| format!("<mergeCell ref=\"{area}\"/>")).collect();
    format!("{}<mergeCells>{}</mergeCells>", rows(cells), areas.concat())
}

/// An xlsx workbook of named sheets, each given by its [`rows`]. Style 1 is a date.
pub(super) fn xlsx(sheets: &[(&str, String)]) -> Vec<u8> {
    const KIND: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut parts, mut list, mut links) = (Vec::new(), String::new(), String::new());
    for (at, (name, rows)) in sheets.iter().enumerate() {
        let (rows, merges) = rows.split_at(rows.find("<mergeCells>").unwrap_or(rows.len()));
        parts.push((
            format!("xl/worksheets/s{at}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData>{merges}</worksheet>"),
        ));
        list += &format!("<sheet name=\"{name}\" sheetId=\"{at}\" r:id=\"s{at}\"/>");
        links += &format!(
            "<Relationship Id=\"s{at}\" Type=\"{KIND}/worksheet\" Target=\"worksheets/s{at}.xml\"/>"
        );
    }
    let root = format!(
        "<Relationship Id=\"w\" Type=\"{KIND}/officeDocument\" Target=\"xl/workbook.xml\"/>"
    );
    let frame = [
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml",
            format!("<workbook xmlns:r=\"{KIND}\"><sheets>{list}</sheets></workbook>"),
        ),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        (
            "xl/styles.xml",
            "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"14\"/></cellXfs></styleSheet>"
                .to_owned(),
        ),
    ];
    parts.extend(frame.map(|(name, content)| (name.to_owned(), content)));
    zipped(&parts)
}

/// An ods workbook of one sheet with these rows, in which `row` and `cell` are short for their tags.
pub(super) fn ods(rows: &str) -> Vec<u8> {
    let tags = [
        ("<row", "<table:table-row"),
        ("</row", "</table:table-row"),
        ("<cell", "<table:table-cell"),
        ("</cell", "</table:table-cell"),
        (" down=", " table:number-rows-repeated="),
        (" across=", " table:number-columns-repeated="),
    ];
    let rows = tags.iter().fold(rows.to_owned(), |rows, (short, long)| rows.replace(short, long));
    zipped(&[(
        "content.xml".to_owned(),
        format!(
            "<office:document-content><table:table table:name=\"Plan\">{rows}</table:table></office:document-content>"
        ),
    )])
}
