//! Reading flows and prices.

use super::evidence::Cut;
use super::outcome::{Fill, Goal, Outcome};
use super::problem::{Edge, NodeId};
use super::seek::{Caller, Leg};
use super::stepper::{Stepper, Task};
use super::total::Total;
use crate::Number;

/// Flows that are feasible and the cheapest for their total, and prices that prove it.
///
/// Everything but [`cost`](Self::cost) takes constant time. An edge or node that
/// the network does not have reads as empty, or zero.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'s, N> {
    pub(crate) stepper: &'s Stepper<'s, N>,
}

impl<'s, N: Number> Plan<'s, N> {
    /// What all sources give and all sinks take, the paper's μ.
    #[must_use]
    pub fn total_flow(&self) -> N {
        self.stepper.flow
    }

    /// The flow on an edge, the paper's `x_ij`.
    #[must_use]
    pub fn flow(&self, edge: Edge) -> N {
        self.stepper.network.index(edge).map_or(N::ZERO, |index| self.flow_at(index))
    }

    /// Whether an edge is at one of its bounds.
    #[must_use]
    pub fn fill(&self, edge: Edge) -> Fill {
        let index = self.stepper.network.index(edge);
        index.map_or(Fill::Empty, |index| self.stepper.graph.edges[index].fill())
    }

    /// A node's price. The origin's is zero. An edge that costs less than the rise
    /// in price along it is full, and one that costs more is empty.
    ///
    /// After a [`seek`](Stepper::seek), and at an end of the curve, prices are
    /// *natural*: the cost of one more unit delivered at the node. Where no more
    /// can be delivered, it is the cost of diverting a unit from a sink, valued at
    /// the [`marginal_price`](Self::marginal_price); with a [`Goal::Price`], it is the
    /// lesser of the two. A node that no unit can reach has the least price that
    /// keeps the plan optimal, and not below zero.
    #[must_use]
    pub fn price(&self, node: NodeId) -> N {
        if node.0 < self.stepper.graph.origin { self.stepper.price(node.0) } else { N::ZERO }
    }

    /// The destination's price, the paper's λ: a slope of the curve at this flow.
    ///
    /// After a segment, it is that segment's price. With natural prices, it is
    /// the cost of the next unit, or at the greatest flow the least that agrees
    /// with the other prices.
    #[must_use]
    pub fn marginal_price(&self) -> N {
        self.stepper.price(self.stepper.graph.destination())
    }

    /// The total cost. This takes a pass over the edges; to follow it along the
    /// curve, add each segment with [`Total::plus_product`].
    #[must_use]
    pub fn cost(&self) -> Total<N> {
        (0..self.stepper.network.edge_count()).fold(Total::ZERO, |total, index| {
            total.plus_product(self.flow_at(index), self.stepper.graph.edges[index].cost)
        })
    }

    /// At the greatest flow, after a seek or `End`: the nodes to which more could still
    /// be brought. Every edge out of them is full, and every edge into them is empty.
    #[must_use]
    pub fn bottleneck(&self) -> Option<Cut<'s, N>> {
        let Task::Seek(
            goal,
            Caller::Seek | Caller::Step,
            Leg::Done(Outcome::Reached | Outcome::End),
        ) = self.stepper.task
        else {
            return None;
        };
        let cut = Cut { stepper: self.stepper };
        (!matches!(goal, Goal::Price(_)) && !cut.contains_destination()).then_some(cut)
    }

    fn flow_at(&self, index: u32) -> N {
        self.stepper.state(index).flow
    }
}
