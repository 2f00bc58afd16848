//! One small file for each layout that people bring, in cases/.

use super::refused;
use crate::harness::{Run, npl};

const FOLDER: &str = "tests/e2e/table_files/cases";

fn run(command: &str, line: &str) -> Run {
    npl(&format!(
        "{command} {FOLDER}/{} --format json",
        line.replace("--with ", &format!("--with {FOLDER}/"))
    ))
}

#[test]
fn each_plan_has_its_curve() {
    for (file, points) in [
        ("crash_unread.csv", "(8, 1290) (10, 990) (11, 900)"),
        ("crashable_flag.csv", "(9, 1200) (11, 900)"),
        ("dates_only.csv", "(9, 0)"),
        ("dotted_ids.csv", "(17, 0)"),
        ("foreign_headers.csv", "(9, 2100) (11, 1700) (13, 1400)"),
        ("foreign_row_i.csv", "(23, 0)"),
        ("german_link.csv", "(14, 0)"),
        ("headerless_row_j.tsv", "(36, 0)"),
        ("heading_rows.csv", "(11, 0)"),
        ("id_not_chosen.csv", "(8, 0)"),
        ("lag_capital_d.csv", "(14, 0)"),
        ("lag_minutes.csv", "(12.5, 0)"),
        ("modes_wide.csv", "(10, 3350) (11, 3040) (13, 2440) (14, 2180) (15, 2100) (17, 2000)"),
        ("msp_no_id_2.csv", "(11, 0)"),
        ("msp_spanish.csv", "(11, 0)"),
        ("release_date.sm", "(12, 0)"),
        ("row_per_link.csv", "(11, 0)"),
        ("side_by_side.csv", "(11, 0)"),
        ("string_value.ods", "(10, 600)"),
        ("summary_comma_lag.csv", "(9.5, 0)"),
        ("summary_comma_lag_semicolons.csv", "(9.5, 0)"),
        ("three_point.csv", "(12, 0)"),
        ("three_point_cell.csv", "(12, 0)"),
        ("total_headers.csv", "(6, 550) (8, 350) (9, 300)"),
        ("two_modes.mm", "(5, 17) (7, 12) (11, 7)"),
        ("two_row_header.csv", "(6, 550) (8, 350) (9, 300)"),
        ("wbs_without_id.csv", "(13, 0)"),
    ] {
        assert_eq!(run("curve", file).expect(0).points(), points, "{file}");
    }
}

#[test]
fn each_table_of_flows_has_its_optimum() {
    for (line, objective) in [
        ("adjacency_sheets.xlsx", 62),
        ("assignment.csv", 12),
        ("bare_matrix_last.csv", 245),
        ("circulation.csv", 42),
        ("minus_one_bounds.csv", 33),
        ("mix_table.csv", 900),
        ("nx_edges.csv --with nx_nodes.csv", 16),
        ("split_costs.csv --with split_supply.csv --with split_demand.csv", 145),
        ("start_end.csv", 38),
        ("stray_totals.csv", 245),
        ("textbook_merged.xlsx", 245),
    ] {
        assert_eq!(run("solve", line).expect(0).json()["objective"], objective, "{line}");
    }
}

#[test]
fn profits_are_maximised() {
    assert_eq!(run("solve", "profit_matrix.csv").expect(0).column("branches", "flow"), "1 0 0 1");
}

#[test]
fn what_cannot_be_read_is_named() {
    for (file, saying) in [
        ("pandas_formula.xlsx", "saved without its value"),
        ("password.xlsx", "is encrypted"),
        ("plan.gan", "in GanttProject, choose"),
        ("short_row.tsv", "short_row.tsv:7:"),
        ("time_value.ods", "`36:30` is a date or a time"),
        ("xlsxwriter_formula.xlsx", "saved without its value"),
        ("xlwt_formula_after.xls", "saved without its value"),
        ("xlwt_formula_cost.xls", "saved without its value"),
    ] {
        refused(run("curve", file), 1, &[saying]);
    }
}

#[test]
fn what_is_guessed_or_left_out_gets_a_warning() {
    for (file, saying) in [
        ("assignment.csv", "⚠ A1:D4 is taken as an assignment"),
        ("bare_matrix_last.csv", "⚠ A1:D3 is taken as costs"),
        ("crash_unread.csv", "⚠ npl guesses"),
        ("czech_1250.csv", "`--encoding windows-1250`"),
        ("dotted_ids.csv", "⚠ summary rows (2)"),
        ("heading_rows.csv", "⚠ rows with no duration and no links are left out: `A` and `B`"),
        ("nx_edges.csv", "--format json --with tests/e2e/table_files/cases/nx_nodes.csv"),
        ("side_by_side.csv", "⚠ E1:G4 is another table"),
    ] {
        refused(run("curve", file), 0, &[saying]);
    }
}

#[test]
fn a_code_page_can_be_named() {
    let named = run("solve", "czech_1250.csv --encoding cp1250").expect(0);
    assert_eq!(named.column("activities", "name"), "Základy Střecha");
    assert_eq!(named.codes(), ["table::recognised"]);
    refused(run("solve", "czech_1250.csv --encoding klingon"), 2, &["not an encoding"]);
}
