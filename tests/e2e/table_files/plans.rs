//! Units of time, summary rows and PSPLIB files.

use super::{curve, refused};
use crate::harness::{Run, curve_of};

fn exported(rows: &str, options: &[&str]) -> Run {
    curve(
        "plan.csv",
        format!("ID,Active,Name,Duration,Predecessors,Outline Level\n{rows}"),
        options,
    )
}

const HOUSE: &str = "\
1,Yes,Ground,99 days,,1
2,Yes,Dig,2 wks,,2
3,Yes,Drain,1 day?,2FF+1d,2
4,,,,,
5,Yes,Shell,99 days,1FS+4h,1
6,Yes,Walls,1 mon,,2
7,No,Tower,50 days,6,2
8,Yes,Roof,3 days,6FS-1 wk,2
";

#[test]
fn summary_rows_pass_on_their_links_and_the_calendar_is_stated() {
    // Drain ends on day 11, Walls start half a day later and take 20.
    let run = exported(HOUSE, &[]).expect(0);
    assert_eq!(run.points(), "(31.5, 0)");
    assert!(
        run.err.contains("5 days per week")
            && run.err.contains("summary rows (2) and inactive tasks (1)"),
        "{}",
        run.err
    );
    assert_eq!(exported(HOUSE, &["--set", "days_per_week=7"]).expect(0).points(), "(35.5, 0)");
}

#[test]
fn what_a_plan_cannot_keep_is_refused() {
    let cases = [
        ("1FS+4h", "1SS", "table::summary_link"),
        ("6FS-1 wk", "7", "inactive task"),
        ("99 days,,1", "99 days,,", "table::outline_level"),
        ("2 wks", "2 edays", "formula::syntax"),
    ];
    for (from, to, saying) in cases {
        refused(exported(&HOUSE.replace(from, to), &[]), 1, &[saying]);
    }
    refused(exported(HOUSE, &["--set", "days_per_week=0"]), 1, &["time::calendar"]);
}

#[test]
fn one_unit_is_kept_and_several_become_days() {
    let project =
        |rows| format!("project\nlet days_per_week = 6\nactivities\nname|after|duration\n{rows}");
    assert_eq!(curve_of(&project("A||2 wks\nB|A SS+3w|1,5 weeks")), "(4.5, 0)");
    assert_eq!(curve_of(&project("A||2 wks\nB|A|1 d")), "(13, 0)");
    assert_eq!(curve_of(&project("A||2\nB|A+1w|1")), "(9, 0)");
    assert_eq!(curve_of(&project("A||2 h\nB|A|30 min")), "(2.5, 0)");
    refused(curve("plan.npl", project("A||2 wks\nB|A|3"), &[]), 1, &["time::no_unit"]);
    let text = "name,Duration (weeks),Crash time (days),crash rate\nA,2,7,1\n";
    assert_eq!(curve("plan.csv", text, &[]).expect(0).points(), "(7, 3) (10, 0)");
}

#[test]
fn units_in_headers_hold_for_lags_and_rates() {
    let text = "name,after,Time (weeks),Crash time,Crash cost per week\nA,,2,1,10\nB,A+2d,1,,\n";
    assert_eq!(curve("plan.csv", text, &[]).expect(0).points(), "(2.4, 10) (3.4, 0)");
    refused(curve("plan.csv", text.replace(" per week", "/day"), &[]), 1, &["time::rate_unit"]);
}

const PSPLIB: &str = "\
****************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          0
****************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1
----------------
  1      1     0       0
  2      1     5       4
  3      1     7       4
  4      1     2       0
****************
";

#[test]
fn psplib_is_read_without_its_resources() {
    for name in ["jobs.sm", "jobs"] {
        let run = curve(name, PSPLIB, &[]).expect(0);
        assert_eq!((run.points(), run.codes()), ("(9, 0)".to_owned(), vec!["psplib::resources"]));
    }
    let cases = [
        ("2   3\n", "2   9\n", "there is no job 9"),
        ("2   3\n", "2\n", "1 successors follow, not 2"),
        ("   2        1", "   2        3", "single-mode"),
        ("  4      1     2       0\n", "", "job 4 has no duration"),
        ("     7 ", "     x ", "not a whole number"),
    ];
    for (from, to, saying) in cases {
        refused(curve("jobs.sm", PSPLIB.replace(from, to), &[]), 1, &[saying]);
    }
}
