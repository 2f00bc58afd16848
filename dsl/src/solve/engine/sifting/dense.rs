//! All branches of a dense network, priced in floats.

use std::borrow::Cow;
use std::ops::Range;

/// A pass over all branches gives a candidate from each strip. With more than four times so many,
/// the branches are not given node by node.
const STRIPS_PER_NODE: usize = 4;
/// So many minima are kept side by side, which the compiler turns into vector instructions.
const LANES: usize = 8;

/// Neighbouring branches that leave one node, as a part of a table's row is.
pub(super) struct Strip {
    pub(super) branches: Range<usize>,
    pub(super) tail: usize,
    /// The first head, if the others are the nodes that follow it.
    first_head: Option<usize>,
}

/// A bit for each branch.
pub(super) struct BranchSet(Vec<u64>);

impl BranchSet {
    pub(super) fn empty(branches: usize) -> Self {
        Self(vec![0; branches.div_ceil(64)])
    }

    #[inline]
    pub(super) fn contains(&self, branch: usize) -> bool {
        self.0[branch / 64] >> (branch % 64) & 1 == 1
    }

    /// Whether the branch is new.
    #[inline]
    pub(super) fn insert(&mut self, branch: usize) -> bool {
        let is_new = !self.contains(branch);
        self.0[branch / 64] |= 1 << (branch % 64);
        is_new
    }

    #[inline]
    pub(super) fn remove(&mut self, branch: usize) {
        self.0[branch / 64] &= !(1 << (branch % 64));
    }
}

pub(super) struct Dense<'a> {
    pub(super) ends: &'a [[u32; 2]],
    pub(super) costs: Cow<'a, [f64]>,
    pub(super) strips: Vec<Strip>,
}

impl<'a> Dense<'a> {
    /// `None` unless the branches are given node by node.
    pub(super) fn new(nodes: usize, ends: &'a [[u32; 2]], costs: Cow<'a, [f64]>) -> Option<Self> {
        let width = ends.len().div_ceil(STRIPS_PER_NODE * nodes.max(1)).next_multiple_of(LANES);
        let (mut strips, mut start) = (Vec::new(), 0);
        for row in ends.chunk_by(|first, second| first[0] == second[0]) {
            for part in row.chunks(width) {
                let [tail, head] = part[0];
                let is_run =
                    part.iter().zip(head..).fold(true, |all, (ends, head)| all & (ends[1] == head));
                let (branches, first_head) =
                    (start..start + part.len(), is_run.then_some(head as usize));
                strips.push(Strip { branches, tail: tail as usize, first_head });
                start += part.len();
            }
            if strips.len() > 4 * STRIPS_PER_NODE * nodes {
                return None;
            }
        }
        Some(Self { ends, costs, strips })
    }

    /// Where it can, this spares a look into the long list of ends, which is seldom in the cache.
    #[inline]
    pub(super) fn head(&self, strip: &Strip, branch: usize) -> usize {
        match strip.first_head {
            Some(first) => first + (branch - strip.branches.start),
            None => self.ends[branch][1] as usize,
        }
    }

    /// Each branch of the strip whose reduced cost is below `bound`, with that reduced cost.
    #[inline]
    pub(super) fn below(
        &self,
        strip: &Strip,
        prices: &[f64],
        bound: f64,
    ) -> impl Iterator<Item = (usize, f64)> {
        let (tail, branches) = (prices[strip.tail], strip.branches.clone());
        let has_any = self.least(strip, prices).is_none_or(|least| least + tail < bound);
        let reduced =
            move |branch| (branch, self.costs[branch] - prices[self.head(strip, branch)] + tail);
        (if has_any { branches } else { 0..0 }).map(reduced).filter(move |&(_, cost)| cost < bound)
    }

    /// The branch of the strip with the least reduced cost below `bound`, of those that are not `taken`.
    #[inline]
    pub(super) fn best(
        &self,
        strip: &Strip,
        prices: &[f64],
        bound: f64,
        taken: &BranchSet,
    ) -> Option<usize> {
        if let Some((least, first_head)) = self.least(strip, prices).zip(strip.first_head) {
            if least + prices[strip.tail] >= bound {
                return None;
            }
            let mut pairs = self.costs[strip.branches.clone()].iter().zip(&prices[first_head..]);
            let branch =
                strip.branches.start + pairs.position(|(cost, head)| cost - head == least)?;
            if !taken.contains(branch) {
                return Some(branch);
            }
        }
        let free = self.below(strip, prices, bound).filter(|&(branch, _)| !taken.contains(branch));
        free.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(branch, _)| branch)
    }

    /// Gives each node that `is_open`, and has branches, the least price at which none of them pays.
    pub(super) fn price_tails(&self, prices: &mut [f64], is_open: impl Fn(usize) -> bool) {
        let mut found = vec![f64::NEG_INFINITY; prices.len()];
        for strip in self.strips.iter().filter(|strip| is_open(strip.tail)) {
            let each = strip
                .branches
                .clone()
                .map(|branch| self.costs[branch] - prices[self.head(strip, branch)]);
            let least =
                self.least(strip, prices).unwrap_or_else(|| each.fold(f64::INFINITY, f64::min));
            found[strip.tail] = found[strip.tail].max(-least);
        }
        prices
            .iter_mut()
            .zip(found)
            .filter(|(_, found)| found.is_finite())
            .for_each(|(price, found)| *price = found);
    }

    /// The least of a cost less its head's price, if the heads follow each other.
    #[inline]
    fn least(&self, strip: &Strip, prices: &[f64]) -> Option<f64> {
        let lesser = |a: f64, b: f64| if a < b { a } else { b };
        let (costs, last_costs) = self.costs[strip.branches.clone()].as_chunks::<LANES>();
        let (heads, last_heads) =
            prices[strip.first_head?..][..strip.branches.len()].as_chunks::<LANES>();
        let mut minima = [f64::INFINITY; LANES];
        for (costs, heads) in costs.iter().zip(heads) {
            for lane in 0..LANES {
                minima[lane] = lesser(minima[lane], costs[lane] - heads[lane]);
            }
        }
        let last = last_costs.iter().zip(last_heads).map(|(cost, head)| cost - head);
        Some(last.fold(minima.into_iter().fold(f64::INFINITY, lesser), lesser))
    }
}
