//! Reads and checks the matrices of a `transport` model.

use super::Transport;
use super::layout::{Layout, Side, is_assignment, margin, places};
use crate::base::{Diagnostic, DiagnosticCode, Entry, Exact, fold, is_nothing, listed};
use crate::language::formula::Value;
use crate::language::sheet::{Field, Reported, RowId, Sheet};
use crate::language::syntax::{Cell, Statement, Table};
use crate::model::network::{Edges, Graph, Network, negative_limit};

/// The table; incomplete if an error was reported.
pub(crate) fn read(sheet: &mut Sheet<'_>) -> Option<Transport> {
    let table = |name| sheet.table(name).filter(|table| !table.header.is_empty());
    let (cost_table, capacity_table) = (table("costs").or(table("profits"))?, table("capacities"));
    if let Some(profits) = table("costs").and(table("profits")) {
        let error = DiagnosticCode::SyntaxRepeated
            .error("a transport model has `costs` or `profits`, not both");
        let error = error.label(profits.span, "here").label(cost_table.span, "and here");
        sheet.refuse(error.hint("subtract the costs from the profits"));
    }
    let (mut sources, mut destinations) = (Side::new(true), Side::new(false));
    let is_assignment = is_assignment(cost_table);
    let costs = Layout {
        rows: sources.declare(cost_table, is_assignment, sheet.report),
        columns: destinations.declare(cost_table, is_assignment, sheet.report),
    };
    let capacities = capacity_table.map_or_else(Layout::default, |table| Layout {
        rows: sources.find(table, sheet.report),
        columns: destinations.find(table, sheet.report),
    });
    let shape = [&sources, &destinations].map(|side| side.names.spellings().len());
    let mut names = sources.names.into_spellings();
    names.extend(destinations.names.into_spellings());
    let maximises = cost_table.schema.name == "profits";
    let mut reader = Reader {
        rows: sheet.rows(cost_table.schema.name).collect(),
        maximises,
        graph: Graph { nodes: names.len() as u32, ..Graph::default() },
        shape,
        sheet,
    };
    let routes = reader.routes(&costs, &capacities);
    if is_assignment {
        reader.one_each(cost_table, &costs);
    } else {
        reader.margins(&costs);
    }
    if cost_table.origin.is_file {
        blank_amounts(cost_table, &costs).for_each(|warning| reader.sheet.report.push(warning));
    }
    let network = Network {
        rows: reader.graph.branches.len(),
        graph: reader.graph,
        node_names: Some(names),
        is_table: true,
        ..Network::default()
    };
    Some(Transport { network, routes, maximises, costs, capacities })
}

/// In a file, a row or a column that alone has no amount is often no place, but prices or remarks.
fn blank_amounts(table: &Table, layout: &Layout) -> impl Iterator<Item = Diagnostic> {
    let supplies = margin(&layout.columns).map(|supply| {
        let rows = places(&layout.rows).map(|(row, _)| &table.rows[row]);
        rows.map(|row| (&row.cells[0], row.text(supply))).collect()
    });
    let demands = margin(&layout.rows).map(|demand| {
        let columns = places(&layout.columns).map(|(column, _)| column);
        columns.map(|at| (&table.header[at].name, table.rows[demand].text(at))).collect()
    });
    let warn = |amounts: Vec<(&Cell, &str)>, what: &str, place: &str| {
        let blank = amounts.iter().filter(|(_, amount)| amount.is_empty() || is_nothing(amount));
        let blank: Vec<&Cell> = blank.map(|&(name, _)| name).collect();
        let first = blank.first().filter(|_| blank.len() < amounts.len())?;
        let names = listed(blank.iter().map(|name| &name.text));
        let message = format!("the {what} of {names} is empty, so it is unlimited");
        Some(
            DiagnosticCode::TableEmptyCell
                .warning(message)
                .label(first.span, format!("read as a {place}"))
                .hint(format!(
                    "give its {what}, or `inf`; if it is no {place}, move it away from the table"
                )),
        )
    };
    [(supplies, "supply", "source"), (demands, "demand", "destination")]
        .into_iter()
        .filter_map(move |(amounts, what, place)| warn(amounts?, what, place))
}

struct Reader<'s, 'a> {
    sheet: &'s mut Sheet<'a>,
    /// The rows of `costs`.
    rows: Vec<RowId>,
    maximises: bool,
    /// How many sources and destinations there are.
    shape: [usize; 2],
    graph: Graph,
}

impl Reader<'_, '_> {
    /// Adds the branches, and gives that of each cell.
    fn routes(&mut self, costs: &Layout, capacities: &Layout) -> Vec<Option<u32>> {
        let [sources, destinations] = self.shape;
        let (mut limit_rows, mut limit_columns) = (vec![None; sources], vec![None; destinations]);
        let rows: Vec<RowId> = self.sheet.rows("capacities").collect();
        places(&capacities.rows).for_each(|(at, source)| limit_rows[source] = Some(rows[at]));
        places(&capacities.columns).for_each(|(at, sink)| limit_columns[sink] = Some(at));
        let mut routes = Vec::with_capacity(sources * destinations);
        for (row, source) in places(&costs.rows) {
            for (column, sink) in places(&costs.columns) {
                let capacity = limit_rows[source].zip(limit_columns[sink]);
                let route = self.route(
                    [source as u32, (sources + sink) as u32],
                    self.rows[row].at(column),
                    capacity.map(|(row, column)| row.at(column)),
                );
                // A faulty cell is in the report, and the others are still checked.
                routes.push(route.unwrap_or(None));
            }
        }
        routes
    }

    fn route(
        &mut self,
        ends: [u32; 2],
        cost_at: Field,
        capacity_at: Option<Field>,
    ) -> Result<Option<u32>, Reported> {
        let cost = match self.is_crossed_out(cost_at) {
            Ok(false) if self.maximises => self.sheet.negated_limit(cost_at),
            Ok(false) => self.sheet.limit(cost_at),
            crossed => crossed.map(|_| None),
        };
        let capacity = match capacity_at {
            Some(at) if self.is_crossed_out(at)? => Some((Exact::ZERO, at)),
            Some(at) => self.amount(at, "capacity")?.map(|capacity| (capacity, at)),
            None => None,
        };
        let Some(cost) = cost? else {
            // A cross says that the route is meant to be closed; an empty cell may be an oversight.
            if let Some((_, at)) = capacity.filter(|(capacity, _)| capacity.is_positive())
                && self.sheet.text(cost_at).is_none()
                && self.sheet.text(at).is_some()
            {
                let message = "this route has a capacity but no cost, so it is forbidden";
                let warning = DiagnosticCode::TransportUnusedCapacity
                    .warning(message)
                    .label(self.sheet.span(at), "never used")
                    .label(self.sheet.span(cost_at), "no cost for it in this row")
                    .hint("give it a cost, which may be 0, or write `x` there to forbid it");
                self.sheet.report.push(warning);
            }
            return Ok(None);
        };
        // Explanations point at a route when its capacity binds.
        let span = self.sheet.span(capacity.as_ref().map_or(cost_at, |(_, at)| *at));
        let capacity = capacity.map(|(capacity, _)| capacity);
        let branches = &mut self.graph.branches;
        branches.push(ends, Entry::Whole(0), capacity.into(), cost.into(), span);
        Ok(Some(branches.len() as u32 - 1))
    }

    fn is_crossed_out(&mut self, field: Field) -> Result<bool, Reported> {
        let is_cross = |text: &str| matches!(text, "x" | "X" | "×" | "✗");
        let Some(cell) =
            self.sheet.text(field).filter(|cell| is_cross(&cell.text) || &*cell.text == "M")
        else {
            return Ok(false);
        };
        let statements = &self.sheet.document.statements;
        let namesake = statements.iter().find(|(_, statement)| {
            matches!(statement, Statement::Let { name, .. } if fold(&name.text) == fold(&cell.text))
        });
        if !is_cross(&cell.text) {
            // A textbook's "big M", unless the model gives it a value.
            let error = DiagnosticCode::FormulaUnknownName
                .error("`M` is not defined")
                .label(cell.span, "a huge number?")
                .hint("none is needed: `x` forbids a route, and an empty capacity is unlimited");
            return if namesake.is_some() { Ok(false) } else { Err(self.sheet.refuse(error)) };
        }
        namesake.map_or(Ok(true), |(span, _)| {
            let error = DiagnosticCode::FormulaAmbiguousName
                .error("`x` has two meanings")
                .label(cell.span, "a forbidden route?")
                .label(*span, "or this value?")
                .hint("write `=x` for the value, and `inf` to forbid a route");
            Err(self.sheet.refuse(error))
        })
    }

    /// A limit that is not negative; `None` if unlimited.
    fn amount(&mut self, field: Field, what: &str) -> Result<Option<Exact>, Reported> {
        match self.sheet.limit(field)? {
            Some(amount) if amount.is_negative() => {
                Err(self.sheet.refuse(negative_limit(what, self.sheet.span(field))))
            }
            amount => Ok(amount),
        }
    }

    fn terminal(&mut self, edges: &mut Edges, node: usize, field: Field, what: &str) {
        let limit = self.amount(field, what).unwrap_or(None);
        let (zero, span) = (Entry::Whole(0), self.sheet.span(field));
        edges.push([node as u32; 2], zero.clone(), limit.into(), zero, span);
    }

    /// Adds the sources and sinks of an assignment.
    fn one_each(&mut self, table: &Table, costs: &Layout) {
        let push = |edges: &mut Edges, node: usize, span| {
            edges.push([node as u32; 2], Entry::Whole(0), Entry::Whole(1), Entry::Whole(0), span);
        };
        for (row, source) in places(&costs.rows) {
            push(&mut self.graph.sources, source, table.rows[row].cells[0].span);
        }
        for (column, sink) in places(&costs.columns) {
            push(&mut self.graph.sinks, self.shape[0] + sink, table.header[column].name.span);
        }
        if table.origin.is_file {
            let warning = DiagnosticCode::TableNoAmounts
                .warning("with no supplies or demands, this is an assignment: each is 1");
            let hint = "if there are amounts, add a `supply` column and a `demand` row";
            self.sheet.report.push(warning.label(table.span, "this table").hint(hint));
        }
    }

    /// Adds the sources and sinks.
    fn margins(&mut self, costs: &Layout) {
        let (mut sources, mut sinks) = (Edges::default(), Edges::default());
        let supply = margin(&costs.columns);
        let demand = margin(&costs.rows).map(|row| self.rows[row]);
        if let Some(supply) = supply {
            for (row, source) in places(&costs.rows) {
                self.terminal(&mut sources, source, self.rows[row].at(supply), "supply");
            }
        }
        if let Some(demand) = demand {
            for (column, sink) in places(&costs.columns) {
                let node = self.shape[0] + sink;
                self.terminal(&mut sinks, node, demand.at(column), "demand");
            }
        }
        (self.graph.sources, self.graph.sinks) = (sources, sinks);
        if let Some((demand, supply)) = demand.zip(supply) {
            self.check_total(demand.at(supply));
        }
    }

    /// Where the margins meet there may be a total, which limits nothing.
    fn check_total(&mut self, corner: Field) {
        let Some(cell) = self.sheet.text(corner) else {
            return;
        };
        let Ok(Some(Value::Finite(total))) = self.sheet.value(corner) else {
            return;
        };
        let totals = [&self.graph.sources, &self.graph.sinks].map(Edges::total_limit);
        if totals.contains(&Some(total.constant)) || self.sheet.report.has_errors() {
            return;
        }
        let [supply, demand] =
            totals.map(|total| total.map_or("unlimited".to_owned(), |total| total.to_string()));
        let message =
            format!("this total is neither the supply, {supply}, nor the demand, {demand}");
        self.sheet.report.push(
            DiagnosticCode::TransportTotal
                .warning(message)
                .label(cell.span, "not used in solving")
                .hint("check the supplies and demands, or leave this cell empty"),
        );
    }
}
