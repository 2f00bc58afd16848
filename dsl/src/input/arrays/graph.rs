//! A network from a graph's arrays.

use std::path::Path;

use super::numbers::{Class, Numbers};
use super::{Page, balance, distinct, require_count};
use crate::base::limits::{BRANCHES, NAMED_NODES, too_many_cells};
use crate::base::{Column, Diagnostic, DiagnosticCode, Entry, usage};
use crate::input::cell::not_a_number;
use crate::input::{Options, Reader, Reading};
use crate::model::network::{Edges, Graph, Network, negative_limit, not_two_way};
use crate::model::{Body, Model};

/// Reads a network whose branches join the `nodes` at these positions. Plans keep the order of both.
///
/// A node with a negative demand is a source of at most so much. Either infinity is unlimited, and
/// so is an empty capacity. An infinite cost forbids a branch. If float supplies fall short of the demands
/// by no more than their rounding, the greatest is raised, with a note.
///
/// ```
/// use npl_dsl::Query;
/// use npl_dsl::network::read_graph;
///
/// let nodes = vec!["Well".to_owned(), "Town".to_owned()];
/// let [demands, capacities, costs] = [[-40.0, 35.0], [30.0, f64::INFINITY], [0.1, 0.25]];
/// let [demands, capacities, costs] = [demands, capacities, costs].map(|it| it.to_vec().into());
/// let model = read_graph(nodes, demands, vec![[0, 1]; 2], capacities, costs, false).into_result()?;
/// let plan = model.solve(&Query::new())?.plan;
/// assert_eq!(plan.map(|plan| plan.objective().to_string()).as_deref(), Some("4.25"));
/// # Ok::<(), npl_dsl::Diagnostic>(())
/// ```
#[must_use]
pub fn read_graph(
    nodes: Vec<String>,
    demands: Numbers,
    ends: Vec<[u32; 2]>,
    capacities: Numbers,
    costs: Numbers,
    is_two_way: bool,
) -> Reading {
    Reader::run(Path::new(""), &Options::default(), |reader| {
        require_count("demands", demands.len(), nodes.len(), "node")?;
        require_count("capacities", capacities.len(), ends.len(), "branch")?;
        require_count("costs", costs.len(), ends.len(), "branch")?;
        if nodes.len() > NAMED_NODES || ends.len() > BRANCHES as usize {
            let hint = format!("a graph may have {NAMED_NODES} nodes and {BRANCHES} branches");
            return Err(DiagnosticCode::LimitNetworkSize
                .error("the graph is too large")
                .hint(hint));
        }
        if let Some(end) = ends.as_flattened().iter().find(|&&end| end as usize >= nodes.len()) {
            let hint = format!("there are {} nodes, counted from 0", nodes.len());
            return Err(usage(format!("a branch ends at node {end}")).hint(hint));
        }
        let names = distinct(nodes, &mut reader.report);
        let [sources, sinks] = terminals(&names, &demands, reader)?;
        let two_way = if is_two_way { (0..ends.len()).collect() } else { Vec::new() };
        let Some(branches) = branches(&names, ends, [capacities, costs], is_two_way, reader)?
        else {
            return Ok(None);
        };
        let mut graph = Graph { nodes: names.len() as u32, branches, sources, sinks };
        balance(&mut graph, demands.tolerance, &mut reader.report);
        if graph.sinks.len() == 0 && !graph.branches.cost.has_negative() {
            let warning = DiagnosticCode::NetworkNoTerminals
                .warning("no node has a demand, so nothing is delivered");
            reader
                .report
                .push(warning.hint("give sinks a positive demand, and sources a negative one"));
        }
        let mut network = Network { graph, two_way, node_names: Some(names), ..Network::default() };
        network.add_ways_back();
        Ok(Some(Model::of(None, Body::Network(network))))
    })
}

/// The sources and the sinks.
fn terminals(
    names: &[String],
    demands: &Numbers,
    reader: &mut Reader<'_>,
) -> Result<[Edges; 2], Diagnostic> {
    let mut page = Page::default();
    page.line("node | demand");
    let row =
        |(node, name): (usize, &String)| page.line(name).start..page.number(demands, node).end;
    let rows: Vec<_> = names.iter().enumerate().map(row).collect();
    let file = reader.sources.add("nodes".to_owned(), page.text).ok_or_else(too_many_cells)?;
    let [mut sources, mut sinks] = [Edges::default(), Edges::default()];
    for (node, row) in rows.into_iter().enumerate() {
        let span = file.whole().span.part(row);
        let edges = match demands.class(node) {
            Class::Zero | Class::Empty => continue,
            Class::Negative | Class::MinusInfinity => &mut sources,
            Class::Positive | Class::Infinity => &mut sinks,
            Class::NotANumber => {
                reader.report.push(not_a_number("this demand", &demands.get(node), span));
                continue;
            }
        };
        let limit = demands.exact(node).map(|demand| demand.abs());
        edges.push([node as u32; 2], Entry::Whole(0), limit.into(), Entry::Whole(0), span);
    }
    Ok([sources, sinks])
}

/// `None` if the report has errors.
fn branches(
    names: &[String],
    ends: Vec<[u32; 2]>,
    [mut capacities, mut costs]: [Numbers; 2],
    is_two_way: bool,
    reader: &mut Reader<'_>,
) -> Result<Option<Edges>, Diagnostic> {
    let mut page = Page::default();
    page.line("from | to | capacity | cost");
    let row = |(branch, &[from, to]): (usize, &[u32; 2])| {
        let start = page.line(&names[from as usize]).start;
        page.cell(&names[to as usize]);
        let (capacity, cost) = (page.number(&capacities, branch), page.number(&costs, branch));
        // A text too long for these offsets is refused below.
        [start, capacity.start, capacity.end, cost.start, cost.end].map(|offset| offset as u32)
    };
    let rows: Vec<_> = ends.iter().enumerate().map(row).collect();
    let file = reader.sources.add("branches".to_owned(), page.text).ok_or_else(too_many_cells)?;
    let (whole, mut spans) = (file.whole().span, Vec::with_capacity(rows.len()));
    let part = |start: u32, end: u32| whole.part(start as usize..end as usize);
    for (branch, [start, capacity, capacity_end, cost, end]) in rows.into_iter().enumerate() {
        spans.push(part(start, end));
        let is_plain = |class| matches!(class, Class::Zero | Class::Positive);
        if is_plain(capacities.class(branch)) && is_plain(costs.class(branch)) {
            continue;
        }
        let (capacity_at, cost_at) = (part(capacity, capacity_end), part(cost, end));
        if let Some(fault) = capacities.fault(branch, "this capacity", capacity_at) {
            reader.report.push(fault);
        } else if capacities.class(branch) == Class::Negative {
            reader.report.push(negative_limit("capacity", capacity_at));
        }
        if let Some(fault) = costs.fault(branch, "this cost", cost_at) {
            reader.report.push(fault);
        }
        match costs.class(branch) {
            Class::Negative if is_two_way => {
                reader.report.push(not_two_way("a negative cost", cost_at))
            }
            Class::Empty => costs.clear(branch),
            Class::Infinity => {
                costs.clear(branch);
                capacities.clear(branch);
            }
            _ => {}
        }
    }
    Ok((!reader.report.has_errors()).then(|| Edges {
        min: Column::zeros(ends.len()),
        limit: capacities.into_column(),
        cost: costs.into_column(),
        ends,
        spans,
    }))
}
