//! Exported Rust is kept as snapshots, which are also compiled into these tests and run.

use npl_core::network::{Direction, Edge, Goal, Network, Outcome, Step, Stepper, Storage};
use npl_core::project::{self, Project, Scheduler};
use npl_core::{Budget, Limit, Number, program};

use super::{
    ARROWS, BATTERY, BLEND, DATES, MIX, NAMES, Point, WATER, WINDOW, assert_close, desktop,
};
use crate::harness::npl;

macro_rules! stored {
    ($($name:ident: $model:ident $options:literal,)*) => {
        $(pub(super) mod $name {
            include!(concat!("snapshots/e2e__device__stored__", stringify!($name), ".snap.rs"));
        })*

        #[test]
        fn the_stored_code_is_what_export_writes() {$(
            let code = npl(&format!("export {} --to rust {}", $model, $options)).expect(0).out;
            insta::assert_binary_snapshot!(concat!(stringify!($name), ".rs"), code.into_bytes());
        )*}
    };
}

stored! {
    names: NAMES "--number I32F32",
    dates: DATES "",
    arrows: ARROWS "--number I128F0",
    blend: BLEND "--number I32F32",
    water: WATER "--number I16F16",
    water_table: WATER "--table",
    mix_table: MIX "--table --number I32F32",
    battery: BATTERY "--set efficiency=1",
    lossy_battery: BATTERY "",
    battery_tree: WINDOW "--table --vary stock=0..6 --vary need=0..14",
}

pub(crate) fn network_curve<N: Number>(
    network: Network<'_, N>,
    storage: Storage<'_, N>,
) -> Vec<Point> {
    let mut stepper = Stepper::new(network, storage).unwrap();
    assert_eq!(stepper.track(Goal::Least, &mut Budget::unlimited()), Outcome::Reached);
    let mut points = Vec::new();
    loop {
        let plan = stepper.plan().unwrap();
        points.push([plan.total_flow().to_num(), plan.cost().to_fixed::<N>().unwrap().to_num()]);
        if !matches!(stepper.step(Direction::Up, &mut Budget::unlimited()), Step::Segment(_)) {
            return points;
        }
    }
}

pub(crate) fn project_curve<N: Number>(
    project: Project<'_, N>,
    storage: project::Storage<'_, N>,
    normal_cost: f64,
) -> Vec<Point> {
    let mut scheduler = Scheduler::new(project, storage).unwrap();
    let mut points = Vec::new();
    while let project::Step::Breakpoint(point) = scheduler.step(&mut Budget::unlimited()) {
        let extra = scheduler.schedule().unwrap().extra_cost().to_fixed::<N>().unwrap();
        points.insert(0, [point.duration.to_num(), normal_cost + extra.to_num::<f64>()]);
    }
    points
}

#[test]
fn a_network_with_awkward_names_keeps_them_and_its_curve() {
    let mut memory = names::Memory::EMPTY;
    let curve = network_curve(names::network().unwrap(), memory.storage());
    assert_close(&curve, &desktop(NAMES), 1e-8);
    let names::node::SAO_PAULO = names::SOURCES[0].node else { panic!("another node") };
    let Edge::Branch(back) = names::branch::SAY_HI_BACK else { panic!("no branch") };
    assert_eq!(names::BRANCH_NAMES[back.0 as usize], r#"say "hi" \ (東京 → a*/b/*)"#);
}

#[test]
fn rounding_leaves_a_supply_of_three_tenths_enough_for_one_and_two() {
    let supply = names::SOURCES[0].supply.finite().unwrap();
    let demands = names::SINKS.iter().map(|sink| sink.demand.finite().unwrap());
    assert!(demands.sum::<names::Number>() <= supply);
}

#[test]
fn projects_have_the_desktops_curves() {
    let (mut first, mut second) = (dates::Memory::EMPTY, arrows::Memory::EMPTY);
    let curve =
        project_curve(dates::project().unwrap(), first.storage(), dates::NORMAL_COST.to_num());
    assert_eq!(curve, desktop(DATES));
    assert_eq!([dates::OVERHEAD, dates::DUE.finite().unwrap(), dates::PENALTY], [40, 14, 25]);
    assert_eq!(project_curve(arrows::project().unwrap(), second.storage(), 0.0), desktop(ARROWS));
}

#[test]
fn a_program_has_the_desktops_curve() {
    let mut memory = blend::Memory::EMPTY;
    let mut solver = program::Solver::new(blend::PROGRAM, memory.storage()).unwrap();
    let (sweep, mut points) = (blend::sweep::NEED.by(program::Method::Double), Vec::new());
    while let program::Step::Segment(segment) = solver.step(&sweep, &mut Budget::unlimited()) {
        assert_ne!(segment.to, Limit::Unlimited);
        points.push([segment.from, segment.objective].map(|number| number.to_num()));
    }
    let end = [solver.parameter(blend::parameter::NEED), solver.optimum().unwrap().objective()];
    points.push(end.map(|number| number.unwrap().to_num()));
    assert_close(&points, &desktop(BLEND), 1e-6);
}

#[test]
fn a_table_gives_the_nearest_number_on_the_line_between_breakpoints() {
    use water_table::{AT, COLUMNS, Number, OBJECTIVE, branch, objective, plan, source};
    let mut random = fastrand::Rng::with_seed(6);
    for (ends, costs) in AT.windows(2).zip(OBJECTIVE.windows(2)) {
        let [start, end, low, high] =
            [ends[0], ends[1], costs[0], costs[1]].map(|it| i64::from(it.to_bits()));
        for at in [start, end].into_iter().chain((0..500).map(|_| random.i64(start..end))) {
            let nearest =
                low + (2 * (high - low) * (at - start) + end - start) / (2 * (end - start));
            assert_eq!(
                objective(Number::from_bits(at as i32)),
                Some(Number::from_bits(nearest as i32))
            );
        }
    }
    let at = Number::from_num(45);
    assert!((objective(at).unwrap().to_num::<f64>() - 93.9).abs() < 1e-4);
    assert_eq!(
        [branch::RESERVOIR_TO_TOWN, source::DEEP_WELL].map(|column| plan(at, column).unwrap()),
        [10, 5]
    );
    assert_eq!(plan(at, COLUMNS), None);
    for off in [-Number::DELTA, Number::from_num(50) + Number::DELTA, Number::MIN, Number::MAX] {
        assert_eq!((objective(off), plan(off, 0)), (None, None));
    }
}

#[test]
fn where_a_parameter_moves_costs_a_tables_plan_jumps() {
    use mix_table::{Number, objective, plan, variable};
    for (t, doors, windows) in [(0.0, 2, 6), (1.25, 2, 6), (1.5, 4, 3), (7.0, 4, 0), (10.0, 4, 0)] {
        let at = Number::from_num(t);
        assert_eq!(
            [variable::DOORS, variable::WINDOWS].map(|column| plan(at, column).unwrap()),
            [doors, windows]
        );
        let profit = (3.0 + 2.0 * t) * f64::from(doors) + (5.0 - t) * f64::from(windows);
        assert!((objective(at).unwrap().to_num::<f64>() - profit).abs() < 1e-8);
    }
}
