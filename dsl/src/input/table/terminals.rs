//! Gives sources and sinks to a list of branches: from lists of amounts, or else from its dead ends.

use super::amounts::{self, Amounts};
use super::evidence::figure;
use super::long_form;
use super::spare::Spare;
use super::vocabulary::{Amount, is_profit};
use crate::base::limits::{NAMED_NODES, too_many_places};
use crate::base::{
    Control, Diagnostic, DiagnosticCode, Exact, Names, Report, column_key, listed, text,
};
use crate::language::schema::{BRANCHES, NODES, SINKS, SOURCES, Schema};
use crate::language::syntax::{Cell, Row, Table};

/// The nodes of a list of branches.
#[derive(Default)]
struct Nodes {
    names: Names,
    /// Each as first written, with whether a branch leaves it and whether one arrives.
    ends: Vec<(Cell, [bool; 2])>,
}

impl Nodes {
    fn of(branches: &Table) -> Result<Self, Diagnostic> {
        let (mut nodes, columns) =
            (Self::default(), ["from", "to"].map(|name| branches.column(name)));
        for row in &branches.rows {
            for (end, cell) in (0..2).filter_map(|end| Some((end, row.filled(columns[end]?)?))) {
                let (node, is_new) = nodes.names.enter(&cell.text);
                if node as usize >= NAMED_NODES {
                    return Err(too_many_places(cell.span));
                }
                nodes.ends.extend(is_new.then(|| (cell.clone(), [false; 2])));
                nodes.ends[node as usize].1[end] = true;
            }
        }
        Ok(nodes)
    }

    /// The nodes that a branch leaves (0), or at which one arrives (1).
    fn at(&self, end: usize) -> impl Iterator<Item = &str> {
        self.ends.iter().filter(move |(_, ends)| ends[end]).map(|(cell, _)| &*cell.text)
    }

    fn has(&self, name: &Cell, end: usize) -> bool {
        self.names.find(&name.text).is_some_and(|node| self.ends[node as usize].1[end])
    }
}

/// The tables of the model that a list of branches or of routes makes. `Ok(None)` if the report has the errors.
pub(super) fn complete(
    mut list: Table,
    spares: &mut [Spare],
    report: &mut Report,
) -> Result<Option<Vec<Table>>, Diagnostic> {
    let is_routes = list.schema.name != BRANCHES.name;
    let is_profit = list.column("cost").is_some_and(|cost| is_profit(list.written_header(cost)));
    if is_routes && list.column("supply").and(list.column("demand")).is_some() {
        return Ok(long_form::matrices(&list, is_profit, report));
    }
    let nodes = Nodes::of(&list)?;
    let lists = amounts::find(Vec::new(), spares, &nodes.names, report);
    if is_routes || is_transport(&list, &nodes, &lists) {
        lists.iter().for_each(|amounts| amounts.ignore_capacities(report));
        lists.into_iter().for_each(|amounts| append(&mut list, amounts));
        return Ok(long_form::matrices(&list, is_profit, report));
    }
    no_bounds(&mut list, report);
    let mut tables = [(&SOURCES, "supply"), (&SINKS, "demand")]
        .map(|(schema, amount)| terminals(schema, amount, &list));
    let mut limits = terminals(&NODES, "capacity", &list);
    for amounts in &lists {
        limits.origin.join(&amounts.origin);
        limits.rows.extend(
            amounts.capacities.iter().map(|it| Row { span: it[0].span, cells: it.to_vec() }),
        );
    }
    lists.into_iter().for_each(|amounts| distribute(amounts, &nodes, &mut tables, report));
    let has_ends = at_dead_ends(&list, &nodes, &mut tables, report);
    let ends = tables.into_iter().filter(|_| has_ends);
    Ok(Some(
        [list]
            .into_iter()
            .chain(ends)
            .chain(Some(limits).filter(|it| !it.rows.is_empty()))
            .collect(),
    ))
}

fn terminals(schema: &'static Schema, amount: &str, list: &Table) -> Table {
    let mut table = Table::empty(schema, list.span);
    table.header = ["node", amount].map(|name| Cell::new(name, list.span).into()).into();
    table.origin.is_file = true;
    table
}

/// Whether every branch runs from a place with a supply to one with a demand, and has nothing that a route cannot.
fn is_transport(list: &Table, nodes: &Nodes, lists: &[Amounts]) -> bool {
    let is_positive = |list: &Amounts| {
        list.rows.iter().all(|[_, it]| figure(&it.text).is_none_or(|it| it.is_positive()))
    };
    let covers = |kind, end| {
        lists.iter().any(|it| it.kind == kind && is_positive(it) && it.covers(nodes.at(end)))
    };
    // Sources and destinations may both be numbered from 1.
    let is_apart =
        nodes.ends.iter().all(|(cell, ends)| *ends != [true; 2] || figure(&cell.text).is_some());
    lists.len() == 2
        && lists.iter().all(|list| list.capacities.is_empty())
        && is_apart
        && covers(Amount::Supply, 0)
        && covers(Amount::Demand, 1)
        && list.column("cost").is_some()
        && list.column("min").or(list.column("two way")).is_none()
        && list.origin.headers.iter().all(|header| column_key(header) != "gain")
        && list.header.iter().all(|heading| heading.formula.is_none())
}

/// Adds a row with one end to a list of routes, for each amount.
fn append(list: &mut Table, amounts: Amounts) {
    let (end, name) =
        if amounts.kind == Amount::Demand { ("to", "demand") } else { ("from", "supply") };
    let column = list.column(name).unwrap_or_else(|| list.add_column(name, |_| Cell::default()));
    list.origin.join(&amounts.origin);
    for [place, amount] in amounts.rows {
        let mut row = Row { span: place.span, cells: Vec::new() };
        row.set(list.column(end).unwrap_or(0), place);
        row.set(column, amount);
        list.rows.push(row);
    }
}

/// Enters each amount among the sources or the sinks. A negative supply is a demand, and a negative demand a supply.
fn distribute(amounts: Amounts, nodes: &Nodes, tables: &mut [Table; 2], report: &mut Report) {
    let is_negative = |cell: &Cell| figure(&cell.text).is_some_and(|it| it.is_negative());
    let is_zero = |cell: &Cell| figure(&cell.text).is_some_and(|it| it.is_zero());
    let rows: Vec<&[Cell; 2]> =
        amounts.rows.iter().filter(|[_, amount]| !is_zero(amount)).collect();
    // A source needs a branch that leaves it, and a sink one that arrives.
    let fits = |positive: usize| {
        rows.iter().all(|[name, it]| nodes.has(name, positive ^ usize::from(is_negative(it))))
    };
    let positive = usize::from(
        amounts.kind == Amount::Demand || amounts.kind == Amount::Balance && fits(1) && !fits(0),
    );
    if amounts.kind == Amount::Balance {
        let message = format!(
            "a positive `{}` is taken as a {}",
            amounts.caption.text,
            ["supply", "demand"][positive]
        );
        let note = DiagnosticCode::TableGuess
            .note(message)
            .label(amounts.caption.span, "either sign may be meant");
        let note =
            note.hint("head the column `supply` or `demand`, for what its positive amounts are");
        report.push(if fits(0) == fits(1) { note.into_warning() } else { note });
    }
    tables.iter_mut().for_each(|table| table.origin.join(&amounts.origin));
    for [name, amount] in rows {
        let size = if is_negative(amount) {
            amount.text.replacen(['-', '−', '–'], "", 1).replace(['(', ')'], "")
        } else {
            amount.text.to_string()
        };
        let cells = vec![name.clone(), Cell::new(size, amount.span)];
        tables[positive ^ usize::from(is_negative(amount))]
            .rows
            .push(Row { span: name.span.to(amount.span), cells });
    }
}

/// Fills an empty table with unlimited sources where no branch arrives, or sinks where none leaves. False for a circulation.
fn at_dead_ends(
    branches: &Table,
    nodes: &Nodes,
    tables: &mut [Table; 2],
    report: &mut Report,
) -> bool {
    let ways = [([true, false], "start at", "arrives"), ([false, true], "end at", "leaves")];
    let mut taken = Vec::new();
    for (table, (wanted, verb, lack)) in
        tables.iter_mut().zip(ways).filter(|(it, _)| it.rows.is_empty())
    {
        let cells = nodes.ends.iter().filter(|(_, ends)| *ends == wanted);
        table.rows =
            cells.map(|(cell, _)| Row { span: cell.span, cells: vec![cell.clone()] }).collect();
        table.origin.is_file = false;
        taken.push(format!(
            "to {verb} {}, where no branch {lack}",
            listed(table.rows.iter().map(|row| row.text(0)))
        ));
    }
    let has = |column: &str, holds: fn(&Exact) -> bool| {
        branches.column(column).is_some_and(|at| {
            branches.rows.iter().filter_map(|row| figure(row.text(at))).any(|it| holds(&it))
        })
    };
    let is_driven = has("min", Exact::is_positive) || has("cost", Exact::is_negative);
    let circulates =
        is_driven && taken.len() == 2 && tables.iter().any(|table| table.rows.is_empty());
    let finding = match tables.iter().any(|table| table.rows.is_empty()) {
        _ if taken.is_empty() => return true,
        true if circulates => DiagnosticCode::TableTerminals
            .warning("this is read as a circulation, with no sources or sinks"),
        true => DiagnosticCode::TableTerminals
            .error("this list of branches does not show its sources and sinks"),
        false => DiagnosticCode::TableTerminals
            .warning(format!("flow is taken {}", taken.join(", and "))),
    };
    let cure = text![
        "give a table with each `node` and its `supply` or `demand`, as in ",
        Control::With.with("nodes.csv")
    ];
    report.push(finding.label(branches.span, "no supply or demand here").hint(cure));
    !circulates
}

/// Programs write -1 for a bound that is absent. A capacity of -1 shows that habit; a min alone may be meant.
fn no_bounds(list: &mut Table, report: &mut Report) {
    let [capacity, min] = ["capacity", "min"].map(|name| list.column(name));
    let is_minus_one =
        |cell: &&Cell| cell.text.starts_with('-') && figure(&cell.text) == Some(-Exact::ONE);
    let first = |column: Option<usize>| {
        list.rows.iter().find_map(|row| row.filled(column?).filter(is_minus_one)).map(|it| it.span)
    };
    let (span, message, is_absent) = match (first(capacity), first(min)) {
        (Some(span), _) => (span, "a bound of -1 is taken as no bound", true),
        (None, Some(span)) => (span, "a min of -1 lets one unit flow backwards", false),
        (None, None) => return,
    };
    report.push(
        DiagnosticCode::TableGuess
            .warning(message)
            .label(span, "here")
            .hint("for no bound, leave the cell empty"),
    );
    for (row, column) in (0..list.rows.len())
        .flat_map(|row| [capacity, min].into_iter().flatten().map(move |it| (row, it)))
    {
        if is_absent && list.rows[row].filled(column).filter(is_minus_one).is_some() {
            list.rows[row].cells[column].text.clear();
        }
    }
}
