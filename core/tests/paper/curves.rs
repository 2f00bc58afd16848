//! Every method walks the stepper's curve, on thousands of small awkward networks.

use fastrand::Rng;
use npl_core::Limit::{Finite, Unlimited};
use npl_core::fixed::types::{I16F16, I32F0, I64F0};
use npl_core::network::{Direction, Goal, NodeId, Step, check};
use npl_core::paper::*;
use npl_core::{Budget, Number};

use crate::model::{Model, resume, slice};

const METHODS: [Method; 3] = [Method::FordFulkerson, Method::Iri, Method::CheapestSources];

/// Each segment's end and price, then the ray's price.
type Curve<N> = (Vec<(N, N)>, Option<N>);

fn stepper_curve<N: Number>(model: &Model<N>, start: Goal<N>, way: Direction) -> Option<Curve<N>> {
    model.run(|stepper| {
        let _ = stepper.seek(start, &mut Budget::unlimited());
        let mut segments = vec![];
        loop {
            match stepper.step(way, &mut Budget::unlimited()) {
                Step::Segment(segment) => segments.push((segment.end, segment.price)),
                Step::Ray(price) => return Some((segments, Some(price))),
                Step::End => return Some((segments, None)),
                _ => return None,
            }
        }
    })
}

/// Proves every plan on the way.
fn walk<N: Number>(
    model: &Model<N>,
    solver: &mut Solver<'_, N>,
    way: Direction,
    slice: Budget,
) -> Curve<N> {
    let mut segments: Vec<(N, N)> = vec![];
    loop {
        let proposal = resume(Proposal::Paused, || solver.propose(way, Unlimited, &mut { slice }));
        match proposal {
            Proposal::Send { amount, price } => {
                assert!(amount.is_positive());
                solver.accept();
                model.prove(solver, Some(price), slice);
                segments.pop_if(|last| last.1 == price);
                segments.push((solver.total_flow(), price));
            }
            Proposal::Raise(theta) => {
                assert!(theta.is_positive());
                solver.accept();
                let u = |place| solver.potential(place).unwrap();
                model.prove_with(solver, |place| u(Place::Origin) - u(place));
            }
            Proposal::Ray(price) => {
                let path = solver.path(Place::Origin).map(|passage| passage.edge);
                check::ray(&model.network(), price, path).unwrap();
                segments.pop_if(|last| last.1 == price);
                return (segments, Some(price));
            }
            Proposal::End => return (segments, None),
            _ => panic!("{proposal:?} in {model:?}"),
        }
    }
}

fn compare_curves<N: Number>(seeds: std::ops::Range<u64>, most_nodes: u32) {
    let (count, mut segments, mut rays) = (seeds.clone().count(), 0, 0);
    for seed in seeds {
        let model = Model::<N>::awkward(&mut Rng::with_seed(seed), most_nodes);
        let high = Goal::Flow(N::from_num(20));
        for (start, way) in [(Goal::Least, Direction::Up), (high, Direction::Down)] {
            let expected = stepper_curve(&model, start, way);
            for method in METHODS {
                let curve = model.solve(method, start, |it| walk(&model, it, way, slice(seed)));
                assert_eq!(curve, expected, "{method:?} {way:?} on {model:?}");
            }
            segments += expected.iter().map(|curve| curve.0.len()).sum::<usize>();
            rays += expected.iter().filter(|curve| curve.1.is_some()).count();
        }
    }
    assert!(segments > count && rays > 0);
}

#[test]
fn all_methods_give_the_same_curve_up_and_down() {
    compare_curves::<I64F0>(0..2000, 8);
    compare_curves::<I16F16>(2000..2500, 12);
    compare_curves::<I32F0>(3000..3100, 40);
}

#[test]
fn short_steps_and_turns_stay_optimal_with_the_steppers_prices() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::<I32F0>::awkward(rng, 9);
        model.solve(METHODS[seed as usize % 3], Goal::Least, |solver| {
            for _ in 0..12 {
                let way = *rng.choice(&[Direction::Up, Direction::Up, Direction::Down]).unwrap();
                let (most, before) = (I32F0::from_num(rng.u8(1..4)), solver.total_flow());
                // A search that is begun and dropped must do no harm.
                let _ = solver.propose(way, Finite(most), &mut Budget::of(rng.u32(..200)));
                solver.accept();
                assert!((solver.total_flow() - before).abs() <= most);
            }
            model.prove(solver, None, slice(seed));
            model.run(|stepper| {
                let _ = stepper.seek(Goal::Flow(solver.total_flow()), &mut Budget::unlimited());
                for node in (0..model.nodes).map(NodeId) {
                    let expected = stepper.plan().map(|plan| plan.price(node));
                    assert_eq!(solver.price(Place::Node(node)), expected, "{model:?}");
                }
            });
        });
    }
}

#[test]
fn sigma_and_rho_solve_the_restricted_dual() {
    let mut seen = [false; 3];
    for seed in 0..1500 {
        let model = Model::<I32F0>::awkward(&mut Rng::with_seed(seed), 8);
        if !model.network().edges().all(|it| model.as_branch(it).min == 0) {
            continue;
        }
        model.solve(Method::FordFulkerson, Goal::Least, |solver| {
            loop {
                match solver.propose(Direction::Up, Unlimited, &mut Budget::unlimited()) {
                    Proposal::Send { .. } => {}
                    Proposal::Raise(_) => {
                        // Proposition 3.1: μ = Σ c ρ.
                        let mut sum = I32F0::ZERO;
                        for edge in model.network().edges() {
                            let (rho, c) = (solver.rho(edge), model.as_branch(edge).capacity);
                            seen[(rho + 1) as usize] = true;
                            if rho != 0 {
                                sum += c.finite().unwrap() * i32::from(rho);
                            }
                        }
                        assert_eq!(sum, solver.total_flow(), "{model:?}");
                        assert!(solver.labels().all(|label| solver.sigma(label.place)));
                        assert!(!solver.sigma(Place::Destination));
                    }
                    _ => return,
                }
                solver.accept();
            }
        });
    }
    assert_eq!(seen, [true; 3]);
}

#[test]
fn a_start_that_is_not_optimal_or_has_no_room_is_refused() {
    let mut model = Model::<I32F0>::new(2);
    model.branch(0, 1, Some(1), -1);
    model.branch(1, 0, Some(1), 0);
    let (mut nodes, mut edges) = ([NodeSlot::EMPTY; 5], [EdgeSlot::EMPTY; 3]);
    let mut start = |slots: usize| {
        let storage = Storage::new(&mut nodes[..slots], &mut edges);
        Solver::empty(model.network(), Method::Iri, storage).err()
    };
    assert_eq!(start(5), Some(StartError::NotOptimal));
    assert_eq!(start(4), Some(StartError::Shortage(Sizes::of(2, 2, 0, 0))));
}

#[test]
fn a_flow_beyond_the_format_is_reported_and_not_sent() {
    let mut model = Model::<I32F0>::new(1);
    model.source(0, None, 1);
    model.sink(0, None);
    for method in [Method::Iri, Method::ManySources] {
        let proposals = model.solve(method, Goal::Flow(I32F0::ONE), |solver| {
            let proposal = solver.propose(Direction::Up, Finite(I32F0::MAX), &mut Budget::of(99));
            solver.accept();
            (proposal, solver.total_flow())
        });
        assert_eq!(proposals, Some((Proposal::OutOfRange, I32F0::ONE)));
    }
}
