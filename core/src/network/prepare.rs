//! From the problem, or from a changed plan, to a plan that is optimal for some total flow.
//!
//! Every edge starts at its min. Prices are found under which no unlimited edge
//! has negative reduced cost, and each other edge is filled or emptied as its reduced cost
//! demands. That leaves some nodes with too much and some with too little, and
//! the tree carries the difference over cheapest paths. Meanwhile the return
//! edge is open, so the total flow is free to become whatever it must.

use super::bellman_ford::BellmanFord;
use super::graph::{Arcs, NONE};
use super::shortest_paths::PathTree;
use super::stepper::{Search, Stepper};
use super::storage::State;
use crate::budget::Paused;
use crate::{Budget, Number};

/// With fewer nodes out of balance than this after a change, successive shortest paths
/// have finished before a basis could have been built.
const MANY_ROOTS: u32 = 16;

/// How far preparation has come. A number is the next edge of a pass over all.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub(crate) enum Phase<N> {
    /// The network has been read in, and nothing more.
    Fresh,
    /// A direct method is at work.
    Direct,
    /// Putting every edge at its min.
    Empty(u32),
    /// Prices must be found, starting from the present ones.
    Unpriced,
    Price(BellmanFord<N>),
    Saturate(u32),
    /// Prices are right, and nodes may be out of balance.
    Unbalanced,
    /// The parametric network simplex method is balancing.
    Pivot,
    /// It has done what it can.
    Pivoted,
    /// The tree ignores costs if there is a negative cycle, which matters only if the mins can be met.
    Balance(PathTree<N>),
    Ready,
    Infeasible {
        priced: bool,
    },
    /// With a node on the cycle.
    Unbounded(u32),
}

impl<N: Number> Stepper<'_, N> {
    /// Works until the phase is `Ready`, `Infeasible` or `Unbounded`.
    pub(crate) fn prepare(&mut self, budget: &mut Budget) -> Result<(), Paused> {
        loop {
            self.phase = match self.phase {
                Phase::Ready | Phase::Infeasible { .. } | Phase::Unbounded(_) => return Ok(()),
                _ if budget.is_spent() => return Err(Paused),
                Phase::Direct => return Err(Paused),
                Phase::Fresh if self.any_negative_cost => self.start_pricing(Arcs::Open, false),
                Phase::Fresh => Phase::Unbalanced,
                Phase::Empty(index) => self.empty(index, budget),
                Phase::Unpriced => self.start_pricing(Arcs::Unlimited, true),
                Phase::Price(mut potentials) => {
                    let found = potentials.run(&mut self.graph, budget);
                    self.phase = Phase::Price(potentials);
                    self.after_pricing(potentials.arcs, found?)
                }
                Phase::Saturate(index) => self.saturate(index, budget),
                Phase::Unbalanced | Phase::Pivoted if self.is_balanced() => Phase::Ready,
                Phase::Unbalanced | Phase::Pivoted => {
                    self.clear_for_tree(budget)?;
                    // A search from the destination would fan out to every source or sink.
                    let is_short = self.graph.nodes[self.graph.destination()].excess.is_negative();
                    let tree = PathTree::new(NONE, self.placed && !is_short);
                    self.plant_roots(&tree);
                    let large = !self.placed || self.roots >= MANY_ROOTS;
                    let pivot =
                        self.simplex.is_some() && large && matches!(self.phase, Phase::Unbalanced);
                    if pivot { Phase::Pivot } else { Phase::Balance(tree) }
                }
                Phase::Pivot => {
                    if let Some(simplex) = &self.simplex {
                        (simplex.balance)(self, budget)?;
                    }
                    self.close_return();
                    Phase::Pivoted
                }
                Phase::Balance(tree) => self.balance(tree, budget),
            };
        }
    }

    /// Gives up the present flows, for the rare change whose imbalance would overflow.
    pub(crate) fn start_afresh(&mut self) -> Phase<N> {
        self.flow = N::ZERO;
        Phase::Empty(0)
    }

    fn empty(&mut self, index: u32, budget: &mut Budget) -> Phase<N> {
        if index == 0 {
            self.graph.nodes.iter_mut().for_each(|slot| slot.excess = N::ZERO);
        }
        if index == self.network.edge_count() {
            return Phase::Unpriced;
        }
        budget.spend(1);
        let edge = &mut self.graph.edges[index];
        edge.push(1, edge.residual(1));
        // The mins together fit the format.
        self.unbalance(index, self.min(index));
        Phase::Empty(index + 1)
    }

    pub(crate) fn start_pricing(&mut self, arcs: Arcs, warm: bool) -> Phase<N> {
        let path_limit = self.network.range.path_limit(self.graph.origin);
        Phase::Price(BellmanFord::new(&mut self.graph, arcs, warm, path_limit))
    }

    fn after_pricing(&mut self, arcs: Arcs, cycle: Option<u32>) -> Phase<N> {
        match (arcs, cycle) {
            (Arcs::Open, None) => Phase::Unbalanced,
            (Arcs::Open, Some(_)) => self.start_pricing(Arcs::Unlimited, false),
            (Arcs::Unlimited, None) => Phase::Saturate(0),
            (Arcs::Unlimited, Some(node)) if self.is_balanced() => {
                self.graph.link_walk(node);
                Phase::Unbounded(node)
            }
            (Arcs::Unlimited, Some(_)) => {
                self.graph.nodes.iter_mut().for_each(|slot| slot.price = N::ZERO);
                self.graph.clear_search();
                let tree = PathTree::ignoring_costs();
                self.plant_roots(&tree);
                Phase::Balance(tree)
            }
        }
    }

    fn saturate(&mut self, index: u32, budget: &mut Budget) -> Phase<N> {
        if index == self.network.edge_count() {
            return Phase::Unbalanced;
        }
        budget.spend(1);
        if self.restore_slackness(index) { Phase::Saturate(index + 1) } else { self.start_afresh() }
    }

    /// An edge's reduced cost in the direction that raises its flow.
    pub(crate) fn edge_reduced_cost(&self, index: u32) -> N {
        let data = self.network.data(index);
        self.graph.reduced_cost(data.from.0, 2 * index, data.to.0)
    }

    /// Fills an edge if its reduced cost is negative, and empties it if positive.
    /// Returns whether the imbalance fits the format.
    pub(crate) fn restore_slackness(&mut self, index: u32) -> bool {
        let (reduced_cost, edge) = (self.edge_reduced_cost(index), &self.graph.edges[index]);
        let rise = if reduced_cost.is_negative() { edge.residual(0) } else { -edge.residual(1) };
        reduced_cost.is_zero() || self.force(index, rise)
    }

    /// Raises one edge's flow and leaves its ends out of balance.
    /// Returns whether the imbalance fits the format.
    pub(crate) fn force(&mut self, index: u32, rise: N) -> bool {
        self.graph.edges[index].push(0, rise);
        self.unbalance(index, rise)
    }

    /// Accounts at an edge's ends for a rise of its flow. Returns whether that fits the format.
    pub(crate) fn unbalance(&mut self, index: u32, rise: N) -> bool {
        let data = self.network.data(index);
        let mut add = |node: u32, gain: N| {
            let excess = &mut self.graph.nodes[node].excess;
            *excess = excess.saturating_add(gain);
            excess.saturating_abs() < N::MAX
        };
        rise != N::MIN && add(data.from.0, -rise) && add(data.to.0, rise)
    }

    fn is_balanced(&self) -> bool {
        self.graph.nodes.iter().all(|slot| slot.excess.is_zero())
    }

    /// Makes a root of each node that has too much (or, growing backward, too little),
    /// and opens the return edge with zero reduced cost.
    fn plant_roots(&mut self, tree: &PathTree<N>) {
        let graph = &mut self.graph;
        self.roots = 0;
        for node in 0..graph.order() {
            if tree.signed(graph.nodes[node].excess).is_positive() {
                graph.offer(node, (N::ZERO, 0), NONE);
                self.roots += 1;
            }
        }
        let cost = -graph.price(graph.destination());
        let edge = &mut graph.edges[self.network.edge_count()];
        (edge.residual, edge.cost) = ([N::MAX - self.flow, self.flow], cost);
        self.search = Search::None;
    }

    /// Closes the return edge, and takes the total flow from it.
    pub(crate) fn close_return(&mut self) {
        let edge = &mut self.graph.edges[self.network.edge_count()];
        self.flow = edge.residual(1);
        (edge.residual, edge.cost) = ([N::ZERO; 2], N::ZERO);
    }

    fn balance(&mut self, mut tree: PathTree<N>, budget: &mut Budget) -> Phase<N> {
        let (graph, priced) = (&mut self.graph, tree.is_priced());
        while self.roots > 0 {
            let target = match tree.grow(graph, N::MAX, budget) {
                Ok(Some(target)) => target,
                Ok(None) => break,
                Err(Paused) => return Phase::Balance(tree),
            };
            let (root, residual, length) = tree.path(graph, target);
            let excess = |node: u32| tree.signed(graph.nodes[node].excess);
            let amount = residual.min(excess(root)).min(-excess(target));
            tree.push(graph, target, amount, &mut |_, _, _| {});
            budget.spend(length);
            self.steps += 1;
            graph.nodes[target].excess += tree.signed(amount);
            graph.nodes[root].excess -= tree.signed(amount);
            if graph.nodes[root].excess.is_zero() {
                tree.cut(graph, root);
                self.roots -= 1;
            }
        }
        self.close_return();
        if self.roots > 0 {
            self.graph
                .nodes
                .iter_mut()
                .for_each(|slot| slot.in_cut = (slot.state == State::Tree) != tree.is_backward());
            Phase::Infeasible { priced }
        } else if priced {
            Phase::Ready
        } else {
            Phase::Unpriced
        }
    }
}
