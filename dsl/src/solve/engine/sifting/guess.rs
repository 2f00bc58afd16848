//! Guesses a dense network's prices, by the primal network simplex method on a candidate list that
//! passes over all branches refill. Nothing rests on its being right.

use super::basis::{Arc, BIG_M, Basis, Loaded, Role};
use super::dense::{BranchSet, Strip};
use super::sketch::{Sketch, total};
use crate::solve::Watcher;
use crate::solve::engine::Halt;

/// With more candidates than this for each node, the worse ones are dropped, down to half as many.
const CANDIDATES_PER_NODE: usize = 12;
/// The runs, from different parts of the list, that make up a block of the search (Grigoriadis, 1986).
const LANES: usize = 8;
const PIVOTS_PER_QUESTION: u64 = 256;

/// Prices near the natural ones, up to a constant.
pub(super) struct Guess {
    pub(super) prices: Vec<f64>,
    /// How far the rounding of costs may have moved a reduced cost.
    pub(super) error: f64,
    pub(super) pivots: u64,
}

struct Search<'a> {
    sketch: &'a Sketch<'a>,
    /// The power of two by which costs are multiplied before they are rounded.
    factor: f64,
    basis: Basis,
    /// The candidates. Every edge that is nonbasic and not empty is among them.
    arcs: Vec<Arc>,
    /// Each one's role and residual capacity.
    details: Vec<(Role, i128)>,
    /// The branches that are basic or candidates.
    taken: BranchSet,
    pivots: u64,
}

/// `None` if no plan has the sketch's total flow, or none is the cheapest.
pub(super) fn guess(sketch: &Sketch<'_>, watcher: Watcher<'_>) -> Result<Option<Guess>, Halt> {
    let nodes = sketch.nodes + 2;
    let exponent_only = |float: f64| f64::from_bits(float.to_bits() >> 52 << 52);
    let factor = exponent_only(BIG_M as f64 / (4.0 * sketch.dearest * nodes as f64));
    let estimates = sketch.estimate(|sample| Ok(guess(sample, watcher)?.map(|it| it.prices)))?;
    let rounded = |price: f64| ((price * factor) as i64).clamp(-BIG_M / 4, BIG_M / 4);
    let estimates: Vec<i64> = estimates.into_iter().map(rounded).collect();
    let (excesses, terminals) = terminals(sketch, factor);
    let mut search = Search {
        sketch,
        factor,
        basis: Basis::new(&excesses, &estimates),
        arcs: terminals.iter().map(|&(arc, _)| arc).collect(),
        details: terminals.iter().map(|&(_, room)| (Role::Terminal, room)).collect(),
        taken: BranchSet::empty(sketch.dense.ends.len()),
        pivots: 0,
    };
    search.take_scattered();
    loop {
        search.drop_worst(CANDIDATES_PER_NODE * nodes);
        search.take_best();
        let before = search.pivots;
        // Prices move so much in this many pivots that the list is no longer the best.
        if search.pivot_until(before + nodes as u64, watcher)?.is_none() {
            return Ok(None);
        } else if search.pivots == before {
            break;
        }
    }
    let (error, pivots) = (nodes as f64 / factor, search.pivots);
    Ok(search.basis.is_feasible().then(|| Guess { prices: search.final_prices(), error, pivots }))
}

/// Each node's excess, and the arcs of the sources and sinks with their room. Those that must end
/// full start so. The root is the origin if it has flow to spare, and otherwise the destination.
fn terminals(sketch: &Sketch<'_>, factor: f64) -> (Vec<i128>, Vec<(Arc, i128)>) {
    let (flow, totals) = (sketch.flow, sketch.terminals.each_ref().map(|it| total(it)));
    let (other, root) = (sketch.nodes as u32, sketch.nodes as u32 + 1);
    let [origin, destination] = if totals[0] > flow { [root, other] } else { [other, root] };
    let (mut excesses, mut arcs) = (vec![0; root as usize + 1], Vec::new());
    excesses[origin as usize] = flow;
    excesses[destination as usize] = -flow;
    for (side, terminals) in sketch.terminals.iter().enumerate() {
        for terminal in terminals.iter().filter(|terminal| terminal.limit > 0) {
            let ends =
                if side == 0 { [origin, terminal.node] } else { [terminal.node, destination] };
            let mut arc = Arc { ends, cost: (terminal.cost * factor) as i64 };
            if totals[side] == flow {
                excesses[ends[0] as usize] -= terminal.limit;
                excesses[ends[1] as usize] += terminal.limit;
                arc = arc.reversed();
            }
            arcs.push((arc, terminal.limit));
        }
    }
    excesses.pop();
    (excesses, arcs)
}

impl Search<'_> {
    fn prices(&self) -> Vec<f64> {
        self.basis.prices().map(|price| price as f64 / self.factor).collect()
    }

    /// A node that nothing reaches, such as a source with no supply, gets the least price that its branches allow.
    fn final_prices(&self) -> Vec<f64> {
        let mut prices = self.prices();
        let is_unreached: Vec<bool> = self.basis.prices().map(|price| price > BIG_M / 2).collect();
        self.sketch.dense.price_tails(&mut prices, |node| is_unreached[node]);
        prices
    }

    fn take(&mut self, strip: &Strip, branch: usize) {
        let room = (self.sketch.capacity)(branch);
        if self.taken.insert(branch) && room > 0 {
            let cost = (self.sketch.dense.costs[branch] * self.factor) as i64;
            self.arcs.push(Arc {
                ends: [strip.tail as u32, self.sketch.dense.head(strip, branch) as u32],
                cost,
            });
            self.details.push((Role::Forward(branch as u32), room));
        }
    }

    /// Takes any one branch of each strip. The best alone would at first all lead to the same few
    /// nodes, where costs are distances.
    fn take_scattered(&mut self) {
        /// 2⁶⁴ over the golden ratio, whose multiples spread evenly.
        const STRIDE: u64 = 0x9e37_79b9_7f4a_7c15;
        for (count, strip) in (0u64..).zip(&self.sketch.dense.strips) {
            let place = count.wrapping_mul(count).wrapping_mul(STRIDE) >> 40;
            self.take(strip, strip.branches.start + place as usize % strip.branches.len());
        }
    }

    /// Takes the best eligible branch of each strip.
    fn take_best(&mut self) {
        let (dense, prices) = (self.sketch.dense, self.prices());
        for strip in &dense.strips {
            if let Some(branch) = dense.best(strip, &prices, -1.0 / self.factor, &self.taken) {
                self.take(strip, branch);
            }
        }
    }

    fn drop_worst(&mut self, most: usize) {
        if self.arcs.len() <= most {
            return;
        }
        let reduced_costs: Vec<i64> =
            self.arcs.iter().map(|arc| self.basis.reduced_cost(arc)).collect();
        let bound = *reduced_costs.clone().select_nth_unstable(most / 2).1;
        let mut kept = 0;
        for (index, reduced_cost) in reduced_costs.into_iter().enumerate() {
            match self.details[index].0 {
                Role::Forward(branch) if reduced_cost > bound => self.taken.remove(branch as usize),
                Role::Artificial => {}
                _ => {
                    self.arcs[kept] = self.arcs[index];
                    self.details[kept] = self.details[index];
                    kept += 1;
                }
            }
        }
        self.arcs.truncate(kept);
        self.details.truncate(kept);
    }

    /// Pivots on the best candidate of each block, until none is eligible or the count of pivots is `last`.
    /// `None` if a cycle is unlimited.
    fn pivot_until(&mut self, last: u64, watcher: Watcher<'_>) -> Result<Option<()>, Halt> {
        let len = self.arcs.len();
        let (lane, step) = (len.div_ceil(LANES), len.isqrt().div_ceil(LANES));
        let (mut start, mut fruitless) = (0, 0);
        while fruitless < lane && self.pivots < last {
            let end = (start + step).min(lane);
            let (mut least, mut best) = (0, None);
            for first in (0..len).step_by(lane) {
                let run = (first + start).min(len)..(first + end).min(len);
                for (index, arc) in run.clone().zip(&self.arcs[run]) {
                    let reduced_cost = self.basis.reduced_cost(arc);
                    if reduced_cost < least {
                        // A jump that is seldom taken is cheaper than a chain of selections.
                        std::hint::black_box(());
                        (least, best) = (reduced_cost, Some(index));
                    }
                }
            }
            fruitless = if best.is_some() { 0 } else { fruitless + end - start };
            start = end % lane;
            let Some(index) = best else { continue };
            if self.pivots.is_multiple_of(PIVOTS_PER_QUESTION) && !watcher(None) {
                return Err(Halt::Stopped);
            }
            self.pivots += 1;
            let (arc, (role, room)) = (self.arcs[index], self.details[index]);
            let Some(left) = self.basis.pivot(Loaded { arc, role, residuals: [room, 0] }) else {
                return Ok(None);
            };
            self.arcs[index] = left.arc;
            self.details[index] = (left.role, left.residuals[0]);
        }
        Ok(Some(()))
    }
}
