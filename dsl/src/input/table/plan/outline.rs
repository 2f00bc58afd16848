//! Takes the summary rows and inactive tasks out of a planning program's export, and keeps their links.

use std::ops::Range;

use super::links::{is_of_type, pieces, split};
use crate::base::limits::TEXT_BYTES;
use crate::base::{Diagnostic, DiagnosticCode, Report, Spelt, is_nothing};
use crate::input::table::evidence::{Index, figure};
use crate::input::table::roles::{Part, Parts};
use crate::language::lexicon::concept::{NO, OUTLINE};
use crate::language::lexicon::{self, Terms};
use crate::language::syntax::{Cell, Row, Table};

struct Outline<'a> {
    rows: &'a [Row],
    /// For each row, the rows that it sums up.
    below: Vec<Range<usize>>,
    is_inactive: Vec<bool>,
    name: usize,
    names: Index,
}

fn depth(level: &str) -> Option<i128> {
    Spelt::of(level)?.certain()?.to_i128()
}

/// Without its level, a summary row would count as one long task. The blank rows of a plan have only a number.
fn check_levels(table: &mut Table, level: Option<usize>, report: &mut Report) {
    let Some(level) =
        level.filter(|&level| table.rows.iter().any(|row| row.filled(level).is_some()))
    else {
        return;
    };
    let is_blank = |row: &Row| row.cells.iter().filter(|cell| !cell.text.is_empty()).count() == 1;
    let name = table.column("name");
    table
        .rows
        .retain(|row| !(is_blank(row) && name.is_some_and(|name| depth(row.text(name)).is_some())));
    for row in table.rows.iter().filter(|row| depth(row.text(level)).is_none()) {
        let error = DiagnosticCode::TableOutlineLevel
            .error("this row has no whole number for its outline level");
        let span = row.filled(level).map_or(row.span, |cell| cell.span);
        report
            .push(error.label(span, "is it a task, or a summary?").hint("give each row its level"));
    }
}

/// For each row, the rows after it that are deeper in the outline.
fn descendants(table: &Table, level: Option<usize>, code: Option<usize>) -> Vec<Range<usize>> {
    let depth = |row: &Row| depth(row.text(level?));
    let contains = |outer: &Row, inner: &Row| match (depth(outer).zip(depth(inner)), code) {
        (Some((outer, inner)), _) => inner > outer,
        (None, Some(code)) => inner
            .text(code)
            .strip_prefix(outer.text(code))
            .is_some_and(|rest| rest.starts_with('.')),
        (None, None) => false,
    };
    let (mut below, mut open) = (Vec::<Range<usize>>::new(), Vec::<usize>::new());
    for (index, row) in table.rows.iter().enumerate() {
        while let Some(closed) = open.pop_if(|outer| !contains(&table.rows[*outer], row)) {
            below[closed].end = index;
        }
        open.push(index);
        below.push(index + 1..table.rows.len());
    }
    below
}

/// Whether names such as `1`, `1.1` and `1.2` are an outline: no row follows one above it, or outlasts it.
fn is_outline(table: &Table, name: usize, below: &[Range<usize>]) -> bool {
    let names = Index::of(table.rows.iter().map(|row| row.text(name)));
    let [after, duration] = ["after", "duration"].map(|column| table.column(column));
    let follows_own = |(at, row): (usize, &Row)| {
        let named = after.and_then(|after| names.rows(row.text(after))).unwrap_or_default();
        named.into_iter().any(|other| below[other].contains(&at) || below[at].contains(&other))
    };
    let lasts = |at: usize| figure(table.rows[at].text(duration?)).filter(|it| !it.is_zero());
    let is_outlasted = |at: usize| {
        lasts(at)
            .is_some_and(|own| below[at].clone().any(|it| lasts(it).is_some_and(|it| it > own)))
    };
    let has_units = duration
        .is_some_and(|at| table.rows.iter().any(|row| row.text(at).ends_with(char::is_alphabetic)));
    !table.rows.iter().enumerate().any(follows_own)
        && (has_units || !(0..below.len()).any(is_outlasted))
}

pub(super) fn flatten(table: &mut Table, parts: &Parts, report: &mut Report) {
    let [level, code, active] =
        [Part::OutlineLevel, Part::OutlineCode, Part::Active].map(|it| parts.first(it));
    check_levels(table, level, report);
    let name = table.column("name");
    let code = code.or(name.filter(|&name| Terms::of(table.written_header(name)).mention(OUTLINE)));
    let is_stated = level.or(code).is_some();
    let mut below = descendants(table, level, code.or(name.filter(|_| !is_stated)));
    if let Some(name) = name.filter(|_| !is_stated && below.iter().any(|it| !it.is_empty()))
        && !is_outline(table, name, &below)
    {
        below.fill(0..0);
    }
    let is_no = |row: &Row| active.is_some_and(|it| lexicon::meaning(row.text(it)) & NO != 0);
    let is_inactive: Vec<bool> = table.rows.iter().map(is_no).collect();
    let is_kept: Vec<bool> = below
        .iter()
        .zip(&is_inactive)
        .map(|(below, &is_inactive)| below.is_empty() && !is_inactive)
        .collect();
    let (Some(first), Some(name)) =
        (is_kept.iter().position(|&is_kept| !is_kept), table.column("name"))
    else {
        return;
    };
    let summaries = below.iter().filter(|below| !below.is_empty()).count();
    let inactive = is_kept.iter().filter(|&&is_kept| !is_kept).count() - summaries;
    let counts = [(summaries, "summary rows"), (inactive, "inactive tasks")]
        .into_iter()
        .filter(|&(count, _)| count > 0);
    let counts: Vec<String> = counts.map(|(count, what)| format!("{what} ({count})")).collect();
    let note = DiagnosticCode::TableSummaryRows
        .note(format!("{} are not activities", counts.join(" and ")));
    let note = if is_stated || summaries == 0 { note } else { note.into_warning() };
    report.push(
        note.label(table.rows[first].span, "the first of them")
            .hint("a link to or from a summary row holds for each task under it"),
    );
    for limit in ["release", "deadline"].into_iter().filter_map(|name| table.column(name)) {
        let cells = table
            .rows
            .iter()
            .zip(&below)
            .filter(|(_, below)| !below.is_empty())
            .filter_map(|(row, _)| row.filled(limit));
        for cell in cells.filter(|cell| !is_nothing(&cell.text)) {
            report.push(refusal(
                "a summary row cannot have a release or a deadline",
                cell,
                "move it to the tasks under this row",
            ));
        }
    }
    if let Some(after) = table.column("after") {
        let names = Index::of(table.rows.iter().map(|row| row.text(name)));
        match (Outline { rows: &table.rows, below, is_inactive, name, names }).links(after) {
            Ok(cells) => {
                table.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.set(after, cell))
            }
            Err(error) => report.push(error),
        }
    }
    let mut is_kept = is_kept.into_iter();
    table.rows.retain(|_| is_kept.next().unwrap_or(true));
}

fn refusal(message: &str, cell: &Cell, hint: &str) -> Diagnostic {
    DiagnosticCode::TableSummaryLink.error(message).label(cell.span, "here").hint(hint)
}

impl Outline<'_> {
    /// Each row's `after` cell, with its summaries' links added and links from summaries spelt out.
    fn links(&self, after: usize) -> Result<Vec<Cell>, Diagnostic> {
        let (mut cells, mut budget) = (Vec::<Cell>::new(), TEXT_BYTES / 8);
        let mut open: Vec<usize> = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            while open.pop_if(|outer| !self.below[*outer].contains(&index)).is_some() {}
            let own = row
                .filled(after)
                .filter(|cell| !is_nothing(&cell.text) && !self.is_inactive[index]);
            let inherited =
                open.last().map(|&outer| &cells[outer]).filter(|cell| !cell.text.is_empty());
            let mut texts =
                own.map_or(Ok(Vec::new()), |cell| self.spelt_out(cell, index, &mut budget))?;
            if let Some(cell) = inherited {
                spend(&mut budget, cell.text.len(), cell)?;
                texts.push(format!(" {}", cell.text));
            }
            cells.push(Cell::new(
                texts.join(",").trim(),
                own.or(inherited).map_or(row.span, |cell| cell.span),
            ));
            open.push(index);
        }
        Ok(cells)
    }

    fn spelt_out(
        &self,
        cell: &Cell,
        follower: usize,
        budget: &mut usize,
    ) -> Result<Vec<String>, Diagnostic> {
        let mut texts = Vec::new();
        for link in pieces(&cell.text) {
            let Some((row, tail)) = split(link.trim(), &self.names) else {
                texts.push(link.to_owned());
                continue;
            };
            // A summary starts when its first task does, and which that is depends on the plan.
            let leaves_start =
                !self.below[row].is_empty() && (is_of_type(tail, "SS") || is_of_type(tail, "SF"));
            let reaches_finish = !self.below[follower].is_empty()
                && (is_of_type(tail, "FF") || is_of_type(tail, "SF"));
            if leaves_start || reaches_finish {
                return Err(refusal(
                    "a link cannot leave a summary row's start or reach its finish",
                    cell,
                    "link the task under it that is meant",
                ));
            } else if self.is_inactive[row] {
                return Err(refusal(
                    "this links to an inactive task",
                    cell,
                    "remove the link, or make the task active",
                ));
            } else if self.below[row].is_empty() {
                texts.push(link.to_owned());
            }
            for task in self.below[row].clone() {
                // The space keeps `+1` and the next name from looking like a decimal.
                let link = format!(" {} {tail}", self.rows[task].text(self.name));
                spend(budget, link.len(), cell)?;
                texts.extend(
                    (self.below[task].is_empty() && !self.is_inactive[task]).then_some(link),
                );
            }
        }
        Ok(texts)
    }
}

fn spend(budget: &mut usize, bytes: usize, cell: &Cell) -> Result<(), Diagnostic> {
    let too_many = || {
        refusal(
            "the links of summary rows stand for too many links of tasks",
            cell,
            "link through a milestone instead",
        )
    };
    *budget = budget.checked_sub(bytes).ok_or_else(too_many)?;
    Ok(())
}
