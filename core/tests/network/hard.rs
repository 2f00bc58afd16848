//! Networks that are known to trouble solvers.

use fastrand::Rng;
use npl_core::Limit::Finite;
use npl_core::fixed::types::{I16F16, I32F0, I64F0, I64F64, I128F0};
use npl_core::network::*;
use npl_core::{Budget, Number};

use crate::curves::any_goal;
use crate::model::Model;

fn two_way_grid(side: u32, capacity: Option<i64>, cost: i64) -> Model<I32F0> {
    let mut model = Model::new(side * side);
    for node in 0..side * side {
        let right = ((node + 1) % side != 0).then_some(node + 1);
        for next in right.into_iter().chain((node + side < side * side).then_some(node + side)) {
            model.branch(node, next, capacity, cost);
            model.branch(next, node, capacity, cost);
        }
    }
    for row in 0..side {
        model.source(row * side, Some(5), 0);
        model.sink(row * side + side - 1, Some(5));
    }
    model
}

#[test]
fn equal_costs_and_free_cycles_make_one_segment() {
    for (capacity, cost, end) in [(Some(2), 1, 24), (Some(2), 0, 24), (None, 0, 60)] {
        let curve = two_way_grid(12, capacity, cost).curve(Budget::unlimited());
        let corners: Vec<(i64, i64)> =
            curve.iter().map(|it| (it.end.to_num(), it.price.to_num())).collect();
        assert_eq!(corners, [(end, 11 * cost)]);
    }
}

#[test]
fn the_steps_do_not_depend_on_the_capacities() {
    // A careless choice of paths crosses the middle branch a trillion times.
    let mut model = Model::<I64F0>::new(4);
    model.branch(1, 2, Some(1), 0);
    for (from, to) in [(0, 1), (0, 2), (1, 3), (2, 3)] {
        model.branch(from, to, Some(1 << 40), 0);
    }
    model.source(0, None, 0);
    model.sink(3, None);
    let result = model.run(|it| (it.seek(Goal::Greatest, &mut Budget::of(1000)), it.steps()));
    assert_eq!(result, (Outcome::Reached, 2));
}

#[test]
fn assignments_are_solved() {
    for (seed, costs) in [(0, 1), (1, 3), (2, 1000)] {
        let (rng, size) = (&mut Rng::with_seed(seed), 25);
        let mut model = Model::<I32F0>::new(2 * size);
        for worker in 0..size {
            model.source(worker, Some(1), 0);
            model.sink(size + worker, Some(1));
            for job in size..2 * size {
                model.branch(worker, job, Some(1), rng.i64(0..costs));
            }
        }
        assert_eq!(model.curve(Budget::unlimited()).last().unwrap().end, size);
    }
}

#[test]
fn zadehs_network_has_exponentially_many_breakpoints() {
    // Each level wraps the one before, whose paths are then taken forwards and backwards.
    let levels = 8;
    let mut model = Model::<I32F0>::new(2 * levels + 2);
    model.branch(0, 1, Some(1), 0);
    for level in 1..=levels {
        let (start, end, half) = (2 * level, 2 * level + 1, 1 << (level - 1));
        model.branch(start, start - 2, Some(half), 0);
        model.branch(end - 2, end, Some(half), 0);
        model.branch(start, end - 2, Some(half), 2 * half - 1);
        model.branch(start - 2, end, Some(half), 2 * half - 1);
    }
    model.source(2 * levels, None, 0);
    model.sink(2 * levels + 1, None);
    assert_eq!(model.curve(Budget::unlimited()).len(), 1 << levels);
}

/// Doubles the costs and the amounts for as long as the network is accepted.
/// Arithmetic is checked in test builds, so an overflow would panic.
fn at_the_edge<N: Number>(seeds: u64) {
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let mut model = Model::<N>::awkward(rng, 6);
        let grow =
            |value: &mut N| *value = value.saturating_add(*value >> 2).saturating_add(*value);
        let widen = |min: &mut N, limit: &mut _| {
            grow(min);
            if let Finite(limit) = limit {
                grow(limit);
            }
        };
        for round in 0..2 * (N::INT_NBITS + 1) {
            let mut larger = model.clone();
            if round % 2 == 0 {
                larger.branches.iter_mut().for_each(|it| grow(&mut it.cost));
                larger.sources.iter_mut().for_each(|it| grow(&mut it.cost));
            } else {
                larger.branches.iter_mut().for_each(|it| widen(&mut it.min, &mut it.capacity));
                larger.sources.iter_mut().for_each(|it| widen(&mut it.min, &mut it.supply));
                larger.sinks.iter_mut().for_each(|it| widen(&mut it.min, &mut it.demand));
            }
            if larger.try_network().is_ok() {
                model = larger;
            }
        }
        model.curve(Budget::unlimited());
        model.run(|stepper| {
            let (price, flow) = (Network::<N>::price_limit(), N::MAX);
            let extremes =
                [Goal::Price(price), Goal::Price(-price), Goal::Flow(flow), Goal::Flow(N::MIN)];
            for _ in 0..10 {
                let goal = if rng.bool() { any_goal(rng) } else { *rng.choice(&extremes).unwrap() };
                match stepper.track(goal, &mut Budget::unlimited()) {
                    Outcome::OutOfRange => assert!(matches!(goal, Goal::Flow(_))),
                    outcome => model.prove(stepper, goal, outcome),
                }
            }
        });
    }
}

#[test]
fn values_at_the_edge_of_each_format_do_not_overflow() {
    at_the_edge::<I16F16>(1500);
    at_the_edge::<I64F0>(200);
    at_the_edge::<I64F64>(100);
    at_the_edge::<I128F0>(100);
}

#[test]
fn a_deep_project_is_priced_in_linear_work() {
    // The dual of a chain of activities with leads between them, numbered at random.
    let activities = 20_000;
    let mut events: Vec<u32> = (0..2 * activities).collect();
    Rng::with_seed(0).shuffle(&mut events);
    let mut model = Model::<I64F0>::new(2 * activities);
    for (pair, next) in events.chunks(2).zip(events.chunks(2).skip(1).map(Some).chain([None])) {
        model.branch(pair[0], pair[1], Some(7), -5);
        model.branch(pair[0], pair[1], None, -3);
        model.branch(pair[1], pair[0], None, 5);
        next.map(|next| model.branch(pair[1], next[0], None, 1));
    }
    let (first, last) = (events[0], events[events.len() - 1]);
    model.source(first, None, 0);
    model.sink(last, None);
    let work = Budget::of(100 * 4 * activities);
    model.run(|stepper| {
        let Step::Segment(segment) = stepper.step(Direction::Up, &mut { work }) else { panic!() };
        assert_eq!((segment.end.to_num(), segment.price.to_num()), (7, -80_001));
        assert_eq!(stepper.step(Direction::Up, &mut { work }), Step::Ray(I64F0::from_num(-40_001)));
    });
    model.branch(last, first, None, 40_000);
    model.run(|stepper| {
        assert_eq!(stepper.seek(Goal::Least, &mut { work }), Outcome::Unbounded);
        model.prove(stepper, Goal::Least, Outcome::Unbounded);
    });
}
