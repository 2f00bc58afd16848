//! Writes a network as a DIMACS minimum-cost flow problem.
//!
//! That format has fixed supplies and demands, and a capacity for every branch.
//! So sources that need not give all they have are fed from one added node, and
//! sinks without a demand drain to another.

use super::{Written, delivered, on_one_line};
use crate::base::{Control, Diagnostic, Exact, text, usage};
use crate::model::Model;
use crate::model::network::Network;
use crate::solve::{Query, Status};

/// The problem that `solve` takes when there is no `--at`.
pub(super) fn dimacs(model: &Model) -> Result<Written, Diagnostic> {
    let network = model.body.network().ok_or_else(|| {
        usage(format!("DIMACS holds networks, and this is a {}", model.kind()))
            .hint(text!["use ", Control::Form.with("mps")])
    })?;
    if !network.gains.is_empty() {
        let hint = text!["write it as a linear program, with ", Control::Form.with("lp")];
        return Err(usage("DIMACS has no branches with gains").hint(hint));
    }
    let (graph, mut out) = (&network.graph, Written::default());
    let demanded: Exact =
        (0..graph.sinks.len()).filter_map(|sink| graph.sinks.limit.limit(sink)).sum();
    let flow =
        graph.sinks.total_limit().map_or_else(|| delivered(model), Ok)?.max(demanded.clone());
    let ample = ample(network, &flow)?;
    let mut supplies = vec![Exact::ZERO; graph.nodes as usize];
    let mut arcs: Vec<_> = (0..graph.branches.len())
        .map(|index| (graph.branches.ends[index], &graph.branches, index))
        .collect();
    let mut added = Vec::new();
    if graph.sources.total_limit().as_ref() == Some(&flow)
        && graph.sources.cost.greatest().is_zero()
    {
        (graph.sources.ends.iter().enumerate()).for_each(|(index, ends)| {
            supplies[ends[0] as usize] += &graph.sources.limit.number(index)
        });
    } else {
        let feed = supplies.len() as u32;
        arcs.extend(
            graph
                .sources
                .ends
                .iter()
                .enumerate()
                .map(|(index, ends)| ([feed, ends[0]], &graph.sources, index)),
        );
        supplies.push(flow.clone());
        added.push("feeds the sources");
    }
    let drain = supplies.len() as u32;
    for (index, ends) in graph.sinks.ends.iter().enumerate() {
        match graph.sinks.limit.limit(index) {
            Some(demand) => supplies[ends[0] as usize] -= &demand,
            None => arcs.push(([ends[0], drain], &graph.sinks, index)),
        }
    }
    if graph.sinks.total_limit().is_none() {
        supplies.push(demanded - &flow);
        added.push("drains the sinks that have no demand");
    }
    model.title().into_iter().for_each(|title| out.line(format!("c {}", on_one_line(title))));
    let named = network
        .node_names
        .iter()
        .flatten()
        .map(|name| format!("is {}", on_one_line(name)))
        .zip(1..);
    for (meaning, node) in named.chain(added.into_iter().map(str::to_owned).zip(graph.nodes + 1..))
    {
        out.line(format!("c node {node} {meaning}"));
    }
    // GLPK refuses a negative min, so what runs backwards gets an arc of its own.
    let mut lines = Vec::new();
    for ([from, to], edges, index) in arcs {
        let (min, cost) = (edges.min.number(index), edges.cost.number(index));
        let capacity = edges.limit.limit(index).unwrap_or_else(|| ample.clone());
        if !capacity.is_negative() {
            lines
                .push(([from, to], [min.clone().max(Exact::ZERO), capacity.clone(), cost.clone()]));
        }
        if min.is_negative() {
            lines.push(([to, from], [(-capacity).max(Exact::ZERO), -min, -cost]));
        }
    }
    out.line(format!("p min {} {}", supplies.len(), lines.len()));
    for (supply, node) in supplies.iter().zip(1..).filter(|(supply, _)| !supply.is_zero()) {
        let supply = out.decimal(supply);
        out.line(format!("n {node} {supply}"));
    }
    for ([from, to], numbers) in lines {
        let [min, capacity, cost] = numbers.map(|number| out.decimal(&number));
        out.line(format!("a {} {} {min} {capacity} {cost}", from + 1, to + 1));
    }
    Ok(out)
}

/// A capacity that some cheapest plan does not exceed on any branch, if there is a cheapest plan.
fn ample(network: &Network, flow: &Exact) -> Result<Exact, Diagnostic> {
    let edges = &network.graph.branches;
    let is_open = |index| edges.limit.limit(index).is_none();
    let earns = edges.cost.has_negative();
    if earns && (0..edges.len()).any(is_open) {
        let outcome = network.solve(&Query::default(), &mut |_| true)?.outcome;
        if let Some(reason) = outcome.reason.filter(|_| outcome.status == Status::Unbounded) {
            return Err(reason);
        }
    }
    // Flow circulates only to meet a min, or to earn a negative cost up to some capacity.
    let capacities =
        (0..edges.len()).filter(|_| earns).filter_map(|index| edges.limit.limit(index));
    let circulating = (0..edges.len()).map(|index| edges.min.number(index)).chain(capacities);
    Ok(circulating.map(|amount| amount.abs()).sum::<Exact>() + flow)
}
