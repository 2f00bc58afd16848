//! Durations from starts and finishes.

use super::durations::number;
use crate::base::{Diagnostic, DiagnosticCode, Exact, Report, month_of};
use crate::input::table::evidence::{figure, is_blank};
use crate::language::syntax::{Cell, Table};

/// Days since Monday, 28 February of the year 0 in the Gregorian calendar.
type Day = i64;

/// The start and the finish of each row that has them.
type Spans = Vec<Option<[Day; 2]>>;

fn day(year: i64, month: i64, day: i64) -> Option<Day> {
    let year = if year < 100 { year + 2000 } else { year };
    // The year is counted from March, so that the leap day comes last.
    let first = |month: i64| {
        let (year, month) = (year - i64::from(month < 3), (month + 9) % 12);
        365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + 2
    };
    let length = if month == 12 { 31 } else { first(month + 1) - first(month) };
    let is_real = (1..=12).contains(&month) && (1..=length).contains(&day);
    is_real.then(|| first(month) + day - 1)
}

/// A date, without any weekday before it or time of day after it.
fn parse(text: &str, is_day_first: bool) -> Option<Day> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != ':').flat_map(|word| {
        word.split_once('T')
            .filter(|(date, _)| figure(date).is_some())
            .map_or([word, ""], <[&str; 2]>::from)
    });
    let (mut numbers, mut month) = (Vec::new(), None);
    for word in words {
        numbers.extend(word.parse::<u16>().ok().map(i64::from));
        month = month.or(month_of(word));
    }
    match (&numbers[..], month) {
        (&[a, b], Some(month)) if a > 31 => day(a, month.into(), b),
        (&[a, b], Some(month)) => day(b, month.into(), a),
        (&[a, b, c], None) if a > 31 => day(a, b, c),
        (&[a, b, c], None) if is_day_first => day(c, b, a),
        (&[a, b, c], None) => day(c, a, b),
        _ => None,
    }
}

fn refusal(message: &str, cell: &Cell) -> Diagnostic {
    let error = DiagnosticCode::NumberDate.error(message).label(cell.span, "here");
    error.hint("write dates as 2031-03-28, or add a column of durations")
}

/// The cells of a row's start and finish, unless both are empty.
fn ends(table: &Table, columns: [usize; 2]) -> impl Iterator<Item = Option<[Cell; 2]>> {
    table.rows.iter().map(move |row| {
        let cells = columns.map(|at| row.filled(at).cloned().unwrap_or(Cell::new("", row.span)));
        (!cells.iter().all(|cell| is_blank(&cell.text))).then_some(cells)
    })
}

fn spans(table: &Table, columns: [usize; 2], is_day_first: bool) -> Result<Spans, Diagnostic> {
    let span = |cells: [Cell; 2]| {
        let date = |cell: &Cell| {
            parse(&cell.text, is_day_first)
                .ok_or_else(|| refusal("this cannot be read as a date", cell))
        };
        let (start, finish) = (date(&cells[0])?, date(&cells[1])?);
        if start <= finish {
            Ok([start, finish])
        } else {
            Err(refusal("this finish is before its start", &cells[1]))
        }
    };
    ends(table, columns).map(|cells| cells.map(span).transpose()).collect()
}

/// Turns the finishes into durations. Without links, the starts become releases.
pub(super) fn durations(
    table: &mut Table,
    columns: [usize; 2],
    has_order: bool,
    report: &mut Report,
) -> Result<(), Diagnostic> {
    let Some([first, _]) = ends(table, columns).flatten().next() else {
        return Ok(());
    };
    let (times, finding) = match figure(&first.text) {
        Some(_) => (
            of_numbers(table, columns)?,
            DiagnosticCode::TableDerived.note("each duration is the finish less the start"),
        ),
        None => of_dates(table, columns, &first)?,
    };
    let hint = if has_order {
        "the links decide when each activity starts"
    } else {
        "time counts from the first start"
    };
    report.push(finding.label(first.span, "a start").hint(hint));
    let origin = times.iter().flatten().map(|[start, _]| start).min().cloned().unwrap_or_default();
    for (row, [start, finish]) in
        table.rows.iter_mut().zip(times).filter_map(|(row, it)| Some((row, it?)))
    {
        for (column, value) in columns.into_iter().zip([&start - &origin, finish - start]) {
            row.set(
                column,
                Cell::of_number(&value, row.filled(column).map_or(row.span, |it| it.span)),
            );
        }
    }
    table.header[columns[1]].name.text = "duration".into();
    if !has_order && table.column("release").is_none() {
        table.header[columns[0]].name.text = "release".into();
    }
    Ok(())
}

type Times = Vec<Option<[Exact; 2]>>;

fn of_numbers(table: &Table, columns: [usize; 2]) -> Result<Times, Diagnostic> {
    let time = |cell: &Cell| {
        number(Some(cell), &table.origin)?
            .ok_or_else(|| refusal("a start or a finish is missing", cell))
    };
    ends(table, columns)
        .map(|cells| cells.map(|[start, finish]| Ok([time(&start)?, time(&finish)?])).transpose())
        .collect()
}

/// Both the first day and the last count, and weekends do not unless an activity starts or finishes on one.
fn of_dates(
    table: &Table,
    columns: [usize; 2],
    first: &Cell,
) -> Result<(Times, Diagnostic), Diagnostic> {
    let spans = match [true, false].map(|is_day_first| spans(table, columns, is_day_first)) {
        [Ok(one), Ok(other)] if one != other => {
            return Err(refusal("these dates may have the day first or the month first", first));
        }
        [one, other] => one.or(other)?,
    };
    let dates = || spans.iter().flatten();
    let has_weekends = dates().flatten().any(|day| day % 7 >= 5);
    let count =
        |day: Day| Exact::from(if has_weekends { day } else { day / 7 * 5 + (day % 7).min(5) });
    let unit = if has_weekends { "calendar days" } else { "working days, Monday to Friday," };
    let message =
        format!("each duration is the {unit} from the start to the finish, both included");
    let lasting = || dates().filter(|[start, finish]| start < finish);
    let finishes: std::collections::HashSet<Day> = lasting().map(|[_, finish]| *finish).collect();
    // Where one starts on the day that another finishes, the last day may not be meant to count.
    let is_doubtful = lasting().any(|[start, _]| finishes.contains(start));
    let note = DiagnosticCode::TableDerived.note(message);
    let times =
        spans.iter().map(|span| span.map(|[start, finish]| [count(start), count(finish + 1)]));
    Ok((times.collect(), if is_doubtful { note.into_warning() } else { note }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_have_their_weekdays_and_distances() {
        let monday = parse("2031-03-03T08:00:00", true).unwrap();
        assert_eq!(monday % 7, 0);
        for text in ["Mon 3/3/31", "3 March 2031 8:00 AM", "Mar 3, 2031", "03.03.2031"] {
            assert_eq!(parse(text, true), Some(monday), "{text}");
        }
        assert_eq!(
            parse("2032-03-01", true).zip(parse("2032-02-29", true)).map(|(a, b)| a - b),
            Some(1)
        );
        assert_eq!(
            parse("2031-12-31", true).zip(parse("2032-01-01", true)).map(|(a, b)| b - a),
            Some(1)
        );
        assert_eq!([parse("2031-02-29", true), parse("13/1/2031", false)], [None, None]);
    }
}
