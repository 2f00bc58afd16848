//! The direct methods, on the first seek, which is the only one that uses them.

use fastrand::Rng;
use npl_core::fixed::types::{I16F16, I32F0, I128F0};
use npl_core::network::*;
use npl_core::{Budget, Number};

use crate::accelerated::corridor;
use crate::curves::any_goal;
use crate::model::{METHODS, Model, resume, slice};

/// Proves each method's answer, and that all give the same outcome, flow and cost.
fn agree<N: Number>(mut model: Model<N>, goal: Goal<N>, seed: u64) {
    model.near = Some([usize::MAX, 40, 2][(seed / 3 % 3) as usize]);
    let answers = METHODS.map(|method| {
        model.method = method;
        model.run(|stepper| {
            let outcome = resume(Outcome::Paused, || stepper.seek(goal, &mut slice(seed)));
            model.prove(stepper, goal, outcome);
            (outcome, stepper.plan().map(|plan| (plan.total_flow(), plan.cost())))
        })
    });
    assert_eq!(answers, [answers[0]; 3], "seed {seed}");
}

#[test]
fn every_method_finds_the_same_point() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        match seed % 50 {
            0 => agree(corridor(rng), Goal::Greatest, seed),
            1..5 => agree(Model::<I128F0>::awkward(rng, 40), any_goal(rng), seed),
            5..15 => agree(Model::<I16F16>::awkward(rng, 12), any_goal(rng), seed),
            _ => agree(Model::<I32F0>::awkward(rng, 15), any_goal(rng), seed),
        }
    }
}

/// The stepper mends whatever a method leaves, so only its count of steps shows a faulty one.
#[test]
fn a_direct_method_leaves_the_stepper_nothing_to_push() {
    for (seed, method) in (0..20).zip([Method::PrimalSimplex, Method::CostScaling].iter().cycle()) {
        let (rng, size) = (&mut Rng::with_seed(seed), 12);
        let mut model = Model::<I32F0>::new(2 * size);
        for node in 0..size {
            model.source(node, Some(7), 0);
            model.sink(size + node, Some(7));
            for to in size..2 * size {
                model.branch(node, to, rng.bool().then_some(3), rng.i64(-20..100));
            }
        }
        model.near = Some(usize::MAX);
        model.method = *method;
        model.run(|stepper| {
            // The walk has a plan at every flow on its way.
            while stepper.track(Goal::Greatest, &mut Budget::of(1)) == Outcome::Paused {
                assert!(stepper.plan().is_none_or(|plan| plan.total_flow() == 7 * size));
            }
            model.prove(stepper, Goal::Greatest, Outcome::Reached);
        });
    }
}

#[test]
fn a_change_in_the_middle_of_a_method_is_taken_in() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = Model::<I32F0>::awkward(rng, 12);
        let edge = model.branch(0, model.nodes - 1, Some(9), -3);
        model.near = Some(usize::MAX);
        let mut changed = model.clone();
        changed.branches.pop();
        changed.branch(0, model.nodes - 1, Some(2), -3);
        model.run(|stepper| {
            let _ = stepper.seek(Goal::Greatest, &mut Budget::of(rng.u32(..600)));
            stepper.set_limit(edge, crate::model::limit(Some(2))).unwrap();
            let outcome = stepper.seek(Goal::Greatest, &mut Budget::unlimited());
            changed.prove(stepper, Goal::Greatest, outcome);
        });
    }
}

#[test]
fn the_method_follows_the_pattern_of_the_costs() {
    let suited = |cost: &mut dyn FnMut(u32, u32) -> i64| {
        let mut model = Model::<I32F0>::new(120);
        for from in 0..60 {
            model.source(from, Some(5), 0);
            model.sink(60 + from, Some(5));
            for to in 60..120 {
                model.branch(from, to, None, cost(from, to));
            }
        }
        Method::suited_to(&model.network(), Goal::Greatest)
    };
    let rng = &mut Rng::with_seed(0);
    assert_eq!(suited(&mut |_, _| rng.i64(1..10_000)), Method::Parametric);
    assert_eq!(suited(&mut |from, to| (to - from).into()), Method::PrimalSimplex);
    assert_eq!(suited(&mut |_, _| 0), Method::PrimalSimplex);

    let mut chain = Model::<I32F0>::new(1001);
    for node in 0..1000 {
        chain.branch(node, node + 1, Some(3), 0);
    }
    chain.source(0, None, 0);
    chain.sink(1000, None);
    assert_eq!(Method::suited_to(&chain.network(), Goal::Greatest), Method::CostScaling);
}
