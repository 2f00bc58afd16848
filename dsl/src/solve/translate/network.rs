//! A network or a transport table as a program.
//!
//! The variables are the branches, the sources and the sinks, then the total
//! flow. The rules are the balance of each node, then the sum of the total.

use std::collections::HashMap;

use npl_core::network::{BranchId, Edge, SinkId, SourceId};

use super::translation::{Moving, Premise, Translation};
use crate::base::Exact;
use crate::language::sheet::{Dependence, Place, Varied};
use crate::model::network::{Edges, Network, Part};
use crate::model::program::{Constraint, Role};
use crate::model::transport::{self, Transport};

/// The three numbers of an edge.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::solve) enum Number {
    Min,
    Limit,
    Cost,
}

/// The table, the row and the number at a place.
pub(in crate::solve) fn locate(
    place: Place,
    table: Option<&Transport>,
) -> Option<(&'static str, usize, Number)> {
    if let Some(table) = table {
        return Some(match table.role(place)? {
            transport::Role::Cost(branch) => ("branches", branch, Number::Cost),
            transport::Role::Capacity(branch) => ("branches", branch, Number::Limit),
            transport::Role::Supply(source) => ("sources", source, Number::Limit),
            transport::Role::Demand(sink) => ("sinks", sink, Number::Limit),
        });
    }
    let Place::Cell { table, row, known, .. } = place else {
        return None;
    };
    let number = match known? {
        "min" => Number::Min,
        "cost" => Number::Cost,
        "capacity" | "supply" | "demand" => Number::Limit,
        _ => return None,
    };
    Some((table, row, number))
}

pub(in crate::solve) fn two_way_premises(
    min: &Moving,
    cost: &Moving,
) -> impl Iterator<Item = Premise> + use<> {
    let has_min = |min: &Moving| min.premise("a two-way branch would have a min");
    let earns = cost.premise("a two-way branch would have a negative cost");
    [has_min(min), has_min(&min.times(&-Exact::ONE)), earns].into_iter().flatten()
}

pub(in crate::solve) fn demand_premise(demand: &Moving) -> Option<Premise> {
    demand.premise("a demand would be negative")
}

struct Translator<'a> {
    network: &'a Network,
    varied: Option<&'a Varied>,
    dependences: HashMap<(&'static str, usize, Number), &'a Dependence>,
    translation: Translation,
    /// What flows into each node that has any edge, less what flows out.
    balances: Vec<Vec<(usize, Exact)>>,
}

/// With `meets_demands`, a sink takes exactly its demand, and not at most that.
pub(super) fn translate(
    network: &Network,
    table: Option<&Transport>,
    varied: Option<&Varied>,
    meets_demands: bool,
) -> Translation {
    let dependences = varied.iter().flat_map(|varied| &varied.dependences);
    let mut translator = Translator {
        network,
        varied,
        dependences: dependences
            .filter_map(|found| Some((locate(found.place, table)?, found)))
            .collect(),
        translation: Translation::default(),
        balances: vec![Vec::new(); network.graph.nodes as usize],
    };
    let graph = &network.graph;
    (0..graph.branches.len()).for_each(|branch| translator.branch(branch));
    (0..graph.sources.len()).for_each(|source| translator.source(source));
    let mut total: Vec<_> = (0..graph.sinks.len())
        .map(|sink| (translator.sink(sink, meets_demands), Exact::ONE))
        .collect();
    let Translator { mut translation, balances, .. } = translator;
    translation.measure = translation.implied("total flow".to_owned(), Moving::default());
    total.push((translation.measure, -Exact::ONE));
    let names = (0..graph.nodes).map(|node| format!("balance at {}", network.node_name(node)));
    for (name, terms) in names.zip(balances).chain([("all deliveries".to_owned(), total)]) {
        let item = translation.item(
            name,
            Role::Implied,
            [Some(Moving::default()), Some(Moving::default())],
            None,
        );
        translation.program.constraints.push(Constraint::new(item, terms));
    }
    translation
}

impl Translator<'_> {
    /// An edge's min, limit and cost, which were written in this row of a table.
    fn numbers(
        &self,
        edges: &Edges,
        index: usize,
        table: &'static str,
        row: usize,
    ) -> (Moving, Option<Moving>, Moving) {
        let moving = |value, number| {
            Moving::new(value, self.dependences.get(&(table, row, number)).copied(), self.varied)
        };
        (
            moving(edges.min.number(index), Number::Min),
            edges.limit.limit(index).map(|limit| moving(limit, Number::Limit)),
            moving(edges.cost.number(index), Number::Cost),
        )
    }

    fn add(
        &mut self,
        name: String,
        role: Role,
        (edges, index): (&Edges, usize),
        numbers: (Moving, Option<Moving>, Moving),
    ) -> usize {
        let (min, limit, cost) = numbers;
        let spoken = match role {
            Role::Branch if self.network.part(index) == Part::Source => Role::Source,
            Role::Source if self.network.hub().is_some() => Role::Implied,
            role => role,
        };
        let item =
            self.translation.item(name, spoken, [Some(min), limit], Some(edges.spans[index]));
        let variable = self.translation.variable(item, cost);
        let [from, to] = edges.ends[index].map(|node| node as usize);
        if role != Role::Source {
            self.balances[from].push((variable, -Exact::ONE));
        }
        if role != Role::Sink {
            let gain = if role == Role::Branch { self.network.gain(index) } else { Exact::ONE };
            self.balances[to].push((variable, gain));
        }
        variable
    }

    fn branch(&mut self, index: usize) {
        let (network, edges) = (self.network, &self.network.graph.branches);
        let numbers = self.numbers(edges, index, "branches", network.row_of(index));
        if index >= network.rows {
            self.translation.premises.extend(two_way_premises(&numbers.0, &numbers.2));
        }
        self.add(
            network.edge_name(Edge::Branch(BranchId(index as u32))),
            Role::Branch,
            (edges, index),
            numbers,
        );
    }

    fn source(&mut self, index: usize) {
        let edges = &self.network.graph.sources;
        let name = self.network.edge_name(Edge::Source(SourceId(index as u32)));
        self.add(name, Role::Source, (edges, index), self.numbers(edges, index, "sources", index));
    }

    fn sink(&mut self, index: usize, meets_demand: bool) -> usize {
        let edges = &self.network.graph.sinks;
        let mut numbers = self.numbers(edges, index, "sinks", index);
        if let Some(demand) = &numbers.1 {
            self.translation.premises.extend(demand_premise(demand));
            if meets_demand {
                numbers.0 = demand.clone();
            }
        }
        self.add(
            self.network.edge_name(Edge::Sink(SinkId(index as u32))),
            Role::Sink,
            (edges, index),
            numbers,
        )
    }
}
