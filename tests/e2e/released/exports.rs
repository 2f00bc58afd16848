//! Exported models open, and exported code compiles and runs.

use npl_core::Budget;
use npl_core::program::{Solver, Status};

use super::{npl, runs, stored};
use crate::device::stored::{network_curve, project_curve};
use crate::device::{assert_close, desktop};

macro_rules! exported {
    ($($name:ident)*) => {$(
        mod $name {
            include!(concat!("../../released/0.1.0/exports/", stringify!($name), ".rs"));
        }
    )*};
}
exported!(water dates blend mix_table);

fn model(name: &str) -> String {
    format!("tests/released/0.1.0/models/{name}.npl")
}

#[test]
fn text_has_the_optimum_of_its_model() {
    for (file, line) in runs(&[".npl", ".mps", ".min"]) {
        let [exported, model] = [&file, line.split(' ').nth(1).unwrap()].map(|file| {
            npl(&format!("solve {file} --format json")).expect(0).json()["objective"]
                .as_f64()
                .unwrap()
        });
        assert!((exported - model).abs() < 1e-12, "{file} has {exported}, and its model {model}");
    }
}

#[test]
fn rust_runs_on_todays_core() {
    let mut memory = water::Memory::EMPTY;
    let curve = network_curve(water::network().unwrap(), memory.storage());
    assert_close(&curve, &desktop(&model("water")), 1e-3);

    let (mut memory, normal_cost) = (dates::Memory::EMPTY, dates::NORMAL_COST.to_num());
    let curve = project_curve(dates::project().unwrap(), memory.storage(), normal_cost);
    assert_eq!(curve, desktop(&model("dates")));

    let mut memory = blend::Memory::EMPTY;
    let mut solver = Solver::new(blend::PROGRAM, memory.storage()).unwrap();
    assert_eq!(solver.solve(&mut Budget::unlimited()), Status::Optimal);
    let optimum: f64 = solver.optimum().unwrap().objective().unwrap().to_num();
    assert!((optimum - desktop(&model("blend"))[0][1]).abs() < 1e-6);

    assert_eq!(mix_table::objective(mix_table::Number::from_num(10)).unwrap(), 92);
}

/// core/c's tests also link a program of the release with today's library.
#[cfg(unix)]
#[test]
fn c_compiles_against_todays_header() {
    use crate::device::c::output;
    let main = r#"printf("%d", (int)water_network()->branch_count);"#;
    assert_eq!(output(&stored("exports/water.h"), main), "4");
    let main = r#"shed_number cost; shed_objective(15 * SHED_ONE, &cost); printf("%d", (int)(cost / SHED_ONE));"#;
    assert_eq!(output(&stored("exports/shed.h"), main), "3550");
}
