//! Prices for every node, to publish with a plan.
//!
//! A method's own potentials may be ∞, and depend on the way it came. These are the
//! *natural* prices of [`Plan::price`](crate::network::Plan::price), found from the
//! flows alone by passes over the arcs, so every method states the same ones.

use super::residual::{Arc, Place};
use super::solver::Solver;
use crate::{Budget, Number};

/// Each stage prices the nodes that those before it left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// The cost of bringing one more unit from the origin.
    Reachable,
    /// The cost of taking a unit from a sink.
    Beyond,
    /// The least price that keeps the plan optimal, and not below zero.
    Stranded,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pricing<N> {
    asked: Option<N>,
    /// `None` once all is done.
    stage: Option<Stage>,
    passes: u32,
}

impl<N: Number> Solver<'_, N> {
    /// Finds prices that prove the plan the cheapest for its total flow, and says whether
    /// that is done or the budget ran out. They hold until the flows change.
    ///
    /// `marginal_price` is to be the destination's, and must be a slope of the curve at this
    /// flow. If it is not, or the plan is one of [`Method::ManySources`](super::Method::ManySources)
    /// and off the curve, there are no such prices.
    pub fn find_prices(&mut self, marginal_price: Option<N>, budget: &mut Budget) -> bool {
        let mut pricing = match self.pricing {
            Some(pricing) if pricing.asked == marginal_price => pricing,
            _ => self.start_pricing(marginal_price),
        };
        while let (Some(stage), Ok(())) = (pricing.stage, budget.proceed()) {
            budget.spend(self.arc_count() + 1);
            pricing.passes += 1;
            let changed = (0..self.arc_count())
                .fold(false, |changed, id| self.reprice(self.arc(id), stage) | changed);
            if !changed {
                (pricing.stage, pricing.passes) = (self.next_stage(stage), 0);
            } else if pricing.passes > self.order() {
                // Only a cycle of negative cost goes on lowering prices for so long.
                self.nodes.iter_mut().for_each(|slot| slot.price = None);
                pricing.stage = None;
            }
        }
        self.pricing = Some(pricing);
        pricing.stage.is_none()
    }

    /// A place's price, once [`find_prices`](Self::find_prices) has found it. The origin's is zero.
    #[must_use]
    pub fn price(&self, place: Place) -> Option<N> {
        let pricing = self.pricing.filter(|pricing| pricing.stage.is_none())?;
        let price = |node| self.nodes[node].price.map(|(_, price)| price);
        let is_slope = price(self.origin()) == Some(N::ZERO)
            && (pricing.asked.is_none() || price(self.destination()) == pricing.asked);
        price(self.number(place)?).filter(|_| is_slope)
    }

    fn start_pricing(&mut self, asked: Option<N>) -> Pricing<N> {
        let (origin, destination) = (self.origin(), self.destination());
        self.nodes.iter_mut().for_each(|slot| slot.price = None);
        self.nodes[origin].price = Some((Stage::Reachable, N::ZERO));
        self.nodes[destination].price = asked.map(|price| (Stage::Reachable, price));
        Pricing { asked, stage: Some(Stage::Reachable), passes: 0 }
    }

    /// Mends an open arc along which the price rises by more than the cost.
    fn reprice(&mut self, arc: Arc<N>, stage: Stage) -> bool {
        let (tail, head) = (self.nodes[arc.tail].price, self.nodes[arc.head].price);
        let (node, price) = match (tail, head) {
            _ if !arc.is_open() => return false,
            (Some((_, from)), Some((_, to))) if to <= from.saturating_add(arc.cost) => {
                return false;
            }
            (Some(_), Some((_, to))) if stage == Stage::Stranded => {
                (arc.tail, to.saturating_sub(arc.cost))
            }
            (Some((_, from)), _) => (arc.head, from.saturating_add(arc.cost)),
            (None, _) => return false,
        };
        let slot = &mut self.nodes[node];
        let is_free = slot.price.is_none_or(|(found, _)| found == stage);
        if is_free {
            slot.price = Some((stage, price));
        }
        is_free
    }

    fn next_stage(&mut self, stage: Stage) -> Option<Stage> {
        let destination = self.destination();
        if self.nodes[destination].price.is_none() {
            self.nodes[destination].price = Some((Stage::Beyond, N::ZERO));
            return Some(Stage::Beyond);
        }
        if stage == Stage::Stranded {
            return None;
        }
        // The destination's price was taken as zero. It is the least that agrees with the others.
        let lift = |arc: Arc<N>| match (self.nodes[arc.tail].price?, self.nodes[arc.head].price?) {
            ((Stage::Beyond, from), (Stage::Reachable, to)) => {
                Some(to.saturating_sub(from).saturating_sub(arc.cost))
            }
            _ => None,
        };
        let lift = self.open_arcs().filter_map(lift).max().unwrap_or(N::ZERO);
        for slot in self.nodes.iter_mut() {
            match &mut slot.price {
                Some((Stage::Beyond, price)) => *price = price.saturating_add(lift),
                Some(_) => {}
                None => slot.price = Some((Stage::Stranded, N::ZERO)),
            }
        }
        Some(Stage::Stranded)
    }
}
