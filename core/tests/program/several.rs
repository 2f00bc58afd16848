//! Several parameters (§5).

use npl_core::Budget;
use npl_core::fixed::types::I64F64;
use npl_core::program::*;

use crate::draft::*;
use crate::random::{self, seeds};

fn two_parameters(rng: &mut fastrand::Rng, in_bounds: bool) -> Draft {
    let draft = random::program(rng, 6);
    let draft = random::with_parameter(rng, draft, 0, in_bounds);
    random::with_parameter(rng, draft, 1, in_bounds)
}

/// A condition's margin after the parameters move by `theta`.
fn margin_after(solver: &mut Solver<I64F64>, condition: Condition, theta: [f64; 2]) -> f64 {
    let [a, b] = [0, 1].map(|id| solver.rates(ParameterId(id)).unwrap().margin(condition).unwrap());
    a.0.to_num::<f64>() + a.1.to_num::<f64>() * theta[0] + b.1.to_num::<f64>() * theta[1]
}

#[test]
fn the_gradient_holds_all_over_the_region_and_an_obstacle_beyond_it() {
    let (mut inside, mut barred) = (0, 0);
    for mut rng in seeds(1500) {
        let in_bounds = rng.bool();
        let draft = two_parameters(&mut rng, in_bounds);
        let theta = [(); 2].map(|()| f64::from(rng.i32(-8..=8)) / 8.0);
        let there = draft.at(&theta).answer();
        draft.run(|solver| {
            solver.solve(&mut Budget::unlimited());
            if let Some(obstacle) = solver.obstacle() {
                if margin_after(solver, obstacle, theta) < -1e-9 {
                    assert!(there.is_err(), "{draft:?}");
                    barred += 1;
                }
                return;
            }
            let conditions: Vec<_> = solver.conditions().collect();
            if conditions.iter().all(|&condition| margin_after(solver, condition, theta) > -1e-12) {
                let slope =
                    |id| solver.rates(ParameterId(id)).unwrap().slope().unwrap().to_num::<f64>();
                let [a, b] = [0, 1].map(slope);
                assert_near(
                    draft.prove(solver).unwrap() + a * theta[0] + b * theta[1],
                    there.unwrap(),
                    1e-9,
                );
                inside += 1;
            }
        });
    }
    assert!(inside > 200 && barred > 200, "{inside} {barred}");
}

#[test]
fn condition_c_holds_where_the_objective_is_linear_in_the_first_quadrant() {
    const LITTLE: f64 = 1.0 / 4096.0;
    let mut verdicts = [0; 2];
    for mut rng in seeds(1500) {
        let in_bounds = rng.bool();
        let draft = two_parameters(&mut rng, in_bounds);
        let Ok(here) = draft.answer() else { continue };
        let rise = |theta: [f64; 2]| draft.at(&theta).answer().map(|there| there - here);
        let linear = match [[LITTLE, 0.0], [0.0, LITTLE], [LITTLE, LITTLE]].map(rise) {
            [Ok(a), Ok(b), Ok(both)] => (a + b - both).abs() < 1e-10,
            _ => false,
        };
        draft.run(|solver| {
            let mut attempts = std::iter::repeat_with(|| solver.condition_c(&mut Budget::of(20)));
            assert_eq!(
                attempts.find(|found| *found != Err(Status::Paused)),
                Some(Ok(linear)),
                "{draft:?}"
            );
            assert_near(draft.prove(solver).unwrap(), here, 1e-9);
        });
        verdicts[usize::from(linear)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}
