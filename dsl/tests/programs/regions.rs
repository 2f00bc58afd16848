//! Programs with one parameter and with two, against a fresh solve at each point.

use npl_dsl::program::Region;
use npl_dsl::{Exact, Method, Plan, Query, Status};

use crate::ask::{at, curve, height, optimum, ratio, read, seeds, shape};
use crate::models;

#[test]
fn a_curve_is_the_optimum_at_every_value() {
    for mut rng in seeds(70) {
        let range = ["", "from -4", "to 4", "from -4 to 4"][rng.usize(..4)];
        let text = models::program(&mut rng, &[("t", range)]);
        let model = read(&text);
        let (points, _) = curve(&model, &Query::new());
        let other = curve(&model, &Query::new().method(Method::PrimalDual)).0;
        assert_eq!(shape(&other), shape(&points), "{text}");
        assert!(
            points.windows(2).all(|pair| pair[0].at < pair[1].at && pair[0].slope != pair[1].slope),
            "{text}"
        );
        for value in (-4..=4).map(Exact::from).chain(points.iter().map(|point| point.at.clone())) {
            assert_eq!(
                height(&points, &value),
                optimum(&model, &at(&[("t", &value)])).ok(),
                "at {value:?} {text}"
            );
        }
    }
}

/// The least of twice the areas that a point makes with each side: positive inside, and zero on the border.
fn depth(region: &Region, point: &[Exact; 2]) -> Exact {
    let sides = region.corners.iter().zip(region.corners.iter().cycle().skip(1));
    sides
        .map(|(a, b)| (&b[0] - &a[0]) * (&point[1] - &a[1]) - (&b[1] - &a[1]) * (&point[0] - &a[0]))
        .min()
        .unwrap()
}

#[test]
fn regions_cover_what_has_an_optimum_once() {
    let mut divided = 0;
    for mut rng in seeds(60) {
        let text = models::program(&mut rng, &[("a", "from -3 to 3"), ("b", "from -2 to 4")]);
        let model = read(&text);
        let found = model.map(&Query::new()).unwrap();
        assert!(
            found.outcome.exact && found.outcome.status != Status::Stopped,
            "{:?} {text}",
            found.outcome
        );
        let there =
            |point: &[Exact; 2]| optimum(&model, &at(&[("a", &point[0]), ("b", &point[1])])).ok();
        for region in &found.regions {
            assert!(
                region
                    .corners
                    .iter()
                    .all(|corner| there(corner) == Some(region.objective_at(corner))),
                "{text}"
            );
        }
        // These denominators keep the points off every border.
        for point in (0..12).map(|_| {
            [ratio(rng.i32(-3000..3000) * 2 + 1, 2018), ratio(rng.i32(-2000..4000) * 4 + 1, 4052)]
        }) {
            let holders = found.regions.iter().filter(|region| depth(region, &point).is_positive());
            let objectives: Vec<_> = holders.map(|region| region.objective_at(&point)).collect();
            assert_eq!(objectives, Vec::from_iter(there(&point)), "at {point:?} {text}");
        }
        divided += usize::from(found.regions.len() > 2);
    }
    // About one program in three has more than two regions.
    assert!(divided > 8, "only {divided} maps put the covering to the test");
}

#[test]
fn the_gradient_holds_within_the_region_of_a_plan() {
    let mut inside = 0;
    for mut rng in seeds(50) {
        let text = models::program(&mut rng, &[("a", ""), ("b", ""), ("c", "")]);
        let model = read(&text);
        let Some(Plan::Program(plan)) = model.solve(&Query::new()).unwrap().plan else { continue };
        let near = plan.neighbourhood.unwrap();
        // One parameter moves at a time, since two of different kinds would add their product.
        for (moved, name) in ["a", "b", "c"].into_iter().enumerate() {
            let step = ratio(rng.i32(-9..=9), 4);
            if near.region.iter().all(|it| {
                !(it.constant() + it.coefficients().nth(moved).unwrap() * &step).is_negative()
            }) {
                assert_eq!(
                    optimum(&model, &at(&[(name, &step)])),
                    Ok(&plan.objective + &near.gradient[moved] * &step),
                    "{text}"
                );
                inside += 1;
            }
        }
    }
    assert!(inside > 30, "{inside}");
}
