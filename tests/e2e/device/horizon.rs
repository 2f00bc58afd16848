//! Models with periods as rolling horizons.

use npl_core::Budget;
use npl_core::horizon::{HorizonError, Status};

use super::BATTERY;
use super::stored::{battery, lossy_battery};
use crate::harness::{on, root};

/// Tariff, load and sun.
type Period = [f64; 3];

/// The cost of the example with other periods and an initial stock, if every demand can be met.
fn desktop(periods: &[Period], stock: f64, efficiency: f64) -> Option<f64> {
    let model = std::fs::read_to_string(root().join(BATTERY)).unwrap();
    let (head, rest) = model.split_once("  night").unwrap();
    let tail = rest.split_once("\n\n").unwrap().1;
    let tail = tail
        .replace("| storage", "| storage | initial")
        .replace("| size", &format!("| size | {stock}"));
    let rows = periods
        .iter()
        .enumerate()
        .map(|(at, [tariff, load, sun])| format!("p{at} | {tariff} | {load} | {sun}\n"));
    let model = format!("{head}{}\n{tail}", rows.collect::<String>());
    let run = on(&model, &format!("solve - --set efficiency={efficiency} --format json"));
    (run.code == 0).then(|| run.json()["objective"].as_f64().unwrap())
}

/// The same firmware serves with losses and without.
macro_rules! follows_the_desktop {
    ($test:ident, $model:ident, $efficiency:literal, $tolerance:literal) => {
        #[test]
        fn $test() {
            use $model::{Horizon, Memory, Number, PERIODS, branch, sink, source, stock};
            let mut periods = [[0.1, 4.0, 0.0], [0.3, 6.0, 2.0], [0.2, 3.0, 9.0], [0.45, 9.0, 0.0]];
            let (mut memory, mut initial, mut rng) =
                (Memory::EMPTY, 0.0, fastrand::Rng::with_seed(3));
            let mut horizon = Horizon::new(&mut memory).unwrap();
            for round in 0..16 {
                let period = rng.usize(..PERIODS);
                periods[period] =
                    [rng.i32(-2..16), rng.i32(0..96), rng.i32(0..96)].map(|it| f64::from(it) / 8.0);
                let [tariff, load, sun] = periods[period].map(Number::from_num);
                horizon.set_tariff(period, tariff).unwrap();
                horizon.set_load(period, load).unwrap();
                let _ = horizon.solve(&mut Budget::of(rng.u32(..40)));
                horizon.set_sun(period, sun).unwrap();
                if round % 3 == 0 {
                    initial = f64::from(rng.u8(..10));
                    horizon.set_initial_battery(Number::from_num(initial)).unwrap();
                }
                assert_eq!(horizon.value(source::GRID[0]), None);
                while horizon.solve(&mut Budget::of(9)) == Status::Paused {}

                let (cost, expected) = (
                    horizon.objective().unwrap().to_num::<f64>(),
                    desktop(&periods, initial, $efficiency),
                );
                assert!(
                    (cost - expected.unwrap()).abs() < $tolerance,
                    "{cost} for {expected:?} in round {round}"
                );
                let value = |item| horizon.value(item).unwrap().to_num::<f64>();
                let paid: f64 =
                    source::GRID.iter().zip(&periods).map(|(&item, it)| value(item) * it[0]).sum();
                let kept = initial + $efficiency * value(branch::HOUSE_TO_BATTERY[0])
                    - value(branch::BATTERY_TO_HOUSE[0]);
                initial = value(stock::BATTERY[0]);
                let gaps =
                    [paid - cost, kept - initial, value(sink::HOUSE[period]) - periods[period][1]];
                assert!(gaps.iter().all(|gap| gap.abs() < $tolerance), "{gaps:?} in round {round}");
                horizon.advance();
                periods.rotate_left(1);
            }
            assert_eq!(horizon.set_sun(PERIODS, Number::ONE), Err(HorizonError::UnknownInput));
        }
    };
}
follows_the_desktop!(a_pure_network_follows_the_desktop, battery, 1.0, 1e-3);
follows_the_desktop!(a_network_with_gains_follows_the_desktop, lossy_battery, 0.9, 1e-3);

#[test]
fn moving_on_starts_from_the_last_plan() {
    let work = |horizon: &mut battery::Horizon| {
        let mut budget = Budget::of(100_000);
        assert_eq!(horizon.solve(&mut budget), Status::Optimal);
        100_000 - budget.left().unwrap()
    };
    let (mut cold, mut warm) = (0, 0);
    let (mut memory, mut other) = (battery::Memory::EMPTY, battery::Memory::EMPTY);
    let mut rolling = battery::Horizon::new(&mut memory).unwrap();
    work(&mut rolling);
    for hours in 1..=4 {
        rolling.advance();
        let mut fresh = battery::Horizon::new(&mut other).unwrap();
        (0..hours).for_each(|_| fresh.advance());
        (cold, warm) = (cold + work(&mut fresh), warm + work(&mut rolling));
    }
    assert!(warm < cold, "{warm} units from the last plan, and {cold} from none");
}

fn pipes(columns: &str, cells: [&str; 2], capacity: &str, more: &str) -> String {
    let [first, second] = cells;
    format!(
        "network\nperiods\n when | {columns}\n a | {first}\n b | {second}\nsources\n node\n Well\nsinks\n node | demand\n Town | 1\n\
         branches\n from | to | capacity | delay\n Well | Town | {capacity} |\n{more}"
    )
}

/// The setters of an export, and `advance` if it has that.
fn methods(code: &str) -> String {
    let names =
        code.lines().filter_map(|line| line.trim().strip_prefix("pub fn ")?.split('(').next());
    names
        .filter(|name| name.starts_with("set_") || *name == "advance")
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn only_what_the_model_is_linear_in_gets_a_setter() {
    for (model, expected, warnings) in [
        (pipes("x | y", ["2 | 3", "4 | 5"], "x + y / 2", ""), "set_x set_y advance", 0),
        (pipes("x | y = 2 * x", ["2 |", "4 |"], "y", ""), "set_x advance", 0),
        (pipes("x | y", ["2 | 3", "4 | 3"], "x * y", ""), "set_x advance", 1),
        (pipes("x | y", ["2 | 3", "4 | 5"], "x * y", ""), "set_x", 2),
        (pipes("x | y", ["2 | 2 * x", "4 | 2 * x"], "x + y", ""), "set_x set_y advance", 0),
        (pipes("x", ["1", "4"], "if(x = \"1\", 5, 2)", ""), "", 1),
        (pipes("x", ["inf", "4"], "x", ""), "", 1),
        (pipes("x", ["2", "4"], "min(x, 9)", ""), "", 2),
        (pipes("x", ["2", "4"], "x + if(when = \"a\", 1, 0)", ""), "set_x", 1),
        (pipes("x", ["2", "4"], "x", " Well | Town | 1 | 1\n"), "set_x advance", 1),
    ] {
        let run = on(&model, "export - --to rust").expect(0);
        assert_eq!(
            (methods(&run.out).as_str(), run.codes()),
            (expected, vec!["export::horizon"; warnings]),
            "{model}"
        );
    }
    insta::assert_snapshot!(on(&pipes("x", ["2", "4"], "min(x, 9)", ""), "export - --to c").err);
}

#[test]
fn a_number_may_take_an_input_from_several_periods() {
    let model = "program\nperiods\n when | need\n a | 2\n b | 4\nvariables\n name\n make\nminimize make\n\
                 constraints\n name | rule\n All | overall(make) >= overall(need)\n";
    let code = on(model, "export - --to c").expect(0).out;
    assert!(
        code.contains("{0, NPL_LOWER(NPL_RULE(0)), 65536")
            && code.contains("{1, NPL_LOWER(NPL_RULE(0)), 65536")
    );
    assert!(code.contains("#define MODEL_RULE_ALL 2"));
}

#[test]
fn a_factor_that_c_would_round_is_refused() {
    let model = pipes("watts", ["2000", "4000"], "watts / 1000", "");
    assert_eq!(on(&model, "export - --to c").expect(4).codes(), ["stopped::precision"]);
    assert!(on(&model, "export - --to rust").expect(0).out.contains("types::I32F32"));
}

#[test]
fn a_loss_or_a_reserve_of_a_store_is_not_ignored_in_silence() {
    for column in ["loss", "min stock"] {
        let model = pipes(
            "x",
            ["2", "4"],
            "x",
            &format!("nodes\n node | storage | {column}\n Town | 5 | 0.1\n"),
        );
        assert_eq!(on(&model, "check -").expect(0).codes(), ["table::ignored_column"]);
    }
}
