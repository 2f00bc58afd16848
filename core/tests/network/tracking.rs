//! Changes of data under a plan.

use fastrand::Rng;
use npl_core::Limit::{Finite, Unlimited};
use npl_core::fixed::types::{I16F16, I32F0};
use npl_core::network::*;
use npl_core::{Budget, Number};

use crate::curves::any_goal;
use crate::model::{Model, resume, slice};

/// Makes one random change to both the model and the stepper. They must agree on refusing it.
fn change<N: Number>(rng: &mut Rng, model: &mut Model<N>, stepper: &mut Stepper<'_, N>, unit: N) {
    let Some(edge) = rng.choice(model.network().edges()) else {
        return;
    };
    let mut changed = model.clone();
    let limit =
        if rng.u8(..8) == 0 { Unlimited } else { Finite(unit * N::from_num(rng.i32(0..9))) };
    let cost = N::from_num(rng.i32(-4..20));
    let min = unit * N::from_num(rng.i32(-2..5));
    let (cost_slot, min_slot, limit_slot) = match edge {
        Edge::Branch(BranchId(index)) => {
            let branch = &mut changed.branches[index as usize];
            (Some(&mut branch.cost), &mut branch.min, &mut branch.capacity)
        }
        Edge::Source(SourceId(index)) => {
            let source = &mut changed.sources[index as usize];
            (Some(&mut source.cost), &mut source.min, &mut source.supply)
        }
        Edge::Sink(SinkId(index)) => {
            let sink = &mut changed.sinks[index as usize];
            (None, &mut sink.min, &mut sink.demand)
        }
    };
    let result = if let Some(slot) = cost_slot.filter(|_| rng.bool()) {
        *slot = cost;
        stepper.set_cost(edge, cost)
    } else if rng.u8(..3) == 0 {
        // Most go back to zero, so that many networks stay feasible.
        *min_slot = if min_slot.is_zero() { min } else { N::ZERO };
        stepper.set_min(edge, *min_slot)
    } else {
        *limit_slot = limit;
        stepper.set_limit(edge, limit)
    };
    assert_eq!(result, changed.try_network().map(|_| ()));
    if result.is_ok() {
        *model = changed;
    }
}

fn follow_changes<N: Number>(seed: u64, rounds: usize, unit: N) {
    let rng = &mut Rng::with_seed(seed);
    let mut model = Model::<N>::awkward(rng, 9);
    model.clone().run(|stepper| {
        for _ in 0..rounds {
            let goal = any_goal(rng);
            for _ in 0..rng.u8(1..4) {
                change(rng, &mut model, stepper, unit);
                if rng.bool() {
                    let _ = stepper.track(goal, &mut Budget::of(rng.u32(..80)));
                }
                if stepper.plan().is_some() {
                    model.prove_plan(stepper);
                }
            }
            let outcome = resume(Outcome::Paused, || stepper.track(goal, &mut slice(seed)));
            let result =
                |it: &Stepper<'_, N>| it.plan().map(|plan| (plan.total_flow(), plan.cost()));
            let fresh = model.run(|it| (it.seek(goal, &mut Budget::unlimited()), result(it)));
            if outcome != Outcome::OutOfRange {
                model.prove(stepper, goal, outcome);
                assert_eq!((outcome, result(stepper)), fresh);
            }
        }
    });
}

#[test]
fn any_changes_in_any_slices_give_a_fresh_solves_cost() {
    (0..1500).for_each(|seed| follow_changes(seed, 12, I32F0::ONE));
}

#[test]
fn amounts_near_the_end_of_the_format_are_followed_or_refused() {
    (0..300).for_each(|seed| follow_changes(seed, 60, I16F16::from_num(4000)));
}

#[test]
fn prices_do_not_drift_over_a_long_life() {
    (0..3).for_each(|seed| follow_changes(seed, 5000, I16F16::from_num(0.25)));
}

#[test]
fn a_refused_change_leaves_the_state_as_it_was() {
    let mut model = Model::<I16F16>::new(2);
    let pipe = model.branch(0, 1, Some(9), 2);
    model.branches[0].min = I16F16::ONE;
    model.source(0, None, 1);
    model.sink(1, Some(5));
    model.run(|stepper| {
        assert_eq!(stepper.seek(Goal::Greatest, &mut Budget::unlimited()), Outcome::Reached);
        let before = format!("{stepper:?}");
        let stranger = Edge::Sink(SinkId(1));
        assert_eq!(
            stepper.set_limit(stranger, Unlimited),
            Err(NetworkError::UnknownEdge(stranger))
        );
        assert_eq!(
            stepper.set_limit(pipe, Finite(I16F16::ZERO)),
            Err(NetworkError::MinAboveLimit(pipe))
        );
        assert_eq!(stepper.set_limit(pipe, Finite(I16F16::MAX)), Err(NetworkError::AmountOverflow));
        assert_eq!(stepper.set_cost(pipe, I16F16::MIN), Err(NetworkError::CostOverflow));
        assert_eq!(format!("{stepper:?}"), before);
    });
}

#[test]
fn a_min_is_changed_only_where_the_storage_has_room_for_it() {
    let mut model = Model::<I16F16>::new(2);
    let pipe = model.branch(0, 1, Some(9), 2);
    let mut lean = FixedStorage::<I16F16, 8, 8>::EMPTY;
    let mut stepper = Stepper::new(model.network(), lean.storage()).unwrap();
    assert_eq!(stepper.set_min(pipe, I16F16::ONE), Err(NetworkError::FixedMin(pipe)));
    assert_eq!(stepper.track(Goal::Least, &mut Budget::unlimited()), Outcome::Reached);

    let mut roomy = FixedStorageWithMins::<I16F16, 8, 8>::EMPTY;
    let mut stepper = Stepper::new(model.network(), roomy.storage()).unwrap();
    assert_eq!(stepper.set_min(pipe, I16F16::ONE), Ok(()));
    assert_eq!(stepper.track(Goal::Least, &mut Budget::unlimited()), Outcome::Infeasible);
}
