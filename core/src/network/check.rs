//! Proofs of answers, from the problem as stated and by none of the solver's code.
//!
//! Each function takes plain values, so it judges an answer from anywhere.

use core::fmt;

use super::problem::{BranchId, Edge, Network, NodeId, SinkId, SourceId};
use super::total::Total;
use crate::{Limit, Number};

/// Why an answer is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// There are fewer balances than nodes to work in.
    Shortage,
    /// The flow on this edge is below its min or above its limit.
    OutOfBounds(Edge),
    /// What enters this node is not what leaves it.
    Unbalanced(NodeId),
    /// The sources do not give the total flow.
    WrongTotal,
    /// The prices say that this edge should carry more, or less.
    Mispriced(Edge),
    /// The cost differs from the lower bound that the prices give.
    DualityGap,
    /// The cut does not limit the flow as claimed.
    NotBlocking,
    /// This edge of a walk is unknown, has a limit, or does not follow the one before.
    BrokenWalk(Edge),
    /// The walk does not end where it should, or does not cost what it should.
    WrongWalk,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shortage => f.write_str("the check needs one balance for each node"),
            Self::OutOfBounds(edge) => write!(f, "the flow on {edge} is out of bounds"),
            Self::Unbalanced(NodeId(node)) => write!(f, "node {node} is out of balance"),
            Self::WrongTotal => f.write_str("the sources do not give the total flow"),
            Self::Mispriced(edge) => write!(f, "the flow on {edge} disagrees with the prices"),
            Self::DualityGap => f.write_str("the cost is not the bound that the prices give"),
            Self::NotBlocking => f.write_str("the cut does not block the flow"),
            Self::BrokenWalk(edge) => write!(f, "{edge} does not continue an unlimited walk"),
            Self::WrongWalk => f.write_str("the walk has the wrong ends or the wrong cost"),
        }
    }
}

impl core::error::Error for Flaw {}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Origin,
    Node(NodeId),
    Destination,
}

struct Terms<N> {
    from: Place,
    to: Place,
    min: N,
    limit: Limit<N>,
    cost: N,
}

fn terms<N: Number>(network: &Network<'_, N>, edge: Edge) -> Option<Terms<N>> {
    let (from, to, min, limit, cost) = match edge {
        Edge::Branch(BranchId(index)) => {
            let it = network.branches().get(index as usize)?;
            (Place::Node(it.from), Place::Node(it.to), it.min, it.capacity, it.cost)
        }
        Edge::Source(SourceId(index)) => {
            let it = network.sources().get(index as usize)?;
            (Place::Origin, Place::Node(it.node), it.min, it.supply, it.cost)
        }
        Edge::Sink(SinkId(index)) => {
            let it = network.sinks().get(index as usize)?;
            (Place::Node(it.node), Place::Destination, it.min, it.demand, N::ZERO)
        }
    };
    Some(Terms { from, to, min, limit, cost })
}

fn all_terms<N: Number>(network: &Network<'_, N>) -> impl Iterator<Item = (Edge, Terms<N>)> {
    network.edges().filter_map(|edge| Some((edge, terms(network, edge)?)))
}

/// `total + value`, scaled by the last place so that no sum can overflow.
fn plus<N: Number>(total: Total<N>, value: N) -> Total<N> {
    total.plus_product(value, N::DELTA)
}

fn minus<N: Number>(total: Total<N>, value: N) -> Total<N> {
    total.plus_product(value, -N::DELTA)
}

/// Proves that flows are the cheapest way to send `total_flow`, and returns their cost.
///
/// It checks feasibility, complementary slackness, and that the primal and dual
/// objectives are equal. `marginal_price` is the destination's price, and
/// `balances` is room to work in, one for each node.
///
/// # Errors
/// The first flaw found.
pub fn optimal<N: Number>(
    network: &Network<'_, N>,
    total_flow: N,
    marginal_price: N,
    flow: impl Fn(Edge) -> N,
    price: impl Fn(NodeId) -> N,
    balances: &mut [Total<N>],
) -> Result<Total<N>, Flaw> {
    let balances = balances.get_mut(..network.node_count() as usize).ok_or(Flaw::Shortage)?;
    balances.fill(Total::ZERO);
    let price_at = |place| match place {
        Place::Origin => N::ZERO,
        Place::Node(node) => price(node),
        Place::Destination => marginal_price,
    };
    let mut given = Total::ZERO;
    let mut primal = Total::ZERO;
    // The dual objective, with the terms that it subtracts moved to the primal's side.
    let mut dual = Total::ZERO.plus_product(total_flow, marginal_price);
    let mut subtracted = Total::ZERO;
    let mut mispriced = None;
    for (edge, it) in all_terms(network) {
        let amount = flow(edge);
        if amount < it.min || it.limit.finite().is_some_and(|limit| amount > limit) {
            return Err(Flaw::OutOfBounds(edge));
        }
        for (place, add) in [(it.from, minus as fn(_, _) -> _), (it.to, plus)] {
            if let Place::Node(NodeId(node)) = place
                && let Some(balance) = balances.get_mut(node as usize)
            {
                *balance = add(*balance, amount);
            }
        }
        if it.from == Place::Origin {
            given = plus(given, amount);
        }
        let (before, after) = (price_at(it.from), price_at(it.to));
        let slack = minus(plus(plus(Total::ZERO, it.cost), before), after);
        let bound = if slack < Total::ZERO { it.limit } else { Limit::Finite(it.min) };
        if slack != Total::ZERO && bound != Limit::Finite(amount) {
            mispriced = mispriced.or(Some(edge));
        }
        let bound = bound.finite().unwrap_or(amount);
        primal = primal.plus_product(amount, it.cost);
        dual = dual.plus_product(bound, it.cost).plus_product(bound, before);
        subtracted = subtracted.plus_product(bound, after).plus_product(amount, it.cost);
    }
    if let Some(node) = balances.iter().position(|balance| *balance != Total::ZERO) {
        Err(Flaw::Unbalanced(NodeId(node as u32)))
    } else if given != plus(Total::ZERO, total_flow) {
        Err(Flaw::WrongTotal)
    } else if let Some(edge) = mispriced {
        Err(Flaw::Mispriced(edge))
    } else if dual != subtracted {
        Err(Flaw::DualityGap)
    } else {
        Ok(primal)
    }
}

/// The most that can leave a set, net of what must enter it. `None` if there is no most.
fn outlet<N: Number>(
    network: &Network<'_, N>,
    contains: impl Fn(NodeId) -> bool,
    origin: bool,
    destination: bool,
) -> Option<Total<N>> {
    let inside = |place| match place {
        Place::Origin => origin,
        Place::Node(node) => contains(node),
        Place::Destination => destination,
    };
    all_terms(network).try_fold(Total::ZERO, |sum, (_, it)| {
        Some(match (inside(it.from), inside(it.to)) {
            (true, false) => plus(sum, it.limit.finite()?),
            (false, true) => minus(sum, it.min),
            _ => sum,
        })
    })
}

/// Proves that no more than `total_flow` can be sent, by a set of nodes on the origin's side.
///
/// # Errors
/// If the set lets a different amount through.
pub fn greatest<N: Number>(
    network: &Network<'_, N>,
    total_flow: N,
    contains: impl Fn(NodeId) -> bool,
) -> Result<(), Flaw> {
    let exact = outlet(network, contains, true, false) == Some(plus(Total::ZERO, total_flow));
    exact.then_some(()).ok_or(Flaw::NotBlocking)
}

/// Proves that no flow meets the mins, by a set into which more must flow than can leave.
///
/// # Errors
/// If all that must enter the set can leave it.
pub fn infeasible<N: Number>(
    network: &Network<'_, N>,
    contains: impl Fn(NodeId) -> bool,
    contains_origin: bool,
    contains_destination: bool,
) -> Result<(), Flaw> {
    // The destination takes any amount, unless the origin in the same set must give it again.
    let closed = contains_origin || !contains_destination;
    let outlet = outlet(network, contains, contains_origin, contains_destination);
    let blocked = closed && outlet.is_some_and(|outlet| outlet < Total::ZERO);
    blocked.then_some(()).ok_or(Flaw::NotBlocking)
}

/// The start, end and cost of a walk along unlimited edges.
fn follow<N: Number>(
    network: &Network<'_, N>,
    walk: impl IntoIterator<Item = Edge>,
) -> Result<(Place, Place, Total<N>), Flaw> {
    let mut so_far = None;
    for edge in walk {
        let it = terms(network, edge).ok_or(Flaw::BrokenWalk(edge))?;
        let (start, at, cost) = so_far.unwrap_or((it.from, it.from, Total::ZERO));
        if it.from != at || it.limit != Limit::Unlimited {
            return Err(Flaw::BrokenWalk(edge));
        }
        so_far = Some((start, it.to, plus(cost, it.cost)));
    }
    so_far.ok_or(Flaw::WrongWalk)
}

/// Proves that any feasible plan can be made cheaper without end, by a cycle.
///
/// # Errors
/// If the edges are not an unlimited cycle of negative cost.
pub fn unbounded<N: Number>(
    network: &Network<'_, N>,
    cycle: impl IntoIterator<Item = Edge>,
) -> Result<(), Flaw> {
    let (start, end, cost) = follow(network, cycle)?;
    (start == end && cost < Total::ZERO).then_some(()).ok_or(Flaw::WrongWalk)
}

/// Proves that any amount more can be sent at a price, by a path.
///
/// # Errors
/// If the edges are not an unlimited path from a source to a sink at that price.
pub fn ray<N: Number>(
    network: &Network<'_, N>,
    price: N,
    path: impl IntoIterator<Item = Edge>,
) -> Result<(), Flaw> {
    let expected = (Place::Origin, Place::Destination, plus(Total::ZERO, price));
    (follow(network, path)? == expected).then_some(()).ok_or(Flaw::WrongWalk)
}
