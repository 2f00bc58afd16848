//! Brings the times of a project, such as `2 wks` and `27FF+4h`, to one unit.

mod calendar;

use std::collections::BTreeSet;
use std::ops::Range;

use self::calendar::{Calendar, Unit};
use super::Options;
use crate::base::{
    Control, Diagnostic, DiagnosticCode, Exact, Names, Report, Span, Spelt, is_nothing, text,
};
use crate::language::lexicon::Terms;
use crate::language::syntax::{Cell, Document, Statement, Table};

const COLUMNS: [&str; 5] = ["duration", "crash duration", "max reduction", "release", "deadline"];

/// A time in a cell.
struct Time {
    /// The cell's table, row and column; `None` for the date of `due`.
    place: Option<[usize; 3]>,
    /// The bytes of the cell that it takes.
    range: Range<usize>,
    span: Span,
    amount: Option<Spelt>,
    unit: Option<Unit>,
    /// Whether the unit stands in the cell, and not in its header.
    is_suffixed: bool,
    is_lag: bool,
}

/// Whether a word is a unit of time.
pub(super) fn is_unit(word: &str) -> bool {
    Unit::of(word.trim_end_matches(['?', '.'])).is_some()
}

/// The unit that a file's header gives its column.
pub(super) fn header_unit(header: &str) -> Option<Unit> {
    Unit::of_header(header)
}

/// A number and its unit. Microsoft Project marks an estimate with `?`.
fn split(text: &str) -> Option<(Spelt, Unit)> {
    let text = text.trim_end_matches(['?', '.']);
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = Unit::of(&text[number.len()..])?;
    Some((Spelt::of(number)?, unit))
}

fn whole_cell(cell: &Cell, place: Option<[usize; 3]>, header: Option<Unit>) -> Time {
    let (amount, unit) = split(&cell.text).unzip();
    let amount = amount.or_else(|| header.and_then(|_| Spelt::of(&cell.text)));
    Time {
        place,
        range: 0..cell.text.len(),
        span: cell.span,
        amount,
        unit: unit.or(header),
        is_suffixed: unit.is_some(),
        is_lag: false,
    }
}

/// The lags with units in an `after` cell. In `A-1d`, without a link type, the `-` may belong to a name.
/// The comma in `+1,5d` is a decimal mark, unless `5d` is among `names`.
fn lags(cell: &Cell, place: [usize; 3], names: &Names) -> Vec<Time> {
    let text = &*cell.text;
    text.match_indices(['+', '-', '−', '–'])
        .filter_map(move |(at, sign)| {
            let (before, start) = (text[..at].trim_end(), at + sign.len());
            let kind = before.get(before.len().saturating_sub(2)..).unwrap_or("");
            let is_link = sign == "+"
                || ["FS", "SS", "FF", "SF"].iter().any(|known| known.eq_ignore_ascii_case(kind));
            let is_digit = |c: char| c.is_ascii_digit();
            let tail = text[start..].trim_start().trim_start_matches(|c| is_digit(c) || c == '.');
            let fraction = tail.strip_prefix(',').filter(|next| {
                next.starts_with(is_digit)
                    && next.split([',', ';']).next().is_some_and(|next| names.find(next).is_none())
            });
            let word = fraction.map_or(tail, |next| next.trim_start_matches(is_digit)).trim_start();
            let rest = word.trim_start_matches(char::is_alphabetic).trim_start_matches('?');
            let end = text.len() - rest.len();
            let ends_link =
                rest.trim_start().chars().next().is_none_or(|next| matches!(next, ',' | ';'));
            let (amount, unit) = split(&text[start..end]).filter(|_| is_link && ends_link)?;
            let by_comma = amount.by_comma.filter(|_| fraction.is_some());
            let (amount, unit) = (Some(Spelt { by_comma, ..amount }), Some(unit));
            Some(Time {
                place: Some(place),
                range: start..end,
                span: cell.span.part(at..end),
                amount,
                unit,
                is_suffixed: true,
                is_lag: true,
            })
        })
        .collect()
}

fn times(index: usize, table: &Table) -> impl Iterator<Item = Time> {
    let cells = move |column: usize| {
        let rows = table.rows.iter().enumerate();
        rows.filter_map(move |(at, row)| Some((row.filled(column)?, [index, at, column])))
    };
    let amounts =
        COLUMNS.into_iter().filter_map(|name| table.column(name)).flat_map(move |column| {
            let header =
                table.origin.headers.get(column).and_then(|header| Unit::of_header(header));
            let filled =
                cells(column).filter(|(cell, _)| !is_nothing(&cell.text) && &*cell.text != "0");
            filled.map(move |(cell, place)| whole_cell(cell, Some(place), header))
        });
    let mut names = Names::default();
    for (cell, _) in table.column("name").into_iter().flat_map(cells) {
        if split(&cell.text).is_some() {
            names.enter(&cell.text);
        }
    }
    amounts.chain(
        table
            .column("after")
            .into_iter()
            .flat_map(cells)
            .flat_map(move |(cell, place)| lags(cell, place, &names)),
    )
}

fn due(document: &mut Document) -> Option<&mut Cell> {
    document.statements.iter_mut().find_map(|(_, statement)| match statement {
        Statement::Due { date, .. } => Some(date),
        _ => None,
    })
}

/// Rewrites each time as a plain number. `None` if the report has an error that leaves some as they are.
pub(super) fn unify(document: &mut Document, options: &Options, report: &mut Report) -> Option<()> {
    let date =
        due(document).map(|date| whole_cell(date, None, None)).filter(|date| date.is_suffixed);
    let (mut found, mut bare) = (Vec::from_iter(date), None);
    for time in document.tables.iter().enumerate().flat_map(|(index, table)| times(index, table)) {
        match time.unit {
            Some(_) => found.push(time),
            None => bare = bare.or(Some(time.span)),
        }
    }
    let base = base_unit(&found, bare, document).map_err(|error| report.push(error)).ok()?;
    let units: BTreeSet<Unit> = found.iter().filter_map(|time| time.unit).chain([base]).collect();
    let first_converted = found.iter().find(|time| time.unit != Some(base)).map(|time| time.span);
    let mut calendar = Calendar::default();
    if let Some(span) = first_converted {
        calendar
            .settle(&units, span, document, options)
            .map_err(|error| report.push(error))
            .ok()?;
        let message = format!("times and rates are in {}{}", base.plural(), calendar.terms);
        let hint = text![
            "a `let` or ",
            Control::Set,
            " changes `days_per_week`, `hours_per_day` or `days_per_month`; a number without a unit is not converted"
        ];
        let note = DiagnosticCode::TimeUnits.note(message);
        let is_m = |time: &&Time| {
            let text =
                |[table, row, column]: [usize; 3]| document.tables[table].rows[row].text(column);
            let number = time.place.and_then(|place| text(place).strip_suffix(['m', 'M']));
            !time.is_lag && number.is_some_and(|it| !it.ends_with(char::is_alphabetic))
        };
        report.push(match found.iter().find(is_m) {
            Some(time) => {
                note.label(time.span, "`m` is minutes; months are `mo`").hint(hint).into_warning()
            }
            None => note.label(span, "converted").hint(hint),
        });
    }
    let mut is_sound = true;
    // From the back, so that the ranges of the lags before stay true.
    for time in found.into_iter().rev().filter(|time| time.is_suffixed || time.unit != Some(base)) {
        let factor = calendar.days(time.unit?).checked_div(&calendar.days(base))?;
        is_sound &= rewrite(&time, &factor, document).map_err(|error| report.push(error)).is_ok();
    }
    is_sound.then_some(())
}

/// The unit of the durations if they have just one, and otherwise days. `bare` is a time without a unit.
fn base_unit(found: &[Time], bare: Option<Span>, document: &Document) -> Result<Unit, Diagnostic> {
    let durations = || found.iter().filter(|time| !time.is_lag && time.place.is_some());
    let units: BTreeSet<Unit> = durations().filter_map(|time| time.unit).collect();
    let base = match units.last() {
        None => return Ok(Unit::Day),
        Some(&coarsest) if units.len() == 1 || coarsest < Unit::Day => coarsest,
        Some(_) => Unit::Day,
    };
    let casts_doubt = |time: &&Time| {
        if time.is_suffixed { !units.contains(&Unit::Day) } else { time.unit != Some(base) }
    };
    if let Some((bare, other)) = bare.zip(durations().find(casts_doubt)) {
        let error = DiagnosticCode::TimeNoUnit.error("some times have a unit and some have none");
        let question = format!("days, or {}?", other.unit.unwrap_or(base).plural());
        return Err(error
            .label(bare, question)
            .label(other.span, "this has a unit")
            .hint("give every time its unit, or none"));
    }
    for table in &document.tables {
        let Some(rate) = table.column("crash rate") else {
            continue;
        };
        let terms = Terms::of_all(table.written_header(rate));
        if let Some(unit) = terms.denominator().find_map(Unit::among).filter(|&unit| unit != base) {
            let message = format!(
                "this rate is for {}, and the durations are in {}",
                unit.plural(),
                base.plural()
            );
            let hint = format!(
                "convert it: bind `crash rate` to a formula over `[{}]`",
                table.written_header(rate)
            );
            return Err(DiagnosticCode::TimeRateUnit
                .error(message)
                .label(table.header[rate].name.span, "here")
                .hint(hint));
        }
    }
    Ok(base)
}

fn rewrite(time: &Time, factor: &Exact, document: &mut Document) -> Result<(), Diagnostic> {
    let semicolons = time.place.is_some_and(|[table, ..]| document.tables[table].origin.semicolons);
    let cell = match time.place {
        Some([table, row, column]) => document.tables[table].rows[row].cells.get_mut(column),
        None => due(document),
    };
    let Some(cell) = cell else { return Ok(()) };
    let is_ordinary = !semicolons && !cell.text[time.range.clone()].contains(',');
    let amount = time
        .amount
        .as_ref()
        .and_then(|amount| amount.certain().or(amount.by_point.as_ref().filter(|_| is_ordinary)));
    let amount = amount.ok_or_else(|| {
        let error =
            DiagnosticCode::NumberAmbiguous.error("this time cannot be converted as it is written");
        error.label(time.span, "here").hint("write a plain number, without a thousands separator")
    })?;
    let value = (amount * factor).to_formula();
    let sign =
        if time.is_lag || value.bytes().all(|byte| byte.is_ascii_digit()) { "" } else { "=" };
    let rest = &cell.text[time.range.end..];
    // Without its unit, `+1d,5` would look like a decimal.
    let gap = if rest.starts_with(',') { " " } else { "" };
    cell.text = [&cell.text[..time.range.start], sign, &value, gap, rest].concat().into();
    Ok(())
}
