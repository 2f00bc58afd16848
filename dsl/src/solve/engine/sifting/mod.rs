//! Sifting (Bixby, Gregory, Lustig, Marsten and Shanno, 1992), for one point of a dense network.
//!
//! Prices are guessed on rounded costs, and the engine solves exactly on the branches that they make
//! tight: about one for each node. Its answer holds for the whole network if every other branch has
//! a positive reduced cost at its prices, which floats show with a margin for their error. Any that
//! does not is added, and the engine runs again. So most costs never become exact numbers.

mod basis;
mod dense;
mod guess;
mod sketch;

use npl_core::network::{Edge, Goal};

use self::basis::UNLIMITED;
use self::dense::{BranchSet, Dense};
use self::sketch::{Sketch, Terminal, total};
use super::scale::{Rounding, Scale};
use super::{Halt, Problem, Run};
use crate::base::{Column, Entry};
use crate::model::network::Edges;
use crate::solve::Watcher;

/// With fewer branches than this in all, or for each node, the engine is as quick on its own.
const FEW_BRANCHES: usize = 2000;
const FEW_PER_NODE: usize = 16;
/// If more than one branch in so many is tight, little is saved.
const LEAST_SAVING: usize = 2;
/// The sizes of the dearest cost at which no float that matters overflows or underflows.
const COST_SIZES: std::ops::Range<f64> = 1e-100..1e100;
/// Far above the relative error of a reduced cost in floats, which is some units of the last place.
const FLOAT_ERROR: f64 = 1e-14;

/// The branches on which a dense network's optimum is sought.
pub(crate) struct Sieve<'a> {
    all: &'a Edges,
    dense: Dense<'a>,
    is_chosen: BranchSet,
    /// In the order in which they were chosen.
    chosen: Vec<usize>,
    /// Those of the guess.
    pub(crate) pivots: u64,
}

impl<'a> Sieve<'a> {
    /// `None` unless the network is dense, has no mins and is mostly sources and sinks, as a table is,
    /// and its goal is a flow that can be delivered.
    pub(crate) fn new(problem: &Problem<'a>, watcher: Watcher<'_>) -> Result<Option<Self>, Halt> {
        let (nodes, count) = (problem.nodes as usize, problem.branches.len());
        // Where flow passes through most nodes, the engine's own methods are quicker.
        if count < FEW_BRANCHES.max(FEW_PER_NODE * nodes)
            || 2 * (problem.sources.len() + problem.sinks.len()) < nodes
            || problem.lists().iter().any(|edges| !edges.min.is_zero())
        {
            return Ok(None);
        }
        let totals = [problem.sources, problem.sinks].map(Edges::total_limit);
        let flow = match (problem.point, totals.into_iter().flatten().min()) {
            (Some(Goal::Greatest), Some(most)) => most,
            (Some(Goal::Flow(flow)), Some(most)) if *flow <= most => flow.clone(),
            _ => return Ok(None),
        };
        let dearest = problem.lists().map(|edges| edges.cost.greatest()).into_iter().max();
        let dearest = dearest.unwrap_or_default().approximate();
        if !flow.is_positive() || !COST_SIZES.contains(&dearest) {
            return Ok(None);
        }
        let (all, limits) = (problem.branches, problem.lists().map(|edges| &edges.limit));
        let (Some(dense), Some(amounts)) = (
            Dense::new(nodes, &all.ends, all.cost.approximations()),
            Scale::fit(&limits, std::slice::from_ref(&flow), problem.count()),
        ) else {
            return Ok(None);
        };
        let limit = |edges: &Edges, row, rounding| {
            amounts.entry(&edges.limit, row, rounding).unwrap_or(UNLIMITED)
        };
        let terminals = [(problem.sources, Rounding::Up), (problem.sinks, Rounding::Down)].map(
            |(edges, rounding)| {
                let terminal = |row: usize| Terminal {
                    node: edges.ends[row][0],
                    limit: limit(edges, row, rounding),
                    cost: edges.cost.number(row).approximate(),
                };
                (0..edges.len()).map(terminal).collect::<Vec<_>>()
            },
        );
        let flow = terminals
            .iter()
            .map(|it| total(it))
            .fold(amounts.whole(&flow, Rounding::Down), i128::min);
        let capacity = &|branch| limit(all, branch, Rounding::Up);
        let sketch = Sketch { nodes, dense: &dense, capacity, terminals, flow, dearest };
        let Some(guess) = guess::guess(&sketch, watcher)? else { return Ok(None) };
        let (is_chosen, pivots) = (BranchSet::empty(count), guess.pivots);
        let mut sieve = Self { all, dense, is_chosen, chosen: Vec::new(), pivots };
        sieve.choose_below(&guess.prices, guess.error);
        Ok(Some(sieve))
    }

    /// How many branches are chosen.
    pub(crate) fn len(&self) -> usize {
        self.chosen.len()
    }

    /// The chosen branches, in the network's order; `None` if they are too many to be worth a run.
    pub(crate) fn branches(&mut self) -> Option<Edges> {
        let all = self.all;
        if self.len() > all.len() / LEAST_SAVING {
            return None;
        }
        self.chosen.sort_unstable();
        let mut edges = Edges::with_capacity(self.len());
        for &branch in &self.chosen {
            let (limit, cost) = (all.limit.entry(branch), all.cost.entry(branch));
            edges.push(all.ends[branch], Entry::Whole(0), limit, cost, all.spans[branch]);
        }
        Some(edges)
    }

    /// The flows of all branches, from those of the last [`branches`](Self::branches).
    pub(crate) fn spread(&self, flows: &Column) -> Column {
        let mut all = Column::zeros(self.all.len());
        self.chosen
            .iter()
            .enumerate()
            .for_each(|(index, &branch)| all.set(branch, flows.entry(index)));
        all
    }

    /// Chooses each further branch that the run's prices do not rule out.
    pub(crate) fn review(&mut self, run: &Run<'_>) {
        let unit = run.scales.price.unit.approximate();
        let prices: Vec<f64> =
            (0..run.problem.nodes).map(|node| run.whole_price(node) as f64 * unit).collect();
        let largest = prices.iter().fold(0.0, |largest, price| price.abs().max(largest));
        let margin = FLOAT_ERROR * largest + f64::MIN_POSITIVE;
        // Where prices are far off, the best of each strip are enough to mend them.
        let strips = self.dense.strips.iter();
        let eligible: Vec<usize> = strips
            .filter_map(|strip| self.dense.best(strip, &prices, -margin, &self.is_chosen))
            .collect();
        if eligible.is_empty() {
            self.choose_below(&prices, margin);
        }
        self.choose(eligible);
    }

    /// Whether the flow can grow, and the natural prices, also depend on which nodes more flow can reach:
    /// from the origin, or else from the destination. This chooses branches that would lead beyond either set.
    pub(crate) fn review_reach(&mut self, run: &Run<'_>) {
        let ranks = reach(run);
        let last = ranks[..run.problem.nodes as usize].iter().max();
        let (edges, is_chosen) = (self.all, &self.is_chosen);
        let leads_on = |&branch: &usize| {
            let [tail, head] = edges.ends[branch].map(|node| ranks[node as usize]);
            tail < head && !is_chosen.contains(branch)
        };
        let strips = self.dense.strips.iter().filter(|strip| Some(&ranks[strip.tail]) < last);
        let found = strips.filter_map(|strip| strip.branches.clone().find(leads_on)).collect();
        self.choose(found);
    }

    fn choose_below(&mut self, prices: &[f64], bound: f64) {
        let found =
            self.dense.strips.iter().flat_map(|strip| self.dense.below(strip, prices, bound));
        let found = found.map(|(branch, _)| branch).collect();
        self.choose(found);
    }

    fn choose(&mut self, branches: Vec<usize>) {
        self.chosen.extend(branches.into_iter().filter(|&branch| self.is_chosen.insert(branch)));
    }
}

/// For each node: 0 if flow can reach it from the origin, else 1 if from the destination, else 2.
fn reach(run: &Run<'_>) -> Vec<u8> {
    let (origin, destination) = (run.problem.nodes, run.problem.nodes + 1);
    let mut heads = vec![Vec::new(); destination as usize + 1];
    for edge in run.problem.edges() {
        let (edges, index) = run.problem.locate(edge);
        let [tail, head] = match (edge, edges.ends[index]) {
            (Edge::Branch(_), ends) => ends,
            (Edge::Source(_), [node, _]) => [origin, node],
            (Edge::Sink(_), [node, _]) => [node, destination],
        };
        let (rises, falls) = run.slack(edge);
        heads[tail as usize].extend(rises.then_some(head));
        heads[head as usize].extend(falls.then_some(tail));
    }
    let mut ranks = vec![2; heads.len()];
    for (rank, start) in [(0, origin), (1, destination)] {
        let mut open = vec![start];
        while let Some(node) = open.pop() {
            if ranks[node as usize] > rank {
                ranks[node as usize] = rank;
                open.extend(&heads[node as usize]);
            }
        }
    }
    ranks
}
