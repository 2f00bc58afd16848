//! The accelerated stepper on networks large enough to use all its parts.

use fastrand::Rng;
use npl_core::Budget;
use npl_core::fixed::types::I32F0;
use npl_core::network::*;

use crate::model::{Model, resume, slice};

/// A long thin network, in which most nodes are far from where the two trees meet.
pub(crate) fn corridor(rng: &mut Rng) -> Model<I32F0> {
    let mut model = Model::new(rng.u32(100..400));
    let (reach, most_cost) = (rng.u32(2..6), *rng.choice(&[1, 5, 1000]).unwrap());
    let (least_cost, unlimited) = (-rng.i64(0..2), rng.u8(0..2));
    for node in 0..model.nodes - reach {
        for to in [node + 1, node + rng.u32(0..=reach), node + rng.u32(0..=reach)] {
            let capacity = (rng.u8(..4) >= unlimited).then(|| rng.i64(5..40));
            model.branch(
                node,
                to,
                capacity,
                rng.i64(least_cost..=most_cost).max(if capacity.is_none() {
                    0
                } else {
                    least_cost
                }),
            );
            model.branch(to, node, Some(rng.i64(0..9)), rng.i64(0..=most_cost));
        }
    }
    for _ in 0..rng.u8(1..4) {
        model.source(rng.u32(..model.nodes / 2), Some(rng.i64(10..90)), 0);
        model.sink(rng.u32(model.nodes / 2..model.nodes), Some(rng.i64(10..90)));
    }
    model
}

#[test]
fn the_curve_is_the_plain_steppers() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = if seed % 4 == 0 { Model::awkward(rng, 200) } else { corridor(rng) };
        let mut curve = |near| {
            model.near = near;
            model.run(|stepper| {
                let mut steps = vec![];
                for direction in [Direction::Up, Direction::Down] {
                    loop {
                        let step =
                            resume(Step::Paused, || stepper.step(direction, &mut slice(seed)));
                        steps.push(step);
                        let Step::Segment(_) = step else { break };
                        model.prove_plan(stepper);
                    }
                }
                let _ = stepper.seek(Goal::Flow(I32F0::from_num(7)), &mut Budget::unlimited());
                (steps, stepper.plan().map(|_| model.prove_plan(stepper)))
            })
        };
        let plain = curve(None);
        for near in [usize::MAX, 150, 30] {
            assert_eq!(curve(Some(near)), plain, "seed {seed}, {near} near slots");
        }
    }
}
