//! §6: Kurata's method for many sources. One set of potentials serves every source, and all of
//! them send at once.
//!
//! The paper leaves the θ's of (6.1)-(6.4) to the simplex method (§7, Remark 1). But the
//! paths `ξ^l` of the recursion all lie in one tree, so each branch is passed one way
//! only, and its inequality limits the sum of the θ's beyond it. The greatest sum is then
//! a maximum flow in that tree: one pass from the leaves and one back, in linear time.

use super::residual::{Arc, lesser};
use super::solver::{Method, Proposal, Solver};
use crate::Limit::{self, Finite, Unlimited};
use crate::Number;
use crate::network::Edge;

fn sum<N: Number>(a: Limit<N>, b: Limit<N>) -> Limit<N> {
    match (a, b) {
        (Finite(a), Finite(b)) => Finite(a.saturating_add(b)),
        _ => Unlimited,
    }
}

impl<N: Number> Solver<'_, N> {
    /// The step that follows from the potentials of the recursion.
    pub(super) fn send_along_tree(&mut self, most: Limit<N>) -> Proposal<N> {
        let (source, sink) = self.ends();
        // §7, Remark 2: u_0 is the least price of a source that has more to give.
        let Some((u_0, id)) = self.supplies().map(|(price, arc)| (price, arc.id)).min() else {
            return Proposal::End;
        };
        (self.nodes[source].potential, self.nodes[source].onward) = (Some(u_0), Some(id));
        self.gather_offers();
        let Finite(amount) = lesser(self.nodes[sink].offer, most) else {
            return self.ray_in_tree();
        };
        self.share_out(amount);
        Proposal::Send { amount, price: self.signed(u_0) }
    }

    /// The price of the source behind an arc, if it has more to give and a way to the sink.
    fn supply_price(&self, arc: Arc<N>) -> Option<N> {
        let u = self.nodes[arc.head].potential?;
        (arc.tail == self.ends().0 && arc.is_open()).then_some(arc.cost + u)
    }

    fn supplies(&self) -> impl Iterator<Item = (N, Arc<N>)> {
        let mut list = self.nodes[self.ends().0].first;
        let arcs = core::iter::from_fn(move || self.take_arc(&mut list).map(|id| self.arc(id)));
        arcs.filter_map(|arc| Some((self.supply_price(arc)?, arc)))
    }

    /// Whether the source behind an arc has a θ in this step.
    fn sends(&self, arc: Arc<N>) -> bool {
        let (price, u_0) = (self.supply_price(arc), self.nodes[self.ends().0].potential);
        price.is_some() && (self.method == Method::ManySources || price == u_0)
    }

    /// The sources that have a θ in the last proposal, though it may be zero.
    /// Going down they are sinks.
    pub fn senders(&self) -> impl Iterator<Item = Edge> {
        let senders = self.supplies().filter(|&(_, arc)| self.sends(arc));
        senders.map(|(_, arc)| self.network.edge(arc.id >> 1))
    }

    fn tree_arc(&self, node: u32) -> Option<Arc<N>> {
        let id = self.nodes[node].onward.filter(|_| node < self.origin())?;
        Some(self.arc(id))
    }

    /// From the leaves: a node offers what its sources and children do, as far as its
    /// branch has room. The nodes are stacked under the sink, each above its children.
    fn gather_offers(&mut self) {
        let (source, sink) = self.ends();
        for slot in self.nodes.iter_mut() {
            (slot.offer, slot.waiting, slot.link) = (Finite(N::ZERO), 1, None);
        }
        let mut list = self.nodes[source].first;
        while let Some(arc) = self.take_arc(&mut list).map(|id| self.arc(id)) {
            if self.sends(arc) {
                self.nodes[arc.head].offer = sum(self.nodes[arc.head].offer, arc.room);
            }
        }
        for node in 0..self.origin() {
            if let Some(arc) = self.tree_arc(node) {
                self.nodes[arc.head].waiting += 1;
            }
        }
        // A node waits for its children and for its own turn.
        for mut node in 0..self.origin() {
            while let Some(arc) = self.tree_arc(node) {
                self.nodes[node].waiting -= 1;
                if self.nodes[node].waiting > 0 {
                    break;
                }
                let offer = lesser(self.nodes[node].offer, arc.room);
                self.nodes[node].offer = offer;
                self.nodes[arc.head].offer = sum(self.nodes[arc.head].offer, offer);
                self.nodes[node].link = self.nodes[sink].link.replace(node);
                node = arc.head;
            }
        }
    }

    /// Back to the leaves: a node takes up its children's offers, then its own sources'.
    fn share_out(&mut self, amount: N) {
        let (source, sink) = self.ends();
        self.nodes[sink].due = amount;
        let mut next = self.nodes[sink].link;
        while let Some(arc) = next.and_then(|node| self.tree_arc(node)) {
            self.nodes[arc.tail].due = self.take_up(arc, self.nodes[arc.tail].offer);
            next = self.nodes[arc.tail].link;
        }
        let mut list = self.nodes[source].first;
        while let Some(arc) = self.take_arc(&mut list).map(|id| self.arc(id)) {
            if self.sends(arc) {
                self.take_up(arc, arc.room);
            }
        }
    }

    /// Sends along an arc as much of an offer as its head still needs.
    fn take_up(&mut self, arc: Arc<N>, offer: Limit<N>) -> N {
        let due = self.nodes[arc.head].due;
        let amount = offer.finite().map_or(due, |offer| offer.min(due));
        self.nodes[arc.head].due -= amount;
        self.shift_along(arc.id, amount);
        amount
    }

    /// The sum of the θ's has no limit, so one source's has none.
    fn ray_in_tree(&mut self) -> Proposal<N> {
        let is_endless = |&(_, arc): &(N, Arc<N>)| {
            let mut path = self.onward(arc.head).chain([arc]);
            self.sends(arc) && path.all(|arc| arc.room == Unlimited)
        };
        let Some((price, arc)) = self.supplies().find(is_endless) else {
            return Proposal::End;
        };
        self.nodes[arc.tail].onward = Some(arc.id);
        Proposal::Ray(price)
    }
}
