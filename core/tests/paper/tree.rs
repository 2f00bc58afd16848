//! The θ's of §6, and the inequalities within which its prices hold.

use std::collections::BTreeMap;

use fastrand::Rng;
use npl_core::Budget;
use npl_core::Limit::{Finite, Unlimited};
use npl_core::fixed::types::I32F0;
use npl_core::network::{Direction, Edge, Goal, NodeId, Outcome, SourceId};
use npl_core::paper::{Method, Passage, Place, Proposal, Solver};

use crate::model::{Model, resume, slice};

type N = I32F0;

/// The stepper's greatest flow over the senders' paths; `None` if it is unlimited.
fn greatest_flow(model: &Model<N>, solver: &Solver<'_, N>) -> Option<N> {
    let mut passages: BTreeMap<Edge, Passage<N>> = BTreeMap::new();
    for sender in solver.senders() {
        let first = solver.passage(sender, true).unwrap();
        for passage in solver.path(first.to).chain([first]) {
            let known = passages.insert(passage.edge, passage);
            assert!(known.is_none_or(|known| known == passage), "one way only");
        }
    }
    let node = |place| match place {
        Place::Node(NodeId(node)) => node,
        Place::Origin => model.nodes,
        Place::Destination => model.nodes + 1,
    };
    let mut tree = Model::<N>::new(model.nodes + 2);
    tree.source(model.nodes, None, 0);
    tree.sink(model.nodes + 1, None);
    for Passage { from, to, room, .. } in passages.into_values() {
        tree.branch(node(from), node(to), room.finite().map(N::to_num), 0);
    }
    tree.run(|stepper| {
        let outcome = stepper.seek(Goal::Greatest, &mut Budget::unlimited());
        (outcome == Outcome::Reached).then(|| stepper.plan().unwrap().total_flow())
    })
}

/// The model in which each source gives exactly so much.
fn pinned(model: &Model<N>, output: impl Fn(Edge) -> N) -> Model<N> {
    let mut pinned = model.clone();
    for (index, source) in pinned.sources.iter_mut().enumerate() {
        source.min = output(Edge::Source(SourceId(index as u32)));
        source.supply = Finite(source.min);
    }
    pinned
}

fn least_cost(model: &Model<N>) -> i128 {
    let cost = model.solve(Method::Iri, Goal::Least, |solver| solver.cost());
    cost.unwrap().to_bits().unwrap()
}

#[test]
fn the_tree_flow_is_a_maximum_flow_and_the_plan_is_optimal_for_its_outputs() {
    let mut shared = 0;
    for seed in 0..2000 {
        let model = Model::<N>::awkward(&mut Rng::with_seed(seed), 14);
        model.solve(Method::ManySources, Goal::Least, |solver| {
            loop {
                let proposal = resume(Proposal::Paused, || {
                    solver.propose(Direction::Up, Unlimited, &mut slice(seed))
                });
                let amount = match proposal {
                    Proposal::Send { amount, .. } => amount,
                    Proposal::Ray(_) => return assert_eq!(greatest_flow(&model, solver), None),
                    _ => return assert_eq!(solver.senders().count(), 0),
                };
                assert_eq!(Some(amount), greatest_flow(&model, solver), "{model:?}");
                let thetas: Vec<N> = solver.senders().map(|it| solver.shift(it)).collect();
                assert_eq!(thetas.iter().sum::<N>(), amount);
                shared += usize::from(!thetas.contains(&amount));
                solver.accept();
                let outputs = pinned(&model, |source| solver.flow(source));
                outputs.run(|stepper| {
                    let _ = stepper.seek(Goal::Least, &mut Budget::unlimited());
                    let plan = stepper.plan().unwrap();
                    outputs.prove_with(solver, |place| match place {
                        Place::Node(node) => plan.price(node),
                        _ => plan.marginal_price(),
                    });
                });
            }
        });
    }
    assert!(shared > 100, "several sources often send at once");
}

#[test]
fn prices_hold_for_every_change_of_outputs_that_the_paths_allow() {
    let mut moves = [0; 2];
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::<N>::awkward(rng, 8);
        let goal = Goal::Flow(N::from_num(rng.u8(..12)));
        let Some(model) = model.solve(Method::Iri, goal, |it| pinned(&model, |e| it.flow(e)))
        else {
            continue;
        };
        model.solve(Method::Iri, Goal::Least, |solver| {
            resume(false, || solver.find_paths(Direction::Up, &mut slice(seed)));
            let (mut shifts, mut cost) = (BTreeMap::<Edge, N>::new(), least_cost(&model));
            for (index, source) in model.sources.iter().enumerate() {
                let place = Place::Node(source.node);
                let Some(u) = solver.potential(place) else {
                    continue;
                };
                let theta = N::from_num(rng.i8(-1..=1)).max(-source.min);
                cost += ((u + source.cost) * theta).to_num::<i128>();
                shifts.insert(Edge::Source(SourceId(index as u32)), theta);
                for passage in solver.path(place) {
                    *shifts.entry(passage.edge).or_default() +=
                        if passage.forward { theta } else { -theta };
                }
            }
            let is_allowed = |(&edge, &shift): (&Edge, &N)| {
                let room = solver.passage(edge, shift > 0).unwrap().room.finite();
                matches!(edge, Edge::Source(_)) || room.is_none_or(|room| shift.abs() <= room)
            };
            if shifts.iter().all(is_allowed) {
                let shift = |edge| shifts.get(&edge).copied().unwrap_or_default();
                let moved = pinned(&model, |edge| solver.flow(edge) + shift(edge));
                assert_eq!(least_cost(&moved), cost, "{model:?}");
                let change = (moved.sources.iter().zip(&model.sources)).map(|(a, b)| a.min - b.min);
                change
                    .filter(|change| *change != 0)
                    .for_each(|change| moves[usize::from(change > 0)] += 1);
            }
        });
    }
    assert!(moves.iter().all(|&count| count > 100), "{moves:?}");
}
