//! Programs whose answers are known.

use npl_core::fixed::types::I64F64;
use npl_core::program::*;
use npl_core::{Budget, Number};

use crate::draft::*;

/// Maximize (3 + 2t)·doors + (5 - t)·windows.
pub(crate) fn mix<N: Number>() -> Draft<N> {
    let rules: [(f64, &[f64], f64); 2] = [(-INF, &[0.0, 2.0], 12.0), (-INF, &[3.0, 2.0], 18.0)];
    let draft = Draft::new(Sense::Maximize, &[(0.0, 4.0, 3.0), (0.0, INF, 5.0)], &rules);
    draft.moving(0, cost(0), 2.0).moving(0, cost(1), -1.0)
}

pub(crate) const MIX: [[f64; 3]; 3] =
    [[0.0, 36.0, -2.0], [9.0 / 7.0, 234.0 / 7.0, 5.0], [5.0, 52.0, 8.0]];

#[test]
fn the_product_mix_has_its_curve_by_both_methods() {
    for method in [Method::PrimalDual, Method::Double] {
        let (draft, sweep) = (mix::<I64F64>(), Sweep::new(T, Direction::Up).by(method));
        let walked = draft.run(|solver| draft.walk(solver, sweep.until(limit(10.0)), None));
        assert_pieces(&walked.pieces(), &MIX, 1e-15);
        let limits: Vec<_> = walked.segments.iter().map(|s| s.limited_by.map(|c| c.item)).collect();
        assert_eq!(limits, [Some(rule(0)), Some(rule(1)), None]);
        assert_eq!((float(walked.segments[2].to), walked.beyond), (10.0, Status::Optimal));
    }
}

#[test]
fn the_product_mix_has_the_textbook_sensitivity_report() {
    let draft = mix::<I64F64>();
    draft.run(|solver| {
        assert!(solver.optimum().is_none());
        solver.solve(&mut Budget::unlimited());
        let (values, prices) = draft.plan(solver);
        let found = values.iter().chain(&prices).map(|number| number.to_num());
        found
            .zip([2.0, 6.0, 1.5, 1.0])
            .for_each(|(found, wanted)| assert_near(found, wanted, 1e-15));
        let costs = [0, 1].map(|j| solver.cost_leeway(VariableId(j)).unwrap());
        let bounds =
            [rule(0), rule(1), variable(1)].map(|item| solver.bound_leeway(item).unwrap().1);
        let wanted = [(3.0, 4.5), (3.0, INF), (6.0, 6.0), (6.0, 6.0), (INF, 6.0)];
        for (leeway, (down, up)) in costs.iter().chain(&bounds).zip(wanted) {
            assert_near(float(leeway.down), down, 1e-15);
            assert_near(float(leeway.up), up, 1e-15);
        }
    });
}

#[test]
fn a_range_that_starts_infeasible_is_entered_and_left() {
    // Minimize x, where t - 3 ≥ x ≥ 2t - 10, 0 ≤ x.
    let draft = Draft::<I64F64>::new(
        Sense::Minimize,
        &[(0.0, INF, 1.0)],
        &[(-INF, &[1.0], -3.0), (-10.0, &[1.0], INF)],
    );
    let draft =
        draft.moving(0, Target::Bounds(rule(0)), 1.0).moving(0, Target::Bounds(rule(1)), 2.0);
    draft.run(|solver| {
        let walked = draft.walk(solver, Sweep::new(T, Direction::Up), None);
        assert_eq!((walked.skipped, walked.beyond), (Some(3.0), Status::Infeasible));
        assert_pieces(&walked.pieces(), &[[3.0, 0.0, 0.0], [5.0, 0.0, 2.0]], 0.0);
        assert_eq!(solver.parameter(T).unwrap(), 7);
        let mut items: Vec<_> = conflict(solver).iter().map(|bound| bound.item).collect();
        items.sort();
        assert_eq!(items, [rule(0), rule(1)]);
    });
}

#[test]
fn beales_program_finishes() {
    let variables = [-0.75, 20.0, -0.5, 6.0].map(|cost| (0.0, INF, cost));
    let rules: [(f64, &[f64], f64); 3] = [
        (-INF, &[0.25, -8.0, -1.0, 9.0], 0.0),
        (-INF, &[0.5, -12.0, -0.5, 3.0], 0.0),
        (-INF, &[0.0, 0.0, 1.0, 0.0], 1.0),
    ];
    let draft = Draft::<I64F64>::new(Sense::Minimize, &variables, &rules);
    assert_near(draft.answer().unwrap(), -1.25, 1e-15);
}

#[test]
fn an_assignment_with_equal_costs_is_one_segment() {
    const SIDE: usize = 12;
    let line =
        |on: &dyn Fn(usize) -> bool| (0..SIDE * SIDE).map(|j| f64::from(on(j))).collect::<Vec<_>>();
    let rows: Vec<_> =
        (0..SIDE).flat_map(|k| [line(&|j| j / SIDE == k), line(&|j| j % SIDE == k)]).collect();
    let rules: Vec<_> = rows.iter().map(|row| (1.0, &row[..], 1.0)).collect();
    let mut draft = Draft::<I64F64>::new(Sense::Minimize, &[(0.0, INF, 1.0); SIDE * SIDE], &rules);
    for j in 0..SIDE * SIDE {
        // Every assignment has the same total of these rates.
        draft = draft.moving(0, cost(j), (j / SIDE + j % SIDE) as f64);
    }
    let walked = draft
        .run(|solver| draft.walk(solver, Sweep::new(T, Direction::Up).by(Method::Double), None));
    assert_pieces(&walked.pieces(), &[[0.0, 12.0, 132.0]], 1e-15);
}

#[test]
fn a_program_may_be_empty() {
    assert_eq!(Draft::<I64F64>::new(Sense::Minimize, &[], &[]).answer(), Ok(0.0));
    let impossible = Draft::<I64F64>::new(Sense::Minimize, &[], &[(1.0, &[], 2.0)]);
    assert_eq!(impossible.answer(), Err(Status::Infeasible));
}

#[test]
fn malformed_programs_are_refused() {
    let refusal = |draft: Draft| draft.try_run(draft.program().size(), |_| ()).unwrap_err();
    assert_eq!(refusal(mix().moving(0, Target::Bounds(rule(0)), 1.0)), ProgramError::Mixed(T));
    assert_eq!(refusal(mix().moving(0, cost(2), 1.0)), ProgramError::Dependency(2));
    let mut draft = mix();
    draft.entries.swap(1, 2);
    assert_eq!(refusal(draft), ProgramError::Entry(2));
    let unknown = Sweep::new(ParameterId(1), Direction::Up);
    let step = mix::<I64F64>().run(|solver| solver.step(&unknown, &mut Budget::unlimited()));
    assert_eq!(step, Step::Failed(Failure::UnknownParameter));
}

#[test]
fn the_checker_catches_wrong_answers() {
    let numbers = |pair: [f64; 2]| pair.map(I64F64::from_num);
    mix().check(|checker| {
        let mut judge = |values, prices| checker.optimum(&numbers(values), &numbers(prices));
        assert_eq!(judge([2.0, 6.0], [1.5, 1.0]), Ok(I64F64::from_num(36)));
        assert_eq!(judge([2.001, 6.0], [1.5, 1.0]), Err(Flaw::Broken(rule(1))));
        assert_eq!(judge([1.0, 6.0], [1.5, 1.0]), Err(Flaw::Mispriced(rule(1))));
        assert_eq!(judge([2.0, 6.0], [1.4, 1.0]), Err(Flaw::Mispriced(variable(1))));
        assert_eq!(checker.runaway(&numbers([0.0, 1.0])), Err(Flaw::Broken(rule(0))));
        assert_eq!(checker.runaway(&numbers([0.0, 0.0])), Err(Flaw::Inconclusive));
        let bound = |item, side, weight| Bound { item, side, weight: I64F64::from_num(weight) };
        let bounds = [bound(rule(0), Side::Upper, 1), bound(variable(1), Side::Lower, 2)];
        assert_eq!(checker.conflict(&bounds), Err(Flaw::Inconclusive));
        assert_eq!(checker.conflict(&bounds[..1]), Err(Flaw::Uncancelled(variable(1))));
    });
}
