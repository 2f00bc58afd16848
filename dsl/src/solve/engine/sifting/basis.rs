//! The basis of the primal network simplex method (Dantzig, 1951), on rounded costs and exact amounts.
//!
//! The start is the big-M one, with an artificial arc between each node and the root. The basis is
//! kept strongly feasible (Cunningham, 1976) in the sense that the root can send some flow to every
//! node. At the optimum, the prices are therefore the distances from the root, as natural prices are.

use std::num::Wrapping;

use crate::solve::engine::tree::Tree;

/// About the cost of an artificial arc. No simple path may cost a quarter as much.
pub(super) const BIG_M: i64 = 1 << 59;
/// The room on an unlimited arc. The sum of all amounts is far less.
pub(super) const UNLIMITED: i128 = i128::MAX / 2;

/// The way in which a nonbasic edge's flow can move, with all that pricing needs.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) ends: [u32; 2],
    pub(super) cost: i64,
}

impl Arc {
    pub(super) fn reversed(self) -> Self {
        Self { ends: [self.ends[1], self.ends[0]], cost: -self.cost }
    }
}

/// What an arc stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// More flow on a branch.
    Forward(u32),
    /// Less flow on one.
    Backward(u32),
    /// A source or a sink, either way.
    Terminal,
    Artificial,
}

/// An arc with its residual capacity, and that of its reverse.
#[derive(Clone, Copy)]
pub(super) struct Loaded {
    pub(super) arc: Arc,
    pub(super) role: Role,
    pub(super) residuals: [i128; 2],
}

impl Loaded {
    /// For an edge at a bound: the arc that has residual capacity.
    fn opened(self) -> Self {
        let role = match self.role {
            _ if self.residuals[0] > 0 => return self,
            Role::Forward(branch) => Role::Backward(branch),
            Role::Backward(branch) => Role::Forward(branch),
            other => other,
        };
        Self { arc: self.arc.reversed(), role, residuals: [self.residuals[1], 0] }
    }

    /// The residual capacity that flow round a cycle uses, where this is a node's parent arc on one
    /// side of it. The cycle goes down side 0 and up side 1.
    fn way(&self, side: usize, node: u32) -> usize {
        usize::from(self.arc.ends[side] == node)
    }

    fn send(&mut self, way: usize, amount: i128) {
        self.residuals[way] -= amount;
        self.residuals[1 - way] += amount;
    }
}

pub(super) struct Basis {
    tree: Tree,
    /// The tree's arcs are positions here.
    basics: Vec<Loaded>,
    /// A pivot moves those on the smaller side of its cut, so only their differences are in range.
    prices: Vec<Wrapping<i64>>,
    paths: [Vec<u32>; 2],
}

impl Basis {
    /// The root is the node after those that have these excesses. The artificial arcs are priced so
    /// that the first pivots go by the `estimates` of prices, none of which is above a quarter of `BIG_M` in size.
    pub(super) fn new(excesses: &[i128], estimates: &[i64]) -> Self {
        let root = excesses.len() as u32;
        let price =
            |(&excess, estimate): (&i128, &i64)| estimate + if excess > 0 { -BIG_M } else { BIG_M };
        let prices: Vec<i64> =
            excesses.iter().zip(estimates.iter().chain(&[0])).map(price).collect();
        let artificial = |(node, &excess): (u32, &i128)| Loaded {
            arc: Arc {
                ends: if excess > 0 { [node, root] } else { [root, node] },
                cost: prices[node as usize].abs(),
            },
            role: Role::Artificial,
            residuals: [UNLIMITED, excess.abs()],
        };
        Self {
            tree: Tree::star(&(0..root).collect::<Vec<_>>()),
            basics: (0..).zip(excesses).map(artificial).collect(),
            prices: prices.into_iter().chain([0]).map(Wrapping).collect(),
            paths: Default::default(),
        }
    }

    #[inline]
    pub(super) fn reduced_cost(&self, arc: &Arc) -> i64 {
        let [tail, head] = arc.ends;
        arc.cost + (self.prices[tail as usize] - self.prices[head as usize]).0
    }

    /// Each node's price, the root's being zero.
    pub(super) fn prices(&self) -> impl Iterator<Item = i64> {
        let root = self.prices[self.basics.len()];
        self.prices.iter().map(move |price| (price - root).0)
    }

    pub(super) fn is_feasible(&self) -> bool {
        self.basics.iter().all(|it| it.role != Role::Artificial || it.residuals[1] == 0)
    }

    /// Brings in an arc of negative reduced cost, and gives the one that leaves; `None` if the cycle is
    /// unlimited. Of the arcs with the least residual capacity, the first from the cycle's apex leaves.
    pub(super) fn pivot(&mut self, mut entering: Loaded) -> Option<Loaded> {
        let (ends, reduced_cost) = (entering.arc.ends, self.reduced_cost(&entering.arc));
        self.tree.paths(ends, &mut self.paths);
        let (mut amount, mut leaving) = (entering.residuals[0], None);
        for side in [1, 0] {
            for &node in &self.paths[side] {
                let basic = &self.basics[self.tree.arc(node) as usize];
                let residual = basic.residuals[basic.way(side, node)];
                if residual < amount || (side == 0 && residual == amount) {
                    (amount, leaving) = (residual, Some((side, node)));
                }
            }
        }
        if amount > UNLIMITED / 2 {
            return None;
        }
        entering.send(0, amount);
        for side in (0..2).filter(|_| amount > 0) {
            for &node in &self.paths[side] {
                let basic = &mut self.basics[self.tree.arc(node) as usize];
                basic.send(basic.way(side, node), amount);
            }
        }
        let Some((side, top)) = leaving else { return Some(entering.opened()) };
        let position = self.tree.arc(top);
        self.tree.rehang([top, ends[side]], ends[1 - side], position);
        self.shift(ends[side], if side == 0 { -reduced_cost } else { reduced_cost });
        Some(std::mem::replace(&mut self.basics[position as usize], entering).opened())
    }

    /// Raises the prices of a subtree against the others.
    fn shift(&mut self, top: u32, rise: i64) {
        if 2 * self.tree.size(top) < self.prices.len() {
            self.tree.subtree(top).for_each(|node| self.prices[node as usize] += rise);
        } else {
            self.tree.outside(top).for_each(|node| self.prices[node as usize] -= rise);
        }
    }
}
