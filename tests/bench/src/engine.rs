//! Tracking, on the plain stepper that firmware uses.

use npl_core::Limit::Finite;
use npl_core::network::*;
use npl_core::{Budget, Number};

use crate::instance::Instance;
use crate::timed;

fn with_stepper<N: Number, T>(
    instance: &Instance<N>,
    work: impl FnOnce(&mut Stepper<'_, N>) -> T,
) -> T {
    let network = instance.network().expect("a sound instance");
    let sizes = network.sizes();
    let mut nodes = vec![NodeSlot::EMPTY; sizes.nodes];
    let mut edges = vec![EdgeSlot::EMPTY; sizes.edges];
    let mut arcs = vec![ArcSlot::EMPTY; sizes.arcs];
    let storage = Storage::new(&mut nodes, &mut edges, &mut arcs);
    work(&mut Stepper::new(network, storage).expect("enough storage"))
}

fn cost<N: Number>(stepper: &Stepper<'_, N>) -> i128 {
    stepper.plan().and_then(|plan| plan.cost().to_bits()).expect("a plan")
}

/// The edges whose limits are to be changed, with those limits.
type Choice<N> = fn(&Instance<N>, &Plan<'_, N>) -> Vec<(Edge, N)>;

pub(crate) fn demands<N: Number>(instance: &Instance<N>, _: &Plan<'_, N>) -> Vec<(Edge, N)> {
    let sinks = (0..).map(|index| Edge::Sink(SinkId(index))).zip(&instance.sinks);
    sinks.filter_map(|(edge, sink)| Some((edge, sink.demand.finite()?))).collect()
}

/// A change to any other branch needs no work, and would flatter the median.
pub(crate) fn full_branches<N: Number>(
    instance: &Instance<N>,
    plan: &Plan<'_, N>,
) -> Vec<(Edge, N)> {
    let branches = (0..instance.branches.len() as u32).map(|index| Edge::Branch(BranchId(index)));
    branches
        .filter(|&edge| plan.fill(edge) == Fill::Full)
        .map(|edge| (edge, plan.flow(edge)))
        .collect()
}

/// Cuts one limit after another by 1% and restores it, timing each way back to the optimum.
pub(crate) fn track<N: Number>(
    instance: &Instance<N>,
    choice: Choice<N>,
    repeats: usize,
) -> (i128, Vec<f64>) {
    with_stepper(instance, |stepper| {
        assert_eq!(stepper.seek(Goal::Greatest, &mut Budget::unlimited()), Outcome::Reached);
        let edges = choice(instance, &stepper.plan().expect("a plan"));
        let mut rng = fastrand::Rng::with_seed(1);
        let mut seconds = vec![];
        for _ in 0..repeats {
            let &(edge, limit) = rng.choice(&edges).expect("an edge to change");
            for limit in [limit - (limit / N::from_num(100)).max(N::DELTA), limit] {
                let (outcome, time) = timed(|| {
                    stepper.set_limit(edge, Finite(limit)).expect("a sound change");
                    stepper.track(Goal::Greatest, &mut Budget::unlimited())
                });
                assert_eq!(outcome, Outcome::Reached);
                seconds.push(time);
            }
        }
        (cost(stepper), seconds)
    })
}
