//! Maps as search trees.

use npl_dsl::{Exact, Query};

use super::WINDOW;
use super::stored::battery_tree::{COLUMNS, Number, objective, plan};
use crate::harness::{npl, on, root};

const VARIED: &str = "--table --vary stock=0..6 --vary need=0..14";

fn exact(number: Number) -> Exact {
    Exact::from(number.to_bits()).checked_div(&Number::ONE.to_bits().into()).unwrap()
}

#[test]
fn every_point_has_the_maps_plan_and_none_on_a_border_falls_in_a_gap() {
    let model = npl_dsl::read_file(root().join(WINDOW), &Default::default()).into_result().unwrap();
    let map = model.map(&Query::new().vary("stock", 0, 6).vary("need", 0, 14)).unwrap();
    let (mut rng, mut places) = (fastrand::Rng::with_seed(1), Vec::new());
    for corners in map.regions.iter().map(|region| &region.corners) {
        for (a, b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let along = |share: f64| {
                [0, 1].map(|axis| a[axis].to_f64() * share + b[axis].to_f64() * (1.0 - share))
            };
            places.extend((0..=30).map(|step| (along(f64::from(step) / 30.0), true)));
        }
    }
    places.extend((0..500).map(|_| ([6.0 * rng.f64(), 14.0 * rng.f64()], false)));
    let mut outside = 0;
    for (place, is_on_a_border) in places {
        let at = place.map(Number::from_num);
        let point = at.map(exact);
        let Some(region) = map.regions.iter().find(|region| region.contains(&point)) else {
            assert_eq!(objective(at).is_some(), is_on_a_border, "{at:?}");
            outside += 1;
            continue;
        };
        let found = (0..COLUMNS).map(|column| plan(at, column)).chain([objective(at)]);
        for (found, formula) in found.zip(region.plan.iter().chain([&region.objective])) {
            assert!((exact(found.unwrap()) - formula.at(&point)).abs().to_f64() < 1e-4, "{at:?}");
        }
    }
    assert!(outside > 50);
    assert_eq!(
        (plan([Number::ONE; 2], COLUMNS), objective([-Number::DELTA, Number::ONE])),
        (None, None)
    );
    assert_eq!(objective([Number::MAX, Number::MIN]), None);
}

#[cfg(unix)]
#[test]
fn c_looks_up_what_rust_does() {
    let header = npl(&format!("export {WINDOW} --to c {VARIED}")).expect(0).out;
    let main = r#"
        window_number at[WINDOW_PARAMETERS], found;
        for (int step = 0; step < 400; step++) {
            at[WINDOW_PARAMETER_STOCK] = step % 20 * 20011;
            at[WINDOW_PARAMETER_NEED] = step / 20 * 48017;
            printf("%ld ", window_objective(at, &found) ? (long)found : -1L);
        }"#;
    let at = |step: i32| [step % 20 * 20011, step / 20 * 48017].map(Number::from_bits);
    let expected =
        (0..400).map(|step| format!("{} ", objective(at(step)).map_or(-1, Number::to_bits)));
    assert_eq!(super::c::output(&header, main), expected.collect::<String>());
}

#[test]
fn the_export_tells_its_size_and_refuses_what_does_not_serve() {
    let steep = "program\nparameter a from 0 to 900\nparameter b from 0 to 1\nvariables\n name\n x\nmaximize x\n\
                 constraints\n rule\n x <= 100 * a + b\n";
    let runs = [
        npl(&format!("export {WINDOW} --to c {VARIED}")),
        npl(&format!("export {WINDOW} --to c --table --vary need=0..9")),
        npl("export examples/bakery.npl --to rust --table"),
        npl(&format!("export {WINDOW} --to c {VARIED} --number I24F8")),
        npl(&format!("export {WINDOW} --to c {VARIED} --number I32F32")),
        on(steep, "export - --to rust --table --number I16F16"),
        on(&steep.replace(" to 900", ""), "export - --to c --table"),
        npl(&format!("export {WINDOW} --to c --table --vary stock=0..")),
    ];
    insta::assert_snapshot!(runs.map(|run| format!("{}[exit {}]", run.err, run.code)).join("\n\n"));
}
