//! Cheapest paths from the origin, for natural prices and for the ray.
//!
//! This is Dijkstra's method (1959) on the reduced costs. A node's key is how far its price is
//! to move. No price moves before the end, so a search can be dropped at any time.

use super::graph::{Arcs, Graph, NONE};
use super::storage::State;
use crate::budget::Paused;
use crate::{Budget, Number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dijkstra<N> {
    /// Along unlimited edges only.
    Ray,
    /// The nodes to which another unit can be brought get its cost.
    Reachable,
    /// The nodes past the bottleneck get the cost of taking a unit from a sink.
    /// The destination's price, taken as zero so far, must rise by at least `lift`.
    Beyond { lift: Option<N> },
    /// The nodes that no unit can reach get the least price that keeps the plan
    /// optimal, and none below zero. Arcs and keys are reversed.
    Stranded,
}

impl<N: Number> Dijkstra<N> {
    /// Starts a search for the cheapest unlimited path.
    pub(crate) fn ray(graph: &mut Graph<'_, N>) -> Self {
        Self::prices(graph, None);
        Self::Ray
    }

    /// Starts on natural prices, with the destination's given or left to be found.
    pub(crate) fn prices(graph: &mut Graph<'_, N>, price: Option<N>) -> Self {
        graph.clear_search();
        Self::seed(graph, graph.origin, N::ZERO);
        if let Some(price) = price {
            Self::seed(graph, graph.destination(), price);
        }
        Self::Reachable
    }

    fn seed(graph: &mut Graph<'_, N>, node: u32, price: N) {
        graph.offer(node, (price - graph.nodes[node].price, 0), NONE);
    }

    /// After a search for the ray, its price. The `via` arcs are its path.
    pub(crate) fn ray_price(graph: &Graph<'_, N>) -> Option<N> {
        let slot = &graph.nodes[graph.destination()];
        (slot.state == State::Done).then(|| slot.price + slot.key)
    }

    pub(crate) fn run(
        &mut self,
        graph: &mut Graph<'_, N>,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        loop {
            while let Some(node) = graph.top() {
                budget.proceed()?;
                budget.spend(graph.effort(node));
                self.scan(graph, node);
            }
            budget.spend(graph.order());
            match self.next_stage(graph) {
                Some(next) => *self = next,
                None => return Ok(()),
            }
        }
    }

    fn scan(&mut self, graph: &mut Graph<'_, N>, node: u32) {
        graph.pop(State::Done);
        let backward = u32::from(*self == Self::Stranded);
        let (key, price) = (graph.nodes[node].key, graph.nodes[node].price);
        for position in graph.around(node) {
            let (arc, edge, head) = graph.leaving(node, position);
            let slot = &graph.nodes[head];
            let admitted = match self {
                Self::Ray => graph.admits(Arcs::Unlimited, arc),
                _ => !edge.residual(arc ^ backward).is_zero(),
            };
            if !admitted {
                continue;
            }
            let reduced_cost = price - slot.price + edge.cost(arc);
            let key = if backward == 0 { key + reduced_cost } else { key - reduced_cost };
            if graph.would_gain(head, (key, 0)) {
                graph.offer(head, (key, 0), arc);
            } else if let Self::Beyond { lift } = self
                && slot.in_cut
            {
                *lift = (*lift).max(Some(slot.key - key));
            }
        }
    }

    fn next_stage(&self, graph: &mut Graph<'_, N>) -> Option<Self> {
        let nodes = 0..graph.order();
        let lift = match *self {
            Self::Ray => return None,
            Self::Reachable => {
                for slot in graph.nodes.iter_mut() {
                    slot.in_cut = slot.state == State::Done;
                }
                if !graph.nodes[graph.destination()].in_cut {
                    Self::seed(graph, graph.destination(), N::ZERO);
                    return Some(Self::Beyond { lift: None });
                }
                N::ZERO
            }
            Self::Beyond { lift } => lift.unwrap_or(N::ZERO),
            Self::Stranded => return Self::commit(graph),
        };
        let any_stranded = nodes.clone().any(|node| graph.nodes[node].state != State::Done);
        for node in nodes {
            let slot = &mut graph.nodes[node];
            slot.key = match slot.state {
                State::Done if slot.in_cut => -slot.key,
                State::Done => -(slot.key + lift),
                _ => slot.price,
            };
            if any_stranded {
                let rank = (slot.key, 0);
                graph.offer(node, rank, NONE);
            }
        }
        if any_stranded { Some(Self::Stranded) } else { Self::commit(graph) }
    }

    fn commit(graph: &mut Graph<'_, N>) -> Option<Self> {
        for node in 0..graph.order() {
            let slot = &mut graph.nodes[node];
            slot.price -= slot.key;
        }
        None
    }
}
