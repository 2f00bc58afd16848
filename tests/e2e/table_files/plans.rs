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
        ("   2        1", "   2        3", "has 1 of its 3 modes"),
        ("  4      1     2       0\n", "", "job 4 has no duration"),
        ("     7 ", "     x ", "not a whole number"),
    ];
    for (from, to, saying) in cases {
        refused(curve("jobs.sm", PSPLIB.replace(from, to), &[]), 1, &[saying]);
    }
}

#[test]
fn links_are_read_however_they_are_kept() {
    for text in [
        "Task,Duration,Successors\nA,2,\"B,C\"\nB,3,D\nC,5,D\nD,1,\n",
        "Task,Duration,Predecessor 1,Predecessor 2\nA,2,,\nB,3,A,\nC,5,A,\nD,1,B,C\n",
        "Task,Duration,Predecessors\nA,2,NA\nB,3,A\nC,5,A\nD,1,B,C\n",
        "Task,Duration,Predecessors\nA,2,[]\nB,3,['A']\nC,5,['A']\nD,1,\"['B', 'C']\"\n",
        "ID,Duration,Predecessors\n1,2,0\n2,3,1\n3,5,1\n4,1,2|3\n",
        "Task,Duration,Predecessors,Type,Lag\nA,2,,,\nB,3,A,S-S,0\nC,5,B,SS,2\nD,1,\"B,C\",FS,0\n",
        "Activity,Duration\n1-2,2\n2-3,3\n2-4,5\n3-4,0\n4-5,1\n",
        "Start,End,Duration\n1,2,2\n2,3,3\n2,4,5\n3,4,0\n4,5,1\n",
        "| Task | Duration | After |\n|---|--:|---|\n| A | 2 | Start |\n| B | 6 | A |\n",
        "Activity,A,B,C,D\nPrerequisites,,A,A,\"B,C\"\nCompletion time,2,3,5,1\n",
        "1;2;\n2;3;1\n3;5;1\n4;1;2;3\n",
        "Task,After,Opt,Mid,Pess,Duration\nA,,1,2,3,\nB,A,1,5,15,\n",
        "Task,After,Way 1,,Way 2,\n,,Cost,Duration,Cost,Duration\nA,,0,2,-,-\nB,A,-,-,0,6\n",
        "Task,After,Duration\nA,,2\nB,A,6\n,Total working days,8\n",
        "Task,After,Duration\nA,,2\nB,A,6\n\nTask,After,Best,Worst\nA,,1,9\n",
        "A 2 -\nB 3 A\nC 5 A\nD 1 B,C\n",
        "Task,Start,Finish,Predecessors\nA,0,2,\nB,2,5,A\nC,2,7,A\nD,7,8,B C\n",
    ] {
        assert_eq!(curve("plan.csv", text, &[]).expect(0).points(), "(8, 0)", "{text}");
    }
}

#[test]
fn a_missing_id_is_not_taken_for_a_row_number() {
    let text = "ID,Duration,Predecessors\n1,2,\n2,3,1\n4,5,3\n5,1,2\n";
    refused(curve("plan.csv", text, &[]), 1, &["there is no activity `3`"]);
}

#[test]
fn row_numbers_are_in_doubt_beside_other_numbers_that_fit() {
    let text = "Task,Lp,Duration,Predecessors\nDig,2,2,\nPour,1,3,\nBuild,3,5,1\n";
    refused(
        curve("plan.csv", text, &[]),
        0,
        &["⚠ the predecessors are taken as row numbers", "--column name=Lp"],
    );
}

#[test]
fn dotted_names_that_follow_each_other_are_no_outline() {
    let text = "ID,Duration,Predecessors\n1,7,\n1.1,3,1\n2,1,1.1\n";
    assert_eq!(curve("plan.csv", text, &[]).expect(0).points(), "(11, 0)");
}

#[test]
fn dates_are_read_only_where_they_leave_no_doubt() {
    let dated = |rows: &str| curve("plan.csv", format!("Task,Start,Finish\n{rows}"), &[]);
    // From a Thursday to the Tuesday after next; then with a Sunday, so that every day counts.
    assert_eq!(
        dated("A,13/3/2031,17/3/2031\nB,20/3/2031,25/3/2031\n").expect(0).points(),
        "(9, 0)"
    );
    assert_eq!(
        dated("A,3/13/2031,3/16/2031\nB,3/20/2031,3/25/2031\n").expect(0).points(),
        "(13, 0)"
    );
    refused(dated("A,1/2/2031,3/4/2031\n"), 1, &["the day first or the month first"]);
}

#[test]
fn the_price_of_time_can_be_set_for_a_table_file() {
    let priced = |options: &[&str]| {
        curve("plan.csv", "name,duration,max reduction,crash rate\nA,4,2,10\n", options)
    };
    assert_eq!(priced(&["--set", "overhead=15"]).expect(0).column("points", "total"), "50 60");
    assert_eq!(
        priced(&["--set", "due=2", "--set", "penalty=3"]).expect(0).column("points", "total"),
        "20 6"
    );
    refused(priced(&["--set", "due=2"]), 2, &["go together"]);
}

#[test]
fn modes_off_the_hull_get_one_warning() {
    let run =
        curve("plan.csv", "Task,After,D1,C1,D2,C2,D3,C3\nA,,4,0,3,9,2,10\nB,A,2,10,3,9,4,0\n", &[])
            .expect(0);
    assert_eq!(
        (run.points(), run.err.matches("not_convex").count()),
        ("(4, 20) (8, 0)".to_owned(), 1)
    );
}
