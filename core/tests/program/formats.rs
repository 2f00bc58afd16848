//! Narrow formats, extreme numbers and scarce storage.

use npl_core::fixed::types::{I16F16, I32F0, I32F32, I64F64};
use npl_core::program::*;
use npl_core::{Budget, Number};

use crate::draft::*;
use crate::known::{MIX, mix};
use crate::random::{self, seeds};

fn mix_has_its_curve<N: Number>(tolerance: f64) {
    let draft = mix::<N>();
    let walked = draft.run(|solver| draft.walk(solver, Sweep::new(T, Direction::Up), None));
    assert_pieces(&walked.pieces(), &MIX, tolerance);
}

#[test]
fn narrow_formats_follow_the_product_mix() {
    mix_has_its_curve::<I32F32>(1e-8);
    mix_has_its_curve::<I16F16>(1e-3);
}

fn agrees_with_the_widest<N: Number>(most: usize, tolerance: f64) {
    for mut rng in seeds(1000) {
        let wide = random::parametric::<I64F64>(&mut rng.clone(), most);
        let narrow = random::parametric::<N>(&mut rng, most);
        match (narrow.answer(), wide.answer()) {
            (Ok(found), Ok(wanted)) => assert_near(found, wanted, tolerance),
            (found, wanted) => assert_eq!(found, wanted, "{wide:?}"),
        }
        let sweep = Sweep::new(T, Direction::Up).until(limit(8.0));
        let walked = narrow.run(|solver| narrow.walk(solver, sweep, None));
        for (segment, [from, objective, slope]) in walked.segments.iter().zip(walked.pieces()) {
            let half = (float(segment.to) - from) / 2.0;
            if half > tolerance {
                let wanted = wide.at(&[from + half]).answer().unwrap();
                assert_near(objective + slope * half, wanted, tolerance);
            }
        }
    }
}

#[test]
fn narrow_formats_agree_with_the_widest() {
    agrees_with_the_widest::<I32F32>(8, 1e-5);
    agrees_with_the_widest::<I16F16>(4, 1e-2);
}

#[test]
fn units_do_not_matter() {
    for mut rng in seeds(1000) {
        let draft = random::program::<I64F64>(&mut rng, 7);
        let mut unit = || I64F64::from_num(10f64.powi(rng.i32(0..=5)));
        let (mut scaled, money) = (draft.clone(), unit());
        let rule_units: Vec<_> = draft.rules.iter().map(|_| unit()).collect();
        for entry in &mut scaled.entries {
            entry.coefficient *= rule_units[entry.rule.0 as usize];
        }
        for (rule, unit) in scaled.rules.iter_mut().zip(rule_units) {
            (rule.lower, rule.upper) =
                [rule.lower, rule.upper].map(|b| limit(float(b) * unit.to_num::<f64>())).into();
        }
        scaled.variables.iter_mut().for_each(|variable| variable.cost *= money);
        let found = scaled.run(|solver| {
            let status = solver.solve(&mut Budget::unlimited());
            solver
                .optimum()
                .map(|optimum| (optimum.objective().unwrap() / money).to_num())
                .ok_or(status)
        });
        match (found, draft.answer()) {
            (Ok(found), Ok(wanted)) => assert_near(found, wanted, 1e-10),
            (found, wanted) => assert_eq!(found, wanted, "{scaled:?}"),
        }
    }
}

#[test]
fn a_huge_bound_does_not_hide_a_small_conflict() {
    let variables = [(0.0, 1e15, 1.0), (0.0, 1e15, 1.0)];
    let rules: [(f64, &[f64], f64); 2] = [(1.0, &[1.0, 1.0], INF), (-INF, &[1.0, 1.0], 0.9999)];
    let draft = Draft::<I64F64>::new(Sense::Minimize, &variables, &rules);
    assert_eq!(draft.answer(), Err(Status::Infeasible));
}

#[test]
fn what_does_not_fit_is_reported() {
    let draft = Draft::<I16F16>::new(Sense::Maximize, &[(0.0, 30_000.0, 30_000.0)], &[]);
    draft.run(|solver| {
        let step = solver.step(&Sweep::new(T, Direction::Up), &mut Budget::unlimited());
        assert_eq!(step, Step::Failed(Failure::Overflow));
    });
    // Each variable is at most 100 times the one before, so the last is 10^8.
    let rows: Vec<Vec<f64>> = (0..4).map(|i| [&[0.0; 4][..i], &[-100.0, 1.0]].concat()).collect();
    let rules: Vec<_> = rows.iter().map(|row| (-INF, &row[..], 0.0)).collect();
    let variables =
        [(0.0, 1.0, 0.0), (0.0, INF, 0.0), (0.0, INF, 0.0), (0.0, INF, 0.0), (0.0, INF, 1.0)];
    assert_near(
        Draft::<I64F64>::new(Sense::Maximize, &variables, &rules).answer().unwrap(),
        1e8,
        1e-15,
    );
    Draft::<I16F16>::new(Sense::Maximize, &variables, &rules).run(|solver| {
        assert_eq!(solver.solve(&mut Budget::unlimited()), Status::Failed(Failure::Overflow));
    });
}

#[test]
fn a_format_without_fractions_is_refused() {
    let draft = mix::<I32F0>();
    assert_eq!(draft.try_run(draft.program().size(), |_| ()), Err(ProgramError::Format));
}

#[test]
fn a_shortage_says_how_much_is_needed() {
    let draft = mix::<I16F16>();
    let size = draft.program().size();
    for short in [Size { numbers: size.numbers - 1, ..size }, Size { indices: 0, ..size }] {
        assert_eq!(draft.try_run(short, |_| ()), Err(ProgramError::Shortage(size)));
    }
}

#[test]
fn factors_that_outgrow_the_storage_ask_for_more() {
    // Random sparse equations fill in heavily.
    const SIDE: usize = 260;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut rows = vec![[0.0; SIDE]; SIDE];
    for (i, row) in rows.iter_mut().enumerate() {
        (0..5).for_each(|_| row[rng.usize(..SIDE)] = 1.0);
        row[i] = 6.0;
    }
    let sum = |row: &[f64]| row.iter().sum::<f64>();
    let rules: Vec<_> = rows.iter().map(|row| (sum(row), &row[..], sum(row))).collect();
    let draft = Draft::<I32F32>::new(Sense::Minimize, &[(-INF, INF, 1.0); SIDE], &rules);
    let attempt = |size| {
        let solve = |solver: &mut Solver<_>| {
            solver.solve(&mut Budget::unlimited());
            draft.prove(solver)
        };
        draft.try_run(size, solve).unwrap()
    };
    let Err(Status::Failed(Failure::Shortage(size))) = attempt(draft.program().size()) else {
        panic!("the factors fit");
    };
    assert_near(attempt(size).unwrap(), SIDE as f64, 1e-6);
}
