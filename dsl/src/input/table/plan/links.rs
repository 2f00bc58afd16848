//! Brings a plan's links into one `after` column, spelt as a model spells them.

use crate::base::{Diagnostic, DiagnosticCode, Report};
use crate::input::table::evidence::{Index, figure, is_blank};
use crate::input::table::roles::{Part, Parts};
use crate::input::time;
use crate::language::syntax::{Cell, Row, Table};

const TYPES: [&str; 4] = ["FS", "SS", "FF", "SF"];

/// [`TYPES`] as Microsoft Project writes them in other languages.
const TRANSLATED: [(&str, [&str; 4]); 8] = [
    ("Spanish", ["FC", "CC", "FF", "CF"]),
    ("Portuguese", ["TI", "II", "TT", "IT"]),
    ("French", ["FD", "DD", "FF", "DF"]),
    ("German", ["EA", "AA", "EE", "AE"]),
    ("Italian", ["FI", "II", "FF", "IF"]),
    ("Dutch", ["BE", "GB", "GE", "EB"]),
    ("Russian", ["ОН", "НН", "ОО", "НО"]),
    ("Russian", ["КН", "НН", "КК", "НК"]),
];

/// The type in a cell of its own: `SS`, `S-S` or `Start to start`.
pub(in crate::input::table) fn link_type(text: &str) -> Option<&'static str> {
    let upper = text.to_uppercase().replace("FINISH", "F").replace("START", "S").replace("TO", "");
    let letters: String = upper.matches(char::is_alphabetic).collect();
    TYPES.into_iter().find(|kind| *kind == letters)
}

/// The pieces of a cell between commas and semicolons. The comma in `1FS+1,5 days` divides nothing.
pub(super) fn pieces(cell: &str) -> Vec<&str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, mark) in cell.match_indices([',', ';']) {
        let is_digit = |c: char| c.is_ascii_digit();
        let next = cell[at + 1..].split([',', ';']).next().unwrap_or("");
        let unit = next.trim_start_matches(is_digit);
        let is_decimal = mark == ","
            && cell[start..at].ends_with(is_digit)
            && cell[start..at].trim_end_matches(is_digit).trim_end().ends_with(['+', '-'])
            && unit.len() < next.len()
            && time::is_unit(unit.trim());
        if !is_decimal {
            pieces.push(&cell[start..at]);
            start = at + 1;
        }
    }
    pieces.push(&cell[start..]);
    pieces
}

struct Speller<'r> {
    names: Index,
    /// Whether `0` says that there is no predecessor. Among row numbers it may as well be a row.
    zero_is_none: bool,
    report: &'r mut Report,
    translated: Vec<&'static str>,
}

impl Speller<'_> {
    /// A cell without the marks of other programs and languages: `['A', 'B']`, `A|B`, `3EA+2`, `ninguna`.
    fn respell(&mut self, cell: &Cell) -> String {
        let text = &*cell.text;
        if self.names.find(text).is_some() {
            return text.to_owned();
        } else if is_blank(text) || self.zero_is_none && matches!(text, "0" | "0.0") {
            return String::new();
        }
        let mut text = text.replace(['、', '，', '；'], ",");
        let inside = ["[]", "{}", "()"]
            .iter()
            .find_map(|ends| text.strip_prefix(&ends[..1])?.strip_suffix(&ends[1..]));
        if let Some(list) = inside {
            text = list.replace('\'', "");
        }
        for mark in ['|', '/', '-'] {
            let is_name = |name: &str| {
                self.names.find(name).is_some() && (mark != '-' || figure(name).is_none())
            };
            if text.contains(mark) && text.split(mark).all(is_name) {
                text = text.replace(mark, ", ");
            }
        }
        text.split_inclusive([',', ';']).map(|link| self.translate(link, cell)).collect()
    }

    /// Other languages' types follow only numbers, so that they are never names run together.
    fn translate(&mut self, link: &str, cell: &Cell) -> String {
        let rest = link.trim_start().trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let (name, rest) = (&link[..link.len() - rest.len()], rest.trim_start());
        let tail = rest.trim_start_matches(char::is_alphabetic);
        let word = rest[..rest.len() - tail.len()].to_uppercase();
        let found = TRANSLATED.iter().find_map(|(language, kinds)| {
            let at = kinds.iter().position(|kind| *kind == word && *kind != "FF")?;
            Some((language, kinds[at], TYPES[at]))
        });
        let is_link = |_: &_| {
            self.names.find(name).is_some() && self.names.find(&format!("{name}{word}")).is_none()
        };
        let Some((language, theirs, ours)) = found.filter(is_link) else {
            return link.to_owned();
        };
        if !self.translated.contains(&theirs) {
            self.translated.push(theirs);
            let note = DiagnosticCode::TableDerived
                .note(format!("the link type `{theirs}` is read as {language} for {ours}"));
            self.report.push(
                note.label(cell.span, "here")
                    .hint("the types are FS, SS, FF and SF, for finish and start"),
            );
        }
        format!("{name}{ours}{tail}")
    }
}

/// Respells each row's links, and adds to them what other columns hold: more predecessors, types and lags.
pub(super) fn gather(
    table: &mut Table,
    parts: &Parts,
    report: &mut Report,
) -> Result<(), Diagnostic> {
    let list = table.column("after").or(parts.first(Part::Successors));
    let Some((name, list)) = table.column("name").zip(list) else {
        return Ok(());
    };
    let names = Index::of(table.rows.iter().map(|row| row.text(name)));
    let zero_is_none = name < table.origin.headers.len();
    let mut speller = Speller { names, zero_is_none, report, translated: Vec::new() };
    for row in &mut table.rows {
        let columns = [list].into_iter().chain(parts.all(Part::MorePredecessors));
        let cells: Vec<&Cell> = columns.filter_map(|column| row.filled(column)).collect();
        let Some(span) = cells.first().map(|cell| cell.span) else {
            continue;
        };
        let texts: Vec<String> =
            cells.iter().map(|cell| speller.respell(cell)).filter(|it| !it.is_empty()).collect();
        let text = qualified(texts.join(", "), row, parts)?;
        row.set(list, Cell::new(text, span));
    }
    // They are used up, and must not be reported as ignored.
    for column in parts.all(Part::LinkType).chain(parts.all(Part::Lag)) {
        let unit = time::header_unit(&table.origin.headers[column]);
        let durations =
            table.column("duration").and_then(|it| time::header_unit(table.written_header(it)));
        if unit.zip(durations).is_some_and(|(unit, durations)| unit != durations) {
            let error =
                DiagnosticCode::ProjectLag.error("the lags and the durations are in two units");
            return Err(error
                .label(table.header[column].name.span, "here")
                .hint("give each lag its unit in its cell"));
        }
        table.origin.headers[column].clear();
    }
    Ok(())
}

/// Links with the type and the lag that their row gives: one for all, or one for each.
fn qualified(text: String, row: &Row, parts: &Parts) -> Result<String, Diagnostic> {
    let [kind, lag] = [Part::LinkType, Part::Lag]
        .map(|part| row.filled(parts.first(part)?).filter(|it| !is_blank(&it.text)));
    if text.is_empty() || kind.or(lag).is_none() {
        return Ok(text);
    }
    let links = pieces(&text);
    let each = |cell: Option<&Cell>| {
        let values: Vec<&str> =
            cell.map_or("", |it| &it.text).split([',', ';']).map(str::trim).collect();
        match (values.len(), cell) {
            (count, _) if count == links.len() => Ok(values.into_iter().map(str::to_owned).collect()),
            (2.., Some(cell)) => Err(DiagnosticCode::ProjectLag
                .error(format!("this has {} entries for {} links", values.len(), links.len()))
                .label(cell.span, "here")
                .hint("give one entry for all links or one for each, and write a decimal with a point")),
            _ => Ok(vec![values[0].to_owned(); links.len()]),
        }
    };
    let (kinds, lags): (Vec<String>, Vec<String>) = (each(kind)?, each(lag)?);
    let link = |((name, kind), lag): ((&&str, &String), &String)| match (
        link_type(kind).unwrap_or(kind),
        &**lag,
    ) {
        ("" | "FS", "" | "0") => name.trim().to_owned(),
        (kind, "" | "0") => format!("{} {kind}", name.trim()),
        (kind, lag) => {
            let sign = if lag.starts_with(['+', '-', '−']) { "" } else { "+" };
            format!("{} {}{sign}{lag}", name.trim(), if kind.is_empty() { "FS" } else { kind })
        }
    };
    Ok(links.iter().zip(&kinds).zip(&lags).map(link).collect::<Vec<_>>().join(", "))
}

/// The row that a link such as `27FF+1d` names, and its type and lag.
pub(super) fn split<'l>(link: &'l str, names: &Index) -> Option<(usize, &'l str)> {
    const LONGEST_TAIL: usize = 30;
    let is_tail = |tail: &str| {
        tail.starts_with(['+', '-']) || TYPES.iter().any(|kind| is_of_type(tail, kind))
    };
    let cuts = link.char_indices().rev().take(LONGEST_TAIL).map(|(at, _)| at);
    let mut cuts = [link.len()].into_iter().chain(cuts.filter(|&at| is_tail(&link[at..])));
    cuts.find_map(|at| Some((names.find(&link[..at])?, &link[at..])))
}

pub(super) fn is_of_type(tail: &str, kind: &str) -> bool {
    tail.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(kind))
}

/// Turns a column of successors into `after`.
pub(super) fn invert_successors(table: &mut Table, successors: Option<usize>, report: &mut Report) {
    let Some((name, successors)) = table.column("name").zip(successors) else {
        return;
    };
    let names = Index::of(table.rows.iter().map(|row| row.text(name)));
    let mut cells = vec![Cell::default(); table.rows.len()];
    for (row, cell) in table.rows.iter().filter_map(|row| Some((row, row.filled(successors)?))) {
        for link in pieces(&cell.text).into_iter().map(str::trim).filter(|link| !link.is_empty()) {
            let plain = || {
                Some(
                    names
                        .rows(link)
                        .filter(|_| !link.contains(['+', '-']))?
                        .into_iter()
                        .map(|it| (it, ""))
                        .collect(),
                )
            };
            let Some(links) = split(link, &names).map(|link| vec![link]).or_else(plain) else {
                let error = DiagnosticCode::ProjectUnknownActivity
                    .error(format!("there is no activity `{link}`"));
                report.push(
                    error
                        .label(cell.span, "named as a successor")
                        .hint("add a row for it, or remove it here"),
                );
                continue;
            };
            for (follower, tail) in links {
                let after = &mut cells[follower];
                let gap = if after.text.is_empty() { "" } else { ", " };
                after.text.extend([gap, row.text(name), " ", tail]);
                after.span = cell.span;
            }
        }
    }
    table.header[successors].name.text = "after".into();
    table.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.set(successors, cell));
}
