//! Changing the data under a plan.

use super::prepare::Phase;
use super::problem::{Edge, NetworkError};
use super::stepper::{Search, Stepper, Task};
use crate::{Limit, Number};

/// The numbers of an edge that can be changed, and its flow.
#[derive(Clone, Copy)]
pub(crate) struct EdgeState<N> {
    pub(crate) min: N,
    pub(crate) limit: Limit<N>,
    pub(crate) cost: N,
    pub(crate) flow: N,
}

impl<N: Number> Stepper<'_, N> {
    /// Changes a branch's capacity, a source's supply or a sink's demand.
    ///
    /// The next [`track`](Self::track), [`seek`](Self::seek) or [`step`](Self::step)
    /// gets back to the optimum from the present flows and prices. Until then
    /// there may be no [`plan`](Self::plan). Changes may be made at any time and in
    /// any number, and each takes constant time unless the stepper is accelerated.
    ///
    /// # Errors
    /// If [`Network::new`](super::Network::new) would refuse the result. Nothing is changed then.
    pub fn set_limit(&mut self, edge: Edge, limit: Limit<N>) -> Result<(), NetworkError> {
        let index = self.locate(edge)?;
        self.change(index, &EdgeState { limit, ..self.state(index) })
    }

    /// Changes the least flow of an edge, as [`set_limit`](Self::set_limit) does the greatest.
    /// To move both up, change the limit first; to move both down, the min.
    ///
    /// # Errors
    /// As for a limit, and [`NetworkError::FixedMin`] if the storage has no room for
    /// mins: see [`Storage::with_mins`](super::Storage::with_mins).
    pub fn set_min(&mut self, edge: Edge, min: N) -> Result<(), NetworkError> {
        let index = self.locate(edge)?;
        self.change(index, &EdgeState { min, ..self.state(index) })
    }

    /// Changes the cost of a unit on an edge, as [`set_limit`](Self::set_limit) does a limit.
    ///
    /// # Errors
    /// If there is no such edge, or a path might then cost too much for the number
    /// format. Nothing is changed then.
    pub fn set_cost(&mut self, edge: Edge, cost: N) -> Result<(), NetworkError> {
        let index = self.locate(edge)?;
        self.change(index, &EdgeState { cost, ..self.state(index) })
    }

    fn locate(&self, edge: Edge) -> Result<u32, NetworkError> {
        self.network.index(edge).ok_or(NetworkError::UnknownEdge(edge))
    }

    /// The present min of the edge at a position.
    pub(crate) fn min(&self, index: u32) -> N {
        self.mins.get(index as usize).map_or_else(|| self.network.data(index).min, |&min| min)
    }

    pub(crate) fn state(&self, index: u32) -> EdgeState<N> {
        let (min, slot) = (self.min(index), &self.graph.edges[index]);
        let flow = min + slot.residual(1);
        let limit = match slot.is_unlimited() {
            true => Limit::Unlimited,
            false => Limit::Finite(flow + slot.residual(0)),
        };
        EdgeState { min, limit, cost: slot.cost, flow }
    }

    /// Gives an edge new numbers, and the flow between them that is nearest to `new.flow`.
    pub(crate) fn change(&mut self, index: u32, new: &EdgeState<N>) -> Result<(), NetworkError> {
        let (edge, old) = (self.network.edge(index), self.state(index));
        let mut range = self.network.range;
        range.remove(edge, old.min, old.limit, old.cost);
        range.add(edge, new.min, new.limit, new.cost)?;
        range.verify(self.graph.origin)?;
        match self.mins.get_mut(index as usize) {
            Some(min) => *min = new.min,
            None if new.min != old.min => return Err(NetworkError::FixedMin(edge)),
            None => {}
        }
        self.network.range = range;

        self.interrupt();
        let slot = &mut self.graph.edges[index];
        let flow = slot.set_bounds(new.min, new.limit, new.flow);
        slot.cost = new.cost;
        if !flow.checked_sub(old.flow).is_some_and(|rise| self.unbalance(index, rise)) {
            self.phase = self.start_afresh();
        }
        if new.limit == Limit::Unlimited || old.limit == Limit::Unlimited {
            self.ray = None;
        }
        self.absorb(index, old.flow);
        Ok(())
    }

    /// All that the sinks can take, unless one of them has been unlimited.
    pub(crate) fn total_demand(&self) -> Option<N> {
        let [_, demand] = self.network.range.terminals();
        (demand != N::MAX).then_some(demand)
    }

    /// Whether the format could hold these costs beside all the present ones.
    pub(crate) fn has_room_for(&self, costs: impl Iterator<Item = N>) -> bool {
        let mut range = self.network.range;
        costs.for_each(|cost| range.add_cost(cost));
        range.verify(self.graph.origin).is_ok()
    }

    /// Gives each node the price of another, which must not come before it. Every edge must
    /// then be [changed](Self::change), which makes it agree with the new prices.
    pub(crate) fn inherit_prices(&mut self, successor: impl Fn(u32) -> u32) {
        self.interrupt();
        self.graph.clear_search();
        for node in 0..self.graph.origin {
            self.graph.nodes[node].price = self.graph.nodes[successor(node)].price;
        }
    }

    /// Drops the work under way, and keeps what it has achieved.
    fn interrupt(&mut self) {
        self.release();
        self.direct = None;
        (self.task, self.search) = (Task::None, Search::None);
        if matches!(self.phase, Phase::Direct | Phase::Pivot | Phase::Balance(_)) {
            self.close_return();
        }
        self.phase = match self.phase {
            Phase::Ready => Phase::Ready,
            Phase::Direct | Phase::Empty(_) => self.start_afresh(),
            Phase::Balance(tree) if tree.is_priced() => Phase::Unbalanced,
            Phase::Unbalanced
            | Phase::Pivot
            | Phase::Pivoted
            | Phase::Infeasible { priced: true } => Phase::Unbalanced,
            _ => Phase::Unpriced,
        };
    }

    /// Makes a changed edge agree with the prices again.
    fn absorb(&mut self, index: u32, old_flow: N) {
        if !matches!(self.phase, Phase::Ready | Phase::Unbalanced) {
            return;
        }
        if self.graph.edges[index].is_unlimited() && self.edge_reduced_cost(index).is_negative() {
            self.phase = Phase::Unpriced;
        } else if !self.restore_slackness(index) {
            self.phase = self.start_afresh();
        } else if self.state(index).flow != old_flow {
            self.phase = Phase::Unbalanced;
        }
    }
}
