//! A network or a transport table as a circulation, through the origin and the destination.
//!
//! Its arcs are the branches, the sources, the sinks, and one that takes the total flow back.

use npl_core::network::{BranchId, Edge, SinkId, SourceId};
use npl_core::program::Side;

use super::points::event;
use super::{Reader, Varied};
use crate::base::{Entry, Exact};
use crate::language::sheet::{self, Dependence};
use crate::model::network::{Edges, Network, Part};
use crate::model::program::{self, Parameter, Role};
use crate::model::{Body, Model};
use crate::solve::engine::parametric::{Circulation, Obstacle, Probe, Station};
use crate::solve::translate::{self, Moving, Number, demand_premise, narrow, two_way_premises};
use crate::solve::{At, Change, Query, Status};

/// The tables, in the order of the arcs.
const TABLES: [&str; 3] = ["branches", "sources", "sinks"];

const ZERO: [Entry; 2] = [Entry::Whole(0), Entry::Whole(0)];

/// How an edge's min, limit and cost move, in the order of [`Number`].
type Movement<'m> = [Option<&'m Dependence>; 3];

/// Each number of the network that moves, with its table and its row.
fn dependences<'m>(
    model: &'m Model,
    varied: &'m sheet::Varied,
) -> impl Iterator<Item = ((&'static str, usize, Number), &'m Dependence)> {
    let table = if let Body::Transport(table) = &model.body { Some(table) } else { None };
    varied
        .dependences
        .iter()
        .filter_map(move |found| Some((translate::locate(found.place, table)?, found)))
}

/// The `let`, if the query asks for no more than a flow, and it moves only costs or only limits.
pub(super) fn varied_let<'m>(model: &'m Model, query: &Query) -> Option<&'m sheet::Varied> {
    model.body.network()?;
    query.place(&["flow"]).ok()?;
    let varied = program::varied_let(model, &query.vary.as_ref()?.name).ok()?;
    let mut moves_cost = dependences(model, varied).map(|((.., number), _)| number == Number::Cost);
    let first = moves_cost.next();
    moves_cost.all(|other| Some(other) == first).then_some(varied)
}

pub(super) fn pose<'m>(model: &'m Model, query: &'m Query) -> Option<Varied<'m>> {
    let (network, varied) = (model.body.network()?, varied_let(model, query)?);
    let graph = &network.graph;
    let lists = [&graph.branches, &graph.sources, &graph.sinks];
    let mut movements = lists.map(|edges| vec![Movement::default(); edges.len()]);
    for ((table, row, number), found) in dependences(model, varied) {
        let Some(list) = TABLES.iter().position(|&known| known == table) else { continue };
        movements[list].get_mut(row)?[number as usize] = Some(found);
    }
    let asked = query.place(&["flow"]).ok()?.map(|(_, at)| at);
    let (origin, destination) = (graph.nodes, graph.nodes + 1);
    let mut circulation = Circulation::new(graph.nodes + 2, graph.nodes);
    let (mut premises, mut pinches) = (Vec::new(), [None, None]);
    let moving = |value, found| Moving::new(value, found, Some(varied));
    let [branches, sources, sinks] = lists;
    for (index, &ends) in branches.ends.iter().enumerate() {
        let movement @ [min, _, cost] = movements[0][network.row_of(index)];
        if index >= network.rows && min.or(cost).is_some() {
            let cost = moving(branches.cost.number(index), cost);
            premises.extend(two_way_premises(&moving(Exact::ZERO, min), &cost));
        }
        circulation.add(ends, numbers(branches, index, movement, &mut pinches));
    }
    for (index, &[_, node]) in sources.ends.iter().enumerate() {
        circulation.add([origin, node], numbers(sources, index, movements[1][index], &mut pinches));
    }
    for (index, &[node, _]) in sinks.ends.iter().enumerate() {
        let movement @ [_, limit, _] = movements[2][index];
        let [mut lower, upper, cost] = numbers(sinks, index, movement, &mut pinches);
        if let Some(demand) = sinks.limit.limit(index) {
            premises.extend(demand_premise(&moving(demand, limit)));
            if asked.is_none() {
                lower = upper.clone();
            }
        }
        circulation.add([node, destination], [lower, upper, cost]);
    }
    add_return(&mut circulation, [destination, origin], asked, sinks);

    let mut range = Parameter { name: varied.name.clone(), ..query.vary.clone()? };
    let notes = narrow(&premises, &mut range).ok()?;
    let [low, high] = pinches.map(|pinch| Some(pinch? + &varied.written));
    let is_pinched = [low > range.from, high.is_some() && (range.to.is_none() || high < range.to)];
    range.from = range.from.max(low);
    range.to = range.to.into_iter().chain(high).min();
    (range.to.is_none() || range.from <= range.to).then(|| Varied {
        model,
        query,
        circulation,
        range,
        origin: varied.written.clone(),
        is_pinched,
        notes,
        reader: Box::new(Flows { network, bounds: Vec::new(), touched: Vec::new() }),
    })
}

/// An edge's min, limit and cost, each with its slope. `pinches` are the least and the greatest
/// change of the `let` that leave no limit below its min, and are brought up to date.
fn numbers(
    edges: &Edges,
    index: usize,
    movement: Movement<'_>,
    pinches: &mut [Option<Exact>; 2],
) -> [[Entry; 2]; 3] {
    let slope =
        |found: Option<&Dependence>| found.map(|found| found.slope.clone()).unwrap_or_default();
    let [min, limit, cost] = movement;
    if min.or(limit).is_some()
        && let Some(most) = edges.limit.limit(index)
        && let widening = slope(limit) - slope(min)
        && let Some(root) = (edges.min.number(index) - most).checked_div(&widening)
    {
        let [low, high] = pinches;
        if widening.is_positive() {
            *low = low.take().max(Some(root));
        } else {
            *high = high.take().into_iter().chain([root]).min();
        }
    }
    [(&edges.min, min), (&edges.limit, limit), (&edges.cost, cost)].map(|(column, found)| {
        [column.entry(index), found.map_or(Entry::Whole(0), |found| found.slope.clone().into())]
    })
}

/// Where no flow is asked for, sinks with no demand take all that they can.
fn add_return(circulation: &mut Circulation, ends: [u32; 2], asked: Option<&At>, sinks: &Edges) {
    let foremost = match asked {
        Some(At::Value(flow)) => {
            let flow = [flow.clone().into(), Entry::Whole(0)];
            circulation.add(ends, [flow.clone(), flow, ZERO]);
            return;
        }
        Some(At::Min) => Some(Side::Lower),
        Some(At::Max) => Some(Side::Upper),
        None => sinks.total_limit().is_none().then_some(Side::Upper),
    };
    let arc = circulation.add(ends, [ZERO, [Entry::Unlimited, Entry::Whole(0)], ZERO]);
    circulation.foremost = foremost.map(|side| (arc, side));
}

struct Flows<'m> {
    network: &'m Network,
    /// The bound that each edge was at when changes were last told.
    bounds: Vec<Option<Side>>,
    /// The edges whose flow has changed since.
    touched: Vec<u32>,
}

impl Flows<'_> {
    /// `None` for an arc that the model does not speak of.
    fn edge(&self, arc: u32) -> Option<(Edge, Role)> {
        let graph = &self.network.graph;
        let first_source = graph.branches.len() as u32;
        let first_sink = first_source + graph.sources.len() as u32;
        match arc {
            _ if arc < first_source => {
                let is_source = self.network.part(arc as usize) == Part::Source;
                Some((
                    Edge::Branch(BranchId(arc)),
                    if is_source { Role::Source } else { Role::Branch },
                ))
            }
            _ if arc < first_sink && self.network.hub().is_some() => None,
            _ if arc < first_sink => {
                Some((Edge::Source(SourceId(arc - first_source)), Role::Source))
            }
            _ if arc < first_sink + graph.sinks.len() as u32 => {
                Some((Edge::Sink(SinkId(arc - first_sink)), Role::Sink))
            }
            _ => None,
        }
    }
}

impl Reader for Flows<'_> {
    fn objective(&self, station: &Station<'_>) -> [Exact; 2] {
        station.objective()
    }

    fn status(&self, obstacle: Obstacle) -> Status {
        match obstacle {
            Obstacle::Infeasible => Status::Infeasible,
            Obstacle::Unbounded => Status::Unbounded,
        }
    }

    fn pass(&mut self, station: &Station<'_>) {
        if !self.bounds.is_empty() {
            self.touched.extend(station.touched());
        }
    }

    fn changes(&mut self, station: &Station<'_>, probe: Probe) -> Vec<Change> {
        let graph = &self.network.graph;
        let arcs = 0..(graph.branches.len() + graph.sources.len() + graph.sinks.len() + 1) as u32;
        if self.bounds.is_empty() {
            self.bounds = arcs.map(|arc| station.basis.bound(arc, probe)).collect();
        } else if matches!(probe, Probe::At(_)) {
            // At the curve's end, a flow that moves may just have reached a bound.
            self.touched = arcs.collect();
        }
        self.touched.sort_unstable();
        let mut changes = Vec::new();
        for arc in std::mem::take(&mut self.touched) {
            let now = station.basis.bound(arc, probe);
            let was = std::mem::replace(&mut self.bounds[arc as usize], now);
            if let Some((edge, role)) = self.edge(arc).filter(|_| was != now) {
                let has_min =
                    role == Role::Branch && !graph.branches.min.number(arc as usize).is_zero();
                let name = self.network.edge_name(edge);
                changes
                    .extend(event(role, [was, now], has_min).map(|event| Change { name, event }));
            }
        }
        changes
    }
}
