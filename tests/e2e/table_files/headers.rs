//! Which column is which.

use super::{KITCHEN, KITCHEN_CURVE, curve, refused};

fn headed(header: &str) -> String {
    format!("{header}\n{}", KITCHEN.split_once('\n').unwrap().1)
}

#[test]
fn usual_headers_are_recognised() {
    for header in [
        "name,after,duration,cost,crash_duration,CRASH-COST",
        "Activity,Immediate Predecessor(s),Time (weeks),Cost ($),Crash Time (weeks),Crash Cost ($)",
        "TaskName,DependsOn,NormalDuration,NormalCost,MinDuration,CrashCost",
    ] {
        assert_eq!(
            curve("plan.csv", headed(header), &[]).expect(0).points(),
            KITCHEN_CURVE,
            "{header}"
        );
    }
}

#[test]
fn unknown_headers_are_listed_and_can_be_bound() {
    let text = "Praca,Po,Czas,Koszt\nA,,200,3\nB,A,100,4\nC,A,1,400\n";
    refused(curve("plan.csv", text, &[]), 1, &["`Praca`, `Po`", "--column duration="]);
    let text = headed("Praca,Po,Czas,Koszt,Najkrócej,Najdrożej");
    let bindings = [
        "name=Praca",
        "after=po",
        "duration=Czas",
        "cost=[Koszt]",
        "crash duration=Najkrócej",
        "crash_cost=Najdrożej",
    ];
    let options: Vec<&str> =
        bindings.into_iter().flat_map(|binding| ["--column", binding]).collect();
    assert_eq!(curve("plan.csv", &text, &options).expect(0).points(), KITCHEN_CURVE);
}

#[test]
fn a_binding_may_be_a_formula_over_the_headers() {
    let text = "name,Days,Cost (k$)\nA,4,1.5\n";
    let options = [
        "--column",
        "cost=Cost*1000",
        "--column",
        "crash duration=Days-1",
        "--column",
        "crash rate=20",
    ];
    assert_eq!(curve("plan.csv", text, &options).expect(0).points(), "(3, 1520) (4, 1500)");
}

#[test]
fn bad_bindings_are_errors_of_usage() {
    let bound = |binding| curve("plan.csv", KITCHEN, &["--column", binding]);
    refused(bound("aftr=Predecessors"), 2, &["did you mean `after`?"]);
    refused(bound("after=Predecesors"), 2, &["did you mean `Predecessors`?"]);
}

#[test]
fn the_names_are_in_the_column_that_predecessors_refer_to() {
    for after in ["1", "Dig"] {
        let text = format!("ID,Task,Duration,Predecessors\n1,Dig,2,\n2,Pour,3,{after}\n");
        assert_eq!(curve("plan.csv", text, &[]).expect(0).points(), "(5, 0)");
    }
}

#[test]
fn a_column_that_would_change_the_answer_is_never_passed_over() {
    let text = "name,duration,Po\n1,2,\n2,3,1\n";
    refused(curve("plan.csv", text, &[]), 1, &["--column after=Po", "--column after=none"]);
    assert_eq!(curve("plan.csv", text, &["--column", "after=none"]).expect(0).points(), "(3, 0)");
    refused(
        curve("net.csv", "from,to,capacity,km\nA,B,2,7\n", &[]),
        0,
        &["⚠ the figures under `km`", "--column cost=km"],
    );
    refused(curve("net.csv", "from,to,capcity\nA,B,2\n", &[]), 1, &["--column capacity=capcity"]);
    refused(curve("plan.csv", "name,Time,Days\nA,2,3\n", &[]), 1, &["table::ambiguous_column"]);
    refused(
        curve("plan.csv", "name,cost,duration,cost\nA,1,2,3\n", &[]),
        1,
        &["table::ambiguous_column"],
    );
}

#[test]
fn a_gain_is_read_and_said_to_be() {
    let run = curve("net.csv", "from,to,capacity,cost,Gain\nA,B,10,1,0.5\n", &[]).expect(0);
    assert_eq!(run.points(), "(0, 0) (5, 10)");
    assert!(run.err.contains("`Gain` as gain"), "{}", run.err);
}

#[test]
fn computed_dates_are_not_limits() {
    let text =
        "name,duration,crash duration,crash rate,Earliest start,Latest finish\nA,4,2,1,3,3\n";
    assert_eq!(curve("plan.csv", text, &[]).expect(0).points(), "(2, 2) (4, 0)");
}

#[test]
fn a_list_of_branches_says_what_it_took_for_sources_and_sinks() {
    let run =
        curve("net.csv", "Origin,Destination,Max,Price\nA,Total,2,1\nTotal,C,2,1\n", &[]).expect(0);
    assert_eq!(run.points(), "(0, 0) (2, 4)");
    assert!(run.err.contains("start at `A`"), "{}", run.err);
    refused(curve("net.csv", "from,to\nA,B\nB,A\n", &[]), 1, &["table::terminals"]);
}

#[test]
fn a_minus_in_a_binding_is_arithmetic_unless_a_header_is_spelt_so() {
    let text = "From,To,Toll,Rebate,Toll rebate,Unit fee,Toll - Tax,Capacity\nS,T,4,1,100,7,9,1\n";
    let bound = |binding: &str| curve("net.csv", text, &["--column", &format!("cost={binding}")]);
    for (binding, cost) in [
        ("-Toll", -4),
        ("−Toll", -4),
        ("Toll - Rebate", 3),
        ("Toll-Rebate", 3),
        ("toll_rebate", 100),
        ("[Toll rebate]", 100),
        ("unit-fee", 7),
        ("toll-tax", 9),
        ("-[Unit fee]", -7),
    ] {
        assert_eq!(bound(binding).expect(0).points(), format!("(0, 0) (1, {cost})"), "{binding}");
    }
    refused(bound("-Unit fee"), 1, &["formula::syntax"]);
}

#[test]
fn a_second_column_of_predecessors_is_not_lost_in_silence() {
    for second in ["Predecessor 2", "Also"] {
        let text = format!("Task,Duration,Predecessor 1,{second}\nA,5,,\nB,9,,\nC,3,A,B\n");
        let run = curve("plan.csv", text, &["--column", "after=Predecessor 1"]);
        refused(run, 0, &[&format!("the column `{second}` is ignored")]);
    }
    let run = curve("plan.csv", "ID,Duration,Predecessors,Crew\n1,5,,2\n2,9,1,\n", &[]);
    assert_eq!(run.expect(0).codes(), ["table::recognised"]);
}

#[test]
fn a_decimal_comma_in_a_lag_is_not_another_predecessor() {
    let plan = |after: &str| {
        curve("plan.csv", format!("ID;Duration;Predecessors\n1;2,5;\n2;40;{after}\n5;30;\n"), &[])
    };
    refused(plan("1FS+1,5"), 1, &["project::ambiguous_predecessors", "`1.5`", "`1, 5`"]);
    refused(plan("1FS+1,500 days"), 1, &["number::ambiguous"]);
    for (after, end) in
        [("1FS+1,5 days", 44), ("1FS+1.5", 44), ("1FS+1, 5", 70), ("1FS+1 day,5", 70), ("1,5", 70)]
    {
        assert_eq!(plan(after).expect(0).points(), format!("({end}, 0)"), "{after}");
    }
}
