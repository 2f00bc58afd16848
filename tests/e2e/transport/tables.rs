//! Reading matrices, and printing plans as matrices.

use insta::assert_snapshot;

use super::model;
use crate::harness::{Run, npl, on};

fn run(lines: &str, command: &str) -> Run {
    on(&model(&format!("transport/{lines}")), command)
}

fn solve(lines: &str) -> Run {
    run(lines, "solve - --format json")
}

#[test]
fn plans_print_as_matrices() {
    for name in ["hitchcock", "shipping"] {
        assert_snapshot!(name, npl(&format!("solve examples/{name}.npl")).screen());
    }
}

#[test]
fn margins_may_stand_anywhere_and_the_corner_may_hold_a_total() {
    for table in [
        "from|P|Q|supply/A|1|4|5/B|3|2|5/demand|6|4",
        "from|Supply|P|Q/Demand|10|6|4/A|5|1|4/B|5|3|2",
        "|P|Q|supply/A|1|4|5/B|3|2|5/demand|6|4|sum(costs.supply)",
        "supply|P|Q|supply/A|1|4|5/demand|6|4/B|3|2|5",
    ] {
        let run = solve(&format!("costs/{table}")).expect(0);
        assert_eq!((run.place().as_str(), run.err.as_str()), ("(10, 16)", ""));
        assert_eq!(run.column("branches", "flow"), "5 0 1 4");
    }
}

#[test]
fn a_row_and_a_column_of_one_name_are_two_places() {
    let table = "costs/from|1|2|supply/1|5|1|3/2|1|5|2/demand|2|3";
    let plan = solve(table).expect(0);
    assert_eq!(plan.place(), "(5, 5)");
    assert_eq!(plan.column("nodes", "name"), "1 2 1 2");
    let trace = run(table, "trace - --format csv").expect(0);
    assert!(trace.out.contains("0 → row 1 → column 2 → n"), "{}", trace.out);
}

#[test]
fn forbidden_routes_are_no_branches() {
    for mark in ["", "-", "x", "X", "inf"] {
        let plan = solve(&format!("costs/from|P|Q|supply/A|{mark}|1|5/B|7|0|5/demand|4|4"));
        assert_eq!(plan.column("branches", "to"), "Q P Q", "{mark}");
        assert_eq!(plan.expect(0).place(), "(8, 31)");
    }
}

#[test]
fn totals_need_not_balance() {
    let table = |supply| format!("costs/from|P|Q|supply/A|1|2|{supply}/demand|3|4");
    assert_eq!(solve(&table("9")).expect(0).place(), "(7, 11)");
    assert_eq!(solve(&table("")).expect(0).place(), "(7, 11)");
    let short = solve(&table("5")).expect(3);
    assert_eq!(short.place(), "(5, 7)");
    assert_eq!(short.codes(), ["infeasible::demand"]);
}

#[test]
fn capacities_are_matched_by_name() {
    let costs = "costs/from|P|Q|supply/A|1|2|9/B|5|7|9/demand|4|4";
    let plan = solve(&format!("{costs}/capacities/from|q|p/b||9/a|1|3")).expect(0);
    assert_eq!(plan.column("branches", "flow"), "3 1 1 3");
    let closed = solve(&format!("{costs}/capacities/from|Q/A|x")).expect(0);
    assert_eq!(closed.column("branches", "flow"), "4 0 0 4");
}

#[test]
fn nothing_is_dropped_in_silence() {
    let sound = "costs/from|P|Q|supply/A|1||5/B|2|2|5/demand|3|4";
    let cases = [
        ("costs/from|P|Output/A|1|5/demand|3", "no_margin", 1),
        ("costs/from|P|supply/A|1|5/need|3", "no_margin", 1),
        ("costs/from|P|supply/demand|3", "empty", 1),
        ("costs/from|P||supply/A|1|2|5/demand|3", "unnamed", 1),
        (&format!("{sound}/|1|1|1"), "unnamed", 1),
        (&format!("{sound}/a|1|1|1"), "repeated_row", 1),
        (&format!("{sound}/Demand|1|1"), "repeated_row", 1),
        (&format!("{sound}/capacities/from|R/A|1"), "unknown_place", 1),
        (&format!("{sound}/capacities/from|P/C|1"), "unknown_place", 1),
        (&format!("{sound}/capacities/from|supply/A|1"), "unknown_place", 1),
        (&format!("{sound}/capacities/from|P/A|1/A|2"), "repeated_row", 1),
        (&format!("{sound}/capacities/from|Q/A|1"), "unused_capacity", 0),
        (&format!("{sound}|8"), "total", 0),
        (&format!("{sound}/Total|3|2|10"), "total", 0),
    ];
    for (table, code, exit) in cases {
        let run = solve(table).expect(exit);
        assert_eq!(run.codes(), [format!("transport::{code}")], "{table}");
    }
}

#[test]
fn one_run_reports_every_faulty_cell() {
    let table = "let x = 3/costs/from|Paris|Rome|supply/A|x|M|-5/demnad|3|4/capacities/from|Pariss|Rome/A|1|-2";
    assert_snapshot!(run(table, "check -").screen());
}

#[test]
fn a_wide_table_is_listed_by_route() {
    let line = |cell: &dyn Fn(u32) -> String| (1..=30).map(cell).collect::<Vec<_>>().join("|");
    let (names, ones) = (line(&|j| format!("D{j}")), line(&|_| "1".to_owned()));
    let plan = run(&format!("costs/from|{names}|supply/A|{ones}|30/demand|{ones}"), "solve -");
    assert!(plan.out.contains("A     D30"), "{}", plan.out);
}

#[test]
fn a_textbooks_big_m_is_told_of_the_cross() {
    let table = "costs\nfrom|X|supply\nA|M|5\ndemand|5";
    assert!(
        on(&format!("transport\n{table}"), "check -").expect(1).err.contains("`x` forbids a route")
    );
    assert_eq!(
        on(&format!("transport\nlet M = 100\n{table}"), "solve - --format json").place(),
        "(5, 500)"
    );
}

#[test]
fn a_matrix_without_amounts_is_an_assignment_and_profits_are_maximised() {
    let flows = |table: &str| {
        let model = format!("transport\n{table}\nfrom | X | =Y\nA | 9 | 1\nB | 2 | 8");
        crate::harness::on(&model, "solve - --format json").expect(0).column("branches", "flow")
    };
    assert_eq!([flows("costs"), flows("profits")], ["0 1 1 0", "1 0 0 1"]);
}

#[test]
fn an_infinite_cost_forbids_a_branch() {
    let model = "network\nsources\nnode\nS\nsinks\nnode\nT\nbranches\nfrom, to, capacity, cost\nS, T, 5, inf\nS, T, 2, 3";
    assert_eq!(crate::harness::curve_of(model), "(0, 0) (2, 6)");
}
