//! Programs whose fractions are too long to be cheap: the rounded answer against the exact one.

use std::fmt::Write;

use fastrand::Rng;
use npl_dsl::program::ProgramPlan;
use npl_dsl::{At, Exact, Model, Plan, Point, Query, Status};

use crate::ask::{height, read, seeds};

const SIZE: usize = 28;

/// A program with long coefficients, boxed variables, and some ties at the origin. `t` moves costs or limits.
/// With `dust`, one constraint repeats another but for a digit that far down.
fn program(rng: &mut Rng, moves_costs: bool, dust: Option<u32>) -> Model {
    let mut text = "program\nparameter t from -9 to 1\nvariables\nname | min | max\n".to_owned();
    let mut costs = Vec::new();
    for j in 0..SIZE {
        writeln!(text, "x{j} | {} | {}", -rng.i32(0..2), rng.i32(1..9)).unwrap();
        let rate = if moves_costs { rng.i32(-9..9) } else { 0 };
        costs.push(format!("({} + {rate}*t)*x{j}", rng.i32(-20..50)));
    }
    writeln!(text, "y | 0 | 1.3\nmaximize y + {}\nconstraints\nname | rule", costs.join(" + "))
        .unwrap();
    for i in 0..SIZE {
        let mut term = |_| format!("{}.{}*x{}", rng.i32(-1..4), rng.u64(..), rng.usize(..SIZE));
        let sum = (0..6).map(&mut term).collect::<Vec<_>>().join(" + ");
        let limit = if i % 14 == 0 { 0 } else { rng.i32(5..15) };
        let limit = format!("{limit} + {}*t", if moves_costs { 0 } else { rng.i32(0..3) });
        writeln!(text, "r{i} | {sum} <= {limit}").unwrap();
    }
    // These two run out at nearly one place, well inside the range.
    if let Some(dust) = dust {
        writeln!(text, "near | y <= 1 - t\nnearer | 3*y <= 3 - 3*t + 1e-{dust}").unwrap();
    }
    read(&text)
}

fn assert_close(rounded: Option<&Exact>, exact: Option<&Exact>) {
    let (Some(rounded), Some(exact)) = (rounded, exact) else { return assert_eq!(rounded, exact) };
    assert!((rounded - exact).abs().to_f64() <= 1e-9 * exact.abs().to_f64(), "{rounded} {exact}");
}

/// The plan, which the independent checker has proven, and whether it is exact.
fn plan(model: &Model, query: &Query) -> (ProgramPlan, bool) {
    let solution = model.solve(query).unwrap();
    assert_eq!(model.verify(query, &solution).unwrap().tolerance.is_none(), solution.outcome.exact);
    let Some(Plan::Program(plan)) = solution.plan else { panic!("{:?}", solution.outcome) };
    (plan, solution.outcome.exact)
}

#[test]
fn a_rounded_report_is_the_exact_one_to_nine_digits() {
    let mut rounded_reports = 0;
    for mut rng in seeds(3) {
        let (model, query) = (program(&mut rng, true, None), Query::new().at("t", 1));
        let [(rounded, is_cheap), (exact, is_exact)] =
            [false, true].map(|exact| plan(&model, &query.clone().exact(exact)));
        assert!(is_exact);
        rounded_reports += usize::from(!is_cheap);
        let lines = |plan: ProgramPlan| plan.variables.into_iter().chain(plan.constraints);
        for (rounded, exact) in lines(rounded).zip(lines(exact)) {
            assert_close(Some(&rounded.value), Some(&exact.value));
            assert_close(Some(&rounded.price), Some(&exact.price));
            (0..2).for_each(|way| {
                assert_close(rounded.ranging[way].as_ref(), exact.ranging[way].as_ref())
            });
        }
    }
    assert!(rounded_reports > 0);
}

#[test]
fn an_exact_range_ends_where_the_curve_bends() {
    let model = program(&mut Rng::with_seed(1), true, None);
    let query = Query::new().at("t", 1).exact(true);
    let lines = plan(&model, &query).0.constraints;
    let binding = lines.iter().filter(|line| !line.price.is_zero() && line.ranging[1].is_some());
    for line in binding.take(2) {
        let (limit, reach) = (line.given.clone().unwrap(), line.ranging[1].clone().unwrap());
        let query = query.clone().vary(
            &format!("rhs:{}", line.name),
            limit.clone(),
            &limit + &reach + &reach,
        );
        let points = model.curve_with(&query).unwrap().points;
        assert_eq!(
            (&points[0].slope, &points[1].at),
            (&Some(line.price.clone()), &(limit + reach))
        );
    }
}

/// Dust of 1e-40 needs the longer filtered numbers, and dust of 1e-150 needs fractions in the middle of a rounded curve.
#[test]
fn a_rounded_curve_is_the_exact_one_and_has_its_ends() {
    let cases = [(0, true, None), (1, false, None), (3, false, Some(40)), (3, false, Some(150))];
    for (seed, moves_costs, dust) in cases {
        let model = program(&mut Rng::with_seed(seed), moves_costs, dust);
        let rounded = model.curve().unwrap();
        assert_eq!((rounded.outcome.status, rounded.outcome.exact), (Status::Optimal, false));
        let points: &[Point] = &rounded.points;
        assert!(points.len() > 3, "{points:?}");
        assert!(points.windows(2).all(|pair| pair[0].at < pair[1].at));
        assert!(points.windows(2).all(|pair| pair[0].slope != pair[1].slope));
        let has_fraction = points[1..].iter().any(|point| !point.objective.is_decimal());
        assert_eq!(has_fraction, dust == Some(150));
        let least = plan(&model, &Query::new().at("t", At::Min)).0;
        assert_eq!(least.at[0].1, points[0].at);
        for pair in points.windows(2).step_by(points.len() / 3) {
            let middle = (&pair[0].at + &pair[1].at).checked_div(&2.into()).unwrap();
            let exact = plan(&model, &Query::new().at("t", middle.clone()).exact(true)).0;
            assert_close(height(points, &middle).as_ref(), Some(&exact.objective));
            assert_close(pair[0].slope.as_ref(), exact.neighbourhood.unwrap().gradient.first());
        }
    }
}
