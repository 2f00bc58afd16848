//! Reading the CPLEX LP format.

use super::optimum;
use crate::folder::Folder;
use crate::harness::on;

const LP: &str = "Maximize\n gain: 20 stools + 50 tables\nSubject To\n hours: stools + 2 tables <= 40\n \
    wood: stools + 4 tables <= 60\nEnd\n";

#[test]
fn each_way_to_write_it_has_its_optimum() {
    for (old, new, wanted) in [
        ("", "", "900"),
        ("Maximize\n gain:", "\\* from PuLP *\\\nMAX", "900"),
        ("Subject To", "s.t. \\ a comment", "900"),
        ("Subject To\n hours:", "  st hours :", "900"),
        ("50 tables", "5e1tables + 7", "907"),
        ("50 tables", "30 tables - -20 tables", "900"),
        ("stools + 2 tables <= 40", "40 >= stools\n + 2 tables", "900"),
        ("stools + 2 tables <= 40", "stools + 2 tables + 10 =< 50", "900"),
        ("wood: stools + 4 tables <= 60", "-inf <= stools + 4 tables < 60", "900"),
        ("End", " 25 <= stools <= 1e30\nEnd", "875"),
        ("End", "Bounds\n tables <= 5\nGenerals\nBinaries\nEnd", "850"),
        ("End", "Bounds\n 30 <= stools\n tables = 1\nEnd", "810"),
        ("End", " stools >= 50\nBounds\n tables free\nEnd", "750"),
        ("End", " x[1,2] + .a + end\n + bin >= .5\nEnd", "900"),
    ] {
        let text = LP.replacen(old, new, 1);
        assert_eq!(optimum(&text), (wanted.to_owned(), vec![]), "{text}");
        assert_eq!(optimum(&text.replace('\n', "\r\n")).0, wanted, "{text}");
    }
}

#[test]
fn what_would_change_the_problem_is_refused() {
    for (old, new, code) in [
        ("End", "General\n stools\nEnd", "lp::not_linear"),
        ("50 tables", "[ tables ^ 2 ] / 2", "lp::not_linear"),
        ("hours:", "hours: on = 1 ->", "lp::not_linear"),
        ("+ 50", "50", "lp::syntax"),
        ("+ 2 tables", "2 tables", "lp::syntax"),
        ("<= 40", "<= wood", "lp::syntax"),
        ("hours: stools", "hours: 3 >= stools", "lp::syntax"),
        ("End", "Bounds\n 2 stools <= 4\nEnd", "lp::syntax"),
        ("50 tables", "50 tables\u{7}", "lp::syntax"),
        ("End\n", "", "lp::syntax"),
        ("End\n", "End\n stools <= 3\n", "lp::syntax"),
        ("Maximize\n gain:", "max:", "lp::syntax"),
        ("<= 40", ">= inf", "program::unreachable_bound"),
        ("wood:", "hours:", "program::repeated_name"),
    ] {
        let text = LP.replacen(old, new, 1);
        let run = Folder::with("a.lp", &text).npl(&["check", "a.lp"]).expect(1);
        assert_eq!(run.codes(), [code], "{text}");
    }
}

#[test]
fn a_right_hand_side_can_be_varied() {
    let curve = on(LP, "curve - --vary rhs:hours --from 0 --to 80 --certify --format json");
    assert_eq!(curve.expect(0).points(), "(0, 0) (30, 750) (60, 1200) (80, 1200)");
}
