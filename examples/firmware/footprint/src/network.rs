//! The network stepper.

use npl_core::network::{
    Branch, Cut, Direction, Edge, Goal, Network, NodeId, Plan, Sink, Source, Stepper, Storage,
    Total, Walk, check,
};
use npl_core::{Budget, Limit, Number};

use crate::{hold, keep};

/// A controller that may be asked for anything of stepping and tracking, on any network.
pub(crate) fn tracking<N: Number>() {
    hold!(control::<N>);
}

#[expect(dead_code, reason = "a probe is never run, so it is never asked anything")]
enum Request<N> {
    Step(Direction, Budget),
    Track(Goal<N>, Budget),
    Limit(Edge, Limit<N>),
    Min(Edge, N),
    Cost(Edge, N),
    Read(Edge, NodeId),
}

type Lists<'a, N> = (&'a [Branch<N>], &'a [Source<N>], &'a [Sink<N>]);

fn control<N: Number>(
    nodes: u32,
    lists: Lists<'_, N>,
    storage: Storage<'_, N>,
    next: fn() -> Request<N>,
) -> Option<()> {
    let network = Network::new(nodes, lists.0, lists.1, lists.2).ok()?;
    let mut stepper = Stepper::new(network, storage).ok()?;
    loop {
        match next() {
            Request::Step(direction, mut budget) => keep(stepper.step(direction, &mut budget)),
            Request::Track(goal, mut budget) => keep(stepper.track(goal, &mut budget)),
            Request::Limit(edge, limit) => stepper.set_limit(edge, limit).ok()?,
            Request::Min(edge, min) => stepper.set_min(edge, min).ok()?,
            Request::Cost(edge, cost) => stepper.set_cost(edge, cost).ok()?,
            Request::Read(edge, node) => {
                let plan = stepper.plan()?;
                keep((plan.total_flow(), plan.flow(edge), plan.price(node), plan.cost()));
            }
        }
    }
}

/// The stepper's functions one by one, as if each were called from many places.
pub(crate) fn stepper<N: Number>() {
    hold!(Network::<N>::new, Stepper::<N>::new, Stepper::<N>::plan);
    hold!(Stepper::<N>::step, Stepper::<N>::track, Stepper::<N>::seek);
    hold!(Stepper::<N>::set_limit, Stepper::<N>::set_min, Stepper::<N>::set_cost);
    hold!(Plan::<N>::total_flow, Plan::<N>::flow, Plan::<N>::cost);
    hold!(Plan::<N>::marginal_price, Plan::<N>::price);
}

/// Also the evidence, the desktop's accelerator, and the checker.
pub(crate) fn whole<N: Number>() {
    stepper::<N>();
    hold!(Stepper::<N>::accelerate, watch::<N>, Total::<N>::to_fixed::<N>);
    hold!(Stepper::<N>::start_by, npl_core::network::Method::suited_to::<N>);
    hold!(Stepper::<N>::obstacle, Stepper::<N>::cycle, Stepper::<N>::ray);
    hold!(Plan::<N>::fill, Plan::<N>::bottleneck);
    hold!(Cut::<N>::contains, crossing::<N>, Walk::<N>::next);
    hold!(prove::<N>, refute::<N>);
}

fn watch<N: Number>(stepper: &mut Stepper<'_, N>, direction: Direction, budget: &mut Budget) {
    keep(stepper.step_watching(direction, budget, keep));
}

fn crossing<N: Number>(cut: Cut<'_, N>) {
    cut.edges().for_each(keep);
}

fn prove<N: Number>(
    network: &Network<'_, N>,
    [total, marginal]: [N; 2],
    flow: fn(Edge) -> N,
    price: fn(NodeId) -> N,
    balances: &mut [Total<N>],
) {
    keep(check::optimal(network, total, marginal, flow, price, balances));
}

fn refute<N: Number>(
    network: &Network<'_, N>,
    (number, ends): (N, [bool; 2]),
    contains: fn(NodeId) -> bool,
    walk: &[Edge],
) {
    keep(check::greatest(network, number, contains));
    keep(check::infeasible(network, contains, ends[0], ends[1]));
    keep(check::unbounded(network, walk.iter().copied()));
    keep(check::ray(network, number, walk.iter().copied()));
}
