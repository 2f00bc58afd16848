//! Reads and checks the tables and statements of a `project`.

use super::after::Predecessors;
use super::{Activity, Due, Link, Moment, Project, Stated, costs, order};
use crate::base::limits::{LINKS, too_large_project};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Names, Span};
use crate::language::sheet::{Reported, RowId, Sheet};
use crate::language::syntax::{Cell, Statement};

/// The activities that have names.
#[derive(Default)]
pub(super) struct Roll {
    pub(super) names: Names,
    /// The row of each name, and its cell.
    pub(super) rows: Vec<(u32, Span)>,
}

impl Roll {
    /// The error for a name that no activity has.
    pub(super) fn unknown(&self, sheet: &Sheet<'_>, name: &str, span: Span) -> Diagnostic {
        let suggestion = (!sheet.report.is_crowded()).then(|| self.names.closest(name));
        DiagnosticCode::ProjectUnknownActivity
            .error(format!("there is no activity `{name}`"))
            .label(span, "not in the `name` column")
            .suggest(suggestion.flatten(), "add a row for it, or remove it here")
            .for_word(name)
    }
}

/// The project, unless an error was reported.
pub(crate) fn read(sheet: &mut Sheet<'_>) -> Option<Project> {
    let mut project = Project::default();
    let roll = name_activities(sheet, &mut project);
    let mut predecessors = Predecessors::new(&roll);
    let mut events = Names::default();
    costs::check_columns(sheet);
    for row in sheet.rows("activities") {
        // A faulty cell is in the report, and the others are still checked.
        let _ = arrow(sheet, row, &mut events, &mut project);
        predecessors.read(sheet, row, &mut project.links);
        // Names that run together are counted only here.
        if project.links.len() > LINKS {
            sheet.refuse(too_large_project(sheet.row_span(row)));
            return None;
        }
        let activity = &mut project.activities[row.index];
        let _ = costs::read_row(sheet, row, activity);
        let _ = window(sheet, row, activity);
    }
    project.events = events.into_spellings();
    costs::read_options(sheet, &roll, &mut project.activities);
    for (_, statement) in &sheet.document.statements {
        let _ = price_of_time(sheet, statement, &mut project);
    }
    project.order = order::sort(&project, sheet.report);
    let is_whole = |activity: &Activity| !activity.points.is_empty();
    (!sheet.report.has_errors() && project.activities.iter().all(is_whole)).then_some(project)
}

/// The header of a column of `activities`, if the table has that column and a row.
pub(super) fn heading<'a>(sheet: &Sheet<'a>, column: &str) -> Option<&'a Cell> {
    let row = sheet.rows("activities").next()?;
    let mut header = sheet.table("activities")?.header.iter().enumerate();
    let (_, heading) = header.find(|&(at, _)| row.at(at) == sheet.field(row, column))?;
    Some(&heading.name)
}

/// Whether a cell with this text names nothing.
pub(super) fn is_blank(text: &str) -> bool {
    ["-", "--", "---", "–", "—", "−", "none", "na", "n/a", "nil"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text))
}

/// The number in a cell, if it is filled.
pub(super) fn stated(
    sheet: &mut Sheet<'_>,
    row: RowId,
    column: &str,
) -> Result<Option<Stated>, Reported> {
    let field = sheet.field(row, column);
    let span = sheet.span(field);
    Ok(sheet.number(field)?.map(|value| Stated { value, span }))
}

/// As [`stated`], for a number that cannot be below zero.
pub(super) fn amount(
    sheet: &mut Sheet<'_>,
    row: RowId,
    column: &str,
) -> Result<Option<Stated>, Reported> {
    match stated(sheet, row, column)? {
        Some(number) if number.value.is_negative() => {
            Err(sheet.refuse(negative(column, number.span)))
        }
        number => Ok(number),
    }
}

fn negative(what: &str, span: Span) -> Diagnostic {
    DiagnosticCode::ValueNegative
        .error(format!("the {what} cannot be negative"))
        .label(span, "below zero")
        .hint("write 0 or more")
}

/// Adds an activity for each row, with its name if it has one.
pub(super) fn name_activities(sheet: &mut Sheet<'_>, project: &mut Project) -> Roll {
    let has_arrows = check_naming_columns(sheet);
    let mut roll = Roll::default();
    for row in sheet.rows("activities") {
        let cell = if has_arrows {
            let cell = sheet.text(sheet.field(row, "name"));
            cell.filter(|cell| !is_blank(&cell.text))
        } else {
            sheet.required_text(row, "name").ok()
        };
        let name = cell.map(|cell| {
            let (index, is_new) = roll.names.enter(&cell.text);
            if is_new {
                roll.rows.push((row.index as u32, cell.span));
            } else {
                sheet.refuse(repeated(cell, roll.rows[index as usize].1));
            }
            roll.names.spellings()[index as usize].clone()
        });
        project.activities.push(Activity {
            name: name.unwrap_or_default(),
            span: sheet.row_span(row),
            ..Activity::default()
        });
    }
    roll
}

/// Whether the table has `from` and `to`. Reports it if it has only one, or no way to name a row.
fn check_naming_columns(sheet: &mut Sheet<'_>) -> bool {
    let Some(table) = sheet.table("activities") else {
        return false;
    };
    let [name, from, to] = ["name", "from", "to"].map(|column| heading(sheet, column));
    let lacking = match (name, from, to) {
        (_, Some(_), None) => "to",
        (_, None, Some(_)) => "from",
        (None, None, None) if !table.rows.is_empty() => "name",
        _ => return from.is_some(),
    };
    let error = DiagnosticCode::TableMissingColumn
        .error(format!("`activities` needs a `{lacking}` column"));
    let header = table.header.iter().map(|heading| heading.name.span);
    sheet.refuse(
        error
            .label(header.reduce(Span::to).unwrap_or(table.span), "this header has none")
            .hint("give each activity a `name`, or the events that it runs `from` and `to`"),
    );
    lacking != "name"
}

fn repeated(name: &Cell, first: Span) -> Diagnostic {
    DiagnosticCode::ProjectRepeatedName
        .error(format!("there are two activities `{}`", name.text))
        .label(name.span, "again here")
        .label(first, "first here")
        .hint("rename one; letter case and spaces do not tell names apart")
}

/// Links an activity to the events at its tail and head, if the table has those columns.
fn arrow(
    sheet: &mut Sheet<'_>,
    row: RowId,
    events: &mut Names,
    project: &mut Project,
) -> Result<(), Reported> {
    let [from, to] = ["from", "to"].map(|column| sheet.required_text(row, column));
    let cells = [from?, to?];
    let [tail, head] = cells.map(|cell| events.enter(&cell.text).0);
    let activity = row.index as u32;
    let ends = [
        (Moment::Event(tail), Moment::Start(activity)),
        (Moment::Finish(activity), Moment::Event(head)),
    ];
    let links = ends.into_iter().zip(cells).map(|((from, to), cell)| Link {
        from,
        to,
        lag: Exact::ZERO,
        span: cell.span,
        lag_span: None,
    });
    project.links.extend(links);
    let name = &mut project.activities[row.index].name;
    if name.is_empty() {
        let [tail, head] = [tail, head].map(|event| &events.spellings()[event as usize]);
        *name = format!("{tail} → {head}");
    }
    Ok(())
}

/// Reads an activity's release and deadline.
fn window(sheet: &mut Sheet<'_>, row: RowId, activity: &mut Activity) -> Result<(), Reported> {
    let field = sheet.field(row, "deadline");
    let (release, deadline) = (amount(sheet, row, "release"), sheet.limit(field));
    activity.release = release?;
    activity.deadline = deadline?.map(|value| Stated { value, span: sheet.span(field) });
    Ok(())
}

fn price_of_time(
    sheet: &mut Sheet<'_>,
    statement: &Statement,
    project: &mut Project,
) -> Result<(), Reported> {
    let mut number = |cell: &Cell, what| match sheet.statement_number(cell, what)? {
        value if value.is_negative() && what != "due" => {
            Err(sheet.refuse(negative(what, cell.span)))
        }
        value => Ok(value),
    };
    match statement {
        Statement::Overhead { rate } => project.overhead = Some(number(rate, "overhead")?),
        Statement::Due { date, penalty } => {
            let (date, penalty) = (number(date, "due"), number(penalty, "penalty"));
            project.due = Some(Due { date: date?, penalty: penalty? });
        }
        _ => {}
    }
    Ok(())
}
