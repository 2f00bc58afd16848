//! What must hold of every program.

use npl_core::fixed::types::I64F64;
use npl_core::program::*;
use npl_core::{Budget, Limit};

use crate::draft::*;
use crate::random::{self, seeds};

const CLOSE: f64 = 1e-9;
/// Less than any segment of these small programs is long, and far more than the tolerance.
const LITTLE: f64 = 1e-6;

#[test]
fn every_verdict_has_a_proof() {
    let mut verdicts = [0; 3];
    for mut rng in seeds(3000) {
        let most = [3, 8, 20][rng.usize(..3)];
        let draft = random::program::<I64F64>(&mut rng, most);
        verdicts[match draft.answer() {
            Ok(_) => 0,
            Err(Status::Infeasible) => 1,
            Err(Status::Unbounded) => 2,
            Err(status) => panic!("{status:?}: {draft:?}"),
        }] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

/// The program with no objective, and no bounds but these.
fn keeping(draft: &Draft, bounds: &[Bound<I64F64>]) -> Draft {
    let keep = |item, side, bound| {
        let kept = bounds.iter().any(|bound| (bound.item, bound.side) == (item, side));
        if kept { bound } else { Limit::Unlimited }
    };
    let mut draft = draft.clone();
    for (j, v) in draft.variables.iter_mut().enumerate() {
        let (lower, upper) =
            (keep(variable(j), Side::Lower, v.lower), keep(variable(j), Side::Upper, v.upper));
        *v = Variable { lower, upper, cost: I64F64::ZERO };
    }
    for (i, r) in draft.rules.iter_mut().enumerate() {
        (r.lower, r.upper) =
            (keep(rule(i), Side::Lower, r.lower), keep(rule(i), Side::Upper, r.upper));
    }
    draft
}

#[test]
fn a_conflict_needs_every_one_of_its_bounds() {
    for mut rng in seeds(1500) {
        let draft = random::program(&mut rng, 8);
        let bounds = draft.run(|solver| {
            solver.solve(&mut Budget::unlimited());
            conflict(solver)
        });
        assert_eq!(keeping(&draft, &bounds).answer().is_err(), !bounds.is_empty());
        for dropped in 0..bounds.len() {
            let rest = [&bounds[..dropped], &bounds[dropped + 1..]].concat();
            assert_eq!(keeping(&draft, &rest).answer(), Ok(0.0), "{draft:?}");
        }
    }
}

#[test]
fn sweeps_agree_with_fresh_solves() {
    let mut segments = 0;
    for mut rng in seeds(2000) {
        let draft = random::parametric::<I64F64>(&mut rng, 7);
        let (direction, sign) =
            if rng.bool() { (Direction::Up, 1.0) } else { (Direction::Down, -1.0) };
        let (start, end) = (-5.0 * sign, if rng.bool() { 4.0 * sign } else { INF });
        let sweep = Sweep::new(T, direction).until(limit(end));
        let walked = draft.at(&[start]).run(|solver| draft.walk(solver, sweep, None));
        let fresh = |at| draft.at(&[at]).answer();
        let mut reached = walked.skipped.unwrap_or(start);
        if fresh(reached).is_err() {
            assert!(walked.segments.is_empty());
            assert!((-5..=4).all(|at| fresh(f64::from(at) * sign).is_err()), "{draft:?}");
            continue;
        }
        assert!(walked.skipped.is_none_or(|at| fresh(at - sign * LITTLE).is_err()), "{draft:?}");
        for (segment, [from, objective, slope]) in walked.segments.iter().zip(walked.pieces()) {
            assert_eq!(from, reached);
            reached = if segment.to == Limit::Unlimited {
                from + 1000.0 * sign
            } else {
                float(segment.to)
            };
            assert!((reached - from) * sign > LITTLE, "{draft:?}");
            for at in [from, (from + reached) / 2.0, reached] {
                assert_near(objective + slope * (at - from), fresh(at).unwrap(), CLOSE);
            }
            segments += 1;
        }
        match walked.beyond {
            Status::Optimal => assert!(reached == end || reached.abs() > 500.0, "{draft:?}"),
            beyond => assert_eq!(fresh(reached + sign * LITTLE), Err(beyond), "{draft:?}"),
        }
    }
    assert!(segments > 2000, "{segments}");
}

#[test]
fn the_double_method_stops_at_the_bends_alone() {
    let mut merged = 0;
    for mut rng in seeds(2000) {
        let draft = random::parametric::<I64F64>(&mut rng, 10).at(&[-6.0]);
        let walk = |method| {
            draft.run(|solver| draft.walk(solver, Sweep::new(T, Direction::Up).by(method), None))
        };
        let (single, double) = (walk(Method::PrimalDual), walk(Method::Double));
        let mut bends = single.pieces();
        bends.dedup_by(|next, last| (next[2] - last[2]).abs() < CLOSE);
        assert_pieces(&double.pieces(), &bends, CLOSE);
        assert_eq!((single.skipped, single.beyond), (double.skipped, double.beyond));
        merged += single.segments.len() - bends.len();
    }
    assert!(merged > 20, "{merged}");
}

#[test]
fn stepping_back_down_retraces_the_curve() {
    for mut rng in seeds(1000) {
        let draft = random::parametric::<I64F64>(&mut rng, 9).at(&[-3.0]);
        draft.run(|solver| {
            let sweep = |direction, end| Sweep::new(T, direction).until(end).by(Method::Double);
            let up = draft.walk(solver, sweep(Direction::Up, limit(3.0)), None);
            let Some(first) = up.segments.first() else {
                return;
            };
            let down = draft.walk(solver, sweep(Direction::Down, Limit::Finite(first.from)), None);
            let turned = |s: &Segment<I64F64>| {
                let (from, slope) = (s.from.to_num::<f64>(), s.slope.to_num::<f64>());
                [float(s.to), s.objective.to_num::<f64>() + slope * (float(s.to) - from), slope]
            };
            assert_pieces(
                &down.segments.iter().rev().map(turned).collect::<Vec<_>>(),
                &up.pieces(),
                CLOSE,
            );
        });
    }
}

#[test]
fn slicing_the_budget_changes_nothing() {
    for mut rng in seeds(500) {
        let draft = random::parametric::<I64F64>(&mut rng, 10).at(&[-4.0]);
        let method = if rng.bool() { Method::Double } else { Method::PrimalDual };
        let walk = |slice| {
            draft.run(|solver| draft.walk(solver, Sweep::new(T, Direction::Up).by(method), slice))
        };
        assert_eq!(walk(Some(rng.u32(1..200))), walk(None));
        assert_eq!(draft.run(|solver| solver.solve(&mut Budget::of(0))), Status::Paused);
    }
}

#[test]
fn a_warm_solve_equals_a_cold_one() {
    for mut rng in seeds(500) {
        let draft = random::parametric::<I64F64>(&mut rng, 10);
        draft.run(|solver| {
            for at in (0..5).map(|_| f64::from(rng.i32(-6..6)) / 2.0) {
                solver.set_parameter(T, I64F64::from_num(at)).unwrap();
                solver.solve(&mut Budget::unlimited());
                match (draft.prove(solver), draft.at(&[at]).answer()) {
                    (Ok(warm), Ok(cold)) => assert_near(warm, cold, CLOSE),
                    (warm, cold) => assert_eq!(warm, cold),
                }
            }
        });
    }
}

#[test]
fn the_objective_is_linear_within_each_leeway() {
    for mut rng in seeds(400) {
        let draft = random::program::<I64F64>(&mut rng, 6);
        let Ok(objective) = draft.answer() else {
            continue;
        };
        let linear = |target, slope: I64F64, leeway: Leeway<I64F64>| {
            for change in [-float(leeway.down).min(50.0), float(leeway.up).min(50.0)] {
                let moved = draft.clone().moving(0, target, 1.0).at(&[change]).answer();
                assert_near(moved.unwrap(), objective + slope.to_num::<f64>() * change, CLOSE);
            }
        };
        draft.run(|solver| {
            solver.solve(&mut Budget::unlimited());
            for (j, value) in draft.plan(solver).0.into_iter().enumerate() {
                linear(cost(j), value, solver.cost_leeway(VariableId(j as u32)).unwrap());
            }
            let variables =
                draft.variables.iter().enumerate().map(|(j, v)| (variable(j), v.lower == v.upper));
            let rules = draft.rules.iter().enumerate().map(|(i, r)| (rule(i), r.lower == r.upper));
            for (item, equation) in variables.chain(rules) {
                if let Some((side, leeway)) = solver.bound_leeway(item) {
                    let target =
                        if equation { Target::Bounds(item) } else { Target::Bound(item, side) };
                    linear(target, solver.optimum().unwrap().price(item).unwrap(), leeway);
                }
            }
        });
    }
}
