//! The optimal plan that a method starts from.

use core::fmt;

use super::residual::Place;
use super::solver::{Method, Proposal, Search, Solver};
use super::storage::{EdgeSlot, NodeSlot, Sizes, Storage};
use crate::Number;
use crate::network::table::Table;
use crate::network::{Direction, Edge, Network, Plan};

/// Why a solver cannot start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StartError {
    /// The storage is smaller than this.
    Shortage(Sizes),
    /// The flows are not feasible, or the prices do not prove them optimal.
    NotOptimal,
}

impl fmt::Display for StartError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shortage(Sizes { nodes, edges }) => {
                write!(f, "the network needs {nodes} node and {edges} edge slots")
            }
            Self::NotOptimal => f.write_str("the first plan is not optimal for this network"),
        }
    }
}

impl core::error::Error for StartError {}

impl<'a, N: Number> Solver<'a, N> {
    /// Starts as the paper does, from `x = 0`, `u = 0` and `λ = 0`.
    ///
    /// # Errors
    /// If the storage is too small, or mins or negative costs make that plan wrong.
    pub fn empty(
        network: Network<'a, N>,
        method: Method,
        storage: Storage<'a, N>,
    ) -> Result<Self, StartError> {
        Self::from_flows(network, method, storage, |_| N::ZERO, |_| N::ZERO)
    }

    /// Starts from a stepper's plan for the same network.
    ///
    /// # Errors
    /// If the storage is too small, or the plan is another network's.
    pub fn new(
        network: Network<'a, N>,
        method: Method,
        storage: Storage<'a, N>,
        plan: &Plan<'_, N>,
    ) -> Result<Self, StartError> {
        let price = |place| match place {
            Place::Origin => N::ZERO,
            Place::Node(node) => plan.price(node),
            Place::Destination => plan.marginal_price(),
        };
        Self::from_flows(network, method, storage, |edge| plan.flow(edge), price)
    }

    /// Starts from any flows, and prices that prove them optimal for their total.
    /// Where `u = 0` proves it too, that is used instead.
    ///
    /// # Errors
    /// If the storage is too small, or the prices prove nothing of the kind.
    pub fn from_flows(
        network: Network<'a, N>,
        method: Method,
        storage: Storage<'a, N>,
        flow: impl Fn(Edge) -> N,
        price: impl Fn(Place) -> N,
    ) -> Result<Self, StartError> {
        let sizes = Sizes::of_network(&network);
        let shortage = StartError::Shortage(sizes);
        let mut solver = Self {
            network,
            method,
            nodes: Table::new(storage.nodes, sizes.nodes).ok_or(shortage)?,
            edges: Table::new(storage.edges, sizes.edges).ok_or(shortage)?,
            flow: N::ZERO,
            direction: Direction::Up,
            search: Search::Fresh,
            proposal: Proposal::Paused,
            pricing: None,
            steps: 0,
        };
        solver
            .load_flows(flow)
            .and_then(|()| solver.load_potentials(price))
            .ok_or(StartError::NotOptimal)?;
        Ok(solver)
    }

    /// Lists each node's arcs in the network's order. `None` if the flows are not feasible.
    fn load_flows(&mut self, flow: impl Fn(Edge) -> N) -> Option<()> {
        for slot in self.nodes.iter_mut() {
            *slot = NodeSlot::EMPTY;
        }
        for index in (0..self.network.edge_count()).rev() {
            let (edge, branch) = (self.network.edge(index), self.network.data(index));
            let (x, from, to) = (flow(edge), branch.from.0, branch.to.0);
            if x < branch.min || branch.capacity.finite().is_some_and(|c| x > c) {
                return None;
            }
            let backward = self.nodes[to].first.replace(2 * index + 1);
            let forward = self.nodes[from].first.replace(2 * index);
            self.edges[index] = EdgeSlot {
                flow: x.checked_sub(branch.min)?,
                shift: N::ZERO,
                next: (forward, backward),
            };
            // What passes through a node may not fit the format, though each flow does.
            self.nodes[from].due = self.nodes[from].due.wrapping_sub(x);
            self.nodes[to].due = self.nodes[to].due.wrapping_add(x);
            if let Edge::Source(_) = edge {
                self.flow = self.flow.checked_add(x)?;
            }
        }
        let balanced = (0..self.origin()).all(|node| self.nodes[node].due.is_zero());
        balanced.then_some(())
    }

    /// `None` if the prices do not prove the flows optimal.
    fn load_potentials(&mut self, price: impl Fn(Place) -> N) -> Option<()> {
        let is_plain = self.open_arcs().all(|arc| !arc.cost.is_negative());
        for node in 0..self.order() {
            self.nodes[node].potential = Some(if is_plain {
                N::ZERO
            } else {
                price(Place::Destination).checked_sub(price(self.place(node)))?
            });
        }
        let is_optimal = || self.open_arcs().all(|arc| !self.slack(arc).is_negative());
        (self.can_raise(N::ZERO) && is_optimal()).then_some(())
    }
}
