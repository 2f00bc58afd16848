//! Properties of thousands of small awkward networks.

use std::collections::HashSet;
use std::mem::discriminant;

use fastrand::Rng;
use npl_core::fixed::types::{I16F16, I32F0, I64F0, I128F0};
use npl_core::network::*;
use npl_core::{Budget, Number};

use crate::model::{Model, resume, slice};

pub(crate) fn any_goal<N: Number>(rng: &mut Rng) -> Goal<N> {
    match rng.u8(..6) {
        0 => Goal::Least,
        1 => Goal::Greatest,
        2 => Goal::Price(N::from_num(rng.i32(-10..50))),
        _ => Goal::Flow(N::from_num(rng.i32(-1..15))),
    }
}

fn prove_curves<N: Number>(seeds: std::ops::Range<u64>, most_nodes: u32) {
    let count = seeds.clone().count();
    let curve =
        |seed| Model::<N>::awkward(&mut Rng::with_seed(seed), most_nodes).curve(slice(seed));
    assert!(seeds.map(|seed| curve(seed).len()).sum::<usize>() > count / 2);
}

#[test]
fn every_breakpoint_is_optimal_up_and_down() {
    prove_curves::<I64F0>(0..3000, 8);
    prove_curves::<I16F16>(3000..4000, 12);
    prove_curves::<I128F0>(4000..4300, 12);
    prove_curves::<I32F0>(5000..5200, 50);
}

#[test]
fn a_first_step_starts_from_the_least_flow() {
    for seed in 0..1000 {
        let model = Model::<I32F0>::awkward(&mut Rng::with_seed(seed), 8);
        let first =
            model.run(|it| resume(Step::Paused, || it.step(Direction::Up, &mut slice(seed))));
        let first = if let Step::Segment(segment) = first { Some(segment) } else { None };
        assert_eq!(first, model.curve(Budget::unlimited()).first().copied());
    }
}

#[test]
fn goals_are_reached_in_any_order_with_natural_prices() {
    let mut seen = HashSet::new();
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::<I32F0>::awkward(rng, 10);
        model.run(|stepper| {
            for _ in 0..6 {
                // Work that is begun and dropped must do no harm.
                let _ = stepper.seek(any_goal(rng), &mut Budget::of(rng.u32(..60)));
                let direction = if rng.bool() { Direction::Up } else { Direction::Down };
                let _ = stepper.step(direction, &mut Budget::of(rng.u32(..60)));

                let goal = any_goal(rng);
                let outcome = resume(Outcome::Paused, || stepper.seek(goal, &mut slice(seed)));
                model.prove(stepper, goal, outcome);
                seen.insert(discriminant(&outcome));
                if let Some(plan) = stepper.plan() {
                    let priced = matches!((goal, outcome), (Goal::Price(_), Outcome::Reached));
                    assert_natural(&model, &plan, priced);
                    assert!(
                        goal != Goal::Greatest
                            || plan.bottleneck().is_some() != stepper.ray().is_some()
                    );
                }
            }
        });
    }
    assert_eq!(seen.len(), 5, "the seeds give every kind of ending");
}

pub(crate) fn assert_natural<N: Number>(model: &Model<N>, plan: &Plan<'_, N>, priced: bool) {
    let (delivered, diverted) =
        (model.distances(plan, model.nodes), model.distances(plan, model.nodes + 1));
    for node in 0..model.nodes {
        let delivered = delivered[node as usize];
        let diverted = diverted[node as usize].map(|cost| cost + plan.marginal_price());
        let cheaper = delivered.into_iter().chain(diverted).min();
        let expected = if priced { cheaper } else { delivered.or(diverted) }.unwrap_or_else(|| {
            let price = |other| match other as u32 {
                other if other == model.nodes + 1 => plan.marginal_price(),
                other => plan.price(NodeId(other)),
            };
            let onward = model.distances(plan, node).into_iter().enumerate();
            let known = |other: &usize| {
                [model.nodes, model.nodes + 1]
                    .iter()
                    .any(|&end| model.distances(plan, end)[*other].is_some())
            };
            let floor = |other| if known(&other) { price(other) } else { N::ZERO };
            onward.filter_map(|(other, cost)| Some(floor(other) - cost?)).max().unwrap()
        });
        assert_eq!(plan.price(NodeId(node)), expected, "node {node} of {model:?}");
    }
}
