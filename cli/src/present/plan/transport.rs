//! A transport table's plan: the matrix of shipments, with the prices u and v in its margins.

use std::io::{self, Write};

use npl_dsl::Exact;
use npl_dsl::network::Transport;
use npl_dsl::network::{BranchFlow, NetworkPlan, TerminalFlow};

use crate::present::output::{Datum, Listing, ROWS_SHOWN, safe, table};

/// A table with more destinations is too wide to read as a matrix.
const COLUMNS_SHOWN: usize = 20;

/// Whether the table is small enough to be shown as a matrix.
pub(crate) fn is_readable(transport: &Transport) -> bool {
    transport.sources().len() <= ROWS_SHOWN && transport.destinations().len() <= COLUMNS_SHOWN
}

/// A named line of amounts beside or below a matrix.
pub(crate) type Margin<'a> = (&'a str, Vec<Datum<'a>>);

/// A limit in a margin.
pub(crate) fn limit<'a>(limit: Option<&Exact>) -> Datum<'a> {
    limit.map_or("∞".into(), Datum::from)
}

/// The flow on each route, `x` where there is none, with margins at the side and below.
pub(crate) fn matrix(
    out: &mut dyn Write,
    transport: &Transport,
    flow: impl Fn(usize) -> Exact,
    beside: &[Margin<'_>],
    below: &[Margin<'_>],
) -> io::Result<()> {
    let destinations = transport.destinations();
    let cell = |route: Option<usize>| match route.map(&flow) {
        None => "x".into(),
        Some(flow) if flow.is_zero() => "·".into(),
        Some(flow) => Datum::from(flow),
    };
    let body = transport.sources().iter().enumerate().map(|(row, name)| {
        let cells = (0..destinations.len()).map(|column| cell(transport.route(row, column)));
        let margins = beside.iter().map(|(_, amounts)| amounts[row].clone());
        let row = [name.as_str().into(), "│".into()].into_iter().chain(cells);
        row.chain(["│".into()]).chain(margins).collect::<Vec<_>>()
    });
    let blank = vec![Datum::Nothing; destinations.len() + beside.len() + 3];
    let foot = below.iter().map(|(name, amounts)| {
        let mut row = blank.clone();
        row[0] = (*name).into();
        row[2..2 + amounts.len()].clone_from_slice(amounts);
        row
    });
    let columns = ["", ""].into_iter();
    let columns = columns
        .chain(destinations.iter().map(String::as_str))
        .chain([""])
        .chain(beside.iter().map(|(name, _)| *name));
    table(out, Listing::new(columns, body.chain(foot)), usize::MAX)
}

pub(super) fn shipments(
    out: &mut dyn Write,
    transport: &Transport,
    plan: &NetworkPlan<'_>,
) -> io::Result<()> {
    let routes: Vec<BranchFlow<'_>> = plan.branches().collect();
    let (sources, sinks): (Vec<_>, Vec<_>) = (plan.sources().collect(), plan.sinks().collect());
    let line = |name, rows: &[TerminalFlow<'_>], cell: fn(&TerminalFlow<'_>) -> Datum<'static>| {
        (name, rows.iter().map(cell).collect())
    };
    let beside = [
        line("ships", &sources, |row| (&row.flow).into()),
        line("supply", &sources, |row| limit(row.limit.as_ref())),
        line("u", &sources, |row| (-&row.price).into()),
    ];
    let below = [
        line("receives", &sinks, |row| (&row.flow).into()),
        line("demand", &sinks, |row| limit(row.limit.as_ref())),
        line("v", &sinks, |row| (&row.price).into()),
    ];
    let flow = |route: usize| routes[route].flow.clone();
    matrix(out, transport, flow, &beside, &below)?;
    let [verb, idle, full] =
        if plan.maximises() { ["earns", "more", "less"] } else { ["costs", "less", "more"] };
    writeln!(
        out,
        "\nA route in use {verb} u + v, an idle one no {idle}, and a full one no {full}."
    )?;
    let full: Vec<_> = (routes.iter().filter(|route| route.full))
        .map(|route| format!("{} → {}", route.from, route.to))
        .collect();
    match full.len() {
        0 => Ok(()),
        1..=12 => writeln!(out, "Full: {}.", safe(&full.join(", "))),
        count => writeln!(out, "{count} routes are full."),
    }
}
