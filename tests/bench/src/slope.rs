//! The whole curve by successive shortest paths, from the AtCoder library.

use ac_library::MinCostFlowGraph;
use npl_core::{Limit, Number};

use crate::instance::Instance;

pub(crate) fn curve<N: Number>(instance: &Instance<N>) -> i128 {
    let (origin, destination) = (instance.nodes, instance.nodes + 1);
    let mut graph = MinCostFlowGraph::<i64>::new(instance.nodes as usize + 2);
    let mut add = |from: u32, to: u32, limit: Limit<N>, cost: N| {
        let limit = limit.finite().expect("instances have limits");
        graph.add_edge(from as usize, to as usize, limit.to_num(), cost.to_num());
    };
    instance.branches.iter().for_each(|it| add(it.from.0, it.to.0, it.capacity, it.cost));
    instance.sources.iter().for_each(|it| add(origin, it.node.0, it.supply, it.cost));
    instance.sinks.iter().for_each(|it| add(it.node.0, destination, it.demand, N::ZERO));
    let points = graph.slope(origin as usize, destination as usize, i64::MAX);
    points.last().map_or(0, |&(_, cost)| cost.into())
}
