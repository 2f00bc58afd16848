//! Networks, transport tables and projects by the general methods, and under `--vary`.

use npl_dsl::{At, Kind, Method, Options, Plan, Query, Status};

use crate::ask::{curve, height, optimum, ratio, read, read_with, seeds, shape, somewhere};
use crate::models;

#[test]
fn the_general_methods_give_the_engines_curve() {
    let mut bent = 0;
    for mut rng in seeds(100) {
        let text = models::of_any_kind(&mut rng);
        let model = read(&text);
        let (wanted, outcome) = curve(&model, &Query::new());
        for method in [Method::PrimalDual, Method::Double] {
            let (found, general) = curve(&model, &Query::new().method(method));
            // With both an impossible min and a cycle that earns without end, either may be named.
            assert_eq!(
                general.status == Status::Optimal,
                outcome.status == Status::Optimal,
                "{text}"
            );
            if model.kind() == Kind::Project {
                assert_eq!(format!("{found:?}"), format!("{wanted:?}"), "{text}");
            }
            assert_eq!(shape(&found), shape(&wanted), "{text}");
        }
        bent += usize::from(wanted.len() > 2);
    }
    assert!(bent > 30, "{bent}");
}

#[test]
fn a_general_method_gives_the_engines_plan() {
    for mut rng in seeds(50) {
        let text = models::of_any_kind(&mut rng);
        let model = read(&text);
        let query = somewhere(
            &model,
            &[None, Some(At::Min), Some(ratio(rng.i32(0..30), 3).into())],
            &mut rng,
        );
        let general = query.clone().method(Method::Double);
        let wanted = optimum(&model, &query).ok();
        assert_eq!(optimum(&model, &general).ok(), wanted, "{query:?} {text}");
        let sides = |query| match model.solve(query).unwrap().plan {
            Some(Plan::Project(it)) => {
                it.below.map(|range| range.price).filter(|price| price.is_positive())
            }
            Some(Plan::Network(it)) => {
                it.above.map(|range| range.price).filter(|price| !price.is_zero())
            }
            _ => None,
        };
        assert!(wanted.is_none() || sides(&general) == sides(&query), "{query:?} {text}");
    }
}

#[test]
fn a_general_method_gives_the_engines_schedule_wherever_it_is_asked() {
    let mut crashed = 0;
    for mut rng in seeds(80) {
        let text = models::project(&mut rng);
        let model = read(&text);
        let (name, most) = [("duration", 60), ("budget", 90), ("price", 15)][rng.usize(..3)];
        let at = ratio(rng.i32(0..most), 3);
        let query = if rng.u8(..4) > 0 { Query::new().at(name, at) } else { Query::new() };
        // Prices are not unique.
        let [wanted, found] = [Method::Auto, Method::PrimalDual].map(|method| {
            let found = model.solve(&query.clone().method(method)).unwrap();
            let schedule = found.plan.map(|plan| {
                let Plan::Project(it) = plan else { panic!() };
                crashed += usize::from(it.activities.iter().any(|it| it.cost > *it.normal_cost));
                let times: Vec<_> =
                    it.activities.into_iter().map(|it| [it.start, it.finish, it.float]).collect();
                (it.at, it.objective, it.total, it.is_best, it.below, it.above, times)
            });
            let notes: Vec<_> = found
                .outcome
                .notes
                .iter()
                .chain(&found.outcome.reason)
                .map(|it| &it.message)
                .collect();
            format!("{} {notes:?} {schedule:?}", found.outcome.status)
        });
        assert_eq!(found, wanted, "{query:?} {text}");
    }
    assert!(crashed > 30, "{crashed}");
}

#[test]
fn varying_a_let_is_setting_it_to_each_value() {
    let (mut agreed, mut bent) = (0, 0);
    for mut rng in seeds(60) {
        let text = models::of_any_kind(&mut rng);
        let model = read(&text);
        let places =
            [None, None, Some(At::Min), Some(At::Max), Some(ratio(rng.i32(0..30), 3).into())];
        let fixed = somewhere(&model, &places, &mut rng);
        let [from, to] = [-3, 5].map(|end| rng.bool().then(|| end.into()));
        let (points, _) = curve(&model, &fixed.clone().vary_open("v", from, to));
        let slopes: Vec<_> = points
            .iter()
            .take(1)
            .map(|it| &it.slope_before)
            .chain(points.iter().map(|it| &it.slope))
            .collect();
        assert!(points.len() < 2 || slopes.windows(2).all(|pair| pair[0] != pair[1]), "{text}");
        for value in (-9..=15)
            .step_by(2)
            .map(|thirds| ratio(thirds, 3))
            .chain(points.iter().map(|point| point.at.clone()))
        {
            let mut options = Options::default();
            options.set = vec![("v".to_owned(), value.to_formula())];
            let wanted = read_with("model.npl", &text, &options)
                .ok()
                .and_then(|model| optimum(&model, &fixed).ok());
            assert_eq!(height(&points, &value), wanted, "at {value:?}, {fixed:?} {text}");
            agreed += usize::from(wanted.is_some());
        }
        bent += usize::from(points.len() > 2);
    }
    assert!(agreed > 250 && bent > 8, "{agreed} {bent}");
}
