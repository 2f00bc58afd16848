//! Cost scaling (Goldberg and Tarjan, 1990), for one point of the curve.
//!
//! A flow is ε-optimal if no residual arc has a reduced cost below −ε. Costs are multiplied by
//! more than the number of nodes, so that a 1-optimal flow is optimal. Each phase divides ε,
//! saturates the arcs whose reduced cost is below that, and moves the excesses to the deficits by
//! partial augment-relabel (Goldberg, 2008) with global price updates (Goldberg, 1997).
//!
//! Ours needs no feasible flow to start from: an excess that can reach no deficit stays where
//! it is. With no costs, that makes it the push-relabel method for a maximum flow.

use super::direct::Status;
use super::graph::{Graph, NONE};
use super::range::Range;
use super::storage::{EdgeSlot, NodeSlot};
use super::table::Table;
use crate::budget::Paused;
use crate::{Budget, Number};

/// What ε is divided by in each phase.
const ALPHA: i64 = 16;

/// The most arcs that flow is pushed along at once.
const PATH_LENGTH: usize = 4;

/// Scaled costs, sums of amounts and prices are kept within this, so that sums of a few fit.
const LARGEST: i64 = i64::MAX >> 3;

/// Working memory for one node in cost scaling, which computes in 64 bits whatever the format.
#[derive(Clone, Copy, Debug)]
pub struct ScalingSlot {
    price: i64,
    excess: i64,
    /// The position of the node's current arc. None before it is admissible.
    current: u32,
    /// The next node in the queue: itself if it is the last, and `NONE` if it is not queued.
    next: u32,
}

impl ScalingSlot {
    /// An unused slot.
    pub const EMPTY: Self = Self { price: 0, excess: 0, current: 0, next: 0 };
}

type Slots<'a> = Table<'a, ScalingSlot>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Scaling {
    /// A power of two.
    epsilon: i64,
    /// The capacity that stands in for none. Some optimal flow stays within it.
    ample: i64,
    /// The ends of the queue of active nodes.
    first: u32,
    last: u32,
    /// The relabellings since the last global update.
    relabels: u32,
    /// Whether no excess can reach a deficit.
    is_phase_over: bool,
}

/// A price has fallen out of range.
struct Overflow;

impl Scaling {
    /// `None` if the cost of a path, or the sum of the amounts, is too large for 64 bits.
    pub(super) fn new<N: Number>(graph: &Graph<'_, N>, path_limit: N, amounts: N) -> Option<Self> {
        let fits = |value: N, count: u32| {
            let value = i64::try_from(value.raw()).ok()?;
            (value.checked_mul(count.into())? < LARGEST / 2).then_some(value)
        };
        fits(path_limit, graph.order() + 1)?;
        let ample = fits(amounts, graph.arc_count())?;
        Some(Self { epsilon: 0, ample, first: NONE, last: NONE, relabels: 0, is_phase_over: true })
    }

    /// Takes the graph's imbalances, with every price zero.
    pub(super) fn start<N: Number>(mut self, graph: &Graph<'_, N>, slots: &mut Slots<'_>) -> Self {
        for (slot, node) in slots.iter_mut().zip(graph.nodes.iter()) {
            *slot = ScalingSlot { excess: whole(node.excess), next: NONE, ..ScalingSlot::EMPTY };
        }
        // Any first ε is right. The mean cost spares a maximum flow all phases but one.
        let total: i128 = graph.edges.iter().map(|edge| edge.cost.raw().abs()).sum();
        let mean = (total * i128::from(graph.order())).checked_div((graph.arc_count() / 2).into());
        self.epsilon = 2 << mean.and_then(i128::checked_ilog2).unwrap_or(0);
        self
    }

    /// Works to the end, and leaves the graph its imbalances and prices that are nearly right.
    pub(super) fn run<N: Number>(
        &mut self,
        graph: &mut Graph<'_, N>,
        slots: &mut Slots<'_>,
        pushes: &mut u64,
        budget: &mut Budget,
    ) -> Result<Status, Paused> {
        loop {
            budget.proceed()?;
            let worked = if self.is_phase_over {
                if self.epsilon == 1 {
                    return Ok(write_back(graph, slots));
                }
                self.start_phase(graph, slots);
                self.update_prices(graph, slots)
            } else if self.first == NONE || self.relabels > graph.order() {
                self.update_prices(graph, slots)
            } else {
                *pushes += 1;
                self.augment(graph, slots)
            };
            match worked {
                Ok(work) => budget.spend(work),
                Err(Overflow) => return Ok(Status::Abandoned),
            }
        }
    }

    /// Divides ε, and saturates the arcs that are then not ε-optimal.
    fn start_phase<N: Number>(&mut self, graph: &mut Graph<'_, N>, slots: &mut Slots<'_>) {
        self.epsilon = (self.epsilon / ALPHA).max(1);
        for node in 0..graph.order() {
            for position in graph.around(node) {
                let (arc, edge, head) = graph.leaving(node, position);
                let residual = self.residual(edge, arc);
                let cost = scaled(graph, edge.cost(arc));
                if residual > 0 && slots[node].price + cost - slots[head].price < -self.epsilon {
                    push(graph, slots, [node, head], arc, residual);
                }
            }
        }
    }

    /// Pushes the first active node's excess along a short path of admissible arcs, relabelling
    /// and retreating from each node that has none. Returns the work done.
    #[inline]
    fn augment<N: Number>(
        &mut self,
        graph: &mut Graph<'_, N>,
        slots: &mut Slots<'_>,
    ) -> Result<u32, Overflow> {
        let start = self.first;
        let mut path = heapless::Vec::<(u32, u32), PATH_LENGTH>::new();
        let (mut tip, mut work) = (start, 1);
        while slots[tip].excess >= 0 && !path.is_full() && self.relabels <= graph.order() {
            work += graph.effort(tip);
            let back = path.last().map(|&(_, arc)| arc ^ 1);
            if let Some((arc, head)) = self.advance_or_relabel(graph, slots, tip, back)? {
                let _has_room = path.push((tip, arc));
                tip = head;
            } else if let Some((tail, _)) = path.pop() {
                tip = tail;
            } else {
                break;
            }
        }
        for &(tail, arc) in &path {
            let edge = &graph.edges[arc >> 1];
            let (head, amount) =
                (edge.across(tail), self.residual(edge, arc).min(slots[tail].excess));
            push(graph, slots, [tail, head], arc, amount);
            if slots[head].excess > 0
                && (head == tip || self.will_keep_some(graph, slots, head, &path))
            {
                self.enqueue(slots, head);
            }
        }
        if slots[start].excess <= 0 {
            let next = core::mem::replace(&mut slots[start].next, NONE);
            self.first = if next == start { NONE } else { next };
        }
        Ok(work)
    }

    /// Whether a node inside a path has more excess than its arc of the path can take.
    #[inline]
    fn will_keep_some<N: Number>(
        &self,
        graph: &Graph<'_, N>,
        slots: &Slots<'_>,
        node: u32,
        path: &[(u32, u32)],
    ) -> bool {
        let onward = path.iter().find(|&&(tail, _)| tail == node);
        onward
            .is_none_or(|&(_, arc)| slots[node].excess > self.residual(&graph.edges[arc >> 1], arc))
    }

    /// An admissible arc out of a node, and its head. If there is none, lowers the node's price
    /// as far as ε-optimality allows, which it does not beyond the arc `back` along the path.
    #[inline]
    fn advance_or_relabel<N: Number>(
        &mut self,
        graph: &Graph<'_, N>,
        slots: &mut Slots<'_>,
        node: u32,
        back: Option<u32>,
    ) -> Result<Option<(u32, u32)>, Overflow> {
        let ScalingSlot { price, current, .. } = slots[node];
        let around = graph.around(node);
        let mut least = LARGEST;
        for position in (current..around.end).chain(around.start..current) {
            let (arc, edge, head) = graph.leaving(node, position);
            let reduced_cost = price + scaled(graph, edge.cost(arc)) - slots[head].price;
            let is_open = (self.residual(edge, arc) > 0) & (head != node);
            if is_open & (reduced_cost < 0) {
                slots[node].current = position;
                return Ok(Some((arc, head)));
            }
            least = least.min(core::hint::select_unpredictable(
                is_open | (back == Some(arc)),
                reduced_cost,
                LARGEST,
            ));
        }
        self.relabels += 1;
        slots[node].current = around.start;
        let fall = if least == LARGEST { self.epsilon } else { least.max(0) + self.epsilon };
        lower(&mut slots[node], fall).map(|()| None)
    }

    /// Lowers each price by ε times the node's distance from the deficits, by Dial's method,
    /// and queues the excesses that can reach one. If none can, the phase is over.
    fn update_prices<N: Number>(
        &mut self,
        graph: &mut Graph<'_, N>,
        slots: &mut Slots<'_>,
    ) -> Result<u32, Overflow> {
        self.first = NONE;
        let mut buckets = Buckets::new(graph);
        let mut unreached = 0;
        for node in 0..graph.order() {
            slots[node].next = NONE;
            slots[node].current = graph.around(node).start;
            unreached += u32::from(slots[node].excess > 0);
            if slots[node].excess < 0 {
                Buckets::insert(graph, node, 0);
            }
        }
        let shift = self.epsilon.trailing_zeros();
        while unreached > 0
            && let Some(node) = buckets.pop(graph)
        {
            let ScalingSlot { price, excess, .. } = slots[node];
            if excess > 0 {
                unreached -= 1;
                self.enqueue(slots, node);
            }
            for position in graph.around(node) {
                let (arc, edge, tail) = graph.leaving(node, position);
                let reduced_cost = slots[tail].price - scaled(graph, edge.cost(arc)) - price;
                let distance = i64::from(buckets.distance) + (reduced_cost >> shift) + 1;
                let distance = distance.min(graph.order().into()) as u32;
                if (self.residual(edge, arc ^ 1) > 0) & (distance < graph.nodes[tail].depth) {
                    Buckets::insert(graph, tail, distance);
                }
            }
        }
        for (slot, node) in slots.iter_mut().zip(graph.nodes.iter()) {
            lower(slot, self.epsilon.saturating_mul(node.depth.min(buckets.distance).into()))?;
        }
        self.relabels = 0;
        self.is_phase_over = self.first == NONE;
        Ok(graph.arc_count())
    }

    #[inline]
    fn enqueue(&mut self, slots: &mut Slots<'_>, node: u32) {
        if slots[node].next != NONE {
            return;
        }
        slots[node].next = node;
        if self.first == NONE {
            self.first = node;
        } else {
            slots[self.last].next = node;
        }
        self.last = node;
    }

    #[inline]
    fn residual<N: Number>(&self, edge: &EdgeSlot<N>, arc: u32) -> i64 {
        if edge.is_unlimited() && arc & 1 == 0 {
            self.ample - whole(edge.residual(1))
        } else {
            whole(edge.residual(arc))
        }
    }
}

/// Doubly linked lists of the nodes at each distance, up to the number of nodes, in the graph's
/// idle heap: `heap` is a list's first node, `place` the next, `via` the one before, and `depth`
/// a node's distance.
struct Buckets {
    /// That of the last node taken.
    distance: u32,
}

impl Buckets {
    fn new<N: Number>(graph: &mut Graph<'_, N>) -> Self {
        for slot in graph.nodes.iter_mut() {
            slot.heap = NONE;
            slot.depth = NONE;
        }
        Self { distance: 0 }
    }

    /// Adds a node, or moves it to a lesser distance.
    #[inline]
    fn insert<N: Number>(graph: &mut Graph<'_, N>, node: u32, distance: u32) {
        if graph.nodes[node].depth != NONE {
            Self::remove(graph, node);
        }
        let next = core::mem::replace(&mut graph.nodes[distance].heap, node);
        let slot = &mut graph.nodes[node];
        slot.depth = distance;
        slot.place = next;
        slot.via = NONE;
        if next != NONE {
            graph.nodes[next].via = node;
        }
    }

    #[inline]
    fn remove<N: Number>(graph: &mut Graph<'_, N>, node: u32) {
        let NodeSlot { depth, place: next, via: before, .. } = graph.nodes[node];
        if before == NONE {
            graph.nodes[depth].heap = next;
        } else {
            graph.nodes[before].place = next;
        }
        if next != NONE {
            graph.nodes[next].via = before;
        }
    }

    /// Takes out a nearest node.
    #[inline]
    fn pop<N: Number>(&mut self, graph: &mut Graph<'_, N>) -> Option<u32> {
        self.distance = (self.distance..=graph.order()).find(|&at| graph.nodes[at].heap != NONE)?;
        let node = graph.nodes[self.distance].heap;
        Self::remove(graph, node);
        Some(node)
    }
}

#[inline]
fn lower(slot: &mut ScalingSlot, fall: i64) -> Result<(), Overflow> {
    slot.price = slot.price.saturating_sub(fall);
    if slot.price < -LARGEST { Err(Overflow) } else { Ok(()) }
}

#[inline]
fn push<N: Number>(
    graph: &mut Graph<'_, N>,
    slots: &mut Slots<'_>,
    [tail, head]: [u32; 2],
    arc: u32,
    amount: i64,
) {
    graph.edges[arc >> 1].push(arc, number(amount).unwrap_or(N::ZERO));
    slots[tail].excess -= amount;
    slots[head].excess += amount;
}

fn write_back<N: Number>(graph: &mut Graph<'_, N>, slots: &Slots<'_>) -> Status {
    let (base, limit) = (slots[graph.origin].price, Range::<N>::price_limit());
    let factor = scaled(graph, N::DELTA);
    for (node, slot) in graph.nodes.iter_mut().zip(slots.iter()) {
        let price: N =
            (slot.price - base).checked_div_euclid(factor).and_then(number).unwrap_or(N::ZERO);
        node.price = price.min(limit).max(-limit);
        match number(slot.excess).filter(|excess: &N| excess.saturating_abs() < N::MAX) {
            Some(excess) => node.excess = excess,
            None => return Status::Abandoned,
        }
    }
    Status::Optimal
}

/// A value that is known to fit, in units of the last place.
#[inline]
fn whole<N: Number>(value: N) -> i64 {
    value.raw() as i64
}

#[inline]
fn number<N: Number>(whole: i64) -> Option<N> {
    whole.try_into().ok().map(N::from_bits)
}

#[inline]
fn scaled<N: Number>(graph: &Graph<'_, N>, cost: N) -> i64 {
    whole(cost) * i64::from(graph.order() + 1)
}
