//! Maps over several parameters.

use fastrand::Rng;
use npl_dsl::program::{Linear, Map, Region};
use npl_dsl::{Exact, Model, Options, Query, Status, read_from};

use crate::folder::Folder;
use crate::harness::{npl, on};

fn model(text: &str) -> Model {
    let reading = read_from("model.npl", text.as_bytes(), &Options::default());
    reading.model.unwrap_or_else(|| panic!("{text}\n{:?}", reading.diagnostics))
}

/// Small whole numbers and many zeros, so that most of these programs are degenerate. Gives the number of parameters too.
fn program(rng: &mut Rng) -> (String, usize) {
    let count = rng.usize(2..5);
    let in_bounds = [0, count, rng.usize(1..count)][rng.usize(..3)];
    let moving = |rng: &mut Rng, least: i32, parameters: std::ops::Range<usize>| {
        let constant = rng.i32(least..4).to_string();
        parameters.fold(constant, |sum, at| {
            format!("{sum} + {} * t{at}", [0, 0, 0, 1, -1, 2][rng.usize(..6)])
        })
    };
    let mut text = "program\n".to_owned();
    for at in 0..count {
        text += &format!(
            "parameter t{at} {}\n",
            ["from -3 to 3", "from -3 to 3", "from 0 to 2.5", "from 0", ""][rng.usize(..5)]
        );
    }
    let variables = rng.usize(1..7);
    text += "variables\nname | min | max\n";
    for at in 0..variables {
        let most = [String::new(), "2".to_owned(), "3.5".to_owned(), moving(rng, 1, 0..in_bounds)];
        text += &format!(
            "x{at} | {} | {}\n",
            ["0", "0", "-1", "-inf"][rng.usize(..4)],
            most[rng.usize(..4)]
        );
    }
    let costs: Vec<_> = (0..variables)
        .map(|at| format!("({}) * x{at}", moving(rng, -2, in_bounds..count)))
        .collect();
    text += &format!(
        "{} t0 + {}\nconstraints\nrule\n",
        ["minimize", "maximize"][rng.usize(..2)],
        costs.join(" + ")
    );
    for _ in 0..rng.usize(1..7) {
        let terms: Vec<_> = (0..variables)
            .map(|at| format!("{} * x{at}", ["0", "0", "1", "1", "-1", "0.5"][rng.usize(..6)]))
            .collect();
        let sense = ["<=", "<=", "<=", "<=", ">= -3 +", "="][rng.usize(..6)];
        text += &format!("{} {sense} {}\n", terms.join(" + "), moving(rng, 0, 0..in_bounds));
    }
    (text, count)
}

/// A point within the ranges that is on no border.
fn sample(rng: &mut Rng, map: &Map) -> Vec<Exact> {
    let coordinate = |[from, to]: &[Option<Exact>; 2]| {
        let from = from.clone().unwrap_or((-9).into());
        let share = Exact::from(rng.i32(1..1_000_003)).checked_div(&1_000_003.into()).unwrap();
        (to.clone().unwrap_or(9.into()) - &from) * share + from
    };
    map.axes.ranges.iter().map(coordinate).collect()
}

fn optimum_by_the_map(map: &Map, point: &[Exact]) -> Option<Exact> {
    let holding: Vec<&Region> =
        map.regions.iter().filter(|region| region.contains(point)).collect();
    assert!(holding.len() <= 1, "regions overlap at {point:?}");
    holding.first().map(|region| region.objective_at(point))
}

/// Whether each inequality can be broken while all the others hold.
fn has_no_implied_inequality(region: &Region, count: usize) -> bool {
    let written = |it: &Linear| {
        let terms = (0..count).map(|at| format!(" + ({}) * t{at}", it.coefficient(at)));
        it.constant().to_string() + &terms.collect::<String>()
    };
    let variables: String = (0..count).map(|at| format!("t{at} | -inf\n")).collect();
    region.inequalities.iter().enumerate().all(|(tested, broken)| {
        let rule = |(at, it)| format!("{} >= {}\n", written(it), if at == tested { -1 } else { 0 });
        let rules: String = region.inequalities.iter().enumerate().map(rule).collect();
        let text = format!(
            "program\nvariables\nname | min\n{variables}minimize {}\nconstraints\nrule\n{rules}",
            written(broken)
        );
        model(&text).solve(&Query::new()).unwrap().plan.unwrap().objective().is_negative()
    })
}

#[test]
fn each_point_with_an_optimum_lies_in_one_region_that_gives_it() {
    let seeds = 80 * std::env::var("NPL_SEEDS").map_or(1, |times| times.parse().unwrap());
    let mut regions = 0;
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let (text, count) = program(rng);
        let (model, query) = (model(&text), Query::new());
        let map = model.map(&query).unwrap();
        assert_ne!(map.outcome.status, Status::Stopped, "{text}");
        for _ in 0..12 {
            let point = sample(rng, &map);
            let there = (0..count)
                .fold(Query::new(), |query, at| query.at(&format!("t{at}"), point[at].clone()));
            let optimum = model.solve(&there).unwrap().plan.map(|plan| plan.objective().clone());
            assert_eq!(optimum_by_the_map(&map, &point), optimum, "at {point:?} in\n{text}");
        }
        regions += map.regions.len();
        if !map.regions.is_empty() {
            model
                .verify_map(&query, &map.regions, &map.outcome)
                .unwrap_or_else(|flaw| panic!("{flaw}\n{text}"));
            let mut holed = map.regions.clone();
            let region = holed.swap_remove(rng.usize(..holed.len()));
            assert!(model.verify_map(&query, &holed, &map.outcome).is_err(), "{text}");
            assert!(has_no_implied_inequality(&region, count), "{text}");
        }
    }
    assert!(regions > 150, "{regions}");
}

#[test]
fn the_lets_of_every_kind_make_a_two_way_table() {
    let plan = "project\nlet dig = 5\nlet rent = 20\nlet least = 2\noverhead rent\nactivities\n\
        name|after|duration|cost|crash duration|crash rate\nA||dig|50|least|15\nB||6|40|3|10\nC|A, B|2|5|1|30";
    let table =
        "transport\nlet p = 5\nlet s = 4\nprofits\nfrom|X|Y|supply\nA|p|2|s\nB|3|1|6\ndemand|5|3";
    let battery = include_str!("../../examples/battery.npl");
    let cases = [
        (plan, vec![("dig", 1, 9), ("rent", 0, 60), ("least", 0, 4)]),
        (table, vec![("p", 0, 9), ("s", 0, 9)]),
        (
            &battery
                .replace("| sun ", "| sun * roof ")
                .replace("let size", "let roof = 1\nlet size"),
            vec![("size", 0, 12), ("roof", 0, 3)],
        ),
    ];
    for (text, ranges) in cases {
        let (model, rng) = (model(text), &mut Rng::with_seed(1));
        let query = ranges
            .iter()
            .fold(Query::new(), |query, (name, from, to)| query.vary(name, *from, *to));
        let map = model.map(&query).unwrap();
        model
            .verify_map(&query, &map.regions, &map.outcome)
            .unwrap_or_else(|flaw| panic!("{flaw}\n{text}"));
        for _ in 0..40 {
            let point = sample(rng, &map);
            let set = |model: Model, ((name, ..), value): (&(&str, _, _), _)| {
                model.with_let(name, value).ok()
            };
            // The shortest duration goes first to 0, so that the model is valid on the way.
            let start = model.with_let("least", &Exact::ZERO).unwrap_or(model.clone());
            let optimum = ranges.iter().zip(&point).try_fold(start, set).and_then(|model| {
                let solution = model.solve(&Query::new()).unwrap();
                solution.plan.filter(|_| solution.outcome.status == Status::Optimal).map(|plan| {
                    match plan {
                        npl_dsl::Plan::Project(schedule) => schedule.total,
                        plan => plan.objective().clone(),
                    }
                })
            });
            assert_eq!(optimum_by_the_map(&map, &point), optimum, "at {point:?} in\n{text}");
        }
    }
}

#[test]
fn a_map_of_a_long_program_is_proven() {
    let periods: String = (0..30)
        .map(|at| format!("{at}|{}|{}\n", 40 + 10 * (at * at % 9), 8 + at * 5 % 7))
        .collect();
    let text = format!(
        "program\nparameter plant from 50 to 120\nparameter store from 0\nperiods\nweek|orders|price\n{periods}\
        variables\nname|max\nmake|plant\nkeep|store\nbuy\nminimize price * make + keep + 30 * buy\n\
        constraints\nrule\nprevious(keep) + make + buy - keep = orders"
    );
    on(&text, "curve - --certify").expect(0);
    on(&text.replace("store from 0", "store from 0 to 40"), "curve - --certify").expect(0);
}

const WAGES: &str = "program\nlet wage = 8\nlet hours = 40\nvariables\nname\nx\nmaximize (20 - 2*wage) * x\nconstraints\nrule\n2*x <= hours";

#[test]
fn open_ranges_have_open_regions() {
    let least = "program\nparameter a from 0\nparameter b from 0\nvariables\nname\nx\nmaximize x\nconstraints\nrule\nx <= a\nx <= 2*b";
    insta::assert_snapshot!(
        on(least, "curve -").screen() + &on(least, "curve - --format csv").screen()
    );
    insta::assert_snapshot!(on(WAGES, "curve - --vary wage --vary hours --format json").screen());
}

#[test]
fn what_cannot_be_mapped_is_refused() {
    let product = WAGES.replace("<= hours", "<= hours * days\nlet days = 5");
    assert_eq!(
        on(&product, "curve - --vary days --vary hours").expect(1).codes(),
        ["formula::not_linear"]
    );
    for line in [
        "curve - --vary wage --vary wage",
        "curve - --vary wage --vary hours --from 1",
        "trace - --vary wage --vary hours",
        "curve - --vary wage=2..1 --vary hours",
    ] {
        assert_eq!(on(WAGES, line).expect(2).codes(), ["usage::option"], "{line}");
    }
}

#[test]
fn a_saved_map_is_proven_and_a_changed_one_refuted() {
    let outputs = "examples/hitchcock.npl --vary supply:a1 --vary supply:a2 --vary supply:a3";
    let prices = "examples/hitchcock.npl --vary price:a1=0..25 --vary price:a3=0..25";
    for question in ["examples/bakery.npl", outputs, prices] {
        let map = npl(&format!("curve {question} --format json")).expect(0).out;
        let verify = format!("verify {} -", question.split(' ').next().unwrap());
        on(&map, &verify).expect(0);
        for (key, shift) in [
            ("\"objective\": {\"constant\": ", "1"),
            ("\"gradient\": [", "7"),
            ("\"inequalities\": [{\"constant\": ", "9"),
        ] {
            let at = map.rfind(key).unwrap() + key.len();
            let digit = at + usize::from(map[at..].starts_with('-'));
            let forged =
                format!("{}{shift}{}", &map[..digit], map[digit..].trim_start_matches('0'));
            assert_eq!(
                on(&forged, &verify).expect(1).codes(),
                ["verify::refuted"],
                "{question}: {key}"
            );
        }
    }
}

#[test]
fn a_stopped_map_says_what_it_covers() {
    let run = npl("curve examples/bakery.npl --time-limit 0 --format json").expect(4);
    assert!(run.json()["reason"].as_str().unwrap().contains("the 0 regions given"));
}

#[test]
fn a_report_has_a_slider_for_each_of_several_parameters() {
    let folder =
        Folder::with("a.npl", WAGES.replace("<= hours", "<= hours + extra\nlet extra = 0"));
    let page = folder
        .npl(&[
            "report",
            "a.npl",
            "--vary",
            "wage=0..20",
            "--vary",
            "hours=0..",
            "--vary",
            "extra=0..5",
        ])
        .expect(0)
        .out;
    assert_eq!(page.matches("type=\"range\"").count(), 3);
}
