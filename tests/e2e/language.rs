//! The shape of a file, cells and formulas, and their errors.

use insta::assert_snapshot;

use crate::harness::{Run, curve_of, on};

/// Solves a model in which one unit costs `formula`.
fn priced(formula: &str, more: &str) -> Run {
    let tables = "sources\nnode | supply\nA | 0.25\nA | 0.75\nsinks\nnode\nB\nbranches\nfrom | to | road km | toll | cost";
    on(&format!("network\n{more}\n{tables}\nA | B | 12 | | {formula}\n"), "solve - --format json")
}

#[test]
fn formulas_are_exact() {
    let cases = [
        ("=0.1 + 0.2", "0.3"),
        ("2 + 3 * 4 ^ 2", "50"),
        ("10 - 4 - 3", "3"),
        ("2 ^ -2", "0.25"),
        ("200 * 15%", "30"),
        ("1/3 * 3", "1"),
        ("[road km] * rate", "6"),
        ("Road_KM / 8", "1.5"),
        ("min(3, inf, 2) + MAX(1; 4) + abs(-1)", "7"),
        ("round(2.5) + round(-1.25, 1) + floor(-0.5) + ceil(0.1)", "1.7"),
        ("if(rate = 0.5, 7, 1/0)", "7"),
        ("if(rate > 1, toll, 2)", "2"),
        ("(1 < 2) + (2 <> 2) + (2 >= 2)", "2"),
        ("sum(sources.supply) + sum(1, 2)", "4"),
        ("−3 × 2", "-6"),
    ];
    for (formula, value) in cases {
        let run = priced(formula, "let rate = half\nlet half = 1/2").expect(0);
        assert_eq!(run.json()["objective"].to_string(), value, "{formula}");
    }
}

#[test]
fn bad_formulas_have_their_own_errors() {
    let cases = [
        ("1 +", "formula::syntax"),
        ("2 km", "formula::syntax"),
        ("1 / (2 - 2)", "formula::division_by_zero"),
        ("0 ^ -1", "formula::division_by_zero"),
        ("2 ^ 0.5", "formula::not_whole"),
        ("inf - inf", "formula::unlimited"),
        ("-inf", "value::not_finite"),
        ("sqrt(4)", "formula::unknown_function"),
        ("abs(1, 2)", "formula::arguments"),
        ("toll + 1", "formula::empty_cell"),
        ("cost + 1", "formula::cycle"),
        ("sum(sources.suply)", "formula::unknown_name"),
        ("9 ^ (9 ^ 9)", "limit::number"),
        ("1e999999999", "limit::number"),
    ];
    for (formula, code) in cases {
        assert_eq!(priced(formula, "").expect(1).codes(), [code], "{formula}");
    }
}

#[test]
fn powers_that_a_spreadsheet_reads_otherwise_are_flagged() {
    let run = priced("-2^2", "").expect(0);
    assert_eq!(
        (run.json()["objective"].to_string().as_str(), run.codes()),
        ("-4", vec!["formula::power_order"])
    );
}

#[test]
fn long_chains_and_long_sums_need_no_stack() {
    let chain: String = (0..5000).map(|k| format!("let v{k} = v{} + 1\n", k + 1)).collect();
    assert_eq!(
        priced("v0", &format!("{chain}let v5000 = {}", ["1"; 5000].join("+"))).expect(0).place(),
        "(1, 10000)"
    );
}

#[test]
fn every_separator_gives_the_same_model() {
    let tables = [
        "from | to | Capacity | cost\nPump #2 | São Paulo | 4 | min(2, 3)\n\npump  #2 | SÃO PAULO | | 5 # comment",
        "| from | to | capacity | cost |\n|:--|--|--:|--|\n| Pump #2 | São Paulo | 4 | 2 |\n| Pump #2 | São Paulo | | 5 |",
        "\tfrom\tto\tcapacity\tcost\n\tPump #2\tSão Paulo\t4\t2\n\tPump #2\tSão Paulo\t\t5\t\t",
        "from;to;capacity;cost\nPump #2;São Paulo;4;2\n;;;\nPump #2;São Paulo;∞;5",
        "from, to, capacity, cost\n\"Pump #2\", São Paulo, 4, min(2, 3)\nPump #2, São Paulo, inf, 5",
        "from to capacity cost = 2 * 1\n\"Pump #2\" \"São Paulo\" 4\n\"Pump #2\" “São Paulo” - 5",
    ];
    for table in tables {
        let model = format!(
            "NETWORK\nSources\nnode\nPump #2\nsinks\nnode|demand\nSão Paulo|6\nbranches\n{table}"
        );
        assert_eq!(curve_of(&model), "(0, 0) (4, 8) (6, 18)", "{table}");
    }
}

#[test]
fn a_row_may_begin_with_a_keyword() {
    let model = "network\nsources\nnode|supply\nlet|2\nsinks\nnode\noverhead\nbranches\nfrom|to|cost\nlet|sinks|x\nsinks|overhead|1\nlet x = 3";
    assert_eq!(curve_of(model), "(0, 0) (2, 8)");
}

#[test]
fn one_run_reports_every_error() {
    let model = r#"network "Mistakes"
let pumping = 0.12
let a = b + 1
let b = a / 2

sources
  node      | supply
  Reservoir | 40 / (pumping - 0.12)

sinsk
  node | demand
  Town | 50

branches
  from      | to       | capcity | km | cost = km * pumpng
  Reservoir | Junction |      30 | 12
  Resevoir  | Town     |      15 | 20
  Junction  | Town     |      45 |  4 | 1 | 2
"#;
    assert_snapshot!(on(model, "check -").screen());
}

#[test]
fn bad_tables_have_their_own_errors() {
    let cases = [
        ("branches\nfrom|to|min|capacity\nA|B|5|4", "network::min_above_capacity"),
        ("branches\nfrom|to|capacity\nA|B|-4", "value::negative"),
        ("branches\nfrom|to|cost|two_way\nA|B|-4|yes", "network::two_way"),
        ("branches\nfrom|to|two-way\nA|B|perhaps", "table::yes_or_no"),
        (
            "branches\nfrom|to|cost (EUR)\nA|B|1\nsources\nnode\nA\nsinks\nnode\nB",
            "table::unknown_column",
        ),
        ("branches\nfrom|cost\nA|1", "table::missing_column"),
        ("branches\nfrom|to|cost|Cost\nA|B|1|2", "table::repeated_column"),
        ("branches\nfrom|to|cost\nA||1", "table::empty_cell"),
        ("branches", "table::no_header"),
        ("", "table::missing"),
        ("branches\nfrom|to\nA|B\nbranches\nfrom|to\nA|B", "syntax::repeated"),
        ("overhead 5\nbranches\nfrom|to\nA|B", "syntax::wrong_kind"),
        ("let x 5\nbranches\nfrom|to\nA|B", "syntax::statement"),
        ("let x = 1\nlet X = 2\nbranches\nfrom|to\nA|B", "formula::repeated_name"),
        ("let km = 1\nbranches\nfrom|to|km|cost=km\nA|B|2", "formula::ambiguous_name"),
    ];
    for (body, code) in cases {
        assert_eq!(on(&format!("network\n{body}"), "check -").expect(1).codes(), [code], "{body}");
    }
    assert_eq!(on("netwrk\n", "check -").expect(1).codes(), ["syntax::kind"]);
}

#[test]
fn members_of_a_series_and_remarks_are_no_typos() {
    let model = "network\nbranches\nfrom|to|note|bin\nPlant 1|Pump A|first|3\nPlant 2|Pump B\nPlant 1|Pump A\nsources\nnode\nPlant 1\nsinks\nnode\nPump A";
    assert_eq!(on(model, "check -").expect(0).err, "");
}

#[test]
fn a_misnamed_table_is_not_taken_for_rows_of_the_one_above() {
    let model =
        "network\nsources\nnode|supply\nA|1\nsinks\nnode|demand\nB|1\nbranches\nfrom|to\nA|B";
    let program = "program\nminimize x\nvariables\nname\nx\nrules\nname, rule\nleast, x >= 1";
    for (model, meant) in [
        (model.replace("branches", "arcs"), "branches"),
        (model.replace("branches", "\nedges"), "branches"),
        (model.replace("sinks", "sink"), "sinks"),
        (program.to_owned(), "constraints"),
    ] {
        let run = on(&model, "check -").expect(1);
        assert_eq!(run.codes(), ["syntax::unknown_statement"], "{model}");
        assert!(run.err.contains(&format!("did you mean `{meant}`?")), "{}", run.err);
    }
    // A row of one word is still a row.
    on(&model.replace("B|1", "sink\nB|1").replace("A|B", "A|B\nA|sink"), "check -").expect(0);
}

#[test]
fn a_value_without_its_let_is_not_taken_for_a_row() {
    let model = "network\nsources\nnode|supply\nA|1\nsinks\nnode|demand\nB|1\ntoll = 3\nbranches\nfrom|to\nA|B";
    assert_eq!(on(model, "check -").expect(1).codes(), ["syntax::unknown_statement"]);
    on("program\nminimize x\nvariables\nname\nx\nconstraints\nrule|name\nx = 3", "solve -")
        .expect(0);
}

#[test]
fn a_comma_in_a_call_does_not_cut_a_number_in_silence() {
    let doubt = &["number::ambiguous"][..];
    for (formula, code, codes) in [
        ("min(2,000, 900)", 1, doubt),
        ("max(1,05)", 1, doubt),
        ("min(2,500, 900)", 0, doubt),
        ("max(1,5, 3)", 0, doubt),
        ("min(100,200) + max(1,2,3) + if(1, 1,0) + max(0.5,1, 2)", 0, &[]),
    ] {
        assert_eq!(priced(formula, "").expect(code).codes(), codes, "{formula}");
    }
    for (formula, code) in [("max(1,5, km)", 1), ("km * round(1,5)", 1), ("max(1, 5, km)", 0)] {
        let model = format!(
            "network\nsources\nnode\nS\nsinks\nnode | demand\nT | 1\nbranches\nfrom | to | km | cost\nS | T | 0,5 | {formula}\n"
        );
        assert_eq!(
            on(&model, "solve -").expect(code).codes(),
            &doubt[..code as usize],
            "{formula}"
        );
    }
}

#[test]
fn an_extra_column_that_was_meant_to_matter_is_reported() {
    let program = |column: &str, cell: &str| {
        format!("program\nminimize x\nvariables\nname | {column}\nx | {cell}\n")
    };
    let project = |columns: &str, cells: &str| {
        format!("project\nactivities\nname | duration | {columns}\nA | 5\nB | 1\nC | 3 | {cells}\n")
    };
    let network = "network\nsources\nnode | min\nS | 5\nsinks\nnode | demand\nT | 6\nbranches\nfrom | to\nS | T\n";
    for (model, code, saying) in [
        (program("lb", "1"), 0, "did you mean `min`?"),
        (program("ub", "1"), 0, "did you mean `max`?"),
        (program("integer", "yes"), 1, "no integer variables"),
        (program("type", "Binary"), 1, "no integer variables"),
        (project("preds", "A"), 0, "did you mean `after`?"),
        (project("needs", "A, B"), 0, "its cells name activities"),
        (project("after | after 2", "A | B"), 0, "its cells name activities"),
        (project("after | lag", "A | 4"), 0, "write a lag in `after`"),
        (network.to_owned(), 0, "a source has no least output"),
    ] {
        let run = on(&model, "solve -").expect(code);
        assert!(run.err.contains(saying) && run.codes().len() == 1, "{model}{}", run.err);
    }
    for model in [
        program("integer", "no"),
        program("type", "continuous"),
        project("after | owner", "A | Site office"),
    ] {
        assert_eq!(on(&model, "solve -").expect(0).err, "", "{model}");
    }
}
