//! The potentials of a step, as sums of `±d`, and its labels.

use std::collections::HashMap;
use std::iter;

use npl_core::network::{Edge, NodeId};
use npl_core::paper::Place;

use super::record::{Passage, Recorder};
use super::step::{Label, Potential};
use crate::solve::Method;
use crate::solve::engine::Solver;

/// The most terms `±d` in a sum. Without a limit, a step would grow as the square of the network.
const TERMS: usize = 8;

impl Recorder<'_> {
    pub(super) fn places(&self) -> impl Iterator<Item = Place> + use<> {
        let nodes = (0..self.notation.network.graph.nodes).map(|node| Place::Node(NodeId(node)));
        iter::once(Place::Origin).chain(nodes).chain([Place::Destination])
    }

    fn potential(&self, solver: &Solver<'_>, place: Place) -> Potential {
        Potential {
            node: self.notation.place(place),
            symbol: self.notation.potential(place),
            value: solver.potential(place).map(|u| self.price(u)),
            sum: None,
            label: None,
        }
    }

    /// Adds a term to a sum. A sink never costs anything, and is left out.
    fn add_cost(&self, sum: &mut String, passage: Passage, is_added: bool) {
        if !matches!(passage.edge, Edge::Sink(_)) {
            add(sum, is_added, &self.notation.of_edge("d", passage.edge));
        }
    }

    /// §3.2.2: each is the cost of its path to the sink.
    pub(super) fn potentials(&self, solver: &Solver<'_>) -> Vec<Potential> {
        let summed = |place| {
            let (mut sum, mut path) = (String::new(), solver.path(place));
            for passage in path.by_ref().take(TERMS) {
                self.add_cost(&mut sum, passage, passage.forward);
            }
            if let Some(rest) = path.next().filter(|rest| rest.to != Place::Destination) {
                add(&mut sum, true, &self.notation.potential(rest.from));
            }
            Potential {
                sum: Some(sum).filter(|sum| !sum.is_empty()),
                ..self.potential(solver, place)
            }
        };
        // §6 has no node 0, and the sink's potential is always zero.
        let is_shown = |place: &Place| match place {
            Place::Origin => self.method == Method::Iri,
            Place::Node(_) => true,
            Place::Destination => false,
        };
        self.places().filter(is_shown).map(summed).collect()
    }

    /// §3.1.1: the set I as it was labelled, then J. In I, each is λ less the cost of its path from 0.
    pub(super) fn labels(&self, solver: &Solver<'_>) -> Vec<Potential> {
        let vias: HashMap<Place, Passage> =
            (solver.labels()).filter_map(|label| Some((label.place, label.via?))).collect();
        let labelled = solver.labels().map(|label| {
            let back = iter::successors(label.via, |via| vias.get(&via.from).copied());
            let back: Vec<Passage> = back.take(TERMS).collect();
            let mut sum = match back.last().map(|passage| passage.from) {
                None | Some(Place::Origin) => "λ".to_owned(),
                Some(place) => self.notation.potential(place),
            };
            for &passage in back.iter().rev() {
                self.add_cost(&mut sum, passage, !passage.forward);
            }
            let via = label.via.map(|via| (via.forward, self.notation.place(via.from)));
            let amount = label.amount.finite().map(|h| self.amount(h));
            Potential {
                sum: Some(sum),
                label: Some(Label { via, amount }),
                ..self.potential(solver, label.place)
            }
        });
        let unlabelled = self.places().filter(|&place| !solver.sigma(place));
        labelled.chain(unlabelled.map(|place| self.potential(solver, place))).collect()
    }
}

fn add(sum: &mut String, is_added: bool, term: &str) {
    *sum += match (sum.is_empty(), is_added) {
        (true, true) => "",
        (true, false) => "−",
        (false, true) => " + ",
        (false, false) => " − ",
    };
    *sum += term;
}
