//! A dense network as the guess sees it, and a sample of it, from which the guess starts.

use super::basis::UNLIMITED;
use super::dense::Dense;

/// A sample has one source in so many, and one sink.
const SAMPLED: usize = 4;
/// With fewer sources or sinks than this, a sample says too little.
const FEW_TERMINALS: usize = 100;

/// A source or a sink.
#[derive(Clone, Copy)]
pub(super) struct Terminal {
    pub(super) node: u32,
    pub(super) limit: i128,
    pub(super) cost: f64,
}

/// Amounts are whole numbers, and costs are floats.
pub(super) struct Sketch<'a> {
    pub(super) nodes: usize,
    pub(super) dense: &'a Dense<'a>,
    pub(super) capacity: &'a dyn Fn(usize) -> i128,
    /// The sources, and the sinks.
    pub(super) terminals: [Vec<Terminal>; 2],
    /// The total flow that is sought.
    pub(super) flow: i128,
    /// No cost's size is above this.
    pub(super) dearest: f64,
}

pub(super) fn total(terminals: &[Terminal]) -> i128 {
    terminals.iter().fold(0, |sum, terminal| UNLIMITED.min(sum + terminal.limit))
}

impl Sketch<'_> {
    /// Rough prices for a transport table: those that `solve` finds for a sample of its places, and for
    /// the others the best that their routes allow. Where costs are distances, they save half the pivots.
    /// All are zero if there is no sample, or `solve` gives nothing.
    pub(super) fn estimate<E>(
        &self,
        solve: impl FnOnce(&Sketch<'_>) -> Result<Option<Vec<f64>>, E>,
    ) -> Result<Vec<f64>, E> {
        let mut prices = vec![0.0; self.nodes];
        let counts = self.terminals.each_ref().map(Vec::len);
        if counts[0] + counts[1] != self.nodes || counts[0].min(counts[1]) < FEW_TERMINALS {
            return Ok(prices);
        }
        let (mut numbers, mut nodes) = (vec![None; self.nodes], 0);
        let terminals = self.terminals.each_ref().map(|all| {
            let mut sample = sample(all);
            for terminal in &mut sample {
                numbers[terminal.node as usize] = Some(nodes);
                terminal.node = nodes;
                nodes += 1;
            }
            sample
        });
        let sampled =
            || self.dense.strips.iter().filter_map(|strip| Some((strip, numbers[strip.tail]?)));
        let (mut ends, mut costs) = (Vec::new(), Vec::new());
        for (strip, tail) in sampled() {
            for branch in strip.branches.clone() {
                if let Some(head) = numbers[self.dense.head(strip, branch)] {
                    ends.push([tail, head]);
                    costs.push(self.dense.costs[branch]);
                }
            }
        }
        let (nodes, flow) =
            (nodes as usize, terminals.iter().map(|it| total(it)).fold(self.flow, i128::min));
        let Some(dense) = &Dense::new(nodes, &ends, costs.into()) else { return Ok(prices) };
        let sample = Sketch { nodes, dense, capacity: &|_| UNLIMITED, terminals, flow, ..*self };
        let Some(found) = solve(&sample)? else { return Ok(prices) };
        let mut heads = vec![f64::INFINITY; self.nodes];
        for (strip, tail) in sampled() {
            for branch in strip.branches.clone() {
                let head = &mut heads[self.dense.head(strip, branch)];
                *head = head.min(found[tail as usize] + self.dense.costs[branch]);
            }
        }
        prices
            .iter_mut()
            .zip(heads)
            .filter(|(_, head)| head.is_finite())
            .for_each(|(price, head)| *price = head);
        self.dense.price_tails(&mut prices, |_| true);
        Ok(prices)
    }
}

/// Evenly spaced ones of those that have an amount. Each stands for the amounts up to the next.
fn sample(terminals: &[Terminal]) -> Vec<Terminal> {
    let active: Vec<Terminal> = terminals.iter().copied().filter(|it| it.limit > 0).collect();
    active.chunks(SAMPLED).map(|group| Terminal { limit: total(group), ..group[0] }).collect()
}
