//! Networks that own their data, and random awkward ones.

use fastrand::Rng;
use npl_core::Limit::{self, Finite, Unlimited};
use npl_core::network::*;
use npl_core::{Budget, Number};

#[derive(Clone, Debug)]
pub(crate) struct Model<N> {
    pub(crate) nodes: u32,
    pub(crate) branches: Vec<Branch<N>>,
    pub(crate) sources: Vec<Source<N>>,
    pub(crate) sinks: Vec<Sink<N>>,
    /// If the stepper is to be accelerated, the most near slots that it gets.
    pub(crate) near: Option<usize>,
    pub(crate) method: Method,
}

pub(crate) const METHODS: [Method; 3] =
    [Method::Parametric, Method::PrimalSimplex, Method::CostScaling];

pub(crate) fn limit<N: Number>(value: Option<i64>) -> Limit<N> {
    value.map_or(Unlimited, |value| Finite(N::from_num(value)))
}

impl<N: Number> Model<N> {
    pub(crate) fn new(nodes: u32) -> Self {
        Self {
            nodes,
            branches: vec![],
            sources: vec![],
            sinks: vec![],
            near: None,
            method: Method::Parametric,
        }
    }

    pub(crate) fn branch(&mut self, from: u32, to: u32, capacity: Option<i64>, cost: i64) -> Edge {
        let cost = N::from_num(cost);
        self.branches.push(Branch::new(NodeId(from), NodeId(to), limit(capacity), cost));
        Edge::Branch(BranchId(self.branches.len() as u32 - 1))
    }

    pub(crate) fn source(&mut self, node: u32, supply: Option<i64>, cost: i64) -> Edge {
        self.sources.push(Source::new(NodeId(node), limit(supply), N::from_num(cost)));
        Edge::Source(SourceId(self.sources.len() as u32 - 1))
    }

    pub(crate) fn sink(&mut self, node: u32, demand: Option<i64>) -> Edge {
        self.sinks.push(Sink::new(NodeId(node), limit(demand)));
        Edge::Sink(SinkId(self.sinks.len() as u32 - 1))
    }

    pub(crate) fn try_network(&self) -> Result<Network<'_, N>, NetworkError> {
        Network::new(self.nodes, &self.branches, &self.sources, &self.sinks)
    }

    pub(crate) fn network(&self) -> Network<'_, N> {
        self.try_network().unwrap()
    }

    /// Lends a new stepper to `work`.
    pub(crate) fn run<T>(&self, work: impl FnOnce(&mut Stepper<'_, N>) -> T) -> T {
        let sizes = self.network().sizes();
        let mut nodes = vec![NodeSlot::EMPTY; sizes.nodes];
        let mut edges = vec![EdgeSlot::EMPTY; sizes.edges];
        let mut arcs = vec![ArcSlot::EMPTY; sizes.arcs];
        let mut mins = vec![N::ZERO; sizes.edges];
        let storage = Storage::new(&mut nodes, &mut edges, &mut arcs).with_mins(&mut mins);
        let fast = FastSizes::of(sizes);
        let mut labels = vec![LabelSlot::EMPTY; fast.labels];
        let mut stems = vec![StemSlot::EMPTY; fast.stems];
        let mut near = vec![NearSlot::EMPTY; self.near.unwrap_or(0).min(fast.ample_near)];
        let mut scaling = vec![ScalingSlot::EMPTY; sizes.nodes];
        let mut stepper = Stepper::new(self.network(), storage).unwrap();
        if self.near.is_some() {
            stepper.accelerate(FastStorage::new(&mut labels, &mut stems, &mut near)).unwrap();
        }
        stepper.start_by(self.method, &mut scaling);
        work(&mut stepper)
    }

    /// The edge as a branch, the origin and the destination being the nodes after the last.
    pub(crate) fn as_branch(&self, edge: Edge) -> Branch<N> {
        let (origin, destination) = (NodeId(self.nodes), NodeId(self.nodes + 1));
        match edge {
            Edge::Branch(BranchId(index)) => self.branches[index as usize],
            Edge::Source(SourceId(index)) => {
                let Source { node, min, supply, cost } = self.sources[index as usize];
                Branch { min, ..Branch::new(origin, node, supply, cost) }
            }
            Edge::Sink(SinkId(index)) => {
                let Sink { node, min, demand } = self.sinks[index as usize];
                Branch { min, ..Branch::new(node, destination, demand, N::ZERO) }
            }
        }
    }

    /// Has, by chance, self-loops, parallel branches, loose nodes, mins, negative and equal
    /// costs, unlimited edges, and no sources or sinks at all.
    pub(crate) fn awkward(rng: &mut Rng, most_nodes: u32) -> Self {
        let mut model = Self::new(rng.u32(1..=most_nodes));
        model.near = *rng
            .choice(&[None, None, Some(usize::MAX), Some(usize::MAX), Some(5), Some(0)])
            .unwrap();
        let nodes = 0..model.nodes;
        let mut odds = || *rng.choice(&[0, 0, 5, 25]).unwrap();
        let (mins, negative, unlimited) = (odds(), odds(), 2 * odds());
        let most_cost = *rng.choice(&[0, 1, 4, 30]).unwrap();
        let terms = |rng: &mut Rng, least_min: i64| {
            let min = if rng.u8(..100) < mins { rng.i64(least_min..4) } else { 0 };
            let capacity = (rng.u8(..100) >= unlimited).then(|| min + rng.i64(0..9));
            let sign = if rng.u8(..100) < negative { -1 } else { 1 };
            (N::from_num(min), limit(capacity), N::from_num(sign * rng.i64(0..=most_cost)))
        };
        for _ in 0..rng.u32(0..=5 * model.nodes) {
            let (from, to) = (NodeId(rng.u32(nodes.clone())), NodeId(rng.u32(nodes.clone())));
            let (min, capacity, cost) = terms(rng, -3);
            model.branches.push(Branch { from, to, min, capacity, cost });
        }
        for _ in 0..rng.u32(0..=3 + model.nodes / 4) {
            let (min, supply, cost) = terms(rng, 0);
            model.sources.push(Source { node: NodeId(rng.u32(nodes.clone())), min, supply, cost });
        }
        for _ in 0..rng.u32(0..=3 + model.nodes / 4) {
            let (min, demand, _) = terms(rng, 0);
            model.sinks.push(Sink { node: NodeId(rng.u32(nodes.clone())), min, demand });
        }
        model.method = *rng.choice(&METHODS).unwrap();
        model
    }
}

/// Unlimited for some seeds, and for the others so small that most calls pause.
pub(crate) fn slice(seed: u64) -> Budget {
    match seed % 3 {
        0 => Budget::unlimited(),
        1 => Budget::of(1),
        _ => Budget::of(20),
    }
}

/// Calls until the answer is not `paused`.
pub(crate) fn resume<T: PartialEq>(paused: T, mut call: impl FnMut() -> T) -> T {
    std::iter::repeat_with(&mut call).take(10_000_000).find(|answer| *answer != paused).unwrap()
}
