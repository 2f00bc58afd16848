//! A basis of a circulation whose costs or bounds are lines, with its primal and dual pivots.
//!
//! Big-M terms give every value of the parameter an optimum. Two dear artificial arcs join each
//! node to a root, and an unlimited arc has a capacity that no basic flow reaches. The true
//! problem has an optimum exactly where neither binds.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use npl_core::program::Side;

use super::line::{Line, Probe};
use crate::solve::Watcher;
use crate::solve::engine::tree::Tree;

/// The runs, from different parts of the arcs, that make up a block of the search.
const LANES: usize = 16;

/// The watcher called a halt.
pub(super) struct Stopped;

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) ends: [u32; 2],
    pub(super) cost: Line,
    /// The way that a nonbasic arc's flow can move: 1 at its lower bound and -1 at its upper.
    /// Zero if it is basic, or its bounds are the same.
    pub(super) direction: i8,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Limited,
    Unlimited,
    /// Unlimited, with a big-M cost that is no part of the objective.
    Foremost,
    Artificial,
}

/// The flow on an arc and its capacity, both less its lower bound.
#[derive(Clone, Copy)]
pub(super) struct Load {
    pub(super) flow: Line,
    pub(super) span: Line,
}

/// Why the true problem has no optimum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Infeasible,
    Unbounded,
}

pub(crate) struct Basis {
    pub(super) arcs: Vec<Arc>,
    pub(super) loads: Vec<Load>,
    pub(super) potentials: Vec<Line>,
    tree: Tree,
    /// The base and the rate of the total cost.
    pub(super) objective: [i128; 2],
    artificial_flow: Line,
    /// The unlimited arcs that are nonbasic at their stand-in capacity.
    capped: BTreeSet<u32>,
    /// The tree's paths from the ends of the last entering arc.
    paths: [Vec<u32>; 2],
    /// The subtree that the last pivot moved.
    pub(super) moved: Vec<u32>,
    /// The arcs whose flow has changed, perhaps more than once, since this was cleared.
    pub(super) touched: Vec<u32>,
    pub(super) pivots: u64,
}

impl Basis {
    /// The strongly feasible basis in which artificial arcs carry each node's excess.
    /// Every other arc is at its lower bound, at a total cost of `objective`.
    pub(super) fn new(
        mut arcs: Vec<Arc>,
        mut loads: Vec<Load>,
        excesses: &[Line],
        objective: [i128; 2],
        artificial: (Line, Line),
        probe: Probe,
    ) -> Self {
        let (root, (cost, span)) = (excesses.len() as u32, artificial);
        let (mut potentials, mut parent_arcs) = (Vec::new(), Vec::new());
        let mut artificial_flow = Line::ZERO;
        for (node, &excess) in (0..).zip(excesses) {
            let sign = if probe.sign(excess).is_lt() { -1 } else { 1 };
            let ends = if sign > 0 { [node, root] } else { [root, node] };
            let arc = Arc { ends, cost, direction: 0, kind: Kind::Artificial };
            parent_arcs.push(arcs.len() as u32);
            arcs.extend([arc, Arc { ends: [ends[1], ends[0]], direction: 1, ..arc }]);
            loads.extend([excess * sign, Line::ZERO].map(|flow| Load { flow, span }));
            potentials.push(cost * -sign);
            artificial_flow += excess * sign;
        }
        potentials.push(Line::ZERO);
        Self {
            arcs,
            loads,
            potentials,
            tree: Tree::star(&parent_arcs),
            objective,
            artificial_flow,
            capped: BTreeSet::new(),
            paths: Default::default(),
            moved: Vec::new(),
            touched: Vec::new(),
            pivots: 0,
        }
    }

    /// What a unit costs that moves a nonbasic arc off its bound. No optimal basis has it negative.
    #[inline]
    pub(super) fn reduced_cost(&self, arc: &Arc) -> Line {
        let [tail, head] = arc.ends.map(|end| self.potentials[end as usize]);
        (arc.cost + tail - head) * arc.direction.into()
    }

    /// The sign of what more flow on an arc would cost at the present potentials.
    pub(crate) fn reduced_cost_sign(&self, arc: u32, probe: Probe) -> Ordering {
        probe.sign(self.reduced_cost(&Arc { direction: 1, ..self.arcs[arc as usize] }))
    }

    /// What keeps the true problem from having this optimal basis's solution.
    pub(super) fn obstacle(&self, probe: Probe) -> Option<Obstacle> {
        let binds = |&arc: &u32| probe.sign(self.reduced_cost(&self.arcs[arc as usize])).is_gt();
        if probe.sign(self.artificial_flow).is_gt() {
            Some(Obstacle::Infeasible)
        } else {
            self.capped.iter().any(binds).then_some(Obstacle::Unbounded)
        }
    }

    /// The bound that an arc's flow is at. An arc whose bounds are one is at neither.
    pub(crate) fn bound(&self, arc: u32, probe: Probe) -> Option<Side> {
        let Load { flow, span } = self.loads[arc as usize];
        let is_limited = self.arcs[arc as usize].kind == Kind::Limited;
        match (probe.sign(flow).is_eq(), is_limited && probe.sign(span - flow).is_eq()) {
            _ if span == Line::ZERO => None,
            (true, _) => Some(Side::Lower),
            (_, true) => Some(Side::Upper),
            _ => None,
        }
    }

    /// A node's potential, in units of the cost.
    pub(crate) fn potential(&self, node: u32) -> Line {
        self.potentials[node as usize]
    }

    /// The primal network simplex method with block search, from a strongly feasible basis.
    pub(super) fn optimize(&mut self, probe: Probe, watcher: Watcher<'_>) -> Result<(), Stopped> {
        let lane = self.arcs.len().div_ceil(LANES);
        let step = self.arcs.len().isqrt().div_ceil(LANES);
        let (mut start, mut fruitless) = (0, 0);
        while fruitless < lane {
            let end = (start + step).min(lane);
            let mut best = ((0, 0), None);
            for first in (0..self.arcs.len()).step_by(lane) {
                for index in first + start..(first + end).min(self.arcs.len()) {
                    let key = probe.key(self.reduced_cost(&self.arcs[index]));
                    if key < best.0 {
                        best = (key, Some(index as u32));
                    }
                }
            }
            fruitless = if best.1.is_some() { 0 } else { fruitless + end - start };
            start = end % lane;
            if let Some(entering) = best.1 {
                self.primal_pivot(entering, probe);
                self.ask(watcher)?;
            }
        }
        Ok(())
    }

    pub(super) fn ask(&mut self, watcher: Watcher<'_>) -> Result<(), Stopped> {
        const PIVOTS_PER_QUESTION: u64 = 64;
        if self.touched.len() > 2 * self.arcs.len() {
            self.touched.sort_unstable();
            self.touched.dedup();
        }
        if !self.pivots.is_multiple_of(PIVOTS_PER_QUESTION) || watcher(None) {
            Ok(())
        } else {
            Err(Stopped)
        }
    }

    /// Brings an arc in. Of the arcs with the least residual capacity, the last to be met on the
    /// way round the cycle from its apex leaves, which keeps the basis strongly feasible
    /// (Cunningham, 1976).
    pub(super) fn primal_pivot(&mut self, entering: u32, probe: Probe) {
        self.find_cycle(entering);
        let own = self.loads[entering as usize].span;
        let mut least = (probe.key(own), own, None);
        for side in 0..2 {
            for &node in &self.paths[side] {
                let Load { flow, span } = self.loads[self.tree.arc(node) as usize];
                let residual = if self.rises(side, node) { span - flow } else { flow };
                let key = probe.key(residual);
                if key < least.0 || (side == 1 && key == least.0) {
                    least = (key, residual, Some((side, node)));
                }
            }
        }
        self.exchange(entering, least.1, least.2);
    }

    /// The lower end of a basic arc, under which is the subtree that its leaving would cut off.
    /// Fills `moved` with that subtree.
    pub(super) fn cut(&mut self, leaving: u32) -> u32 {
        let [tail, head] = self.arcs[leaving as usize].ends;
        let top = if self.tree.arc(tail) == leaving { tail } else { head };
        self.moved.clear();
        self.moved.extend(self.tree.subtree(top));
        top
    }

    /// Puts the parent arc of `top` at a bound, by sending `amount` over an entering arc.
    pub(super) fn dual_pivot(&mut self, entering: u32, top: u32, amount: Line) {
        self.find_cycle(entering);
        let side = usize::from(self.paths[1].contains(&top));
        self.exchange(entering, amount, Some((side, top)));
    }

    /// The ends of a nonbasic arc, in the order in which more flow would pass them.
    pub(super) fn passage(&self, arc: u32) -> [u32; 2] {
        let Arc { ends: [tail, head], direction, .. } = self.arcs[arc as usize];
        if direction < 0 { [head, tail] } else { [tail, head] }
    }

    /// The arcs of the last pivot's cycle that are basic.
    pub(super) fn cycle_arcs(&self) -> impl Iterator<Item = u32> {
        self.paths.iter().flatten().map(|&node| self.tree.arc(node))
    }

    fn find_cycle(&mut self, entering: u32) {
        let ends = self.passage(entering);
        self.tree.paths(ends, &mut self.paths);
    }

    /// Whether flow round the cycle, which goes down the first path and up the second, raises
    /// the flow on a node's parent arc.
    #[inline]
    fn rises(&self, side: usize, node: u32) -> bool {
        self.arcs[self.tree.arc(node) as usize].ends[1 - side] == node
    }

    /// Sends an amount round the cycle, and exchanges the entering arc for the parent arc of a
    /// node on one of the two paths, if there is one.
    fn exchange(&mut self, entering: u32, amount: Line, leaving: Option<(usize, u32)>) {
        let arc = self.arcs[entering as usize];
        self.pivots += 1;
        if amount != Line::ZERO {
            self.add_flow(entering, amount * arc.direction.into());
            for side in 0..2 {
                for index in 0..self.paths[side].len() {
                    let node = self.paths[side][index];
                    self.add_flow(
                        self.tree.arc(node),
                        if self.rises(side, node) { amount } else { -amount },
                    );
                }
            }
        }
        self.moved.clear();
        let Some((side, top)) = leaving else {
            self.set_direction(entering, -arc.direction);
            return;
        };
        let (left, ends, reduced_cost) =
            (self.tree.arc(top), self.passage(entering), self.reduced_cost(&arc));
        self.set_direction(left, if self.loads[left as usize].flow == Line::ZERO { 1 } else { -1 });
        self.set_direction(entering, 0);
        self.tree.rehang([top, ends[side]], ends[1 - side], entering);
        self.moved.extend(self.tree.subtree(ends[side]));
        let shift = if side == 0 { -reduced_cost } else { reduced_cost };
        self.moved.iter().for_each(|&node| self.potentials[node as usize] += shift);
    }

    fn set_direction(&mut self, index: u32, direction: i8) {
        let arc = &mut self.arcs[index as usize];
        if matches!(arc.kind, Kind::Unlimited | Kind::Foremost) {
            if direction < 0 {
                self.capped.insert(index);
            } else if arc.direction < 0 {
                self.capped.remove(&index);
            }
        }
        arc.direction = direction;
    }

    fn add_flow(&mut self, index: u32, amount: Line) {
        let arc = &self.arcs[index as usize];
        self.loads[index as usize].flow += amount;
        match arc.kind {
            Kind::Artificial => self.artificial_flow += amount,
            Kind::Foremost => {}
            Kind::Limited | Kind::Unlimited => {
                add_product(&mut self.objective, arc.cost, amount);
                self.touched.push(index);
            }
        }
    }
}

/// At most one of the two moves with the parameter, so their product is a line.
pub(super) fn add_product(sum: &mut [i128; 2], cost: Line, amount: Line) {
    let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
    sum[0] += product(cost.base, amount.base);
    sum[1] += product(cost.base, amount.rate) + product(cost.rate, amount.base);
}
