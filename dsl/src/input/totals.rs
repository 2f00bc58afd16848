//! Takes the rows of totals out of a list.

use crate::base::{DiagnosticCode, Exact, Report, Spelt, is_nothing};
use crate::language::lexicon::{is_total, mentions_total};
use crate::language::schema::Holds;
use crate::language::syntax::{Row, Table};

/// Which columns of a list hold names and which numbers.
struct Columns {
    texts: Vec<usize>,
    numbers: Vec<usize>,
}

/// A cell's number under either decimal mark; a unit after it is passed over.
pub(super) fn values(text: &str) -> [Option<Exact>; 2] {
    Spelt::of(text.trim_end_matches(char::is_alphabetic))
        .map_or([None, None], |spelt| [spelt.by_point, spelt.by_comma])
}

impl Columns {
    /// Whether the row lacks its first name: that of an activity, a node, or the start of a branch.
    fn is_unnamed(&self, row: &Row) -> bool {
        self.texts.first().is_some_and(|&column| row.filled(column).is_none())
    }

    /// The row's one name, if it is a word for a total; the empty text if it has no name.
    fn label<'r>(&self, row: &'r Row) -> Option<&'r str> {
        let names = self
            .texts
            .iter()
            .map(|&column| row.text(column))
            .filter(|text| !text.is_empty() && !is_nothing(text));
        let is_figure = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        match names.clone().find(|text| !is_figure(text)) {
            Some(label) => (names.filter(|text| !is_figure(text)).count() == 1
                && (is_total(label) || self.is_unnamed(row) && mentions_total(label)))
            .then_some(label),
            None if names.count() == 0 => Some(
                row.cells.iter().map(|cell| &*cell.text).find(|text| is_total(text)).unwrap_or(""),
            ),
            None => None,
        }
    }

    /// Warns if the last row looks like a total under a name that does not settle it.
    fn doubt_last(&self, table: &Table, report: &mut Report) {
        let Some((row, above)) = table.rows.split_last().filter(|(_, above)| !above.is_empty())
        else {
            return;
        };
        let names = self.texts.iter().map(|&column| row.text(column));
        let names: Vec<&str> = names.filter(|text| !text.is_empty() && !is_nothing(text)).collect();
        let [label] = names[..] else {
            return;
        };
        let has_figure = |&&column: &&usize| {
            values(row.text(column)).iter().flatten().any(|value| !value.is_zero())
        };
        let figures = self.numbers.iter().filter(has_figure);
        let sums = figures.clone().filter(|&&column| is_sum(row, above.iter(), column)).count();
        // One small sum, such as 1 + 2 = 3, is as likely chance.
        let is_striking = sums == figures.count() && above.len() > 1 && sums * above.len() > 2;
        let why = match (mentions_total(label), sums) {
            _ if is_striking => "but it sums the rows above",
            (true, 1..) => "but it sums the rows above",
            (true, 0) if table.schema.name == "activities" => "but it is named like a total",
            _ => return,
        };
        let warning =
            DiagnosticCode::TableTotalRow.warning(format!("`{label}` is read like any other row"));
        report.push(
            warning.label(row.span, why).hint("if it is a total, remove it or call it `Total`"),
        );
    }

    /// Whether one of the row's numbers is the sum of those above it.
    fn adds_up<'r>(&self, row: &Row, above: impl Iterator<Item = &'r Row> + Clone) -> bool {
        self.numbers.iter().any(|&column| is_sum(row, above.clone(), column))
    }
}

fn is_sum<'r>(row: &Row, above: impl Iterator<Item = &'r Row> + Clone, column: usize) -> bool {
    (0..2).any(|mark| {
        let value = |row: &Row| values(row.text(column))[mark].take();
        value(row).is_some_and(|total| {
            !total.is_zero() && above.clone().filter_map(value).sum::<Exact>() == total
        })
    })
}

/// A row is a total if it adds up and is called so or not at all. In a file, the last row need only be called so.
pub(super) fn remove(table: &mut Table, report: &mut Report) {
    /// Each is checked against all rows above it.
    const MOST_TOTALS: usize = 50;
    if table.schema.is_matrix || matches!(table.schema.name, "variables" | "constraints") {
        return;
    }
    let of = |is_text: bool| {
        let known = table
            .schema
            .columns
            .iter()
            .filter(move |known| (known.holds == Holds::Text) == is_text);
        known.filter_map(|known| table.column(known.name)).collect()
    };
    let columns = match table.schema.name {
        "periods" => Columns { texts: vec![0], numbers: (1..table.header.len()).collect() },
        _ => Columns { texts: of(true), numbers: of(false) },
    };
    let labelled = table
        .rows
        .iter()
        .enumerate()
        .filter_map(|(index, row)| Some((index, row, columns.label(row)?)));
    let mut totals: Vec<usize> = Vec::new();
    for (index, row, label) in labelled.take(MOST_TOTALS) {
        let since = |first: usize| {
            (first..index).filter(|index| !totals.contains(index)).map(|index| &table.rows[index])
        };
        // With one row above it, a row of the same amount is as likely a place that is called Total.
        let may_add_up = index > 1 || table.origin.is_file && index > 0;
        let adds_up = may_add_up
            && (columns.adds_up(row, since(0))
                || totals.last().is_some_and(|&last| columns.adds_up(row, since(last))));
        let finding =
            DiagnosticCode::TableTotalRow.note("this row is taken as a total, and left out");
        if adds_up {
            report.push(
                finding
                    .label(row.span, "it sums the rows above")
                    .hint("if it is no total, give it another name"),
            );
        } else if table.origin.is_file && !label.is_empty() && index + 1 == table.rows.len() {
            report.push(
                finding
                    .label(row.span, "though it is not the sum of the rows above")
                    .hint("if it is no total, give it another name")
                    .into_warning(),
            );
        } else if table.origin.is_file && !label.is_empty() && table.schema.name != "branches" {
            let warning = DiagnosticCode::TableTotalRow
                .warning(format!("`{label}` is read like any other row"));
            report.push(
                warning
                    .label(row.span, "it is not the sum of the rows above")
                    .hint("if it is a total, remove it"),
            );
            continue;
        } else {
            continue;
        }
        totals.push(index);
    }
    totals.into_iter().rev().for_each(|index| drop(table.rows.remove(index)));
    if table.origin.is_file && table.rows.last().is_some_and(|row| columns.label(row).is_none()) {
        columns.doubt_last(table, report);
    }
}
