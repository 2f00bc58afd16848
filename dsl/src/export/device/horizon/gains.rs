//! A network with gains as a program with no more items than a device needs.
//!
//! The hub's source and balance go, and so does the total flow: they restrict nothing. A node's first
//! sink becomes the value of its balance. A node that only hands one edge's flow to another goes,
//! and the two become one variable (a presolve's doubleton equation).

use super::series::{Series, edge_count};
use crate::base::{Diagnostic, Exact, usage};
use crate::model::network::Network;
use crate::model::program::{Affine, Constraint, Program, Variable};

/// What becomes of an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Variable,
    /// Its flow is this edge's.
    Merged(usize),
    /// Its flow is the value of this node's balance.
    Balance(usize),
    Dropped,
}

/// From the network's translation, in which every demand is now to be met. The series are numbered anew.
pub(super) fn compact(
    network: &Network,
    mut program: Program,
    series: &mut [Series],
) -> Result<Program, Diagnostic> {
    let (graph, edges) = (&network.graph, edge_count(network));
    let nodes = network.hub().unwrap_or(graph.nodes) as usize;
    let mut balances: Vec<_> = program.constraints.drain(..).take(nodes).map(Some).collect();
    let mut fates = vec![Fate::Variable; edges];
    network.hub().into_iter().for_each(|_| fates[graph.branches.len()] = Fate::Dropped);

    let mut has_sink = vec![false; nodes];
    for (sink, ([node, _], &span)) in
        (edges - graph.sinks.len()..).zip(graph.sinks.ends.iter().zip(&graph.sinks.spans))
    {
        let (node, item) = (*node as usize, &mut program.variables[sink].item);
        let endless = || {
            usage("with gains, a device needs a demand for every sink")
                .label(span, "this one has none")
        };
        item.lower = Some(item.upper.clone().ok_or_else(|| endless().hint("give it a demand"))?);
        if let (false, Some(balance)) =
            (std::mem::replace(&mut has_sink[node], true), &mut balances[node])
        {
            (balance.item, fates[sink]) = (item.clone(), Fate::Balance(node));
        }
    }
    for node in (0..nodes).filter(|&node| !has_sink[node]) {
        balances[node].take_if(|balance| merge(balance, &mut program.variables, &mut fates));
    }

    let is_variable = fates.iter().map(|fate| *fate == Fate::Variable);
    let positions = numbered(is_variable.chain(balances.iter().map(Option::is_some)));
    let variable = |edge| positions[merged_into(edge, &fates)];
    let rules = balances.into_iter().flatten().map(|Constraint { item, terms, .. }| {
        let terms = terms.into_iter().filter_map(|(edge, gain)| Some((variable(edge)?, gain)));
        Constraint::new(item, terms.collect())
    });
    program.constraints = rules.collect();
    let variables =
        program.variables.drain(..).zip(&fates).filter(|(_, fate)| **fate == Fate::Variable);
    program.variables = variables.map(|(variable, _)| variable).collect();
    let position = |item: &usize| match fates.get(*item) {
        Some(Fate::Balance(node)) => positions[edges + node],
        Some(_) => variable(*item),
        None => positions[*item],
    };
    series.iter_mut().for_each(|it| it.items = it.items.iter().filter_map(position).collect());
    Ok(program)
}

/// The position of each thing that is kept, among those that are.
fn numbered(is_kept: impl Iterator<Item = bool>) -> Vec<Option<usize>> {
    let mut positions = 0..;
    is_kept.map(|is_kept| is_kept.then(|| positions.next()).flatten()).collect()
}

fn merged_into(mut edge: usize, fates: &[Fate]) -> usize {
    while let Fate::Merged(other) = fates[edge] {
        edge = other;
    }
    edge
}

/// Merges the two edges of a balance that says they are equal, if the bounds of one imply the other's.
fn merge(balance: &Constraint, variables: &mut [Variable], fates: &mut [Fate]) -> bool {
    let [(a, first), (b, second)] = &balance.terms[..] else { return false };
    let [a, b] = [a, b].map(|edge| merged_into(*edge, fates));
    let is_free = |edge: usize| {
        let item = &variables[edge].item;
        item.upper.is_none() && item.lower.as_ref().is_some_and(Affine::is_zero)
    };
    let is_positive = |edge: usize| {
        variables[edge]
            .item
            .lower
            .as_ref()
            .is_some_and(|it| it.rates.is_empty() && !it.constant.is_negative())
    };
    let pair =
        [[a, b], [b, a]].into_iter().find(|&[free, kept]| is_free(free) && is_positive(kept));
    let Some([free, kept]) = pair.filter(|_| a != b && (first + second).is_zero()) else {
        return false;
    };
    let cost = variables[free].cost.clone();
    variables[kept].cost.add(&Exact::ONE, &cost);
    fates[free] = Fate::Merged(kept);
    true
}
