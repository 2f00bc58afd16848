//! Brings the times of a project, such as `2 wks` and `27FF+4h`, to one unit.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Options, evaluate};
use crate::diagnostic::{Diagnostic, Report};
use crate::exact::Exact;
use crate::names::{fold, without_unit};
use crate::source::Span;
use crate::spelling::{Spelt, is_nothing};
use crate::syntax::{Cell, Document, Statement, Table};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unit {
    Minute,
    Hour,
    Day,
    Week,
    Month,
}

/// The plural, which messages use, comes first.
const UNITS: [(Unit, &[&str]); 5] = [
    (Unit::Minute, &["minutes", "minute", "mins", "min"]),
    (Unit::Hour, &["hours", "hour", "hrs", "hr", "h"]),
    (Unit::Day, &["days", "day", "dys", "dy", "d"]),
    (Unit::Week, &["weeks", "week", "wks", "wk", "w"]),
    (
        Unit::Month,
        &["months", "month", "mons", "mon", "mos", "mo"],
    ),
];

/// The `let`s that define the working calendar, with Microsoft Project's defaults and the units that need each.
const CALENDAR: [(&str, i32, &[Unit]); 3] = [
    ("hours_per_day", 8, &[Unit::Minute, Unit::Hour]),
    ("days_per_week", 5, &[Unit::Week]),
    ("days_per_month", 20, &[Unit::Month]),
];

const COLUMNS: [&str; 5] = [
    "duration",
    "crash duration",
    "max reduction",
    "release",
    "deadline",
];

impl Unit {
    fn of(word: &str) -> Option<Self> {
        UNITS
            .iter()
            .find(|(_, words)| words.iter().any(|known| known.eq_ignore_ascii_case(word)))
            .map(|&(unit, _)| unit)
    }

    fn plural(self) -> &'static str {
        UNITS[self as usize].1[0]
    }

    /// The unit in a file's header: `Duration (weeks)`, `CRASH_DAYS`.
    fn of_header(header: &str) -> Option<Self> {
        // Outside brackets, `min` is a minimum and `D` is anything.
        let name = without_unit(header);
        let words = |text| str::split(text, |c: char| !c.is_alphabetic());
        words(&header[name.len()..])
            .chain(words(name).filter(|word| word.len() > 3))
            .find_map(Self::of)
    }
}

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
fn lags(cell: &Cell, place: [usize; 3]) -> impl Iterator<Item = Time> {
    let text = &*cell.text;
    text.match_indices(['+', '-', '−', '–'])
        .filter_map(move |(at, sign)| {
            let (before, start) = (text[..at].trim_end(), at + sign.len());
            let kind = before.get(before.len().saturating_sub(2)..).unwrap_or("");
            let is_link = sign == "+"
                || ["FS", "SS", "FF", "SF"]
                    .iter()
                    .any(|known| known.eq_ignore_ascii_case(kind));
            let word = text[start..]
                .trim_start()
                .trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')
                .trim_start();
            let rest = word
                .trim_start_matches(char::is_alphabetic)
                .trim_start_matches('?');
            let end = text.len() - rest.len();
            let ends_link = rest
                .trim_start()
                .chars()
                .next()
                .is_none_or(|next| matches!(next, ',' | ';'));
            let (amount, unit) = split(&text[start..end]).filter(|_| is_link && ends_link)?;
            let (amount, unit) = (
                Some(Spelt {
                    by_comma: None,
                    ..amount
                }),
                Some(unit),
            );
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
}

fn times(index: usize, table: &Table) -> impl Iterator<Item = Time> {
    let cells = move |column: usize| {
        let rows = table.rows.iter().enumerate();
        rows.filter_map(move |(at, row)| Some((row.filled(column)?, [index, at, column])))
    };
    let amounts = COLUMNS
        .into_iter()
        .filter_map(|name| table.column(name))
        .flat_map(move |column| {
            let header = table
                .origin
                .headers
                .get(column)
                .and_then(|header| Unit::of_header(header));
            let filled =
                cells(column).filter(|(cell, _)| !is_nothing(&cell.text) && &*cell.text != "0");
            filled.map(move |(cell, place)| whole_cell(cell, Some(place), header))
        });
    amounts.chain(
        table
            .column("after")
            .into_iter()
            .flat_map(cells)
            .flat_map(|(cell, place)| lags(cell, place)),
    )
}

fn due(document: &mut Document) -> Option<&mut Cell> {
    document
        .statements
        .iter_mut()
        .find_map(|(_, statement)| match statement {
            Statement::Due { date, .. } => Some(date),
            _ => None,
        })
}

/// Rewrites each time as a plain number. `None` if the report has an error that leaves some as they are.
pub(super) fn unify(document: &mut Document, options: &Options, report: &mut Report) -> Option<()> {
    let date = due(document)
        .map(|date| whole_cell(date, None, None))
        .filter(|date| date.is_suffixed);
    let (mut found, mut bare) = (Vec::from_iter(date), None);
    for time in document
        .tables
        .iter()
        .enumerate()
        .flat_map(|(index, table)| times(index, table))
    {
        match time.unit {
            Some(_) => found.push(time),
            None => bare = bare.or(Some(time.span)),
        }
    }
    let units: BTreeSet<Unit> = found.iter().filter_map(|time| time.unit).collect();
    let Some(&finest) = units.first() else {
        return Some(());
    };
    let has_durations = found
        .iter()
        .any(|time| !time.is_lag && time.place.is_some());
    let base = if has_durations && (units.len() == 1 || units.last() < Some(&Unit::Day)) {
        *units.last()?
    } else {
        Unit::Day
    };
    let other = found
        .iter()
        .find(|time| time.is_suffixed && time.unit != Some(Unit::Day));
    if let (Some(bare), Some(other)) = (
        bare,
        other.filter(|_| has_durations && !units.contains(&Unit::Day)),
    ) {
        let error = Diagnostic::error(
            "npl::time::no_unit",
            "some times have a unit and some have none",
        );
        report.push(
            error
                .label(bare, format!("days, or {}?", finest.plural()))
                .label(other.span, "a unit here")
                .hint("give every time its unit, or none"),
        );
        return None;
    }
    let first_converted = found
        .iter()
        .find(|time| time.unit != Some(base))
        .map(|time| time.span);
    let mut calendar = Calendar::default();
    if let Some(span) = first_converted {
        calendar
            .settle(&units, span, document, options)
            .map_err(|error| report.push(error))
            .ok()?;
        let message = format!("times and rates are in {}{}", base.plural(), calendar.terms);
        let hint = "a `let` or `--set` changes `days_per_week`, `hours_per_day` or `days_per_month`; a number without a unit is not converted";
        report.push(
            Diagnostic::note("npl::time::units", message)
                .label(span, "converted")
                .hint(hint),
        );
    }
    let mut is_sound = true;
    // From the back, so that the ranges of the lags before stay true.
    for time in found
        .into_iter()
        .rev()
        .filter(|time| time.is_suffixed || time.unit != Some(base))
    {
        let factor = calendar
            .days(time.unit?)
            .checked_div(&calendar.days(base))?;
        is_sound &= rewrite(&time, &factor, document)
            .map_err(|error| report.push(error))
            .is_ok();
    }
    is_sound.then_some(())
}

fn rewrite(time: &Time, factor: &Exact, document: &mut Document) -> Result<(), Diagnostic> {
    let semicolons = time
        .place
        .is_some_and(|[table, ..]| document.tables[table].origin.semicolons);
    let cell = match time.place {
        Some([table, row, column]) => document.tables[table].rows[row].cells.get_mut(column),
        None => due(document),
    };
    let Some(cell) = cell else { return Ok(()) };
    let is_ordinary = !semicolons && !cell.text[time.range.clone()].contains(',');
    let amount = time.amount.as_ref().and_then(|amount| {
        amount
            .certain()
            .or(amount.by_point.as_ref().filter(|_| is_ordinary))
    });
    let amount = amount.ok_or_else(|| {
        let error = Diagnostic::error(
            "npl::number::ambiguous",
            "this time cannot be converted as it is written",
        );
        error
            .label(time.span, "here")
            .hint("write a plain number, without a thousands separator")
    })?;
    let value = (amount * factor).to_formula();
    let sign = if time.is_lag || value.bytes().all(|byte| byte.is_ascii_digit()) {
        ""
    } else {
        "="
    };
    cell.text = [
        &cell.text[..time.range.start],
        sign,
        &value,
        &cell.text[time.range.end..],
    ]
    .concat()
    .into();
    Ok(())
}

/// The values of [`CALENDAR`], and those in use as part of a sentence.
#[derive(Default)]
struct Calendar {
    values: [Option<Exact>; 3],
    terms: String,
}

impl Calendar {
    /// Takes each value from `--set`, a `let` or its default, and declares it so that `--set` finds it.
    fn settle(
        &mut self,
        units: &BTreeSet<Unit>,
        span: Span,
        document: &mut Document,
        options: &Options,
    ) -> Result<(), Diagnostic> {
        for (value, (name, default, needing)) in self.values.iter_mut().zip(CALENDAR) {
            let declared = document
                .statements
                .iter()
                .find_map(|(_, statement)| match statement {
                    Statement::Let { name: own, formula } if fold(&own.text) == name => {
                        Some(formula.clone())
                    }
                    _ => None,
                });
            let formula = declared
                .clone()
                .unwrap_or(Cell::new(default.to_string(), span));
            let set = options.set.iter().rfind(|(set, _)| fold(set) == name);
            if needing.iter().any(|unit| units.contains(unit)) {
                let is_fixed = options
                    .vary
                    .as_deref()
                    .is_none_or(|varied| fold(varied) != name);
                let number = evaluate(set.map_or(&*formula.text, |(_, text)| text))
                    .ok()
                    .filter(|number| is_fixed && number.is_positive());
                let number = number.ok_or_else(|| {
                    let error = Diagnostic::error(
                        "npl::time::calendar",
                        format!("`{name}` must be a fixed number above zero"),
                    );
                    error.label(formula.span, "needed here").hint(format!(
                        "write it like `let {name} = {default}`, and do not vary it"
                    ))
                })?;
                self.terms += &format!(
                    "{} {} {}",
                    if self.terms.is_empty() {
                        ", at"
                    } else {
                        " and"
                    },
                    number.abridged(6),
                    name.replace('_', " ")
                );
                *value = Some(number);
            }
            if declared.is_none() && set.is_some() {
                document.statements.push((
                    span,
                    Statement::Let {
                        name: Cell::new(name, span),
                        formula,
                    },
                ));
            }
        }
        Ok(())
    }

    fn days(&self, unit: Unit) -> Exact {
        let [hours, week, month] = self.values.clone().map(|value| value.unwrap_or(Exact::ONE));
        let part = |count: Exact| Exact::ONE.checked_div(&count).unwrap_or_default();
        match unit {
            Unit::Minute => part(hours * Exact::from(60)),
            Unit::Hour => part(hours),
            Unit::Day => Exact::ONE,
            Unit::Week => week,
            Unit::Month => month,
        }
    }
}
