//! The checker proves every answer of the solvers, and refutes answers that were tampered with.

use npl_dsl::{At, Curve, DiagnosticCode, Exact, Family, Model, Query, Status};

use crate::ask::{ratio, read, seeds, somewhere};
use crate::models;

fn is_refuted(model: &Model, query: &Query, curve: &Curve) -> bool {
    let verdict = model.verify_curve(query, &curve.points, &curve.outcome);
    verdict.is_err_and(|flaw| flaw.typed_code() == DiagnosticCode::VerifyRefuted)
}

#[test]
fn every_solution_is_proven_with_or_without_a_plan() {
    let (mut infeasible, mut unbounded) = (0, 0);
    for mut rng in seeds(300) {
        let text = models::of_any_kind(&mut rng);
        let model = read(&text);
        let places = [None, Some(At::Min), Some(At::Max), Some(ratio(rng.i32(0..30), 3).into())];
        let query = somewhere(&model, &places, &mut rng);
        let mut solution = model.solve(&query).unwrap();
        let proof = model.verify(&query, &solution);
        assert!(
            proof.as_ref().is_ok_and(|it| it.tolerance.is_none()),
            "{proof:?} {query:?} {text}"
        );
        let status = solution.outcome.status;
        if solution.plan.take().is_none() {
            infeasible += usize::from(status == Status::Infeasible);
            unbounded += usize::from(status == Status::Unbounded);
        } else if status == Status::Optimal {
            for status in [Status::Infeasible, Status::Unbounded] {
                solution.outcome.status = status;
                assert!(model.verify(&query, &solution).is_err(), "{status} {query:?} {text}");
            }
        }
    }
    assert!(infeasible > 5 && unbounded > 5, "{infeasible} {unbounded}");
}

#[test]
fn a_varied_curve_is_proven_and_a_changed_one_refuted() {
    let (mut proven, mut cut) = (0, 0);
    for mut rng in seeds(150) {
        let text = models::of_any_kind(&mut rng);
        let model = read(&text);
        let fixed = somewhere(&model, &[None, Some(ratio(rng.i32(0..30), 3).into())], &mut rng);
        let [from, to] = [-3, 5].map(|end| rng.bool().then(|| end.into()));
        let query = fixed.vary_open("v", from, to);
        let curve = model.curve_with(&query).unwrap();
        match model.verify_curve(&query, &curve.points, &curve.outcome) {
            Ok(proof) => assert_eq!(proof.tolerance, None, "{query:?} {text}"),
            Err(flaw) if flaw.typed_code().family() == Family::Usage => continue,
            Err(_) if curve.outcome.status == Status::Unbounded => continue,
            Err(flaw) => panic!("{flaw} {query:?} {text}"),
        }
        if curve.points.is_empty() {
            continue;
        }
        proven += 1;
        let mut raised = curve.clone();
        raised.points.iter_mut().for_each(|point| point.objective += &Exact::ONE);
        assert!(is_refuted(&model, &query, &raised), "{query:?} {text}");
        let mut short = curve.clone();
        short.points.pop();
        if let Some(last) = short.points.last_mut() {
            last.slope = None;
            assert!(is_refuted(&model, &query, &short), "{query:?} {text}");
            cut += 1;
        }
    }
    assert!(proven > 50 && cut > 30, "{proven} {cut}");
}

#[test]
fn a_plan_of_another_model_is_refuted() {
    let models: Vec<Model> =
        seeds(12).map(|mut rng| read(&models::of_any_kind(&mut rng))).collect();
    for (model, other) in models.iter().zip(&models[1..]) {
        let solution = other.solve(&Query::new()).unwrap();
        assert!(solution.plan.is_none() || model.verify(&Query::new(), &solution).is_err());
    }
}
