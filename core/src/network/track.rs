//! Changing the data under a plan.

use super::prepare::Phase;
use super::problem::{Edge, NetworkError};
use super::range::Range;
use super::stepper::{Search, Stepper, Task};
use crate::{Budget, Limit, Number};

impl<N: Number> Stepper<'_, N> {
    /// Changes a branch's capacity, a source's supply or a sink's demand.
    ///
    /// The next [`track`](Self::track), [`seek`](Self::seek) or [`step`](Self::step)
    /// gets back to the optimum from the present flows and prices. Until then
    /// there may be no [`plan`](Self::plan). Changes may be made at any time and in
    /// any number; one made before the network has been read in finishes that first.
    ///
    /// # Errors
    /// If [`Network::new`](super::Network::new) would refuse the result. Nothing is changed then.
    pub fn set_limit(&mut self, edge: Edge, limit: Limit<N>) -> Result<(), NetworkError> {
        let index = self.locate(edge)?;
        let (min, slot) = (self.network.data(index).min, self.graph.edges[index]);
        let old_span =
            if slot.is_unlimited() { N::ZERO } else { slot.residual(0) + slot.residual(1) };
        let span = Range::span(edge, min, limit)?;
        let mut range = self.network.range;
        range.remove_amount(old_span);
        range.add_amount(span);
        range.replace_limit(edge, min + old_span, limit);
        self.network.range = range.verified(self.graph.origin)?;

        self.interrupt();
        self.graph.edges[index].set_span(min, limit.finite().map(|_| span));
        let overflow = self.graph.edges[index].residual(0).min(N::ZERO);
        if !self.force(index, overflow) {
            self.phase = self.start_afresh();
        }
        self.absorb(index, slot.is_unlimited(), slot.residual(1));
        Ok(())
    }

    /// Changes the cost of a unit on an edge, as [`set_limit`](Self::set_limit) does a limit.
    ///
    /// # Errors
    /// If there is no such edge, or a path might then cost too much for the number
    /// format. Nothing is changed then.
    pub fn set_cost(&mut self, edge: Edge, cost: N) -> Result<(), NetworkError> {
        let index = self.locate(edge)?;
        let slot = self.graph.edges[index];
        let mut range = self.network.range;
        range.remove_cost(slot.cost);
        range.add_cost(cost);
        self.network.range = range.verified(self.graph.origin)?;

        self.interrupt();
        self.graph.edges[index].cost = cost;
        self.absorb(index, slot.is_unlimited(), slot.residual(1));
        Ok(())
    }

    fn locate(&mut self, edge: Edge) -> Result<u32, NetworkError> {
        let index = self.network.index(edge).ok_or(NetworkError::UnknownEdge(edge))?;
        let _never_paused = self.load(&mut Budget::unlimited());
        Ok(index)
    }

    /// Drops the work under way, and keeps what it has achieved.
    fn interrupt(&mut self) {
        self.release();
        self.direct = None;
        (self.task, self.search) = (Task::None, Search::None);
        if matches!(
            self.phase,
            Phase::Direct | Phase::Pivot | Phase::Balance(_) | Phase::BalanceAtAnyCost(_)
        ) {
            self.close_return();
        }
        self.phase = match self.phase {
            Phase::Ready => Phase::Ready,
            Phase::Direct | Phase::Empty(_) => self.start_afresh(),
            Phase::Unbalanced
            | Phase::Pivot
            | Phase::Pivoted
            | Phase::Balance(_)
            | Phase::Infeasible { priced: true } => Phase::Unbalanced,
            _ => Phase::Unpriced,
        };
    }

    /// Makes a changed edge agree with the prices again.
    fn absorb(&mut self, index: u32, was_unlimited: bool, old_flow: N) {
        let unlimited = self.graph.edges[index].is_unlimited();
        if unlimited || was_unlimited {
            self.ray = None;
        }
        if !matches!(self.phase, Phase::Ready | Phase::Unbalanced) {
            return;
        }
        if unlimited && self.edge_reduced_cost(index).is_negative() {
            self.phase = Phase::Unpriced;
        } else if !self.restore_slackness(index) {
            self.phase = self.start_afresh();
        } else if self.graph.edges[index].residual(1) != old_flow {
            self.phase = Phase::Unbalanced;
        }
    }
}
