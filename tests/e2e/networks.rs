//! Curves and plans of networks, from models and from DIMACS files.

use insta::assert_snapshot;

use crate::harness::{curve_of, data, npl, npl_with, on};

/// A model from its rows, which are divided by `/`.
fn network(sources: &str, sinks: &str, branches: &str) -> String {
    let tables = format!(
        "sources/node|supply|cost/{sources}/sinks/node|demand/{sinks}/branches/from|to|capacity|cost|min|two way/{branches}"
    );
    format!("network\n{}\n", tables.replace('/', "\n").replace('÷', "/"))
}

fn solve(model: &str, options: &str) -> crate::harness::Run {
    on(model, &format!("solve - --format json {options}"))
}

#[test]
fn water_has_its_curve_digit_for_digit() {
    let run = npl("curve examples/water.npl --format json").expect(0);
    assert_eq!(run.points(), "(0, 0) (30, 57.6) (40, 81.6) (50, 106.2)");
    assert_eq!(run.column("points", "slope"), "1.92 2.4 2.46 null");
    assert_eq!((&run.json()["exact"], &run.json()["parameter"]), (&true.into(), &"flow".into()));
}

#[test]
fn water_in_each_form() {
    for (name, line) in [
        ("curve", "curve"),
        ("curve_csv", "curve --format csv"),
        ("plan", "solve"),
        ("plan_json", "solve --format json --at flow=35"),
    ] {
        assert_snapshot!(
            format!("water_{name}"),
            npl(&format!("{line} examples/water.npl")).screen()
        );
    }
}

#[test]
fn places_on_the_curve() {
    let cases = [
        ("flow=35", "(35, 69.6)"),
        ("flow=max", "(50, 106.2)"),
        ("flow=min", "(0, 0)"),
        ("flow=0.125", "(0.125, 0.24)"),
        ("price=2.43", "(40, 81.6)"),
        ("price=1", "(0, 0)"),
        ("budget=69.6", "(35, 69.6)"),
        ("budget=81.6", "(40, 81.6)"),
        ("budget=1e9", "(50, 106.2)"),
    ];
    for (at, place) in cases {
        assert_eq!(
            npl(&format!("solve examples/water.npl --format json --at {at}")).expect(0).place(),
            place,
            "{at}"
        );
    }
    for (at, place) in [("flow=51", "(50, 106.2)"), ("flow=-1", "(0, 0)"), ("budget=-1", "(0, 0)")]
    {
        assert_eq!(
            npl(&format!("solve examples/water.npl --format json --at {at}")).expect(3).place(),
            place,
            "{at}"
        );
    }
}

#[test]
fn a_price_holds_over_its_segment() {
    let sides = |at: &str| {
        let plan = npl(&format!("solve examples/water.npl --format json --at flow={at}")).json();
        format!(
            "{} {} {} {}",
            plan["below"]["price"],
            plan["below"]["until"],
            plan["above"]["price"],
            plan["above"]["until"]
        )
    };
    assert_eq!(sides("0"), "null null 1.92 30");
    assert_eq!(sides("30"), "1.92 0 2.4 40");
    assert_eq!(sides("35"), "2.4 30 2.4 40");
    assert_eq!(sides("50"), "2.46 40 null null");
}

#[test]
fn tenths_add_up() {
    let model = network("A|0.3", "B|0.1/C|0.2", "A|B||0.1/A|C||0.7");
    assert_eq!(solve(&model, "").expect(0).place(), "(0.3, 0.15)");
}

#[test]
fn huge_costs_give_the_exact_total_or_a_refusal() {
    let model = network("A|2^62", "C|2^62", "A|B||2^62 - 1/B|C||2^62");
    assert_eq!(
        solve(&model, "").expect(0).json()["objective"].to_string(),
        (((1i128 << 63) - 1) << 62).to_string()
    );
    assert_eq!(
        solve(&network("A|1", "B|1", "A|B||1e60"), "--method iri").expect(4).codes(),
        ["stopped::precision"]
    );
}

#[test]
fn denominators_too_many_for_128_bits_are_exact_in_a_small_model_and_rounded_in_a_large() {
    let rows: Vec<_> = (101..=200).map(|k| format!("A|B|1|1÷{k}")).collect();
    for (idle, codes) in [(0, vec![]), (2000, vec!["result::rounded"])] {
        let rows = rows.join("/") + &"/A|B|1|9".repeat(idle);
        let run = solve(&network("A|100", "B|100", &rows), "").expect(0);
        assert_eq!((run.codes(), &run.json()["exact"]), (codes, &(idle == 0).into()));
        assert!(run.json()["objective"].to_string().starts_with("0.690653430481824"));
    }
}

#[test]
fn awkward_networks() {
    // A tiered tariff, and a self-loop that pays.
    assert_eq!(curve_of(&network("A", "B|5", "A|B|2|1/A|B||3/B|B|4|-1")), "(0, -4) (2, -2) (5, 7)");
    // A min sets the least flow.
    assert_eq!(curve_of(&network("A", "B|5", "A|B|4|2|3")), "(3, 6) (4, 8)");
    // No supplies, and a negative cycle.
    assert_eq!(curve_of("network\nbranches\nfrom|to|capacity|cost\nA|B|3|-2\nB|A|5|1"), "(0, -3)");
    // A two-way branch that runs backwards.
    let run = solve(&network("A", "B|2.5", "B|A|4|2||yes"), "").expect(0);
    assert_eq!(
        (run.place().as_str(), run.column("branches", "flow").as_str()),
        ("(2.5, 5)", "-2.5")
    );
}

#[test]
fn a_sink_without_demand_takes_what_the_others_leave() {
    let model = network("A|10", "B|4/C", "A|B||9/A|C||1");
    assert_eq!(solve(&model, "").expect(0).column("sinks", "flow"), "4 6");
    let short = solve(&network("A|10", "B|4/C", "A|B|3|9/A|C||1"), "").expect(3);
    assert_eq!((short.place().as_str(), short.codes()), ("(3, 27)", vec!["infeasible::demand"]));
}

#[test]
fn an_unlimited_path_ends_the_curve_in_a_ray() {
    let model = network("A", "B", "A|B|2|1/A|B||3");
    assert_eq!(on(&model, "curve - --format json").expect(0).column("points", "slope"), "1 3");
    assert_eq!(solve(&model, "--at flow=1e12").expect(0).place(), "(1000000000000, 2999999999996)");
    assert_eq!(solve(&model, "--at budget=8").expect(0).place(), "(4, 8)");
    assert_snapshot!(on(&model, "solve -").screen());
}

#[test]
fn unmet_demand_shows_the_bottleneck_and_the_best_plan() {
    let model = std::fs::read_to_string(crate::harness::root().join("examples/water.npl"))
        .unwrap()
        .replace("|       45 |", "|       20 |");
    assert_snapshot!(on(&model, "solve -").screen());
    let run = solve(&model, "").expect(3);
    assert_eq!((run.place().as_str(), &run.json()["status"]), ("(35, 74.4)", &"infeasible".into()));
    assert!(run.json()["reason"].as_str().unwrap().contains("Junction → Town"));
    assert_eq!(on(&model, "curve -").expect(0).codes(), ["infeasible::demand"]);
}

#[test]
fn impossible_mins_and_endless_gains_are_explained() {
    assert_snapshot!("mins", on(&network("A|2", "C", "A|B/B|C|||3"), "curve -").screen());
    assert_snapshot!(
        "cycle",
        on(&network("A|2", "C", "A|C||1/C|D||-3/D|A||1"), "curve -").screen()
    );
}

#[test]
fn a_long_curve_is_summarised_in_the_table_and_whole_in_csv() {
    let rows: Vec<_> = (1..=300).map(|k| format!("A|B|1|{k}")).collect();
    let model = network("A", "B", &rows.join("/"));
    let table = on(&model, "curve -").expect(0).out;
    assert!(
        table.lines().count() < 60 && table.contains("of 301 points") && table.contains("45150"),
        "{table}"
    );
    assert_eq!(on(&model, "curve - --format csv").out.lines().count(), 302);
}

#[test]
fn dimacs_files_are_told_by_their_content() {
    assert_eq!(
        solve("c tiers\np min 2 2\nn 1 3\nn 2 -3\na 1 2 0 2 1\na 1 2 1 5 4\n", "")
            .expect(0)
            .place(),
        "(3, 6)"
    );
    assert_eq!(
        solve("p max 3 3\nn 1 s\nn 3 t\na 1 2 5\na 2 3 2\na 1 3 1\n", "").expect(0).place(),
        "(3, 0)"
    );
}

#[test]
fn dimacs_errors_are_all_reported() {
    assert_snapshot!(
        on(
            "p min 3 5\nn 1 2\nn 1 2\na 1 4 0 1 1\na 1 2 3 2 1\na 1 2 0 x 1\na 1 2 0 1\n",
            "check -"
        )
        .screen()
    );
}

#[test]
#[ignore = "needs NPL_DATA"]
fn public_dimacs_files_have_their_known_answers() {
    let answers = std::fs::read_to_string(data("dimacs/answers.csv")).unwrap();
    for (file, answer) in answers.lines().skip(1).map(|line| line.split_once(',').unwrap()) {
        let path = data(&format!("dimacs/{file}"));
        let run = |command| {
            npl_with(&[command, path.to_str().unwrap(), "--format", "json"], "").expect(0).json()
        };
        let field = if file.ends_with(".max") { "at" } else { "objective" };
        assert_eq!(run("solve")[field].to_string(), answer, "{file}");
        assert_eq!(
            run("curve")["points"].as_array().unwrap().last().unwrap()[field].to_string(),
            answer,
            "{file}"
        );
    }
}

#[test]
fn branches_alone_are_warned_of_unless_they_circulate() {
    let branches = "network\nbranches\nfrom|to|cost|capacity\nA|B|2|1\nB|A";
    assert_eq!(on(branches, "curve -").expect(0).codes(), ["network::no_terminals"]);
    assert_eq!(on(&branches.replace("|2|", "|-2|"), "curve -").expect(0).err, "");
}

#[test]
fn a_shortened_table_does_not_claim_that_a_price_holds_to_the_next_row() {
    let arcs: String = (1..=200).map(|cost| format!("a 1 2 0 1 {cost}\n")).collect();
    let out = on(&format!("p min 2 200\nn 1 200\nn 2 -200\n{arcs}"), "curve -").expect(0).out;
    assert!(out.contains("which may not be shown") && out.contains("of 201 points"), "{out}");
}

#[test]
fn an_unreadable_branch_does_not_make_its_nodes_unconnected() {
    let model = "network\nsources\nnode\nA\nsinks\nnode\nB\nbranches\nfrom|cost\nA|2";
    assert_eq!(on(model, "check -").expect(1).codes(), ["table::missing_column"]);
}

#[test]
fn a_ray_names_the_branches_that_it_opens() {
    let model = "network\nsources\nnode\nS\nsinks\nnode\nT\nbranches\nfrom|to|cost|capacity\nS|T|1|3\nS|M|1\nM|T|1";
    for method in ["auto", "iri", "double"] {
        let rows = on(model, &format!("curve - --method {method} --format csv")).expect(0).out;
        let changes = "S → T is full; S → M comes into use; M → T comes into use";
        assert_eq!(rows.lines().last(), Some(&*format!("3,3,2,{changes}")), "{method}");
    }
}

#[test]
fn a_limit_on_threads_changes_no_result() {
    let curve = |more: &str| npl(&format!("curve examples/water.npl --format json {more}"));
    assert_eq!(curve("--threads 2").expect(0).out, curve("").out);
    curve("--threads 0").expect(2);
}
