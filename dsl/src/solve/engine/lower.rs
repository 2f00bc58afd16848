//! From exact numbers to core's network, in the narrowest format that is proven wide enough.

use npl_core::fixed::types::{I32F0, I64F0, I128F0};
use npl_core::network::{
    Branch, BranchId, Edge, Goal, Network, NodeId, Sink, SinkId, Source, SourceId,
};
use npl_core::{Limit, Number};

use super::TooWide;
use super::scale::{Rounding, Scale};
use crate::base::{Diagnostic, DiagnosticCode, Exact};
use crate::model::network::{Edges, Graph};

/// A graph, perhaps with other sources or sinks, and the goals that will be sought on it.
#[derive(Clone)]
pub(crate) struct Problem<'a> {
    pub(crate) nodes: u32,
    pub(crate) branches: &'a Edges,
    pub(crate) sources: &'a Edges,
    pub(crate) sinks: &'a Edges,
    /// Every flow that will be a goal.
    pub(crate) flows: Vec<Exact>,
    /// Every price that will be a goal.
    pub(crate) prices: Vec<Exact>,
    /// The goal, if only one point of the curve is wanted.
    pub(crate) point: Option<Goal<&'a Exact>>,
}

impl<'a> Problem<'a> {
    pub(crate) fn of(graph: &'a Graph) -> Self {
        let Graph { nodes, branches, sources, sinks } = graph;
        Self {
            nodes: *nodes,
            branches,
            sources,
            sinks,
            flows: Vec::new(),
            prices: Vec::new(),
            point: None,
        }
    }

    /// The list that holds an edge, and its position there.
    pub(crate) fn locate(&self, edge: Edge) -> (&'a Edges, usize) {
        match edge {
            Edge::Branch(BranchId(index)) => (self.branches, index as usize),
            Edge::Source(SourceId(index)) => (self.sources, index as usize),
            Edge::Sink(SinkId(index)) => (self.sinks, index as usize),
        }
    }

    /// Every branch, then every source, then every sink.
    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge> + use<> {
        let indices = |edges: &Edges| 0..edges.len() as u32;
        let branches = indices(self.branches).map(|index| Edge::Branch(BranchId(index)));
        let sources = indices(self.sources).map(|index| Edge::Source(SourceId(index)));
        branches.chain(sources).chain(indices(self.sinks).map(|index| Edge::Sink(SinkId(index))))
    }

    /// Whether sending nothing is plainly feasible and optimal: there is no min and no negative cost.
    pub(crate) fn starts_empty(&self) -> bool {
        self.lists().iter().all(|edges| edges.min.is_zero() && !edges.cost.has_negative())
    }

    /// Whether the engine can take the numbers with no rounding.
    pub(crate) fn ensure_exact(&self) -> Result<(), TooWide> {
        let scales = Scales::fit(self).map_err(|_| TooWide)?;
        if scales.amount.rounds || scales.price.rounds { Err(TooWide) } else { Ok(()) }
    }

    pub(super) fn lists(&self) -> [&'a Edges; 3] {
        [self.branches, self.sources, self.sinks]
    }

    /// More values than any sum of amounts, or along a path, has.
    pub(super) fn count(&self) -> usize {
        2 * self.lists().map(Edges::len).iter().sum::<usize>() + self.nodes as usize + 4
    }

    fn too_wide(&self, of_prices: bool) -> Diagnostic {
        let magnitude = |&edge: &Edge| {
            let (edges, index) = self.locate(edge);
            let amount = || edges.min.number(index).abs().max(edges.limit.number(index).abs());
            let value = if of_prices { edges.cost.number(index).abs() } else { amount() };
            value.bits()
        };
        let error = DiagnosticCode::StoppedPrecision.error("the numbers span too many digits to be solved in 128 bits")
            .hint("use larger units or fewer decimals, and leave a limit empty where a huge one stands for none");
        let widest = self.edges().max_by_key(magnitude).map(|edge| self.locate(edge));
        widest.into_iter().fold(error, |error, (edges, index)| {
            error.label(edges.spans[index], "the longest number is here")
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Scales {
    pub(crate) amount: Scale,
    pub(crate) price: Scale,
}

impl Scales {
    pub(crate) fn fit(problem: &Problem<'_>) -> Result<Self, Diagnostic> {
        let amounts: Vec<_> =
            problem.lists().into_iter().flat_map(|edges| [&edges.min, &edges.limit]).collect();
        let amount = Scale::fit(&amounts, &problem.flows, problem.count())
            .ok_or_else(|| problem.too_wide(false))?;
        let price =
            Scale::fit(&problem.lists().map(|edges| &edges.cost), &problem.prices, problem.count());
        Ok(Self { amount, price: price.ok_or_else(|| problem.too_wide(true))? })
    }

    pub(super) fn goal(&self, goal: Goal<&Exact>) -> Goal<i128> {
        match goal {
            Goal::Least => Goal::Least,
            Goal::Greatest => Goal::Greatest,
            Goal::Flow(flow) => Goal::Flow(self.amount.whole(flow, Rounding::Down)),
            Goal::Price(price) => Goal::Price(self.price.whole(price, Rounding::Nearest)),
        }
    }

    /// A bound on what rounding does to any optimum up to the greatest amount fitted; `None` if nothing is rounded.
    ///
    /// A rounded limit moves by under one unit, each worth at most a path's cost. A rounded
    /// cost moves by under one unit, on a flow of at most the sum of all amounts.
    pub(crate) fn error_bound(&self, problem: &Problem<'_>) -> Option<Exact> {
        let pairs = Exact::from(problem.count()) * Exact::from(problem.count());
        let parts = [(&self.amount, &self.price), (&self.price, &self.amount)]
            .into_iter()
            .filter(|(scale, _)| scale.rounds);
        parts.map(|(scale, other)| &pairs * &scale.unit * &other.greatest).reduce(|a, b| a + b)
    }
}

/// A number format without fraction bits.
pub(crate) trait Whole: Number {
    fn narrow(whole: i128) -> Option<Self>;
    fn widen(self) -> i128;
}

macro_rules! whole {
    ($($format:ty),*) => {$(
        #[allow(clippy::useless_conversion, reason = "only in the widest format")]
        impl Whole for $format {
            #[inline]
            fn narrow(whole: i128) -> Option<Self> {
                whole.try_into().ok().map(Self::from_bits)
            }

            #[inline]
            fn widen(self) -> i128 {
                self.to_bits().into()
            }
        }
    )*};
}
whole!(I32F0, I64F0, I128F0);

/// Work on core's network that can be done in any width.
pub(crate) trait Task {
    type Output;
    fn run<N: Whole>(self, network: Network<'_, N>) -> Self::Output;
}

/// Runs the task in 32 bits if they suffice, else in 64, else in 128.
pub(crate) fn lower<T: Task>(
    problem: &Problem<'_>,
    scales: &Scales,
    task: T,
) -> Result<T::Output, Diagnostic> {
    attempt::<I32F0, T>(problem, scales, task)
        .or_else(|task| attempt::<I64F0, T>(problem, scales, task))
        .or_else(|task| attempt::<I128F0, T>(problem, scales, task))
        .map_err(|_| problem.too_wide(true))
}

/// Does `work` in 128 bits, whatever would suffice.
pub(super) fn lower_widest<R>(
    problem: &Problem<'_>,
    scales: &Scales,
    work: impl FnOnce(Network<'_, I128F0>) -> R,
) -> Result<R, Diagnostic> {
    convert(problem, scales)
        .and_then(|(branches, sources, sinks)| {
            let network = Network::new(problem.nodes, &branches, &sources, &sinks);
            network.ok().map(work)
        })
        .ok_or_else(|| problem.too_wide(true))
}

/// Gives the task back if the format is too narrow.
fn attempt<N: Whole, T: Task>(
    problem: &Problem<'_>,
    scales: &Scales,
    task: T,
) -> Result<T::Output, T> {
    let Some((branches, sources, sinks)) = convert::<N>(problem, scales) else {
        return Err(task);
    };
    match Network::new(problem.nodes, &branches, &sources, &sinks) {
        Ok(network) => Ok(task.run(network)),
        Err(_) => Err(task),
    }
}

type Slices<N> = (Vec<Branch<N>>, Vec<Source<N>>, Vec<Sink<N>>);

/// Limits are rounded outward, so that what is feasible stays so; but a demand is rounded down, so that it can still be met.
fn convert<N: Whole>(problem: &Problem<'_>, scales: &Scales) -> Option<Slices<N>> {
    // The sum of all amounts, which with a goal along a ray must fit too.
    let mut total: i128 =
        problem.flows.iter().map(|flow| scales.amount.whole(flow, Rounding::Up).abs()).sum();
    let mut list = |edges: &Edges, rounding| {
        let mut branches = Vec::with_capacity(edges.len());
        for (index, &[from, to]) in edges.ends.iter().enumerate() {
            let min = scales.amount.entry(&edges.min, index, Rounding::Down)?;
            let limit = scales.amount.entry(&edges.limit, index, rounding);
            total += min.abs() + limit.map_or(0, |limit| limit - min);
            let capacity = limit
                .map_or(Some(Limit::Unlimited), |limit| N::narrow(limit).map(Limit::Finite))?;
            let cost = N::narrow(scales.price.entry(&edges.cost, index, Rounding::Nearest)?)?;
            branches.push(Branch {
                min: N::narrow(min)?,
                ..Branch::new(NodeId(from), NodeId(to), capacity, cost)
            });
        }
        Some(branches)
    };
    let sources = list(problem.sources, Rounding::Up)?
        .into_iter()
        .map(|edge| Source { min: edge.min, ..Source::new(edge.to, edge.capacity, edge.cost) });
    let sinks = list(problem.sinks, Rounding::Down)?
        .into_iter()
        .map(|edge| Sink { min: edge.min, ..Sink::new(edge.from, edge.capacity) });
    let slices = (list(problem.branches, Rounding::Up)?, sources.collect(), sinks.collect());
    let prices_fit = problem.prices.iter().all(|price| {
        scales.price.whole(price, Rounding::Nearest).abs() <= Network::<N>::price_limit().widen()
    });
    (prices_fit && N::narrow(total + 2).is_some()).then_some(slices)
}
