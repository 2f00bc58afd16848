//! Iri's Θ-matrix and the iterates of its recursion (§3.2.1, §4.2.1, §7c), written out for a small model.

use npl_core::fixed::types::I128F0;
use npl_core::network::Edge;
use npl_core::paper::{Passage, Place};

use super::engine::{Scales, Solver, Whole};
use crate::base::Exact;

/// A matrix with more rows than this is not written out.
const MOST_NODES: usize = 16;

/// The Θ-matrix of a plan. `None` is ∞.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ThetaMatrix {
    /// The names of its rows, and of its columns. The last is the sink.
    pub nodes: Vec<String>,
    /// The least cost of a unit more from the node of the row to that of the column.
    pub entries: Vec<Vec<Option<Exact>>>,
    /// `v^0`, `v^1` and so on, each with a value for every node. The last is the potentials.
    pub iterates: Vec<Vec<Option<Exact>>>,
}

/// Each way along these edges that has room: the finite entries of the Θ-matrix.
pub(super) fn open_passages(
    solver: &Solver<'_>,
    edges: impl Iterator<Item = Edge>,
) -> impl Iterator<Item = Passage<I128F0>> {
    let passages =
        edges.flat_map(|edge| [true, false].map(|forward| solver.passage(edge, forward)));
    passages.flatten().filter(|it| it.room.finite().is_none_or(|room| room > 0))
}

impl ThetaMatrix {
    /// For the solver's plan, unless there are too many places. The last of them is the sink.
    pub(super) fn of(
        solver: &Solver<'_>,
        scales: &Scales,
        edges: impl Iterator<Item = Edge>,
        places: impl Iterator<Item = (Place, String)>,
    ) -> Option<Self> {
        let (places, nodes): (Vec<_>, Vec<_>) = places.take(MOST_NODES + 1).unzip();
        let count = Some(places.len()).filter(|&count| count <= MOST_NODES)?;
        let unit = |own: usize| {
            Vec::from_iter((0..count).map(|node| (node == own).then_some(Exact::ZERO)))
        };
        let mut entries: Vec<_> = (0..count).map(unit).collect();
        for passage in open_passages(solver, edges) {
            let [from, to] =
                [passage.from, passage.to].map(|end| places.iter().position(|&it| it == end));
            if let Some((from, to)) = from.zip(to) {
                let (entry, cost) =
                    (&mut entries[from][to], scales.price.exact(passage.cost.widen()));
                *entry = entry.take().into_iter().chain([cost]).min();
            }
        }
        let next = |before: &Vec<Option<Exact>>| {
            let least = |row: &Vec<Option<Exact>>| {
                row.iter()
                    .zip(before)
                    .filter_map(|(theta, v)| Some(theta.as_ref()? + v.as_ref()?))
                    .min()
            };
            Some(Vec::from_iter(entries.iter().map(least))).filter(|after| after != before)
        };
        let iterates =
            std::iter::successors(Some(unit(count.saturating_sub(1))), next).take(count).collect();
        Some(Self { nodes, entries, iterates })
    }
}
