//! Turns a list of routes into the matrices of a transport model.

use crate::base::limits::{CELLS, too_many_cells};
use crate::base::{DiagnosticCode, Names, Report, Spelt, is_nothing};
use crate::language::schema::{CAPACITIES, COSTS, PROFITS, Schema};
use crate::language::syntax::{Cell, Row, Table};

/// The sources or the destinations, each as first written and with its amount.
#[derive(Default)]
struct Places<'a> {
    names: Names,
    entries: Vec<(&'a Cell, Option<&'a Cell>)>,
}

impl<'a> Places<'a> {
    fn enter(
        &mut self,
        name: &'a Cell,
        amount: Option<&'a Cell>,
        what: &str,
        report: &mut Report,
    ) -> usize {
        let (index, is_new) = self.names.enter(&name.text);
        self.entries.extend(is_new.then_some((name, None)));
        let known = &mut self.entries[index as usize].1;
        match (*known, amount.filter(|amount| !is_nothing(&amount.text))) {
            (Some(first), Some(again)) if !agree(&first.text, &again.text) => report.push(
                DiagnosticCode::TableConflict
                    .error(format!(
                        "{}'s {what} is given as {} and as {}",
                        name.text, first.text, again.text
                    ))
                    .label(again.span, "this")
                    .label(first.span, "and this")
                    .hint(format!("give the same {what} in each of its rows, or give it once")),
            ),
            (first, again) => *known = first.or(again),
        }
        index as usize
    }
}

fn agree(a: &str, b: &str) -> bool {
    let value = |text| Spelt::of(text).and_then(|spelt| spelt.by_point.or(spelt.by_comma));
    a == b || (value(a).is_some() && value(a) == value(b))
}

struct Pivot<'a> {
    list: &'a Table,
    sources: Places<'a>,
    destinations: Places<'a>,
    /// Each route's source and destination, with its row.
    routes: Vec<([usize; 2], &'a Row)>,
}

/// `costs` or `profits`, and `capacities` if the list has that column. `None` if the report has an error.
pub(super) fn matrices(list: &Table, is_profit: bool, report: &mut Report) -> Option<Vec<Table>> {
    if let Some(formula) = list.header.iter().find_map(|heading| heading.formula.as_ref()) {
        let error =
            DiagnosticCode::TableLongForm.error("a list of routes binds columns, not formulas");
        report.push(
            error.label(formula.span, "a formula").hint(
                "add the column to the file, or read the list as the `branches` of a network",
            ),
        );
        return None;
    }
    let mut pivot = Pivot {
        list,
        sources: Places::default(),
        destinations: Places::default(),
        routes: Vec::new(),
    };
    let columns = ["from", "to", "supply", "demand"].map(|name| list.column(name));
    for row in &list.rows {
        let [from, to, supply, demand] = columns.map(|column| row.filled(column?));
        let source = from.map(|name| pivot.sources.enter(name, supply, "supply", report));
        let destination = to.map(|name| pivot.destinations.enter(name, demand, "demand", report));
        // A row with one end may give just that place's amount.
        let is_amount = list.column("cost").and_then(|cost| row.filled(cost)).is_none();
        match (source, destination) {
            (Some(source), Some(destination)) => pivot.routes.push(([source, destination], row)),
            (Some(_), None) if is_amount && supply.is_some() && demand.is_none() => {}
            (None, Some(_)) if is_amount && demand.is_some() && supply.is_none() => {}
            _ => {
                let error =
                    DiagnosticCode::TableEmptyCell.error("this route lacks its `from` or its `to`");
                report.push(error.label(row.span, "here").hint("fill the cell, or remove the row"));
            }
        }
    }
    pivot.check(report);
    let capacities = list.column("capacity").map(|_| (&CAPACITIES, "capacity"));
    let wanted =
        [(if is_profit { &PROFITS } else { &COSTS }, "cost")].into_iter().chain(capacities);
    (!report.has_errors())
        .then(|| wanted.map(|(schema, column)| pivot.matrix(schema, column)).collect())
}

impl Pivot<'_> {
    fn check(&mut self, report: &mut Report) {
        let matrices = 1 + usize::from(self.list.column("capacity").is_some());
        if self.sources.entries.len().saturating_mul(self.destinations.entries.len())
            > CELLS / matrices
        {
            let hint =
                "as a matrix this has too many cells; read the list as the `branches` of a network";
            report.push(too_many_cells().label(self.list.span, "this list").hint(hint));
        }
        self.routes.sort_by_key(|&(ends, _)| ends);
        for pair in self.routes.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let error = DiagnosticCode::TableConflict.error("this route is listed twice");
            report.push(
                error
                    .label(pair[1].1.span, "again here")
                    .label(pair[0].1.span, "first here")
                    .hint("keep one; parallel routes need a `network`"),
            );
        }
        let is_both = |name: &&Cell| {
            self.destinations.names.find(&name.text).is_some() && name.text.parse::<u64>().is_err()
        };
        if let Some(name) = self.sources.entries.iter().map(|&(name, _)| name).find(is_both) {
            let warning = DiagnosticCode::TableLongForm
                .warning(format!("`{}` is both a source and a destination", name.text));
            report.push(warning.label(name.span, "taken as two places").hint(
                "if goods may pass through it, read the list as the `branches` of a network",
            ));
        }
    }

    fn matrix(&self, schema: &'static Schema, column: &str) -> Table {
        let (span, column) = (self.list.span, self.list.column(column));
        let word = |text: &str| Cell::new(text, span);
        let has_margins = schema.name != CAPACITIES.name;
        let mut table = Table { origin: self.list.origin.clone(), ..Table::empty(schema, span) };
        table.origin.headers.clear();
        let destinations = self.destinations.entries.iter();
        let header =
            [word("from")].into_iter().chain(destinations.clone().map(|&(name, _)| name.clone()));
        table.header = header.chain(has_margins.then(|| word("supply"))).map(Into::into).collect();
        for &(name, supply) in &self.sources.entries {
            let mut cells = vec![Cell::new("", name.span); 1 + destinations.len()];
            cells[0] = name.clone();
            cells.extend(supply.filter(|_| has_margins).cloned());
            table.rows.push(Row { span: name.span, cells });
        }
        for &([source, destination], row) in &self.routes {
            if let Some(cell) = column.and_then(|column| row.filled(column)) {
                table.rows[source].cells[1 + destination] = cell.clone();
            }
        }
        let demands = destinations.map(|&(_, demand)| demand.cloned().unwrap_or(word("")));
        table.rows.extend(
            has_margins.then(|| Row {
                span,
                cells: [word("demand")].into_iter().chain(demands).collect(),
            }),
        );
        table
    }
}
