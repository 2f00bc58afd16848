//! The ways in which flow can be changed, read off the list of branches.
//!
//! Edge `e` has two *arcs*: `2e` runs along it and raises `x`, and `2e + 1` runs
//! against it and lowers `x`. Sources and sinks are branches like any other.

use core::iter;

use super::solver::Solver;
use crate::Limit::{self, Finite, Unlimited};
use crate::Number;
use crate::network::{Direction, Edge, NodeId};

/// A node of the paper's network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    /// The source 0, which feeds every source of the network.
    Origin,
    /// One of the network's nodes.
    Node(NodeId),
    /// The sink n, into which every sink of the network drains.
    Destination,
}

/// An edge, passed in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Passage<N> {
    /// The edge.
    pub edge: Edge,
    /// Whether it is passed along its direction (`ξ = 1`), or against it (`ξ = -1`).
    pub forward: bool,
    /// Where the passage starts.
    pub from: Place,
    /// Where it ends.
    pub to: Place,
    /// `d` forward, and `-d` backward: an entry of the Θ-matrix, if there is room.
    pub cost: N,
    /// `c - x` forward, and `x` less its min backward.
    pub room: Limit<N>,
}

/// A [`Passage`] by numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc<N> {
    pub(super) id: u32,
    pub(super) tail: u32,
    pub(super) head: u32,
    pub(super) cost: N,
    pub(super) room: Limit<N>,
}

impl<N: Number> Arc<N> {
    pub(super) fn is_open(&self) -> bool {
        self.room != Finite(N::ZERO)
    }
}

pub(super) fn lesser<N: Number>(a: Limit<N>, b: Limit<N>) -> Limit<N> {
    match (a, b) {
        (Finite(a), Finite(b)) => Finite(a.min(b)),
        (Unlimited, other) | (other, Unlimited) => other,
    }
}

impl<N: Number> Solver<'_, N> {
    pub(super) fn origin(&self) -> u32 {
        self.network.node_count()
    }

    pub(super) fn destination(&self) -> u32 {
        self.origin() + 1
    }

    /// The number of nodes, with the origin and the destination.
    pub(super) fn order(&self) -> u32 {
        self.origin() + 2
    }

    /// The paper's source and sink. To lower the flow is to send from the destination.
    pub(super) fn ends(&self) -> (u32, u32) {
        match self.direction {
            Direction::Up => (self.origin(), self.destination()),
            Direction::Down => (self.destination(), self.origin()),
        }
    }

    pub(super) fn number(&self, place: Place) -> Option<u32> {
        match place {
            Place::Origin => Some(self.origin()),
            Place::Node(NodeId(node)) => (node < self.origin()).then_some(node),
            Place::Destination => Some(self.destination()),
        }
    }

    pub(super) fn place(&self, node: u32) -> Place {
        match node.checked_sub(self.origin()) {
            None => Place::Node(NodeId(node)),
            Some(0) => Place::Origin,
            Some(_) => Place::Destination,
        }
    }

    #[inline]
    pub(super) fn arc(&self, id: u32) -> Arc<N> {
        let (branch, x) = (self.network.data(id >> 1), self.edges[id >> 1].flow);
        let (tail, head, cost, room) = match (id & 1, branch.capacity) {
            (0, Finite(c)) => (branch.from, branch.to, branch.cost, Finite(c - branch.min - x)),
            (0, Unlimited) => (branch.from, branch.to, branch.cost, Unlimited),
            _ => (branch.to, branch.from, -branch.cost, Finite(x)),
        };
        Arc { id, tail: tail.0, head: head.0, cost, room }
    }

    pub(super) fn arc_count(&self) -> u32 {
        2 * self.network.edge_count()
    }

    pub(super) fn open_arcs(&self) -> impl Iterator<Item = Arc<N>> {
        let arcs = (0..self.arc_count()).map(|id| self.arc(id));
        arcs.filter(Arc::is_open)
    }

    /// Takes the first of a list of the arcs that leave one node.
    #[inline]
    pub(super) fn take_arc(&self, list: &mut Option<u32>) -> Option<u32> {
        let id = (*list)?;
        let (forward, backward) = self.edges[id >> 1].next;
        *list = if id & 1 == 0 { forward } else { backward };
        Some(id)
    }

    /// Proposes to send so much more along an arc.
    pub(super) fn shift_along(&mut self, id: u32, amount: N) {
        self.edges[id >> 1].shift += if id & 1 == 0 { amount } else { -amount };
    }

    /// The arcs from a node to the sink.
    pub(super) fn onward(&self, node: u32) -> impl Iterator<Item = Arc<N>> + Clone {
        let next = |node| self.nodes[node].onward.map(|id| self.arc(id));
        iter::successors(next(node), move |arc| next(arc.head))
    }

    pub(super) fn describe(&self, arc: Arc<N>) -> Passage<N> {
        Passage {
            edge: self.network.edge(arc.id >> 1),
            forward: arc.id & 1 == 0,
            from: self.place(arc.tail),
            to: self.place(arc.head),
            cost: arc.cost,
            room: arc.room,
        }
    }

    /// An edge of the network passed one way or the other, as the plan stands.
    #[must_use]
    pub fn passage(&self, edge: Edge, forward: bool) -> Option<Passage<N>> {
        let index = self.network.index(edge)?;
        Some(self.describe(self.arc(2 * index + u32::from(!forward))))
    }

    /// The path `ξ` from a place to the sink, until the proposal is accepted.
    ///
    /// From the source it is the path of a `Send` or a `Ray`; with several sources, one
    /// of them. After the Θ recursion every place with a finite potential has a path,
    /// whose costs add up to that potential.
    pub fn path(&self, from: Place) -> impl Iterator<Item = Passage<N>> + Clone {
        let arcs = self.number(from).map(|node| self.onward(node));
        arcs.into_iter().flatten().map(|arc| self.describe(arc))
    }
}
